"""Search and similar topics on freedb, asked of a running server."""

import json
import random
import time
from collections.abc import Iterator
from http.client import HTTPConnection
from statistics import median
from typing import Any
from urllib.parse import quote, urlsplit

from benchmarks.plan import Plan, Unable
from benchmarks.servers import serving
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


def _ask(connection: HTTPConnection, url: str) -> tuple[float, Any]:
    """The milliseconds until the whole reply has come, and the reply."""
    began_s = time.perf_counter()
    connection.request("GET", url.removeprefix(f"http://{urlsplit(url).netloc}"))
    reply = connection.getresponse()
    content = reply.read()
    spent_ms = 1000 * (time.perf_counter() - began_s)
    if reply.status != 200:
        raise Unable(f"{url} was answered with status {reply.status}.")
    return spent_ms, json.loads(content)


def queries(plan: Plan) -> Iterator[Row]:
    with serving(path := plan.map("freedb")) as server:
        api, connection = server.api(path), HTTPConnection(urlsplit(server.url).netloc)
        for pattern in _PATTERNS:
            # An empty group changes no hit, but keeps a pattern from being found compiled.
            padding = "" if pattern.isalpha() else "()"
            urls = [f"{api}search?q={quote(pattern + padding * run)}" for run in range(3 * plan.runs)]
            replies = [_ask(connection, url) for url in urls]
            what = f"Search for `{pattern}`, freedb ({replies[0][1]['total']:,} hits)"
            yield Row(what, median(ms for ms, _ in replies), "ms", target=Target("≤", 20))

        chance, total = random.Random(0), _ask(connection, f"{api}search?q=.")[1]["total"]
        segments = _ask(connection, f"{api}scene")[1]["segments"]
        topics = [segment for segment in segments if segment["kind"] == "topic"][:20]
        for offset in chance.choices(range(total), k=20 * plan.runs):
            topics += _ask(connection, f"{api}search?q=.&limit=1&offset={offset}")[1]["results"]
        urls = [f"{api}topics/{quote(topic['id'], safe='')}/similar" for topic in topics]
        slowest_ms = max(median(_ask(connection, url)[0] for _ in range(3)) for url in urls)
        yield Row(f"Similar topics, freedb, slowest of {len(urls)}", slowest_ms, "ms", target=Target("<", 50))
        connection.close()
