"""A server on loopback is somebody's preview, which the web sites that they visit must not read.

Pages from this machine may. A sandboxed frame and a page opened from a file have no origin to tell them
from any site's, so the viewer's page and the snippets of Share carry a key instead.
"""

import hashlib
import hmac
from collections.abc import Sequence
from functools import lru_cache
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

from idisc.web.errors import HttpError
from idisc.web.settings import Settings
from idisc.web.transport.wsgi_bridge import error_response, preview_key

LOCAL_PAGES = " ".join(
    f"{scheme}://{name}:*"
    for scheme in ("http", "https")
    for name in ("localhost", "*.localhost", "127.0.0.1")
)
"""As a Content-Security-Policy names them."""

_SCRIPTS = ("/embed.js", "/i-disc-", "/static/", "/trame/")
_OTHER_NAME = "This server answers only to localhost. To use it by another name, start it with --public-url."
_OTHER_SITE = (
    "This server is a preview, which other sites cannot read. "
    "Copy the snippet from Share again, or start the server with --embed-origin for this site."
)


def guards(settings: Settings, paths: Sequence[Path]) -> list[Middleware]:
    """There is none once the operator has said who else the server is for."""
    if settings.public_url or settings.embed_origins or not _is_loopback(settings.host):
        return []
    key = _key(paths)

    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        name, port = _split("//" + request.headers.get("Host", "localhost"))
        local = _is_loopback(name)
        # Any site can point its own name at 127.0.0.1. A proxy's address has another port than ours.
        if not local and (port or 80) == request.get_extra_info("sockname", (None, None))[1]:
            return error_response(HttpError(_OTHER_NAME, "preview-only"))
        direct = local and "X-Forwarded-For" not in request.headers
        if direct and not _may_read(request, key):
            return error_response(HttpError(_OTHER_SITE, "preview-only"))
        preview_key.set(key if direct else None)
        return await handler(request)

    return [guard]


def fits(given: str | None, key: str) -> bool:
    return hmac.compare_digest((given or "").encode(errors="replace"), key.encode())


def _may_read(request: web.Request, key: str) -> bool:
    origin = request.headers.get("Origin")
    return (
        not origin
        or _is_loopback(_split(origin)[0])
        or fits(request.query.get("key"), key)
        or request.path.startswith(_SCRIPTS)
    )


def _key(paths: Sequence[Path]) -> str:
    """From the instant of the installation, which no site can know, so that it outlasts a restart."""
    installed = Path(__file__).stat()
    facts = (installed.st_ino, installed.st_ctime_ns, sorted(path.resolve() for path in paths))
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


@lru_cache(64)
def _split(address: str) -> tuple[str, int | None]:
    try:
        parts = urlsplit(address)
        return parts.hostname or "", parts.port
    except ValueError:
        return "", None


@lru_cache(64)
def _is_loopback(name: str) -> bool:
    try:
        address = ip_address(name)
    except ValueError:
        return f".{name.lower().removesuffix('.')}".endswith(".localhost")
    return address.is_loopback
