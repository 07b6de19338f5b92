"""How often one address may ask."""

import time
from collections.abc import Callable
from ipaddress import ip_address

from aiohttp import web
from cachetools import LRUCache

from idisc.web.errors import HttpError
from idisc.web.settings import BURST_S, Settings

_ADDRESSES_KEPT = 10_000


class RateLimiter:
    """A token bucket for each address. An address that is forgotten starts again with a full one."""

    def __init__(self, requests_per_s: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._rate = requests_per_s
        self._clock = clock
        self._buckets: LRUCache[str, tuple[float, float]] = LRUCache(_ADDRESSES_KEPT)

    def take(self, address: str) -> bool:
        now_s, full = self._clock(), self._rate * BURST_S
        left, then_s = self._buckets.get(address, (full, now_s))
        left = min(full, left + (now_s - then_s) * self._rate)
        allowed = left >= 1
        self._buckets[address] = (left - allowed, now_s)
        return allowed

    def check(self, address: str) -> None:
        if not self.take(address):
            raise HttpError("Too many requests come from your address. Wait a moment.", "busy")


def from_proxy(request: web.BaseRequest, settings: Settings) -> bool:
    if not request.remote:
        return False
    peer = ip_address(request.remote)
    return any(peer in network for network in settings.proxies)


def client_address(request: web.BaseRequest, settings: Settings) -> str:
    forwarded = request.headers.getall("X-Forwarded-For", [])
    if forwarded and from_proxy(request, settings):
        # The last is the proxy's own word; the client may have written the others.
        return forwarded[-1].rpartition(",")[2].strip()[:64]
    return request.remote or ""
