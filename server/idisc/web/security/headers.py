"""What browsers are told about every reply: who may frame it, who may read it, what it may load."""

import re
from fnmatch import fnmatchcase

import flask
from werkzeug.sansio.request import Request

from idisc.web.context import context, token_of
from idisc.web.settings import Settings
from idisc.web.transport.reply import Headers, vary

_PAGE = (
    "default-src 'self'; img-src 'self' blob: data:; style-src 'self' 'unsafe-inline'; "
    "connect-src 'self' blob: data:; worker-src 'self' blob:; object-src 'none'; base-uri 'none'"
)
# trame's client compiles Vue templates, which is why it lives in a frame of its own.
LIVE_FRAME = "default-src 'none'; script-src 'self' 'unsafe-eval'; connect-src 'self'; base-uri 'none'"
CLASS_ROUTE = re.compile("/api/maps/[^/]+/classes(?P<student>/[^/]+/me)?(/|$)")
_MATERIAL = re.compile("/maps/[^/]+/(pass/[^/]+/)?files/")
"""The reading pane fetches it, also from other people's pages."""


def may_embed(origin: str) -> bool:
    return _is_among(origin, context().settings.embed_origins)


def _is_among(origin: str, allowed: tuple[str, ...]) -> bool:
    return not allowed or any(
        origin == pattern or ("*" in pattern and fnmatchcase(origin, pattern)) for pattern in allowed
    )


def forbid_framing(headers: Headers) -> None:
    headers["Content-Security-Policy"] = f"{_PAGE}; frame-ancestors 'none'"


def apply(response: flask.Response) -> flask.Response:
    secure(response.headers, flask.request, context().settings)
    return response


def secure(headers: Headers, request: Request, settings: Settings) -> None:
    embedders = settings.embed_origins
    mimetype = (headers.get("Content-Type") or "").partition(";")[0]
    headers["X-Content-Type-Options"] = "nosniff"
    headers.setdefault("Referrer-Policy", "same-origin")
    if CLASS_ROUTE.match(request.path):
        headers["Cache-Control"] = "private, no-store"
    elif token_of(request):
        headers["Cache-Control"] = "private, no-cache"
    headers.setdefault("Cache-Control", "no-cache")

    if mimetype == "text/html":
        headers.setdefault("Content-Security-Policy", _PAGE)
    # Left out when anybody may frame, since even `*` excludes a page opened from a file.
    # The reading pane's frame is empty, and its viewer may be sandboxed, with no origin to name.
    if embedders and mimetype != "application/json" and not request.path.startswith("/i-disc-frame-"):
        ancestors = " ".join(("frame-ancestors 'self'", *embedders))
        headers["Content-Security-Policy"] = "; ".join(
            filter(None, (headers.get("Content-Security-Policy"), ancestors))
        )

    if request.path.startswith(("/api/", "/RPC2", "/oembed")) or _MATERIAL.match(request.path):
        origin = request.headers.get("Origin", "")
        if embedders:
            vary(headers, "Origin")
        # A sandboxed frame has the origin "null", whichever page holds it.
        if not embedders or origin == "null" or _is_among(origin, embedders):
            headers["Access-Control-Allow-Origin"] = origin if embedders else "*"
        if request.method == "OPTIONS":
            headers["Access-Control-Allow-Headers"] = "Authorization, Content-Type"
            headers["Access-Control-Allow-Methods"] = "PUT, PATCH, DELETE"
            headers["Access-Control-Max-Age"] = "86400"
