"""A student's own record. No route names a student: the credential alone says whose record it is."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial

from cachetools import TTLCache
from flask import Blueprint, Response, request
from sqlalchemy import Connection
from werkzeug.exceptions import RequestEntityTooLarge

from idisc.classes.record import classes, events, students
from idisc.classes.record.classes import Class, NoSuchClass
from idisc.classes.record.group_commit import GroupCommit
from idisc.classes.record.students import Student
from idisc.errors import NotFound, QueryError
from idisc.replies.record import ClassTerms, Invitation, Receipt
from idisc.web.api.classes import access, bodies, qr
from idisc.web.api.json_routes import reply
from idisc.web.context import context, request_token
from idisc.web.security.instructors import bearer
from idisc.web.transport.streamed_body import streams_body

student = Blueprint("student", __name__, url_prefix="/api/maps/<name>/classes/<code>/me")

_group_commit = cache(GroupCommit)

_SEARCHES_A_DAY = 100
_searched: TTLCache[int, list[int]] = TTLCache(100_000, 24 * 3600)
"""How many each student has had stored. In the database, that would tie searches to students."""
_searched_lock = threading.Lock()


@contextmanager
def _own(name: str, code: str, *, writes: bool) -> Iterator[tuple[Connection, Class, Student]]:
    """The guard, and the work's transaction."""
    who, database = access.identity(context(), name, code, bearer()), access.database()
    with database.writing() if writes else database.reading() as connection:
        yield connection, *students.member(connection, name, code, who or "", lock=writes)


def _joinable(connection: Connection, name: str, code: str, *, is_launched: bool) -> Class:
    class_ = classes.find(connection, name, code)
    if not class_ or class_.kind != ("portal" if is_launched else "link"):
        raise NoSuchClass
    return class_


def _is_topic(name: str, id_: str) -> bool:
    try:
        access.queries(name).presented().tree.find(id_)
    except NotFound:
        return False
    return True


@student.get("")
def invitation(name: str, code: str) -> Response:
    who, held = (
        access.identity(context(), name, code, bearer()),
        access.launch(context(), name, code, bearer()),
    )
    context().admit(name, bearer() if held else request_token())
    with access.database().reading() as connection:
        if found := students.find(connection, name, code, who or ""):
            return reply(Invitation(**found[0].terms(), member=students.membership(connection, found[1])))
        if held and not classes.find(connection, name, code):
            # The first of the course to join, or its instructor, makes the class.
            title = bodies.printable(held.course_name)
            terms = ClassTerms(
                id=code, name=title, kind="portal", totalsOnly=False, keepDays=classes.KEEP_DAYS
            )
        else:
            terms = _joinable(connection, name, code, is_launched=bool(held)).terms()
    return reply(Invitation(**terms, member=None))


@student.post("")
def join(name: str, code: str) -> Response:
    who, held = (
        access.identity(context(), name, code, bearer()),
        access.launch(context(), name, code, bearer()),
    )
    context().admit(name, bearer() if held else request_token())
    if not who:
        raise QueryError("To join, open the class's link, or open the map from your course.", "not-joined")
    with access.database().writing() as connection:
        class_ = (
            access.course_class(connection, held)
            if held
            else _joinable(connection, name, code, is_launched=False)
        )
        class_, joined = students.join(connection, class_, who)
        return reply(Invitation(**class_.terms(), member=students.membership(connection, joined)))


@student.delete("")
def leave(name: str, code: str) -> Response:
    if not (who := access.identity(context(), name, code, bearer())):
        raise QueryError("Open the map again from your class, and then leave it.", "not-joined")
    with access.database().writing() as connection:
        if found := students.find(connection, name, code, who, lock=True):
            students.leave(connection, *found)
    return Response(status=204)


@student.post("/events")
def record(name: str, code: str) -> Response:
    batch = bodies.events(access.body())
    identity = access.identity(context(), name, code, bearer())
    together, is_topic = _group_commit(access.database()), partial(_is_topic, name)
    stored = together.store(name, code, identity, batch, is_topic) if identity else None
    if stored is None:
        with _own(name, code, writes=True) as (connection, class_, who):
            stored = events.store(connection, class_, who, batch, is_topic)
    return reply(Receipt(stored=stored))


@student.post("/searches")
def searched(name: str, code: str) -> Response:
    searches = bodies.searches(access.body())
    class_, who = access.member(name, code)
    with _searched_lock:
        count = _searched.setdefault(who.id, [0])
    with access.database().writing() as connection:
        allowed = searches[: max(_SEARCHES_A_DAY - count[0], 0)]
        stored = events.store_searches(connection, classes.locked(connection, class_), allowed)
    count[0] += stored
    return reply(Receipt(stored=stored))


@student.get("/progress")
def progress(name: str, code: str) -> Response:
    with _own(name, code, writes=False) as (connection, _, who):
        return reply(students.progress(connection, who))


@student.put("/progress")
@streams_body
def save_progress(name: str, code: str) -> Response:
    access.member(name, code)
    request.max_content_length = students.MAX_PROGRESS_BYTES
    try:
        body = access.body()
    except RequestEntityTooLarge:
        raise QueryError("Your progress record is too large for the server to keep.", "too-large") from None
    with _own(name, code, writes=True) as (connection, _, who):
        who.check_epoch(bodies.text(body, "epoch"))
        version, record = bodies.number(body, "version"), bodies.text(body, "record")
        return reply(students.save_progress(connection, who, version, record))


@student.get("/data")
def data(name: str, code: str) -> Response:
    with _own(name, code, writes=False) as (connection, class_, who):
        return reply(students.data(connection, class_, who))


@student.delete("/data")
def erase(name: str, code: str) -> Response:
    with _own(name, code, writes=True) as (connection, class_, who):
        return reply(students.membership(connection, students.erase(connection, class_, who)))


@student.post("/qr")
def qr_code(name: str, code: str) -> Response:
    access.member(name, code)
    return reply(qr.code(bodies.text(access.body(), "link")))
