"""Compressing replies, and keeping those that many ask for."""

import gzip
import hashlib
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache

import flask
from cachetools import LRUCache, cached
from werkzeug.http import parse_accept_header, quote_etag
from werkzeug.sansio.request import Request
from werkzeug.utils import get_content_type

from idisc.effort import Effort, need
from idisc.web.settings import ANSWER_CACHE_BYTES, CACHE_BYTES
from idisc.web.transport.reply import Headers, Reply, json_reply, vary

_COMPRESS_FROM_BYTES = 1200
_OVERHEAD_BYTES = 1024
_LARGE_BYTES = 500_000
"""A scene of this size is mostly numbers, for which a lower level does as well in half the time."""


@lru_cache(64)
def _offers_gzip(encodings: str | None) -> bool:
    return bool(parse_accept_header(encodings)["gzip"])


def accepts_gzip(request: Request) -> bool:
    return _offers_gzip(request.headers.get("Accept-Encoding"))


def compress(body: bytes, headers: Headers, request: Request) -> bytes:
    """The body to send, compressed quickly if that is worth it. The headers are changed to fit."""
    if len(body) < _COMPRESS_FROM_BYTES or headers.get("Content-Encoding"):
        return body
    vary(headers, "Accept-Encoding")
    if not accepts_gzip(request):
        return body
    headers["Content-Encoding"] = "gzip"
    return gzip.compress(body, 1, mtime=0)


def compressed_json(content: object, request: Request) -> Reply:
    plain = json_reply(content)
    return Reply(compress(plain.body, plain.headers, request), plain.headers)


@dataclass(frozen=True, slots=True)
class CompressedReply:
    gzipped: bytes
    tag: str
    """Follows from the content alone, so it is the same on every replica."""

    def reply(self, request: Request, mimetype: str) -> Reply:
        headers = {
            "Content-Type": get_content_type(mimetype, "utf-8"),
            "ETag": quote_etag(self.tag, weak=True),
            "Vary": "Accept-Encoding",
        }
        if request.if_none_match.contains_weak(self.tag):
            return Reply(b"", headers, 304)
        if accepts_gzip(request):
            return Reply(self.gzipped, headers | {"Content-Encoding": "gzip"})
        need(Effort.QUICK)
        return Reply(gzip.decompress(self.gzipped), headers)

    def response(self, mimetype: str) -> flask.Response:
        """To Flask's current request."""
        return self.reply(flask.request, mimetype).for_flask()


def _compressed(_key: Hashable, make: Callable[[], bytes]) -> CompressedReply:
    content = make()
    level = 5 if len(content) > _LARGE_BYTES else 6
    return CompressedReply(gzip.compress(content, level, mtime=0), hashlib.sha256(content).hexdigest()[:20])


class ReplyCache:
    """Large replies, such as scenes and scripts. A class that asks for one at once has it made once.

    What exceeds the capacity is not kept.
    """

    def __init__(self, capacity_bytes: int = CACHE_BYTES) -> None:
        self._replies: LRUCache[Hashable, CompressedReply] = LRUCache(
            capacity_bytes, getsizeof=lambda reply: len(reply.gzipped) + _OVERHEAD_BYTES
        )
        self._lock = threading.Condition()
        self._make = cached(self._replies, key=lambda key, _: key, condition=self._lock)(_compressed)

    def get(self, key: Hashable, make: Callable[[], bytes]) -> CompressedReply:
        with self._lock:
            if kept := self._replies.get(key):
                return kept
        need(Effort.ORDINARY)
        return self._make(key, make)


class AnswerCache:
    """Small replies, ready to send: students of one course type the same letters and open the same topics.

    They are kept apart from the large ones, which a flood of them would otherwise push out.
    """

    def __init__(self, capacity_bytes: int = ANSWER_CACHE_BYTES) -> None:
        self._answers: LRUCache[Hashable, tuple[Reply, int]] = LRUCache(
            capacity_bytes, getsizeof=lambda answer: answer[1]
        )
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Reply | None:
        with self._lock:
            kept = self._answers.get(key)
        return kept and kept[0]

    def keep(self, key: Hashable, reply: Reply, key_bytes: int) -> None:
        size_bytes = len(reply.body) + key_bytes + _OVERHEAD_BYTES
        if size_bytes < self._answers.maxsize / 100:
            with self._lock:
                self._answers[key] = reply, size_bytes
