import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from idisc.web.transport.compression import ReplyCache


def test_the_scene_is_compressed_and_sent_only_once(garden_server):
    first = garden_server.get("/api/maps/garden/scene")
    assert first.headers["Content-Encoding"] == "gzip"
    again = garden_server.get("/api/maps/garden/scene", headers={"If-None-Match": first.headers["ETag"]})
    assert (again.status_code, again.content) == (304, b"")
    plain = garden_server.get("/api/maps/garden/scene", headers={"Accept-Encoding": "identity"})
    assert "Content-Encoding" not in plain.headers
    assert plain.json() == first.json()


def test_the_cache_drops_the_least_used_to_stay_within_its_bytes():
    reply_cache, made = ReplyCache(capacity_bytes=35_000), []

    def get(key, size_bytes=10_000):
        return reply_cache.get(key, lambda: made.append(key) or os.urandom(size_bytes))

    for key in "abcadab":
        get(key)
    assert made == list("abcdb")
    assert len(get("larger than the cache", 50_000).gzipped) > 50_000


def test_what_many_ask_for_at_once_is_made_once():
    reply_cache, made, together = ReplyCache(), [], threading.Barrier(8)

    def make():
        made.append(1)
        time.sleep(0.05)
        return b"scene"

    def ask(_):
        together.wait()
        return reply_cache.get("scene", make)

    with ThreadPoolExecutor(8) as threads:
        assert len(set(threads.map(ask, range(8)))) == 1
    assert made == [1]


def test_a_failure_is_not_cached_and_blocks_nobody():
    reply_cache = ReplyCache()
    with pytest.raises(ZeroDivisionError):
        reply_cache.get("key", lambda: 1 / 0)
    assert reply_cache.get("key", lambda: b"fine").tag
