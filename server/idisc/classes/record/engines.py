"""How each of the two databases is connected to, and how a call to it is cut short."""

import socket
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, Insert, Table, create_engine, event
from sqlalchemy.dialects import postgresql, sqlite

CUT = "cut"
"""Under this key, a connection's `info` holds a function with which another thread ends its call."""

_POOL = {"pool_size": 10, "max_overflow": 15, "pool_timeout": 2, "pool_use_lifo": True}
_CONNECTING = {"connect_timeout": "2", "keepalives_idle": "60", "application_name": "idisc"}


def engine(url: URL) -> Engine:
    return _sqlite(url) if url.get_backend_name() == "sqlite" else _postgresql(url)


def begin(connection: Connection, *, writes: bool) -> None:
    if connection.dialect.name == "sqlite":
        # A transaction that took the lock only at its first change could not wait for it.
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
    elif not writes:
        connection.execution_options(isolation_level="REPEATABLE READ")


def insert_new(connection: Connection, table: Table, returning: str | None = None) -> Insert:
    """An insertion that passes over the rows which are there already."""
    return _insert_new(connection.dialect.name, table, returning)


@cache
def _insert_new(dialect: str, table: Table, returning: str | None) -> Insert:
    statement = sqlite.insert(table) if dialect == "sqlite" else postgresql.insert(table)
    statement = statement.on_conflict_do_nothing()
    return statement.returning(table.c[returning]) if returning else statement


def _sqlite(url: URL) -> Engine:
    file = Path(str(url.database))
    file.parent.mkdir(parents=True, exist_ok=True)
    if not file.exists():
        file.touch(0o600)
    made = create_engine(
        url, hide_parameters=True, connect_args={"isolation_level": None, "timeout": 3}, **_POOL
    )

    @event.listens_for(made, "connect")
    def prepare(connection: Any, record: Any) -> None:
        for setting in (
            "journal_mode = WAL",
            "synchronous = FULL",
            "foreign_keys = ON",
            "secure_delete = ON",
        ):
            connection.execute(f"PRAGMA {setting}")
        record.info[CUT] = connection.interrupt

    return made


def _postgresql(url: URL) -> Engine:
    url = url.set(query={**_CONNECTING, **url.query})
    made = create_engine(url, hide_parameters=True, client_encoding="utf8", **_POOL)

    @event.listens_for(made, "connect")
    def prepare(connection: Any, record: Any) -> None:
        # A server that hangs enforces no time limit, and answers no request to cancel.
        line = record.info["socket"] = socket.socket(fileno=socket.dup(connection.fileno()))
        record.info[CUT] = lambda: line.shutdown(socket.SHUT_RDWR)
        # The last two keep a replica that hangs from holding its locks for good.
        connection.execute(
            "SET synchronous_commit = on; SET lock_timeout = '30s'; "
            "SET idle_in_transaction_session_timeout = '60s'"
        )
        connection.commit()

    @event.listens_for(made, "close")
    def release(_: Any, record: Any) -> None:
        with suppress(KeyError):
            record.info.pop("socket").close()

    return made
