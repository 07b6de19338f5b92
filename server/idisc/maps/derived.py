"""What a server works out from a reading, and keeps beside it in the cache."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from idisc import replies
from idisc.maps import memory
from idisc.maps.disk_cache import DiskCache
from idisc.maps.reading import Packed, Reading

if TYPE_CHECKING:
    from idisc.queries.map_queries import MapQueries, Structure


class Derived:
    """The first scene of one reading without any edits, and its indexes if it is a large map."""

    def __init__(self, cache: DiskCache, packed: Packed) -> None:
        self._cache, self._token, self._is_course = cache, packed["token"], bool(packed["course"])
        self._fetched: tuple[Reading, list[Any]] | None = None
        self._has_indexes = False

    def fetch(self, packed: Packed) -> replies.Scene | None:
        """Gives the scene, and does as much of `unpack` as needs none of the server's libraries."""
        if indexes := self._get("indexes"):
            # With its indexes at hand, a query looks at few of a map's topics.
            with memory.building():
                self._fetched, self._has_indexes = (Reading.of(packed, lazily=True), indexes), True
        scene: replies.Scene | None = self._get("scene")
        return scene

    def unpack(self, packed: Packed) -> tuple[Reading, Structure | None]:
        if not self._fetched:
            return Reading.of(packed), None
        from idisc.queries.storing import restore

        (read, indexes), self._fetched = self._fetched, None
        return read, restore(indexes, read.topic_map)

    def keep_scene(self, scene: replies.Scene) -> None:
        # Whether a file beside a map exists is no input of its reading, but shows in such links.
        if self._is_course or not scene["map"]["occurrences"]:
            with suppress(TypeError):
                self._cache.put("scene", [self._token, scene])

    def keep_indexes(self, queries: MapQueries) -> None:
        from idisc.queries.storing import store

        if self._cache.is_in_use and not (self._has_indexes or self._is_course or queries.is_course_sized):
            self._cache.put("indexes", [self._token, store(queries)])

    def _get(self, kind: str) -> Any:
        kept = self._cache.get(kind)
        return kept[1] if kept and kept[0] == self._token else None
