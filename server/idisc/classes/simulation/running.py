"""Gives each served map a simulated class in mid-term that keeps studying, and one whose term is over."""

import threading
import time
from collections import deque
from contextlib import suppress
from dataclasses import replace
from random import Random

from sqlalchemy import Connection, select

from idisc.classes.monitoring.course import Course
from idisc.classes.record import bulk, classes, events, pseudonyms, schema
from idisc.classes.record.classes import Class, NoSuchClass
from idisc.classes.record.database import Away, Database
from idisc.classes.record.students import Student
from idisc.classes.record.times import DAY_MS, now_ms, week_ms
from idisc.classes.simulation.term import WEEKS, SimulatedStudent, Syllabus, simulate
from idisc.maps.entry import Entry
from idisc.queries import MapQueries, Presentation
from idisc.replies.record import EventAction, EventBatch, StudentEvent, VainSearch

_WEEK_MS = 7 * DAY_MS
_WEEKS_GONE, _WEEKS_SINCE_EARLIER = 7, 26
_TICK_S = 1.2
_WAITING_S = 0.1
_PRESENT = 18
_SOUGHT = ("deadline", "videos", "cheatsheet", "syllabus", "quiz", "java", "flashcards", "glossary")
_SEARCH_COUNTS = (23, 16, 11, 7, 3, 2)


class Simulation:
    """For a record of its own, since it makes its classes anew at every start."""

    def __init__(self, database: Database, entries: list[Entry]) -> None:
        self._database = database
        # The classes are there before their maps are read, so that the first visitor finds them.
        with database.writing() as connection:
            self._waiting = {
                entry: [
                    classes.create(connection, entry.name, name, "simulated", None)
                    for name in ("Simulated class, last term", "Simulated class")
                ]
                for entry in entries
            }
        self._running: list[_Studying] = []
        threading.Thread(target=self._run, name="simulation", daemon=True).start()

    def _run(self) -> None:
        while self._waiting or self._running:
            time.sleep(_TICK_S if self._running else _WAITING_S)
            with suppress(Away):
                for entry in list(self._waiting):
                    if queries := entry.queries:
                        self._begin(queries, *self._waiting[entry])
                        del self._waiting[entry]
                for studying in list(self._running):
                    try:
                        with self._database.writing() as connection:
                            studying.advance(connection)
                    except NoSuchClass:
                        self._running.remove(studying)

    def _begin(self, queries: MapQueries, earlier: Class, present: Class) -> None:
        syllabus, monday_ms = Syllabus(Course(queries, Presentation())), week_ms(now_ms())
        if not syllabus.lessons:
            return
        in_vain = (text for text in _SOUGHT if not queries.find(text)["total"])
        sought = [text for count, text in zip(_SEARCH_COUNTS, in_vain, strict=False) for _ in range(count)]
        with suppress(NoSuchClass), self._database.writing() as connection:
            _fill(
                connection, earlier, syllabus, monday_ms - _WEEKS_SINCE_EARLIER * _WEEK_MS, sought, Random(1)
            )
        with suppress(NoSuchClass), self._database.writing() as connection:
            start_ms = monday_ms - _WEEKS_GONE * _WEEK_MS
            students = _fill(connection, present, syllabus, start_ms, sought, lot := Random(2))
            studying = _Studying(present, students, now_ms() - start_ms, lot)
            for _ in range(3 * _PRESENT):
                studying.advance(connection)
            self._running.append(studying)


def _fill(
    connection: Connection, class_: Class, syllabus: Syllabus, start_ms: int, sought: list[str], lot: Random
) -> dict[str, SimulatedStudent]:
    """With the term that began at `start_ms`, as far as it has come. Gives its students by pseudonym."""
    classes.locked(connection, class_)
    students, gone_ms = simulate(syllabus, lot), now_ms() - start_ms
    names = pseudonyms.draw(len(students), lot=lot)
    places = {lesson: at for at, lesson in enumerate(syllabus.lessons)}
    rows = [
        (who, places[step.topic], schema.ACTIONS.index(step.action), start_ms + step.time_ms)
        for who, student in enumerate(students)
        for step in student.steps
        if step.time_ms < gone_ms
    ]
    student, topic, action, time_ms = ([row[at] for row in rows] for at in range(4))
    grades = [each.grade for each in students] if gone_ms > WEEKS * _WEEK_MS else None
    topics = [bulk.Topic(lesson) for lesson in syllabus.lessons]
    bulk.fill(connection, class_, names, topics, student, topic, action, time_ms, grades)
    events.store_searches(
        connection, class_, [VainSearch(id=at, text=text) for at, text in enumerate(sought)]
    )
    return dict(zip(names, students, strict=True))


class _Studying:
    """Some students are there at a time. Mostly they revise, so that the course lasts for hours."""

    def __init__(
        self, class_: Class, students: dict[str, SimulatedStudent], gone_ms: int, lot: Random
    ) -> None:
        self._class = class_
        self._lot = lot
        self._ahead = {
            name: deque(step for step in each.steps if step.time_ms >= gone_ms)
            for name, each in students.items()
        }
        self._opened = {
            name: [step.topic for step in each.steps if step.action == "opened" and step.time_ms < gone_ms]
            for name, each in students.items()
        }
        # Those with nothing ahead have stalled, and stay away.
        keen = [name for name in students if self._ahead[name] and self._opened[name]]
        self._turns = deque(lot.sample(keen, len(keen)))

    def advance(self, connection: Connection) -> None:
        if not self._turns:
            return
        if self._lot.random() < 0.015:
            self._turns.rotate(-1)
        name = self._turns[self._lot.randrange(min(_PRESENT, len(self._turns)))]
        topic, action = self._next(name)
        students = schema.students.c
        columns = (students.id, students.pseudonym, students.epoch, students.joined_ms, students.event_count)
        found = select(*columns).where(students.class_id == self._class.id, students.pseudonym == name)
        if not (row := connection.execute(found).first()):
            raise NoSuchClass
        event = StudentEvent(id=self._lot.getrandbits(53), topic=topic, action=action, at=0)
        batch = EventBatch(epoch="", sent=0, events=[event])
        events.store(connection, self._class, replace(Student(*row), epoch=""), batch, lambda _: False)

    def _next(self, name: str) -> tuple[str, EventAction]:
        if not self._ahead[name] or self._lot.random() > 0.1:
            return self._lot.choice(self._opened[name][-6:]), self._lot.choice(("selected", "opened"))
        step = self._ahead[name].popleft()
        if step.action == "opened":
            self._opened[name].append(step.topic)
        return step.topic, step.action
