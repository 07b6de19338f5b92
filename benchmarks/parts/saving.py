"""From the save of one note until the open viewer has the new disc, beside `mkdocs build`."""

import asyncio
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.options import CannotMeasure, Options
from benchmarks.support import generated_courses
from benchmarks.support.chromium import visiting
from benchmarks.support.starts import MKDOCS, mkdocs_ms, started
from benchmarks.table import Peer, Row, Target


async def _saves_ms(course: Path, saves: int) -> float:
    note, times_ms = generated_courses.note_path(course, 7), []
    with started(course, course.with_name("cache")) as start:
        async with visiting(start.server.page(course)) as visit:
            for number in range(saves):
                # An author does not save again while the last revision is being indexed.
                await asyncio.to_thread(start.ask_ms, "find?q=sort")
                heading = f"Thought number {number}"
                async with visit.page.expect_response(lambda reply: "/scene" in reply.url) as scene:
                    began_s = time.perf_counter()
                    with note.open("a", encoding="utf-8") as file:
                        file.write(f"\n## {heading}\n\nA list can be sorted in more than one way.\n")
                await (await scene.value).finished()
                await visit.page.evaluate("() => probe.painted()")
                times_ms.append(1000 * (time.perf_counter() - began_s))
                found = await visit.page.request.get(f"{start.server.api(course)}search?q={heading}")
                if not (await found.json())["total"]:
                    raise CannotMeasure("The viewer fetched a disc that lacks the saved heading.")
    return median(times_ms)


def measure(options: Options) -> Iterator[Row]:
    notes = 50 if options.quick else 500
    with TemporaryDirectory() as scratch:
        course = generated_courses.write(Path(scratch, "course"), notes)
        peer = Peer(MKDOCS, mkdocs_ms(course))
        small_ms = asyncio.run(_saves_ms(course, options.runs))
        yield Row(f"One of {notes} notes saved", small_ms, "ms", peer, Target("≤", 0.05, of_ratio=True))
        course = generated_courses.write(Path(scratch, "larger"), 10 * notes)
        large_ms = asyncio.run(_saves_ms(course, options.choose(quick=1, usual=1, long=3)))
        peer = Peer(f"i-Disc on {notes}", small_ms)
        yield Row(f"One of {10 * notes:,} notes saved", large_ms, "ms", peer, Target("≤", 2, of_ratio=True))
