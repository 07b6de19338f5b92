"""An instructor's classes: making, listing, setting and deleting them."""

from flask import Blueprint, Response

from idisc.classes.record import classes as stored
from idisc.classes.record import expiry
from idisc.errors import NotFound, QueryError
from idisc.replies.record import ClassList
from idisc.web.api.classes import access, bodies, qr
from idisc.web.api.json_routes import reply
from idisc.web.security.access import served_name

classes = Blueprint("classes", __name__, url_prefix="/api/maps/<name>/classes")

_REMOVING_S = 120
"""A class may have millions of events."""


@classes.get("")
def listing(name: str) -> Response:
    who = access.instructor(name)
    access.own_class(name)
    with access.database().reading() as connection:
        found = stored.listed(connection, served_name(name), who.course)
        return reply(ClassList(classes=[access.info(each, stored.size(connection, each)) for each in found]))


@classes.post("")
def create(name: str) -> Response:
    who = access.instructor(name)
    title, totals_only, keep_days = bodies.settings(access.body())
    if not title:
        raise QueryError('Give the class a name, as in {"name": "Spring term"}.')
    with access.database().writing() as connection:
        class_ = stored.create(
            connection,
            served_name(name),
            title,
            "link",
            who.course,
            bool(totals_only),
            keep_days or stored.KEEP_DAYS,
        )
    return reply(access.info(class_, 0))


@classes.get("/<code>")
def show(name: str, code: str) -> Response:
    class_ = access.taught(name, code)
    with access.database().reading() as connection:
        return reply(access.info(class_, stored.size(connection, class_)))


@classes.patch("/<code>")
def change(name: str, code: str) -> Response:
    old = access.taught(name, code)
    settings = bodies.settings(access.body())
    with access.database().writing(_REMOVING_S) as connection:
        class_ = stored.change(connection, old, *settings)
        if class_.keep_days < old.keep_days:
            expiry.expire_class(connection, class_)
        return reply(access.info(class_, stored.size(connection, class_)))


@classes.delete("/<code>")
def delete(name: str, code: str) -> Response:
    class_ = access.taught(name, code)
    with access.database().writing(_REMOVING_S) as connection:
        stored.delete(connection, class_)
    return Response(status=204)


@classes.get("/<code>/qr")
def qr_code(name: str, code: str) -> Response:
    if not (link := access.info(access.taught(name, code), 0)["link"]):
        raise NotFound("Students do not join this class by a link.")
    return reply(qr.code(link))
