"""Storing what students do, and what they look for in vain. Each counts once, however often it comes."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from cachetools import LRUCache
from sqlalchemy import Connection, bindparam, func, select

from idisc.classes.record import schema
from idisc.classes.record.classes import Class
from idisc.classes.record.engines import insert_new
from idisc.classes.record.students import Student
from idisc.classes.record.times import DAY_MS, now_ms, week_ms
from idisc.replies.record import EventBatch, VainSearch

MAX_EVENTS = 50_000
"""Of one student."""
MAX_SEARCHES = 50_000
"""Of one class."""
MAX_SEARCH_CHARS = 100

_KNOWN, _CLASSES_KNOWN = "topic ids", 50

_topics, _students = schema.topics, schema.students
_TOPIC_IDS = select(_topics.c.key, _topics.c.id).where(
    _topics.c.class_id == bindparam("class_id"),
    _topics.c.key.in_(bindparam("keys", expanding=True)) | (_topics.c.id > bindparam("after")),
)
_COUNT = (
    _students.update()
    .where(_students.c.id.in_(bindparam("ids", expanding=True)))
    .values(event_count=_students.c.event_count + bindparam("more"), active_ms=bindparam("now"))
)


def store(
    connection: Connection,
    class_: Class,
    student: Student,
    batch: EventBatch,
    is_topic: Callable[[str], bool],
) -> int:
    """For a student who is locked. Gives the number of events that were new."""
    student.check_epoch(batch["epoch"])
    ids = topic_ids(connection, class_, topics_of(batch), is_topic)
    return add(connection, rows_of(class_, student, batch, ids))[student.id]


def topic_ids(
    connection: Connection, class_: Class, keys: set[str], is_topic: Callable[[str], bool]
) -> Mapping[str, int]:
    """Adds those that are new to the class. Ask once in a transaction."""
    ids = _known_topics(connection, class_, keys)
    # In order, so that two students who add the same topics do not wait for each other in a circle.
    if new := [{"class_id": class_.id, "key": key} for key in sorted(keys - ids.keys()) if is_topic(key)]:
        connection.execute(insert_new(connection, _topics), new)
        ids = {**ids, **_look_up(connection, class_, keys, ids)}
    return ids


def topics_of(batch: EventBatch) -> set[str]:
    return {event["topic"] for event in batch["events"]}


def _known_topics(connection: Connection, class_: Class, keys: set[str]) -> Mapping[str, int]:
    """The ids of at least those that the class has. They are remembered, so ask before adding any."""
    # With the connection, since after a reconnection the database may be another, as from a backup.
    if (known := connection.info.get(_KNOWN)) is None:
        known = connection.info[_KNOWN] = LRUCache(_CLASSES_KNOWN)
    ids: dict[str, int] = known.setdefault(class_.id, {})
    if not keys <= ids.keys():
        ids |= _look_up(connection, class_, keys, ids)
    return ids


def _look_up(
    connection: Connection, class_: Class, keys: set[str], known: Mapping[str, int]
) -> dict[str, int]:
    """With all that others have added since, which the next students will name too."""
    wanted = {"class_id": class_.id, "keys": [*keys], "after": max(known.values(), default=0)}
    return dict(connection.execute(_TOPIC_IDS, wanted).all())


def rows_of(
    class_: Class, student: Student, batch: EventBatch, ids: Mapping[str, int]
) -> list[dict[str, int]]:
    now, rows = now_ms(), []
    for event in batch["events"]:
        # A browser's clock may be wrong, but it knows how long ago something was.
        time_ms = max(now - max(batch["sent"] - event["at"], 0), student.joined_ms)
        if event["topic"] in ids and time_ms >= now - class_.keep_days * DAY_MS:
            rows.append(
                {
                    "class_id": class_.id,
                    "student_id": student.id,
                    "key": event["id"],
                    "topic_id": ids[event["topic"]],
                    "action": schema.ACTIONS.index(event["action"]),
                    "time_ms": time_ms,
                }
            )
    return rows[: max(MAX_EVENTS - student.event_count, 0)]


def add(connection: Connection, rows: list[dict[str, int]]) -> Counter[int]:
    """Gives how many were new, by the id of their student."""
    adding = insert_new(connection, schema.events, returning="student_id")
    stored: Counter[int] = Counter(connection.scalars(adding, rows) if rows else ())
    for more in set(stored.values()):
        ids = [id_ for id_, count in stored.items() if count == more]
        connection.execute(_COUNT, {"ids": ids, "more": more, "now": now_ms()})
    return stored


def store_searches(connection: Connection, class_: Class, searches: Sequence[VainSearch]) -> int:
    """Nothing of the student is written, so that not even the transaction ties them to a search."""
    table, week = schema.searches, week_ms(now_ms())
    room = (
        MAX_SEARCHES
        - connection.execute(select(func.count()).where(table.c.class_id == class_.id)).scalar_one()
    )
    rows = [
        {"class_id": class_.id, "key": search["id"], "text": text, "week_ms": week}
        for search in searches
        if (text := " ".join(search["text"].lower().split())[:MAX_SEARCH_CHARS])
    ][: max(room, 0)]
    return len(connection.execute(insert_new(connection, table, returning="key"), rows).all()) if rows else 0
