"""Runs the Flask application on trame's aiohttp server.

aiohttp-wsgi would hold a whole video in memory and garbles paths beyond ASCII. This bridge streams,
refuses before a thread is taken, and waits for a loading map without one. Every request passes its limits,
those for direct routes too.
"""

import asyncio
import sys
import time
from collections.abc import Awaitable, Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from io import BufferedReader, BytesIO
from typing import Any
from urllib.parse import unquote_to_bytes

from aiohttp import web
from flask import Flask
from werkzeug.wsgi import FileWrapper

from idisc.effort import Effort
from idisc.web.errors import LOADING_HEADER, HttpError
from idisc.web.security.headers import CLASS_ROUTE
from idisc.web.security.rate_limit import RateLimiter, client_address, from_proxy
from idisc.web.settings import (
    MAX_BODY_BYTES,
    MAX_BODY_WAIT_S,
    MAX_LOADING_WAIT_S,
    MAX_WAITING_FOR_RECORD,
    MAX_WAITING_REQUESTS,
    Settings,
)
from idisc.web.transport.direct import DirectRequest, DirectRoutes
from idisc.web.transport.queues import QueryQueues
from idisc.web.transport.streamed_body import StreamedBody, is_streamed

LATER = "idisc.later"
"""A route that has to wait frees its thread by putting a coroutine function under this key of the environ.

That is given the client's address, and makes the reply. The route's headers are added to it.
"""
PREVIEW_KEY = "idisc.preview_key"
"""Under this key, the environ holds the request's `preview_key`."""

preview_key: ContextVar[str | None] = ContextVar("preview_key", default=None)
"""What lets other sites read the maps, if the request has come to a preview."""

_THREADS = 8
_STUDENT_THREADS = 16
"""Most of them wait for a commit that they share."""
_XML_RPC = "/RPC2"
_CHUNK_BYTES = 256 * 1024
_NO_CHUNKS: Iterator[bytes] = iter(())
_FIRST_RETRY_S, _LONGEST_RETRY_S = 0.05, 0.5


@dataclass(slots=True)
class _Reply:
    status: int
    headers: list[tuple[str, str]]
    first: bytes
    whole: bool = True
    body: Iterable[bytes] = ()
    chunks: Iterator[bytes] = _NO_CHUNKS
    later: Callable[[str], Awaitable[web.Response]] | None = None

    def close(self) -> None:
        getattr(self.body, "close", lambda: None)()


def error_response(error: HttpError) -> web.Response:
    """For an error that is not raised within Flask."""
    headers = {"Access-Control-Allow-Origin": "*"} | error.headers()
    return web.json_response(error.reply(), status=error.status, headers=headers)


class WsgiBridge:
    def __init__(self, application: Flask, settings: Settings, rate_limiter: RateLimiter) -> None:
        self._application = application
        self._settings = settings
        self._rate_limiter = rate_limiter
        self._threads = ThreadPoolExecutor(_THREADS, "request")
        # Of their own, so that slow uploads hold up no page.
        self._receivers = ThreadPoolExecutor(_THREADS, "receive")
        # So have these, so that a slow database holds up no map, and an instructor's figures no student.
        self._for_students = ThreadPoolExecutor(_STUDENT_THREADS, "student")
        self._for_instructors = ThreadPoolExecutor(_THREADS, "instructor")
        self._waiting_for_record = 0
        self._queues = QueryQueues()
        self._direct = DirectRoutes(application, self._queues)
        self._waiting = 0

    async def handle(self, request: web.Request) -> web.StreamResponse:
        try:
            if request.path != "/healthz":
                self._rate_limiter.check(client_address(request, self._settings))
            if self._waiting >= MAX_WAITING_REQUESTS:
                raise HttpError("The server is busy. Wait a moment.", "busy")
            streamed = self._is_streamed(request)
            body = await _read(request) if request.body_exists and not streamed else b""
        except HttpError as error:
            return error_response(error)
        self._waiting += 1
        try:
            reply = await (self._receive(request) if streamed else self._answer(request, body))
        except HttpError as error:
            return error_response(error)
        finally:
            self._waiting -= 1
        if reply.later:
            response = await reply.later(client_address(request, self._settings))
            response.headers.update([pair for pair in reply.headers if not pair[0].startswith("Content-")])
            return response
        if reply.whole:
            return web.Response(status=reply.status, headers=reply.headers, body=reply.first or None)
        return await self._stream(request, reply)

    def _is_streamed(self, request: web.Request) -> bool:
        if not request.body_exists:
            return False
        # A hall of students on slow lines must not take the threads that receive.
        if 0 < (request.content_length or 0) <= MAX_BODY_BYTES and CLASS_ROUTE.match(request.path):
            return False
        return is_streamed(self._application, request.method, request.path)

    async def _answer(self, request: web.Request, body: bytes) -> _Reply:
        deadline_s, pause_s = time.monotonic() + MAX_LOADING_WAIT_S, _FIRST_RETRY_S
        while True:
            reply = await self._dispatch(request, body)
            loading = reply.status == 503 and (LOADING_HEADER, "1") in reply.headers
            if not loading or time.monotonic() > deadline_s or not request.transport:
                return reply
            await asyncio.sleep(pause_s)
            pause_s = min(pause_s * 1.5, _LONGEST_RETRY_S)

    async def _receive(self, request: web.Request) -> _Reply:
        environ = self._environ(request, b"") | {
            "wsgi.input": BufferedReader(StreamedBody(request), _CHUNK_BYTES),
            "wsgi.input_terminated": True,
            "CONTENT_LENGTH": str(request.content_length),
        }
        if request.content_length is None:
            del environ["CONTENT_LENGTH"]
        return await asyncio.get_running_loop().run_in_executor(self._receivers, self._run, environ, b"")

    async def _dispatch(self, request: web.Request, body: bytes) -> _Reply:
        asked = DirectRequest(request)
        if reply := await self._direct.answer(asked):
            return _Reply(reply.status, list(reply.headers.items()), reply.body)
        environ = self._environ(request, body)
        if asked.path.startswith(_XML_RPC):
            # Its calls are queries too. Their map is not known yet, so each client has a queue.
            client = client_address(request, self._settings)
            return await self._queues.run(client, partial(self._run, environ, body), Effort.ORDINARY)
        if route := CLASS_ROUTE.match(asked.path):
            threads = self._for_students if route["student"] else self._for_instructors
            return await self._with_record(threads, partial(self._run, environ, body))
        return await asyncio.get_running_loop().run_in_executor(self._threads, self._run, environ, body)

    async def _with_record(self, threads: ThreadPoolExecutor, work: Callable[[], _Reply]) -> _Reply:
        if self._waiting_for_record >= MAX_WAITING_FOR_RECORD:
            raise HttpError("The record is busy. Wait a moment.", "busy")
        self._waiting_for_record += 1
        try:
            return await asyncio.get_running_loop().run_in_executor(threads, work)
        finally:
            self._waiting_for_record -= 1

    async def _stream(self, request: web.Request, reply: _Reply) -> web.StreamResponse:
        response = web.StreamResponse(status=reply.status, headers=reply.headers)
        try:
            await response.prepare(request)
            chunk: bytes | None = reply.first
            while chunk is not None:
                await response.write(chunk)
                chunk = await asyncio.to_thread(next, reply.chunks, None)
        except ConnectionError:
            pass  # A video player hangs up whenever somebody seeks.
        finally:
            reply.close()
        return response

    def _run(self, environ: dict[str, Any], content: bytes) -> _Reply:
        # Afresh, because a query may be run again.
        environ = {"wsgi.input": BytesIO(content)} | environ
        started: list[Any] = []
        body = self._application(environ, lambda *start: started.extend(start))  # type: ignore[arg-type]
        chunks = iter(body)
        first = next(chunks, None)
        status, headers = started[:2]
        whole = first is None or ("Content-Length", str(len(first))) in headers
        reply = _Reply(int(status[:3]), headers, first or b"", whole, body, chunks, environ.get(LATER))
        if whole:
            reply.close()
        return reply

    def _environ(self, request: web.Request, body: bytes) -> dict[str, Any]:
        environ: dict[str, Any] = {}
        for name, value in request.raw_headers:
            key, text = "HTTP_" + name.decode("latin-1").upper().replace("-", "_"), value.decode("latin-1")
            if b"_" in name or (
                key.startswith("HTTP_X_FORWARDED") and not from_proxy(request, self._settings)
            ):
                continue
            separator = "; " if key == "HTTP_COOKIE" else ","
            environ[key] = environ[key] + separator + text if key in environ else text
        # aiohttp has put the body together and unpacked it.
        environ.pop("HTTP_TRANSFER_ENCODING", None)
        address = request.rel_url
        return environ | {
            "REQUEST_METHOD": request.method,
            "SCRIPT_NAME": "",
            "PATH_INFO": unquote_to_bytes(_bytes(address.raw_path)).decode("latin-1"),
            "RAW_URI": address.raw_path,
            "QUERY_STRING": _bytes(address.raw_query_string).decode("latin-1"),
            "CONTENT_TYPE": environ.get("HTTP_CONTENT_TYPE", ""),
            "CONTENT_LENGTH": str(len(body)),
            PREVIEW_KEY: preview_key.get(),
            "SERVER_NAME": self._settings.host,
            "SERVER_PORT": str(self._settings.port),
            "SERVER_PROTOCOL": "HTTP/1.1",
            "wsgi.version": (1, 0),
            "wsgi.url_scheme": "http",
            "wsgi.errors": sys.stderr,
            "wsgi.multithread": True,
            "wsgi.multiprocess": False,
            "wsgi.run_once": False,
            "wsgi.file_wrapper": lambda file, _: FileWrapper(file, _CHUNK_BYTES),
        }


def _bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


async def _read(request: web.Request) -> bytes:
    """Gives up on a body as soon as it is known to be too long."""
    too_large = HttpError(f"A request may hold at most {MAX_BODY_BYTES // 1024} KB.", "too-large")
    if (request.content_length or 0) > MAX_BODY_BYTES:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(MAX_BODY_WAIT_S):
            async for chunk in request.content.iter_any():
                body += chunk
                if len(body) > MAX_BODY_BYTES:
                    raise too_large
    except (TimeoutError, ConnectionError):
        raise HttpError("The request's body did not arrive.", "timeout") from None
    except web.RequestPayloadError:
        raise HttpError("The request's body is not encoded as its headers say.", "bad-request") from None
    return bytes(body)
