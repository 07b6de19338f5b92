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
from idisc.web.security.access import Role, matches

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
        """Enough to look at a map."""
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
    maps = [
        {"name": entry.name, "title": entry.queries.summary()["title"], "token": ticket.token(entry.name)}
        for entry in launched.maps()
        if entry.queries
    ]
    if not maps:
        raise refused(
            "No map is ready for this portal and course. Check their maps in the LTI settings.", 404
        )
    return make_response(
        render_template("picker.html", maps=maps, ticket=_tickets(tool).dumps(ticket), launch=launched)
    )


def answer(tool: Tool) -> Response:
    try:
        ticket = _Ticket(*_tickets(tool).loads(request.form.get("ticket", ""), _PICKING_S))
    except BadData:
        raise refused("The choice was not made within an hour. Begin again from the portal.") from None
    platform = tool.platform(ticket.issuer, ticket.client_id)
    name = request.form.get("map", "")
    entry = context().catalog.get(name)
    if not entry or not matches(entry, platform.maps):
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
