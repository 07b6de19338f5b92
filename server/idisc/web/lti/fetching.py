"""Requests to a portal. An address that a portal gives must not lead into the server's own network."""

import json
import re
import socket
import time
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

import requests

from idisc.web.lti.messages import quoted
from idisc.web.lti.settings_file import Registry, is_local

_TIMEOUT_S = 5
_WHOLE_REPLY_S = 15
_MOST_BYTES = 1_000_000
# No user, backslash or escape in the host, about which two parsers might disagree.
_PLAIN_URL = re.compile(r"https?://([A-Za-z0-9_.-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?([/?][!-\"$-~]*)?")


class FetchError(Exception):
    """Its text is fit to show."""


def check_form(url: object, registry: Registry) -> str:
    """Only a server that is itself a trial on one machine takes plain http, and only from that machine."""
    try:
        if not isinstance(url, str) or not _PLAIN_URL.fullmatch(url) or urlsplit(url).port == 0:
            raise ValueError
    except ValueError:
        raise FetchError(f"{quoted(url)} is not a plain web address.") from None
    if not url.startswith("https:") and not _is_trial(url, registry):
        raise FetchError(f"{_shown(url)} is not an https address.")
    return url


def check_destination(url: object, registry: Registry) -> str:
    """A name that resolves differently a moment later gains nothing: the certificate will not fit."""
    url = check_form(url, registry)
    if _is_trial(url, registry):
        return url
    host = urlsplit(url).hostname
    try:
        addresses = [ip_address(found[4][0]) for found in socket.getaddrinfo(host, None)]
    except (OSError, UnicodeError):
        raise FetchError(f"The i-Disc server cannot find the host {host}.") from None
    for found in addresses:
        address = getattr(found, "ipv4_mapped", None) or found
        public = address.is_global and not address.is_multicast
        if not public and not any(address in network for network in registry.private_networks):
            raise FetchError(
                f"{host} is not on the public internet. If the portal is in your own network, the i-Disc "
                "server's operator can add that to private_networks in the LTI settings."
            )
    return url


def fetch_json(
    url: str, *, redirects: bool = False, bearer: str | None = None, body: object = None
) -> dict[str, Any]:
    """Gets an object, or posts `body` and gets one in return."""

    def authorise(prepared: requests.PreparedRequest) -> requests.PreparedRequest:
        # Given even without a token, because requests would otherwise send what it finds in .netrc.
        prepared.headers.update({"Authorization": f"Bearer {bearer}"} if bearer else {})
        return prepared

    try:
        with requests.request(
            "GET" if body is None else "POST",
            url,
            json=body,
            auth=authorise,
            headers={"User-Agent": "i-Disc", "Accept": "application/json"},
            allow_redirects=redirects,
            timeout=_TIMEOUT_S if body is None else _WHOLE_REPLY_S,
            stream=True,
        ) as reply:
            if not 200 <= reply.status_code < 300:
                raise FetchError(f"{_shown(url)} answered with the status {reply.status_code}.")
            answer = json.loads(_content(reply))
    except requests.exceptions.SSLError:
        raise FetchError(f"The i-Disc server does not trust the certificate of {_shown(url)}.") from None
    except requests.RequestException:
        raise FetchError(f"The i-Disc server got no answer from {_shown(url)}.") from None
    except (ValueError, RecursionError):
        answer = None
    if not isinstance(answer, dict):
        raise FetchError(f"{_shown(url)} did not answer with a JSON object.")
    return answer


def _content(reply: requests.Response) -> bytes:
    content, deadline_s = b"", time.monotonic() + _WHOLE_REPLY_S
    for chunk in reply.iter_content(4096):
        content += chunk
        if len(content) > _MOST_BYTES or time.monotonic() > deadline_s:
            raise FetchError(f"The answer of {_shown(reply.url)} is too long.")
    return content


def _is_trial(url: str, registry: Registry) -> bool:
    return is_local(url) and is_local(registry.public_url)


def _shown(url: str) -> str:
    """Canvas has a token in the query."""
    return url.partition("?")[0][:200]
