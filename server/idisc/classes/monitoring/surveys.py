"""Keeps the classes that instructors are looking at in memory, and lets go of what has been erased."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from sqlalchemy import select

from idisc.classes.monitoring.course import Course
from idisc.classes.monitoring.history import History, read_history
from idisc.classes.monitoring.survey import Survey
from idisc.classes.record import schema
from idisc.classes.record.database import Away, Database
from idisc.hierarchy.presented import PresentedMap
from idisc.queries import MapQueries, Presentation

_READING_LIMIT_S = 60
_IDLE_S = 8 * 24 * 3600
"""Long enough for an instructor who looks once a week."""
_SWEEP_S = 2
_MOST_EVENTS = 4_000_000
"""In all classes together, but for the one last asked about. An event takes about 80 bytes."""


@dataclass(slots=True)
class _Kept:
    used_s: float = 0
    history: History | None = None
    survey: Survey | None = None
    lock: threading.Lock = field(default_factory=threading.Lock)


class Surveys:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._kept: dict[int, _Kept] = {}
        self._courses: WeakKeyDictionary[PresentedMap, Course] = WeakKeyDictionary()
        self._lock = threading.Lock()
        self._is_sweeping = False

    def __len__(self) -> int:
        return len(self._kept)

    def get(self, class_id: int, queries: MapQueries, presentation: Presentation) -> Survey:
        """As the database has it now. It blocks."""
        presented = queries.presented(presentation)
        if not (course := self._courses.get(presented)):
            course = self._courses.setdefault(presented, Course(queries, presentation))
        with self._lock:
            kept = self._kept.setdefault(class_id, _Kept())
            kept.used_s = time.monotonic()
            if not self._is_sweeping:
                self._is_sweeping = True
                threading.Thread(target=self._keep_sweeping, name="surveys", daemon=True).start()
        with kept.lock:
            with self._database.reading(_READING_LIMIT_S) as connection:
                kept.history = read_history(connection, class_id, kept.history)
            if not kept.survey or kept.survey.history is not kept.history or kept.survey.course is not course:
                kept.survey = Survey(kept.history, course)
            return kept.survey

    def sweep(self) -> None:
        """Forgets a class from which anything has been removed, on whichever replica."""
        with self._lock:
            recent = sorted(self._kept.items(), key=lambda each: -each[1].used_s)
            events = 0
            for class_id, kept in recent:
                events += len(kept.history.events) if kept.history else 0
                is_spare = events > _MOST_EVENTS and kept is not recent[0][1]
                if is_spare or kept.used_s < time.monotonic() - _IDLE_S:
                    del self._kept[class_id]
            known = {class_id: kept.history for class_id, kept in self._kept.items() if kept.history}
        if not known:
            return
        classes = schema.classes.c
        with self._database.reading() as connection:
            rows = connection.execute(select(classes.id, classes.revision).where(classes.id.in_(known)))
            revisions = {row.id: row.revision for row in rows}
        with self._lock:
            for class_id, history in known.items():
                if revisions.get(class_id) != history.revision:
                    self._kept.pop(class_id, None)

    def _keep_sweeping(self) -> None:
        while self._is_sweeping:
            time.sleep(_SWEEP_S)
            with suppress(Away):
                self.sweep()
            with self._lock:
                if not self._kept:
                    self._is_sweeping = False
                    return
