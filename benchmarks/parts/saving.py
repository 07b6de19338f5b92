"""From the save of one note until the open viewer has the new disc, beside `mkdocs build`."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.async_api import Page

from benchmarks.options import CannotMeasure, Options
from benchmarks.support import generated_courses
from benchmarks.support.chromium import visiting
from benchmarks.support.starts import MKDOCS, Start, mkdocs_ms, started
from benchmarks.table import Peer, Row, Target

_PATIENCE_S = 300
_CONNECTING_S = 3
"""Until its socket is there, a viewer only polls."""
_NOTE = 7


@dataclass
class _Author:
    """With the course open in a viewer."""

    start: Start
    page: Page
    began_s: float = 0

    async def rest(self) -> None:
        """Each save begins on an idle server, which has indexed the last revision."""
        await asyncio.to_thread(self.start.ask_ms, "find?q=sort")

    def save(self, number: int) -> None:
        self.began_s = time.perf_counter()
        with generated_courses.note_path(self.start.path, _NOTE).open("a", encoding="utf-8") as file:
            file.write(f"\n## {_heading(number)}\n\nThis is called a **{_term(number)}**.\n")

    def since_ms(self) -> float:
        return 1000 * (time.perf_counter() - self.began_s)

    async def found(self, pattern: str) -> list[dict[str, str]]:
        reply = await self.page.request.get(f"{self.start.server.api(self.start.path)}search?q={pattern}")
        return list((await reply.json())["results"])

    async def disc_ms(self, number: int) -> float:
        await self.rest()
        async with self.page.expect_response(lambda reply: "/scene" in reply.url) as scene:
            self.save(number)
        await (await scene.value).finished()
        await self.page.evaluate("() => probe.painted()")
        shown_ms = self.since_ms()
        if not await self.found(f"^{_heading(number)}$"):
            raise CannotMeasure("The viewer fetched a disc that lacks the saved heading.")
        return shown_ms

    async def settled_ms(self, number: int) -> float:
        while not await self.found(f"^{_term(number)}$"):
            if self.since_ms() > 1000 * _PATIENCE_S:
                raise CannotMeasure("The saved term never reached the map.")
            await asyncio.sleep(0.1)
        settled_ms = self.since_ms()
        # The viewer fetches that revision too, which must not pass for the next save's.
        await asyncio.sleep(1)
        return settled_ms

    async def page_ms(self, number: int) -> float:
        """Until the reading pane has the new heading."""
        (note,) = await self.found(f"^Note {_NOTE} on")
        await self.page.goto(f"{self.start.server.page(self.start.path)}?topic={note['id']}&read=1")
        pane = self.page.frame_locator("i-disc iframe[sandbox][title]")
        await pane.locator("h2").first.wait_for()
        await asyncio.sleep(_CONNECTING_S)
        await self.rest()
        async with self.page.expect_event("framenavigated") as frame:
            self.save(number)
        has_heading = "text => [...document.querySelectorAll('h2')].some((each) => each.textContent === text)"
        await (await frame.value).wait_for_function(has_heading, arg=_heading(number))
        return self.since_ms()


def _heading(number: int) -> str:
    return f"Thought number {number}"


def _term(number: int) -> str:
    return f"notion {chr(ord('k') + number)}"


@asynccontextmanager
async def _writing(course: Path) -> AsyncIterator[_Author]:
    with started(course, course.with_name("cache")) as start:
        start.answering_ms()
        async with visiting(start.server.page(course)) as visit:
            await asyncio.sleep(_CONNECTING_S)
            yield _Author(start, visit.page)


async def _saves_ms(course: Path, saves: int) -> tuple[float, float]:
    """Until the note is shown, and until the whole course has followed."""
    async with _writing(course) as author:
        times_ms = [(await author.disc_ms(each), await author.settled_ms(each)) for each in range(saves)]
    return median(shown for shown, _ in times_ms), median(settled for _, settled in times_ms)


async def _first_save_ms(course: Path, number: int, *, in_pane: bool = False) -> float:
    """On a new server. The save is then taken back, so that the next one finds the course in the cache."""
    note = generated_courses.note_path(course, _NOTE)
    before = note.read_bytes()
    async with _writing(course) as author:
        shown_ms = await (author.page_ms if in_pane else author.disc_ms)(number)
    note.write_bytes(before)
    return shown_ms


def measure(options: Options) -> Iterator[Row]:
    notes, runs = 50 if options.quick else 500, options.runs
    twentieth, double = Target("≤", 0.05, of_ratio=True), Target("≤", 2, of_ratio=True)
    with TemporaryDirectory() as scratch:
        course = generated_courses.write(Path(scratch, "course"), notes)
        peer = Peer(MKDOCS, mkdocs_ms(course))
        small_ms, settled_ms = asyncio.run(_saves_ms(course, runs))
        yield Row(f"One of {notes} notes saved", small_ms, "ms", peer, twentieth)
        yield Row("Its new term, which takes the whole course", settled_ms, "ms", peer)
        cached_ms = median(asyncio.run(_first_save_ms(course, runs)) for _ in range(runs))
        yield Row("The first save after the course came from the cache", cached_ms, "ms", peer, twentieth)
        page_ms = asyncio.run(_first_save_ms(course, runs, in_pane=True))
        yield Row("Its page in the open reading pane", page_ms, "ms", peer)

        course = generated_courses.write(Path(scratch, "larger"), 10 * notes)
        large_ms = median(asyncio.run(_first_save_ms(course, 0)) for _ in range(runs))
        yield Row(
            f"The first save of one of {10 * notes:,} notes",
            large_ms,
            "ms",
            Peer(f"i-Disc on {notes}", cached_ms),
            double,
        )
        large_ms = asyncio.run(_first_save_ms(course, 0, in_pane=True))
        yield Row("Its page in the open reading pane", large_ms, "ms", Peer(f"i-Disc on {notes}", page_ms))
