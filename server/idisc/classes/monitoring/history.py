"""A class's events as arrays, and how they are read from the record and brought up to date."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import BigInteger, ColumnElement, Connection, LargeBinary, func, literal, select

from idisc.classes.record import schema

Integers = NDArray[np.int64]

_ACTION_BITS, _TOPIC_BITS = 3, 29
_MOST_READ_AGAIN = 200
"""With more students than this out of date, reading the whole class again is quicker."""


@dataclass(frozen=True, slots=True)
class Events:
    """Each student's stand in the order in which they were recorded."""

    student: Integers
    topic: Integers
    action: Integers
    """An index into `schema.ACTIONS`."""
    time_ms: Integers

    def __len__(self) -> int:
        return len(self.student)

    def __getitem__(self, chosen: NDArray[Any] | slice) -> "Events":
        return Events(self.student[chosen], self.topic[chosen], self.action[chosen], self.time_ms[chosen])

    def __add__(self, later: "Events") -> "Events":
        if not (len(self) and len(later)):
            return self if len(self) else later
        return Events(
            *(np.concatenate((getattr(self, name), getattr(later, name))) for name in self.__slots__)
        )


@dataclass(frozen=True, slots=True, eq=False)
class History:
    """One snapshot of a class. Its events name students and topics by their places in the two lists."""

    revision: int
    pseudonyms: list[str]
    joined_ms: Integers
    topics: list[str]
    """Ids, which the map need no longer have."""
    events: Events
    student_ids: Integers
    topic_ids: Integers
    last_id: int


def read_history(connection: Connection, class_id: int, before: History | None = None) -> History:
    """Only what has come since `before` is read. If there is nothing new, `before` itself is returned."""
    classes, students, topics, events = schema.classes.c, schema.students.c, schema.topics.c, schema.events.c
    revision = connection.scalar(select(classes.revision).where(classes.id == class_id))
    members = connection.execute(
        select(students.id, students.pseudonym, students.joined_ms, students.event_count)
        .where(students.class_id == class_id)
        .order_by(students.id)
    ).all()
    student_ids, joined_ms, counts = (np.array([row[at] for row in members], np.int64) for at in (0, 2, 3))
    if before and before.revision != revision:
        before = None
    if before and len(before.events) == counts.sum() and len(before.pseudonyms) == len(members):
        return before
    keys = connection.execute(
        select(topics.id, topics.key).where(topics.class_id == class_id).order_by(topics.id)
    ).all()
    topic_ids = np.array([row.id for row in keys], np.int64)

    def read(*conditions: ColumnElement[bool]) -> Events:
        stored = _read_events(connection, events.class_id == class_id, *conditions)
        student, topic = _places(student_ids, stored.student), _places(topic_ids, stored.topic)
        return Events(student, topic, stored.action, stored.time_ms)

    if before:
        known = _renumbered(before, student_ids, topic_ids) + read(events.id > before.last_id)
        known = _completed(
            known, counts, lambda late: read(events.student_id.in_(student_ids[late].tolist())), read
        )
    else:
        known = read()
    last_id = connection.scalar(select(func.max(events.id)).where(events.class_id == class_id))
    return History(
        revision or 0,
        [row.pseudonym for row in members],
        joined_ms,
        [row.key for row in keys],
        known,
        student_ids,
        topic_ids,
        last_id or 0,
    )


def _completed(
    known: Events, counts: Integers, read_some: Callable[[Integers], Events], read_all: Callable[[], Events]
) -> Events:
    """On PostgreSQL an event can commit after one with a higher id. Its student's count gives it away."""
    if len(known) == counts.sum():
        return known
    is_late = np.bincount(known.student, minlength=len(counts)) != counts
    if is_late.sum() > _MOST_READ_AGAIN:
        return read_all()
    return known[~is_late[known.student]] + read_some(np.flatnonzero(is_late))


def _renumbered(before: History, student_ids: Integers, topic_ids: Integers) -> Events:
    """For the same reason, a new student or topic can come to stand before known ones."""

    def moved(places: Integers, old: Integers, new: Integers) -> Integers:
        return places if np.array_equal(old, new[: len(old)]) else np.searchsorted(new, old)[places]

    events = before.events
    student = moved(events.student, before.student_ids, student_ids)
    return Events(student, moved(events.topic, before.topic_ids, topic_ids), events.action, events.time_ms)


def _places(ids: Integers, wanted: Integers) -> Integers:
    """Where each wanted id stands in the sorted ones. A table is ten times as quick as a search."""
    if not len(wanted) or ids[-1] - ids[0] > 10 * len(wanted):
        return np.searchsorted(ids, wanted)
    table = np.zeros(ids[-1] - ids[0] + 1, np.int64)
    table[ids - ids[0]] = np.arange(len(ids))
    return table[wanted - int(ids[0])]


def _read_events(connection: Connection, *conditions: ColumnElement[bool]) -> Events:
    """With the record's own ids. The database joins each column into one value: rows would take seconds."""
    events = schema.events.c
    pair = events.student_id * literal(2**_TOPIC_BITS, BigInteger) + events.topic_id
    columns = (pair * literal(2**_ACTION_BITS, BigInteger) + events.action).label("what"), events.time_ms
    if connection.dialect.name == "postgresql":
        rows = select(*columns).where(*conditions).order_by(events.id).subquery()
        joins = [func.string_agg(func.int8send(column), literal(b"", LargeBinary)) for column in rows.c]
        joined = connection.execute(select(*joins)).one()
        what, time_ms = (np.frombuffer(each or b"", ">i8").astype(np.int64) for each in joined)
    else:
        # The table and the class's index are both in the order of the ids. Asking for it costs a third more.
        joined = connection.execute(select(*map(func.group_concat, columns)).where(*conditions)).one()
        what, time_ms = (np.fromstring(each or "", np.int64, sep=",") for each in joined)
    topic = (what >> _ACTION_BITS) & (2**_TOPIC_BITS - 1)
    return Events(what >> (_ACTION_BITS + _TOPIC_BITS), topic, what & (2**_ACTION_BITS - 1), time_ms)
