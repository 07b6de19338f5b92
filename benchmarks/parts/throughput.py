"""A class's searches and look-ups, sent as fast as they are answered, beside a bare aiohttp server."""

import asyncio
import time
from collections.abc import Iterator
from itertools import islice
from statistics import median

from benchmarks.options import CannotMeasure, Options
from benchmarks.support.class_requests import class_requests
from benchmarks.support.load import Connection, without_pauses
from benchmarks.support.servers import Server, running, serving
from benchmarks.table import Peer, Row, Target
from idisc.cli.serve import EXAMPLE

_CONNECTIONS = 32

_BARE_AIOHTTP = """
import socket
from aiohttp import web

async def answer(request):
    return web.json_response({"status": "ok"})

app = web.Application()
app.router.add_get("/{path:.*}", answer)
listener = socket.create_server(("127.0.0.1", 0))
print(f"http://127.0.0.1:{listener.getsockname()[1]}/", flush=True)
web.run_app(app, sock=listener, print=None, access_log=None)
"""


async def _per_second(server: Server, paths: list[str]) -> float:
    connections = [await Connection.to(server.url) for _ in range(_CONNECTIONS)]
    await connections[0].ask("/healthz")
    waiting = iter(paths)

    async def ask(connection: Connection) -> None:
        for path in waiting:
            if (status := await connection.ask(path)) != 200:
                raise CannotMeasure(f"{path} was answered with status {status}.")
        connection.close()

    with without_pauses():
        began_s = time.monotonic()
        await asyncio.gather(*map(ask, connections))
        return len(paths) / (time.monotonic() - began_s)


def measure(options: Options) -> Iterator[Row]:
    count = options.choose(quick=2000, usual=15_000, long=60_000)
    xmltools, fifth = options.map("xmltools"), Target("≥", 0.2, of_ratio=True)
    cases = (
        ("xmltools", xmltools, options.runs, True),
        ("the example", EXAMPLE, options.runs, True),
        ("xmltools", xmltools, 1, False),
    )
    with running(["-c", _BARE_AIOHTTP]) as bare:
        for name, path, runs, repeats in cases:
            ours, peers = [], []
            for seed in range(runs):
                # A new server each time, which has kept no answer yet.
                with serving(path) as server:
                    paths = list(islice(class_requests(server.api(path), seed), count))
                    new_share = len(set(paths)) / len(paths)
                    paths = paths if repeats else list(dict.fromkeys(paths))
                    ours.append(asyncio.run(_per_second(server, paths)))
                peers.append(asyncio.run(_per_second(bare, paths)))
            kind = f"{new_share:.0%} of them new" if repeats else "only the new ones"
            what = f"A class's requests flat out, {name}, {kind}"
            yield Row(
                what, median(ours), "/s", Peer("bare aiohttp", median(peers)), fifth if repeats else None
            )
