"""A client that costs far less than the server it loads, since the two share a machine."""

import asyncio
import gc
import re
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import cast
from urllib.parse import urlsplit

import numpy as np

_LENGTH = re.compile(rb"content-length: (\d+)", re.IGNORECASE)
_BROWSER = (
    "User-Agent: Mozilla/5.0 (X11; Linux x86_64)\r\nAccept: */*\r\nAccept-Encoding: gzip, deflate, br\r\n"
    "Accept-Language: en-GB,en;q=0.9\r\n"
)
_PATIENCE_S = 60
NO_REPLY = 0


class Connection(asyncio.Protocol):
    """One HTTP connection that is kept open, as a browser's is. It counts a reply's bytes and drops them."""

    def __init__(self, host: str) -> None:
        self._host = host
        self._transport: asyncio.Transport
        self._reply: asyncio.Future[int] | None = None
        self._head = b""
        self._missing_bytes: int | None = None

    @staticmethod
    async def to(url: str) -> "Connection":
        address = urlsplit(url)
        opening = asyncio.get_running_loop().create_connection(
            lambda: Connection(address.netloc), address.hostname or "", address.port or 80
        )
        return (await opening)[1]

    async def ask(self, path: str, body: bytes = b"", credential: str = "") -> int:
        """The status of the reply, once all of it has come. With a body, the request is a POST."""
        if self._transport.is_closing():
            return NO_REPLY
        loop = asyncio.get_running_loop()
        self._reply, self._head, self._missing_bytes = loop.create_future(), b"", None
        method, length = ("POST", f"Content-Length: {len(body)}\r\n") if body else ("GET", "")
        bearer = credential and f"Authorization: Bearer {credential}\r\n"
        head = f"{method} {path} HTTP/1.1\r\nHost: {self._host}\r\n{_BROWSER}{length}{bearer}\r\n"
        self._transport.write(head.encode() + body)
        limit = loop.call_later(_PATIENCE_S, self.close)
        try:
            return await self._reply
        finally:
            limit.cancel()

    def close(self) -> None:
        self._transport.abort()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        if self._missing_bytes is None:
            self._head, end, data = (self._head + data).partition(b"\r\n\r\n")
            if not end:
                return
            self._missing_bytes = int(length[1]) if (length := _LENGTH.search(self._head)) else 0
        self._missing_bytes -= len(data)
        if self._missing_bytes <= 0:
            self._settle(int(self._head[9:12]))

    def connection_lost(self, _: Exception | None) -> None:
        self._settle(NO_REPLY)

    def _settle(self, status: int) -> None:
        if self._reply and not self._reply.done():
            self._reply.set_result(status)


@dataclass
class Tally:
    latencies_s: list[float] = field(default_factory=list)
    errors: int = 0

    def add(self, status: int, due_s: float) -> None:
        self.latencies_s.append(time.monotonic() - due_s)
        self.errors += status != 200

    def percentile_ms(self, percent: float) -> float:
        return 1000 * float(np.percentile(self.latencies_s, percent))


async def ask_steadily(
    connection: Connection, paths: Iterable[str], first_s: float, period_s: float, end_s: float, tally: Tally
) -> None:
    """Time counts from when a request was due, so that a stall is not hidden by waiting for it."""
    for number, path in enumerate(paths):
        if (due_s := first_s + number * period_s) >= end_s:
            return
        await asyncio.sleep(due_s - time.monotonic())
        tally.add(await connection.ask(path), due_s)


@contextmanager
def without_pauses() -> Iterator[None]:
    """A pause of this process to collect its garbage would count as the server's latency."""
    gc.collect()
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
