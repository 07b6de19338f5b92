"""Stores the events of all who send at about the same time in one transaction.

A transaction costs far more than an event does, so the fuller the hall, the cheaper each of them gets.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field

from sqlalchemy import Connection

from idisc.classes.record import events, students
from idisc.classes.record.classes import Class
from idisc.classes.record.database import Away, Database
from idisc.classes.record.students import Student
from idisc.replies.record import EventBatch

_PERIOD_S = 0.015
"""From the start of one transaction to that of the next, at least."""


@dataclass(frozen=True, slots=True)
class _Sending:
    map: str
    code: str
    identity: str
    batch: EventBatch
    is_topic: Callable[[str], bool]
    stored: Future[int | None] = field(default_factory=Future)


class GroupCommit:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._waiting: list[_Sending] = []
        self._waiting_lock = threading.Lock()
        self._turn = threading.Lock()
        self._next_s = 0.0

    def store(
        self, map: str, code: str, identity: str, batch: EventBatch, is_topic: Callable[[str], bool]
    ) -> int | None:
        """Gives the number of new events, once they are committed.

        None means that the batch is unusual in some way, and has to be stored by itself.
        """
        sending = _Sending(map, code, identity, batch, is_topic)
        with self._waiting_lock:
            self._waiting.append(sending)
            is_first = len(self._waiting) == 1
        if is_first:
            with self._turn:
                time.sleep(max(self._next_s - time.monotonic(), 0))
                self._next_s = time.monotonic() + _PERIOD_S
                with self._waiting_lock:
                    group, self._waiting = self._waiting, []
                self._commit(group)
        return sending.stored.result()

    def _commit(self, group: list[_Sending]) -> None:
        try:
            with self._database.writing() as connection:
                counts = _store(connection, group)
        except Away:
            for sending in group:
                sending.stored.set_exception(Away())
            return
        except Exception:
            # By itself, each batch meets only its own fault.
            counts = [None] * len(group)
        for sending, count in zip(group, counts, strict=True):
            sending.stored.set_result(count)


def _store(connection: Connection, group: list[_Sending]) -> list[int | None]:
    found = students.lock_free(connection, {each.code for each in group}, {each.identity for each in group})
    by_class: dict[Class, dict[int, Student]] = {}
    for at, sending in enumerate(group):
        # Each is taken once, since a second batch has to see what the first has added.
        if member := found.pop(sending.identity, None):
            class_, student = member
            if class_.map == sending.map and student.epoch == sending.batch["epoch"]:
                by_class.setdefault(class_, {})[at] = student
    rows: list[dict[str, int]] = []
    for class_, senders in sorted(by_class.items(), key=lambda each: each[0].id):
        keys = {key for at in senders for key in events.topics_of(group[at].batch)}
        ids = events.topic_ids(connection, class_, keys, group[min(senders)].is_topic)
        for at, student in senders.items():
            rows += events.rows_of(class_, student, group[at].batch, ids)
    stored = events.add(connection, rows)
    counts = {at: stored[student.id] for senders in by_class.values() for at, student in senders.items()}
    return [counts.get(at) for at in range(len(group))]
