"""Getting one revision of a served map: from the cache or a worker, and with its first scene early."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from idisc.maps import inputs, loading, memory, previews, reading
from idisc.maps.derived import Derived
from idisc.maps.disk_cache import DiskCache
from idisc.maps.editing import EditedMap, Revision
from idisc.maps.entry import Entry
from idisc.maps.options import Options
from idisc.maps.workers import Wishes, Workers
from topicmaps.errors import TopicMapError


class Opened(NamedTuple):
    unedited: Revision
    revision: Revision
    skeleton: bytes | None
    until_s: float


class Opening:
    def __init__(self, entry: Entry, options: Options, is_serving: threading.Event) -> None:
        """Before `is_serving` is set, nothing is done that needs the server's libraries."""
        name = loading.map_name(entry.path)
        self.edited = entry.edited = entry.edited or EditedMap(entry.path, name, options, entry.edits_file)
        self._entry, self._options, self._is_serving = entry, options, is_serving

    def read(self, workers: Workers, progress: Callable[[float], None]) -> None:
        """Raises `TopicMapError` or `Abandoned`."""
        entry, cache = self._entry, DiskCache(self._entry.path, self._options)
        packed = None if entry.queries else reading.cached(cache)
        if not packed or (reading.lacks_indexes(packed) and self._is_unedited):
            wishes = Wishes(self._may_preview, indexes=self._is_unedited, only_indexes=bool(packed))
            packed, began_s = None, time.monotonic()
            packed = workers.read(entry.path, self._options, progress, self._preview, entry.limits, wishes)
            entry.spent_s = time.monotonic() - began_s
        self._packed, self._derived = packed, Derived(cache, packed)
        if self._may_preview:
            entry.first_scene = self._derived.scene() or entry.first_scene
        if self._is_unedited:
            self._derived.prepare(packed)

    def open(self) -> Opened:
        """After `read`, and with the lock of `edited`. Raises `TopicMapError`."""
        entry, until_s, skeleton = self._entry, self._packed["until_s"], self._packed["skeleton"]
        read, structure = self._derived.unpack(self._packed)
        del self._packed
        unedited, revision = self.edited.open_both(read.topic_map, read.files, read.revision, structure)
        if read.course:
            entry.read_files, entry.left_out = read.course.read, read.course.left_out
        if not entry.first_scene or entry.first_scene["map"]["revision"] != revision.queries.revision:
            entry.first_scene = revision.queries.scene()
        if not revision.log.lines:
            self._derived.keep_scene(entry.first_scene)
        return Opened(unedited, revision, skeleton, until_s)

    def _preview(self, preview: previews.Preview) -> None:
        """Whatever is wrong with it, the reading that is under way will tell."""
        self._is_serving.wait()
        with suppress(TopicMapError), self.edited.lock, memory.building():
            if self._may_preview:
                self._entry.first_scene = previews.scene_of(preview, self.edited)

    @property
    def _is_unedited(self) -> bool:
        return not inputs.stamp(self.edited.file)

    @property
    def _may_preview(self) -> bool:
        """Edits may hide topics, by ids that only the whole course has."""
        return not self._entry.queries and self._is_unedited
