"""More processes that parse notes. They begin at the course's end, and meet the one that reads it."""

import copy
import gc
import os
import threading
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context, parent_process
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.hiding import obey_hiding
from topicmaps.courses.notes.loader import parse
from topicmaps.courses.readers.registry import reader_of

_BATCHES_EACH = 30
_PATIENCE_S = 30

_folder: Folder
"""In a helper: its copy of the course's folder."""


class Helpers:
    """Whatever goes wrong here, the note is parsed by the one that asks, which then reports the fault."""

    def __init__(self, paths: list[Path], folder: Folder, count: int) -> None:
        self._batches: dict[Path, Future[dict[Path, bytes | None]]] = {}
        self._pool = None
        portable = copy.copy(folder)
        portable.rules = []
        size = len(paths) // (count * _BATCHES_EACH) + 1
        with suppress(Exception):
            self._pool = ProcessPoolExecutor(count, get_context("spawn"), _begin, (portable,))
            for start in reversed(range(size, len(paths), size)):
                batch = paths[start : start + size]
                self._batches |= dict.fromkeys(batch, self._pool.submit(_parse_all, batch))

    def take(self, path: Path) -> bytes | None:
        with suppress(Exception):
            if (batch := self._batches.pop(path, None)) and not batch.cancel():
                return batch.result(_PATIENCE_S).get(path)
        if batch and not batch.done():
            self._batches.clear()
        return None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(wait=False, cancel_futures=True)


def _begin(folder: Folder) -> None:
    global _folder
    _folder = folder
    obey_hiding(folder)
    gc.freeze()
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(0)


def _parse_all(paths: list[Path]) -> dict[Path, bytes | None]:
    parsed = {}
    for path in paths:
        with suppress(Exception):
            if (reader := reader_of(path)) and not _folder.is_hidden(path):
                parsed[path] = parse(reader, path, _folder)[1]
    return parsed
