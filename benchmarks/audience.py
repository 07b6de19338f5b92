"""A class on one server: 500 connected viewers, each asking for a search or a topic every two seconds.

    python benchmarks/audience.py [MAP] [--seconds 600]

Each viewer loads the page and the scene, holds trame's socket open and keeps a connection of its own for
requests. Latency counts from when a request was due, so a stall is not hidden by viewers that wait for it.
The peer is trame used the stock way, a process for each viewer. It holds the same map and scene and no
render window, so its figure is a lower bound.
"""

import argparse
import asyncio
import gc
import json
import random
import re
import resource
import struct
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

import aiohttp
import msgpack
import numpy as np
import psutil

from idisc.cli.serve import EXAMPLE

_PERIOD_S = 2
_MB = 1e6

_STOCK_TRAME = """
import sys
from pathlib import Path
from trame.app import get_server
from idisc.loading import load

server = get_server()
atlas = load(Path(sys.argv.pop()))
server.state.scene = atlas.scene()
server.controller.on_server_ready.add(lambda **_: print(f"http://127.0.0.1:{server.port}/", flush=True))
server.start(host="127.0.0.1", port=0, open_browser=False, show_connection_info=False, timeout=0)
"""


@dataclass
class _Tally:
    latencies_s: list[float] = field(default_factory=list)
    errors: int = 0


@contextmanager
def _running(*arguments: str) -> Iterator[tuple[psutil.Process, str]]:
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout
            address = re.search(r"http://\S+", process.stdout.readline())
            if not address:
                raise RuntimeError("The server did not start.")
            yield psutil.Process(process.pid), address[0]
        finally:
            process.terminate()


def _resident_mb(process: psutil.Process) -> float:
    return float(sum(each.memory_info().rss for each in (process, *process.children(True))) / _MB)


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


async def _attend(server: psutil.Process, url: str, viewers: int, seconds: float) -> dict[str, float]:
    async with aiohttp.ClientSession() as session:
        while not (maps := (await (await session.get(url + "api/maps")).json())["maps"]):
            await asyncio.sleep(0.2)
        page = f"maps/{quote(maps[0]['name'])}/"
        api = f"{url}api/{page}"
        segments = (await (await session.get(api + "scene")).json())["segments"]
    topics = [segment for segment in segments if segment["kind"] == "topic"]
    idle_mb, tally = _resident_mb(server), _Tally()

    async with AsyncExitStack() as stack:
        sessions, listeners = [], []
        for _ in range(viewers):
            session = aiohttp.ClientSession(headers={"Accept-Language": "en-GB,en;q=0.9"})
            sessions.append(await stack.enter_async_context(session))
            for address in (url + page, url + "embed.js", api + "scene?lang=auto"):
                await (await session.get(address, raise_for_status=True)).read()
            listeners.append(asyncio.create_task(_listen(await _connect(session, url), tally)))

        # A pause of this process to collect its garbage would count as the server's latency.
        gc.collect()
        gc.freeze()
        stack.callback(gc.unfreeze)
        end_s, cpu_before_s = time.monotonic() + seconds, sum(server.cpu_times()[:2])
        browsing = asyncio.gather(
            *(_browse(session, api, topics, seed, end_s, tally) for seed, session in enumerate(sessions))
        )
        samples_mb = []
        while not browsing.done():
            await asyncio.wait([browsing], timeout=1)
            samples_mb.append(_resident_mb(server))
        await browsing
        for listener in listeners:
            listener.cancel()

    median_ms, slow_ms = np.percentile(tally.latencies_s, [50, 99]) * 1000
    return {
        "viewers": viewers,
        "seconds": seconds,
        "requests": len(tally.latencies_s),
        "errors": tally.errors,
        "p50_ms": float(median_ms),
        "p99_ms": float(slow_ms),
        "cpu_ms_per_request": 1000 * (sum(server.cpu_times()[:2]) - cpu_before_s) / len(tally.latencies_s),
        "idle_mb": idle_mb,
        "above_idle_mb": max(samples_mb) - idle_mb,
        "growth_in_second_half_mb": samples_mb[-1] - samples_mb[len(samples_mb) // 2],
    }


async def _stock_viewer_mb(process: psutil.Process, url: str) -> float:
    async with aiohttp.ClientSession() as session, await _connect(session, url):
        return _resident_mb(process)


def measure(path: Path = EXAMPLE, *, viewers: int = 500, seconds: float = 60) -> dict[str, float]:
    """The figures of one run, the peer's among them."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * viewers + 256), hard))
    with _running("-m", "idisc", "serve", str(path), "--port", "0", "--no-browser") as (server, url):
        figures = asyncio.run(_attend(server, url, viewers, seconds))
    with _running("-c", _STOCK_TRAME, str(path)) as (peer, url):
        figures["stock_trame_mb_per_viewer"] = asyncio.run(_stock_viewer_mb(peer, url))
    figures["memory_ratio_to_stock_trame"] = (figures["idle_mb"] + figures["above_idle_mb"]) / (
        viewers * figures["stock_trame_mb_per_viewer"]
    )
    return figures


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("path", metavar="MAP", nargs="?", type=Path, default=EXAMPLE)
    parser.add_argument("--viewers", type=int, default=500)
    parser.add_argument("--seconds", type=float, default=60)
    results = measure(**vars(parser.parse_args()))
    print(json.dumps({name: round(value, 4) for name, value in results.items()}, indent=2))
