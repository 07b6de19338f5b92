"""Removing what is older than its class keeps it. Every replica does so, and it does no harm twice."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from sqlalchemy import Connection, func, select

from idisc.classes.record import classes, schema
from idisc.classes.record.classes import Class
from idisc.classes.record.times import DAY_MS, now_ms, week_ms

_students, _events, _searches = schema.students, schema.events, schema.searches


def expire(writing: Callable[[], AbstractContextManager[Connection]]) -> None:
    """A class at a time, so that nobody waits for long."""
    with writing() as connection:
        every = [Class(*row) for row in connection.execute(select(*classes.COLUMNS))]
    for class_ in every:
        if week_ms(class_.created_ms) >= now_ms() - class_.keep_days * DAY_MS:
            continue
        with writing() as connection:
            expire_class(connection, class_)


def expire_class(connection: Connection, class_: Class) -> None:
    oldest_ms = now_ms() - class_.keep_days * DAY_MS
    if class_.kind in ("simulated", "imported"):
        # Their events may have been years old on arrival.
        if class_.created_ms < oldest_ms:
            classes.delete(connection, class_)
        return
    of_class = _students.c.class_id == class_.id
    is_expired = (_events.c.class_id == class_.id) & (_events.c.time_ms < oldest_ms)
    removed = connection.execute(
        _students.delete().where(of_class, _students.c.active_ms < oldest_ms)
    ).rowcount
    affected = select(_students.c.id).where(
        _students.c.id.in_(select(_events.c.student_id).where(is_expired))
    )
    if ids := connection.scalars(affected.order_by(_students.c.id).with_for_update(key_share=True)).all():
        removed += connection.execute(
            _events.delete().where(is_expired, _events.c.student_id.in_(ids))
        ).rowcount
        left = select(func.count()).where(_events.c.student_id == _students.c.id).scalar_subquery()
        connection.execute(_students.update().where(_students.c.id.in_(ids)).values(event_count=left))
    # Of a search only the week is known, so it goes with the first of that week's events.
    is_stale = _searches.c.week_ms < oldest_ms
    removed += connection.execute(
        _searches.delete().where(_searches.c.class_id == class_.id, is_stale)
    ).rowcount
    if removed:
        classes.note_removal(connection, class_.id)
