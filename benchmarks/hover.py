"""What pointing at a topic costs, read from Chromium's own trace."""

import asyncio
import json
import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.chromium import Visit, visiting
from benchmarks.machine import wakeful, withheld_percent
from benchmarks.plan import Plan
from benchmarks.servers import Server, serving
from benchmarks.table import Row, Target

_SCRIPT = {"EventDispatch", "FireAnimationFrame", "FunctionCall", "RunMicrotasks", "TimerFire"}
_DWELL_S = 0.25
_UNANSWERED = 10


@dataclass(frozen=True)
class _Hover:
    script_ms: float
    """From the pointer's event to the end of the frame with the highlight."""
    cpu_ms: float
    later_ms: float
    """The script after that frame, which shows the topic's details."""
    requests: int


def _outermost(events: list[Any]) -> Iterator[Any]:
    end = -inf
    for event in events:
        if event["name"] in _SCRIPT and "dur" in event and event["ts"] >= end:
            end = event["ts"] + event["dur"]
            yield event


def _hover(events: list[Any]) -> _Hover:
    names = [event["name"] for event in events]
    painted = names.index("PrePaint", names.index("FireAnimationFrame"))
    script = list(_outermost(events[:painted]))
    return _Hover(
        sum(event["dur"] for event in script) / 1000,
        sum(event.get("tdur", 0) for event in script) / 1000,
        sum(event["dur"] for event in _outermost(events[painted:])) / 1000,
        names[:painted].count("ResourceSendRequest"),
    )


def _hovers(trace: bytes) -> list[_Hover]:
    def moves(event: Any) -> bool:
        return event["name"] == "EventDispatch" and event["args"]["data"]["type"] == "pointermove"

    events = json.loads(trace)["traceEvents"]
    thread = next((event["pid"], event["tid"]) for event in events if moves(event))
    events = [event for event in events if (event["pid"], event["tid"]) == thread]
    events.sort(key=lambda event: (event["ts"], -event.get("dur", 0)))
    starts = [index for index, event in enumerate(events) if moves(event)]
    spans = (events[start:end] for start, end in pairwise([*starts, len(events)]))
    # Of two slots in one pixel only one can be pointed at, and a move within it draws nothing.
    return [_hover(span) for span in spans if any(event["name"] == "FireAnimationFrame" for event in span)]


async def _points(visit: Visit, api: str, count: int) -> list[dict[str, float]]:
    """Where segments are: a tenth of them the best connected, the rest drawn by lot."""
    segments = (await (await visit.page.request.get(api + "layout")).json())["segments"]
    segments.sort(key=lambda segment: -segment["associations"])
    chance, hubs = random.Random(0), count // 10
    chosen = segments[:hubs] + chance.sample(segments[hubs:], min(count, len(segments)) - hubs)
    chance.shuffle(chosen)
    locate = "(disc, ids) => ids.map(id => disc.locate(id)).filter(Boolean)"
    return list(await visit.page.locator("i-disc").evaluate(locate, [segment["id"] for segment in chosen]))


async def _point_at(visit: Visit, point: dict[str, float]) -> None:
    await visit.page.mouse.move(point["x"], point["y"])
    await visit.page.evaluate("() => probe.painted()")
    await asyncio.sleep(_DWELL_S)


async def _measure(
    server: Server, path: Path, count: int, query: str = "", idle: bool = True
) -> tuple[list[_Hover], int]:
    """The hovers, and how many further ones lit nothing while no request was answered."""
    async with visiting(server.page(path) + query) as visit:
        page, browser = visit.page, visit.page.context.browser
        assert browser
        if not idle:
            await page.add_init_script("window.requestIdleCallback = undefined")
            await page.reload()
            await page.wait_for_selector("i-disc[ready]")
        await asyncio.sleep(1.5)
        points = await _points(visit, server.api(path), count + _UNANSWERED)
        await browser.start_tracing(page=page, categories=["devtools.timeline", "v8.execute"])
        for point in points[_UNANSWERED:]:
            await _point_at(visit, point)
        hovers = _hovers(await browser.stop_tracing())

        await visit.session.send("Fetch.enable")
        unlit = 0
        for point in points[:_UNANSWERED]:
            await _point_at(visit, {"x": 1, "y": 1})
            before = await visit.frames()
            await _point_at(visit, point)
            hovered = await page.locator("i-disc").evaluate("disc => disc.hovered")
            unlit += hovered is None or await visit.frames() == before
        return hovers, unlit


def _slow_ms(hovers: list[_Hover]) -> tuple[float, float, float]:
    """The 95th percentiles of script, its CPU time and later script."""
    rows = [(each.script_ms, each.cpu_ms, each.later_ms) for each in hovers]
    script_ms, cpu_ms, later_ms = np.percentile(rows, 95, axis=0)
    return script_ms, cpu_ms, later_ms


def _rows(what: str, server: Server, path: Path, count: int) -> Iterator[Row]:
    withheld_percent()
    hovers, unlit = asyncio.run(_measure(server, path, count))
    stolen_percent = withheld_percent()
    script_ms, cpu_ms, later_ms = _slow_ms(hovers)
    yield Row(f"{what}: script, 95th percentile", script_ms, "ms", target=Target("≤", 4))
    yield Row(f"{what}: the same in CPU time", cpu_ms, "ms")
    yield Row(f"{what}: script, median", float(np.median([each.script_ms for each in hovers])), "ms")
    yield Row(f"{what}: later script for the details", later_ms, "ms")
    yield Row(f"{what}: requests before the highlight", sum(each.requests for each in hovers))
    yield Row(f"{what}: highlights that need a reply", unlit, target=Target("≤", 0))
    yield Row(f"{what}: processor time that the host withheld", stolen_percent, "%")


def hover(plan: Plan) -> Iterator[Row]:
    count = 40 if plan.quick else 200
    for name in ("xmltools",) if plan.quick else ("xmltools", "freedb"):
        with serving(path := plan.map(name)) as server:
            what = f"Hover, {name}"
            with wakeful():
                yield from _rows(what, server, path, count)
                if plan.quick:
                    continue
                hovers, _ = asyncio.run(_measure(server, path, count, query="?q=e"))
                yield Row(f"{what}: script with a search for `e` lit", _slow_ms(hovers)[0], "ms")
                hovers, _ = asyncio.run(_measure(server, path, count, idle=False))
                yield Row(f"{what}: script with no idle time to prepare", _slow_ms(hovers)[0], "ms")
            hovers, _ = asyncio.run(_measure(server, path, count))
            yield Row(f"{what}: script with the processors let sleep", _slow_ms(hovers)[0], "ms")
