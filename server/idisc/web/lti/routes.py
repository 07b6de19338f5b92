"""The addresses that a portal is given."""

import hashlib
import json
import logging
from typing import Any, cast
from urllib.parse import parse_qsl, unquote, urlsplit

from flask import Blueprint, Flask, current_app, make_response, redirect, render_template, request
from pylti1p3.contrib.flask import FlaskOIDCLogin
from pylti1p3.registration import Registration
from werkzeug.wrappers import Response

from idisc.web import urls
from idisc.web.api.json_routes import reply
from idisc.web.context import context
from idisc.web.errors import HttpError
from idisc.web.lti import deep_linking
from idisc.web.lti.launch import CLAIM, Launch, Tool, lti_request, refused
from idisc.web.lti.login_cookie import LIFETIME_S, Handshake, set_cookie
from idisc.web.lti.settings_file import Registry
from idisc.web.pages.routes import TOKEN_COOKIE
from idisc.web.security.access import matches

log = logging.getLogger(__name__)

lti = Blueprint("lti", __name__, url_prefix="/lti")

_LOGIN_PARAMETERS = ("iss", "login_hint", "lti_message_hint", "client_id")
_PROBE_COOKIE = "idisc-probe"


def register(app: Flask, registry: Registry) -> None:
    app.extensions["lti"] = Tool(registry)
    app.register_blueprint(lti)


def _tool() -> Tool:
    return cast(Tool, current_app.extensions["lti"])


@lti.after_request
def _keep_nothing(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response


@lti.get("/keys")
def keys() -> Response:
    return reply({"keys": [Registration.get_jwk(_tool().registry.public_key)]})


@lti.get("/canvas.json")
def canvas() -> Response:
    launch_url = urls.absolute("lti/launch")
    placements = [
        {"placement": placement, "message_type": "LtiDeepLinkingRequest", "target_link_uri": launch_url}
        for placement in ("link_selection", "editor_button")
    ]
    settings = {"text": "i-Disc", "icon_url": urls.absolute("static/icon.svg"), "placements": placements}
    return reply(
        {
            "title": "i-Disc",
            "description": "A course as a rotatable disc",
            "oidc_initiation_url": urls.absolute("lti/login"),
            "target_link_uri": launch_url,
            "public_jwk_url": urls.absolute("lti/keys"),
            "scopes": [],
            "extensions": [
                {
                    "platform": "canvas.instructure.com",
                    "domain": urlsplit(launch_url).netloc,
                    "privacy_level": "anonymous",
                    "settings": settings | {"selection_width": 1000, "selection_height": 700},
                }
            ],
        }
    )


@lti.route("/login", methods=["GET", "POST"])
def login() -> Response:
    tool = _tool()
    given = {key: request.values[key] for key in _LOGIN_PARAMETERS if request.values.get(key)}
    if not {"iss", "login_hint"} <= given.keys():
        raise refused("This address is for a portal, which sends iss and login_hint with it.", 400)
    platform = tool.platform(given["iss"], given.get("client_id"))

    # Find out whether cookies last here before going on: the portal's hints may be good only once.
    if _PROBE_COOKIE not in request.cookies:
        if request.args.get("probed"):
            return make_response(render_template("window.html", parameters=given))
        response = redirect(urls.absolute("lti/login" + urls.query(given | {"probed": "1"})), 303)
        set_cookie(response, tool.registry, _PROBE_COOKIE, "1", "lti/", LIFETIME_S)
        return response

    handshake = Handshake(tool.registry)
    services: dict[str, Any] = {"session_service": handshake, "cookie_service": handshake}
    start = FlaskOIDCLogin(lti_request(), tool.configuration(platform), **services)
    response = redirect(start.get_redirect_object(urls.absolute("lti/launch")).get_redirect_url(), 303)
    handshake.begin(response)
    return response


@lti.route("/launch", methods=["GET", "POST"])
def launch() -> Response:
    if request.method != "POST":
        raise refused("This address is for a portal's launches. Open the map from your course.", 400)
    tool = _tool()
    handshake = Handshake(tool.registry)
    try:
        launched = tool.verify(handshake)
        _check_target(launched)
        response = deep_linking.picker(tool, launched) if launched.is_deep_link else _open(tool, launched)
    except HttpError as error:
        log.warning("A launch was refused: %r", str(error))
        raise
    handshake.end(response)
    return response


@lti.post("/link")
def link() -> Response:
    return deep_linking.answer(_tool())


def _target(launched: Launch) -> str:
    return str(launched.claims.get(CLAIM + "target_link_uri") or urls.absolute())


def _check_target(launched: Launch) -> None:
    if not (_target(launched) + "/").startswith(urls.absolute()):
        raise refused(
            f"The launch is addressed to {_target(launched)[:200]}, but this server is {urls.absolute()}. "
            "Correct the tool's URL in the portal, or public_url in the LTI settings."
        )


def _wanted(launched: Launch) -> dict[str, str]:
    """The map and view that the link's address names, or else its custom parameters."""
    custom = launched.claims.get(CLAIM + "custom")
    wanted = {key: str(value) for key, value in custom.items()} if isinstance(custom, dict) else {}
    path, _, query = _target(launched).removeprefix(urls.absolute()).partition("#")[0].partition("?")
    if path.startswith("maps/"):
        name = unquote(path.split("/")[1])
        # A topic that was meant for another map, as by the tool's own settings, does not carry over.
        wanted = (wanted if wanted.get("map", name) == name else {}) | {"map": name}
    return wanted | dict(parse_qsl(query))


def _open(tool: Tool, launched: Launch) -> Response:
    wanted = _wanted(launched)
    offered = [entry.name for entry in context().catalog.entries if matches(entry, launched.platform.maps)]
    name = wanted.get("map") or (offered[0] if len(offered) == 1 else None)
    if not name:
        raise refused(
            "This link does not say which map to show. Its instructor can pick one with the portal's content "
            "selection, or give the custom parameter map=NAME.",
            400,
        )
    if name not in offered:
        raise refused(
            f"The map “{name[:100]}” is not served here, or not among this portal's maps in the settings.",
            403,
        )
    # From the user alone, not from the key, so that a student's record outlasts a new key.
    user = json.dumps([launched.platform.issuer, launched.claims["sub"]])
    learner = hashlib.sha256(user.encode()).hexdigest()[:32]
    view = {key: wanted.get(key) for key in urls.VIEW_PARAMETERS}
    embed = "1" if request.headers.get("Sec-Fetch-Dest") == "iframe" else None
    response = redirect(urls.absolute(urls.map_page(name, **view, embed=embed)), 303)
    token = context().access.issue(name, learner, tool.registry.visit_s)
    # The cookie outlasts the token, so that a late visitor is told that it has expired.
    set_cookie(
        response, tool.registry, TOKEN_COOKIE, token, urls.map_page(name), tool.registry.visit_s + 3600
    )
    return response
