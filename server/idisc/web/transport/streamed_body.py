"""Request bodies of any size, which a route reads from the socket as it goes."""

import asyncio
from collections.abc import Callable
from io import RawIOBase
from typing import Any, TypeVar

from aiohttp import web
from flask import Flask
from werkzeug.exceptions import HTTPException

from idisc.web.errors import HttpError
from idisc.web.settings import MAX_BODY_WAIT_S

_Route = TypeVar("_Route", bound=Callable[..., Any])


def streams_body(route: _Route) -> _Route:
    """Goes below Flask's decorator. The route checks who asks, and sets `request.max_content_length`."""
    route.__dict__["streams_body"] = True
    return route


def is_streamed(app: Flask, method: str, path: str) -> bool:
    try:
        endpoint, _ = app.url_map.bind("").match(path, method)
    except HTTPException:
        return False
    return hasattr(app.view_functions[endpoint], "streams_body")


class StreamedBody(RawIOBase):
    """Made on the event loop, and read from another thread."""

    def __init__(self, request: web.Request) -> None:
        self._content = request.content
        self._loop = asyncio.get_running_loop()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = asyncio.run_coroutine_threadsafe(self._next(len(buffer)), self._loop).result()
        buffer[: len(chunk)] = chunk
        return len(chunk)

    async def _next(self, most_bytes: int) -> bytes:
        try:
            async with asyncio.timeout(MAX_BODY_WAIT_S):
                return await self._content.read(most_bytes)
        except (TimeoutError, ConnectionError, asyncio.CancelledError, web.RequestPayloadError):
            raise HttpError("The file did not arrive whole. Send it again.", "timeout") from None
