"""A fresh Chromium for each visit, with pages/probe.js watching."""

import asyncio
import json
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from math import cos, sin
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from playwright.async_api import CDPSession, Page, async_playwright

from benchmarks.options import CannotMeasure

EXECUTABLE = shutil.which("chromium") or shutil.which("chromium-browser")
_QUIET = [
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_TIMEOUT_S = 180
_POINTER_S = 1 / 125
_FRAMES_LEAST = 6


@dataclass(frozen=True)
class Visit:
    page: Page
    session: CDPSession
    first_picture_ms: float
    first_picture_kb: float

    async def frames(self) -> int:
        """How many frames have drawn with WebGL."""
        return int(await self.page.evaluate("() => probe.framesMs.length"))

    async def frames_at_rest(self, seconds: float) -> int:
        await asyncio.sleep(1.5)
        before = await self.page.evaluate("() => probe.callbacks")
        await asyncio.sleep(seconds)
        return int(await self.page.evaluate("() => probe.callbacks") - before)

    async def turning_ms(self, seconds: float) -> float:
        """The median time from one finished frame to the next, while the mouse drags round the picture."""
        box = await self.page.locator("canvas").first.bounding_box()
        assert box

        def point(step: int) -> dict[str, float]:
            return {
                "x": box["x"] + box["width"] * (0.5 + 0.25 * cos(step / 200)),
                "y": box["y"] + box["height"] * (0.5 + 0.25 * sin(step / 200)),
            }

        async def drag() -> None:
            # As a mouse does, it moves on without waiting for the page.
            async with asyncio.TaskGroup() as moves:
                step = 0
                while not done.is_set():
                    step += 1
                    event = {"type": "mouseMoved", "button": "left", "buttons": 1, **point(step)}
                    moves.create_task(self.session.send("Input.dispatchMouseEvent", event))
                    await asyncio.sleep(_POINTER_S)

        await self.page.mouse.move(point(0)["x"], point(0)["y"])
        await self.page.mouse.down()
        done = asyncio.Event()
        dragging = asyncio.create_task(drag())
        await asyncio.sleep(0.5)
        await self.page.evaluate("() => { probe.finishing = true }")
        # The first frame that is waited for also waits for those before it.
        first = await self.frames() + 1
        await asyncio.sleep(seconds)
        async with asyncio.timeout(_TIMEOUT_S):
            while (last := await self.frames()) < first + _FRAMES_LEAST:
                await asyncio.sleep(0.2)
        done.set()
        await dragging
        await self.page.mouse.up()
        ends_ms = await self.page.evaluate("() => { probe.finishing = false; return probe.framesMs }")
        return float(median(np.diff(ends_ms[first:last])))


@asynccontextmanager
async def visiting(url: str, *, antialias: bool | None = None) -> AsyncIterator[Visit]:
    """A page whose first picture is on screen. No cache has seen it, not even that of compiled shaders.

    `antialias` overrides whether the page smooths a moving picture.
    """
    async with (
        async_playwright() as playwright,
        await playwright.chromium.launch(executable_path=EXECUTABLE, args=_QUIET) as browser,
    ):
        page = await browser.new_page(viewport={"width": 1280, "height": 720})
        page.set_default_timeout(_TIMEOUT_S * 1000)
        probe = (Path(__file__).parent / "pages" / "probe.js").read_text(encoding="utf-8")
        await page.add_init_script(f"{probe}\nprobe.antialias = {json.dumps(antialias)};")
        session = await page.context.new_cdp_session(page)
        asked: list[Any] = []
        received: list[Any] = []
        session.on("Network.requestWillBeSent", lambda event: asked.append(event))
        session.on("Network.loadingFinished", lambda event: received.append(event))
        await session.send("Network.enable")
        # The browser's own start-up is not the page's.
        await page.screenshot()
        await asyncio.sleep(1)

        await page.goto(url, wait_until="commit")
        try:
            first = await asyncio.wait_for(page.evaluate("() => probe.first"), _TIMEOUT_S)
        except TimeoutError:
            raise CannotMeasure(f"{url} showed no picture in {_TIMEOUT_S} s.") from None
        early = {each["requestId"] for each in asked if 1000 * each["wallTime"] < first["drawnAtMs"]}
        size = sum(each["encodedDataLength"] for each in received if each["requestId"] in early)
        yield Visit(page, session, first["shownMs"], size / 1000)
