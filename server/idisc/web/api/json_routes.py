"""The JSON API."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any
from weakref import ref

from flask import Blueprint, Response
from werkzeug.datastructures import LanguageAccept
from werkzeug.http import parse_accept_header
from werkzeug.sansio.request import Request

from idisc import replies
from idisc.effort import Effort, need
from idisc.errors import QueryError
from idisc.graph import languages
from idisc.queries import MapQueries, Presentation
from idisc.web.context import ServerContext, follows_browser, token_of
from idisc.web.errors import Loading
from idisc.web.settings import MAX_PAGE_ITEMS
from idisc.web.transport.compression import accepts_gzip, compressed_json
from idisc.web.transport.direct import direct
from idisc.web.transport.reply import JSON, Reply, json_reply, to_json

api = Blueprint("api", __name__, url_prefix="/api/maps")

_STILL_LOADING = 202
_VIEWERS_LIMIT = 50
_BATCH_BYTES = 4_000_000
"""About a tenth of that is sent, compressed."""


def reply(content: object, status: int = 200) -> Response:
    return json_reply(content, status).for_flask()


@lru_cache(256)
def _languages(accepted: str | None) -> str:
    return ",".join(parse_accept_header(accepted, LanguageAccept).values())


def _open(context: ServerContext, request: Request, name: str) -> tuple[MapQueries, Presentation]:
    """The map, after the access check, and how the request wants it read."""
    queries = context.queries(name, token_of(request))
    return queries, presentation_of(queries, request)


def presentation_of(queries: MapQueries, request: Request) -> Presentation:
    return queries.presentation(request.args.get("by") or None, _wished_languages(request))


def _wished_languages(request: Request) -> str | None:
    if follows_browser(request):
        return _languages(request.headers.get("Accept-Language")) or None
    return request.args.get("lang") or None


def _is_asked_for(scene: replies.Scene, request: Request) -> bool:
    facts = scene["map"]
    language = languages.choose(_wished_languages(request) or "", [each["id"] for each in facts["languages"]])
    return not (_root(request) or request.args.get("by")) and language in (None, facts["language"])


def _root(request: Request) -> str | None:
    return request.args.get("root") or None


def _page(request: Request) -> dict[str, Any]:
    page = {}
    for key in ("limit", "offset"):
        if text := request.args.get(key):
            if not (text.isascii() and text.isdigit() and len(text) < 10):
                raise QueryError(f"{key} must be a whole number from 0 to 999999999.")
            page[key] = min(int(text), MAX_PAGE_ITEMS) if key == "limit" else int(text)
    return page


def _answer(
    context: ServerContext,
    request: Request,
    query: Callable[..., object],
    subject: str,
    keeps: Callable[[], bool] = lambda: True,
    **options: Hashable,
) -> Reply:
    """What a method of a map's queries gives. That is kept for the next who asks, if `keeps` says so."""
    queries: MapQueries = query.__self__  # type: ignore[attr-defined]
    key = ref(queries), query.__name__, subject, *options.items(), accepts_gzip(request)
    if not (answer := context.answers.get(key)):
        need(Effort.QUICK if queries.is_course_sized else Effort.ORDINARY)
        answer = compressed_json(query(subject, **options), request)
        if keeps():
            context.answers.keep(key, answer, len(subject))
    return answer


@api.get("")
@api.get("/")
@direct
def maps(context: ServerContext, request: Request) -> Reply:
    return compressed_json(context.maps(token_of(request)), request)


@api.get("/<name>/layout")
@direct
def layout(context: ServerContext, request: Request, name: str) -> Reply:
    queries, presentation = _open(context, request, name)
    asked = _root(request), presentation
    kept = context.cached(queries, ("layout", asked), lambda: to_json(queries.layout(*asked)))
    return kept.reply(request, JSON)


@api.get("/<name>/search")
@direct
def search(context: ServerContext, request: Request, name: str) -> Reply:
    queries, presentation = _open(context, request, name)
    options = {"root": _root(request), "presentation": presentation, **_page(request)}
    return _answer(context, request, queries.search, request.args.get("q", ""), **options)


@api.get("/<name>/find")
@direct
def find(context: ServerContext, request: Request, name: str) -> Reply:
    queries, presentation = _open(context, request, name)
    words = request.args.get("q", "")
    return _answer(context, request, queries.find, words, presentation=presentation, **_page(request))


@api.get("/<name>/topics/<path:topic_id>")
@direct
def topic(context: ServerContext, request: Request, name: str, topic_id: str) -> Reply:
    queries, presentation = _open(context, request, name)
    return _answer(
        context,
        request,
        queries.topic,
        topic_id,
        lambda: not queries.loose_files(topic_id, presentation),
        presentation=presentation,
        **_page(request),
    )


@api.get("/<name>/topics/<path:topic_id>/prerequisites")
@direct
def prerequisites(context: ServerContext, request: Request, name: str, topic_id: str) -> Reply:
    queries, presentation = _open(context, request, name)
    return _answer(context, request, queries.prerequisites, topic_id, presentation=presentation)


@api.get("/<name>/topics/<path:topic_id>/similar")
@direct
def similar(context: ServerContext, request: Request, name: str, topic_id: str) -> Reply:
    queries, presentation = _open(context, request, name)
    return _answer(context, request, queries.similar, topic_id, presentation=presentation)


# The rest is for the viewer alone, and changes with it.


@api.get("/<name>/scene")
@direct
def scene(context: ServerContext, request: Request, name: str) -> Reply:
    try:
        queries, presentation = _open(context, request, name)
    except Loading:
        entry = context.admit(name, token_of(request))
        if (first := entry.first_scene) and _is_asked_for(first, request):
            named = {**first, "map": {**first["map"], "name": name}}
            kept = context.reply_cache.get((name, first["map"]["revision"]), lambda: to_json(named))
            return kept.reply(request, JSON)
        fraction = entry.fraction
        notice: replies.LoadingNotice = {"text": f"Reading {name}…", "code": "reading", "fraction": fraction}
        if fraction is None:
            notice |= {"text": f"Waiting to read {name}…", "code": "waiting"}
        return json_reply(notice, _STILL_LOADING)
    return context.scene(name, queries, _root(request), presentation).reply(request, JSON)


@api.get("/<name>/details")
@direct
def details(context: ServerContext, request: Request, name: str) -> Reply:
    queries, presentation = _open(context, request, name)
    asked = _root(request) if queries.has_batch_by_scene else None, presentation
    kept = context.cached(queries, ("details", asked), lambda: to_json(_batch(queries, *asked)))
    return kept.reply(request, JSON)


def _batch(queries: MapQueries, root: str | None, presentation: Presentation) -> replies.TopicBatch:
    topics, size_bytes = [], 0
    for topic_id in queries.batch(root, presentation):
        # The author may add a missing file at any moment, so its topic is asked for each time.
        if all(queries.loose_files(topic_id, presentation)):
            topic = queries.topic(topic_id, presentation=presentation, limit=_VIEWERS_LIMIT)
            size_bytes += len(to_json(topic))
            if size_bytes > _BATCH_BYTES:
                break
            topics.append(topic)
    final = not queries.has_batch_by_scene
    return {"revision": queries.revision, "limit": _VIEWERS_LIMIT, "topics": topics, "final": final}


@api.get("/<name>/guide")
@direct
def guide(context: ServerContext, request: Request, name: str) -> Reply:
    queries, presentation = _open(context, request, name)
    kept = context.cached(queries, ("guide", presentation), lambda: to_json(queries.guide(presentation)))
    return kept.reply(request, JSON)


@api.get("/<name>/readings")
@direct
def readings(context: ServerContext, request: Request, name: str) -> Reply:
    queries, _ = _open(context, request, name)
    file = queries.file_to_read(request.args.get("file"))
    kept = context.cached(queries, ("readings", file), lambda: to_json(queries.readings(file)))
    return kept.reply(request, JSON)


@api.get("/<name>/pulls")
@direct
def pulls(context: ServerContext, request: Request, name: str) -> Reply:
    queries, presentation = _open(context, request, name)
    return _answer(context, request, queries.pulls, request.args.get("topics", ""), presentation=presentation)


@api.get("/<name>/status")
@direct
def status(context: ServerContext, request: Request, name: str) -> Reply:
    return json_reply(context.status(name, token_of(request)))
