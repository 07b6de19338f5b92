"""The class view on a million events, in both databases, and how soon news crosses to another replica."""

import asyncio
import secrets
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import aiohttp
import msgpack
import numpy as np
import requests
from sqlalchemy import func, select

from benchmarks.options import CannotMeasure, Options
from benchmarks.support import generated_courses, viewers
from benchmarks.support.chromium import visiting
from benchmarks.support.postgresql import Cluster
from benchmarks.support.servers import Server, serving
from benchmarks.table import Peer, Row, Target
from idisc.classes.monitoring.course import Course
from idisc.classes.record import bulk, classes, pseudonyms, schema
from idisc.classes.record.database import Database
from idisc.classes.record.times import DAY_MS, now_ms
from idisc.maps.loading import load, map_name
from idisc.queries import Presentation

_NOTES = 332
"""Each is six topics."""
_STUDENTS, _EVENTS_EACH = 2000, 500
_TERM_MS = 14 * 7 * DAY_MS
_KEY = secrets.token_hex()
_BEARER = {"Authorization": f"Bearer {_KEY}"}
_A_SECOND = Target("≤", 1000)

_UNTIL_DRAWN = """async () => {
  const { drawnAtMs } = await probe.first;
  const has = (route) => performance.getEntriesByType("resource").some(({ name }) => name.includes(route));
  while (!has("/figures") || !has("/presence")) await new Promise((resolve) => setTimeout(resolve, 10));
  await probe.painted();
  return performance.timeOrigin + performance.now() - drawnAtMs;
}"""


@dataclass(frozen=True)
class _Recorded:
    course: Path
    database: str
    code: str
    topic: str

    @contextmanager
    def serving(self) -> Iterator[Server]:
        flags = "--record", self.database
        with serving(self.course, flags=flags, environment={"IDISC_KEY": _KEY}) as server:
            # It waits for the index of the text, which would compete for the cores.
            requests.get(server.api(self.course) + "find?q=sort")
            yield server

    def address(self, server: Server) -> str:
        return f"{server.api(self.course)}classes/{self.code}/"


def _record(course: Path, url: str) -> tuple[_Recorded, float]:
    """Students select, open and mostly finish lessons from all over the course. Also times the peer."""
    lot, lessons = np.random.default_rng(0), Course(load(course), Presentation())
    topics = [bulk.Topic(lessons.tree.ids[order]) for order in np.flatnonzero(lessons.is_lesson)]
    shape = _STUDENTS, _EVENTS_EACH
    visited = np.sort(lot.integers(len(topics), size=(_STUDENTS, _EVENTS_EACH // 3 + 1))).repeat(3, 1)
    action = np.resize(np.arange(3), _EVENTS_EACH) + np.zeros(shape, int)
    action[(action == 2) & (lot.random(shape) < 0.05)] = schema.ACTIONS.index("stuck")
    time_ms = now_ms() - _TERM_MS + np.sort(lot.integers(_TERM_MS, size=shape))
    columns = (np.indices(shape)[0], visited[:, :_EVENTS_EACH], action, time_ms)
    database, events = Database(url).open(), schema.events.c
    with database.writing(600) as connection:
        class_ = classes.create(connection, map_name(course), "A large class", "link", None)
        bulk.fill(connection, class_, pseudonyms.draw(_STUDENTS), topics, *(each.ravel() for each in columns))
    if url.startswith("postgresql"):
        # As PostgreSQL would have done by itself in the course of a term.
        with database.reading(600) as connection:
            connection.execution_options(isolation_level="AUTOCOMMIT").exec_driver_sql("VACUUM ANALYZE")
    by_topic = select(func.count(events.student_id.distinct())).where(events.class_id == class_.id)
    with database.reading(600) as connection:
        began_s = time.perf_counter()
        connection.execute(by_topic.group_by(events.topic_id, events.action)).all()
        plain_ms = 1000 * (time.perf_counter() - began_s)
    database.close()
    return _Recorded(course, url, class_.code, topics[0].key), plain_ms


def _asking_ms(address: str, *routes: str) -> float:
    def ask(route: str) -> None:
        if not (reply := requests.get(address + route, headers=_BEARER)).ok:
            raise CannotMeasure(f"{route} was refused: {reply.text}")

    began_s = time.perf_counter()
    with ThreadPoolExecutor() as threads:
        list(threads.map(ask, routes))
    return 1000 * (time.perf_counter() - began_s)


class _Student:
    def __init__(self, recorded: _Recorded, server: Server) -> None:
        self._me, self._topic = recorded.address(server) + "me", recorded.topic
        self._headers = {"Authorization": f"Bearer {secrets.token_urlsafe(24)}"}
        self._epoch = requests.post(self._me, headers=self._headers).json()["member"]["epoch"]

    def act(self) -> None:
        event = {"id": secrets.randbits(53), "topic": self._topic, "action": "opened", "at": 0}
        batch = {"epoch": self._epoch, "sent": 0, "events": [event]}
        requests.post(self._me + "/events", json=batch, headers=self._headers).raise_for_status()


async def _drawn_ms(server: Server, course: Path) -> float:
    async with visiting(server.page(course)) as visit:
        await visit.page.request.post(server.url + "instructor", headers=_BEARER)
        await visit.page.reload(wait_until="commit")
        return float(await visit.page.evaluate(_UNTIL_DRAWN))


def _opening_rows(name: str, recorded: _Recorded, plain_ms: float, runs: int) -> Iterator[Row]:
    first, again, replay, drawn, redrawn = [], [], [], [], []
    for _ in range(runs):
        with recorded.serving() as server:
            address = recorded.address(server)
            first.append(_asking_ms(address, "figures", "presence"))
            _Student(recorded, server).act()
            again.append(_asking_ms(address, "figures", "presence"))
            replay.append(_asking_ms(address, "replay"))
        with recorded.serving() as server:
            drawn.append(asyncio.run(_drawn_ms(server, recorded.course)))
            _Student(recorded, server).act()
            redrawn.append(asyncio.run(_drawn_ms(server, recorded.course)))
    what, peer = f"Class view on a million events, {name}", Peer("one GROUP BY", plain_ms)
    yield Row(f"{what}: drawn, first after a restart", median(drawn), "ms", peer, _A_SECOND)
    yield Row(f"{what}: drawn, after a new event", median(redrawn), "ms", peer, _A_SECOND)
    yield Row(f"{what}: its replies, first after a restart", median(first), "ms", peer, _A_SECOND)
    yield Row(f"{what}: its replies after a new event", median(again), "ms", peer, _A_SECOND)
    yield Row(f"{what}: the whole replay", median(replay), "ms", peer)


async def _live_rows(recorded: _Recorded, here: Server, there: Server, runs: int) -> list[Row]:
    async def subscribed(feed: str) -> aiohttp.ClientWebSocketResponse:
        socket = await viewers.connect(session, there.url)
        arguments = [map_name(recorded.course), None, feed, recorded.code, _KEY]
        await viewers.call(socket, "trame.trigger", "subscribe", arguments, {})
        if "error" in (reply := msgpack.unpackb((await socket.receive_bytes())[12:])["result"]):
            raise CannotMeasure(f"A subscription was refused: {reply['error']}")
        return socket

    student, seen_ms, followed_ms = _Student(recorded, here), [], []
    _asking_ms(recorded.address(there), "presence")
    async with aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0)) as session:
        for run in range(3 * runs):
            async with await subscribed("activity") as socket:
                await asyncio.sleep(0.1 * run)
                began_s = time.perf_counter()
                student.act()
                await socket.receive_bytes()
                _asking_ms(recorded.address(there), "figures", "presence")
                seen_ms.append(1000 * (time.perf_counter() - began_s))
        hall = [await subscribed("lead") for _ in range(_STUDENTS)]
        for run in range(3 * runs):
            await asyncio.sleep(0.1 * run)
            began_s, lead = time.perf_counter(), {"view": f"?turn={run}", "session": "lecture"}
            requests.put(recorded.address(here) + "lead", json=lead, headers=_BEARER).raise_for_status()
            await asyncio.gather(*(socket.receive_bytes() for socket in hall))
            followed_ms.append(1000 * (time.perf_counter() - began_s))
    return [
        Row(f"{what}, across replicas, slowest of {len(times)}", max(times), "ms", target=Target("≤", 2000))
        for what, times in (
            ("An event reaches the class view", seen_ms),
            (f"“Follow me” reaches the last of {_STUDENTS:,} students", followed_ms),
        )
    ]


def measure(options: Options) -> Iterator[Row]:
    with TemporaryDirectory() as scratch, Cluster() as cluster:
        course = generated_courses.write(Path(scratch, "course"), _NOTES)
        for name, url in (
            ("SQLite", f"sqlite:///{scratch}/record.db"),
            ("PostgreSQL", cluster.new_database()),
        ):
            recorded, plain_ms = _record(course, url)
            yield from _opening_rows(name, recorded, plain_ms, options.runs)
        with recorded.serving() as here, recorded.serving() as there:
            yield from asyncio.run(_live_rows(recorded, here, there, options.runs))
