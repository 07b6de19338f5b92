"""Shares the server among queries, so that slow ones hold up only their own kind.

Queries wait in queues, each of which runs one at a time. Quick ones run on the event loop, because handing
them to a thread would cost more than they do. All costly ones share one queue, and so at most one core.
"""

import asyncio
from collections import deque
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from time import monotonic
from typing import Any, TypeVar

from idisc.effort import Effort, attempt
from idisc.web.errors import HttpError
from idisc.web.settings import MAX_LOADING_WAIT_S, MAX_QUEUE_WAIT_S

_T = TypeVar("_T")

_THREADS = 64
_TURN_S = 0.003
"""How long a queue may keep the event loop before the others and the network get a turn."""


@dataclass(slots=True)
class _Job:
    work: Callable[[], Any]
    outcome: asyncio.Future[Any]
    expires_s: float


def _busy() -> HttpError:
    return HttpError("The server is busy. Wait a moment.", "busy")


class _Queue:
    def __init__(self, effort: Effort, threads: ThreadPoolExecutor, longest_wait_s: float) -> None:
        self._effort = effort
        self._threads = threads
        self._longest_wait_s = longest_wait_s
        self._jobs: deque[_Job] = deque()
        self._timer: asyncio.TimerHandle | None = None
        self._is_overloaded = False
        self.worker: asyncio.Task[None] | None = None

    def add(self, work: Callable[[], Any]) -> asyncio.Future[Any]:
        loop, now_s = asyncio.get_running_loop(), monotonic()
        # Overload begins when somebody has waited in vain, so that a short stall refuses nobody.
        if not self._jobs or self._jobs[0].expires_s - now_s > self._longest_wait_s / 2:
            self._is_overloaded = False
        if self._is_overloaded:
            raise _busy()
        self._jobs.append(job := _Job(work, loop.create_future(), now_s + self._longest_wait_s))
        self._timer = self._timer or loop.call_later(self._longest_wait_s, self._expire)
        return job.outcome

    async def drain(self, emptied: Callable[[], object]) -> None:
        loop, turn_end_s = asyncio.get_running_loop(), monotonic() + _TURN_S
        while self._jobs:
            job = self._jobs.popleft()
            try:
                if self._effort is Effort.QUICK:
                    result = attempt(job.work, self._effort)
                else:
                    result = await loop.run_in_executor(self._threads, attempt, job.work, self._effort)
            except Exception as error:
                _fail(job, error)
            else:
                if not job.outcome.done():
                    job.outcome.set_result(result)
            # An error's traceback holds this frame. With the job in it, that would be a cycle around a map.
            del job
            if self._jobs and monotonic() > turn_end_s:
                await asyncio.sleep(0)
                turn_end_s = monotonic() + _TURN_S
        if self._timer:
            self._timer.cancel()
        emptied()

    def _expire(self) -> None:
        """The next in line stays, since two queries at once are no overload however long they take."""
        self._timer = None
        while len(self._jobs) > 1:
            if (left_s := self._jobs[1].expires_s - monotonic()) > 0:
                self._timer = asyncio.get_running_loop().call_later(left_s, self._expire)
                return
            self._is_overloaded = True
            _fail(self._jobs[1], _busy())
            del self._jobs[1]


def _fail(job: _Job, error: Exception) -> None:
    if not job.outcome.done():
        job.outcome.set_exception(error)


class QueryQueues:
    """To be used from the event loop."""

    def __init__(self, longest_wait_s: float = MAX_QUEUE_WAIT_S) -> None:
        self._longest_wait_s = longest_wait_s
        self._threads = ThreadPoolExecutor(_THREADS, "query")
        self._queues: dict[Hashable, _Queue] = {}

    async def run(self, kind: Hashable, work: Callable[[], _T], effort: Effort = Effort.NONE) -> _T:
        """Begins at `effort`, and moves on as the work needs. Raises "busy" rather than wait for long."""
        outcome = attempt(work, effort) if effort is Effort.NONE else effort
        while isinstance(outcome, Effort):
            outcome = await self._add(kind, work, outcome)
        return outcome

    def _add(self, kind: Hashable, work: Callable[[], Any], effort: Effort) -> asyncio.Future[Any]:
        key = effort if effort is Effort.COSTLY else (effort, kind)
        if not (queue := self._queues.get(key)):
            # A map whose index is not built yet is still loading, and the server not overloaded.
            wait_s = MAX_LOADING_WAIT_S if effort is Effort.INDEXING else self._longest_wait_s
            queue = self._queues[key] = _Queue(effort, self._threads, wait_s)
            queue.worker = asyncio.create_task(queue.drain(lambda: self._queues.pop(key)))
        return queue.add(work)
