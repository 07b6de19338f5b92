"""Storing what students do, and what they look for in vain. Each counts once, however often it comes."""

from collections.abc import Callable, Mapping, Sequence

from cachetools import LRUCache
from sqlalchemy import Connection, Table, bindparam, func, select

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
    _topics.c.class_id == bindparam("class_id"), _topics.c.key.in_(bindparam("keys", expanding=True))
)
_COUNT = _students.update().where(_students.c.id == bindparam("student_id"))


def store(
    connection: Connection,
    class_: Class,
    student: Student,
    batch: EventBatch,
    is_topic: Callable[[str], bool],
) -> int:
    """For a student who is locked. Gives the number of events that were new."""
    student.check_epoch(batch["epoch"])
    now = now_ms()
    topic_ids = _topic_ids(connection, class_, {event["topic"] for event in batch["events"]}, is_topic)
    rows = [
        {
            "class_id": class_.id,
            "student_id": student.id,
            "key": event["id"],
            "topic_id": topic_ids[event["topic"]],
            "action": schema.ACTIONS.index(event["action"]),
            "time_ms": time_ms,
        }
        for event in batch["events"]
        # A browser's clock may be wrong, but it knows how long ago something was.
        if (time_ms := max(now - max(batch["sent"] - event["at"], 0), student.joined_ms))
        >= now - class_.keep_days * DAY_MS
        and event["topic"] in topic_ids
    ][: max(MAX_EVENTS - student.event_count, 0)]
    if not rows:
        return 0
    stored = _add(connection, schema.events, rows)
    connection.execute(
        _COUNT, {"student_id": student.id, "event_count": student.event_count + stored, "active_ms": now}
    )
    return stored


def _topic_ids(
    connection: Connection, class_: Class, keys: set[str], is_topic: Callable[[str], bool]
) -> dict[str, int]:
    def look_up() -> dict[str, int]:
        return dict(connection.execute(_TOPIC_IDS, {"class_id": class_.id, "keys": [*keys]}).all())

    # With the connection, since after a reconnection the database may be another, as from a backup.
    if (known := connection.info.get(_KNOWN)) is None:
        known = connection.info[_KNOWN] = LRUCache(_CLASSES_KNOWN)
    ids: dict[str, int] = known.setdefault(class_.id, {})
    if not keys <= ids.keys():
        ids |= look_up()
    # In order, so that two students who add the same topics do not wait for each other in a circle.
    new = [{"class_id": class_.id, "key": key} for key in sorted(keys - ids.keys()) if is_topic(key)]
    if not new:
        return ids
    connection.execute(insert_new(connection, _topics), new)
    # These are not remembered, since the transaction may still fail.
    return look_up()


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
    return _add(connection, table, rows) if rows else 0


def _add(connection: Connection, table: Table, rows: Sequence[Mapping[str, object]]) -> int:
    """Gives the number of rows that were new."""
    counting = {"preserve_rowcount": True}
    return connection.execute(insert_new(connection, table), rows, execution_options=counting).rowcount
