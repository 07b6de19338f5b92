"""The list of maps, the viewer's page and the health check."""

from flask import Blueprint, Response, make_response, redirect, render_template, request
from werkzeug.sansio.request import Request
from werkzeug.wrappers import Response as BaseResponse

from idisc.disc.colours import Theme
from idisc.queries import Presentation
from idisc.queries.problems import without_folders
from idisc.web import urls
from idisc.web.context import ServerContext, context, request_token
from idisc.web.errors import HttpError
from idisc.web.pages.outline import without_scripts
from idisc.web.pages.thumbnail import thumbnail
from idisc.web.security import headers, instructors, loopback
from idisc.web.security.passes import page_token
from idisc.web.transport.direct import direct
from idisc.web.transport.reply import Reply, json_reply, to_json
from idisc.web.transport.wsgi_bridge import PREVIEW_KEY

pages = Blueprint("pages", __name__)


def _query() -> str:
    text = request.query_string.decode("latin-1")
    return f"?{text}" if text else ""


@pages.get("/")
def index() -> BaseResponse | str:
    uploads, access = context().uploads, context().access
    editor = instructors.page_credential()
    uploader = editor if uploads else None
    entries = context().visible(editor or request_token())
    if len(entries) == 1 and not uploader:
        return redirect(urls.relative(urls.map_page(entries[0].name)) + _query())
    cards = [
        {
            "entry": entry,
            "summary": entry.queries and entry.queries.summary(),
            "problem": entry.problem and without_folders(entry.problem),
            "token": request_token() if access.restricts(entry) else None,
            "preview": access.preview(entry.name, None) if editor and access.restricts(entry) else None,
        }
        for entry in entries
    ]
    return render_template("maps.html", cards=cards, uploader=uploader, quota=uploads and uploads.quota)


@pages.get("/maps")
@pages.get("/maps/")
def shortened() -> BaseResponse:
    """Where somebody arrives who cuts the name off a map's address."""
    return redirect(urls.relative())


@pages.get("/healthz")
@direct
def health(context: ServerContext, _: Request) -> Reply:
    if context.catalog.started:
        return json_reply({"status": "ok"})
    return json_reply(HttpError("The maps are still loading.", "loading").reply(), 503)


@pages.get("/maps/<name>")
def without_slash(name: str) -> BaseResponse:
    return redirect(urls.relative(urls.map_page(name)) + _query(), 308)


@pages.route("/maps/<name>/", methods=["GET", "POST"])
def viewer(name: str) -> Response:
    given = page_token()
    editor = instructors.editor_credential(name)
    recording = instructors.recording(name)
    privileged = editor or (recording and recording["instructor"])
    entry = context().admit(name, privileged or given)
    restricted = context().access.restricts(entry)
    held = context().access.read(given, name)
    view = {key: request.args.get(key) for key in urls.VIEW_PARAMETERS}
    needed = context().access.for_reading(held) if held and restricted else None
    if restricted and (editor or context().access.holds_key(privileged)):
        needed = context().access.preview(name, held.learner if held else None)
    uploads = context().uploads
    is_uploader = uploads and context().access.holds_key(editor)
    has_list = is_uploader or (not held and len(context().visible(None)) > 1)
    key = request.environ.get(PREVIEW_KEY)
    scene = urls.map_api(
        name, "scene", root=view["root"], by=view["by"], lang=view["lang"] or "auto", token=needed, key=key
    )
    discovery = urls.query({"url": urls.absolute(urls.map_page(name, **view)), "format": "json"})
    response = make_response(
        render_template(
            "viewer.html",
            title=entry.queries.summary()["title"] if entry.queries else name,
            source="./" + urls.query({"key": key}),
            scene=urls.relative(scene),
            oembed=None if restricted else urls.absolute("oembed" + discovery),
            compact=request.args.get("embed") not in (None, "0"),
            token=needed,
            editor=editor,
            recording=recording and to_json(recording).decode(),
            outline=entry.queries and without_scripts(entry.queries, needed),
            problem=entry.problem and without_folders(entry.problem),
            learner=held and held.learner,
            home=urls.relative() if has_list else None,
            quota=uploads.quota if uploads and editor and entry.is_uploaded else None,
            embedders=context().settings.embed_origins,
        )
    )
    if held:
        response.headers["Cache-Control"] = "private, no-store"
    return response


@pages.get("/maps/<name>/thumbnail.svg")
def picture(name: str) -> Response:
    queries = context().queries(name, request_token())
    cached = context().cached(queries, "thumbnail", lambda: thumbnail(queries.scene()))
    return cached.response("image/svg+xml")


@pages.get("/maps/<name>/disc.svg")
def labelled_picture(name: str) -> Response:
    """For where no script runs."""
    # Only now: a server seldom needs the fonts and the script engine.
    from idisc.export.outline.picture import as_svg

    queries = context().queries(name, request_token())
    theme: Theme = "dark" if request.args.get("theme") == "dark" else "light"
    cached = context().cached(queries, ("picture", theme), lambda: as_svg(queries, Presentation(), theme))
    return cached.response("image/svg+xml")


@pages.get("/live.html")
def live_frame() -> Response:
    response = make_response(render_template("live.html"))
    rules = headers.LIVE_FRAME
    # The frame makes calls for its parent, so it must be no way round a preview's guard.
    if (key := request.environ.get(PREVIEW_KEY)) and not loopback.fits(request.args.get("key"), key):
        rules += f"; frame-ancestors 'self' {loopback.LOCAL_PAGES}"
    response.headers["Content-Security-Policy"] = rules
    return response
