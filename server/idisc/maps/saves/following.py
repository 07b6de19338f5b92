"""Follows the saves of large courses, each from the revision that it was last read whole as."""

from __future__ import annotations

import logging
import secrets
import threading
import time
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from idisc.maps import inputs, memory
from idisc.maps.editing import EditedMap, Files, Revision
from idisc.maps.saves.events import FileEvents
from idisc.maps.saves.process import Failed, NoteProcess
from idisc.maps.watching import POLL_S
from topicmaps.courses.notes.loader import is_plain_note
from topicmaps.courses.previews.amending import Amender, SavedNote, Section
from topicmaps.errors import TopicMapError

if TYPE_CHECKING:
    from idisc.maps.entry import Entry
    from idisc.maps.saves.splicing import Splicer
    from idisc.queries import MapQueries

log = logging.getLogger(__name__)

_FIRST_PICTURE_S = 0.5
_PAUSE_S = 1
"""After a note is shown, so that the server and the browser have the cores for that."""

Show = Callable[["MapQueries"], None]


class FollowedCourse:
    def __init__(
        self, edited: EditedMap, whole: Revision, skeleton: bytes, process: NoteProcess, show: Show
    ) -> None:
        self.whole = whole
        """Without the instructor's edits. What is shown of saved notes shares its topics."""
        self.times_shown = 0
        self.is_prepared = self.is_ended = False
        self.edited, self._skeleton, self._process, self._show = edited, skeleton, process, show
        self._token = secrets.token_hex(8)
        self._lock = threading.Lock()
        self._digest, self._changes = b"", -1
        self._checks: set[threading.Thread] = set()
        self._is_due = False
        self._resumes_s = 0.0

    @cached_property
    def folders(self) -> set[Path]:
        return {path.parent for path in self.whole.queries.files if is_plain_note(str(path))}

    @property
    def is_busy(self) -> bool:
        """Whether the whole reading should wait."""
        return bool(self._checks) or time.monotonic() < self._resumes_s

    def prepare(self) -> None:
        with self._lock:
            if not self.is_ended:
                self._ask(None)
                with memory.building():
                    self.is_prepared = bool(self._amender and self._splicer)

    def begins(self, changes: int) -> bool:
        """Begins a check unless it has had one for these `Watch.changes`. File events may not have come."""
        is_new, self._changes = changes != self._changes, changes
        if is_new:
            self.check()
        return is_new

    def check(self) -> None:
        """Shows the notes that have been saved, if that is all that has changed. It returns at once."""
        if not self._is_due:
            self._is_due = True
            self._checks.add(thread := threading.Thread(target=self._check, daemon=True))
            thread.start()

    def _check(self) -> None:
        try:
            with self._lock:
                self._is_due = False
                if not self.is_ended and (saved := self._ask(self._digest)):
                    with memory.building():
                        self._show_notes(*saved)
        except TopicMapError:
            pass  # The whole reading will tell what is wrong.
        except Exception:
            log.exception("Showing a saved note of %s failed", self.whole.queries.name)
        finally:
            self._checks.discard(threading.current_thread())

    def _ask(self, digest: bytes | None) -> Any:
        try:
            return self._process.ask(self.whole.queries.name, self._token, self._skeleton, digest)
        except Failed:
            self.is_ended = True
            return None

    def _show_notes(self, digest: bytes, stamps: dict[str, inputs.Stamp], plain: list[Any]) -> None:
        notes = [
            SavedNote(id_, text, [Section(*each) for each in sections], *rest)
            for id_, text, sections, *rest in plain
        ]
        if not (amended := self.amended(notes)) or not _are_finished(stamps):
            return
        with self.edited.lock:
            if not self.is_ended:
                self._show(self.edited.reopen(*amended).queries)
                self._digest, self._resumes_s = digest, time.monotonic() + _PAUSE_S
                self.times_shown += 1

    def amended(self, notes: list[SavedNote]) -> tuple[MapQueries, Files] | None:
        if not (amendment := self._amender.amend(notes)):
            return None
        files = dict(self.whole.files or {})
        for note in notes:
            files |= note.files
        structure = self._splicer.spliced(amendment)
        # Another server may show something else for the same files, so the revision is not made from them.
        queries = self.edited.queries_of(amendment.topic_map, files, secrets.token_hex(8), structure)
        queries.origin = self.whole.queries
        return queries, files

    @cached_property
    def _amender(self) -> Amender:
        return Amender(self.whole.queries.graph.map)

    @cached_property
    def _splicer(self) -> Splicer:
        from idisc.maps.saves.splicing import Splicer

        return Splicer(self.whole.queries.structure)


def _are_finished(stamps: dict[str, inputs.Stamp]) -> bool:
    """Whether the editor has finished writing. Half a note might lack the end of what hides a solution."""
    written_s = max((stamp[0] / 1e9 for stamp in stamps.values() if stamp), default=0)
    time.sleep(min(POLL_S, max(0, written_s + POLL_S - time.time())))
    return all(inputs.stamp(name) == stamp for name, stamp in stamps.items())


class FollowedCourses:
    def __init__(self, former: memory.FormerRevisions) -> None:
        self._former = former
        self._process, self._events = NoteProcess(), FileEvents()
        self._lock = threading.Lock()
        self._courses: list[FollowedCourse] = []

    def follow(self, entry: Entry, whole: Revision, skeleton: bytes | None, show: Show) -> None:
        """In place of the entry's last reading."""
        self.end(entry)
        if skeleton and entry.edited and not entry.is_uploaded:
            course = entry.followed = FollowedCourse(entry.edited, whole, skeleton, self._process, show)
            with self._lock:
                self._courses.append(course)
            threading.Thread(target=self._begin, args=(course,), daemon=True).start()

    def end(self, entry: Entry) -> None:
        if course := entry.followed:
            with course.edited.lock:
                entry.followed, course.is_ended = None, True
            self._former.add(course.whole.queries.graph)
            self._listen()

    def close(self) -> None:
        for course in self._courses:
            course.is_ended = True
        self._process.close()
        with self._lock:
            self._events.close()

    def _begin(self, course: FollowedCourse) -> None:
        time.sleep(_FIRST_PICTURE_S)
        self._listen()
        course.prepare()

    def _listen(self) -> None:
        with self._lock:
            self._courses = [each for each in self._courses if not each.is_ended]
            self._events.listen({each.check: each.folders for each in self._courses if each.folders})
