"""From paths to queries: which files are maps, what they are called, and reading one."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from hashlib import file_digest, sha256
from importlib.metadata import version
from pathlib import Path
from typing import Literal

import topicmaps
from idisc.queries import MapQueries
from topicmaps import TopicMapError, courses, garbage_collection
from topicmaps.courses.encodings import readable
from topicmaps.courses.readers.registry import remedy_for
from topicmaps.courses.sources import not_one_course, sources_in

_READING_SHARE = 0.85
_EXTENSIONS = re.compile(r"(\.[a-z][a-z0-9]*)(\.gz)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Options:
    hierarchy: tuple[str, ...] = ()
    """`TYPE[:PARENT_ROLE]` for each association type that gives parents, the strongest first."""
    requires: str | None = None
    """`TYPE[:ROLE]`: the association type that means "requires", and the prerequisite's role."""
    merge_from: tuple[Path, ...] = ()
    base_url: str | None = None
    strict: bool = False
    folder: Path | None = None
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    encoding: str | None = None
    concepts: Literal["auto", "marked"] = "auto"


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


def build_course(path: Path, options: Options) -> courses.Course:
    return courses.build(
        path,
        base_url=options.base_url,
        folder=options.folder,
        include=options.include,
        exclude=options.exclude,
        encoding=options.encoding,
        concepts=options.concepts,
    )


def load_with_course(
    path: str | os.PathLike[str], options: Options, progress: Callable[[float], None] | None = None
) -> tuple[MapQueries, courses.Course | None]:
    """The course, if the map was made of one, tells its author what was read and left out."""
    path = Path(path)
    report = progress or (lambda fraction: None)
    # Taken first: a save during the reading must not give the old content the new revision.
    before = _digest(path)
    packed = course = None
    with garbage_collection.paused():
        if courses.is_source(path):
            course = build_course(path, options)
            topic_map, packed = course.topic_map, course.files
        elif path.is_dir():
            raise not_one_course(path)
        else:
            topic_map = _read(path, options, lambda fraction: report(fraction * _READING_SHARE))
        try:
            queries = MapQueries(
                topic_map,
                map_name(path),
                revision=_revision(before, topic_map.files, packed or {}, options),
                hierarchy=options.hierarchy,
                requires=options.requires,
                packed=packed,
            )
        except TopicMapError as error:
            raise TopicMapError(error.problem.message, str(path)) from None
    report(1.0)
    return queries, course


def _read(path: Path, options: Options, progress: Callable[[float], None]) -> topicmaps.TopicMap:
    try:
        return topicmaps.read(path, options.strict, merge_from=options.merge_from, progress=progress)
    except TopicMapError as error:
        # A map may have any extension, so the name counts only once the content has failed.
        if remedy := remedy_for(path):
            raise TopicMapError(
                f"{error.problem.message} {remedy}", error.problem.file, error.problem.line
            ) from None
        raise


def _revision(
    first: bytes, files: Iterable[Path], packed: Mapping[str, bytes | Path], options: Options
) -> str:
    """From content alone, so that replicas agree wherever and whenever their copies were made."""
    settings = (version("idisc"), options.hierarchy, options.requires, options.base_url, options.concepts)
    choice = (options.include, options.exclude, options.encoding)
    digest = sha256(first + repr((settings, choice)).encode())
    for file in sorted(
        file.name.encode(errors="replace") + _digest(file) for file in files if not file.is_dir()
    ):
        digest.update(file)
    for name, content in packed.items():
        digest.update(name.encode(errors="replace") + (content if isinstance(content, bytes) else b""))
    return digest.hexdigest()[:16]


def _digest(path: Path) -> bytes:
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file_digest(file, "sha256").digest()
    except (OSError, ValueError):
        return b""
