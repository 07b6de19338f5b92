from idisc.web.security.rate_limit import RateLimiter
from idisc.web.settings import BURST_S, REQUESTS_PER_S


def test_a_lecture_hall_behind_one_address_never_meets_the_rate_limit():
    now_s = 0
    rate_limiter = RateLimiter(REQUESTS_PER_S, lambda: now_s)
    # 5,000 open the page within ten seconds, with 15 requests each, and then each asks every two seconds.
    for step in range(5000 * 15):
        now_s = step / 7500
        assert rate_limiter.take("hall")
    for step in range(2500 * 10):
        now_s = 10 + step / 2500
        assert rate_limiter.take("hall")


def test_an_address_past_its_rate_waits_while_others_go_on():
    now_s = 0
    rate_limiter = RateLimiter(2, lambda: now_s)
    assert sum(rate_limiter.take("greedy") for _ in range(100)) == 2 * BURST_S
    assert rate_limiter.take("other")
    now_s = 1
    assert sum(rate_limiter.take("greedy") for _ in range(100)) == 2
