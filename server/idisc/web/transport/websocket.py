"""trame's socket, which carries what is live. Clients can read its state and call triggers, no more.

The guards here use parts of wslink that are not its public API; the versions are bound for that reason.
"""

import asyncio
import inspect
import logging
import os
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from contextvars import ContextVar
from itertools import islice
from typing import Any

from aiohttp import WSCloseCode, web
from aiohttp.typedefs import Handler
from trame_server import Server

from idisc.errors import QueryError
from idisc.maps.entry import Entry
from idisc.web.context import ServerContext
from idisc.web.errors import HttpError, explain
from idisc.web.security.rate_limit import RateLimiter, client_address
from idisc.web.settings import MAX_SOCKET_MESSAGE_BYTES, MAX_SOCKETS
from idisc.web.transport.wsgi_bridge import error_response

log = logging.getLogger(__name__)

_CHUNK_HEADER_BYTES = 12
_PUSH_TOPIC = "idisc.push"
_TOLD_AT_ONCE, _TELLING_PAUSE_S = 20, 0.05

client: ContextVar[str] = ContextVar("client")
"""Within a trigger: the connection that called it."""
map_name: ContextVar[str] = ContextVar("map_name")
"""Within a trigger: the name under which its map is served."""
address: ContextVar[str] = ContextVar("address")
"""Within a trigger: where that connection comes from."""


class _GradualPublisher:
    """Tells a few clients at a time, since each comes back at once for the new revision.

    A client that has not been told yet gets only the latest state.
    """

    def __init__(self, sockets: Any) -> None:
        self._sockets = sockets
        self._untold: dict[str, tuple[str, object]] = {}
        self._timer: asyncio.TimerHandle | None = None

    def publish(self, topic: str, state: object, **_: object) -> None:
        self._untold.update(dict.fromkeys(self._sockets.connections, (topic, state)))
        if not self._timer:
            self._tell_some()

    def _tell_some(self) -> None:
        for client_id in list(islice(self._untold, _TOLD_AT_ONCE)):
            self._sockets.publish(*self._untold.pop(client_id), client_id=client_id)
        loop = asyncio.get_running_loop()
        self._timer = loop.call_later(_TELLING_PAUSE_S, self._tell_some) if self._untold else None


class WebSocketServer:
    def __init__(self, context: ServerContext, rate_limiter: RateLimiter) -> None:
        self._context = context
        self._rate_limiter = rate_limiter
        self._loop = asyncio.get_running_loop()
        # trame would otherwise read idisc's command line as its own. A socket's compressor costs 300 KB.
        os.environ.update(TRAME_ARGS="--server", WSLINK_WS_COMPRESS="0")
        self.trame = Server("idisc", ws_max_msg_size=MAX_SOCKET_MESSAGE_BYTES)
        self.trame.state.trame__template_main = "<div />"
        # State goes to every client, so it only says that something changed. Each then asks for its own map.
        self.trame.state.changes = 0
        self.trame.controller.on_server_bind.add(self._guard)
        self.trame.trigger("status")(lambda name, token, *_: context.status(name, token))
        context.catalog.observers.append(self)
        context.catalog.edit_observers.append(self.finished)

    def trigger(self, name: str, function: Callable[..., Any]) -> None:
        """Offer `function(queries, *arguments)` to the viewer's `Live.call(name, ...arguments)`.

        It runs on the event loop, after the access check, so anything slow must be a coroutine. A
        `QueryError` rejects the call with its message and code.
        """
        signature = inspect.signature(function)

        def checked(asked: object, token: object, *arguments: Any) -> Any:
            queries = self._context.queries(asked, token)
            map_name.set(str(asked))
            try:
                signature.bind(queries, *arguments)
            except TypeError:
                raise QueryError(f"{name} takes other arguments. Reload the page.") from None
            return function(queries, *arguments)

        self.trame.trigger(name)(checked)

    def is_connected(self, client_id: str) -> bool:
        return client_id in self._sockets.connections

    def push(self, client_id: str, content: object) -> None:
        """For the viewer's `Live.hearers`. A client that has gone is passed over."""
        self._sockets.publish(_PUSH_TOPIC, content, client_id=client_id)

    def progressed(self, entry: Entry) -> None:
        pass

    def finished(self, entry: Entry) -> None:
        self._loop.call_soon_threadsafe(self._announce)

    removed = finished

    def _announce(self) -> None:
        with self.trame.state as state:
            state.changes += 1

    async def _answer(self, call: Callable[..., Any], *message: Any) -> Mapping[str, Any]:
        """Make a trigger's errors replies: wslink would send the client a traceback."""
        try:
            self._rate_limiter.check(address.get())
            match message:
                case [_, str(name), [_, _, *_], _] if self.trame.controller.trigger_fn(name):
                    return {"result": await call(*message[:3], {})}
            raise QueryError("The server offers no such trigger. Reload the page.")
        except Exception as error:
            return explain(error, "A", "trigger").reply()

    def _guard(self, wslink_server: Any) -> None:
        (sockets,) = wslink_server._ws_handlers
        self._sockets = sockets
        protocol, get_state = sockets.functionMap["trame.state.get"]
        _, call_trigger = sockets.functionMap["trame.trigger"]
        sockets.functionMap = {
            "trame.state.get": (protocol, lambda *_, **__: get_state(protocol)),
            "trame.trigger": (protocol, lambda *message, **_: self._answer(call_trigger, *message)),
            # The client reports its life cycle, which would let it name any `on_` hook of the server.
            "trame.lifecycle.update": (protocol, lambda *_, **__: None),
        }
        protocol.publish = _GradualPublisher(sockets).publish
        # One lock for all sends would let a stalled client hold up the others.
        sockets.attachment_atomic = nullcontext()
        receive = sockets.onMessage

        async def on_message(is_binary: bool, message: Any, client_id: str) -> None:
            client.set(client_id)
            try:
                if is_binary and _is_whole(message.data):
                    return await receive(is_binary, message, client_id)  # type: ignore[no-any-return]
            except Exception:
                log.debug("A client sent what is no call", exc_info=True)
            await sockets.connections[client_id].close(code=WSCloseCode.UNSUPPORTED_DATA)

        @web.middleware
        async def admit(request: web.Request, handler: Handler) -> web.StreamResponse:
            if request.path == "/ws":
                address.set(client_address(request, self._context.settings))
                if len(sockets.connections) >= MAX_SOCKETS or not self._rate_limiter.take(address.get()):
                    return error_response(HttpError("Too many connections. Wait a moment.", "busy"))
                if not web.WebSocketResponse().can_prepare(request).ok:
                    message = "This address takes only WebSocket connections."
                    return error_response(HttpError(message, "bad-request"))
            return await handler(request)

        sockets.onMessage = on_message
        wslink_server.app.middlewares.append(admit)


def _is_whole(chunk: bytes) -> bool:
    """Whether a chunk is a whole message. wslink sets memory aside for any size that a chunk announces."""
    offset, size = (int.from_bytes(chunk[at : at + 4], "little") for at in (4, 8))
    return offset == 0 and size == len(chunk) - _CHUNK_HEADER_BYTES
