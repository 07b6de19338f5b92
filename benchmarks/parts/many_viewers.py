"""A class on one server: 500 connected viewers, each asking for a search or a topic every two seconds.

Each viewer loads the page and the scene, holds trame's socket open and keeps a connection of its own for
requests. Latency counts from when a request was due, so a stall is not hidden by viewers that wait for it.
The peer is trame used the stock way, a process for each viewer. It holds the same map and scene and no
render window, so its figure is a lower bound.
"""

import asyncio
import gc
import random
import re
import resource
import struct
import time
from collections.abc import Iterator
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

import aiohttp
import msgpack
import numpy as np

from benchmarks.options import Options
from benchmarks.support.servers import Server, running, serving
from benchmarks.table import Peer, Row, Target

_VIEWERS = 500
_PERIOD_S = 2
_GROWTH_NOISE_MB = 2
"""The resident size of a server that keeps nothing still wanders by about this much."""

_STOCK_TRAME = """
import sys
from pathlib import Path
from trame.app import get_server
from idisc.maps.loading import load

server = get_server()
queries = load(Path(sys.argv.pop()))
server.state.scene = queries.scene()
server.controller.on_server_ready.add(lambda **_: print(f"http://127.0.0.1:{server.port}/", flush=True))
server.start(host="127.0.0.1", port=0, open_browser=False, show_connection_info=False, timeout=0)
"""


@dataclass
class _Tally:
    latencies_s: list[float] = field(default_factory=list)
    errors: int = 0


async def _connect(session: aiohttp.ClientSession, url: str) -> aiohttp.ClientWebSocketResponse:
    """Open trame's socket as a browser does, compression offered."""
    socket = await session.ws_connect(url + "ws", compress=15, max_msg_size=0)
    for call_id, method, arguments in (
        ("system:c0:0", "wslink.hello", [{"secret": "wslink-secret"}]),
        ("rpc:c0:1", "trame.state.get", []),
    ):
        body = msgpack.packb({"wslink": "1.0", "id": call_id, "method": method, "args": arguments})
        await socket.send_bytes(struct.pack("<III", 1, 0, len(body)) + body)
        await socket.receive_bytes()
    return socket


async def _listen(socket: aiohttp.ClientWebSocketResponse, tally: _Tally) -> None:
    """Answer the server's pings. A socket that ends before the run does is an error."""
    async for _ in socket:
        pass
    tally.errors += 1


async def _browse(
    session: aiohttp.ClientSession, api: str, topics: list[Any], seed: int, end_s: float, tally: _Tally
) -> None:
    chance = random.Random(seed)
    due_s = time.monotonic() + chance.uniform(0, _PERIOD_S)
    while due_s < end_s:
        await asyncio.sleep(due_s - time.monotonic())
        topic = chance.choice(topics)
        if chance.random() < 0.5:
            route = f"search?q={quote(re.escape(topic['name'][: chance.randint(1, 6)]))}&"
        else:
            route = f"topics/{quote(topic['id'], safe='')}?"
        try:
            async with session.get(f"{api}{route}lang=auto") as response:
                await response.read()
                tally.errors += response.status != 200
        except (aiohttp.ClientError, TimeoutError):
            tally.errors += 1
        tally.latencies_s.append(time.monotonic() - due_s)
        due_s += _PERIOD_S


async def _load(server: Server, path: Path, seconds: float) -> dict[str, float]:
    url, api = server.url, server.api(path)
    async with aiohttp.ClientSession() as session:
        segments = (await (await session.get(api + "scene")).json())["segments"]
    topics = [segment for segment in segments if segment["kind"] == "topic"]
    # The process that looks for a GL library at start-up is no part of the idle server.
    while len(server.processes()) > 1:
        await asyncio.sleep(0.2)
    idle_mb, tally = server.resident_mb(), _Tally()

    async with AsyncExitStack() as stack:
        sessions, listeners = [], []
        for _ in range(_VIEWERS):
            session = aiohttp.ClientSession(headers={"Accept-Language": "en-GB,en;q=0.9"})
            sessions.append(await stack.enter_async_context(session))
            for address in (server.page(path), url + "embed.js", api + "scene?lang=auto"):
                await (await session.get(address, raise_for_status=True)).read()
            listeners.append(asyncio.create_task(_listen(await _connect(session, url), tally)))

        # A pause of this process to collect its garbage would count as the server's latency.
        gc.collect()
        gc.freeze()
        stack.callback(gc.unfreeze)
        end_s = time.monotonic() + seconds
        browsing = asyncio.gather(
            *(_browse(session, api, topics, seed, end_s, tally) for seed, session in enumerate(sessions))
        )
        samples_mb = []
        while not browsing.done():
            await asyncio.wait([browsing], timeout=1)
            samples_mb.append(server.resident_mb())
        await browsing
        for listener in listeners:
            listener.cancel()

    return {
        "requests": len(tally.latencies_s),
        "errors": tally.errors,
        "p99_ms": 1000 * float(np.percentile(tally.latencies_s, 99)),
        "idle_mb": idle_mb,
        "above_idle_mb": max(samples_mb) - idle_mb,
        "growth_in_second_half_mb": samples_mb[-1] - samples_mb[len(samples_mb) // 2],
    }


async def _stock_viewer_mb(peer: Server) -> float:
    async with aiohttp.ClientSession() as session, await _connect(session, peer.url):
        return peer.resident_mb()


def measure(options: Options) -> Iterator[Row]:
    path, seconds = options.map("xmltools"), options.choose(quick=10, usual=60, long=600)
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * _VIEWERS + 256), hard))
    with serving(path) as server:
        figures = asyncio.run(_load(server, path, seconds))
    with running(["-c", _STOCK_TRAME, str(path)]) as stock:
        peer = Peer("stock trame", asyncio.run(_stock_viewer_mb(stock)))
    what, above_mb = f"{_VIEWERS} viewers for {seconds} s", figures["above_idle_mb"]
    yield Row(f"{what}: memory above idle", above_mb, "MB", target=Target("≤", 50))
    yield Row(f"{what}: all memory, per viewer", (figures["idle_mb"] + above_mb) / _VIEWERS, "MB", peer)
    # In a shorter run the caches are still filling, which cannot be told from a leak.
    if options.long:
        growth_mb = figures["growth_in_second_half_mb"]
        yield Row(f"{what}: growth in the second half", growth_mb, "MB", target=Target("≤", _GROWTH_NOISE_MB))
    yield Row(f"{what}: reply, 99th percentile", figures["p99_ms"], "ms", target=Target("<", 100))
    yield Row(f"{what}: errors in {figures['requests']:,} requests", figures["errors"], target=Target("≤", 0))
