"""The pass that the current request holds for a map."""

from flask import request

from idisc.web.context import context, request_token
from idisc.web.security.access import AccessToken

TOKEN_COOKIE = "idisc-pass"
"""Set by a launch, for one map's page alone. It keeps the token out of the address that people copy."""


def page_token() -> str | None:
    """As a map's page gets it. Where cookies are refused, the launch posts it."""
    return request_token() or request.form.get("token") or request.cookies.get(TOKEN_COOKIE)


def instructor(name: str) -> AccessToken | None:
    """The request's pass for the map, if it is an instructor's. Its `course` says of which course.

    Only the map's page gets such a pass from a launch; the viewer's `token` has lost the role. A page that
    is to act for the instructor must be given `page_token()`, and send it as `Authorization: Bearer`.
    """
    # Browsers send the cookie with other sites' forms too, so it counts only for reading.
    token = page_token() if request.method == "GET" else request_token() or request.form.get("token")
    context().admit(name, token)
    held = context().access.read(token, name)
    return held if held and held.role == "instructor" and not held.expired else None
