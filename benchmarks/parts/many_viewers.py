"""A class and a full hall on one server. Each viewer holds trame's socket, and a connection for requests.

The peer is trame used the stock way, a process for each viewer. It holds the same map and scene and no
render window, so its figure is a lower bound.
"""

import asyncio
import random
import resource
import shutil
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

import aiohttp

from benchmarks.options import CannotMeasure, Options
from benchmarks.support.class_requests import class_requests
from benchmarks.support.load import Tally, ask_steadily, without_pauses
from benchmarks.support.servers import Server, running, serving
from benchmarks.support.viewers import Viewer, connect
from benchmarks.table import Peer, Row, Target

_CLASS, _CLASS_PERIOD_S = 500, 2
_HALL, _HALL_PERIOD_S = 5000, 10
_ARRIVING_AT_ONCE = 50
_RECHECK_S = 30
"""How often the viewer asks for its map's status over the socket."""
_NEWS_WAIT_S = 120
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
class _Run:
    tally: Tally = field(default_factory=Tally)
    idle_mb: float = 0
    samples_mb: list[float] = field(default_factory=list)
    arrival_s: float = 0
    news_s: float = 0


def _own_mb(server: Server) -> float:
    """The processes that read maps and look for GL come and go, whatever the viewers do."""
    return server.process.memory_info().rss / 1e6


async def _recheck(viewer: Viewer, first_s: float) -> None:
    await asyncio.sleep(first_s)
    while True:
        await viewer.ask_status()
        await asyncio.sleep(_RECHECK_S)


async def _follow(viewer: Viewer) -> None:
    await viewer.told.wait()
    await viewer.ask_status()
    await viewer.load_map()


async def _load(server: Server, path: Path, size: int, period_s: float, seconds: float, saves: bool) -> _Run:
    """With `saves`, the map is saved at the end, and every viewer loads the new revision."""
    chance, requests, viewers = random.Random(0), class_requests(server.api(path)), list[Viewer]()
    run, places = _Run(idle_mb=_own_mb(server)), iter(range(size))
    next(requests)

    async with aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0)) as session:
        listeners = []

        async def arrive() -> None:
            for _ in places:
                viewers.append(viewer := await Viewer.arrive(session, server, path))
                listeners.append(asyncio.create_task(viewer.listen()))

        began_s = time.monotonic()
        await asyncio.gather(*(arrive() for _ in range(_ARRIVING_AT_ONCE)))
        run.arrival_s = time.monotonic() - began_s
        rechecks = [asyncio.create_task(_recheck(each, chance.uniform(0, _RECHECK_S))) for each in viewers]

        with without_pauses():
            # Setting so many going takes this process a moment.
            began_s = time.monotonic() + 0.5
            firsts_s, end_s = [began_s + chance.uniform(0, period_s) for _ in viewers], began_s + seconds
            asking = asyncio.gather(
                *(
                    ask_steadily(viewer.connection, requests, first_s, period_s, end_s, run.tally)
                    for viewer, first_s in zip(viewers, firsts_s, strict=True)
                )
            )
            while not asking.done():
                await asyncio.wait([asking], timeout=1)
                run.samples_mb.append(_own_mb(server))
            await asking
        run.tally.errors += sum(listener.done() for listener in listeners)

        if saves:
            began_s = time.monotonic()
            with path.open("ab") as file:
                file.write(b"\n")
            following = asyncio.gather(*(_follow(viewer) for viewer in viewers))
            await asyncio.wait_for(following, _NEWS_WAIT_S)
            run.news_s = time.monotonic() - began_s
        for task in (*listeners, *rechecks):
            task.cancel()
        for viewer in viewers:
            viewer.connection.close()
    return run


def _run(source: Path, size: int, period_s: float, seconds: float, saves: bool = False) -> _Run:
    with TemporaryDirectory() as folder, serving(path := Path(shutil.copy(source, folder))) as server:
        return asyncio.run(_load(server, path, size, period_s, seconds, saves))


async def _stock_viewer_mb(peer: Server) -> float:
    async with aiohttp.ClientSession() as session, await connect(session, peer.url):
        return peer.resident_mb()


def _reply_rows(what: str, tally: Tally) -> Iterator[Row]:
    yield Row(f"{what}: reply, 99th percentile", tally.percentile_ms(99), "ms", target=Target("<", 100))
    yield Row(f"{what}: errors in {len(tally.latencies_s):,} requests", tally.errors, target=Target("≤", 0))


def _class_rows(path: Path, options: Options) -> Iterator[Row]:
    seconds = options.choose(quick=4, usual=10, long=600)
    run = _run(path, _CLASS, _CLASS_PERIOD_S, seconds)
    with running(["-c", _STOCK_TRAME, str(path)]) as stock:
        peer = Peer("stock trame", asyncio.run(_stock_viewer_mb(stock)))
    what, samples_mb = f"{_CLASS} viewers for {seconds} s", run.samples_mb
    yield Row(f"{what}: memory above idle", max(samples_mb) - run.idle_mb, "MB", target=Target("≤", 50))
    yield Row(f"{what}: all memory, per viewer", max(samples_mb) / _CLASS, "MB", peer)
    # In a shorter run the caches are still filling, which cannot be told from a leak.
    if options.long:
        growth_mb = samples_mb[-1] - samples_mb[len(samples_mb) // 2]
        yield Row(f"{what}: growth in the second half", growth_mb, "MB", target=Target("≤", _GROWTH_NOISE_MB))
    yield from _reply_rows(what, run.tally)


def _hall_rows(path: Path, options: Options) -> Iterator[Row]:
    seconds, runs = options.choose(quick=10, usual=20, long=120), options.choose(quick=1, usual=3, long=3)
    for number in range(1, runs + 1):
        run = _run(path, _HALL, _HALL_PERIOD_S, seconds, saves=number == runs)
        yield from _reply_rows(f"{_HALL:,} viewers for {seconds} s, run {number}", run.tally)
    yield Row(f"{_HALL:,} viewers: memory above idle", max(run.samples_mb) - run.idle_mb, "MB")
    yield Row(f"{_HALL:,} viewers: until all have arrived", run.arrival_s, "s")
    yield Row(f"{_HALL:,} viewers: from a save until all have the new revision", run.news_s, "s")


def measure(options: Options) -> Iterator[Row]:
    path, files = options.map("xmltools"), 2 * _HALL + 256
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 < hard < files:
        raise CannotMeasure(f"A process may open only {hard:,} files. Allow {files:,} with `ulimit -n`.")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, files), hard))
    yield from _class_rows(path, options)
    yield from _hall_rows(path, options)
