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

from idisc.atlas import Atlas
from idisc.errors import NotFound, QueryError
from idisc.render.pool import Busy, Pool, Unavailable
from idisc.render.queue import Viewer
from idisc.render.request import Request, read
from idisc.render.solids import Solids
from idisc.web import live
from idisc.web.gateway import LATER, refuse
from idisc.web.refusal import Refusal
from idisc.web.site import site, token

frames = Blueprint("frames", __name__)

_DISCS_KEPT = 64


class Frames:
    def __init__(self, app: Flask, socket: live.Live, tell: Callable[[str], None]) -> None:
        self.pool = Pool(tell)
        self._discs: LRUCache[Hashable, Solids] = LRUCache(_DISCS_KEPT)
        app.extensions["frames"] = self
        socket.trigger("frame", self._over_socket)

    async def over_http(self, atlas: Atlas, asked: Request, address: str) -> web.Response:
        try:
            picture = await self._draw(atlas, asked, Viewer(address, asked.viewer))
        except Refusal as refusal:
            response = refuse(refusal.status, str(refusal))
            # Who may read it is the route's to say.
            del response.headers["Access-Control-Allow-Origin"]
            return response
        if picture is None:
            return web.Response(status=204)
        kind = "png" if asked.shot.encoding == "lossless" else "jpeg"
        return web.Response(body=picture, content_type=f"image/{kind}")

    async def _over_socket(self, atlas: Atlas, asked: object) -> bytes | None:
        return await self._draw(atlas, read(asked), Viewer(live.address.get(), live.client.get()))

    async def _draw(self, atlas: Atlas, asked: Request, viewer: Viewer) -> bytes | None:
        """None if a newer request of the same viewer has overtaken this one."""
        try:
            return await self.pool.draw(viewer, replace(asked.shot, disc=await self._disc(atlas, asked)))
        except NotFound as error:
            raise Refusal(404, "Not found", str(error)) from None
        except Unavailable:
            raise Refusal(422, "No graphics", "The server has no graphics library to draw it with.") from None
        except Busy:
            raise Refusal(429, "Busy", "The server is too busy to draw it. Wait a moment.") from None

    async def _disc(self, atlas: Atlas, asked: Request) -> Solids:
        if asked.revision is None:
            return Solids()
        if asked.revision != atlas.revision:
            raise Refusal(409, "Out of date", "The map has changed.")
        lens, theme = atlas.lens(asked.by, asked.lang), asked.shot.theme
        # Weakly, so that a disc does not keep a whole former revision in memory.
        key = weakref.ref(atlas), asked.root, lens, theme
        disc = self._discs[key] = self._discs.get(key) or await asyncio.to_thread(
            lambda: Solids.at_rest(atlas.drawing(asked.root, lens), theme)
        )
        return disc


@frames.post("/api/maps/<name>/frame")
def frame(name: str) -> Response:
    atlas = site().atlas(name, token())
    try:
        asked = json.loads(request.get_data())
    except (ValueError, RecursionError):
        raise QueryError("A request for a frame is a JSON object.") from None
    request.environ[LATER] = partial(current_app.extensions["frames"].over_http, atlas, read(asked))
    return Response()
