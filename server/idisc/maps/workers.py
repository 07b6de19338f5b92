"""The processes that read for a server, so that a slow or crashing file holds up nothing else."""

import logging
import os
import struct
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, BinaryIO, NamedTuple

from idisc.errors import QueryError
from idisc.maps.limits import Limits, enforced
from idisc.maps.options import Options
from idisc.maps.previews import Preview
from idisc.maps.processes import Process, start_worker
from idisc.maps.reading import Packed
from topicmaps.errors import Problem, TopicMapError
from topicmaps.packing import pack_in_pieces, unpack_pieces

log = logging.getLogger(__name__)

INTERRUPT = "interrupt"
_LENGTH = struct.Struct("<Q")
_PIECE_BYTES = 2**20
_MOST_IDLE = 2
_IDLE_S = 600
"""For this long a worker waits for the next save, with its libraries imported and the notes parsed."""
_SILENT_S = 600
_LARGE_BYTES = 4_000_000
_MOST_CRASHES = 5

Early = Callable[[Preview], None]


class Wishes(NamedTuple):
    preview: bool
    indexes: bool
    """Of a large map. Those of a map with edits would be of no use."""
    only_indexes: bool
    """For the reading that is in the cache."""


def send(stream: IO[bytes], message: object) -> None:
    pieces = list(pack_in_pieces(message))
    stream.writelines((_LENGTH.pack(sum(map(len, pieces))), *pieces))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """None once the other process is gone."""
    if len(header := stream.read(_LENGTH.size)) < _LENGTH.size:
        return None
    (length,) = _LENGTH.unpack(header)
    return unpack_pieces(stream.read(min(left, _PIECE_BYTES)) for left in range(length, 0, -_PIECE_BYTES))


def stop(process: Process) -> None:
    process.kill()
    with suppress(OSError), process:
        pass


def connect() -> tuple[SimpleQueue[Any], BinaryIO]:
    """In a worker: the server's messages, and the way back. It ends with its server, even in mid-file."""
    # Whatever a library prints, or a program that it starts reads, must not be taken for a message.
    stream, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDWR), 0)
    os.dup2(0, 1)
    jobs: SimpleQueue[Any] = SimpleQueue()

    def listen() -> None:
        while job := receive(stream):
            jobs.put(job)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    return jobs, replies


def problem_of(error: Exception, path: Path) -> Problem:
    if isinstance(error, TopicMapError):
        return error.problem
    if isinstance(error, OSError):
        return Problem(f"The file cannot be read: {error.strerror}.", str(path), code="unreadable")
    if isinstance(error, QueryError):
        return Problem(str(error), str(path), code="unreadable")
    return Problem("i-Disc failed on this file. The server's log has the details.", str(path), code="failed")


class Abandoned(Exception):
    """A reading was stopped, as its result is no longer wanted."""


class _Worker:
    def __init__(self, process: Process) -> None:
        self.process = process
        self.path: Path | None = None
        self.file: Path | None = None
        self.heard_s = time.monotonic()
        self.is_abandoned = False
        self.is_interruptible = False

    def ask(self, job: list[Any], progress: Callable[[float], None], early: Early) -> Any:
        """The last message, or None after a crash."""
        assert self.process.stdin and self.process.stdout
        self.path, self.file, self.heard_s = job[0], None, time.monotonic()
        with suppress(OSError):
            send(self.process.stdin, job)
        self.is_interruptible = True
        while (message := receive(self.process.stdout)) and message[0] in ("progress", "preview"):
            self.heard_s = time.monotonic()
            if message[0] == "progress":
                self.file = message[2]
                progress(message[1])
            else:
                early(message[1])
        self.heard_s = time.monotonic()
        return message

    def stop(self) -> None:
        stop(self.process)


class Workers:
    """Any number of threads may read at once, each through a process of its own."""

    def __init__(self, first: Process | None = None) -> None:
        self._lock = threading.Lock()
        self._idle = [_Worker(first)] if first else []
        self._busy: set[_Worker] = set()
        self._is_closed = False

    def read(
        self,
        path: Path,
        options: Options,
        progress: Callable[[float], None],
        early: Early,
        limits: Limits | None,
        wishes: Wishes,
    ) -> Packed:
        """Raises `TopicMapError` or `Abandoned`. A file of a course that crashes its reader is left out."""
        crashing: list[Path] = []
        began_s = time.monotonic()
        while True:
            worker, reply = self._take(path), None
            try:
                with enforced(limits, worker.process.pid, began_s):
                    reply = worker.ask([path, asdict(options), crashing, wishes], progress, early)
            finally:
                self._put_back(worker, reply)
            if worker.is_abandoned or reply == ["interrupted"]:
                raise Abandoned
            match reply:
                case ["read", dict(packed)]:
                    return packed
                case ["problem", problem, details]:
                    if problem.code == "failed":
                        log.error("Reading %s failed\n%s", path, details)
                    raise TopicMapError(problem.message, problem.file, problem.line, problem.code)
            if not worker.file or worker.file in crashing or len(crashing) == _MOST_CRASHES:
                message = "Reading this crashed, ran out of memory or took too long. Save or export it again."
                raise TopicMapError(message, str(path))
            crashing.append(worker.file)

    def is_silent(self, path: Path, for_s: float) -> bool:
        with self._lock:
            return any(each.path == path and time.monotonic() - each.heard_s > for_s for each in self._busy)

    def interrupt(self, path: Path) -> None:
        """Ends a reading at its next step, since its result is out of date. The worker lives on."""
        with self._lock, suppress(OSError):
            for worker in self._busy:
                if worker.path == path and worker.is_interruptible and worker.process.stdin:
                    worker.is_interruptible = False
                    send(worker.process.stdin, INTERRUPT)

    def abandon(self, path: Path) -> None:
        with self._lock:
            for worker in self._busy:
                if worker.path == path:
                    worker.is_abandoned = True
                    worker.process.kill()

    def tidy(self) -> None:
        """Ends the workers that hang, and those that nobody has needed for long."""
        with self._lock:
            for worker in self._busy:
                if time.monotonic() - worker.heard_s > _SILENT_S:
                    worker.process.kill()
            unneeded = [each for each in self._idle if time.monotonic() - each.heard_s > _IDLE_S]
            self._idle = [each for each in self._idle if each not in unneeded]
        for worker in unneeded:
            worker.stop()

    def close(self) -> None:
        with self._lock:
            self._is_closed, idle, self._idle = True, self._idle, []
            for worker in self._busy:
                worker.is_abandoned = True
                worker.process.kill()
        for worker in idle:
            worker.stop()

    def _take(self, path: Path) -> _Worker:
        with self._lock:
            if self._is_closed:
                raise Abandoned
            self._idle = [each for each in self._idle if each.process.poll() is None]
            # The one that has this course's notes, or else the one that has waited longest.
            self._idle.sort(key=lambda each: (each.path != path, each.heard_s))
            worker = self._idle.pop(0) if self._idle else _Worker(start_worker())
            worker.heard_s = time.monotonic()
            self._busy.add(worker)
            return worker

    def _put_back(self, worker: _Worker, reply: Any) -> None:
        # Python keeps much of the memory that a large map has taken, and a map needs no libraries.
        packed = reply[1] if reply and reply[0] == "read" else None
        is_large = packed and not packed["course"] and sum(map(len, packed["map"])) > _LARGE_BYTES
        with self._lock:
            self._busy.remove(worker)
            worker.is_interruptible = False
            if reply and not (is_large or worker.is_abandoned):
                self._idle.append(worker)
                if len(self._idle) <= _MOST_IDLE:
                    return
                worker = min(self._idle, key=lambda each: each.heard_s)
                self._idle.remove(worker)
        worker.stop()
