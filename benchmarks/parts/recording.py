"""A class sends events to two replicas on PostgreSQL, and one is killed half way. Beside a bare insertion."""

import asyncio
import json
import secrets
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from urllib.parse import urlsplit

import psycopg
import requests

from benchmarks.options import Options
from benchmarks.support.load import NO_REPLY, Connection, Tally, without_pauses
from benchmarks.support.postgresql import Cluster
from benchmarks.support.servers import Server, running, serving
from benchmarks.table import Peer, Row, Target
from idisc.cli.serve import EXAMPLE

_STUDENTS = 2000
_PERIOD_S = 10
_RESENT_SHARE = 0.02
"""Of the events that were acknowledged, as if the reply had been lost."""
_ATTEMPTS = 10

# It checks no credential and no topic, and has no transaction but the statement's own.
_BARE = """
import asyncio, socket, sys, threading
from concurrent.futures import ThreadPoolExecutor
import psycopg
from aiohttp import web

own = threading.local()

def connect():
    own.db = psycopg.connect(sys.argv[1], autocommit=True)

threads = ThreadPoolExecutor(8, initializer=connect)
INSERT = "INSERT INTO events VALUES (%(id)s, %(topic)s, %(action)s, %(at)s) ON CONFLICT DO NOTHING"

async def store(request):
    (event,) = (await request.json())["events"]
    await asyncio.get_running_loop().run_in_executor(threads, lambda: own.db.execute(INSERT, event))
    return web.json_response({"stored": 1})

app = web.Application()
app.router.add_post("/{path:.*}", store)
listener = socket.create_server(("127.0.0.1", 0))
print(f"http://127.0.0.1:{listener.getsockname()[1]}/", flush=True)
web.run_app(app, sock=listener, print=None, access_log=None)
"""


@dataclass(frozen=True)
class _Class:
    path: str
    topics: list[str]
    students: list[tuple[str, str]]
    """The secret and the epoch of each."""


@dataclass(frozen=True)
class _Outcome:
    tally: Tally
    sent: int
    lost: int
    doubled: int


def _enrol(server: Server, key: str) -> _Class:
    api = server.api(EXAMPLE)
    with requests.Session() as session:

        def post(url: str, credential: str, body: object = None) -> dict:
            reply = session.post(url, json=body, headers={"Authorization": f"Bearer {credential}"})
            reply.raise_for_status()
            return reply.json()

        me = f"{api}classes/{post(api + 'classes', key, {'name': 'A full hall'})['id']}/me"
        drawn = [secrets.token_urlsafe(24) for _ in range(_STUDENTS)]
        students = [(secret, post(me, secret)["member"]["epoch"]) for secret in drawn]
        topics = [hit["id"] for hit in session.get(api + "search?q=.&limit=1000").json()["results"]]
    return _Class(urlsplit(me).path + "/events", topics, students)


async def _study(
    number: int, class_: _Class, replicas: Sequence[Server], began_s: float, rounds: int, tally: Tally
) -> list[int]:
    """Gives the ids of the events. What fails is sent again, to the other replica."""
    (secret, epoch), lot, ids = class_.students[number], Random(number), []
    side, connection = number % 2, None

    async def send(body: bytes) -> int:
        nonlocal side, connection
        status = NO_REPLY
        for _ in range(_ATTEMPTS):
            with suppress(OSError):
                connection = connection or await Connection.to(replicas[side].url)
                if (status := await connection.ask(class_.path, body, secret)) == 200:
                    break
                connection.close()
            side, connection = 1 - side, None
        return status

    first_s = began_s + lot.random() * _PERIOD_S
    for due_s in (first_s + at * _PERIOD_S for at in range(rounds)):
        await asyncio.sleep(due_s - time.monotonic())
        ids.append(lot.getrandbits(53))
        now = round(time.time() * 1000)
        event = {"id": ids[-1], "topic": lot.choice(class_.topics), "action": "opened", "at": now}
        body = json.dumps({"epoch": epoch, "sent": now, "events": [event]}).encode()
        tally.add(await send(body), due_s)
        if lot.random() < _RESENT_SHARE:
            await send(body)
    if connection:
        connection.close()
    return ids


def _run(class_: _Class, replicas: Sequence[Server], database: str, rounds: int) -> _Outcome:
    tally = Tally()

    async def term() -> list[list[int]]:
        began_s = time.monotonic() + 1
        asyncio.get_running_loop().call_later(1 + rounds * _PERIOD_S / 2, replicas[0].process.kill)
        return await asyncio.gather(
            *(_study(n, class_, replicas, began_s, rounds, tally) for n in range(_STUDENTS))
        )

    with without_pauses():
        sent = Counter(id_ for ids in asyncio.run(term()) for id_ in ids)
    with psycopg.connect(database) as connection:
        stored = Counter(key for (key,) in connection.execute("SELECT key FROM events"))
    return _Outcome(tally, sent.total(), (sent - stored).total(), (stored - sent).total())


def measure(options: Options) -> Iterator[Row]:
    rounds, key = options.choose(quick=2, usual=6, long=30), secrets.token_urlsafe()
    with Cluster(durable=True) as cluster:
        database = cluster.new_database()
        started = {"flags": ("--record", database), "environment": {"IDISC_KEY": key}}
        with serving(EXAMPLE, **started) as one, serving(EXAMPLE, **started) as other:
            class_ = _enrol(one, key)
            ours = _run(class_, (one, other), database, rounds)
        database = cluster.new_database()
        with psycopg.connect(database) as connection:
            connection.execute(
                "CREATE TABLE events (key bigint PRIMARY KEY, topic text, action text, at bigint)"
            )
        with running(["-c", _BARE, database]) as one, running(["-c", _BARE, database]) as other:
            bare = _run(class_, (one, other), database, rounds)

    def peer(figure: float) -> Peer:
        return Peer("bare aiohttp and psycopg", figure)

    what = f"{_STUDENTS:,} students recording, one of two replicas killed"
    for name, percent, target in (("99th percentile", 99, Target("≤", 200)), ("median", 50, None)):
        yield Row(
            f"{what}, {name}",
            ours.tally.percentile_ms(percent),
            "ms",
            peer(bare.tally.percentile_ms(percent)),
            target,
        )
    yield Row(f"Of their {ours.sent:,} events, lost", ours.lost, "", peer(bare.lost), Target("≤", 0))
    yield Row(f"Of their {ours.sent:,} events, doubled", ours.doubled, "", peer(bare.doubled), Target("≤", 0))
