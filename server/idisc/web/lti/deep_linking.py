"""Deep linking: an instructor picks a map and a topic on the disc, and the portal gets a link to them."""

from flask import make_response, render_template, request
from itsdangerous import BadData, URLSafeTimedSerializer
from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from werkzeug.wrappers import Response

from idisc.web import urls
from idisc.web.context import context
from idisc.web.lti.launch import CLAIM, Launch, Tool, refused
from idisc.web.security.access import matches

_LINKING_CLAIM = "https://purl.imsglobal.org/spec/lti-dl/claim/"
_PICKING_S = 3600


def _tickets(tool: Tool) -> URLSafeTimedSerializer:
    """A ticket carries the portal's request through the picker's form."""
    return URLSafeTimedSerializer(tool.registry.secret, salt="picker")


def picker(tool: Tool, launched: Launch) -> Response:
    if not launched.is_staff:
        raise refused("Only a course's instructors, designers and administrators can add a map to it.", 403)
    asked = launched.claims[_LINKING_CLAIM + "deep_linking_settings"]
    return_url = str(asked.get("deep_link_return_url"))
    if not return_url.startswith(("https://", "http://")):
        raise refused("The portal's deep_link_return_url is not a web address.", 400)
    platform = launched.platform
    maps = [
        {
            "name": entry.name,
            "title": entry.queries.summary()["title"],
            "token": context().access.issue(entry.name, None, _PICKING_S),
        }
        for entry in context().catalog.entries
        if entry.queries and matches(entry, platform.maps)
    ]
    if not maps:
        raise refused("No map is ready for this portal. Check its maps in the LTI settings.", 404)
    deployment_id = launched.claims[CLAIM + "deployment_id"]
    ticket = _tickets(tool).dumps(
        [platform.issuer, platform.client_id, deployment_id, return_url, asked.get("data")]
    )
    return make_response(render_template("picker.html", maps=maps, ticket=ticket))


def answer(tool: Tool) -> Response:
    try:
        issuer, client_id, deployment_id, return_url, data = _tickets(tool).loads(
            request.form.get("ticket", ""), _PICKING_S
        )
    except BadData:
        raise refused("The choice was not made within an hour. Begin again from the portal.") from None
    platform = tool.platform(issuer, client_id)
    name = request.form.get("map", "")
    entry = context().catalog.get(name)
    if not entry or not matches(entry, platform.maps):
        raise refused("That map is not among this portal's maps in the LTI settings.", 403)
    queries = context().queries(name, context().access.issue(name, None, _PICKING_S))
    title, topic_id = queries.summary()["title"], request.form.get("topic")
    if topic_id:
        title = f"{title}: {queries.topic(topic_id, limit=1)['name']}"
    resource = DeepLinkResource().set_title(title).set_url(urls.absolute(urls.map_page(name, topic=topic_id)))
    # For portals that keep a link's parameters, but launch the tool's own address.
    resource.set_custom_params({"map": name} | ({"topic": topic_id} if topic_id else {}))
    deep_link = DeepLink(tool.registration(platform), deployment_id, {"data": data})
    message = deep_link.get_message_jwt([resource])
    if data is None:
        del message[_LINKING_CLAIM + "data"]
    return make_response(
        render_template("linked.html", return_url=return_url, jwt=deep_link.encode_jwt(message))
    )
