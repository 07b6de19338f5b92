"""What is live in a class, by HTTP: for viewers without a socket, and for the instructor who leads."""

from flask import Blueprint, Response
from werkzeug.sansio.request import Request

from idisc.classes.monitoring import news
from idisc.classes.record.classes import NoSuchClass
from idisc.classes.record.times import now_ms
from idisc.errors import QueryError
from idisc.replies.monitoring import Lead
from idisc.web.api.classes import access, bodies
from idisc.web.api.classes.feeds import recent_leads
from idisc.web.api.json_routes import reply
from idisc.web.context import ServerContext, token_of
from idisc.web.security.access import served_name
from idisc.web.transport.direct import direct
from idisc.web.transport.reply import Reply, json_reply

live = Blueprint("class_live", __name__, url_prefix="/api/maps/<name>/classes/<code>")

_MAX_VIEW_CHARS, _MAX_SESSION_CHARS = 16_000, 64


@live.get("/activity")
def activity(name: str, code: str) -> Response:
    class_ = access.taught(name, code)
    with access.database().reading() as connection:
        found = news.read_activities(connection, [class_.id], now_ms())
    if not found:
        raise NoSuchClass
    return reply(found[class_.id])


@live.get("/lead")
@direct
def lead(context: ServerContext, request: Request, name: str, code: str) -> Reply:
    """It tells only what the instructor shows to the whole room, so it takes no student's credential."""
    context.admit(name, token_of(request))
    _, stored = recent_leads(access.database(context)).get(served_name(name), access.checked(code))
    return json_reply(stored.at(now_ms()))


@live.put("/lead")
def show(name: str, code: str) -> Response:
    return _set_lead(name, code, ends=False)


@live.delete("/lead")
def end(name: str, code: str) -> Response:
    return _set_lead(name, code, ends=True)


def _set_lead(name: str, code: str, *, ends: bool) -> Response:
    class_, body = access.taught(name, code), access.body()
    view, session = None if ends else bodies.text(body, "view"), bodies.text(body, "session")
    if len(view or "") > _MAX_VIEW_CHARS or len(session) > _MAX_SESSION_CHARS:
        raise QueryError("That view is too long for students to follow. Select fewer topics.", "too-large")
    lead: Lead = {"view": view, "session": session}
    with access.database().writing() as connection:
        news.set_lead(connection, class_, lead, now_ms(), takes_over=not ends and body.get("begins") is True)
    return reply(lead)
