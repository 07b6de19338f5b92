"""The names of the maps at the served paths, and the folders in which more may appear."""

import os
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from pathlib import Path

from idisc.maps import inputs, loading
from idisc.maps.entry import Entry
from topicmaps.courses.encodings import readable

_MOST_FOLDERS = 1000


def new_entries(paths: Iterable[Path], entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """For the paths that have no entry yet, under names that none has."""
    added: dict[str, Entry] = {}
    for path in sorted(set(paths) - {entry.path for entry in entries.values()}, key=_precedence):
        # A linked course keeps its first target's name, under which students' progress is saved.
        name = plain = loading.map_name(path.resolve() if path.is_dir() else path)
        if name in entries or name in added:
            name = readable(path.name).replace(".", "-")
        numbers = count(2)
        while name in entries or name in added:
            name = f"{plain}-{next(numbers)}"
        added[name] = Entry(name, path)
    return added


def stamp_folders(paths: Sequence[Path]) -> dict[Path, inputs.Stamp]:
    """The served folders and those within, whose stamps change when a map or a course comes or goes."""
    stamps: dict[Path, inputs.Stamp] = {}
    folders = deque(paths)
    while folders and len(stamps) < _MOST_FOLDERS:
        folder = folders.popleft()
        stamps[folder] = inputs.stamp(folder)
        _, names, _ = next(os.walk(folder), ("", [], []))
        folders += [folder / name for name in names if not name.startswith(".")]
    return stamps


def _precedence(path: Path) -> tuple[bool, bool, Path]:
    """Of namesakes, the XTM gets the plain name before other editions, and a folder before a link to it."""
    return path.suffix.lower() != ".xtm", path.is_dir() and path.is_symlink(), path
