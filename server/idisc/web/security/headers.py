"""What browsers are told about every reply: who may frame it, who may read it, what it may load."""

from fnmatch import fnmatchcase

from flask import Response, request

from idisc.web.context import context, request_token

_PAGE = (
    "default-src 'self'; img-src 'self' blob: data:; style-src 'self' 'unsafe-inline'; "
    "connect-src 'self' blob: data:; worker-src 'self' blob:; object-src 'none'; base-uri 'none'"
)
# trame's client compiles Vue templates, which is why it lives in a frame of its own.
LIVE_FRAME = "default-src 'none'; script-src 'self' 'unsafe-eval'; connect-src 'self'; base-uri 'none'"


def may_embed(origin: str) -> bool:
    allowed = context().settings.embed_origins
    return not allowed or any(
        origin == pattern or ("*" in pattern and fnmatchcase(origin, pattern)) for pattern in allowed
    )


def apply(response: Response) -> Response:
    headers = response.headers
    embedders = context().settings.embed_origins
    headers["X-Content-Type-Options"] = "nosniff"
    headers.setdefault("Referrer-Policy", "same-origin")
    if request_token():
        headers["Cache-Control"] = "private, no-cache"
    headers.setdefault("Cache-Control", "no-cache")

    if response.mimetype == "text/html":
        headers.setdefault("Content-Security-Policy", _PAGE)
    # Left out when anybody may frame, since even `*` excludes a page opened from a file.
    if embedders and response.mimetype != "application/json":
        ancestors = " ".join(("frame-ancestors 'self'", *embedders))
        headers["Content-Security-Policy"] = "; ".join(
            filter(None, (headers.get("Content-Security-Policy"), ancestors))
        )

    if request.path.startswith(("/api/", "/RPC2", "/oembed")):
        origin = request.headers.get("Origin", "")
        if embedders:
            response.vary.add("Origin")
        # A sandboxed frame has the origin "null", whichever page holds it.
        if not embedders or origin == "null" or may_embed(origin):
            headers["Access-Control-Allow-Origin"] = origin if embedders else "*"
        if request.method == "OPTIONS":
            headers["Access-Control-Allow-Headers"] = "Authorization, Content-Type"
            headers["Access-Control-Max-Age"] = "86400"
    return response
