"""Ends a process that takes too long or too much memory over somebody's files."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from topicmaps.errors import TopicMapError
from topicmaps.limits import MEGABYTE

_LOOK_S = 0.1


@dataclass(frozen=True)
class Limits:
    time_s: float
    memory_bytes: int
    """Together with the programs that the process starts."""


@contextmanager
def enforced(limits: Limits | None, pid: int, began_s: float) -> Iterator[None]:
    """Raises `TopicMapError` at the block's end if the process had to be ended.

    It is watched from outside, since only Linux keeps to a process's own limit on memory.
    """
    if not limits:
        yield
        return
    done, exceeded = threading.Event(), list[str]()
    watcher = threading.Thread(target=_watch, args=(limits, pid, began_s, done, exceeded), daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
    if exceeded:
        raise TopicMapError(f"Reading this {exceeded[0]}. Leave out its largest files, or split it.")


def _watch(limits: Limits, pid: int, began_s: float, done: threading.Event, exceeded: list[str]) -> None:
    import psutil

    while not exceeded and not done.wait(_LOOK_S):
        # A process may end between being listed and being measured.
        with suppress(psutil.Error):
            processes = [first := psutil.Process(pid), *first.children(recursive=True)]
            if time.monotonic() - began_s > limits.time_s:
                exceeded.append(f"took more than the limit of {limits.time_s:g} seconds")
            elif sum(each.memory_info().rss for each in processes) > limits.memory_bytes:
                exceeded.append(
                    f"needed more than the limit of {limits.memory_bytes // MEGABYTE} MB of memory"
                )
            for each in processes if exceeded else ():
                with suppress(psutil.Error):
                    each.kill()
