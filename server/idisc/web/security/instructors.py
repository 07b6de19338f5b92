"""Who may change a map: the holder of the server's key, or a portal's instructor for their course's maps.

A change needs `Authorization: Bearer`, which no other site can make a browser send. Cookies decide only
whether one of our own pages is given that credential.
"""

from dataclasses import dataclass

from flask import Response, after_this_request, request

from idisc.replies.record import Recording
from idisc.web.context import context
from idisc.web.errors import HttpError
from idisc.web.security import headers, passes
from idisc.web.security.access import AccessToken, class_code, served_name

_NO_CREDENTIAL = (
    "This is for instructors. Open the link that the server printed, or open the map from your course."
)


@dataclass(frozen=True, slots=True)
class Instructor:
    course: str | None
    """A portal's course, by its `opaque_key`. None for the holder of the key, who may change every map."""


def require_key() -> Instructor:
    if not context().access.holds_key(bearer()):
        raise HttpError(_NO_CREDENTIAL, "instructors-only")
    return Instructor(None)


def require(name: str) -> Instructor:
    """The guard of every route that changes a map, or shows what only its author may see."""
    access, token = context().access, bearer()
    if served_name(name) != name:
        raise HttpError("A map that was made from a log cannot be changed.", "read-only")
    if access.holds_key(token):
        context().admit(name, token)
        return Instructor(None)
    held = valid(access.read(token, name))
    if held.role != "instructor" or not access.belongs_to(context().admit(name, token), held.course):
        raise HttpError("Only the instructors of this map's own course may do that.", "instructors-only", 403)
    return Instructor(held.course)


def require_any() -> AccessToken | None:
    """The guard for a new map. Gives a portal's instructor's pass, or None for the holder of the key."""
    access, token = context().access, bearer()
    if access.holds_key(token):
        return None
    held = valid(access.read(token, None))
    if held.role != "instructor" or not held.course:
        raise HttpError("Only the instructors of a course may do that.", "instructors-only", 403)
    return held


def valid(held: AccessToken | None) -> AccessToken:
    if not held:
        raise HttpError(_NO_CREDENTIAL, "instructors-only")
    if held.expired:
        raise HttpError(
            "Your visit has expired. Open the map again from the course in your portal.", "expired"
        )
    return held


def page_credential() -> str | None:
    """For the page being made to send as Bearer, if this browser has opened the printed link."""
    access = context().access
    # In a frame, another page could lead the instructor's clicks.
    is_framed = request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame", "embed", "object")
    if is_framed or "embed" in request.args or not access.holds_key(request.cookies.get(access.cookie_name)):
        return None

    @after_this_request
    def keep_private(response: Response) -> Response:
        response.headers["Cache-Control"] = "private, no-store"
        headers.forbid_framing(response.headers)
        return response

    return access.session()


def editor_credential(name: str) -> str | None:
    """For a map's page, if its visitor may edit that map."""
    if not context().settings.edit or served_name(name) != name:
        return None
    if credential := page_credential():
        return credential
    held, entry = passes.instructor(name), context().catalog.get(name)
    return passes.page_token() if held and entry and context().access.belongs_to(entry, held.course) else None


def recording(name: str) -> Recording | None:
    """For a map's page: who its visitor is to the classes, if the server records."""
    if context().settings.record is None:
        return None
    token = passes.page_token()
    held = context().access.read(token, name)
    teaches = held and held.role == "instructor" and held.course and not held.expired
    studies = held and held.is_student
    return {
        "instructor": token if teaches else None if studies else page_credential(),
        "student": token if studies else None,
        "course": class_code(name, held.course) if held and (teaches or studies) else None,
    }


def bearer() -> str | None:
    if not context().settings.key:
        raise HttpError("This server is read-only. Start it with --edit to change its maps.", "read-only")
    given = request.authorization
    if not given or given.type != "bearer":
        return None
    # Werkzeug takes a key with an equals sign in it for parameters.
    return request.headers["Authorization"].partition(" ")[2].strip()
