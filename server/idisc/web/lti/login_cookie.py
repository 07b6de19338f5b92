"""What must last from a login to its launch. It is kept in a signed cookie, so any replica can finish it."""

import threading
from typing import Any
from urllib.parse import urlsplit

from cachetools import TTLCache
from flask import request
from itsdangerous import BadData, URLSafeTimedSerializer
from pylti1p3.cookie import CookieService
from pylti1p3.session import SessionService
from werkzeug.wrappers import Response

from idisc.web.lti.settings_file import Registry

LIFETIME_S = 300
_NONCES_KEPT = 100_000


def set_cookie(
    response: Response, registry: Registry, name: str, value: str, path: str, lifetime_s: float
) -> None:
    """Set a cookie that lasts inside a portal's frame. `path` is from the server's root."""
    public = urlsplit(registry.public_url)
    # Browsers take secure cookies from their own machine too. Elsewhere, http rules out frames.
    framed = public.scheme == "https" or public.hostname in ("localhost", "127.0.0.1", "::1")
    response.set_cookie(
        name,
        value,
        max_age=int(lifetime_s),
        path=public.path + path,
        httponly=True,
        secure=framed,
        samesite="None" if framed else None,
        partitioned=framed,
    )


class Nonces:
    """Those that have been used, for as long as their cookie would be honoured."""

    def __init__(self) -> None:
        self._used: TTLCache[str, bool] = TTLCache(_NONCES_KEPT, LIFETIME_S + 1)
        self._lock = threading.Lock()

    def __contains__(self, nonce: object) -> bool:
        with self._lock:
            return isinstance(nonce, str) and nonce in self._used

    def use(self, nonce: str) -> bool:
        """Whether this was its first use."""
        with self._lock:
            fresh = nonce not in self._used
            self._used[nonce] = True
            return fresh


class Handshake(CookieService, SessionService):
    """The library's cookies and session for one request, as one cookie that ties the nonce to the state."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._signer = URLSafeTimedSerializer(registry.secret, salt="login")
        self._state: str | None = None
        self._nonce: str | None = None

    def set_cookie(self, name: str, value: str | int, exp: int | None = None) -> None:
        self._state = name

    def save_nonce(self, nonce: str) -> None:
        self._nonce = nonce

    def get_cookie(self, name: str) -> str | None:
        try:
            self._state, self._nonce = self._signer.loads(
                request.cookies.get(f"idisc-{name}", ""), LIFETIME_S
            )
        except BadData:
            return None
        return name if name == self._state else None

    def check_nonce(self, nonce: str) -> bool:
        return nonce == self._nonce

    def check_state_is_valid(self, state: str, id_token_hash: str) -> bool:
        """The library would take a launch a second time, without its cookie."""
        return False

    def _set_value(self, key: str, value: Any) -> None:
        """Nothing of a launch is kept on the server."""

    def begin(self, response: Response) -> None:
        value = self._signer.dumps([self._state, self._nonce])
        set_cookie(response, self._registry, f"idisc-{self._state}", value, "lti/", LIFETIME_S)

    def end(self, response: Response) -> None:
        set_cookie(response, self._registry, f"idisc-{self._state}", "", "lti/", 0)
