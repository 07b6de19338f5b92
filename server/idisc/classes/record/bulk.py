"""Filling a simulated or an imported class, with up to millions of events."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sqlalchemy import Connection, Table

from idisc.classes.record import schema
from idisc.classes.record.classes import Class

_INTO = "events (class_id, student_id, key, topic_id, action, time_ms)"
_CHUNK_ROWS = 20_000


@dataclass(frozen=True, slots=True)
class Topic:
    key: str
    name: str | None = None
    chapter: str | None = None


def fill(
    connection: Connection,
    class_: Class,
    pseudonyms: Sequence[str],
    topics: Sequence[Topic],
    student: ArrayLike,
    topic: ArrayLike,
    action: ArrayLike,
    time_ms: ArrayLike,
    grades: Sequence[float | None] | None = None,
    keys: Sequence[str | None] | None = None,
) -> None:
    """Into an empty class. The arrays hold places in `pseudonyms`, `topics` and `schema.ACTIONS`."""
    who, what, times = (np.asarray(each, np.int64) for each in (student, topic, time_ms))
    counts = np.bincount(who, minlength=len(pseudonyms))
    first, last = np.full(len(pseudonyms), class_.created_ms), np.zeros(len(pseudonyms), np.int64)
    np.minimum.at(first, who, times)
    np.maximum.at(last, who, times)
    students = [
        {
            "pseudonym": pseudonym,
            "joined_ms": int(first[at]),
            "active_ms": int(max(first[at], last[at])),
            "event_count": int(counts[at]),
            "grade": None if grades is None else grades[at],
            "keys": None if keys is None else keys[at],
        }
        for at, pseudonym in enumerate(pseudonyms)
    ]
    student_ids = _add(connection, schema.students, class_, students)
    listed = [asdict(each) | {"position": at} for at, each in enumerate(topics)]
    topic_ids = _add(connection, schema.topics, class_, listed)
    columns = (
        np.full(len(who), class_.id),
        student_ids[who],
        np.arange(len(who)),
        topic_ids[what],
        action,
        times,
    )
    # Student by student, which keeps the writing of their index in one place.
    _add_events(connection, np.column_stack(columns).astype(np.int64)[np.lexsort((times, who))])


def _add(
    connection: Connection, table: Table, class_: Class, rows: list[dict[str, Any]]
) -> NDArray[np.int64]:
    adding = table.insert().values(class_id=class_.id).returning(table.c.id, sort_by_parameter_order=True)
    return np.array(connection.scalars(adding, rows).all() if rows else [], np.int64)


def _add_events(connection: Connection, rows: NDArray[np.int64]) -> None:
    for at in range(0, len(rows), _CHUNK_ROWS):
        chunk = rows[at : at + _CHUNK_ROWS].tolist()
        if connection.dialect.name == "sqlite":
            connection.exec_driver_sql(f"INSERT INTO {_INTO} VALUES (?, ?, ?, ?, ?, ?)", [*map(tuple, chunk)])
        else:
            arrays = tuple("{" + ",".join(map(str, column)) + "}" for column in zip(*chunk, strict=True))
            unnested = ", ".join(["%s::bigint[]"] * len(arrays))
            connection.exec_driver_sql(f"INSERT INTO {_INTO} SELECT * FROM unnest({unnested})", arrays)
