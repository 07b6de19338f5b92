"""A course's table of contents: the files that make it, with their titles and their order."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import NOTE_SUFFIXES, Sort, entries, files_below, reader_of

INDEX_STEMS = ("index", "_index", "readme")
_GLOSSARY_STEMS = ("glossary", "reference")


@dataclass
class Entry:
    path: Path | None
    """A note or a lecture. None for a part that has no text of its own."""
    title: str = ""
    children: list["Entry"] = field(default_factory=list)


@dataclass
class Contents:
    top: Path
    """The folder that corresponds to the root of the published site."""
    entries: list[Entry]
    title: str = ""
    language: str = ""
    addresses: Literal["files", "folders", "flat", "flat folders"] = "files"
    """How the published site names the page of a/b.md: a/b.html, a/b/, b.html or b/."""
    front_page: Path | None = None
    """The note that describes the course, if it is not the index or README of `top`."""

    def home(self) -> Path | None:
        return self.front_page or index_of(self.top)

    def glossaries(self) -> Iterator[Path]:
        """Glossaries count even where the table of contents leaves them out."""
        return (path for path in files_below(self.top, NOTE_SUFFIXES) if path.stem.lower() in _GLOSSARY_STEMS)


def listed_file(name: str, top: Path, folder: Folder, file: Path, line: int | None = None) -> Path | None:
    """What a table of contents in `file` means by a name, with or without its extension. Warns if nothing."""
    if not name or re.match(r"\w+://|mailto:", name):
        return None
    path = top / name.partition("#")[0].lstrip("/")
    endings = [*NOTE_SUFFIXES, ".Rmd", "/README.md", "/index.md"]
    candidates = [path, *(Path(f"{path}{ending}") for ending in endings)]
    found = folder.find(candidates)
    if found and (reader := reader_of(found)) and reader.sort is not Sort.PACKAGE:
        return found
    if found or not folder.hides(candidates):
        reason = "is not a kind of file that can be read" if found else "is not in the course's folder"
        folder.warn(f'"{name}" is listed here but {reason}, and is left out.', file, line)
    return None


def index_of(directory: Path) -> Path | None:
    notes = {path.stem.lower(): path for path in entries(directory) if path.suffix.lower() in NOTE_SUFFIXES}
    return next((notes[stem] for stem in INDEX_STEMS if stem in notes), None)
