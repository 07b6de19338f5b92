"""Who may see a map: anybody, or only the holder of a token that a portal's launch gave for it."""

import hashlib
import json
import time
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from fnmatch import fnmatchcase
from typing import Literal

from itsdangerous import BadData, URLSafeSerializer

from idisc.maps.catalog import Entry
from idisc.maps.loading import map_name
from idisc.web.errors import HttpError

_FORMAT = 2
"""Format 1 ends before the role."""

Role = Literal["instructor", "learner", "guest"]
"""In the course that a launch came from. A guest is no member of it."""


@dataclass(frozen=True, slots=True)
class AccessToken:
    map: str
    learner: str | None
    expires_s: float
    role: Role = "guest"
    course: str | None = None
    """An `opaque_key`, as the learner is."""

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


def matches(entry: Entry, patterns: Sequence[str]) -> bool:
    """Whether the patterns name the map. A second edition of a map also goes by the first one's name."""
    names = {entry.name.casefold(), map_name(entry.path).casefold()} if patterns else set()
    return any(
        name == pattern or fnmatchcase(name, pattern)
        for name in names
        for pattern in map(str.casefold, patterns)
    )


class Access:
    """Tokens are signed, not stored, so that every replica with the same key honours them."""

    def __init__(
        self, restricted: Sequence[str] = (), secret: bytes | None = None, courses: Sequence[Course] = ()
    ) -> None:
        self._restricted = [*restricted, *(pattern for course in courses for pattern in course.maps)]
        self._courses = courses
        self._signer = URLSafeSerializer(secret, salt="pass") if secret else None

    def restricts(self, entry: Entry) -> bool:
        return matches(entry, self._restricted)

    def admits(self, entry: Entry, role: Role, course: str | None) -> bool:
        """Whether the map is for every course, or else for one that this person is a member of."""
        keys = [each.key for each in self._courses if matches(entry, each.maps)]
        return not keys or (role != "guest" and course in keys)

    def issue(
        self,
        name: str,
        learner: str | None,
        lifetime_s: float,
        role: Role = "guest",
        course: str | None = None,
    ) -> str:
        return self._sign(AccessToken(name, learner, round(time.time() + lifetime_s, 1), role, course))

    def for_reading(self, held: AccessToken) -> str:
        """The token to put in addresses. An instructor who hands on a link must not hand on their role."""
        return self._sign(replace(held, role="learner") if held.role == "instructor" else held)

    def read(self, token: object, name: str) -> AccessToken | None:
        """What the token says, if it is genuine and for this map. It may have expired."""
        if not self._signer or not isinstance(token, str):
            return None
        try:
            version, *fields = self._signer.loads(token)
        except (BadData, UnicodeError):
            return None
        return AccessToken(*fields) if version in (1, _FORMAT) and fields[0] == name else None

    def denial(self, entry: Entry, token: object) -> HttpError | None:
        """Why the token does not open the map, if it does not."""
        if not self.restricts(entry):
            return None
        held = self.read(token, entry.name)
        if not held or not self.admits(entry, held.role, held.course):
            message = "This map is only for members of its course. Open it from the course in your portal."
            return HttpError(message, "restricted")
        if held.expired:
            message = "Your visit has expired. Open the map again from the course in your portal."
            return HttpError(message, "expired")
        return None

    def _sign(self, token: AccessToken) -> str:
        assert self._signer, "tokens need a key"
        return self._signer.dumps([_FORMAT, *astuple(token)])
