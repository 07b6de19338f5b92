"""A student in a class: joining, their progress, seeing what is kept of them, erasing it and leaving."""

import hashlib
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from sqlalchemy import Connection, bindparam, select

from idisc.classes.record import classes, pseudonyms, schema
from idisc.classes.record.classes import Class, NoSuchClass
from idisc.classes.record.times import iso, now_ms
from idisc.errors import QueryError
from idisc.replies.record import EventAction, Membership, StudentData, SyncedProgress

MAX_STUDENTS = 20_000
MAX_PROGRESS_BYTES = 2_000_000
_DATA_FORMAT = 1

_table, _events, _progress = schema.students, schema.events, schema.progress


@dataclass(frozen=True, slots=True)
class Student:
    id: int
    pseudonym: str
    epoch: str
    joined_ms: int
    event_count: int

    def check_epoch(self, epoch: str) -> None:
        if epoch != self.epoch:
            raise QueryError("This is from before you erased your record, and was not stored.", "out-of-date")


_COLUMNS = [_table.c[field.name] for field in fields(Student)]
_FIND = (
    select(*classes.COLUMNS, *_COLUMNS)
    .join_from(schema.classes, _table)
    .where(
        schema.classes.c.code == bindparam("code"),
        schema.classes.c.map == bindparam("map"),
        _table.c.identity == bindparam("identity"),
    )
)
_LOCK = _FIND.with_for_update(of=_table, key_share=True)
_LOCK_FREE = (
    select(_table.c.identity, *classes.COLUMNS, *_COLUMNS)
    .join_from(schema.classes, _table)
    .where(
        schema.classes.c.code.in_(bindparam("codes", expanding=True)),
        _table.c.identity.in_(bindparam("identities", expanding=True)),
    )
    .with_for_update(of=_table, key_share=True, skip_locked=True)
)


def identity(code: str, who: str) -> str:
    """What is stored of a secret or of a portal's user. It differs from class to class."""
    return hashlib.sha256(f"{code} {who}".encode()).hexdigest()


def find(
    connection: Connection, map: str, code: str, identity: str, *, lock: bool = False
) -> tuple[Class, Student] | None:
    """Whatever changes a student's record locks them first, so that their devices take turns."""
    row = connection.execute(
        _LOCK if lock else _FIND, {"code": code, "map": map, "identity": identity}
    ).first()
    return _pair(row) if row else None


def lock_free(
    connection: Connection, codes: set[str], identities: set[str]
) -> dict[str, tuple[Class, Student]]:
    """Locks those of the students whom nobody else has locked, and gives them by their identities."""
    rows = connection.execute(_LOCK_FREE, {"codes": [*codes], "identities": [*identities]})
    return {row[0]: _pair(row[1:]) for row in rows}


def _pair(row: Sequence[Any]) -> tuple[Class, Student]:
    return Class(*row[: -len(_COLUMNS)]), Student(*row[-len(_COLUMNS) :])


def member(
    connection: Connection, map: str, code: str, identity: str, *, lock: bool = False
) -> tuple[Class, Student]:
    if found := find(connection, map, code, identity, lock=lock):
        return found
    if classes.find(connection, map, code):
        raise QueryError("You are not in this class. Open its link to join it.", "not-joined")
    raise NoSuchClass


def join(connection: Connection, class_: Class, identity: str) -> tuple[Class, Student]:
    """Joining again changes nothing."""
    class_ = classes.locked(connection, class_)
    if found := find(connection, class_.map, class_.code, identity):
        return found
    if (size := classes.size(connection, class_)) >= MAX_STUDENTS:
        raise QueryError(f"This class is full: it has {MAX_STUDENTS:,} students.", "class-full")
    now = now_ms()
    row = {
        "class_id": class_.id,
        "identity": identity,
        "pseudonym": _unused_pseudonym(connection, class_, size),
        "epoch": _new_epoch(),
        "joined_ms": now,
        "active_ms": now,
    }
    return class_, Student(*connection.execute(_table.insert().returning(*_COLUMNS), row).one())


def _new_epoch() -> str:
    return secrets.token_hex(8)


def _unused_pseudonym(connection: Connection, class_: Class, size: int) -> str:
    while True:
        drawn = pseudonyms.draw(8, size)
        query = select(_table.c.pseudonym).where(
            _table.c.class_id == class_.id, _table.c.pseudonym.in_(drawn)
        )
        if free := set(drawn).difference(connection.scalars(query)):
            return free.pop()


def _history(
    connection: Connection, student: Student, *only: EventAction
) -> list[tuple[str, EventAction, int]]:
    query = (
        select(schema.topics.c.key, _events.c.action, _events.c.time_ms)
        .join_from(_events, schema.topics, _events.c.topic_id == schema.topics.c.id)
        .where(_events.c.student_id == student.id)
        .where(_events.c.action.in_([schema.ACTIONS.index(action) for action in only or schema.ACTIONS]))
        .order_by(_events.c.time_ms, _events.c.id)
    )
    return [(topic, schema.ACTIONS[action], time_ms) for topic, action, time_ms in connection.execute(query)]


def membership(connection: Connection, student: Student) -> Membership:
    last = {topic: action for topic, action, _ in _history(connection, student, "stuck", "unstuck", "done")}
    return {
        "pseudonym": student.pseudonym,
        "joined": student.joined_ms,
        "epoch": student.epoch,
        "stuck": [topic for topic, action in last.items() if action == "stuck"],
    }


def progress(connection: Connection, student: Student) -> SyncedProgress:
    query = select(_progress.c.version, _progress.c.record).where(_progress.c.student_id == student.id)
    version, record = connection.execute(query).first() or (0, None)
    return {"epoch": student.epoch, "version": version, "record": record}


def save_progress(connection: Connection, student: Student, version: int, record: str) -> SyncedProgress:
    kept = progress(connection, student)
    if record == kept["record"]:
        return kept
    if version != kept["version"]:
        raise QueryError(
            "Another device has saved your progress meanwhile. Merge it, and save again.", "clash"
        )
    saving = _progress.update().filter_by(student_id=student.id) if version else _progress.insert()
    connection.execute(saving.values(student_id=student.id, version=version + 1, record=record))
    connection.execute(_table.update().filter_by(id=student.id).values(active_ms=now_ms()))
    return {"epoch": student.epoch, "version": version + 1, "record": record}


def data(connection: Connection, class_: Class, student: Student) -> StudentData:
    return {
        "kind": "i-disc class record",
        "format": _DATA_FORMAT,
        "map": class_.map,
        "terms": class_.terms(),
        "pseudonym": student.pseudonym,
        "joined": iso(student.joined_ms),
        "events": [
            {"topic": topic, "action": action, "time": iso(time_ms)}
            for topic, action, time_ms in _history(connection, student)
        ],
        "progress": progress(connection, student)["record"],
    }


def erase(connection: Connection, class_: Class, student: Student) -> Student:
    """They stay in the class, in a new epoch, so that what another device still holds does not come back."""
    erased = replace(student, epoch=_new_epoch(), event_count=0)
    for table in (_events, _progress):
        connection.execute(table.delete().filter_by(student_id=student.id))
    connection.execute(_table.update().filter_by(id=student.id).values(epoch=erased.epoch, event_count=0))
    classes.note_removal(connection, class_.id)
    return erased


def leave(connection: Connection, class_: Class, student: Student) -> None:
    connection.execute(_table.delete().filter_by(id=student.id))
    classes.note_removal(connection, class_.id)
