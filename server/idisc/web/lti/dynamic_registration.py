"""LTI Dynamic Registration: a portal opens an invitation's address, and the two exchange their settings."""

import logging
import re
from typing import Any
from urllib.parse import urlsplit

from flask import make_response, render_template, request
from werkzeug.wrappers import Response

from idisc.web.errors import HttpError
from idisc.web.lti import description
from idisc.web.lti.fetching import FetchError, check_destination, check_form, fetch_json
from idisc.web.lti.keys import fetch_keys
from idisc.web.lti.messages import quoted, section
from idisc.web.lti.registrations import NotInvited
from idisc.web.lti.settings_file import ANY_DEPLOYMENT, Platform, Registry, origin
from idisc.web.lti.tool import Tool

log = logging.getLogger(__name__)

_PLATFORM_CONFIGURATION = "https://purl.imsglobal.org/spec/lti-platform-configuration"
_UNCHANGED = "Nothing was saved, and the address is still good."


def answer(tool: Tool, code: str) -> Response:
    registrations = tool.registrations
    try:
        if "openid_configuration" not in request.args or request.method == "HEAD":
            registrations.invitation(code)
            return make_response(render_template("invitation.html"))
        # Nothing is fetched for anybody who has no invitation.
        with registrations.using(code):
            platform = _register(tool.registry)
            path = registrations.save(platform)
    except NotInvited:
        raise _refused(
            "This address has been used, has expired, or was not copied whole. The i-Disc server's operator "
            "gets a new one with: idisc lti",
            403,
        ) from None
    except FetchError as error:
        raise _refused(f"{error} {_UNCHANGED}", 400) from None
    except OSError as error:
        raise _refused(
            f"The i-Disc server cannot write to its folder {registrations.folder.name}: {error.strerror}. "
            f"Its operator has to allow that. {_UNCHANGED}",
            424,
        ) from None
    log.warning("The portal %s has registered. Its settings are in %s.", platform.issuer, path)
    return make_response(render_template("registered.html", platform=platform))


def _refused(message: str, status: int) -> HttpError:
    log.warning("A registration was refused: %r", message)
    error = HttpError(message, "bad-request", status)
    error.title = "The registration was refused"
    return error


def _register(registry: Registry) -> Platform:
    """All is checked before the portal is asked to add the tool, which cannot be taken back."""
    bearer = request.args.get("registration_token")
    if bearer and not re.fullmatch("[!-~]+", bearer):
        raise FetchError("The portal's registration_token is not a token.")
    address = check_destination(request.args["openid_configuration"], registry)
    offer = fetch_json(address, bearer=bearer)
    issuer = check_form(_text(offer, "issuer"), registry)
    if not _belongs_to(address, issuer):
        raise FetchError(
            f"The portal calls itself {quoted(issuer)}, but its configuration is not under that address. "
            "Correct the issuer in the portal, or register it by hand."
        )
    # Canvas has these on other hosts than its issuer's.
    login_url = check_form(_text(offer, "authorization_endpoint"), registry)
    key_set_url = check_destination(_text(offer, "jwks_uri"), registry)
    endpoint = check_destination(_text(offer, "registration_endpoint"), registry)
    fetch_keys(key_set_url)

    product = section(offer, _PLATFORM_CONFIGURATION).get("product_family_code")
    granted = fetch_json(endpoint, bearer=bearer, body=description.for_registration(product))
    tool = section(granted, description.TOOL_CONFIGURATION)
    # Canvas makes its deployments later, and does not tell of them.
    deployment = _text(tool, "deployment_id") if tool.get("deployment_id") else ANY_DEPLOYMENT
    return Platform(issuer, _text(granted, "client_id"), (deployment,), login_url, key_set_url, ("*",), True)


def _belongs_to(address: str, issuer: str) -> bool:
    """Otherwise one portal could take another's name, and with it that one's users and courses."""
    path = urlsplit(address).path
    return (
        origin(address) == origin(issuer)
        and path.startswith(urlsplit(issuer).path.rstrip("/") + "/")
        and not re.search(r"/(\.|%2e){2}|%2f|%5c|\\", path, re.IGNORECASE)
    )


def _text(message: dict[str, Any], key: str) -> str:
    value = message.get(key)
    text = str(value).strip() if type(value) in (str, int) else ""
    if not text or not text.isprintable() or len(text) > 2000:
        raise FetchError(f"The portal's answer has no valid {key}.")
    return text
