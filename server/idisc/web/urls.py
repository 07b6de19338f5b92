"""Every address the server writes. Within its own pages they are relative, so a prefix needs no setting."""

from collections.abc import Mapping
from urllib.parse import quote

from flask import request

from idisc.web.context import context

VIEW_PARAMETERS = ("topic", "q", "root", "by", "lang", "off", "turn", "render", "read")


def component(text: str) -> str:
    """As a browser spells encodeURIComponent(text) in a query, which a preload has to match."""
    return quote(text, safe="!*()", errors="replace")


def query(parameters: Mapping[str, str | None]) -> str:
    pairs = [f"{key}={component(value)}" for key, value in parameters.items() if value]
    return "?" + "&".join(pairs) if pairs else ""


def map_page(name: str, **parameters: str | None) -> str:
    """From the server's root."""
    return f"maps/{component(name)}/{query(parameters)}"


def map_api(name: str, route: str, **parameters: str | None) -> str:
    """From the server's root."""
    return f"api/maps/{component(name)}/{route}{query(parameters)}"


def relative(address: str = "") -> str:
    """An address given from the server's root, as seen from the current page."""
    # The raw path, because an encoded slash is no step for the browser.
    depth = request.environ.get("RAW_URI", request.path).partition("?")[0].count("/") - 1
    return ("../" * depth or "./") + address


def absolute(address: str = "") -> str:
    """An address given from the server's root, for use on other sites."""
    return (context().settings.public_url or request.root_url) + address
