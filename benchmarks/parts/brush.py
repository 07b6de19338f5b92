"""How soon a brush answers on the weekly lines of 1,000 students, beside plotly's parallel coordinates."""

import asyncio
import csv
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.async_api import Page

from benchmarks.options import CannotMeasure, Options
from benchmarks.support import peers
from benchmarks.support.chromium import visiting
from benchmarks.support.generated_logs import write_course, write_log
from benchmarks.table import Peer, Row, Target

_STUDENTS = 1000
_WEEKS = 14
_MOVES = 20
_FIRST_WEEK_COLUMN = 3
_PLOTLY = "plotly's parallel coordinates"

# A message that is posted in an animation frame arrives when that frame has been painted.
_TIMING = """() => {
    for (const type of ["pointermove", "pointerup"]) addEventListener(type, ({ timeStamp }) => {
        window.answer = new Promise((resolve) => requestAnimationFrame(() => {
            const { port1, port2 } = new MessageChannel();
            port1.onmessage = () => resolve(performance.now() - timeStamp);
            port2.postMessage(null);
        }));
    }, true);
}"""

_Point = tuple[float, float]


def _report(folder: Path) -> Path:
    sections = write_course(course := folder / "course.csv", chapters=10, sections=20)
    log = write_log(folder / "log.csv", sections, _STUDENTS, _WEEKS)
    command = [sys.executable, "-m", "idisc", "paths", log, "--map", course, "-o", folder / "report.html"]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if done.returncode:
        raise CannotMeasure(f"The report could not be made:\n{done.stderr}")
    return folder / "report.html"


async def _drag(page: Page, start: _Point, first: _Point, last: _Point) -> tuple[list[float], float]:
    """How long each move on the way from `first` to `last` took to be painted, and how long letting go."""
    await page.mouse.move(*start)
    await page.mouse.down()
    answers_ms = []
    for x, y in np.linspace(first, last, _MOVES).tolist():
        await page.mouse.move(x, y)
        answers_ms.append(await page.evaluate("() => answer"))
    await page.mouse.up()
    release_ms = await page.evaluate("() => answer")
    await asyncio.sleep(1)
    return answers_ms, release_ms


async def _ours(report: Path, drags: int) -> tuple[list[float], list[float], list[float], object]:
    """The times of a range, of a triangle and of letting go, and the same lines for the peer."""
    ranges_ms: list[float] = []
    triangles_ms: list[float] = []
    releases_ms: list[float] = []
    async with visiting(report.as_uri()) as visit:
        page = visit.page
        await page.locator("[data-section=weekly] h4 button").click()
        await asyncio.sleep(2)
        figure = page.locator("[data-chart=weekly-lines]")
        async with page.expect_download() as download:
            await figure.locator("figcaption button").last.click()
        with Path(await (await download.value).path()).open(encoding="utf-8-sig") as file:
            lines = np.array([row[_FIRST_WEEK_COLUMN:] for row in list(csv.reader(file))[1:]], float)
        box = await figure.get_by_role("application").bounding_box()
        axes = [await axis.bounding_box() for axis in await figure.locator("[aria-label=rule] line").all()]
        assert box
        await page.evaluate(_TIMING)
        for week in range(drags):
            axis, following = axes[week + 1], axes[week + 2]
            assert axis and following
            x, top, height = axis["x"] + axis["width"] / 2, axis["y"], axis["height"]
            y = top + height * (1 - float(np.median(lines[:, week + 1])))
            for times_ms, points in (
                (triangles_ms, ((x, y), (x + 8, y + 15), (following["x"], y - 35))),
                (ranges_ms, ((x, top + height - 1), (x, top + height - 12), (x, top + 1))),
            ):
                moves_ms, release_ms = await _drag(page, *points)
                times_ms += moves_ms
                releases_ms.append(release_ms)
            if f"{_STUDENTS:,}" not in await page.locator(".paths-selection").inner_text():
                raise CannotMeasure("A range over a whole axis did not select every line.")
        data = {"axes": lines.T.tolist(), "width": box["width"], "height": box["height"]}
        return ranges_ms, triangles_ms, releases_ms, data


async def _plotly(data: object, drags: int) -> list[float]:
    ranges_ms: list[float] = []
    async with peers.page_of("lines", data) as url, visiting(url) as visit:
        page = visit.page
        await asyncio.sleep(2)
        await page.evaluate(_TIMING)
        for week in range(1, drags + 1):
            axis = await page.locator(".axis-brush .background").nth(week).bounding_box()
            assert axis
            x, bottom = axis["x"] + axis["width"] / 2, axis["y"] + axis["height"]
            ranges_ms += (await _drag(page, (x, bottom - 3), (x, bottom - 14), (x, axis["y"] + 3)))[0]
            if not await page.evaluate("week => view.data[0].dimensions[week].constraintrange", week):
                raise CannotMeasure("The drag did not brush plotly's axis.")
            await page.mouse.click(x, bottom - axis["height"] / 2)
    return ranges_ms


def measure(options: Options) -> Iterator[Row]:
    drags = options.choose(quick=2, usual=6, long=10)
    with TemporaryDirectory() as folder:
        ranges_ms, triangles_ms, releases_ms, data = asyncio.run(_ours(_report(Path(folder)), drags))
    peer = Peer(_PLOTLY, float(np.percentile(asyncio.run(_plotly(data, drags)), 95)))
    for what, times_ms, beside in (("Angular brush", triangles_ms, None), ("Range brush", ranges_ms, peer)):
        title = f"{what} on {_STUDENTS:,} lines, 95th percentile"
        yield Row(title, float(np.percentile(times_ms, 95)), "ms", beside, Target("≤", 50))
    yield Row("From letting go of the brush until the page has followed", float(np.median(releases_ms)), "ms")
