"""From the command to the first disc: of a course beside `mkdocs build`, and again from the cache."""

import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from benchmarks.options import Options
from benchmarks.support import generated_courses
from benchmarks.support.starts import MKDOCS, Start, mkdocs_ms, started, unpacked
from benchmarks.table import Peer, Row, Target
from idisc.cli.serve import EXAMPLE

_NOTES = 500
_SEARCHING_S = 3
_PATTERNS = ("love", "^the", "night$", "bl(ue|ack)", "sun.*shine", "rock")


def _searches_ms(start: Start) -> list[float]:
    """Each has another limit, so that no kept answer serves."""
    times_ms, until_s = [], time.monotonic() + _SEARCHING_S
    for number, pattern in enumerate(cycle(_PATTERNS), 20):
        times_ms.append(start.ask_ms(f"search?q={pattern}&limit={number}"))
        time.sleep(0.05)
        if time.monotonic() > until_s and len(times_ms) > 1:
            break
    return times_ms


def measure(options: Options) -> Iterator[Row]:
    times_ms: defaultdict[str, list[float]] = defaultdict(list)
    with TemporaryDirectory() as scratch:
        course = generated_courses.write(Path(scratch, "course"), _NOTES)
        book = generated_courses.as_mdbook(course, Path(scratch, "book"))
        for run in range(options.runs):
            times_ms[MKDOCS].append(mkdocs_ms(course))
            with started(book, Path(scratch, f"cache-{run}")) as start:
                times_ms["cold book"].append(start.disc_ms)
            with started(course, cache := Path(scratch, f"cache-{run}")) as start:
                times_ms["cold"].append(start.disc_ms)
                times_ms["cold answers"].append(start.answering_ms())
        peer, target = Peer(MKDOCS, median(times_ms[MKDOCS])), Target("≤", 0.33, of_ratio=True)
        yield Row(f"First disc of {_NOTES} notes, cold", median(times_ms["cold"]), "ms", peer, target)
        yield Row("Its concepts, pages and first answer", median(times_ms["cold answers"]), "ms", peer)
        yield Row("First disc of the same as an mdBook", median(times_ms["cold book"]), "ms", peer, target)

        freedb = unpacked(options.map("freedb"), Path(scratch, "maps"))
        with started(EXAMPLE, cache):
            pass
        with started(freedb, cache) as start:
            start.answering_ms()
            searches_ms = _searches_ms(start)
        paths = {"the example": EXAMPLE, f"{_NOTES} notes": course, "freedb": freedb}
        for name, path in [*paths.items()] * options.runs:
            with started(path, cache) as start:
                times_ms[name].append(start.disc_ms)
                times_ms[f"{name} answers"].append(start.answering_ms())

    example, *others = paths
    for name in others:
        peer, target = (
            Peer(f"i-Disc on {example}", median(times_ms[example])),
            Target("≤", 1.5, of_ratio=True),
        )
        yield Row(f"First disc of {name}, opened again", median(times_ms[name]), "ms", peer, target)
        peer = Peer(peer.name, median(times_ms[f"{example} answers"]))
        answering_ms = median(times_ms[f"{name} answers"])
        yield Row(f"First answer to a query on {name}, opened again", answering_ms, "ms", peer, target)
    what = f"Searches in freedb's first {_SEARCHING_S} s, 90th percentile"
    yield Row(what, quantiles(searches_ms, n=10, method="inclusive")[-1], "ms", target=Target("≤", 100))
