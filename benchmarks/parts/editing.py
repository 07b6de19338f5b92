"""From an instructor's edit until a student's open viewer has the new disc, on a course of 2,000 topics."""

import asyncio
import secrets
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.options import CannotMeasure, Options
from benchmarks.support import generated_courses
from benchmarks.support.chromium import Visit, visiting
from benchmarks.support.servers import running
from benchmarks.table import Row, Target

_NOTES = 332
"""Each is six topics."""
_EARLIER_EDITS = 200
_KEY = secrets.token_hex()


class _Instructor:
    def __init__(self, api: str, student: Visit) -> None:
        self._api, self._page = api, student.page

    async def rows(self) -> list[dict[str, str]]:
        reply = await self._page.request.get(self._api + "edits/outline", headers=self._headers())
        outline = await reply.json()
        self._revision = outline["revision"]
        return list(outline["topics"])

    async def edit_ms(self, *edits: dict[str, str]) -> float:
        # As an instructor does not edit again in the same second, the last revision has been indexed.
        await self._page.request.get(self._api + "find?q=sort")
        await asyncio.sleep(1.5)
        async with self._page.expect_response(lambda reply: "/scene" in reply.url) as fetched:
            began_s = time.perf_counter()
            body = {"revision": self._revision, "edits": edits}
            reply = await self._page.request.post(self._api + "edits", data=body, headers=self._headers())
            if not reply.ok:
                raise CannotMeasure(f"An edit was refused: {await reply.text()}")
        await (scene := await fetched.value).finished()
        await self._page.evaluate("() => probe.painted()")
        spent_ms = 1000 * (time.perf_counter() - began_s)
        self._revision = (await reply.json())["revision"]
        if (await scene.json())["map"]["revision"] != self._revision:
            raise CannotMeasure("The viewer fetched a disc that lacks the edit.")
        return spent_ms

    @staticmethod
    def _headers() -> dict[str, str]:
        return {"Authorization": f"Bearer {_KEY}"}


async def _rows(course: Path, runs: int) -> list[Row]:
    arguments = ["-m", "idisc", "serve", "--no-browser", "--port", "0", "--edit", str(course)]
    with running(arguments, {"IDISC_KEY": _KEY}) as server:
        async with visiting(server.page(course)) as student:
            instructor = _Instructor(server.api(course), student)
            topics = await instructor.rows()
            steps = [each for each in topics if each["name"].startswith("Step")]
            await instructor.edit_ms(
                *(
                    {"op": "rename", "id": steps.pop()["id"], "name": f"Part {n}"}
                    for n in range(_EARLIER_EDITS)
                )
            )
            kinds = {"rename": {"name": "Renamed"}, "move": {"parent": topics[0]["id"]}, "hide": {}}
            rows = []
            for op, fields in kinds.items():
                times_ms = [
                    await instructor.edit_ms({"op": op, "id": steps.pop()["id"], **fields})
                    for _ in range(runs)
                ]
                what = f"An edit reaches a student, {len(topics):,} topics: {op}"
                rows.append(Row(what, median(times_ms), "ms", target=Target("≤", 1000)))
            return rows


def measure(options: Options) -> Iterator[Row]:
    with TemporaryDirectory() as scratch:
        yield from asyncio.run(_rows(generated_courses.write(Path(scratch, "course"), _NOTES), options.runs))
