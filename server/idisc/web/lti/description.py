"""How the tool describes itself to a portal. It asks for no names, addresses or services."""

from typing import Any
from urllib.parse import urlsplit

from idisc.web import urls

TOOL_CONFIGURATION = "https://purl.imsglobal.org/spec/lti-tool-configuration"

_NAME, _PURPOSE = "i-Disc", "A course as a rotatable disc"
_DEEP_LINK = "LtiDeepLinkingRequest"
_CANVAS = "https://canvas.instructure.com/lti/"
_CANVAS_PLACEMENTS = ("link_selection", "editor_button")
_PICKER_WIDTH, _PICKER_HEIGHT = 1000, 700


def for_canvas() -> dict[str, Any]:
    """Canvas's own format, for a developer key that is made by hand."""
    launch_url = urls.absolute("lti/launch")
    placements = [
        {"placement": placement, "message_type": _DEEP_LINK, "target_link_uri": launch_url}
        for placement in _CANVAS_PLACEMENTS
    ]
    settings = {"text": _NAME, "icon_url": urls.absolute("static/icon.svg"), "placements": placements}
    return {
        "title": _NAME,
        "description": _PURPOSE,
        "oidc_initiation_url": urls.absolute("lti/login"),
        "target_link_uri": launch_url,
        "public_jwk_url": urls.absolute("lti/keys"),
        "scopes": [],
        "extensions": [
            {
                "platform": "canvas.instructure.com",
                "domain": urlsplit(launch_url).netloc,
                "privacy_level": "anonymous",
                "settings": settings | {"selection_width": _PICKER_WIDTH, "selection_height": _PICKER_HEIGHT},
            }
        ],
    }


def for_registration(product: object) -> dict[str, Any]:
    """`product` is the portal's product_family_code."""
    launch_url, icon_url = urls.absolute("lti/launch"), urls.absolute("static/icon.svg")
    picker: dict[str, Any] = {
        "type": _DEEP_LINK,
        "target_link_uri": launch_url,
        "label": _NAME,
        "icon_uri": icon_url,
    }
    tool: dict[str, Any] = {
        "domain": urlsplit(launch_url).netloc,
        "target_link_uri": launch_url,
        "description": _PURPOSE,
        "claims": ["iss", "sub"],
        "messages": [picker],
    }
    if product == "canvas":
        # Canvas shows a tool only where it is placed.
        picker["placements"] = list(_CANVAS_PLACEMENTS)
        picker |= {_CANVAS + "launch_width": _PICKER_WIDTH, _CANVAS + "launch_height": _PICKER_HEIGHT}
        tool[_CANVAS + "privacy_level"] = "anonymous"
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "token_endpoint_auth_method": "private_key_jwt",
        "client_name": _NAME,
        "logo_uri": icon_url,
        "initiate_login_uri": urls.absolute("lti/login"),
        "redirect_uris": [launch_url],
        "jwks_uri": urls.absolute("lti/keys"),
        "scope": "",
        TOOL_CONFIGURATION: tool,
    }
