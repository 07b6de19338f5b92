"""Notices that a map's files have changed.

Asking for time stamps works where change events do not arrive: on network drives and in containers.
"""

import math
import os
import time
from collections.abc import Iterable
from pathlib import Path

from idisc.maps.inputs import Stamp, below, stamp

POLL_S = 0.05
_PAUSE_PER_LOOK = 50
"""The pause between two looks, in times their cost. So a map takes no more than 2% of a core."""
_LONGEST_PAUSE_S = 2
_STALE: Stamp = (0, 0, 0, 0)


class Watch:
    def __init__(self) -> None:
        self._read: dict[str, Stamp] = {}
        """The files as they were when last read."""
        self._seen: dict[str, Stamp] = {}
        """The files as they were at the last look."""
        self.changes = 0
        """Grows whenever a look finds the files otherwise than the one before."""
        self._path = Path()
        self._target = ""
        """Where the path led when last read. A symbolic link may be switched to another release."""
        self._began_ns = 0
        self._next_look_s = 0.0
        self._until_s = math.inf

    @property
    def paths(self) -> list[Path]:
        return list(map(Path, self._read))

    @property
    def size_bytes(self) -> int:
        return sum(each[1] for each in self._read.values() if each)

    def begin(self, path: Path) -> None:
        """Before a reading. Until it ends, this watches all that could mend a source which cannot be read."""
        self._path, self._target, self._began_ns = path, os.path.realpath(path), time.time_ns()
        hidden = f"{os.sep}."
        files = (each for each in below(str(path)) if hidden not in each.removeprefix(str(path)))
        self._read = self._seen = {each: stamp(each) for each in (*self._read, *files)}
        self._until_s = math.inf

    def end(self, paths: Iterable[Path], until_s: float = math.inf) -> None:
        """The reading has depended on these, and on the clock's being short of `until_s`."""
        before, self._until_s = self._read, until_s
        self._read = self._seen = {
            each: before[each] if each in before else self._stamp_at_beginning(each)
            for each in map(str, paths)
        }

    def has_changed(self) -> bool:
        if time.monotonic() < self._next_look_s:
            return False
        began_s = time.perf_counter()
        before, self._seen = self._seen, {each: stamp(each) for each in self._read}
        # Two equal looks in a row: the editor has finished writing.
        if self._seen != before:
            self.changes += 1
            return False
        pause_s = (time.perf_counter() - began_s) * _PAUSE_PER_LOOK
        self._next_look_s = time.monotonic() + min(pause_s, _LONGEST_PAUSE_S)
        is_switched = os.path.realpath(self._path) != self._target
        return self._seen != self._read or is_switched or time.time() >= self._until_s

    def _stamp_at_beginning(self, path: str) -> Stamp:
        """The stamp of a file first heard of while reading, made to differ if the file has changed since."""
        now = stamp(path)
        return _STALE if now and self._began_ns < now[0] <= time.time_ns() else now
