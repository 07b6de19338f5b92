"""Tells a course from a map, and from a folder of maps and courses. Every command asks here."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from topicmaps.courses.contents.generators import generators_in, is_contents_file
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import (
    MATERIAL_SUFFIX,
    Sort,
    entries,
    files_below,
    is_housekeeping,
    kind_of,
    opening,
    package_of,
    reader_of,
    remedy_for,
    zipped_names,
)
from topicmaps.courses.vocabulary import ID_PREFIX
from topicmaps.errors import TopicMapError
from topicmaps.formats import SUFFIXES
from topicmaps.formats.concept_maps import is_concept_map


def is_source(path: str | os.PathLike[str]) -> bool:
    """Whether this is lecture material, rather than a map or a folder of maps and courses."""
    path = Path(path)
    if not path.is_dir():
        if path.suffix.lower() == ".zip":
            names = [name for name in zipped_names(path) if not name.endswith("/")]
            # One that is cut short lists nothing, and `build` says what is wrong with it.
            is_cut_short = not names and opening(path, 4) == b"PK\3\4"
            return is_cut_short or not all(name.lower().endswith(SUFFIXES) for name in names)
        return bool(reader_of(path)) or is_contents_file(path)
    if _is_declared(path):
        return True
    if _is_collection(path):
        return False
    return bool(sole_package(path)) or any(kind_of(file) for file in files_below(path))


def sources_in(directory: Path) -> list[Path]:
    """The maps and courses of a folder that is not one course."""
    if not os.access(directory, os.R_OK):
        raise TopicMapError("This folder cannot be read: Permission denied.", str(directory))
    paths = sorted(path for path in directory.iterdir() if not path.name.startswith((".", "~$")))
    beside_maps = any(_is_map(path) for path in paths)
    return [
        path
        for path in paths
        if (_is_map(path) or _opens_by_itself(path) if path.is_file() else _is_course(path, beside_maps))
    ]


def not_one_course(directory: Path) -> TopicMapError:
    if names := [path.name for path in sources_in(directory)]:
        listed = ", ".join(names[:5]) + ", …" * (len(names) > 5)
        message = f"This folder is not one course. Name one of these in it: {listed}."
    else:
        message = "This folder holds no topic map (.xtm, .ltm, .ctm, .jtm) and no lecture material."
        message = f"{message} {remedy_for(directory)}".strip()
    return TopicMapError(message, str(directory))


def sole_package(directory: Path) -> Path | None:
    """A portal's unpacked export, here or in a folder that holds nothing else to read."""
    if package_of(directory):
        return directory
    folders = filter(Path.is_dir, entries(directory))
    holders = list(islice((path for path in folders if _teaches(path) or sole_package(path)), 2))
    if len(holders) != 1 or any(path.is_file() and _teaches(path) for path in entries(directory)):
        return None
    return sole_package(holders[0])


def _is_course(path: Path, beside_maps: bool) -> bool:
    if not path.is_dir() or path.name.endswith(MATERIAL_SUFFIX) or not is_source(path):
        return False
    # PDFs, decks and pages beside a map are that map's material.
    return not beside_maps or _is_declared(path) or any(map(_is_written, files_below(path)))


def _is_declared(directory: Path) -> bool:
    return bool(package_of(directory) or generators_in(directory))


def _is_map(path: Path) -> bool:
    return path.name.lower().endswith(SUFFIXES) and path.is_file()


def _is_package(path: Path) -> bool:
    """A table that merely lies in a folder may be a list of marks."""
    reader = package_of(path) if path.suffix.lower() != ".zip" else None
    if reader and reader.module == "table":
        return bool(reader.imported().has_topic_column(path, Folder(path.parent)))
    return reader is not None


def _opens_by_itself(path: Path) -> bool:
    return is_concept_map(path) or _is_package(path)


def _is_written(path: Path) -> bool:
    """A source text, as against a document that a map may well link to."""
    return kind_of(path) in ("markdown", "notebook", "restructuredtext", "latex", "pretext")


def _teaches(path: Path) -> bool:
    if path.is_dir():
        return any(kind_of(file) for file in files_below(path))
    return bool(kind_of(path)) and not is_housekeeping(path)


def _is_collection(directory: Path) -> bool:
    paths = entries(directory)
    files = [path for path in paths if path.is_file()]
    lectures = [path for path in files if _teaches(path)]
    maps = [path for path in files if _is_map(path) or (_is_package(path) and _is_export(path))]
    # A course may be built into its own folder.
    built = [path for path in maps if f'id="{ID_PREFIX}this-course"'.encode() in opening(path)]
    if len(maps) > len(built):
        return len(maps) - len(built) >= sum(map(_is_written, lectures))
    if any(map(_is_written, lectures)):
        return False
    folders = [path for path in paths if path.is_dir() and (_is_declared(path) or _teaches(path))]
    if not lectures and len(list(_whole_courses(folders, any(map(kind_of, files))))) > 1:
        return True
    tables = [path for path in files if _opens_by_itself(path)]
    if lectures:
        return len(tables) >= len(lectures) + len(folders)
    return bool(built or tables) and len(built + tables) >= len(folders)


def _is_export(path: Path) -> bool:
    reader = reader_of(path)
    return reader is not None and reader.sort is Sort.PACKAGE and bool(reader.manifest)


def _whole_courses(folders: list[Path], under_readme: bool) -> Iterator[Path]:
    """Sites under one README are the parts or the translations of one course."""
    return (path for path in folders if package_of(path) or (not under_readme and generators_in(path)))
