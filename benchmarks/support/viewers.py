"""Viewers without a browser, who ask of a server what the real one does."""

import asyncio
import struct
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import aiohttp
import msgpack

from benchmarks.options import CannotMeasure
from benchmarks.support.load import Connection
from benchmarks.support.servers import Server
from idisc.maps.loading import map_name


async def call(socket: aiohttp.ClientWebSocketResponse, method: str, *arguments: object) -> None:
    call_id = "system:c0:0" if method == "wslink.hello" else "rpc:c0:1"
    body = msgpack.packb({"wslink": "1.0", "id": call_id, "method": method, "args": arguments})
    await socket.send_bytes(struct.pack("<III", 1, 0, len(body)) + body)


async def connect(session: aiohttp.ClientSession, url: str) -> aiohttp.ClientWebSocketResponse:
    """Open trame's socket as a browser does, compression offered."""
    socket = await session.ws_connect(url + "ws", compress=15, max_msg_size=0)
    await call(socket, "wslink.hello", {"secret": "wslink-secret"})
    await socket.receive_bytes()
    await call(socket, "trame.state.get")
    await socket.receive_bytes()
    return socket


@dataclass
class Viewer:
    name: str
    api: str
    connection: Connection
    socket: aiohttp.ClientWebSocketResponse
    told: asyncio.Event
    """Set when the server announces a change."""

    @staticmethod
    async def arrive(session: aiohttp.ClientSession, server: Server, path: Path) -> "Viewer":
        connection, api = await Connection.to(server.url), urlsplit(server.api(path)).path
        for address in (urlsplit(server.page(path)).path, "/embed.js"):
            if (status := await connection.ask(address)) != 200:
                raise CannotMeasure(f"{address} was answered with status {status}. Is the viewer built?")
        viewer = Viewer(map_name(path), api, connection, await connect(session, server.url), asyncio.Event())
        await viewer.load_map()
        return viewer

    async def load_map(self) -> None:
        for route in ("scene", "details"):
            while (status := await self.connection.ask(f"{self.api}{route}?lang=auto")) == 429:
                await asyncio.sleep(1)
            if status != 200:
                raise CannotMeasure(f"{self.api}{route} was answered with status {status}.")

    async def ask_status(self) -> None:
        with suppress(ConnectionError):
            await call(self.socket, "trame.trigger", "status", [self.name, None], {})

    async def listen(self) -> None:
        """Answers the server's pings, until the socket ends or the server refuses a call."""
        async for message in self.socket:
            content = msgpack.unpackb(message.data[12:])
            if content["id"].startswith("publish:"):
                self.told.set()
            elif "error" in content.get("result", content):
                return
