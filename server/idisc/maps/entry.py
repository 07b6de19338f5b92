"""What the catalog knows of one map."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from idisc import replies
from idisc.maps.editing import EditedMap
from idisc.maps.limits import Limits
from idisc.maps.options import Options
from idisc.maps.watching import Watch
from topicmaps.courses.readers.registry import reader_of
from topicmaps.errors import Problem

if TYPE_CHECKING:
    from idisc.maps.saves.following import FollowedCourse
    from idisc.queries import MapQueries

_MAP_BYTES_PER_S = 10_000_000
_COURSE_BYTES_PER_S = 300_000
_GZIP_RATIO = 15


@dataclass(eq=False, slots=True)
class Entry:
    """One map. `queries` is its last good revision, and `problem` says why there is no newer one."""

    name: str
    path: Path
    queries: MapQueries | None = None
    problem: Problem | None = None
    loading: bool = True
    fraction: float | None = None
    first_scene: replies.Scene | None = None
    """The whole disc as it is by default, for the time until there are `queries`."""
    watch: Watch = field(default_factory=Watch)
    followed: FollowedCourse | None = None
    """For a large course of notes: shows a saved one before the whole has been read again."""
    spent_s: float | None = None
    """On its last reading by a worker."""
    course: str | None = None
    """The key of the portal's course that it was made for, whose instructors may change it."""
    edits_file: Path | None = None
    """Where its edits are kept, if not beside its sources."""
    edited: EditedMap | None = None
    options: Options | None = None
    """In place of the catalog's."""
    limits: Limits | None = None
    is_uploaded: bool = False
    is_private: bool = False
    """Only its instructors may see it."""
    read_files: Sequence[str] = ()
    left_out: Sequence[tuple[str, str]] = ()
    """Of a course's files, with the reasons."""

    @property
    def expected_s(self) -> float:
        """For its next reading."""
        if self.spent_s:
            return self.spent_s
        if self.path.is_dir() or reader_of(self.path):
            return self.watch.size_bytes / _COURSE_BYTES_PER_S
        ratio = _GZIP_RATIO if self.path.suffix.lower() == ".gz" else 1
        return self.watch.size_bytes * ratio / _MAP_BYTES_PER_S
