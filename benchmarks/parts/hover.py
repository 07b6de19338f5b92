"""The script that pointing at a topic takes, highlight and panel together, read from Chromium's own trace."""

import asyncio
import json
import random
from collections.abc import Iterator
from itertools import pairwise
from math import inf
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.options import Options
from benchmarks.support.chromium import Visit, visiting
from benchmarks.support.servers import Server, serving
from benchmarks.table import Row, Target

_SCRIPT = {"EventDispatch", "FireAnimationFrame", "FunctionCall", "RunMicrotasks", "TimerFire"}
_DWELL_S = 0.2
"""Long enough for the topic's details to arrive and be shown."""
_UNANSWERED = 5


def _outermost(events: list[Any]) -> Iterator[Any]:
    end = -inf
    for event in events:
        if event["name"] in _SCRIPT and "dur" in event and event["ts"] >= end:
            end = event["ts"] + event["dur"]
            yield event


def _script_ms(trace: bytes) -> list[float]:
    """For each move of the pointer, all script until the next one."""

    def moves(event: Any) -> bool:
        return event["name"] == "EventDispatch" and event["args"]["data"]["type"] == "pointermove"

    events = json.loads(trace)["traceEvents"]
    thread = next((event["pid"], event["tid"]) for event in events if moves(event))
    events = [event for event in events if (event["pid"], event["tid"]) == thread]
    events.sort(key=lambda event: (event["ts"], -event.get("dur", 0)))
    starts = [index for index, event in enumerate(events) if moves(event)]
    spans = (events[start:end] for start, end in pairwise([*starts, len(events)]))
    # Of two slots in one pixel only one can be pointed at, and a move within it draws nothing.
    drawn = (span for span in spans if any(event["name"] == "FireAnimationFrame" for event in span))
    return [sum(event["dur"] for event in _outermost(span)) / 1000 for span in drawn]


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


async def _hovers(server: Server, path: Path, count: int, query: str) -> tuple[list[float], int]:
    """Each hover's script, and how many further ones lit nothing while no request was answered."""
    async with visiting(server.page(path) + query) as visit:
        page, browser = visit.page, visit.page.context.browser
        assert browser
        await asyncio.sleep(1.5)
        points = await _points(visit, server.api(path), count + _UNANSWERED)
        await browser.start_tracing(page=page, categories=["devtools.timeline", "v8.execute"])
        for point in points[_UNANSWERED:]:
            await _point_at(visit, point)
        script_ms = _script_ms(await browser.stop_tracing())

        await visit.session.send("Fetch.enable")
        unlit = 0
        for point in points[:_UNANSWERED]:
            await _point_at(visit, {"x": 1, "y": 1})
            before = await visit.frames()
            await _point_at(visit, point)
            hovered = await page.locator("i-disc").evaluate("disc => disc.hovered")
            unlit += hovered is None or await visit.frames() == before
        return script_ms, unlit


def measure(options: Options) -> Iterator[Row]:
    count, unlit = options.choose(quick=40, usual=100, long=200), 0
    for name, searches in (("xmltools", [""]), ("freedb", ["", "e"])):
        with serving(path := options.map(name)) as server:
            for search in searches:
                script_ms, failed = asyncio.run(_hovers(server, path, count, f"?q={search}"))
                unlit += failed
                case = f"{name} with a search for `{search}` lit" if search else name
                what = f"Hover, highlight and panel, 95th percentile, {case}"
                yield Row(what, float(np.percentile(script_ms, 95)), "ms", target=Target("≤", 16))
    yield Row("Highlights that wait for the server", unlit, target=Target("≤", 0))
