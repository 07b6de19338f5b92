"""Making, finding, changing and deleting classes."""

import secrets
from dataclasses import dataclass, fields, replace

from sqlalchemy import Connection, bindparam, func, select

from idisc.classes.record import schema
from idisc.classes.record.engines import insert_new
from idisc.classes.record.times import now_ms
from idisc.errors import NotFound, QueryError
from idisc.replies.record import ClassKind, ClassTerms

KEEP_DAYS = 365
MAX_KEEP_DAYS = 3650
MAX_NAME_CHARS = 200
MAX_CLASSES = 1000
"""Of one map and course."""

_table, _students = schema.classes, schema.students


@dataclass(frozen=True, slots=True)
class Class:
    id: int
    code: str
    map: str
    name: str
    kind: ClassKind
    course: str | None
    totals_only: bool
    keep_days: int
    created_ms: int
    revision: int

    def terms(self) -> ClassTerms:
        return {
            "id": self.code,
            "name": self.name,
            "kind": self.kind,
            "totalsOnly": self.totals_only,
            "keepDays": self.keep_days,
        }


class NoSuchClass(NotFound):
    def __init__(self) -> None:
        super().__init__("This map has no such class. It may have been deleted.", "no-such-class")


COLUMNS = [_table.c[field.name] for field in fields(Class)]
_FIND = select(*COLUMNS).where(_table.c.code == bindparam("code"), _table.c.map == bindparam("map"))


def create(
    connection: Connection,
    map: str,
    name: str,
    kind: ClassKind,
    course: str | None,
    totals_only: bool = False,
    keep_days: int = KEEP_DAYS,
    details: str | None = None,
    code: str | None = None,
) -> Class:
    """Given the `code` of a class that exists, it gives that class."""
    if code and (found := find(connection, map, code)):
        return found
    others = select(func.count()).where(_table.c.map == map, _table.c.course == course)
    if connection.execute(others).scalar_one() >= MAX_CLASSES:
        raise QueryError(f"A map may have at most {MAX_CLASSES:,} classes. Delete some.", "too-large")
    code = code or secrets.token_hex(10)
    settings = {"name": name, "totals_only": totals_only, "keep_days": keep_days, "details": details}
    connection.execute(
        insert_new(connection, _table),
        {"code": code, "map": map, "kind": kind, "course": course, "created_ms": now_ms()} | settings,
    )
    return Class(*connection.execute(_FIND, {"code": code, "map": map}).one())


def find(connection: Connection, map: str, code: str) -> Class | None:
    row = connection.execute(_FIND, {"code": code, "map": map}).first()
    return Class(*row) if row else None


def locked(connection: Connection, class_: Class) -> Class:
    """The class as it is now. Until the transaction ends, nobody else joins or changes it."""
    query = select(*COLUMNS).where(_table.c.id == class_.id).with_for_update(key_share=True)
    if not (row := connection.execute(query).first()):
        raise NoSuchClass
    return Class(*row)


def listed(connection: Connection, map: str, course: str | None) -> list[Class]:
    """The newest first. Without a course, those of every course."""
    query = select(*COLUMNS).where(_table.c.map == map).order_by(_table.c.id.desc())
    return [Class(*row) for row in connection.execute(query.filter_by(course=course) if course else query)]


def size(connection: Connection, class_: Class) -> int:
    return connection.execute(select(func.count()).where(_students.c.class_id == class_.id)).scalar_one()


def change(
    connection: Connection, class_: Class, name: str | None, totals_only: bool | None, keep_days: int | None
) -> Class:
    """What is None stays. Once students have joined, and so see the settings, these can only get stricter."""
    old = locked(connection, class_)
    new = replace(
        old,
        name=name or old.name,
        totals_only=old.totals_only if totals_only is None else totals_only,
        keep_days=keep_days or old.keep_days,
    )
    members = select(func.count(_students.c.identity)).where(_students.c.class_id == old.id)
    if connection.scalar(members):
        _keep_promise(old, new)
    settings = {"name": new.name, "totals_only": new.totals_only, "keep_days": new.keep_days}
    connection.execute(_table.update().where(_table.c.id == old.id), settings)
    return new


def _keep_promise(old: Class, new: Class) -> None:
    if old.totals_only and not new.totals_only:
        raise QueryError(
            "Students have been told that you see only totals. Make a new class instead.", "promised"
        )
    if new.keep_days > old.keep_days:
        raise QueryError(
            f"Students have been told that records are kept for at most {old.keep_days} days.", "promised"
        )


def note_removal(connection: Connection, class_id: int) -> None:
    connection.execute(_table.update().where(_table.c.id == class_id).values(revision=_table.c.revision + 1))


def delete(connection: Connection, class_: Class) -> None:
    """With its students and all of theirs."""
    connection.execute(_table.delete().where(_table.c.id == class_.id))
