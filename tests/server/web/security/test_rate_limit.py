import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from idisc.web.security.rate_limit import RateLimiter
from idisc.web.settings import BURST_S, REQUESTS_PER_S
from idisc.web.transport.compression import ReplyCache


def test_a_lecture_hall_behind_one_address_never_meets_the_rate_limit():
    now_s = 0
    rate_limiter = RateLimiter(REQUESTS_PER_S, lambda: now_s)
    # 500 open the page in one instant, with twelve requests each, and then each asks once a second.
    assert all(rate_limiter.take("hall") for _ in range(500 * 12))
    for step in range(500 * 60):
        now_s = step / 500
        assert rate_limiter.take("hall")


def test_an_address_past_its_rate_waits_while_others_go_on():
    now_s = 0
    rate_limiter = RateLimiter(2, lambda: now_s)
    assert sum(rate_limiter.take("greedy") for _ in range(100)) == 2 * BURST_S
    assert rate_limiter.take("other")
    now_s = 1
    assert sum(rate_limiter.take("greedy") for _ in range(100)) == 2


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
