"""Who may see a map: anybody, or only the holder of a token that a portal's launch gave for it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from itsdangerous import BadData, URLSafeSerializer

from idisc.maps.catalog import Entry
from idisc.maps.loading import map_name
from idisc.web.errors import HttpError

_FORMAT = 1


@dataclass(frozen=True, slots=True)
class AccessToken:
    map: str
    learner: str | None
    expires_s: float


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

    def __init__(self, restricted: Sequence[str] = (), secret: bytes | None = None) -> None:
        self._restricted = restricted
        self._signer = URLSafeSerializer(secret, salt="pass") if secret else None

    def restricts(self, entry: Entry) -> bool:
        return matches(entry, self._restricted)

    def issue(self, name: str, learner: str | None, lifetime_s: float) -> str:
        assert self._signer, "tokens need a key"
        return self._signer.dumps([_FORMAT, name, learner, round(time.time() + lifetime_s, 1)])

    def read(self, token: object, name: str) -> AccessToken | None:
        """What the token says, if it is genuine and for this map. It may have expired."""
        if not self._signer or not isinstance(token, str):
            return None
        try:
            version, *fields = self._signer.loads(token)
        except (BadData, UnicodeError):
            return None
        return AccessToken(*fields) if version == _FORMAT and fields[0] == name else None

    def denial(self, entry: Entry, token: object) -> HttpError | None:
        """Why the token does not open the map, if it does not."""
        if not self.restricts(entry):
            return None
        held = self.read(token, entry.name)
        if not held:
            message = "This map is only for members of its course. Open it from the course in your portal."
            return HttpError(message, "restricted")
        if held.expires_s < time.time():
            message = "Your visit has expired. Open the map again from the course in your portal."
            return HttpError(message, "expired")
        return None
