"""Lets requests go first while the server works on a map in another thread."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from idisc.maps import memory

_BRIEF_TURN_S = 0.0001

_lock = threading.Lock()
_former_turns_s: list[float] = []
"""One for each thread that is at work. The last to finish restores the first."""


@contextmanager
def building() -> Iterator[None]:
    """A request gives up the interpreter at each call of NumPy or SQLite, and then waits out our turn."""
    with _lock:
        _former_turns_s.append(sys.getswitchinterval())
        sys.setswitchinterval(_BRIEF_TURN_S)
    try:
        with memory.building():
            yield
    finally:
        with _lock:
            sys.setswitchinterval(_former_turns_s.pop())
