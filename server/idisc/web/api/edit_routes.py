"""The editor's routes. All are for instructors alone."""

import json
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from flask import Blueprint, Response, request, send_file
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.wsgi import ClosingIterator

import topicmaps
from idisc.edits import review
from idisc.edits.log import Action
from idisc.edits.material import stored
from idisc.errors import QueryError
from idisc.maps.editing import Revision, saving
from idisc.maps.entry import Entry
from idisc.replies import editor
from idisc.web.api.json_routes import reply
from idisc.web.context import context
from idisc.web.errors import HttpError
from idisc.web.security import instructors
from idisc.web.settings import MAX_ATTACHMENT_BYTES
from idisc.web.transport.streamed_body import streams_body
from topicmaps.courses.text import portable

edits = Blueprint("edits", __name__, url_prefix="/api/maps/<name>/edits")

_CHUNK_BYTES = 256 * 1024
_DOWNLOADS = {"xtm": ".xtm", "html": ".html", "scorm": ".zip"}


@edits.after_request
def _keep_nothing(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response


def _entry(name: str) -> Entry:
    instructors.require(name)
    if not context().settings.edit:
        raise HttpError("The maps of this server cannot be edited. Start it with --edit.", "read-only")
    context().queries(name, instructors.bearer())
    return context().admit(name, instructors.bearer())


def _latest(name: str) -> Revision:
    """With an edit that another replica has only just acknowledged."""
    with context().catalog.editing(_entry(name)) as edited:
        edited.follow()
        assert edited.revision
        return edited.revision


def _body() -> dict[str, Any]:
    try:
        body = json.loads(request.get_data() or "{}")
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict) or not isinstance(body.get("revision") or "", str):
        raise QueryError("The body must be a JSON object, whose revision is text.")
    return body


def _history(revision: Revision | None) -> editor.History:
    assert revision
    done, undone = revision.log.done, revision.log.undone
    return {
        "revision": revision.queries.revision,
        "undo": done[-1].summary if done else None,
        "redo": undone[-1].summary if undone else None,
    }


@edits.post("")
def submit(name: str) -> Response:
    entry, body = _entry(name), _body()
    if not (body.get("revision") and body.get("edits") and isinstance(body["edits"], list)):
        raise QueryError("Give the revision that you have seen, and a list of edits.")
    with context().catalog.editing(entry) as edited:
        added = edited.submit(body["revision"], body["edits"])
        return reply(editor.Edited(**_history(edited.revision), added=added))


@edits.post("/<any(undo, redo):action>")
def travel(name: str, action: Action) -> Response:
    with context().catalog.editing(_entry(name)) as edited:
        edited.travel(action, _body().get("revision") or None)
        return reply(editor.Edited(**_history(edited.revision), added=[]))


@edits.post("/files")
@streams_body
def receive(name: str) -> Response:
    entry, uploads = _entry(name), context().uploads
    edited = entry.edited
    assert edited
    limit = (
        MAX_ATTACHMENT_BYTES,
        f"An attached file may hold at most {MAX_ATTACHMENT_BYTES // 2**20} MB. Attach a link to it.",
    )
    request.max_content_length, refusal = (
        min(limit, uploads.room()) if uploads and entry.is_uploaded else limit
    )
    try:
        with saving():
            chunks = iter(partial(request.stream.read, _CHUNK_BYTES), b"")
            return reply(
                editor.StoredFile(file=stored.store(edited.file, request.args.get("name", ""), chunks))
            )
    except RequestEntityTooLarge:
        raise HttpError(refusal, "too-large") from None


@edits.get("/outline")
def outline(name: str) -> Response:
    latest = _latest(name)
    return reply(
        editor.EditorOutline(
            **_history(latest),
            title=latest.queries.summary()["title"],
            types=review.link_types(latest.whole),
            topics=review.outline(latest.whole, latest.hidden),
        )
    )


@edits.get("/topics/<path:topic_id>")
def topic(name: str, topic_id: str) -> Response:
    latest = _latest(name)
    return reply(review.topic(latest.whole, latest.queries, topic_id))


@edits.get("/findings")
def findings(name: str) -> Response:
    return reply(review.findings(_latest(name).queries, _entry(name).left_out))


@edits.get("/found")
def found(name: str) -> Response:
    return reply(review.found(_latest(name).queries))


@edits.get("/suggestions")
def suggestions(name: str) -> Response:
    latest, threshold = _latest(name), request.args.get("threshold", type=float)
    if request.args.get("threshold") and not (threshold is not None and 0 <= threshold <= 1):
        raise QueryError("threshold must be a number from 0 to 1.")
    return reply(latest.suggestions(threshold))


@edits.get("/download/<any(xtm, html, scorm):kind>")
def download(name: str, kind: str) -> Response:
    from idisc.export import offline

    queries, folder = _latest(name).queries, TemporaryDirectory(prefix="idisc-", ignore_cleanup_errors=True)
    out = Path(folder.name) / f"map{_DOWNLOADS[kind]}"
    try:
        if kind == "xtm":
            topicmaps.write(queries.graph.map, out)
        else:
            offline.write(queries, out)
    except (OSError, topicmaps.TopicMapError) as error:
        folder.cleanup()
        reason = error.strerror if isinstance(error, OSError) else error.problem.message
        raise HttpError(f"The download could not be made. {reason}", "not-saved") from None
    response = send_file(
        out,
        "application/octet-stream",
        as_attachment=True,
        download_name=portable(name) + out.suffix,
        conditional=False,
    )
    response.response = ClosingIterator(response.response, folder.cleanup)  # type: ignore[arg-type]
    return response
