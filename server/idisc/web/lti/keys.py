"""The portals' public keys, and the tool's own."""

import hashlib
import json
import threading
import time
from collections import defaultdict
from typing import Any

import jwt
from jwt.algorithms import RSAAlgorithm
from jwt.utils import base64url_encode

from idisc.web.lti.fetching import FetchError, check_destination, fetch_json
from idisc.web.lti.messages import refused
from idisc.web.lti.settings_file import Platform, Registry

_FRESH_S = 600
_RETRY_S = 2


def own_key(registry: Registry) -> dict[str, Any]:
    """As a JSON web key. Its id is its thumbprint (RFC 7638), under which portals may have stored it."""
    whole = RSAAlgorithm.to_jwk(registry.private_key.public_key(), as_dict=True)
    key = {name: whole[name] for name in ("e", "kty", "n")}
    thumbprint = hashlib.sha256(json.dumps(key, separators=(",", ":")).encode()).digest()
    return key | {"kid": base64url_encode(thumbprint).decode(), "alg": "RS256", "use": "sig"}


def sign(registry: Registry, claims: dict[str, Any]) -> str:
    return jwt.encode(claims, registry.private_key, "RS256", {"kid": own_key(registry)["kid"]})


class KeySets:
    """A class that launches at once causes one request to its portal."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._fetched: dict[str, tuple[float, list[jwt.PyJWK], str | None]] = {}
        self._locks: dict[str, threading.Lock] = defaultdict(threading.Lock)

    def find(self, platform: Platform, key_id: object) -> jwt.PyJWK | None:
        url = platform.key_set_url
        with self._locks[url]:
            then_s, keys, failure = self._fetched.get(url, (float("-inf"), [], None))
            # A key that is not known may be the portal's new one.
            known = any(key.key_id == key_id for key in keys)
            if time.monotonic() - then_s > (_FRESH_S if known else _RETRY_S):
                try:
                    keys, failure = self._fetch(platform), None
                except FetchError as error:
                    keys, failure = [], str(error)
                self._fetched[url] = time.monotonic(), keys, failure
        if failure:
            raise refused(
                f"The portal's keys could not be fetched. {failure} Check key_set_url in the LTI settings.",
                424,
            )
        return next((key for key in keys if key.key_id == key_id), None)

    def _fetch(self, platform: Platform) -> list[jwt.PyJWK]:
        if platform.self_registered:
            check_destination(platform.key_set_url, self._registry)
        return fetch_keys(platform.key_set_url, redirects=not platform.self_registered)


def fetch_keys(url: str, *, redirects: bool = False) -> list[jwt.PyJWK]:
    answer = fetch_json(url, redirects=redirects)
    try:
        # A symmetric key that is published would let anybody sign.
        keys = [key for key in jwt.PyJWKSet.from_dict(answer).keys if key.key_type in ("RSA", "EC")]
    except (jwt.PyJWTError, AttributeError, KeyError, TypeError, ValueError):
        keys = []
    if not keys:
        raise FetchError(f"{url[:200]} holds no public key.")
    return keys
