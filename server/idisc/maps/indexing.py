"""Builds the indexes that a map can be shown without, in the background."""

import logging
import threading
import time

from idisc.maps import background
from idisc.maps.entry import Entry

log = logging.getLogger(__name__)

_FIRST_PICTURE_S = 0.5

_indexing = threading.Lock()


def index_later(entry: Entry) -> None:
    threading.Thread(target=_index, args=(entry,), daemon=True).start()


def _index(entry: Entry) -> None:
    """Once the first picture is out, and unless the author has saved again."""
    time.sleep(_FIRST_PICTURE_S)
    try:
        with _indexing, background.building():
            if entry.queries and not entry.loading:
                entry.queries.warm()
    except Exception:
        log.exception("Indexing %s failed", entry.path)
