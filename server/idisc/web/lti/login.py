"""The login that comes before a launch, and the proof that the launch ends in the same browser.

The proof is signed, so any replica can finish a launch. The browser keeps it in a cookie, or else with the
portal (LTI Platform Storage). Where neither works, the login begins again in a new window.
"""

import secrets
import threading
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from cachetools import TTLCache
from flask import make_response, redirect, render_template, request
from itsdangerous import BadData, URLSafeTimedSerializer
from werkzeug.wrappers import Response

from idisc.web import urls
from idisc.web.lti.messages import AGAIN, refused
from idisc.web.lti.settings_file import Platform, Registry, is_local, origin

PARAMETERS = ("iss", "login_hint", "lti_message_hint", "client_id", "lti_storage_target", "window")

_LIFETIME_S = 300
_NONCES_KEPT = 100_000
_PROBE_COOKIE = "idisc-probe"


class Login(NamedTuple):
    state: str
    """Random, and then a dot and the name of the portal's storage frame, if that has the proof."""
    nonce: str
    in_window: bool
    """Whether the portal's frame has opened a window for it."""


class Nonces:
    """Those that have been used, for as long as their proof would be honoured."""

    def __init__(self) -> None:
        self._used: TTLCache[str, bool] = TTLCache(_NONCES_KEPT, _LIFETIME_S + 1)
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


def set_cookie(
    response: Response, registry: Registry, name: str, value: str, path: str, lifetime_s: float
) -> None:
    """Set a cookie that lasts inside a portal's frame. `path` is from the server's root."""
    public = urlsplit(registry.public_url)
    # Browsers take secure cookies from their own machine too. Elsewhere, http rules out frames.
    framed = public.scheme == "https" or is_local(registry.public_url)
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


def begin(registry: Registry, platform: Platform, given: dict[str, str]) -> Response:
    """Send the browser to the portal, once it is clear how it will keep the proof."""
    if _PROBE_COOKIE in request.cookies:
        login = _new_login(given)
        response = redirect(_authentication_url(platform, login, given), 303)
        set_cookie(response, registry, _key(login.state), _signer(registry).dumps(login), "lti/", _LIFETIME_S)
        return response
    # Find out whether cookies last here before going on: the portal's hints may be good only once.
    if not request.args.get("probed"):
        response = redirect(urls.absolute("lti/login" + urls.query(given | {"probed": "1"})), 303)
        set_cookie(response, registry, _PROBE_COOKIE, "1", "lti/", _LIFETIME_S)
        return response
    storage = None
    if frame := given.pop("lti_storage_target", None):
        login = _new_login(given, frame)
        storage = _storage(platform, login.state) | {
            "value": _signer(registry).dumps(login),
            "next": _authentication_url(platform, login, given),
        }
    return make_response(render_template("window.html", parameters=given | {"window": "1"}, storage=storage))


def is_stored() -> bool:
    """Whether the current launch's proof is with the portal, because cookies are refused."""
    return "." in request.form.get("state", "")


def proof_request(platform: Platform) -> Response | None:
    """The page that gets the proof from the portal and posts the launch again, unless that has been done."""
    if not is_stored() or "proof" in request.form:
        return None
    fields = {key: request.form[key] for key in ("state", "id_token")} | {"proof": ""}
    return onward(urls.absolute("lti/launch"), fields, _storage(platform, fields["state"]))


def onward(action: str, fields: dict[str, str], storage: dict[str, str] | None = None) -> Response:
    return make_response(render_template("onward.html", action=action, fields=fields, storage=storage))


def proven(registry: Registry) -> Login:
    """The login that this browser began for the current launch."""
    state = request.form.get("state", "")
    if is_stored():
        # Another site could otherwise post a launch of its own, with the proof.
        own = request.headers.get("Origin") == origin(registry.public_url)
        proof, missing = request.form.get("proof", "") if own else "", "the portal did not keep its state"
    else:
        proof, missing = request.cookies.get(_key(state), ""), "its state cookie is missing"
    try:
        login = Login(*_signer(registry).loads(proof, _LIFETIME_S))
        if login.state == state:
            return login
    except (BadData, TypeError):
        pass
    raise refused(
        f"This browser did not begin this launch, or began it over {_LIFETIME_S // 60} minutes ago: "
        f"{missing}. {AGAIN} If this keeps happening, set the tool to open in a "
        "new window, and check that public_url in the LTI settings is the address the portal uses."
    )


def end(response: Response, registry: Registry, login: Login) -> None:
    if not is_stored():
        set_cookie(response, registry, _key(login.state), "", "lti/", 0)


def _new_login(given: dict[str, str], frame: str | None = None) -> Login:
    state = f"state-{secrets.token_hex(16)}" + (f".{frame}" if frame else "")
    return Login(state, secrets.token_hex(24), "window" in given)


def _authentication_url(platform: Platform, login: Login, given: dict[str, str]) -> str:
    parameters = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": urls.absolute("lti/launch"),
        "state": login.state,
        "nonce": login.nonce,
    } | {key: given[key] for key in ("login_hint", "lti_message_hint") if key in given}
    return platform.login_url + ("&" if "?" in platform.login_url else "?") + urlencode(parameters)


def _storage(platform: Platform, state: str) -> dict[str, str]:
    """For static/storage.js. The standard has the storage at the origin of the portal's login."""
    return {"origin": origin(platform.login_url), "frame": state.partition(".")[2], "key": _key(state)}


def _key(state: str) -> str:
    return f"idisc-{state.partition('.')[0]}"


def _signer(registry: Registry) -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(registry.secret, salt="login")
