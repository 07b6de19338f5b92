"""Routes that are answered without WSGI, which would cost several times as much as a search does.

Such a route is a function of the server's context and the request. Flask's URL map still finds it, and Flask
can run it too, with the same result. It only reads, and may be run more than once: see `idisc.effort`.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial, wraps
from typing import Any, Concatenate, ParamSpec, cast
from urllib.parse import parse_qsl, unquote_to_bytes

import flask
from aiohttp import web
from werkzeug.exceptions import HTTPException
from werkzeug.sansio.request import Request

from idisc.web.context import ServerContext, context, follows_browser
from idisc.web.errors import explain
from idisc.web.security.headers import secure
from idisc.web.transport.queues import QueryQueues
from idisc.web.transport.reply import Headers, Reply, json_reply, vary

_Arguments = ParamSpec("_Arguments")

_PATHS_KEPT = 2048


def direct(
    route: Callable[Concatenate[ServerContext, Request, _Arguments], Reply],
) -> Callable[_Arguments, flask.Response]:
    """Goes below Flask's decorator for a GET route."""

    @wraps(route)
    def view(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> flask.Response:
        response = route(context(), flask.request, *arguments, **named).for_flask()
        _note_languages(response.headers, flask.request)
        return response

    view.__dict__["direct"] = route
    return view


def _note_languages(headers: Headers, request: Request) -> None:
    if follows_browser(request):
        vary(headers, "Accept-Language")


class DirectRequest(Request):
    """aiohttp's request as Flask would read it, except that `args` has only each first value."""

    def __init__(self, request: web.BaseRequest) -> None:
        address, headers = request.rel_url, cast(Any, request.headers)
        path = unquote_to_bytes(address.raw_path.encode(errors="surrogateescape")).decode(errors="replace")
        super().__init__(request.method, "http", None, "", path, b"", headers, None)
        # A MultiDict makes an exception for each missing key, which takes a tenth of a request's time.
        pairs = parse_qsl(address.raw_query_string, keep_blank_values=True, errors="werkzeug.url_quote")
        self.args = cast(Any, dict(reversed(pairs)))


def _find(app: flask.Flask, path: str) -> tuple[Callable[..., Reply], Mapping[str, Any]] | None:
    """The direct route for a path, and its arguments."""
    try:
        endpoint, arguments = app.url_map.bind("").match(path, "GET")
    except HTTPException:
        return None
    route = getattr(app.view_functions[endpoint], "direct", None)
    return route and (route, arguments)


class DirectRoutes:
    def __init__(self, app: flask.Flask, queues: QueryQueues) -> None:
        self._context: ServerContext = app.extensions["idisc"]
        self._find = lru_cache(_PATHS_KEPT)(partial(_find, app))
        self._queues = queues

    async def answer(self, request: Request) -> Reply | None:
        """None if the request is left to Flask."""
        if request.method not in ("GET", "HEAD") or not (found := self._find(request.path)):
            return None
        route, arguments = found
        try:
            work = partial(route, self._context, request, **arguments)
            reply = await self._queues.run((route, arguments.get("name")), work)
        except Exception as error:
            # Outside the API, an error may have to be a page. Nor does a browser ask again for a script.
            if not request.path.startswith("/api/"):
                return None
            told = explain(error, request.method, route.__name__)
            reply = json_reply(told.reply(), told.status)
            reply.headers.update(told.headers())
        # The reply may be kept for others, to whom other headers apply.
        headers = reply.headers.copy()
        _note_languages(headers, request)
        secure(headers, request, self._context.settings)
        return Reply(reply.body, headers, reply.status)
