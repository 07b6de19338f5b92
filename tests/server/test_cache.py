from concurrent.futures import ThreadPoolExecutor
from time import sleep

from idisc.cache import Cache


def test_a_value_is_made_once_however_many_ask_and_the_least_used_is_dropped():
    made = []
    cache = Cache(lambda key: (made.append(key), sleep(0.01), key)[-1], 2)
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(cache, "a" * 8)) == {"a"}
    assert [cache(key) for key in "bacab"] == list("bacab")
    assert made == list("abcb")
