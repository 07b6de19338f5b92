"""The maps that were made from logs, for routes that must not wait for the database."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from cachetools import TTLCache

from idisc.classes.logs import stored
from idisc.classes.record import classes
from idisc.classes.record.database import Away, Database
from idisc.errors import QueryError
from idisc.queries import MapQueries

_FRESH_S = 2
_KEPT_S = 600
_KEPT_MOST = 64
_WAITING_MOST = 16


class LogMaps:
    """Any replica may have made or deleted one, so what is known is checked again in the background."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._known: TTLCache[str, tuple[float, MapQueries | QueryError]] = TTLCache(_KEPT_MOST, _KEPT_S)
        self._asked: set[str] = set()
        self._lock = threading.Lock()
        self._thread = ThreadPoolExecutor(1, "log-maps")

    def get(self, name: str) -> MapQueries | None:
        """None while it is being looked up. Raises `QueryError` if it cannot be had."""
        with self._lock:
            checked_s, found = self._known.get(name, (None, None))
            is_stale = checked_s is None or time.monotonic() - checked_s > _FRESH_S
            if is_stale and name not in self._asked and len(self._asked) < _WAITING_MOST:
                self._asked.add(name)
                self._thread.submit(self._look_up, name, found if isinstance(found, MapQueries) else None)
        if not isinstance(found, QueryError):
            return found
        if is_stale:
            return None
        raise QueryError(str(found), found.code)

    def _look_up(self, name: str, former: MapQueries | None) -> None:
        served, _, code = name.rpartition("~")
        found: MapQueries | QueryError = former or Away()
        try:
            with suppress(Away), self._database.reading() as connection:
                class_ = classes.find(connection, served, code)
                made = class_ and (former or stored.stored_map(connection, class_))
                found = made or QueryError("The class of this map has been deleted.", "no-such-map")
        except QueryError as error:
            found = error
        finally:
            with self._lock:
                self._known[name] = time.monotonic(), found
                self._asked.discard(name)
