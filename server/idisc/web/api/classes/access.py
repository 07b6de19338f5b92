"""Who may see a class, and who a student's record. Every route of a class begins with one of these guards."""

import re
from typing import Any

from flask import request
from sqlalchemy import Connection

from idisc.classes.logs.stored import map_of
from idisc.classes.record import classes, students
from idisc.classes.record.classes import Class, NoSuchClass
from idisc.classes.record.database import Database
from idisc.classes.record.students import Student
from idisc.queries import MapQueries
from idisc.replies.record import ClassInfo
from idisc.web import urls
from idisc.web.api.classes import bodies
from idisc.web.context import ServerContext, context
from idisc.web.errors import HttpError, Loading
from idisc.web.security import instructors
from idisc.web.security.access import AccessToken, class_code, served_name
from idisc.web.security.instructors import Instructor

_SECRET = re.compile(r"[A-Za-z0-9_-]{22,128}")
_CODE = re.compile(r"[A-Za-z0-9_-]{1,64}")


def database(server: ServerContext | None = None) -> Database:
    record = (server or context()).record
    assert record, "only a server that records has these routes"
    return record


def body() -> dict[str, Any]:
    return bodies.json_object(request.get_data())


def queries(name: str) -> MapQueries:
    """The map, for whoever has passed a guard."""
    if not (entry := context().find(name)):
        raise HttpError(f"This server has no map called “{name[:100]}”.", "no-such-map")
    if not entry.queries:
        raise Loading(name)
    return entry.queries


def info(class_: Class, students: int) -> ClassInfo:
    link = urls.absolute(urls.map_page(class_.map, **{"class": class_.code}))
    return {
        **class_.terms(),
        "map": map_of(class_),
        "link": link if class_.kind == "link" else None,
        "created": class_.created_ms,
        "students": students,
    }


def instructor(name: str) -> Instructor:
    held = _teaching(context(), name, instructors.bearer())
    return Instructor(held.course if held else None)


def taught(name: str, code: str) -> Class:
    return taught_by(context(), name, code, instructors.bearer())


def taught_by(server: ServerContext, name: str, code: object, credential: object) -> Class:
    """Another instructor's class is as if it were not there."""
    held = _teaching(server, name, credential)
    with database(server).reading() as connection:
        class_ = classes.find(connection, served_name(name), checked(code))
    if not class_ and held and code == class_code(name, held.course):
        with database(server).writing() as connection:
            class_ = course_class(connection, held)
    if not class_ or (held and class_.course != held.course):
        raise NoSuchClass
    return class_


def own_class(name: str) -> None:
    """Makes the class of a portal's instructor's course, if it is not there yet."""
    if held := _teaching(context(), name, instructors.bearer()):
        taught(name, class_code(name, held.course))


def course_class(connection: Connection, held: AccessToken) -> Class:
    name = served_name(held.map)
    title = bodies.printable(held.course_name)
    return classes.create(connection, name, title, "portal", held.course, code=class_code(name, held.course))


def _teaching(server: ServerContext, name: str, credential: object) -> AccessToken | None:
    """A portal's instructor's pass, or None for the holder of the key. Any course may show the map."""
    held = (
        None
        if server.access.holds_key(credential)
        else instructors.valid(server.access.read(credential, name))
    )
    if held and not (held.role == "instructor" and held.course):
        raise HttpError("Only the instructors of a course may do that.", "instructors-only", 403)
    server.admit(served_name(name), credential)
    return held


def launch(server: ServerContext, name: str, code: str, credential: object) -> AccessToken | None:
    """The pass of a portal's student, if this is the class of their course."""
    held = server.access.read(credential, name)
    if not (held and held.is_student and code == class_code(name, held.course)):
        return None
    return instructors.valid(held)


def identity(server: ServerContext, name: str, code: object, credential: object) -> str | None:
    """Whose record the credential opens. That of a secret cannot be that of a portal's student."""
    code = checked(code)
    # The map is not looked up, since a student may erase their record after it has gone.
    if "\0" in name:
        raise NoSuchClass
    if isinstance(credential, str) and _SECRET.fullmatch(credential):
        return students.identity(code, f"secret {credential}")
    held = launch(server, name, code, credential)
    return students.identity(code, f"learner {held.learner}") if held else None


def member(name: str, code: str) -> tuple[Class, Student]:
    return member_by(context(), name, code, instructors.bearer())


def member_by(server: ServerContext, name: str, code: object, credential: object) -> tuple[Class, Student]:
    who = identity(server, name, code, credential)
    with database(server).reading() as connection:
        return students.member(connection, served_name(name), checked(code), who or "")


def checked(code: object) -> str:
    if not (isinstance(code, str) and _CODE.fullmatch(code)):
        raise NoSuchClass
    return code
