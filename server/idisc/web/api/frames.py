"""Frames for viewers without WebGL, over trame's socket or by HTTP. viewer/src/render/stream.ts asks."""

import asyncio
import json
import weakref
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial

from aiohttp import web
from cachetools import LRUCache
from flask import Blueprint, Flask, Response, current_app, request

from idisc.errors import QueryError
from idisc.queries import MapQueries
from idisc.render.pool import Busy, Pool, Unavailable
from idisc.render.queue import Viewer
from idisc.render.request import Request, read
from idisc.render.solids import Solids
from idisc.web.context import context, request_token
from idisc.web.errors import HttpError
from idisc.web.transport import websocket
from idisc.web.transport.wsgi_bridge import LATER, error_response

frames = Blueprint("frames", __name__)

_DISCS_KEPT = 64


class Frames:
    def __init__(self, app: Flask, socket: websocket.WebSocketServer, tell: Callable[[str], None]) -> None:
        self.pool = Pool(tell)
        self._discs: LRUCache[Hashable, Solids] = LRUCache(_DISCS_KEPT)
        app.extensions["frames"] = self
        socket.trigger("frame", self._over_socket)

    async def over_http(self, queries: MapQueries, asked: Request, address: str) -> web.Response:
        try:
            picture = await self._draw(queries, asked, Viewer(address, asked.viewer))
        except QueryError as error:
            response = error_response(HttpError.of(error))
            # Who may read it is the route's to say.
            del response.headers["Access-Control-Allow-Origin"]
            return response
        if picture is None:
            return web.Response(status=204)
        kind = "png" if asked.spec.encoding == "lossless" else "jpeg"
        return web.Response(body=picture, content_type=f"image/{kind}")

    async def _over_socket(self, queries: MapQueries, asked: object) -> bytes | None:
        return await self._draw(queries, read(asked), Viewer(websocket.address.get(), websocket.client.get()))

    async def _draw(self, queries: MapQueries, asked: Request, viewer: Viewer) -> bytes | None:
        """None if a newer request of the same viewer has overtaken this one."""
        try:
            return await self.pool.draw(viewer, replace(asked.spec, disc=await self._disc(queries, asked)))
        except Unavailable:
            raise HttpError("The server has no graphics library to draw it with.", "no-graphics") from None
        except Busy:
            raise HttpError("The server is too busy to draw it. Wait a moment.", "busy") from None

    async def _disc(self, queries: MapQueries, asked: Request) -> Solids:
        if asked.revision is None:
            return Solids()
        if asked.revision != queries.revision:
            raise HttpError("The map has changed.", "out-of-date")
        presentation, theme = queries.presentation(asked.by, asked.lang), asked.spec.theme
        # Weakly, so that a disc does not keep a whole former revision in memory.
        key = weakref.ref(queries), asked.root, presentation, theme
        disc = self._discs[key] = self._discs.get(key) or await asyncio.to_thread(
            lambda: Solids.by_segment(queries.drawing(asked.root, presentation), theme)
        )
        return disc.coloured(asked.colours) if asked.colours else disc


@frames.post("/api/maps/<name>/frame")
def frame(name: str) -> Response:
    queries = context().queries(name, request_token())
    try:
        asked = json.loads(request.get_data())
    except (ValueError, RecursionError):
        raise QueryError("A request for a frame is a JSON object.") from None
    request.environ[LATER] = partial(current_app.extensions["frames"].over_http, queries, read(asked))
    return Response()
