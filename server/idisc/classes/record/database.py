"""The database, which may be away. A call to it ends within its time limit, and it is found again unasked."""

import logging
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

from sqlalchemy import Connection, exc

from idisc.classes.record import address, engines, expiry, migrations
from idisc.errors import QueryError

log = logging.getLogger(__name__)

LIMIT_S = 5
_UPKEEP_LIMIT_S = 600
_OPENING_S = 5
_RETRY_S = 0.5
_WATCH_S = 0.2
_EXPIRY_S = 3600
_OF_THE_DATABASE = (exc.OperationalError, exc.InternalError)
"""Faults that are not a statement's. A server that has become a standby raises the second."""


class Away(QueryError):
    def __init__(self) -> None:
        super().__init__("The record's database does not answer. Try again in a moment.", "record-away")


class Database:
    """Its calls block, and may come from any thread but the event loop's."""

    def __init__(self, url: str = "") -> None:
        self._url = address.parse(url)
        self.name = address.shown(self._url)
        """Fit to print."""
        try:
            self._engine = engines.engine(self._url)
        except OSError as error:
            raise self._refused(f"{error.filename}: {error.strerror}.") from None
        self._is_file = self._engine.dialect.name == "sqlite"
        self._is_there = False
        self._fault: str | None = None
        self._tried = threading.Event()
        self._refusal: QueryError | None = None
        self._lost = threading.Event()
        self._closed = threading.Event()
        self._calls: dict[Callable[[], None], float] = {}
        """How to cut each running call short, and when."""
        self._calls_lock = threading.Lock()
        # SQLite has one writer at a time, and makes the others poll.
        self._writer = threading.Lock()

    def open(self) -> "Database":
        """Refuses a database that can never serve. One that is away is waited for in the background."""
        for work in (self._watch, self._keep_up):
            threading.Thread(target=work, name="record", daemon=True).start()
        self._tried.wait(_OPENING_S)
        # From now on, a fault is reported and tried again.
        self._tried.set()
        if self._refusal:
            self.close()
            raise self._refusal
        return self

    def close(self) -> None:
        self._is_there = False
        self._closed.set()
        self._lost.set()
        self._engine.dispose()

    def reading(self, limit_s: float = LIMIT_S) -> AbstractContextManager[Connection]:
        """All that is read within it is of one moment."""
        return self._call(limit_s, writes=False)

    def writing(self, limit_s: float = LIMIT_S) -> AbstractContextManager[Connection]:
        """One transaction, which is on the disk when the block has ended."""
        return self._call(limit_s, writes=True)

    @contextmanager
    def _call(self, limit_s: float, *, writes: bool) -> Iterator[Connection]:
        if not self._is_there:
            raise Away
        try:
            with self._transaction(limit_s, writes=writes) as connection:
                yield connection
        except exc.TimeoutError:
            raise Away from None
        except exc.DBAPIError as error:
            if not (error.connection_invalidated or isinstance(error, _OF_THE_DATABASE)):
                raise
            self._report(error)
            self._is_there = False
            self._lost.set()
            raise Away from None

    @contextmanager
    def _transaction(self, limit_s: float, *, writes: bool) -> Iterator[Connection]:
        with self._turn(writes), self._engine.connect() as connection, self._limited(connection, limit_s):
            try:
                engines.begin(connection, writes=writes)
                yield connection
                connection.commit()
            finally:
                # While the time limit still holds.
                connection.rollback()

    @contextmanager
    def _turn(self, writes: bool) -> Iterator[None]:
        if not (writes and self._is_file):
            yield
            return
        if not self._writer.acquire(timeout=LIMIT_S):
            raise exc.TimeoutError
        try:
            yield
        finally:
            self._writer.release()

    @contextmanager
    def _limited(self, connection: Connection, limit_s: float) -> Iterator[None]:
        cut = connection.info[engines.CUT]
        with self._calls_lock:
            self._calls[cut] = time.monotonic() + limit_s
        try:
            yield
        finally:
            with self._calls_lock:
                del self._calls[cut]

    def _watch(self) -> None:
        while not self._closed.is_set() or self._calls:
            time.sleep(_WATCH_S)
            with self._calls_lock:
                for cut, deadline_s in self._calls.items():
                    if deadline_s < time.monotonic() or self._closed.is_set():
                        with suppress(OSError, sqlite3.Error):
                            cut()

    def _keep_up(self) -> None:
        while not self._closed.is_set():
            self._lost.clear()
            try:
                if not self._is_there:
                    self._find()
                self._tried.set()
                expiry.expire(lambda: self.writing(_UPKEEP_LIMIT_S))
            except (Away, exc.TimeoutError):
                self._closed.wait(_RETRY_S)
            except Exception as error:
                self._fail(error)
                self._closed.wait(_RETRY_S)
            else:
                self._lost.wait(_EXPIRY_S)

    def _find(self) -> None:
        self._engine.dispose()
        with self._transaction(_UPKEEP_LIMIT_S, writes=True) as connection:
            migrations.upgrade(connection)
        self._is_there = not self._closed.is_set()
        if self._fault:
            log.warning("The record's database answers again.")
        self._fault = None

    def _fail(self, error: Exception) -> None:
        is_locked = "locked" in str(error)
        if not self._tried.is_set():
            # Two replicas are making the same file.
            if self._is_file and is_locked:
                return
            if self._is_file or not isinstance(error, exc.OperationalError):
                self._refusal = self._refused(self._reason(error))
                self._tried.set()
                return
        self._report(error)
        self._tried.set()

    def _refused(self, reason: str) -> QueryError:
        return QueryError(f"The record cannot be kept in {self.name}: {reason}")

    def _report(self, error: Exception) -> None:
        if (reason := self._reason(error)) != self._fault and not self._closed.is_set():
            log.warning(
                "The record's database, %s, is away, and maps are served without it: %s", self.name, reason
            )
        self._fault = reason

    def _reason(self, error: Exception) -> str:
        """Only the first line, since the others can quote a row."""
        said = str(getattr(error, "orig", error)).strip().partition("\n")[0]
        return address.without_password(said, self._url)
