"""oEmbed: a portal that is given a map's address asks here for the frame that shows it."""

import re
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from flask import Blueprint, Response, render_template, request

from idisc.errors import NotFound, QueryError
from idisc.web import urls
from idisc.web.api.json_routes import reply
from idisc.web.context import context, request_token
from idisc.web.errors import HttpError

oembed = Blueprint("oembed", __name__)

_WIDTH_PX, _HEIGHT_PX = 960, 600


def _size_px(key: str, natural_px: int) -> int:
    text = request.args.get(key) or str(natural_px)
    if not re.fullmatch(r"[1-9][0-9]{0,8}", text):
        raise QueryError(f"{key} must be a number of pixels.")
    return min(int(text), natural_px)


@oembed.get("/oembed")
def describe() -> Response:
    if request.args.get("format", "json") != "json":
        raise HttpError("Only the format json is offered.", "not-offered")
    if not request.args.get("url"):
        raise QueryError("Give the address of a map's page as the parameter url.")
    try:
        page = urlsplit(request.args["url"])
    except ValueError:
        raise QueryError("The parameter url is not an address.") from None
    found = re.fullmatch(r"([\w/.~%-]*/)maps/([^/]+)/?", page.path, re.ASCII)
    ours = urlsplit(urls.absolute())
    if not found or page.scheme not in ("http", "https") or page.netloc.lower() != ours.netloc.lower():
        raise NotFound(f"That is not the address of a map here. They begin with {urls.absolute('maps/')}.")
    name = unquote(found[2])
    try:
        queries = context().queries(name, request_token())
    except HttpError as error:
        # oEmbed has a status of its own for a private resource.
        error.status = 401 if error.status == 403 else error.status
        raise
    # The consumer's own scheme and prefix are right even where a proxy does not tell of them.
    root = context().settings.public_url or f"{page.scheme}://{ours.netloc}{found[1]}"
    view = [(key, value) for key, value in parse_qsl(page.query) if key in urls.VIEW_PARAMETERS]
    title = queries.summary()["title"]
    size = {"width": _size_px("maxwidth", _WIDTH_PX), "height": _size_px("maxheight", _HEIGHT_PX)}
    source = f"{root}{urls.map_page(name)}?{urlencode([*view, ('embed', '1')])}"
    return reply(
        {
            "version": "1.0",
            "type": "rich",
            "provider_name": "i-Disc",
            "provider_url": root,
            "title": title,
            "html": render_template("frame.html", source=source, title=title, **size),
            **size,
        }
    )
