"""Replies that many ask for, made and compressed once."""

import gzip
import hashlib
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from cachetools import LRUCache, cached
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


def _compressed(_key: Hashable, make: Callable[[], bytes]) -> CompressedReply:
    content = make()
    return CompressedReply(gzip.compress(content, 6, mtime=0), hashlib.sha256(content).hexdigest()[:20])


class ReplyCache:
    """A class that asks for one thing at once has it made once. What exceeds the capacity is not kept."""

    def __init__(self, capacity_bytes: int = CACHE_BYTES) -> None:
        replies: LRUCache[Hashable, CompressedReply] = LRUCache(
            capacity_bytes, getsizeof=lambda reply: len(reply.gzipped) + _OVERHEAD_BYTES
        )
        self.get = cached(replies, key=lambda key, _: key, condition=threading.Condition())(_compressed)
