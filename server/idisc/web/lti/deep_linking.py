"""Deep linking: an instructor picks a map and a topic on the disc, and the portal gets a link to them."""

import secrets
import time
from typing import Any, NamedTuple

from flask import make_response, render_template, request
from itsdangerous import BadData, URLSafeTimedSerializer
from werkzeug.wrappers import Response

from idisc.web import urls
from idisc.web.context import context
from idisc.web.lti.keys import sign
from idisc.web.lti.launch import Launch
from idisc.web.lti.messages import CLAIM, CLOCK_SKEW_S, LINKING_CLAIM, VERSION, refused
from idisc.web.lti.roles import may_pick
from idisc.web.lti.tool import Tool
from idisc.web.security.access import Role, is_offered

_PICKING_S = 3600
_ANSWER_S = 600


class _Ticket(NamedTuple):
    """Carries the portal's request through the picker's form."""

    issuer: str
    client_id: str
    deployment_id: str
    return_url: str
    data: Any
    role: Role = "guest"
    course: str | None = None
    in_window: bool = False

    def token(self, name: str) -> str:
        """Enough to look at a map, also at one of the course's that is not published yet."""
        entry = context().find(name)
        if entry and self.role == "instructor" and context().access.belongs_to(entry, self.course):
            return context().access.issue(name, None, _PICKING_S, "previewer")
        role: Role = "learner" if self.role == "instructor" else self.role
        return context().access.issue(name, None, _PICKING_S, role, self.course)


def _tickets(tool: Tool) -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(tool.registry.secret, salt="picker")


def picker(tool: Tool, launched: Launch) -> Response:
    if not may_pick(launched.roles):
        raise refused("Only a course's instructors, designers and administrators can add a map to it.", 403)
    asked = launched.claims[LINKING_CLAIM + "deep_linking_settings"]
    return_url = str(asked.get("deep_link_return_url"))
    if not return_url.startswith(("https://", "http://")):
        raise refused("The portal's deep_link_return_url is not a web address.", 400)
    ticket = _Ticket(
        launched.platform.issuer,
        launched.platform.client_id,
        launched.claims[CLAIM + "deployment_id"],
        return_url,
        asked.get("data"),
        launched.role,
        launched.course,
        launched.login.in_window,
    )
    return _page(launched, ticket, _tickets(tool).dumps(ticket))


def course_maps(launched: Launch) -> Response:
    """The picker without its links, where an instructor uploads after an ordinary launch."""
    return _page(launched, _Ticket("", "", "", "", None, launched.role, launched.course), None)


def _page(launched: Launch, ticket: _Ticket, signed: str | None) -> Response:
    access, uploads = context().access, context().uploads if launched.may_upload else None

    def as_instructor(name: str) -> str:
        return access.issue(name, launched.learner, _PICKING_S, launched.role, launched.course)

    maps = [
        {
            "name": entry.name,
            "title": entry.queries.summary()["title"] if entry.queries else entry.name,
            "token": ticket.token(entry.name),
            "editor": as_instructor(entry.name) if is_own else None,
        }
        for entry in launched.maps()
        if (is_own := uploads and entry.is_uploaded and access.belongs_to(entry, launched.course))
        or entry.queries
    ]
    if not maps and not uploads:
        raise refused(
            "No map is ready for this portal and course. Check their maps in the LTI settings.", 404
        )
    return make_response(
        render_template(
            "picker.html",
            maps=maps,
            ticket=signed,
            launch=launched,
            quota=uploads and uploads.quota,
            uploader=uploads and as_instructor(""),
        )
    )


def answer(tool: Tool) -> Response:
    try:
        ticket = _Ticket(*_tickets(tool).loads(request.form.get("ticket", ""), _PICKING_S))
    except BadData:
        raise refused("The choice was not made within an hour. Begin again from the portal.") from None
    platform = tool.platform(ticket.issuer, ticket.client_id)
    name = request.form.get("map", "")
    entry = context().find(name)
    if not entry or not is_offered(entry, platform.maps, ticket.course):
        raise refused("That map is not among this portal's maps in the LTI settings.", 403)
    queries = context().queries(name, ticket.token(name))
    title, topic_id = queries.summary()["title"], request.form.get("topic")
    if topic_id:
        title = f"{title}: {queries.topic(topic_id, limit=1)['name']}"
    link = {
        "type": "ltiResourceLink",
        "title": title,
        "url": urls.absolute(urls.map_page(name, topic=topic_id)),
        # For portals that keep a link's parameters, but launch the tool's own address.
        "custom": {"map": name} | ({"topic": topic_id} if topic_id else {}),
    }
    message = sign(tool.registry, _response(ticket, link))
    return make_response(render_template("linked.html", ticket=ticket, jwt=message, link=link))


def _response(ticket: _Ticket, link: dict[str, Any]) -> dict[str, Any]:
    now_s = int(time.time())
    return {
        "iss": ticket.client_id,
        "aud": [ticket.issuer],
        # Open edX refuses a message from its future, and Canvas one that is five minutes old.
        "iat": now_s - CLOCK_SKEW_S,
        "exp": now_s + _ANSWER_S,
        "nonce": secrets.token_hex(24),
        CLAIM + "deployment_id": ticket.deployment_id,
        CLAIM + "message_type": "LtiDeepLinkingResponse",
        CLAIM + "version": VERSION,
        LINKING_CLAIM + "content_items": [link],
    } | ({} if ticket.data is None else {LINKING_CLAIM + "data": ticket.data})
