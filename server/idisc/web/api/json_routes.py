"""The JSON API."""

from typing import Any

from flask import Blueprint, Response, request

from idisc import replies
from idisc.errors import QueryError
from idisc.queries import MapQueries, Presentation
from idisc.web.context import context, request_token, to_json
from idisc.web.errors import Loading
from idisc.web.settings import MAX_PAGE_ITEMS

api = Blueprint("api", __name__, url_prefix="/api/maps")

_JSON = "application/json"
_STILL_LOADING = 202
_BROWSERS_LANGUAGES = "auto"


def reply(content: object, status: int = 200) -> Response:
    return Response(to_json(content), status, mimetype=_JSON)


def presentation(queries: MapQueries) -> Presentation:
    """How the current request wants the map read."""
    lang = request.args.get("lang") or None
    if lang == _BROWSERS_LANGUAGES:
        lang = ",".join(request.accept_languages.values()) or None
    return queries.presentation(request.args.get("by") or None, lang)


def _root() -> str | None:
    return request.args.get("root") or None


def _page() -> dict[str, Any]:
    page = {}
    for key in ("limit", "offset"):
        if text := request.args.get(key):
            if not (text.isascii() and text.isdigit() and len(text) < 10):
                raise QueryError(f"{key} must be a whole number from 0 to 999999999.")
            page[key] = min(int(text), MAX_PAGE_ITEMS) if key == "limit" else int(text)
    return page


@api.after_request
def _vary(response: Response) -> Response:
    if request.args.get("lang") == _BROWSERS_LANGUAGES:
        response.vary.add("Accept-Language")
    return response


@api.get("")
@api.get("/")
def maps() -> Response:
    return reply(context().maps(request_token()))


@api.get("/<name>/layout")
def layout(name: str) -> Response:
    queries = context().queries(name, request_token())
    asked = _root(), presentation(queries)
    return (
        context().cached(queries, ("layout", asked), lambda: to_json(queries.layout(*asked))).response(_JSON)
    )


@api.get("/<name>/search")
def search(name: str) -> Response:
    queries = context().queries(name, request_token())
    return reply(
        queries.search(request.args.get("q", ""), root=_root(), presentation=presentation(queries), **_page())
    )


@api.get("/<name>/find")
def find(name: str) -> Response:
    queries = context().queries(name, request_token())
    return reply(queries.find(request.args.get("q", ""), presentation=presentation(queries), **_page()))


@api.get("/<name>/topics/<path:topic_id>")
def topic(name: str, topic_id: str) -> Response:
    queries = context().queries(name, request_token())
    return reply(queries.topic(topic_id, presentation=presentation(queries), **_page()))


@api.get("/<name>/topics/<path:topic_id>/prerequisites")
def prerequisites(name: str, topic_id: str) -> Response:
    queries = context().queries(name, request_token())
    return reply(queries.prerequisites(topic_id, presentation(queries)))


@api.get("/<name>/topics/<path:topic_id>/similar")
def similar(name: str, topic_id: str) -> Response:
    queries = context().queries(name, request_token())
    return reply(queries.similar(topic_id, presentation(queries)))


# The rest is for the viewer alone, and changes with it.


@api.get("/<name>/scene")
def scene(name: str) -> Response:
    try:
        queries = context().queries(name, request_token())
    except Loading:
        fraction = context().admit(name, request_token()).fraction
        notice: replies.LoadingNotice = {"text": f"Reading {name}…", "code": "reading", "fraction": fraction}
        if fraction is None:
            notice |= {"text": f"Waiting to read {name}…", "code": "waiting"}
        return reply(notice, _STILL_LOADING)
    return context().scene(name, queries, _root(), presentation(queries)).response(_JSON)


@api.get("/<name>/guide")
def guide(name: str) -> Response:
    queries = context().queries(name, request_token())
    asked = presentation(queries)
    return context().cached(queries, ("guide", asked), lambda: to_json(queries.guide(asked))).response(_JSON)


@api.get("/<name>/status")
def status(name: str) -> Response:
    return reply(context().status(name, request_token()))
