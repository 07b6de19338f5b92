"""The maps being served: each is read in the background, and again when its files change."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from queue import PriorityQueue
from typing import TYPE_CHECKING, Protocol

from idisc.maps import background, inputs, loading, memory
from idisc.maps.disk_cache import DiskCache
from idisc.maps.editing import EditedMap
from idisc.maps.entry import Entry
from idisc.maps.indexing import index_later
from idisc.maps.opening import Opening
from idisc.maps.processes import CORES, Process
from idisc.maps.saves.following import FollowedCourses
from idisc.maps.served_paths import new_entries, stamp_folders
from idisc.maps.watching import POLL_S
from idisc.maps.workers import Abandoned, Workers, problem_of
from topicmaps.errors import TopicMapError

if TYPE_CHECKING:
    from idisc.queries import MapQueries

log = logging.getLogger(__name__)

_DISCOVERY_S = 1
_QUICK_S = 2
_READERS = max(2, CORES)
"""Of each queue, so that one map which hangs never stops the others."""
_HANGING_S = 10
"""A reading that has been silent for so long is begun again when its files change."""


class Observer(Protocol):
    def progressed(self, entry: Entry) -> None: ...
    def finished(self, entry: Entry) -> None: ...
    def removed(self, entry: Entry) -> None: ...


class Catalog:
    def __init__(
        self, paths: Sequence[Path], options: loading.Options, worker: Process | None = None
    ) -> None:
        """`worker` is one that has been started already."""
        self.paths = paths
        self.options = options
        # Replaced, never changed, so that requests read it without a lock.
        self._entries: dict[str, Entry] = {}
        self._changing = threading.Lock()
        # Two queues, so that saving a small map shows at once while large ones are being read.
        self._queues: dict[bool, PriorityQueue[tuple[float, int, Entry | None]]] = {
            slow: PriorityQueue() for slow in (False, True)
        }
        self._tickets = count()
        self._workers = Workers(worker)
        self._former = memory.FormerRevisions()
        self._followed = FollowedCourses(self._former)
        self._following: set[Entry] = set()
        self._has_begun = False
        self._opened = threading.Event()
        self._closed = threading.Event()
        self._folder_stamps = stamp_folders(self.paths)
        self._first = self._add(loading.discover(paths))
        self.observers: list[Observer] = []
        self.edit_observers: list[Callable[[Entry], object]] = []
        self.warm: Callable[[Entry, MapQueries], object] = lambda entry, queries: None
        """Prepares what the first visitor will ask for, before a revision is shown."""

    @property
    def entries(self) -> list[Entry]:
        return sorted(self._entries.values(), key=lambda entry: entry.name.casefold())

    @property
    def started(self) -> bool:
        """Whether every map that was there at the start has been read, or has failed."""
        self._first = [entry for entry in self._first if not (entry.queries or entry.problem)]
        return not self._first

    def get(self, name: str) -> Entry | None:
        return self._entries.get(name)

    def begin(self) -> None:
        """Start reading, which can go on while the server starts. Nothing is shown before `open`."""
        if not self._has_begun:
            self._has_begun = True
            for entry in self._entries.values():
                self._queue(entry)
            for queue in [*self._queues.values()] * _READERS:
                threading.Thread(target=self._work, args=(queue,), name="load", daemon=True).start()

    def open(self) -> None:
        """Start showing and watching. The threads end with the process, in mid-file if need be."""
        self.begin()
        self._opened.set()
        for job in (self._watch, self._tidy):
            threading.Thread(target=job, daemon=True).start()

    def close(self) -> None:
        """Stop reading and watching."""
        self._closed.set()
        self._workers.close()
        self._followed.close()
        for queue in [*self._queues.values()] * _READERS:
            queue.put((0, next(self._tickets), None))

    def add(self, entry: Entry) -> None:
        """A map from elsewhere than the `paths`, which is then read like any other."""
        self.put(entry)
        if not self._opened.is_set():
            self._first.append(entry)
        if self._has_begun:
            self._queue(entry)

    def prepare(self, entry: Entry, progress: Callable[[float], None]) -> None:
        """Reads a map without showing it. Afterwards it has `queries` or a `problem`, unless we close."""
        entry.watch.begin(entry.path)
        with suppress(Abandoned):
            self._attempt(entry, progress)

    def put(self, entry: Entry) -> None:
        """Shows a map in place of its namesake, or tells viewers that it has changed."""
        with self._changing:
            former = self._entries.get(entry.name)
            self._entries = self._entries | {entry.name: entry}
        if former and former is not entry:
            self._forget(former)
        for observer in self.edit_observers:
            observer(entry)

    def remove(self, entry: Entry) -> None:
        with self._changing:
            self._entries = {name: each for name, each in self._entries.items() if each is not entry}
        self._forget(entry)
        for observer in self.observers:
            observer.removed(entry)

    def _forget(self, entry: Entry) -> None:
        # Its `queries` stay, for the requests that are under way.
        self._retire(entry)
        self._followed.end(entry)
        DiskCache(entry.path, entry.options or self.options).clear()

    @contextmanager
    def editing(self, entry: Entry) -> Iterator[EditedMap]:
        """For a map that is being shown. A revision that is made within is shown once the block has ended."""
        assert entry.edited
        with entry.edited.lock, background.building():
            before = entry.edited.revision
            try:
                yield entry.edited
            finally:
                if (after := entry.edited.revision) and after is not before and entry.queries:
                    self._show(entry, after.queries)
                    index_later(entry)

    def _add(self, paths: Iterable[Path]) -> list[Entry]:
        added = new_entries(paths, self._entries)
        self._entries = self._entries | added
        return list(added.values())

    def _queue(self, entry: Entry) -> None:
        entry.loading, entry.fraction = True, None
        entry.watch.begin(entry.path)
        expected_s = entry.expected_s
        self._queues[expected_s > _QUICK_S].put((expected_s, next(self._tickets), entry))

    def _work(self, queue: PriorityQueue[tuple[float, int, Entry | None]]) -> None:
        while entry := queue.get()[2]:
            try:
                self._attempt(entry, lambda _: None)
            except Abandoned:
                while entry.followed and entry.followed.is_busy:
                    time.sleep(POLL_S)
                if not self._closed.is_set():
                    self._queue(entry)

    def _attempt(self, entry: Entry, tell: Callable[[float], None]) -> None:
        try:
            self._load(entry, tell)
        except Abandoned:
            raise
        except Exception as error:
            self._opened.wait()
            self._fail(entry, error)
        entry.first_scene, entry.loading = None, False
        for observer in self.observers:
            observer.finished(entry)
        if entry.queries and not entry.problem:
            index_later(entry)

    def _load(self, entry: Entry, tell: Callable[[float], None]) -> None:
        def progress(fraction: float) -> None:
            entry.fraction = fraction
            tell(fraction)
            for observer in self.observers:
                observer.progressed(entry)

        progress(0)
        opening, followed = Opening(entry, entry.options or self.options, self._opened), entry.followed
        times_shown = followed and followed.times_shown
        opening.read(self._workers, lambda done: progress(done * loading.READING_SHARE))
        progress(loading.READING_SHARE)
        self._opened.wait()
        with opening.edited.lock, background.building():
            if followed and followed.times_shown != times_shown:
                raise Abandoned  # What is shown is newer.
            unedited, revision, skeleton, until_s = opening.open()
            queries = revision.queries
            self.warm(entry, queries)
            # So that a map which answers at all answers searches and look-ups quickly.
            queries.warm(wholly=False)
            self._replace(entry, queries)
            self._followed.follow(entry, unedited, skeleton, partial(self._show_saved, entry))
            if unedited is not revision and not entry.followed:
                self._former.add(unedited.queries.graph)
        entry.problem = None
        entry.watch.end({entry.path, *queries.files}, until_s)

    def _show_saved(self, entry: Entry, queries: MapQueries) -> None:
        self._workers.interrupt(entry.path)
        self._show(entry, queries)

    def _show(self, entry: Entry, queries: MapQueries) -> None:
        self.warm(entry, queries)
        self._replace(entry, queries)
        for observer in self.edit_observers:
            observer(entry)

    def _fail(self, entry: Entry, error: Exception) -> None:
        problem = problem_of(error, entry.path)
        if problem.code == "failed" and not isinstance(error, TopicMapError):
            log.error("Reading %s failed", entry.path, exc_info=error)
        entry.problem = problem
        self._followed.end(entry)
        # The last good revision is not kept of a course that its author has withdrawn.
        if problem.code == "left-out":
            self._replace(entry, None)
        entry.watch.end({*entry.watch.paths, *([Path(problem.file)] if problem.file else [])})

    def _replace(self, entry: Entry, queries: MapQueries | None) -> None:
        self._retire(entry)
        entry.queries = queries

    def _retire(self, entry: Entry) -> None:
        """But not the revision that saved notes are put into, nor those that share its topics."""
        whole = entry.followed and entry.followed.whole.queries
        if entry.queries and entry.queries is not whole and not entry.queries.origin:
            self._former.add(entry.queries.graph)

    def _watch(self) -> None:
        while not self._closed.wait(POLL_S):
            for entry in self._entries.values():
                self._look(entry)
                if entry.queries and entry.edited and entry.edited.is_stale and entry not in self._following:
                    self._following.add(entry)
                    threading.Thread(target=self._follow, args=(entry,), daemon=True).start()

    def _look(self, entry: Entry) -> None:
        followed, patience_s = entry.followed, max(_HANGING_S, 2 * (entry.spent_s or 0))
        is_idle, is_hanging = not entry.loading, self._workers.is_silent(entry.path, patience_s)
        is_of_use = not followed.is_busy if followed else is_idle or is_hanging
        if (
            is_of_use
            and entry.watch.has_changed()
            and not (followed and followed.begins(entry.watch.changes))
        ):
            if is_idle:
                self._queue(entry)
            elif is_hanging:
                self._workers.abandon(entry.path)

    def _follow(self, entry: Entry) -> None:
        """Shows the edits of another replica, or of a person with a text editor."""
        try:
            with self.editing(entry) as edited:
                edited.follow()
        except Exception:
            # Reading it anew tells what is wrong, and waits for that to be mended.
            if not entry.loading:
                self._queue(entry)
        finally:
            self._following.discard(entry)

    def _tidy(self) -> None:
        while not self._closed.wait(_DISCOVERY_S):
            self._rediscover()
            self._workers.tidy()
            entries = self._entries.values()
            if not any(entry.loading for entry in entries):
                self._former.free(sum(each.queries.graph.count for each in entries if each.queries))

    def _rediscover(self) -> None:
        # An editor may move a file away to save it, so a map goes only once its absence has failed a reading.
        gone = [
            entry
            for entry in self._entries.values()
            if entry.problem
            and not entry.path.exists()
            and any(path.is_dir() and path.absolute() in entry.path.parents for path in self.paths)
        ]
        for entry in gone:
            self._replace(entry, None)
            self.remove(entry)
        if all(inputs.stamp(folder) == stamp for folder, stamp in self._folder_stamps.items()):
            return
        self._folder_stamps = stamp_folders(self.paths)
        for folder in filter(Path.is_dir, self.paths):
            try:
                found = loading.discover([folder])
            except (TopicMapError, OSError):
                continue  # Emptied or unreadable for now; its maps say so themselves.
            # A folder of maps that has lost them must not turn into a course made of what else lies there.
            with self._changing:
                added = self._add(path for path in found if path.resolve() != folder.resolve())
            for entry in added:
                self._queue(entry)
