"""The addresses that a portal is given."""

import logging
from urllib.parse import parse_qsl, unquote

from flask import Blueprint, Flask, redirect, request
from werkzeug.wrappers import Response

from idisc.web import urls
from idisc.web.api.json_routes import reply
from idisc.web.context import context
from idisc.web.errors import HttpError
from idisc.web.lti import deep_linking, description, dynamic_registration, login
from idisc.web.lti.keys import own_key
from idisc.web.lti.launch import Launch, sender, verify
from idisc.web.lti.messages import CLAIM, quoted, refused, section
from idisc.web.lti.settings_file import Registry
from idisc.web.lti.tool import Tool, current_tool
from idisc.web.security.access import UNPUBLISHED, is_offered
from idisc.web.security.passes import TOKEN_COOKIE

log = logging.getLogger(__name__)

lti = Blueprint("lti", __name__, url_prefix="/lti")


def register(app: Flask, registry: Registry) -> None:
    app.extensions["lti"] = Tool(registry)
    app.register_blueprint(lti)


@lti.after_request
def _keep_nothing(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response


@lti.get("/keys")
def keys() -> Response:
    return reply({"keys": [own_key(current_tool().registry)]})


@lti.get("/canvas.json")
def canvas() -> Response:
    return reply(description.for_canvas())


@lti.get("/register/<code>")
def registration(code: str) -> Response:
    return dynamic_registration.answer(current_tool(), code)


@lti.route("/login", methods=["GET", "POST"], endpoint="login")
def begin_login() -> Response:
    tool = current_tool()
    given = {key: request.values[key] for key in login.PARAMETERS if request.values.get(key)}
    if not {"iss", "login_hint"} <= given.keys():
        raise refused("This address is for a portal, which sends iss and login_hint with it.", 400)
    return login.begin(tool.registry, tool.platform(given["iss"], given.get("client_id")), given)


@lti.route("/launch", methods=["GET", "POST"])
def launch() -> Response:
    if request.method != "POST":
        raise refused("This address is for a portal's launches. Open the map from your course.", 400)
    tool = current_tool()
    try:
        platform = sender(tool)
        if page := login.proof_request(platform):
            return page
        launched = verify(tool, platform)
        _check_target(launched)
        response = deep_linking.picker(tool, launched) if launched.is_deep_link else _open(tool, launched)
    except HttpError as error:
        log.warning("A launch was refused: %r", str(error))
        raise
    login.end(response, tool.registry, launched.login)
    return response


@lti.post("/link")
def link() -> Response:
    return deep_linking.answer(current_tool())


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
    wanted = {key: str(value) for key, value in section(launched.claims, CLAIM + "custom").items()}
    path, _, query = _target(launched).removeprefix(urls.absolute()).partition("#")[0].partition("?")
    if path.startswith("maps/"):
        name = unquote(path.split("/")[1])
        # A topic that was meant for another map, as by the tool's own settings, does not carry over.
        wanted = (wanted if wanted.get("map", name) == name else {}) | {"map": name}
    return wanted | dict(parse_qsl(query))


def _admitted(launched: Launch, name: str | None) -> str:
    """The name of the map to open, if this launch may."""
    offered = [entry.name for entry in launched.maps()]
    name = name or (offered[0] if len(offered) == 1 else None)
    if not name:
        raise refused(
            "This link does not say which map to show. Its instructor can pick one with the portal's content "
            "selection, or give the custom parameter map=NAME.",
            400,
        )
    entry = context().find(name)
    if not entry or not is_offered(entry, launched.platform.maps, launched.course):
        raise refused(
            f"The map {quoted(name)} is not served here, or not among this portal's maps in the settings.",
            403,
        )
    is_admitted = context().access.admits(entry, launched.role, launched.course)
    if entry.is_private and not is_admitted:
        raise refused(UNPUBLISHED, 403)
    if not launched.learner and context().access.restricts(entry):
        raise refused("This map is not public. Sign in to the portal, and open it again.", 403)
    if not is_admitted and launched.role == "guest":
        raise refused(
            "This map is only for members of its course, and the portal does not list you as one.", 403
        )
    if not is_admitted:
        raise refused(
            "This map belongs to another course. For this one to have it too, the LTI settings need a "
            f"[[course]] with the issuer {quoted(launched.platform.issuer)} "
            f"and the id {quoted(launched.course_id)}.",
            403,
        )
    return name


def _open(tool: Tool, launched: Launch) -> Response:
    wanted = _wanted(launched)
    # Where the link leads students to the course's one map, it leads the instructor there too.
    has_own_map = [each.course for each in launched.maps()] == [launched.course]
    if launched.may_upload and not wanted.get("map") and not has_own_map:
        return deep_linking.course_maps(launched)
    name = _admitted(launched, wanted.get("map"))
    view = {key: wanted.get(key) for key in urls.VIEW_PARAMETERS}
    embed = "1" if request.headers.get("Sec-Fetch-Dest") == "iframe" else None
    page = urls.absolute(urls.map_page(name, **view, embed=embed, locale=launched.locale))
    visit_s = tool.registry.visit_s
    token = context().access.issue(
        name, launched.learner, visit_s, launched.role, launched.course, launched.course_name
    )
    if login.is_stored():
        return login.onward(page, {"token": token})
    response = redirect(page, 303)
    # The cookie outlasts the token, so that a late visitor is told that it has expired.
    login.set_cookie(response, tool.registry, TOKEN_COOKIE, token, urls.map_page(name), visit_s + 3600)
    return response
