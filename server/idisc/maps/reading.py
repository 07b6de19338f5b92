"""Reading a map or a course from its files, or taking it from the cache if they are as they were."""

import os
import secrets
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import Any

import topicmaps
from idisc.maps import inputs
from idisc.maps.disk_cache import DiskCache
from idisc.maps.inputs import Inputs, State
from idisc.maps.options import Options
from topicmaps import TopicMapError, courses, garbage_collection
from topicmaps.courses import clock
from topicmaps.courses.contents.generators import is_contents_file
from topicmaps.courses.course import Build
from topicmaps.courses.folder import LeftOut
from topicmaps.courses.notes.loader import NoteLoader, is_large, is_plain_note
from topicmaps.courses.outline import Outline
from topicmaps.courses.readers.registry import remedy_for
from topicmaps.courses.sources import not_one_course
from topicmaps.packing import pack, pack_map, unpack_map

Progress = Callable[[float, Path | None], None]
"""Told the share that is done, and the file of a course that is being opened."""
Index = Callable[[topicmaps.TopicMap, str], list[Any]]
"""Given a map and its revision, it gives that map's indexes as plain data."""
Packed = dict[str, Any]
"""A reading as plain data. Its `token` tells it from any other, and it holds until the time `until_s`."""

_LARGE_TOPICS = 10_000
"""A server unpacks and indexes a smaller map in a fraction of a second."""


@dataclass(frozen=True)
class Reading:
    topic_map: topicmaps.TopicMap
    course: courses.Course | None
    revision: str

    @property
    def files(self) -> Mapping[str, bytes | Path] | None:
        return self.course.files if self.course else None

    @classmethod
    def of(cls, packed: Packed, *, lazily: bool = False) -> "Reading":
        topic_map, course = unpack_map(packed["map"], lazily=lazily), None
        if packed["course"]:
            files, read, left_out = packed["course"]
            course = courses.Course(topic_map, files, read, tuple(LeftOut(*each) for each in left_out))
        return cls(topic_map, course, packed["revision"])


@dataclass
class Earlier:
    """What one reading of a source leaves for the next, so that unchanged notes are not parsed again."""

    inputs: Inputs = field(default_factory=dict)
    surroundings: bytes = b""
    notes: dict[str, bytes] = field(default_factory=dict)


def cached(cache: DiskCache) -> Packed | None:
    packed: Packed | None = cache.get("map")
    if packed and packed["since_s"] <= time.time() < packed["until_s"]:
        return packed if inputs.are_unchanged(inputs.from_plain(packed["inputs"])) else None
    return None


def lacks_indexes(packed: Packed) -> bool:
    """As a large map does that was read by another command than `serve`."""
    return bool(packed["is_large"] and not packed["indexes"])


def add_indexes(cache: DiskCache, index: Index) -> Packed | None:
    """To the reading in the cache, if that is still there."""
    if (packed := cached(cache)) and lacks_indexes(packed):
        packed["indexes"] = index(unpack_map(packed["map"]), packed["revision"])
        cache.put("map", packed)
    return packed


def build_course(path: Path, options: Options) -> courses.Course:
    return _build(path, options).course()


def _build(path: Path, options: Options) -> Build:
    return Build(
        path,
        options.base_url,
        options.concepts,
        root=options.folder,
        include=options.include,
        exclude=options.exclude,
        encoding=options.encoding,
    )


def read(
    path: Path,
    options: Options,
    progress: Progress,
    earlier: Earlier,
    *,
    helpers: int = 0,
    crashing: Collection[Path] = (),
    outlined: Callable[[Outline], None] | None = None,
    index: Index | None = None,
) -> tuple[Reading, Packed]:
    """Also brings `earlier` and the cache up to date. Raises `TopicMapError`.

    Up to `helpers` more processes parse notes. The `crashing` files of a course count as unreadable.
    Only a large map that is no course is given to `index`.
    """
    cache, began_ns = DiskCache(path, options), time.time_ns()
    is_course, source = courses.is_source(path), os.path.realpath(path)
    if path.is_dir() and not is_course:
        raise not_one_course(path)
    root = _root(Path(source), options) if is_course else None
    if root and not earlier.inputs and (kept := cache.get("notes")):
        earlier.inputs, earlier.surroundings, earlier.notes = inputs.from_plain(kept[0]), kept[1], kept[2]
    # Taken first: a save during the reading must not give the old content the new revision.
    tree = [*inputs.below(str(root)), *inputs.around(root, inputs.DIALECT)] if root else []
    before = inputs.survey(tree, earlier.inputs)
    before |= inputs.survey([source], earlier.inputs, whole=True)
    notes = earlier.notes if _surroundings(before) == earlier.surroundings else {}
    loader = NoteLoader(notes, progress, helpers=helpers, crashing=crashing, outlined=outlined)

    with garbage_collection.paused(), clock.watched() as validity, loader.in_use():
        build = _build(path, options) if is_course else None
        course = build.course() if build else None
        topic_map = course.topic_map if course else _read_map(path, options, progress)
        watched = inputs.survey(map(str, topic_map.files), earlier.inputs | before, whole=True)
        after = (
            inputs.survey(_looked_at(topic_map.files, root, before) if course else before, before) | watched
        )
        first = b"" if path.is_dir() else before[source].digest
        revision = _revision(first, watched, course.files if course else {}, options)
        is_large_map = not course and len(topic_map.topics) > _LARGE_TOPICS
        indexes = index(topic_map, revision) if index and is_large_map else None
        packed = {
            "token": secrets.token_hex(8),
            "revision": revision,
            "since_s": began_ns / 1e9,
            "until_s": validity.until_s,
            "inputs": inputs.to_plain(after),
            "map": pack_map(topic_map),
            "is_large": is_large_map,
            "indexes": indexes,
            "course": course and [dict(course.files), course.read, course.left_out],
        }
    changed = [name for name, state in after.items() if not _is_steady(state, before.get(name), began_ns)]
    earlier.inputs, earlier.surroundings = after, _surroundings({name: after[name] for name in before})
    earlier.notes = loader.notes if root and all(map(is_plain_note, changed)) else {}
    packed["skeleton"] = None
    if build and earlier.notes and set(changed) <= set(before) and is_large(build.outline):
        as_read = inputs.to_plain(after | {name: before[name] for name in changed})
        packed["skeleton"] = (skeleton := build.skeleton()) and pack([as_read, validity.until_s, skeleton])
    if not changed and validity.is_repeatable and not crashing:
        cache.put("map", packed)
        if earlier.notes:
            cache.put("notes", [packed["inputs"], earlier.surroundings, earlier.notes])
    return Reading(topic_map, course, revision), packed


def _read_map(path: Path, options: Options, progress: Progress) -> topicmaps.TopicMap:
    try:
        return topicmaps.read(
            path, options.strict, merge_from=options.merge_from, progress=lambda done: progress(done, None)
        )
    except TopicMapError as error:
        # A map may have any extension, so the name counts only once the content has failed.
        if remedy := remedy_for(path):
            raise TopicMapError(
                f"{error.problem.message} {remedy}", error.problem.file, error.problem.line
            ) from None
        raise


def _root(source: Path, options: Options) -> Path | None:
    """The folder in which any file may bear on a course. A single document has none."""
    if options.folder:
        return options.folder.resolve()
    return source if source.is_dir() else source.parent if is_contents_file(source) else None


def _looked_at(files: list[Path], root: Path | None, before: Inputs) -> list[str]:
    """Readers look at more files than they use: to find the contents, and to see what is hidden."""
    found = [*before, *inputs.around(root or files[0].parent, inputs.HIDING + inputs.DIALECT)]
    for folder in () if root else {file.parent for file in files}:
        found += inputs.below(str(folder), deep=False)
    return found


def _surroundings(states: Inputs) -> bytes:
    """All that may change how a note is parsed, other than notes."""
    others = [
        (name, None if is_plain_note(name) else state.digest or state.stamp) for name, state in states.items()
    ]
    return sha256(ascii(sorted(others)).encode()).digest()


def _is_steady(state: State, before: State | None, began_ns: int) -> bool:
    if before:
        return state.equals(before)
    return not (state.stamp and began_ns < state.stamp[0] <= time.time_ns())


def _revision(first: bytes, watched: Inputs, packed: Mapping[str, bytes | Path], options: Options) -> str:
    """From content alone, so that replicas agree wherever and whenever their copies were made."""
    from importlib.metadata import version  # The first disc need not wait for it.

    settings = (version("idisc"), options.hierarchy, options.requires, options.base_url, options.concepts)
    choice = (options.include, options.exclude, options.encoding)
    digest = sha256(first + repr((settings, choice)).encode())
    files = ((Path(name), state.digest) for name, state in watched.items())
    for file in sorted(file.name.encode(errors="replace") + its for file, its in files if not file.is_dir()):
        digest.update(file)
    for name, content in packed.items():
        digest.update(name.encode(errors="replace"))
        digest.update(content if isinstance(content, bytes) else b"")
    return digest.hexdigest()[:16]
