"""Frame time while turning, beside 3d-force-graph with the same antialiasing and no layout to do."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from statistics import median

from benchmarks.options import CannotMeasure, Options
from benchmarks.support import peers
from benchmarks.support.chromium import visiting
from benchmarks.support.servers import serving
from benchmarks.table import Peer, Row, Target

_REST_S = 2


async def _frames(options: Options) -> tuple[dict[tuple[str, bool], float], dict[str, int]]:
    """The frame times by page and antialiasing, and the frames at rest by page."""
    small, large = options.map("xmltools"), options.map("freedb")
    runs: defaultdict[tuple[str, bool], list[float]] = defaultdict(list)
    at_rest: dict[str, int] = {}
    async with peers.showing("graph", small) as peer:
        with serving(small, large) as server:
            urls = {"xmltools": server.page(small), "freedb": server.page(large), "peer": peer}
            cases = [
                ("xmltools", False),
                ("peer", False),
                ("xmltools", True),
                ("peer", True),
                ("freedb", False),
            ]
            for name, antialias in cases * options.runs:
                async with visiting(urls[name], antialias=antialias) as visit:
                    # What a page does just after its first picture is no part of turning.
                    await asyncio.sleep(1)
                    if name == "peer":
                        await visit.page.evaluate("() => { graph.cooldownTicks(0) }")
                    runs[name, antialias].append(await visit.turning_ms(4 if options.long else 2))
                    if await visit.page.evaluate("() => probe.antialiased") != antialias:
                        raise CannotMeasure(f"Antialiasing could not be set for {name}. See probe.js.")
                    if name != "freedb" and name not in at_rest:
                        at_rest[name] = await visit.frames_at_rest(_REST_S)
    return {case: median(figures) for case, figures in runs.items()}, at_rest


def measure(options: Options) -> Iterator[Row]:
    times_ms, at_rest = asyncio.run(_frames(options))
    for antialias, word in ((False, "off"), (True, "on")):
        what = f"Frame time while turning, xmltools, antialiasing {word} for both"
        peer = Peer(peers.GRAPH, times_ms["peer", antialias])
        yield Row(what, times_ms["xmltools", antialias], "ms", peer, Target("≤", 0.5, of_ratio=True))
    what = "Frame time while turning, freedb, antialiasing off for both"
    peer = Peer("i-Disc on xmltools", times_ms["xmltools", False])
    yield Row(what, times_ms["freedb", False], "ms", peer, Target("≤", 2, of_ratio=True))
    peer = Peer(peers.GRAPH, at_rest["peer"])
    yield Row(f"Frames in {_REST_S} s at rest", at_rest["xmltools"], "", peer, Target("≤", 0))
