"""Finds the file behind a link or a picture, whose address may be that on the published site."""

import os
import re
from collections import defaultdict
from functools import cached_property
from pathlib import Path

from topicmaps.courses.contents.entries import INDEX_STEMS
from topicmaps.courses.contents.order import FORGE_VIEW
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.note import Note
from topicmaps.courses.pages.site import PICTURE_SUFFIXES
from topicmaps.courses.readers.registry import MATERIAL_SUFFIX, NOTE_SUFFIXES
from topicmaps.courses.text import fold

EXTERNAL = re.compile(r"[a-zA-Z][\w+.-]*:|//")
_ORDERING = re.compile(r"^(\d{4}-\d\d-\d\d|\d+)[-_. ]+")
_BUILT = ("node_modules", "_site", "_build", "_book", "venv", MATERIAL_SUFFIX)


class Hidden(Exception):
    """The file is there, but its author has hidden it."""


class Addresses:
    def __init__(self, notes: dict[Path, Note], folder: Folder, top: Path) -> None:
        self._notes, self._folder, self._top = notes, folder, top
        self._stems: dict[Path, dict[str, list[Path]]] = {}

    def file(self, note: Note, name: str) -> Path | None:
        """Raises Hidden."""
        if not name:
            return None
        name = FORGE_VIEW.sub("/", name.replace("\\", "/"))
        stem = re.sub(r"(/index)?\.html?$|/$", "", name)
        roots = [self._top, self._folder.site_root, self._folder.root]
        # Most generators publish a/b.md as a/b/, so that "../c" is its neighbour.
        places = roots if name.startswith("/") else [note.path.parent, self._top, note.path.with_suffix("")]
        for place in dict.fromkeys([*places, self._folder.site_root / "static"]):
            written = Path(os.path.normpath(place / name.lstrip("/")))
            if written in self._notes and stem == name:
                return written
            page = Path(os.path.normpath(place / stem.lstrip("/")))
            sources = self._notes_called(page.parent, page.name)
            sources += [path for index in INDEX_STEMS for path in self._notes_called(page, index)]
            if path := self._first([written, *sources] if stem == name else [*sources, written]):
                return path
        # Jekyll publishes the files of a collection's folder "_a" under "/a".
        if name.startswith("/") and (path := self._first([self._folder.site_root / f"_{name.lstrip('/')}"])):
            return path
        if not self._folder.holds(note.path.parent / name.lstrip("/")) and stem == name:
            return None
        return self._namesake(stem)

    def picture(self, note: Note, name: str) -> Path | None:
        """Raises Hidden."""
        site, name = self._folder.site_root, name.replace("\\", "/").lstrip("/")
        places = [
            note.path.parent,
            self._top,
            site,
            site / "static",
            site / "episodes",
            note.path.with_suffix(""),
        ]
        # Sphinx and Pandoc choose the kind of picture that suits the output.
        is_open = name.endswith(".*") or "." not in name.rpartition("/")[2]
        names = [
            name,
            *(name.removesuffix(".*") + suffix for suffix in (*PICTURE_SUFFIXES, ".pdf") if is_open),
        ]
        return self._first([place / each for place in dict.fromkeys(places) for each in names]) or self.named(
            name
        )

    def named(self, name: str) -> Path | None:
        """Obsidian finds a file by its name alone, or by the end of its path. Raises Hidden."""
        ending = fold(f"/{name}")
        paths = self._by_name.get(fold(name.rpartition("/")[2]), [])
        return self._first(sorted(paths, key=lambda path: not fold(path.as_posix()).endswith(ending)))

    def is_folder(self, note: Note, name: str) -> bool:
        name = FORGE_VIEW.sub("/", name)
        places = (note.path.parent / name, self._top / name.lstrip("/"))
        return any(self._folder.holds(place) and os.path.isdir(place) for place in places)  # noqa: PTH112 (it never raises)

    def _first(self, candidates: list[Path]) -> Path | None:
        """A hidden note does not give way to the page that was once built from it."""
        for candidate in candidates:
            if candidate in self._notes:
                return candidate
            if path := self._folder.find([candidate]):
                return path
            if self._folder.hides([candidate]):
                raise Hidden
        return None

    def _notes_called(self, directory: Path, stem: str) -> list[Path]:
        if directory not in self._stems:
            stems = self._stems[directory] = defaultdict(list)
            try:
                paths = list(directory.iterdir()) if directory.is_relative_to(self._folder.root) else []
            except (OSError, ValueError):
                paths = []
            notes = [path for path in paths if path.suffix.lower() in NOTE_SUFFIXES]
            for path in sorted(
                notes, key=lambda path: (path not in self._notes, NOTE_SUFFIXES.index(path.suffix.lower()))
            ):
                stems[fold(path.stem)].append(path)
        return list(self._stems[directory].get(fold(stem), ()))

    def _namesake(self, stem: str) -> Path | None:
        """The one note whose published address ends most like this."""
        parts = [fold(part) for part in stem.split("/") if part.strip(".")]
        for start in range(len(parts)):
            if paths := self._published.get("/".join(parts[start:])):
                return next(iter(paths)) if len(paths) == 1 else None
        return None

    @cached_property
    def _published(self) -> dict[str, set[Path]]:
        """The notes by every ending of every address that a generator may give them."""
        found: dict[str, set[Path]] = defaultdict(set)
        for path, note in self._notes.items():
            *folders, name = path.relative_to(self._folder.root).parts
            parts = folders if path.stem.lower() in INDEX_STEMS else [*folders, path.stem]
            bare = [_ORDERING.sub("", part).lstrip("_") for part in parts]
            own = [
                re.sub(r"\.html$", "", note.text(key)).strip("/")
                for key in ("permalink", "url", "slug", "id")
            ]
            for spelling in (
                parts,
                bare,
                [*folders, name],
                *([*bare[:-1], *each.split("/")] for each in own if each),
            ):
                for start in range(len(spelling)):
                    found[fold("/".join(spelling[start:]))].add(path)
        return found

    @cached_property
    def _by_name(self) -> dict[str, list[Path]]:
        found: dict[str, list[Path]] = defaultdict(list)
        # A single note's folder may be anybody's home.
        for directory, folders, files in (
            os.walk(self._top) if self._folder.root in self._folder.watched else ()
        ):
            folders[:] = sorted(name for name in folders if name[0] != "." and not name.endswith(_BUILT))
            for name in sorted(files):
                found[fold(name)].append(Path(directory, name))
        return found
