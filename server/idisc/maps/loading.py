"""From paths to queries: which files are maps, what they are called, and reading one."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from hashlib import file_digest, sha256
from importlib.metadata import version
from pathlib import Path

import topicmaps
from idisc.queries import MapQueries
from topicmaps import TopicMapError, courses, garbage_collection
from topicmaps.courses.readers.registry import remedy_for
from topicmaps.formats import SUFFIXES

_READING_SHARE = 0.85
_EXTENSIONS = re.compile(r"(\.[a-z][a-z0-9]*)(\.gz)?$", re.IGNORECASE)
_WHOLE_COURSE_SUFFIXES = (".imscc", ".csv", ".tsv", ".xlsx", ".xls", ".ods")
"""Beside maps, a PDF or a note is more likely their material than a course of its own."""


@dataclass(frozen=True)
class Options:
    hierarchy: tuple[str, ...] = ()
    """`TYPE[:PARENT_ROLE]` for each association type that gives parents, the strongest first."""
    requires: str | None = None
    """`TYPE[:ROLE]`: the association type that means "requires", and the prerequisite's role."""
    merge_from: tuple[Path, ...] = ()
    base_url: str | None = None
    strict: bool = False


_NO_OPTIONS = Options()


def map_name(path: str | os.PathLike[str]) -> str:
    """A folder's name, or a file's without its extension and `.gz`."""
    path = Path(os.path.abspath(path))  # noqa: PTH100 (a link keeps its own name)
    if path.is_dir():
        return path.name or "map"
    return _EXTENSIONS.sub("", path.name) or "map"


def discover(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The files and course folders to serve. A folder that is not one course gives its maps and courses."""
    found: list[Path] = []
    for path in map(Path, paths):
        if not path.exists():
            raise TopicMapError("There is no such file or folder.", str(path))
        inside = list(_maps_in(path)) if path.is_dir() and not courses.is_source(path) else [path]
        if not inside:
            raise _barren(path)
        # A linked file keeps its own name and folder.
        found += [each.resolve() if each.is_dir() else each.parent.resolve() / each.name for each in inside]
    return list(dict.fromkeys(found))


def load(
    path: str | os.PathLike[str],
    options: Options = _NO_OPTIONS,
    progress: Callable[[float], None] | None = None,
) -> MapQueries:
    """Read a map or lecture material. Raises `TopicMapError`."""
    path = Path(path)
    report = progress or (lambda fraction: None)
    # Taken first: a save during the reading must not give the old content the new revision.
    before = _digest(path)
    packed = None
    with garbage_collection.paused():
        if courses.is_source(path):
            course = courses.build(path, base_url=options.base_url)
            topic_map, packed = course.topic_map, course.files
        elif path.is_dir():
            if not (names := [each.name for each in _maps_in(path)]):
                raise _barren(path)
            listed = ", ".join(names[:5]) + ", …" * (len(names) > 5)
            raise TopicMapError(
                f"This folder is not one course. Name one of these in it: {listed}.", str(path)
            )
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
    return queries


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


def _barren(folder: Path) -> TopicMapError:
    message = "This folder holds no topic map (.xtm, .ltm, .ctm, .jtm) and no lecture material."
    return TopicMapError(f"{message} {remedy_for(folder)}".strip(), str(folder))


def _maps_in(folder: Path) -> Iterator[Path]:
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    except OSError as error:
        raise TopicMapError(f"This folder cannot be read: {error.strerror}.", str(folder)) from None
    for path in paths:
        if path.is_file() and path.name.lower().endswith((*SUFFIXES, *_WHOLE_COURSE_SUFFIXES)):
            yield path
        elif path.is_dir() and not path.name.endswith("-material") and courses.is_source(path):
            # A folder of PDFs beside a map is that map's material.
            beside_maps = any(each.name.lower().endswith(SUFFIXES) for each in paths)
            if not beside_maps or any(
                next(path.rglob(glob), None) for glob in ("*.md", "*.tex", "imsmanifest.xml")
            ):
                yield path


def _revision(
    first: bytes, files: Iterable[Path], packed: Mapping[str, bytes | Path], options: Options
) -> str:
    """From content alone, so that replicas agree wherever and whenever their copies were made."""
    settings = (version("idisc"), options.hierarchy, options.requires, options.base_url)
    digest = sha256(first + repr(settings).encode())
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
