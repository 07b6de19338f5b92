"""How long `/healthz` and the queries of a small map take while the server has heavy work on a large one."""

import asyncio
import gzip
import json
import secrets
import sys
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import asynccontextmanager
from functools import partial
from itertools import count, repeat, takewhile
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import quote, urlsplit
from urllib.request import Request, urlopen
from xmlrpc.client import dumps

from benchmarks.options import CannotMeasure, Options
from benchmarks.support import generated_courses
from benchmarks.support.class_requests import class_requests
from benchmarks.support.load import Connection, Tally, ask_steadily, without_pauses
from benchmarks.support.servers import Server, serving
from benchmarks.table import Peer, Row, Target
from idisc.maps.loading import map_name

_SEARCHERS = 12
_COSTLY = r"(?:[a-m].{{0,40}}){{12}}\d{{3}}{}"
"""It runs into the time limit on freedb. A number is appended, so that no two are the same."""
_PROBE_PERIOD_S = 0.05
_RETRY_S = 0.1
_LONGEST_S = 180
_AFTERMATH_S = 5
"""A reload goes on after the new revision shows: indexes are built, and the former revision is freed."""
_KEY = secrets.token_hex()


def _json(url: str | Request) -> Any:
    with urlopen(url) as reply:
        return json.load(reply)


async def _costly_searches(server: Server, path: Path, seconds: float, refusals: Tally) -> None:
    end_s, numbers, api = time.monotonic() + seconds, count(), urlsplit(server.api(path)).path

    async def search() -> None:
        connection = await Connection.to(server.url)
        while (began_s := time.monotonic()) < end_s:
            status = await connection.ask(f"{api}search?q={quote(_COSTLY.format(next(numbers)))}")
            if status == 429:
                refusals.add(status, began_s)
                await asyncio.sleep(_RETRY_S)
        connection.close()

    await asyncio.gather(*(search() for _ in range(_SEARCHERS)))


async def _reload(server: Server, path: Path) -> None:
    status = partial(asyncio.to_thread, _json, server.api(path) + "status")
    before = await status()
    with path.open("ab") as file:
        file.write(f"<!-- {time.time_ns()} -->".encode())
    while await status() == before:
        await asyncio.sleep(0.2)
    await asyncio.sleep(_AFTERMATH_S)


async def _edit_and_reload(server: Server, path: Path) -> None:
    """The server applies edits itself, so it cannot leave the indexes to a worker."""
    api = server.api(path)
    (topic,) = (await asyncio.to_thread(_json, api + "search?q=.&limit=1"))["results"]
    status = await asyncio.to_thread(_json, api + "status")
    body = {"revision": status["revision"], "edits": [{"op": "rename", "id": topic["id"], "name": "Edited"}]}
    headers = {"Authorization": f"Bearer {_KEY}", "Content-Type": "application/json"}
    await asyncio.to_thread(_json, Request(api + "edits", json.dumps(body).encode(), headers))
    await _reload(server, path)


async def _reload_course(server: Server, course: Path) -> None:
    """Until its text is indexed again. Only the whole reading finds a new term."""
    with generated_courses.note_path(course, 0).open("a", encoding="utf-8") as file:
        file.write("\nThis is called a **newcomer**.\n")
    while not (await asyncio.to_thread(_json, server.api(course) + "search?q=^newcomer$"))["total"]:
        await asyncio.sleep(0.2)
    await asyncio.to_thread(_json, server.api(course) + "find?q=sort")


@asynccontextmanager
async def _exporting(path: Path) -> AsyncIterator[asyncio.subprocess.Process]:
    arguments = ("-m", "idisc", "export", path, "-o", path.parent / "export")
    process = await asyncio.create_subprocess_exec(sys.executable, *arguments, stdout=DEVNULL, stderr=DEVNULL)
    try:
        yield process
    finally:
        if process.returncode is None:
            process.terminate()
            await process.wait()


async def _export(server: Server, path: Path, seconds: float) -> None:
    """`idisc export` runs on the machine, and a program copies the map through both APIs."""
    end_s, api, name = time.monotonic() + seconds, server.api(path), map_name(path)
    found = await asyncio.to_thread(_json, api + "search?q=.&limit=500")
    calls = [{"methodName": "idisc.topic", "params": [name, hit["id"]]} for hit in found["results"]]
    multicall, connection = dumps((calls,), "system.multicall").encode(), await Connection.to(server.url)
    async with _exporting(path):
        for page in takewhile(lambda _: time.monotonic() < end_s, count()):
            listing = f"{urlsplit(api).path}search?q=.&limit=10000&offset={page * 10_000 % found['total']}"
            if {await connection.ask(listing), await connection.ask("/RPC2", multicall)} != {200}:
                raise CannotMeasure("The server refused to give a copy of the map.")
    connection.close()


async def _probe(server: Server, requests: Iterator[str], work: Callable[[], Awaitable[object]]) -> Tally:
    tally = Tally()
    connections = [await Connection.to(server.url) for _ in range(2)]
    working = asyncio.ensure_future(asyncio.wait_for(work(), _LONGEST_S))
    probes = [takewhile(lambda _: not working.done(), paths) for paths in (repeat("/healthz"), requests)]
    with without_pauses():
        began_s = time.monotonic()
        await asyncio.gather(
            working,
            *(
                ask_steadily(connection, paths, began_s, _PROBE_PERIOD_S, began_s + _LONGEST_S, tally)
                for connection, paths in zip(connections, probes, strict=True)
            ),
        )
    for connection in connections:
        connection.close()
    return tally


def measure(options: Options) -> Iterator[Row]:
    small, source = options.map("xmltools"), options.map("freedb")
    seconds, refusals = options.choose(quick=2, usual=6, long=30), Tally()
    with TemporaryDirectory() as folder:
        large, content = Path(folder, "freedb.xtm"), source.read_bytes()
        large.write_bytes(gzip.decompress(content) if source.suffix == ".gz" else content)
        notes = options.choose(quick=200, usual=2000, long=5000)
        course = generated_courses.write(Path(folder, "course"), notes)
        with serving(small, large, course, flags=["--edit"], environment={"IDISC_KEY": _KEY}) as server:
            _json(server.api(course) + "find?q=sort")
            requests = class_requests(server.api(small))
            next(requests)
            idle = asyncio.run(_probe(server, requests, partial(asyncio.sleep, seconds / 2)))
            peer, errors = Peer("the idle server", idle.percentile_ms(100)), idle.errors
            for what, work in (
                (
                    f"{_SEARCHERS} costly searches of freedb",
                    partial(_costly_searches, server, large, seconds, refusals),
                ),
                ("an export of freedb", partial(_export, server, large, seconds)),
                ("a reload of freedb", partial(_reload, server, large)),
                ("an edit of freedb and another reload", partial(_edit_and_reload, server, large)),
                (f"a reload of {notes:,} notes", partial(_reload_course, server, course)),
            ):
                tally = asyncio.run(_probe(server, requests, work))
                errors += tally.errors
                what = f"Slowest of `/healthz` and xmltools' queries during {what}"
                yield Row(what, tally.percentile_ms(100), "ms", peer, Target("≤", 200))
    yield Row("Errors among those", errors, target=Target("≤", 0))
    if refusals.latencies_s:
        yield Row("Refusal of a costly search, median", refusals.percentile_ms(50), "ms")
        yield Row("Refusal of a costly search, slowest", refusals.percentile_ms(100), "ms")
