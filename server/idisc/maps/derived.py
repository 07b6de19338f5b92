"""What spares a server work on a reading: its first scene from the cache, and a large map's indexes."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from idisc import replies
from idisc.maps import memory
from idisc.maps.disk_cache import DiskCache
from idisc.maps.reading import Packed, Reading

if TYPE_CHECKING:
    from idisc.queries.map_queries import Structure


class Derived:
    """Of one reading without any edits."""

    def __init__(self, cache: DiskCache, packed: Packed) -> None:
        self._cache, self._token, self._is_course = cache, packed["token"], bool(packed["course"])
        self._read: Reading | None = None
        self._has_scene = False

    def scene(self) -> replies.Scene | None:
        kept = self._cache.get("scene")
        self._has_scene = bool(kept and kept[0] == self._token)
        return kept[1] if self._has_scene else None

    def keep_scene(self, scene: replies.Scene) -> None:
        # Whether a file beside a map exists is no input of its reading, but shows in such links.
        if not self._has_scene and (self._is_course or not scene["map"]["occurrences"]):
            with suppress(TypeError):
                self._cache.put("scene", [self._token, scene])

    def prepare(self, packed: Packed) -> None:
        """Does as much of `unpack` as needs none of the server's libraries. Without it, indexes go unused."""
        if packed["indexes"]:
            # With its indexes at hand, a query looks at few of a map's topics.
            with memory.building():
                self._read = Reading.of(packed, lazily=True)

    def unpack(self, packed: Packed) -> tuple[Reading, Structure | None]:
        if not self._read:
            return Reading.of(packed), None
        from idisc.queries.storing import restore

        read, self._read = self._read, None
        return read, restore(packed["indexes"], read.topic_map)
