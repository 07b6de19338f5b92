"""The few workers that draw for everybody. Each starts when it is first needed."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass

from idisc.render import gl
from idisc.render.queue import Queue, Viewer
from idisc.render.request import FrameSpec
from idisc.render.worker import Failed, Worker

WORKERS = 2
_MOST_WAITING = 1000
_MOST_WAITING_AT_ADDRESS = 250
_ATTEMPTS = 2


class Unavailable(Exception):
    """This server cannot draw."""


class Busy(Exception):
    """Not now, but perhaps in a moment."""


@dataclass(frozen=True, slots=True)
class _Job:
    spec: FrameSpec
    outcome: "asyncio.Future[bytes | Exception | None]"

    def settle(self, outcome: bytes | Exception | None) -> None:
        if not self.outcome.done():
            self.outcome.set_result(outcome)


class Pool:
    """Lives on one event loop. `tell` gets what the operator should know."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        self._tell = tell
        self._queue: Queue[_Job] = Queue()
        self._changed = asyncio.Event()
        self._tasks: set[asyncio.Task[None]] = set()
        self._busy = 0
        self._finding: asyncio.Task[list[gl.GL]] | None = None

    def open(self) -> asyncio.Task[list[gl.GL]]:
        """Find out which GL there is, and say so."""
        self._finding = self._finding or asyncio.create_task(self._find())
        return self._finding

    async def draw(self, viewer: Viewer, spec: FrameSpec) -> bytes | None:
        """The picture, or None if a newer spec of the same viewer has overtaken it."""
        if not await asyncio.shield(self.open()):
            raise Unavailable
        if len(self._queue) >= _MOST_WAITING or self._queue.at(viewer.address) >= _MOST_WAITING_AT_ADDRESS:
            raise Busy
        job = _Job(spec, asyncio.get_running_loop().create_future())
        if older := self._queue.put(viewer, job):
            older.settle(None)
        self._changed.set()
        self._add_worker()
        outcome = await job.outcome
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        self._refuse_all(Busy)

    async def _find(self) -> list[gl.GL]:
        found = await asyncio.to_thread(gl.find)
        self._tell(
            f"Browsers without WebGL get frames drawn by {found[0].description}."
            if found
            else f"There is no GL library, so browsers without WebGL get only the outline. {gl.REMEDY}"
        )
        return found

    def _add_worker(self) -> None:
        if self._queue.ready() and self._busy == len(self._tasks) < WORKERS:
            task = asyncio.create_task(self._work())
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)

    async def _start(self) -> Worker:
        candidates = await asyncio.shield(self.open())
        worker = await Worker.start(candidates)
        if worker.gl != candidates[0]:
            self._tell(f"VTK cannot draw with {candidates[0].description}. It uses {worker.gl.description}.")
        return worker

    async def _work(self) -> None:
        try:
            worker = await self._start()
        except Failed:
            self._tell(f"A render worker could not start. {gl.REMEDY}")
            # At once, so that the very next request tries again.
            self._tasks -= {asyncio.current_task()}
            if not self._tasks:
                self._refuse_all(Unavailable)
            return
        try:
            while True:
                while not (viewer := self._queue.ready()):
                    self._changed.clear()
                    await self._changed.wait()
                job = self._queue.take(viewer)
                self._busy += 1
                self._add_worker()
                try:
                    worker = await self._do(job, worker)
                finally:
                    job.settle(Busy())
                    self._busy -= 1
                    self._queue.done(viewer)
        finally:
            await worker.stop()

    async def _do(self, job: _Job, worker: Worker) -> Worker:
        """Gives the worker, or its replacement."""
        for _ in range(_ATTEMPTS):
            try:
                if not worker.alive:
                    self._tell("A render worker has died. Starting another.")
                    worker = await self._start()
                job.settle(await worker.draw(job.spec))
                break
            except Failed:
                continue
        return worker

    def _refuse_all(self, error: type[Exception]) -> None:
        while viewer := self._queue.ready():
            self._queue.take(viewer).settle(error())
            self._queue.done(viewer)
