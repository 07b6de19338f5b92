"""The first picture, beside 3d-force-graph and plotly's sunburst."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from benchmarks.options import Options
from benchmarks.support import peers
from benchmarks.support.chromium import visiting
from benchmarks.support.servers import serving
from benchmarks.table import Peer, Row, Target


async def _first_pictures(options: Options, name: str, kind: str) -> list[tuple[float, float]]:
    """Milliseconds and kilobytes: ours, then the peer's."""
    path, runs = options.map(name), defaultdict(list)
    async with peers.showing(kind, path) as peer:
        with serving(path) as server:
            # Once unmeasured, because the peer's files too are compressed beforehand.
            async with visiting(server.page(path)):
                pass
            for url in (server.page(path), peer) * options.runs:
                async with visiting(url) as visit:
                    runs[url].append((visit.first_picture_ms, visit.first_picture_kb))
    return [(median(ms for ms, _ in each), median(kb for _, kb in each)) for each in runs.values()]


def measure(options: Options) -> Iterator[Row]:
    (ms, kb), (peer_ms, peer_kb) = asyncio.run(_first_pictures(options, "xmltools", "graph"))
    yield Row("First picture, xmltools", ms, "ms", Peer(peers.GRAPH, peer_ms), Target("≤", 1, of_ratio=True))
    yield Row("Bytes before it, xmltools", kb, "KB", Peer(peers.GRAPH, peer_kb), Target("≤", 200))
    (ms, _), (peer_ms, _) = asyncio.run(_first_pictures(options, "mondial", "sunburst"))
    yield Row("First picture, mondial", ms, "ms", Peer("plotly", peer_ms), Target("≤", 0.1, of_ratio=True))
