"""Checking a launch, and saying what is wrong with one in words that an administrator can act on."""

import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import jwt
import requests
from flask import request
from pylti1p3.contrib.flask import FlaskMessageLaunch, FlaskRequest
from pylti1p3.exception import LtiException, LtiKeyException
from pylti1p3.registration import Registration
from pylti1p3.tool_config import ToolConfDict

from idisc.web.errors import HttpError
from idisc.web.lti.login_cookie import LIFETIME_S, Handshake, Nonces
from idisc.web.lti.settings_file import Platform, Registry

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"

_KEYS_FRESH_S = 600
_KEYS_RETRY_S = 2
_FETCH_TIMEOUT_S = 5
_AGAIN = "Open the map again from your course."


def refused(message: str, status: int = 401) -> HttpError:
    return HttpError(message, "launch-refused", status)


def lti_request() -> FlaskRequest:
    return FlaskRequest(session={}, request_data=request.values.to_dict())


@dataclass(frozen=True, slots=True)
class Launch:
    platform: Platform
    claims: dict[str, Any]
    is_deep_link: bool
    is_staff: bool


class _KeySets:
    """The portals' public keys. A class that launches at once causes one request to its portal."""

    def __init__(self) -> None:
        self._fetched: dict[str, tuple[float, dict[str, Any] | None]] = {}
        self._locks: dict[str, threading.Lock] = defaultdict(threading.Lock)

    def get(self, url: str, key_id: object) -> dict[str, Any]:
        with self._locks[url]:
            then_s, keys = self._fetched.get(url, (float("-inf"), None))
            # A key that is not known may be the portal's new one.
            known = keys and any(key.get("kid") == key_id for key in keys["keys"])
            if time.monotonic() - then_s > (_KEYS_FRESH_S if known else _KEYS_RETRY_S):
                keys = _fetch_keys(url)
                self._fetched[url] = time.monotonic(), keys
        if keys is None:
            raise refused(
                f"The portal's keys could not be fetched from {url}. Check key_set_url in the LTI settings, "
                "and that the i-Disc server can reach that address and trusts its certificate.",
                424,
            )
        return keys


def _fetch_keys(url: str) -> dict[str, Any] | None:
    try:
        reply = requests.get(url, timeout=_FETCH_TIMEOUT_S, headers={"User-Agent": "i-Disc"})
        return {"keys": [dict(key) for key in reply.json()["keys"]]}
    except (requests.RequestException, ValueError, TypeError, KeyError):
        return None


class Tool:
    """i-Disc as the portals know it."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self._nonces = Nonces()
        self._key_sets = _KeySets()

    def platform(self, issuer: object, client_id: object) -> Platform:
        """A portal may leave out the client id at login, where it has only one."""
        theirs = [platform for platform in self.registry.platforms if platform.issuer == issuer]
        if not theirs:
            raise refused(
                f"The issuer {_quoted(issuer)} is not registered. Add a [[platform]] to the LTI settings."
            )
        fitting = [platform for platform in theirs if client_id in (None, platform.client_id)]
        if len(fitting) != 1:
            raise refused(
                f"The launch is addressed to the client id {_quoted(client_id)}, which is not registered for "
                f"{issuer}. Compare client_id in the LTI settings with the portal's."
            )
        return fitting[0]

    def configuration(self, platform: Platform) -> ToolConfDict:
        entry: Any = {
            "client_id": platform.client_id,
            "auth_login_url": platform.login_url,
            "auth_token_url": "",  # No service of the portal is used.
            "key_set_url": platform.key_set_url,
            "deployment_ids": list(platform.deployment_ids),
        }
        return ToolConfDict({platform.issuer: entry})

    def registration(self, platform: Platform) -> Registration:
        registration: Registration = self.configuration(platform).find_registration(platform.issuer)
        registration.set_tool_private_key(self.registry.private_key)
        return registration.set_tool_public_key(self.registry.public_key)

    def verify(self, handshake: Handshake) -> Launch:
        """The launch that the current request holds. Raises HttpError unless it is right in every way."""
        header, claims = _unverified()
        used = refused(f"This launch has been used before, as happens on reloading or going back. {_AGAIN}")
        if claims.get("nonce") in self._nonces:
            raise used
        audience = claims.get("aud") or ""
        client_id = audience[0] if isinstance(audience, list) else audience
        platform = self.platform(claims.get("iss"), claims.get("azp") or client_id or "")
        self.platform(platform.issuer, client_id or "")

        key_sets = self._key_sets

        class Message(FlaskMessageLaunch):
            def fetch_public_key(self, key_set_url: str) -> Any:
                return key_sets.get(key_set_url, header.get("kid"))

        message = Message(
            lti_request(), self.configuration(platform), session_service=handshake, cookie_service=handshake
        )
        # The portal's clock may be a moment ahead; the login's cookie already bounds the launch's age.
        message.set_jwt_verify_options({"verify_aud": False, "verify_iat": False, "require": ["exp", "iat"]})
        with _explained(platform, claims):
            message.validate()
            is_staff = message.check_teacher_access() or message.check_staff_access()
            is_staff = (
                is_staff or message.check_designer_access() or message.check_teaching_assistant_access()
            )
        if not self._nonces.use(claims["nonce"]):
            raise used
        if not (message.is_deep_link_launch() or message.is_resource_launch()):
            raise refused(
                "i-Disc takes resource link launches and deep linking requests, and no other message."
            )
        return Launch(platform, claims, message.is_deep_link_launch(), is_staff)


def _unverified() -> tuple[dict[str, Any], dict[str, Any]]:
    if error := request.form.get("error"):
        reason = _quoted(request.form.get("error_description") or error)
        raise refused(f"The portal did not sign you in: {reason}. Sign in there, and open the map again.")
    token = request.form.get("id_token")
    if not token:
        raise refused(
            "The portal sent no id_token. Register i-Disc there as an LTI 1.3 tool, not LTI 1.1.", 400
        )
    try:
        return jwt.get_unverified_header(token), jwt.decode(token, options={"verify_signature": False})
    except jwt.InvalidTokenError:
        raise refused("The portal's id_token is not a JSON web token.", 400) from None


@contextmanager
def _explained(platform: Platform, claims: dict[str, Any]) -> Iterator[None]:
    try:
        yield
    except LtiException as error:
        raise refused(_explanation(error, platform, claims)) from None
    except (AttributeError, TypeError):
        # The library trusts every claim to have its proper type.
        raise refused("The portal's message is not valid LTI 1.3: a claim has the wrong form.") from None


def _explanation(error: LtiException, platform: Platform, claims: dict[str, Any]) -> str:
    text, cause = str(error), error.__cause__
    if isinstance(cause, jwt.ExpiredSignatureError | jwt.ImmatureSignatureError):
        return (
            f"The launch has expired, or is not valid yet. {_AGAIN} If this keeps happening, "
            "compare the clocks of the portal and the i-Disc server."
        )
    if isinstance(cause, jwt.InvalidSignatureError) or isinstance(error, LtiKeyException):
        return (
            f"The launch's signature is not by a key from {platform.key_set_url}. "
            "Check key_set_url in the LTI settings."
        )
    if "state" in text.lower():
        return (
            f"This browser did not begin this launch, or began it over {LIFETIME_S // 60} minutes ago: "
            f"its state cookie is missing. {_AGAIN} If this keeps happening, set the tool to open in a "
            "new window, and check that public_url in the LTI settings is the address the portal uses."
        )
    if "nonce" in text.lower():
        return f"The launch's nonce is not the one that this login asked for. {_AGAIN}"
    if "deployment" in text.lower():
        return (
            f"The deployment {_quoted(claims.get(CLAIM + 'deployment_id'))} is not registered for "
            f"{platform.issuer}. Add it to deployment_ids in the LTI settings."
        )
    return f"The portal's message is not valid LTI 1.3: {text[:200]}"


def _quoted(value: object) -> str:
    return f"“{str(value or '')[:200]}”"
