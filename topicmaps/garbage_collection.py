"""Pause the cyclic garbage collector while a large structure is built."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
_pauses = 0
_was_enabled = False


@contextmanager
def paused() -> Iterator[None]:
    """Each collection would walk the growing map again and find nothing, doubling the time to read it.

    Where several threads pause it, it runs again once the last of them is done.
    """
    global _pauses, _was_enabled
    with _lock:
        _was_enabled = _was_enabled if _pauses else gc.isenabled()
        _pauses += 1
        gc.disable()
    try:
        yield
    finally:
        with _lock:
            _pauses -= 1
            if _was_enabled and not _pauses:
                gc.enable()
