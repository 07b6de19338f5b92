"""One trame process on one port: the socket, and the Flask application for everything else."""

import asyncio
import gc
import logging
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from aiohttp.http import HttpProcessingError
from aiohttp.web import RequestPayloadError
from flask import Flask

from idisc.maps.catalog import Catalog
from idisc.maps.limits import Limits
from idisc.uploads.uploaded_maps import Quota, UploadedMaps
from idisc.web.api.frames import Frames
from idisc.web.app import create_app
from idisc.web.context import ServerContext
from idisc.web.security import loopback
from idisc.web.security.access import Access
from idisc.web.security.rate_limit import RateLimiter
from idisc.web.settings import MAX_UPLOAD_MEMORY_BYTES, MAX_UPLOAD_READING_S, Settings
from idisc.web.transport.websocket import WebSocketServer
from idisc.web.transport.wsgi_bridge import WsgiBridge
from topicmaps.limits import MEGABYTE

_SWITCH_INTERVAL_S = 0.001
_FAREWELL_S = 2
_BACKLOG = 4096
_PASSES_PER_FULL_COLLECTION = 500


def assemble(settings: Settings, catalog: Catalog) -> tuple[ServerContext, Flask]:
    context, app = _with_access(settings, catalog)
    if settings.record is not None:
        # Only then: SQLAlchemy costs start-up time and memory.
        from idisc.classes.logs.served_maps import LogMaps
        from idisc.classes.record.database import Database
        from idisc.web.api import classes

        context.record = Database(settings.record).open()
        context.log_maps = LogMaps(context.record)
        classes.register(app)
    return context, app


def _with_access(settings: Settings, catalog: Catalog) -> tuple[ServerContext, Flask]:
    uploads = _uploads(settings, catalog)
    if not settings.lti:
        context = ServerContext(settings, catalog, Access(key=settings.key), uploads)
        return context, create_app(context)
    # Only then: its cryptography costs start-up time and memory.
    from idisc.web.lti import routes
    from idisc.web.lti.settings_file import read_registry

    registry = read_registry(settings.lti)
    registry.check_maps(catalog.entries, more_may_come=bool(uploads))
    access = Access(registry.restricted, registry.secret, registry.courses, settings.key)
    context = ServerContext(registry.complete(settings), catalog, access, uploads)
    app = create_app(context)
    routes.register(app, registry)
    return context, app


def _uploads(settings: Settings, catalog: Catalog) -> UploadedMaps | None:
    if not settings.uploads:
        return None
    reading = Limits(MAX_UPLOAD_READING_S, MAX_UPLOAD_MEMORY_BYTES)
    quota = Quota(settings.upload_mb * MEGABYTE, settings.uploads_total_mb * MEGABYTE, reading)
    return UploadedMaps(settings.uploads, quota, catalog)


async def host(
    context: ServerContext,
    app: Flask,
    listening: Callable[[int], None],
    tell: Callable[[str], None],
    stop: asyncio.Event,
) -> None:
    """Serve until `stop` is set or a signal comes. `listening` is told the port; a busy one is an OSError."""
    _prepare_process(stop)
    settings = context.settings
    rate_limiter = RateLimiter(settings.requests_per_s)
    bridge = WsgiBridge(app, settings, rate_limiter)
    socket = WebSocketServer(context, rate_limiter)
    frames = Frames(app, socket, tell)
    if context.record:
        from idisc.web.api.classes.feeds import Feeds

        Feeds(context, socket)

    def mount(wslink_server: Any) -> None:
        # In front of the socket's own guard, whichever of the two trame happens to call first.
        wslink_server.app.middlewares[:0] = loopback.guards(settings, context.catalog.paths)
        wslink_server.app.router.add_route("*", "/{path:(?s:.*)}", bridge.handle)
        socket.trame.controller.on_server_ready.add(lambda **_: _widen_backlog(wslink_server.site))

    def ready(**_: object) -> None:
        listening(socket.trame.port)
        context.catalog.open()
        if context.uploads:
            context.uploads.watch()
        frames.pool.open()

    socket.trame.controller.on_server_bind.add(mount)
    socket.trame.controller.on_server_ready.add(ready)
    # All that browsers need of trame's own pages goes through Flask, with its headers.
    socket.trame.cli.set_defaults(no_http=True)
    serving = asyncio.ensure_future(
        socket.trame.start(
            host=settings.host,
            port=settings.port,
            exec_mode="coroutine",
            backend="aiohttp",
            thread=True,
            timeout=0,
            open_browser=False,
            show_connection_info=False,
            disable_logging=True,
        )
    )
    await asyncio.wait([serving, asyncio.ensure_future(stop.wait())], return_when=asyncio.FIRST_COMPLETED)
    context.catalog.close()
    if context.record:
        context.record.close()
    await frames.pool.close()
    if serving.done():
        serving.result()
    with suppress(TimeoutError):
        await asyncio.wait_for(socket.trame.stop(), _FAREWELL_S)


def _widen_backlog(site: Any) -> None:
    """aiohttp lets 128 connections wait. Of a class that comes at once, the rest would lose seconds."""
    for listener in site._server.sockets:
        with listener.dup() as same:
            same.listen(_BACKLOG)


def _prepare_process(stop: asyncio.Event) -> None:
    loop = asyncio.get_running_loop()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
    # While a map is being read, a request waits this long each time it has given up the interpreter.
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    # A full collection walks every open connection, which stops a full hall for half a second. As Python has
    # it, that happens every few seconds under load, and finds next to nothing.
    gc.set_threshold(*gc.get_threshold()[:2], _PASSES_PER_FULL_COLLECTION)
    # They log a traceback for every client that hangs up or speaks another protocol.
    for name in ("wslink", "trame_server.protocol"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    logging.getLogger("aiohttp.server").addFilter(_is_our_fault)
    if sys.platform != "win32":
        import resource

        # Each viewer holds a socket and a few connections; the usual soft limit is 1,024 files.
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, hard if hard > 0 else 10_240), hard))


def _is_our_fault(record: logging.LogRecord) -> bool:
    # aiohttp's own words name the client's address.
    record.msg, record.args = "A request failed", ()
    error = record.exc_info and record.exc_info[1]
    return not isinstance(error, HttpProcessingError | RequestPayloadError | ConnectionError)
