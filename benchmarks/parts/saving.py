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

_PATIENCE_S = 300


async def _saves_ms(course: Path, saves: int, *, settles: bool) -> tuple[float, float]:
    """Until the note is shown, and if it `settles`, until the whole course has followed."""
    note, times_ms, settled_ms = generated_courses.note_path(course, 7), [], []
    with started(course, course.with_name("cache")) as start:
        start.answering_ms()
        async with visiting(start.server.page(course)) as visit:

            async def has(name: str) -> bool:
                found = await visit.page.request.get(f"{start.server.api(course)}search?q=^{name}$")
                return bool((await found.json())["total"])

            # Until its socket is there, a viewer only polls.
            await visit.page.wait_for_load_state("networkidle")
            await asyncio.sleep(2)
            for number in range(saves):
                # Each save begins on an idle server, which has indexed the last revision.
                await asyncio.to_thread(start.ask_ms, "find?q=sort")
                heading, term = f"Thought number {number}", f"notion {chr(ord('k') + number)}"
                async with visit.page.expect_response(lambda reply: "/scene" in reply.url) as scene:
                    began_s = time.perf_counter()
                    with note.open("a", encoding="utf-8") as file:
                        file.write(f"\n## {heading}\n\nThis is called a **{term}**.\n")
                await (await scene.value).finished()
                await visit.page.evaluate("() => probe.painted()")
                times_ms.append(1000 * (time.perf_counter() - began_s))
                if not await has(heading):
                    raise CannotMeasure("The viewer fetched a disc that lacks the saved heading.")
                while settles and not await has(term):
                    if time.perf_counter() - began_s > _PATIENCE_S:
                        raise CannotMeasure("The saved term never reached the map.")
                    await asyncio.sleep(0.1)
                settled_ms.append(1000 * (time.perf_counter() - began_s))
                # The viewer fetches that revision too, which must not pass for the next save's.
                await asyncio.sleep(1)
    return median(times_ms), median(settled_ms)


def measure(options: Options) -> Iterator[Row]:
    notes = 50 if options.quick else 500
    with TemporaryDirectory() as scratch:
        course = generated_courses.write(Path(scratch, "course"), notes)
        peer = Peer(MKDOCS, mkdocs_ms(course))
        small_ms, settled_ms = asyncio.run(_saves_ms(course, options.runs, settles=True))
        yield Row(f"One of {notes} notes saved", small_ms, "ms", peer, Target("≤", 0.05, of_ratio=True))
        yield Row("Its new term, which takes the whole course", settled_ms, "ms", peer)
        course = generated_courses.write(Path(scratch, "larger"), 10 * notes)
        large_ms, _ = asyncio.run(_saves_ms(course, 1, settles=False))
        peer = Peer(f"i-Disc on {notes}", small_ms)
        yield Row(f"One of {10 * notes:,} notes saved", large_ms, "ms", peer, Target("≤", 2, of_ratio=True))
