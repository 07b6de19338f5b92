"""Whose frame is drawn next."""

from dataclasses import dataclass
from typing import Generic, TypeVar

Job = TypeVar("Job")


@dataclass(frozen=True, slots=True)
class Viewer:
    address: str
    id: str


class Queue(Generic[Job]):
    """Addresses take turns, and so do the viewers at one address. Each viewer has at most one job waiting.

    A viewer whose job is being done is passed over, so that nobody holds more than one worker.
    """

    def __init__(self) -> None:
        self._waiting: dict[str, dict[Viewer, Job]] = {}
        self._served: set[Viewer] = set()

    def __len__(self) -> int:
        return sum(map(len, self._waiting.values()))

    def at(self, address: str) -> int:
        return len(self._waiting.get(address, ()))

    def put(self, viewer: Viewer, job: Job) -> Job | None:
        """Gives the viewer's older job, whose place the new one takes."""
        jobs = self._waiting.setdefault(viewer.address, {})
        older, jobs[viewer] = jobs.get(viewer), job
        return older

    def ready(self) -> Viewer | None:
        """Whose turn it is."""
        viewers = (viewer for jobs in self._waiting.values() for viewer in jobs)
        return next((viewer for viewer in viewers if viewer not in self._served), None)

    def take(self, viewer: Viewer) -> Job:
        jobs = self._waiting.pop(viewer.address)
        job = jobs.pop(viewer)
        if jobs:
            self._waiting[viewer.address] = jobs
        self._served.add(viewer)
        return job

    def done(self, viewer: Viewer) -> None:
        self._served.discard(viewer)
