"""A million topics beside 100,000: the time to the first disc, memory, and turning."""

import asyncio
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.options import Options
from benchmarks.support import generated_maps
from benchmarks.support.chromium import visiting
from benchmarks.support.starts import started
from benchmarks.table import Peer, Row, Target


async def _turning_ms(url: str) -> float:
    async with visiting(url, antialias=False) as visit:
        await asyncio.sleep(1)
        return await visit.turning_ms(2)


def _figures(topics: int) -> tuple[float, float, float]:
    with TemporaryDirectory() as scratch:
        Path(scratch, "maps").mkdir()
        path = generated_maps.write(Path(scratch, "maps", "generated.xtm"), topics)
        with started(path, Path(scratch, "cache")) as start:
            start.answering_ms()
            # It waits for the last index, which would compete with the browser for the cores.
            start.ask_ms("topics/t1/similar")
            turning_ms = asyncio.run(_turning_ms(start.server.page(path)))
            return start.disc_ms / 1000, start.peak_mb, turning_ms


def measure(options: Options) -> Iterator[Row]:
    few = 10_000 if options.quick else 100_000
    rows = (("First disc", "s", 12), ("Peak memory", "MB", 12), ("Frame time while turning", "ms", 1.25))
    for (what, unit, most), small, large in zip(rows, _figures(few), _figures(10 * few), strict=True):
        peer = Peer(f"i-Disc on {few:,}", small)
        yield Row(f"{what}, {10 * few:,} topics", large, unit, peer, Target("≤", most, of_ratio=True))
