"""Keeps the catalog in step with the folder of uploads, and changes that folder."""

import logging
import shutil
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from idisc.edits.blank import write_blank
from idisc.errors import QueryError
from idisc.maps.catalog import Catalog
from idisc.maps.editing import saving
from idisc.maps.entry import Entry
from idisc.maps.limits import Limits
from idisc.maps.loading import map_name
from idisc.maps.options import Options
from idisc.uploads import report, unpacking, versions
from idisc.uploads.files import FileWriter, megabytes
from idisc.uploads.storage import Record, Storage, is_name
from topicmaps.courses.text import portable, slug
from topicmaps.errors import TopicMapError

log = logging.getLogger(__name__)

Progress = Callable[[float], None]

_POLL_S = 0.5
_TIDY_S = 30
_READ_AT_ONCE = 2
_DELETED = "Somebody has deleted this map meanwhile."


@dataclass(frozen=True)
class Quota:
    upload_bytes: int
    """As sent, and again once it is unpacked."""
    total_bytes: int
    reading: Limits


class UploadedMaps:
    """Methods raise `QueryError`."""

    def __init__(self, folder: Path, quota: Quota, catalog: Catalog) -> None:
        self.quota = quota
        self._storage, self._catalog = Storage(folder), catalog
        # The other options are about the operator's own maps, and some lead to the operator's folders.
        self._options = Options(concepts=catalog.options.concepts, no_cache=catalog.options.no_cache)
        self._lock = threading.RLock()
        self._readers = threading.Semaphore(_READ_AT_ONCE)
        self._tried: dict[str, Path] = {}
        """For each map, the last version that this server has begun to read."""
        self._warned: set[str] = set()
        self._follow_all()

    def watch(self) -> None:
        """Follows what other replicas do, until the process ends."""
        threading.Thread(target=self._poll, daemon=True).start()

    def find(self, name: str) -> Entry | None:
        """For a map that another replica may have taken only just now."""
        if is_name(name):
            self._follow(name)
        return self._catalog.get(name)

    def room(self) -> tuple[int, str]:
        """The bytes that one more upload may have, and what to say if it has more."""
        free_bytes = max(0, self.quota.total_bytes - self._storage.used_bytes())
        if free_bytes >= self.quota.upload_bytes:
            most = megabytes(self.quota.upload_bytes)
            return self.quota.upload_bytes, f"An upload may hold at most {most}. Leave out its largest files."
        return free_bytes, (
            f"The server has only {megabytes(free_bytes)} left of its {megabytes(self.quota.total_bytes)} "
            "for uploads. Delete a map that you no longer need, or ask its operator for more."
        )

    def receive(self, files: Iterable[tuple[str, Iterable[bytes]]], announced_bytes: int) -> Path:
        """Gives the upload, for `take`."""
        room_bytes, refusal = self.room()
        # What is announced includes each file's name.
        if announced_bytes > room_bytes * 1.1 + 4096:
            raise QueryError(refusal, "too-large")
        with self._arriving() as upload:
            writer = FileWriter(upload / unpacking.ARRIVED, room_bytes, refusal)
            for name, chunks in files:
                writer.write(name, chunks)
        return upload

    def blank(self, title: str) -> Path:
        """An upload that holds an empty map."""
        with self._arriving() as upload:
            (upload / unpacking.ARRIVED).mkdir()
            write_blank(upload / unpacking.ARRIVED / f"{portable(slug(title))}.xtm", title)
        return upload

    def take(self, upload: Path, course: str | None, name: str | None, progress: Progress) -> str:
        """As a new map of that course, or as a new version of a named one. Gives the map's name."""
        try:
            with self._readers, saving():
                source, left_out = unpacking.unpack(upload, *self.room(), self.quota.reading)
                # Others may have been uploading at the same time.
                if self._storage.used_bytes() > self.quota.total_bytes:
                    raise QueryError(self.room()[1], "too-large")
                return self._add(upload, Record(upload.name, source, course, left_out), name, progress)
        except TopicMapError as error:
            message = report.told(error.problem, upload / unpacking.ARRIVED)
            raise QueryError(message, "unreadable-map") from None
        finally:
            shutil.rmtree(upload, ignore_errors=True)

    def report(self, entry: Entry) -> report.Report:
        if not (record := self._storage.record(entry.name)):
            raise QueryError(_DELETED, "no-such-map")
        return report.report(entry, record)

    def set_published(self, name: str, is_published: bool) -> None:
        with saving():
            self._storage.set_published(name, is_published)
        self._follow(name)

    def delete(self, name: str) -> None:
        with saving():
            self._storage.delete(name)
        self._follow(name)

    @contextmanager
    def _arriving(self) -> Iterator[Path]:
        with saving():
            upload = self._storage.new_upload()
            try:
                yield upload
            except BaseException:
                shutil.rmtree(upload, ignore_errors=True)
                raise

    def _add(self, upload: Path, record: Record, name: str | None, progress: Progress) -> str:
        """The record is written last, so that nobody sees a version that cannot be read."""
        is_new = name is None
        name = name or self._storage.reserve(map_name(upload / record.source), self._catalog.get)
        place = self._storage.folder / name / record.upload
        try:
            upload.rename(place)
            entry = self._entry(name, record)
            self._catalog.prepare(entry, progress)
            if entry.problem or not entry.queries:
                root = entry.path if entry.path.is_dir() else entry.path.parent
                message = report.told(entry.problem, root) if entry.problem else "The server is stopping."
                raise QueryError(message, "unreadable-map")
            if former := self._catalog.get(name):
                entry.is_private = not self._storage.is_published(name)
                record = replace(record, warnings=versions.compare(former, entry))
            with self._lock:
                if not is_new and not self._storage.record(name):
                    raise QueryError(_DELETED, "no-such-map")
                self._storage.commit(name, record)
                self._tried[name] = entry.path
                self._show(entry)
        except BaseException:
            shutil.rmtree(place.parent if is_new else place, ignore_errors=True)
            raise
        return name

    def _entry(self, name: str, record: Record) -> Entry:
        return Entry(
            name,
            self._storage.folder / name / record.upload / record.source,
            course=record.course,
            edits_file=self._storage.edits_file(name),
            options=self._options,
            limits=self.quota.reading,
            is_uploaded=True,
            is_private=not self._storage.is_published(name),
        )

    def _show(self, entry: Entry) -> None:
        entry.is_private = not self._storage.is_published(entry.name)
        self._catalog.put(entry)

    def _poll(self) -> None:
        tidied_s = 0.0
        while True:
            time.sleep(_POLL_S)
            # A shared folder may be out of reach for a while.
            with suppress(OSError):
                self._follow_all()
                if time.monotonic() - tidied_s > _TIDY_S:
                    tidied_s = time.monotonic()
                    self._storage.tidy()

    def _follow_all(self) -> None:
        for name in {*self._storage.names(), *list(self._tried)}:
            self._follow(name)

    def _follow(self, name: str) -> None:
        with self._lock:
            try:
                self._keep_up(name, self._storage.record(name), self._catalog.get(name))
            except (OSError, ValueError) as error:
                if name not in self._warned:
                    self._warned.add(name)
                    log.warning("The uploaded map %s is passed over: %s", name, error)

    def _keep_up(self, name: str, record: Record | None, shown: Entry | None) -> None:
        if not record:
            if self._tried.pop(name, None) and shown:
                self._catalog.remove(shown)
            return
        if shown and not shown.is_uploaded:
            raise ValueError(f"{shown.path} has the same name. Rename that.")
        wanted = self._entry(name, record)
        if not shown:
            self._catalog.add(wanted)
        elif self._tried[name] != wanted.path:
            threading.Thread(target=self._switch, args=(wanted,), daemon=True).start()
        self._tried[name] = wanted.path
        if shown and shown.is_private != wanted.is_private:
            self._show(shown)

    def _switch(self, entry: Entry) -> None:
        """To the version that another replica has taken, once it has been read here too."""
        with self._readers:
            self._catalog.prepare(entry, lambda _: None)
        with self._lock:
            if self._tried.get(entry.name) == entry.path:
                self._show(entry)
