"""The maps being served: each is read in the background, and again when its files change."""

import gc
import logging
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from queue import PriorityQueue, SimpleQueue
from typing import Protocol

from idisc.errors import QueryError
from idisc.maps import loading
from idisc.queries import MapQueries
from topicmaps.courses.encodings import readable
from topicmaps.errors import Problem, TopicMapError

log = logging.getLogger(__name__)

# Asking for time stamps works where change events do not arrive: on network drives and in containers.
_POLL_S = 0.25
_POLLS_PER_DISCOVERY = 4
_MOST_FOLDERS = 1000
_LARGE_BYTES = 2_000_000
_GZIP_RATIO = 15
_FIRST_PICTURE_S = 0.3
_STALE_SHARE = 0.25

Stamp = tuple[int, int, int] | None


@dataclass(eq=False, slots=True)
class Entry:
    """One map. `queries` is its last good revision, and `problem` says why there is no newer one."""

    name: str
    path: Path
    queries: MapQueries | None = None
    problem: Problem | None = None
    loading: bool = True
    fraction: float | None = None
    stamps: dict[Path, Stamp] = field(default_factory=dict)
    """The files as they were when last read."""
    seen: dict[Path, Stamp] = field(default_factory=dict)
    """The files as they were at the last poll."""
    target: str = ""
    """Where the path led when last read. A symbolic link may be switched to another release."""


class Observer(Protocol):
    def progressed(self, entry: Entry) -> None: ...
    def finished(self, entry: Entry) -> None: ...
    def removed(self, entry: Entry) -> None: ...


class Catalog:
    def __init__(self, paths: Sequence[Path], options: loading.Options) -> None:
        self.paths = paths
        self._options = options
        # Replaced, never changed, so that requests read it without a lock.
        self._entries: dict[str, Entry] = {}
        # Two queues, so that saving a small map shows at once while a large one is being read.
        self._queues: dict[bool, PriorityQueue[tuple[int, int, Entry]]] = {
            large: PriorityQueue() for large in (False, True)
        }
        self._tickets = count()
        self._unfinished: SimpleQueue[Entry] = SimpleQueue()
        self._stale_topics = 0
        self._closed = threading.Event()
        self._folder_stamps = self._stamp_folders()
        self._first = self._add(loading.discover(paths))
        self.observers: list[Observer] = []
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

    def open(self) -> None:
        """Start reading and watching. The threads end with the process, in mid-file if need be."""
        for entry in self._entries.values():
            self._queue(entry)
        for queue in self._queues.values():
            threading.Thread(target=self._work, args=(queue,), name="load", daemon=True).start()
        for job in (self._watch, self._finish):
            threading.Thread(target=job, daemon=True).start()

    def close(self) -> None:
        """Stop watching."""
        self._closed.set()

    def _add(self, paths: Iterable[Path]) -> list[Entry]:
        entries = dict(self._entries)
        known = {entry.path for entry in entries.values()}
        added = []
        for path in sorted(set(paths) - known, key=_precedence):
            # A linked course keeps its first target's name, under which students' progress is saved.
            name = plain = loading.map_name(path.resolve() if path.is_dir() else path)
            if name in entries:
                name = readable(path.name).replace(".", "-")
            numbers = count(2)
            while name in entries:
                name = f"{plain}-{next(numbers)}"
            entries[name] = Entry(name, path)
            added.append(entries[name])
        self._entries = entries
        return added

    def _queue(self, entry: Entry) -> None:
        entry.loading, entry.fraction = True, None
        size_bytes = (_stamp(entry.path) or (0, 0, 0))[1]
        if entry.path.suffix.lower() == ".gz":
            size_bytes *= _GZIP_RATIO
        self._queues[size_bytes > _LARGE_BYTES].put((size_bytes, next(self._tickets), entry))

    def _work(self, queue: PriorityQueue[tuple[int, int, Entry]]) -> None:
        while True:
            self._read(queue.get()[2])

    def _read(self, entry: Entry) -> None:
        def progress(fraction: float) -> None:
            entry.fraction = fraction
            for observer in self.observers:
                observer.progressed(entry)

        before = {path: _stamp(path) for path in (*entry.stamps, *_tree(entry.path))}
        began_ns, entry.target = time.time_ns(), os.path.realpath(entry.path)
        try:
            progress(0)
            queries = loading.load(entry.path, self._options, progress)
            # Keeps the collector's routine passes off the map's millions of objects.
            gc.freeze()
            self.warm(entry, queries)
        except Exception as error:
            problem = _problem(error, entry.path)
            files = {*before, *([Path(problem.file)] if problem.file else [])}
            entry.problem = problem
            # The last good revision is not kept of a course that its author has withdrawn.
            if problem.code == "left-out":
                self._stale_topics += _topics(entry)
                entry.queries = None
        else:
            files = {entry.path, *queries.files}
            self._stale_topics += _topics(entry)
            entry.queries, entry.problem = queries, None
        entry.stamps = entry.seen = {
            path: before[path] if path in before else _stamp_as_of(path, began_ns) for path in files
        }
        entry.loading = False
        for observer in self.observers:
            observer.finished(entry)
        self._unfinished.put(entry)

    def _finish(self) -> None:
        """Build the indexes and tidy the heap, once no first picture has to wait for that."""
        while True:
            entry = self._unfinished.get()
            time.sleep(_FIRST_PICTURE_S)
            while any(other.loading for other in self._entries.values()):
                time.sleep(_POLL_S)
            try:
                if entry.queries:
                    entry.queries.warm()
            except Exception:
                log.exception("Indexing %s failed", entry.path)
            # A full pass stalls every request, so it waits until former revisions are worth it.
            if self._stale_topics > sum(map(_topics, self._entries.values())) * _STALE_SHARE:
                self._stale_topics = 0
                gc.unfreeze()
                gc.collect()
            gc.freeze()

    def _watch(self) -> None:
        for poll in count(1):
            if self._closed.wait(_POLL_S):
                return
            for entry in self._entries.values():
                if entry.loading:
                    continue
                now = {path: _stamp(path) for path in entry.stamps}
                # Two equal looks in a row: the editor has finished writing.
                if now == entry.seen and (
                    now != entry.stamps or os.path.realpath(entry.path) != entry.target
                ):
                    self._queue(entry)
                entry.seen = now
            if poll % _POLLS_PER_DISCOVERY == 0:
                self._rediscover()

    def _stamp_folders(self) -> dict[Path, Stamp]:
        """The served folders and those within, whose stamps change when a map or a course comes or goes."""
        stamps: dict[Path, Stamp] = {}
        folders = deque(self.paths)
        while folders and len(stamps) < _MOST_FOLDERS:
            folder = folders.popleft()
            stamps[folder] = _stamp(folder)
            _, names, _ = next(os.walk(folder), ("", [], []))
            folders += [folder / name for name in names if not name.startswith(".")]
        return stamps

    def _rediscover(self) -> None:
        # An editor may move a file away to save it, so a map goes only once its absence has failed a reading.
        gone = [
            entry
            for entry in self._entries.values()
            if entry.problem
            and not entry.path.exists()
            and any(path.is_dir() and path.absolute() in entry.path.parents for path in self.paths)
        ]
        self._entries = {name: entry for name, entry in self._entries.items() if entry not in gone}
        for entry in gone:
            self._stale_topics += _topics(entry)
            for observer in self.observers:
                observer.removed(entry)
        if all(_stamp(folder) == stamp for folder, stamp in self._folder_stamps.items()):
            return
        self._folder_stamps = self._stamp_folders()
        for folder in filter(Path.is_dir, self.paths):
            try:
                found = loading.discover([folder])
            except (TopicMapError, OSError):
                continue  # Emptied or unreadable for now; its maps say so themselves.
            # A folder of maps that has lost them must not turn into a course made of what else lies there.
            for entry in self._add(path for path in found if path.resolve() != folder.resolve()):
                self._queue(entry)


def _precedence(path: Path) -> tuple[bool, bool, Path]:
    """Of namesakes, the XTM gets the plain name before other editions, and a folder before a link to it."""
    return path.suffix.lower() != ".xtm", path.is_dir() and path.is_symlink(), path


def _topics(entry: Entry) -> int:
    return entry.queries.summary()["topics"] if entry.queries else 0


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def _stamp_as_of(path: Path, moment_ns: int) -> Stamp:
    """The stamp of a file first heard of while reading, made to differ if the file has changed since."""
    stamp = _stamp(path)
    return (0, 0, 0) if stamp and moment_ns < stamp[0] <= time.time_ns() else stamp


def _tree(path: Path) -> list[Path]:
    """All that could mend a source which cannot be read."""
    found = [path]
    for top, folders, files in os.walk(path):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(top, name) for name in (*folders, *files)]
    return found


def _problem(error: Exception, path: Path) -> Problem:
    if isinstance(error, TopicMapError):
        return error.problem
    if isinstance(error, OSError):
        return Problem(f"The file cannot be read: {error.strerror}.", str(path), code="unreadable")
    if isinstance(error, QueryError):
        return Problem(str(error), str(path), code="unreadable")
    log.error("Reading %s failed", path, exc_info=error)
    return Problem("i-Disc failed on this file. The server's log has the details.", str(path), code="failed")
