"""Streamed frames: one viewer's frame rate beside a stock trame view, and the memory of twenty viewers.

Both servers draw the same triangles at 1280x720 with the same GL, for a client that speaks their protocol
and drags without pause. Frames count when they arrive, and only if they differ from the one before. The peer
is a `VtkRemoteView`: without multisampling beside i-Disc's moving frames, which are not smoothed, and with
it beside the sharp ones, which are. Its interactor is told not to draw each frame a second time.
Memory is the highest sum of the resident sizes of a server and its workers.
"""

import asyncio
import struct
import time
from collections.abc import AsyncIterator, Awaitable, Iterator
from contextlib import asynccontextmanager
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from typing import Any

import aiohttp
import msgpack

from benchmarks.options import CannotMeasure, Options
from benchmarks.support.servers import Server, running, serving
from benchmarks.table import Peer, Row, Target
from idisc.render import gl

_WIDTH, _HEIGHT = 1280, 720
_POINTER_S = 1 / 60
_WARM_UP_S = 3
_VIEWERS = 20
_STOCK_QUALITY = 60
"""What the stock client asks for during a drag."""

_STOCK_TRAME = f"""
import sys
from pathlib import Path
from trame.app import get_server
from trame_vtk.modules.vtk import get_helper
from trame.ui.html import DivLayout
from trame.widgets.vtk import VtkRemoteView
from vtkmodules.vtkInteractionStyle import vtkInteractorStyleTrackballCamera
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow, vtkRenderWindowInteractor
from idisc.maps import loading
from idisc.disc.camera import Camera
from idisc.render.solids import Solids
from idisc.render.window import actor, aim

smooth, path = sys.argv.pop() == "on", Path(sys.argv.pop())
renderer, window, interactor = vtkRenderer(), vtkRenderWindow(), vtkRenderWindowInteractor()
renderer.AddActor(actor(Solids.at_rest(loading.load(path).drawing(), "light")))
aim(renderer, Camera.fit({_WIDTH}, {_HEIGHT}), 0)
window.AddRenderer(renderer)
window.SetOffScreenRendering(True)
if not smooth:
    window.SetMultiSamples(0)
interactor.SetRenderWindow(window)
interactor.EnableRenderOff()
interactor.SetInteractorStyle(vtkInteractorStyleTrackballCamera())
server = get_server()
with DivLayout(server):
    VtkRemoteView(window)
get_helper(server)._vtk_core.GetObjectIdMap().SetActiveObject("VIEW", window)
server.controller.on_server_ready.add(lambda **_: print(f"http://127.0.0.1:{{server.port}}/", flush=True))
server.start(host="127.0.0.1", port=0, open_browser=False, show_connection_info=False, timeout=0)
"""


async def _peak_mb(server: Server, during: Awaitable[Any]) -> float:
    work, peak = asyncio.ensure_future(during), 0.0
    while not (await asyncio.wait([work], timeout=0.1))[0]:
        peak = max(peak, server.resident_mb())
    work.result()
    return peak


class _Client:
    """Speaks wslink, and notes when each new picture arrives."""

    def __init__(self, socket: aiohttp.ClientWebSocketResponse) -> None:
        self._socket, self._calls, self._last = socket, count(1), b""
        self.arrivals_s: list[float] = []

    async def call(self, method: str, *arguments: object) -> Any:
        number = next(self._calls)
        id_ = f"{'system' if method == 'wslink.hello' else 'rpc'}:c0:{number}"
        body = msgpack.packb({"wslink": "1.0", "id": id_, "method": method, "args": arguments})
        await self._socket.send_bytes(struct.pack("<III", number, 0, len(body)) + body)
        while True:
            message = msgpack.unpackb((await self._socket.receive_bytes())[12:])
            result = message["result"]
            picture = isinstance(result, dict) and (result.get("image") or result.get("result"))
            if isinstance(picture, bytes) and picture != self._last:
                self._last = picture
                self.arrivals_s.append(time.monotonic())
            if message["id"] == id_:
                return result


@asynccontextmanager
async def _connected(url: str) -> AsyncIterator[_Client]:
    async with aiohttp.ClientSession() as session, session.ws_connect(url + "ws") as socket:
        client = _Client(socket)
        await client.call("wslink.hello", {"secret": "wslink-secret"})
        yield client


async def _drag_stock(client: _Client) -> None:
    await client.call("viewport.image.push.observer.add", -1)
    await client.call("viewport.image.push.original.size", -1, _WIDTH, _HEIGHT)
    await client.call("viewport.image.push.quality", -1, _STOCK_QUALITY, 1)
    idle = ("buttonMiddle", "buttonRight", "shiftKey", "ctrlKey", "altKey", "metaKey")
    event = dict.fromkeys(idle, 0) | {"view": -1, "action": "down", "buttonLeft": 1, "y": 0.5}
    for step in count():
        move = client.call("viewport.mouse.interaction", event | {"x": 0.5 + abs(step % 20 - 10) / 500})
        await asyncio.gather(move, asyncio.sleep(_POINTER_S))


async def _drag(client: _Client, facts: dict[str, Any], encoding: str, number: int = 0) -> None:
    """Every further viewer has a window of another size."""
    width, height = _WIDTH - 7 * number, _HEIGHT - 3 * number
    view = {"revision": facts["revision"], "theme": "light", "width": width, "height": height, "scale": 1}
    for step in count():
        request = view | {"turn": number + step / 50, "encoding": encoding}
        call = client.call("trame.trigger", "frame", [facts["name"], None, request], {})
        reply, _ = await asyncio.gather(call, asyncio.sleep(_POINTER_S))
        if "error" in reply:
            raise RuntimeError(reply["error"])


async def _rate(server: Server, drag: Any, seconds: float, viewers: int = 1) -> float:
    """The frames a second that all viewers get together."""
    clients: list[_Client] = []

    async def view(number: int) -> None:
        async with _connected(server.url) as client:
            clients.append(client)
            await drag(client, number)

    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(view(number)) for number in range(viewers)]
        while not any(client.arrivals_s for client in clients):
            await asyncio.sleep(0.1)
        await asyncio.sleep(_WARM_UP_S)
        began_s = time.monotonic()
        await asyncio.sleep(seconds)
        spent_s = time.monotonic() - began_s
        for task in tasks:
            task.cancel()
    return sum(arrival_s > began_s for client in clients for arrival_s in client.arrivals_s) / spent_s


async def _ours(server: Server, path: Path, seconds: float) -> tuple[dict[str, float], float, float]:
    """One viewer's frame rate by encoding, and the memory with one viewer and with many."""
    async with aiohttp.ClientSession(raise_for_status=True) as session:
        facts = (await (await session.get(server.api(path) + "scene")).json())["map"]
    rates = {}

    async def alone() -> None:
        for encoding in ("rough", "sharp"):
            rates[encoding] = await _rate(server, lambda c, _, e=encoding: _drag(c, facts, e), seconds)
            # A frame still under way would make the next client a second viewer.
            await asyncio.sleep(2)

    def drag(client: _Client, number: int) -> Awaitable[None]:
        return _drag(client, facts, "rough" if number % 4 else "sharp", number)

    one_mb = await _peak_mb(server, alone())
    return rates, one_mb, await _peak_mb(server, _rate(server, drag, seconds, _VIEWERS))


def measure(options: Options) -> Iterator[Row]:
    if not find_spec("trame_vtk"):
        raise CannotMeasure("trame-vtk is missing. Run: pip install -e '.[benchmark]'")
    path, seconds = options.map("xmltools"), options.choose(quick=2, usual=5, long=10)
    environment = gl.find()[0].environment
    with serving(path, environment=environment) as server:
        rates, one_mb, many_mb = asyncio.run(_ours(server, path, seconds))
    for encoding, word in (("rough", "off"), ("sharp", "on")):
        with running(["-c", _STOCK_TRAME, str(path), word], environment) as stock:
            rate = asyncio.run(_rate(stock, lambda client, _: _drag_stock(client), seconds))
        what, peer = f"Streamed frames, antialiasing {word} for both", Peer("VtkRemoteView", rate)
        yield Row(what, rates[encoding], "a second", peer, Target("≥", 1, of_ratio=True))
    what = f"Memory, {_VIEWERS} streaming viewers"
    yield Row(what, many_mb, "MB", Peer("one viewer", one_mb), Target("≤", 2, of_ratio=True))
