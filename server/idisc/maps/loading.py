"""From paths to queries: which files are maps, what they are called, and opening one."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from idisc.maps import reading
from idisc.maps.disk_cache import DiskCache
from idisc.maps.editing import EditedMap, Files, edits_file
from idisc.maps.options import Options as Options
from topicmaps import TopicMap, TopicMapError, courses, garbage_collection
from topicmaps.courses.encodings import readable
from topicmaps.courses.sources import not_one_course, sources_in

if TYPE_CHECKING:
    from idisc.queries import MapQueries

READING_SHARE = 0.8
_EXTENSIONS = re.compile(r"(\.[a-z][a-z0-9]*)(\.gz)?$", re.IGNORECASE)
_NO_OPTIONS = Options()


def map_name(path: str | os.PathLike[str]) -> str:
    """A folder's name, or a file's without its extension and `.gz`."""
    path = Path(os.path.abspath(path))  # noqa: PTH100 (a link keeps its own name)
    if path.is_dir():
        return readable(path.name) or "map"
    return _EXTENSIONS.sub("", readable(path.name)) or "map"


def discover(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The files and course folders to serve. A folder that is not one course gives its maps and courses."""
    found: dict[Path, Path] = {}
    for path in map(Path, paths):
        if not path.exists():
            raise TopicMapError("There is no such file or folder.", str(path))
        inside = sources_in(path) if path.is_dir() and not courses.is_source(path) else [path]
        if not inside:
            raise not_one_course(path)
        # A link is kept as it is, so that it can be switched to a new release.
        for each in inside:
            found.setdefault(each.parent.resolve() / each.name, each.absolute())
    return list(found.values())


def load(
    path: str | os.PathLike[str],
    options: Options = _NO_OPTIONS,
    progress: Callable[[float], None] | None = None,
) -> MapQueries:
    """Read a map or lecture material. Raises `TopicMapError`."""
    return load_with_course(path, options, progress)[0]


def load_with_course(
    path: str | os.PathLike[str], options: Options, progress: Callable[[float], None] | None = None
) -> tuple[MapQueries, courses.Course | None]:
    """The course, if the map was made of one, tells its author what was read and left out."""
    path = Path(path)
    report = progress or (lambda fraction: None)
    with garbage_collection.paused():
        if packed := reading.cached(DiskCache(path, options)):
            read = reading.Reading.of(packed)
        else:
            read = reading.read(
                path, options, lambda done, _: report(done * READING_SHARE), reading.Earlier()
            )[0]
        revision = EditedMap(path, map_name(path), options).open(read.topic_map, read.files, read.revision)
    report(1.0)
    return revision.queries, read.course


def edited(path: Path, options: Options, topic_map: TopicMap, files: Files = None) -> tuple[TopicMap, Files]:
    """For the commands that write a map, and ask nothing of it."""
    if not os.path.exists(edits_file(path)):  # noqa: PTH110 (it never raises)
        return topic_map, files
    revision = EditedMap(path, map_name(path), options).open(topic_map, files, "")
    return revision.queries.graph.map, revision.files
