"""Builds the indexes that a map can be shown without, in the background."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from idisc.maps import memory
from idisc.maps.entry import Entry

log = logging.getLogger(__name__)

_FIRST_PICTURE_S = 0.5
_BRIEF_TURN_S = 0.0001

_indexing = threading.Lock()


def index_later(entry: Entry) -> None:
    threading.Thread(target=_index, args=(entry,), daemon=True).start()


def _index(entry: Entry) -> None:
    """Once the first picture is out, and unless the author has saved again."""
    time.sleep(_FIRST_PICTURE_S)
    try:
        with _indexing, _giving_way(), memory.building():
            if entry.queries and not entry.loading:
                entry.queries.warm()
    except Exception:
        log.exception("Indexing %s failed", entry.path)


@contextmanager
def _giving_way() -> Iterator[None]:
    """A search gives up the interpreter at each NumPy call, and then waits out this thread's turn."""
    usual_s = sys.getswitchinterval()
    sys.setswitchinterval(_BRIEF_TURN_S)
    try:
        yield
    finally:
        sys.setswitchinterval(usual_s)
