"""The one process that reads saved notes. It stays, so that a save never waits for a worker."""

import threading
from contextlib import suppress
from typing import Any

from idisc.maps.processes import Process, start_worker
from idisc.maps.workers import receive, send, stop

_PATIENCE_S = 20


class Failed(Exception):
    """The process crashed, took too long, or was closed."""


class NoteProcess:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: Process | None = None
        self._is_closed = False

    def ask(self, name: str, token: str, skeleton: bytes, known: bytes | None) -> Any:
        """What `KnownCourse.saved` gives. Without `known`, it only gets ready for that course.

        The `token` tells one skeleton of the course from the next.
        """
        with self._lock:
            knows_course, answer = self._exchange([name, token, None, known])
            return answer if knows_course else self._exchange([name, token, skeleton, known])[1]

    def close(self) -> None:
        self._is_closed = True
        if process := self._process:
            process.kill()
        with self._lock:
            self._end()

    def _exchange(self, job: list[Any]) -> Any:
        if self._process and self._process.poll() is not None:
            self._end()
        reply = None
        with suppress(OSError):
            if not self._is_closed:
                process = self._process = self._process or start_worker("idisc.maps.saves.reader")
                assert process.stdin and process.stdout
                limit = threading.Timer(_PATIENCE_S, process.kill)
                limit.daemon = True
                limit.start()
                try:
                    send(process.stdin, job)
                    reply = receive(process.stdout)
                finally:
                    limit.cancel()
        if not reply:
            self._end()
            raise Failed
        return reply

    def _end(self) -> None:
        if self._process:
            stop(self._process)
        self._process = None
