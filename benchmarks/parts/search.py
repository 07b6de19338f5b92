"""Search and similar topics on freedb, asked of a running server."""

import json
import random
import time
from collections.abc import Iterator
from http.client import HTTPConnection
from statistics import median
from typing import Any
from urllib.parse import quote, urlsplit

from benchmarks.options import CannotMeasure, Options
from benchmarks.support.servers import serving
from benchmarks.table import Row, Target

_PATTERNS = (
    ".*",
    "e",
    "e.",
    r"\d{4}",
    "[aeiou]{2}",
    "^[a-m]",
    "s$",
    r"\bthe\b",
    "love|night",
    "^a.*z$",
    "(?i)love",
    r"\pL+ \pL+$",
)
_FORTY_WORDS = (
    "love night blue rock live best song time world dance heart dream life girl home fire rain moon "
    "star road king gold soul jazz city wind light black white river summer winter angel "
    "baby sweet wild little old new day"
)
_ALTERNATIVES = _FORTY_WORDS.replace(" ", "|")


def _ask(connection: HTTPConnection, url: str) -> tuple[float, Any]:
    """The milliseconds until the whole reply has come, and the reply."""
    began_s = time.perf_counter()
    connection.request("GET", url.removeprefix(f"http://{urlsplit(url).netloc}"))
    reply = connection.getresponse()
    content = reply.read()
    spent_ms = 1000 * (time.perf_counter() - began_s)
    if reply.status != 200:
        raise CannotMeasure(f"{url} was answered with status {reply.status}.")
    return spent_ms, json.loads(content)


def _search_ms(connection: HTTPConnection, api: str, pattern: str, repeats: int) -> float:
    # An empty group changes no hit, but keeps a pattern from being found compiled.
    padding = "" if pattern.isalpha() else "()"
    urls = [f"{api}search?q={quote(pattern + padding * repeat)}" for repeat in range(repeats)]
    return median(_ask(connection, url)[0] for url in urls)


def measure(options: Options) -> Iterator[Row]:
    with serving(path := options.map("freedb")) as server:
        api, connection = server.api(path), HTTPConnection(urlsplit(server.url).netloc)
        repeats, target = 3 * options.runs, Target("≤", 50)
        slowest_ms, pattern = max((_search_ms(connection, api, each, repeats), each) for each in _PATTERNS)
        what = f"Search, freedb, slowest of {len(_PATTERNS)} everyday patterns (`{pattern}`)"
        yield Row(what, slowest_ms, "ms", target=target)
        what = f"Search, freedb, {len(_FORTY_WORDS.split())} alternatives"
        yield Row(what, _search_ms(connection, api, _ALTERNATIVES, repeats), "ms", target=target)

        chance, total = random.Random(0), _ask(connection, f"{api}search?q=.")[1]["total"]
        segments = _ask(connection, f"{api}scene")[1]["segments"]
        topics = [segment for segment in segments if segment["kind"] == "topic"][:20]
        for offset in chance.choices(range(total), k=20 * options.runs):
            topics += _ask(connection, f"{api}search?q=.&limit=1&offset={offset}")[1]["results"]
        urls = [f"{api}topics/{quote(topic['id'], safe='')}/similar" for topic in topics]
        slowest_ms = max(median(_ask(connection, url)[0] for _ in range(3)) for url in urls)
        yield Row(f"Similar topics, freedb, slowest of {len(urls)}", slowest_ms, "ms", target=Target("<", 50))
        connection.close()
