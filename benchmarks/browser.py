"""The first picture and turning, beside 3d-force-graph and plotly's sunburst."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from benchmarks import peers
from benchmarks.chromium import visiting
from benchmarks.plan import Plan
from benchmarks.servers import serving
from benchmarks.table import Peer, Row, Target

_GRAPH = "3d-force-graph"
_REST_S = 2


async def _first_pictures(plan: Plan, name: str, kind: str) -> list[tuple[float, float]]:
    """Milliseconds and kilobytes: ours, then the peer's."""
    path, runs = plan.map(name), defaultdict(list)
    async with peers.showing(kind, path) as peer:
        with serving(path) as server:
            # Once unmeasured, because the peer's files too are compressed beforehand.
            async with visiting(server.page(path)):
                pass
            for url in (server.page(path), peer) * plan.runs:
                async with visiting(url) as visit:
                    runs[url].append((visit.first_picture_ms, visit.first_picture_kb))
    return [(median(ms for ms, _ in each), median(kb for _, kb in each)) for each in runs.values()]


def opening(plan: Plan) -> Iterator[Row]:
    (ms, kb), (peer_ms, peer_kb) = asyncio.run(_first_pictures(plan, "xmltools", "graph"))
    yield Row("First picture, xmltools", ms, "ms", Peer(_GRAPH, peer_ms), Target("≤", 1, of_ratio=True))
    yield Row("Bytes before it, xmltools", kb, "KB", Peer(_GRAPH, peer_kb), Target("≤", 250))
    (ms, kb), (peer_ms, peer_kb) = asyncio.run(_first_pictures(plan, "mondial", "sunburst"))
    yield Row("First picture, mondial", ms, "ms", Peer("plotly", peer_ms), Target("≤", 0.1, of_ratio=True))
    yield Row("Bytes before it, mondial", kb, "KB", Peer("plotly", peer_kb))


async def _frames(plan: Plan) -> dict[str, float]:
    small, large, seconds = plan.map("xmltools"), plan.map("freedb"), 2 if plan.quick else 4
    runs: defaultdict[str, list[float]] = defaultdict(list)
    async with peers.showing("graph", small) as peer:
        with serving(small, large) as server:
            for _ in range(plan.runs):
                for name, path in (("small", small), ("large", large)):
                    async with visiting(server.page(path)) as visit:
                        # What the page does just after its first picture is no part of turning.
                        await asyncio.sleep(1.5)
                        runs[name].append(await visit.turning_ms(seconds))
                        if path is small:
                            runs["rest"].append(await visit.frames_at_rest(_REST_S))
                async with visiting(peer) as visit:
                    await asyncio.sleep(1.5)
                    runs["peer"].append(await visit.turning_ms(seconds))
                    await visit.page.evaluate("() => { graph.cooldownTicks(0) }")
                    runs["still peer"].append(await visit.turning_ms(seconds))
                    runs["peer's rest"].append(await visit.frames_at_rest(_REST_S))
    return {name: median(figures) for name, figures in runs.items()} | {"rest": max(runs["rest"])}


def turning(plan: Plan) -> Iterator[Row]:
    figures = asyncio.run(_frames(plan))
    small, what = figures["small"], "Frame time while turning"
    peer = Peer(f"{_GRAPH}, layout running", figures["peer"])
    yield Row(f"{what}, xmltools", small, "ms", peer, Target("≤", 0.5, of_ratio=True))
    yield Row(f"{what}, xmltools", small, "ms", Peer(f"{_GRAPH}, layout stopped", figures["still peer"]))
    peer = Peer("i-Disc on xmltools", small)
    yield Row(f"{what}, freedb", figures["large"], "ms", peer, Target("≤", 2, of_ratio=True))
    peer = Peer(_GRAPH, figures["peer's rest"])
    yield Row(f"Frames in {_REST_S} s at rest", figures["rest"], "", peer, Target("≤", 0))
