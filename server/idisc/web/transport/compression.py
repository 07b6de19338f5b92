"""Replies that many ask for, made and compressed once."""

import gzip
import hashlib
import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass

from cachetools import LRUCache
from flask import Response, request

from idisc.web.settings import CACHE_BYTES

_OVERHEAD_BYTES = 1024


@dataclass(frozen=True, slots=True)
class CompressedReply:
    gzipped: bytes
    tag: str
    """Follows from the content alone, so it is the same on every replica."""

    def response(self, mimetype: str) -> Response:
        if request.if_none_match.contains_weak(self.tag):
            response = Response(status=304)
        elif request.accept_encodings["gzip"]:
            response = Response(self.gzipped, mimetype=mimetype, headers={"Content-Encoding": "gzip"})
        else:
            response = Response(gzip.decompress(self.gzipped), mimetype=mimetype)
        response.set_etag(self.tag, weak=True)
        response.vary.add("Accept-Encoding")
        return response


class ReplyCache:
    """A cache bounded in bytes. A class that asks for one thing at once has it made once."""

    def __init__(self, capacity_bytes: int = CACHE_BYTES) -> None:
        self._replies: LRUCache[Hashable, CompressedReply] = LRUCache(
            capacity_bytes, getsizeof=lambda reply: len(reply.gzipped) + _OVERHEAD_BYTES
        )
        self._making: set[Hashable] = set()
        self._changed = threading.Condition()

    def get(self, key: Hashable, make: Callable[[], bytes]) -> CompressedReply:
        with self._changed:
            self._changed.wait_for(lambda: key not in self._making)
            if reply := self._replies.get(key):
                return reply
            self._making.add(key)
        try:
            content = make()
            reply = CompressedReply(
                gzip.compress(content, 6, mtime=0), hashlib.sha256(content).hexdigest()[:20]
            )
            # What is larger than the whole cache is sent, but not kept.
            with self._changed, suppress(ValueError):
                self._replies[key] = reply
            return reply
        finally:
            with self._changed:
                self._making.remove(key)
                self._changed.notify_all()
