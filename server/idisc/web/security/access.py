"""Who may see a map: anybody, or only the holder of a token that a portal's launch gave for it."""

import hashlib
import hmac
import json
import re
import time
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from fnmatch import fnmatchcase
from typing import Literal

from itsdangerous import BadData, TimestampSigner, URLSafeSerializer

from idisc.maps.entry import Entry
from idisc.maps.loading import map_name
from idisc.web.errors import HttpError

_FORMAT = 3
"""Format 1 ends before the role, and format 2 after the course."""

SESSION_S = 14 * 24 * 3600
"""For so long a browser that has opened the instructor's link is not asked for it again."""
_LOG_SUFFIX = re.compile(r"~log-[\w-]+\Z")
_PREVIEW_S = 12 * 3600
UNPUBLISHED = "This map is not published. It opens once its instructor has published it."

Role = Literal["instructor", "learner", "guest", "previewer"]
"""In the course that a launch came from. A guest is no member of it. A previewer reads for an editor."""


@dataclass(frozen=True, slots=True)
class AccessToken:
    map: str
    learner: str | None
    expires_s: float
    role: Role = "guest"
    course: str | None = None
    """An `opaque_key`, as the learner is."""
    course_name: str = ""
    is_personal: bool = False
    """Whether it may open its learner's record. One that goes into addresses, which people share, may not."""

    @property
    def is_student(self) -> bool:
        return self.is_personal and self.role == "learner" and bool(self.learner and self.course)

    @property
    def expired(self) -> bool:
        return self.expires_s < time.time()


@dataclass(frozen=True, slots=True)
class Course:
    """A course in a portal, and the maps that are only for its members."""

    key: str
    maps: tuple[str, ...]


def opaque_key(issuer: str, id_: str) -> str:
    """For a portal's user or course. It does not depend on the server's key, so records outlast a new one."""
    return hashlib.sha256(json.dumps([issuer, id_]).encode()).hexdigest()[:32]


def served_name(name: str) -> str:
    """A map that was made from a class's log has the passes and classes of the map that took the log."""
    return _LOG_SUFFIX.sub("", name)


def class_code(name: str, course: str | None) -> str:
    """The id of a course's class for a map, which a page can thus name without the database."""
    return opaque_key(served_name(name), str(course))[:20]


def is_offered(entry: Entry, patterns: Sequence[str], course: str | None) -> bool:
    """To a portal with these maps. What a course has uploaded need not be named among them."""
    return matches(entry, patterns) or (course is not None and entry.course == course)


def matches(entry: Entry, patterns: Sequence[str]) -> bool:
    """Whether the patterns name the map. A second edition of a map also goes by the first one's name."""
    # An uploader chooses the names of the files, and must not choose another course's map by them.
    names = {served_name(entry.name).casefold()}
    if patterns and not entry.is_uploaded:
        names.add(map_name(entry.path).casefold())
    return any(
        name == pattern or fnmatchcase(name, pattern)
        for name in names
        for pattern in map(str.casefold, patterns)
    )


class Access:
    """Tokens are signed, not stored, so that every replica with the same key honours them."""

    def __init__(
        self,
        restricted: Sequence[str] = (),
        secret: bytes | None = None,
        courses: Sequence[Course] = (),
        key: str | None = None,
    ) -> None:
        self._restricted = [*restricted, *(pattern for course in courses for pattern in course.maps)]
        self._courses = courses
        self._key = (key or "").encode(errors="replace")
        secret = secret or self._key
        self._signer = URLSafeSerializer(secret, salt="pass") if secret else None
        self._sessions = TimestampSigner(self._key, salt="instructor", digest_method=hashlib.sha256)
        # Browsers do not keep the cookies of one machine's ports apart.
        self.cookie_name = "idisc-instructor-" + self._sessions.derive_key().hex()[:4]

    def holds_key(self, token: object) -> bool:
        """Whether this is the instructor's key, or a `session` that was given for it."""
        if not self._key or not isinstance(token, str):
            return False
        given = token.encode(errors="replace")
        return hmac.compare_digest(given, self._key) or self._sessions.validate(given, SESSION_S)

    def session(self) -> str:
        """Stands in for the key in a browser, which thus never stores the key itself."""
        return self._sessions.sign("instructor").decode()

    def belongs_to(self, entry: Entry, course: str | None) -> bool:
        """Whether the map is that course's own, as against one that any course may show."""
        # A pattern such as "physics-*" must not hand over what another course's instructor has uploaded.
        listed = (
            each.key
            for each in self._courses
            if (served_name(entry.name) in each.maps if entry.course else matches(entry, each.maps))
        )
        return course is not None and (course == entry.course or course in listed)

    def preview(self, name: str, learner: str | None) -> str:
        """The token to put in an editor's addresses. It opens this map for reading, whoever else may."""
        return self.issue(name, learner, _PREVIEW_S, "previewer")

    def restricts(self, entry: Entry) -> bool:
        return entry.is_private or bool(entry.course) or matches(entry, self._restricted)

    def admits(self, entry: Entry, role: Role, course: str | None) -> bool:
        """Whether the map is for every course, or else for one that this person is a member of."""
        if entry.is_private:
            return role == "instructor" and self.belongs_to(entry, course)
        is_kept = entry.course or any(matches(entry, each.maps) for each in self._courses)
        return not is_kept or (role != "guest" and self.belongs_to(entry, course))

    def issue(
        self,
        name: str,
        learner: str | None,
        lifetime_s: float,
        role: Role = "guest",
        course: str | None = None,
        course_name: str = "",
    ) -> str:
        expires_s = round(time.time() + lifetime_s, 1)
        return self._sign(AccessToken(name, learner, expires_s, role, course, course_name[:80], True))

    def for_reading(self, held: AccessToken) -> str:
        """The token to put in addresses. Whoever hands on a link must not hand on their role or record."""
        role = "learner" if held.role == "instructor" else held.role
        return self._sign(replace(held, role=role, course_name="", is_personal=False))

    def read(self, token: object, name: str | None) -> AccessToken | None:
        """What the token says, if it is genuine and for this map, or for any. It may have expired."""
        if not self._signer or not isinstance(token, str):
            return None
        try:
            version, *fields = self._signer.loads(token)
        except (BadData, UnicodeError):
            return None
        is_meant = name is None or served_name(name) == served_name(fields[0])
        return AccessToken(*fields) if version in (1, 2, _FORMAT) and is_meant else None

    def denial(self, entry: Entry, token: object) -> HttpError | None:
        """Why the token does not open the map, if it does not."""
        if not self.restricts(entry) or self.holds_key(token):
            return None
        held = self.read(token, entry.name)
        if not held or not (held.role == "previewer" or self.admits(entry, held.role, held.course)):
            message = "This map is only for members of its course. Open it from the course in your portal."
            return HttpError(UNPUBLISHED if entry.is_private else message, "restricted")
        if held.expired:
            message = "Your visit has expired. Open the map again from the course in your portal."
            return HttpError(message, "expired")
        return None

    def _sign(self, token: AccessToken) -> str:
        assert self._signer, "tokens need a key"
        return self._signer.dumps([_FORMAT, *astuple(token)])
