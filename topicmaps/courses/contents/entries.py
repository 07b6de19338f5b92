"""A course's table of contents: the files that make it, with their titles and their order."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from os.path import isfile, normpath
from pathlib import Path
from typing import Any, Literal

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import NOTE_SUFFIXES, entries, files_below, kind_of
from topicmaps.courses.text import title_from_file

INDEX_STEMS = ("index", "_index", "readme")
_ENDINGS = (*NOTE_SUFFIXES, ".Rmd", "/README.md", "/index.md", "/index.qmd", ".tex")
_GLOSSARY_STEMS = ("glossary", "reference")


@dataclass(eq=False)
class Entry:
    path: Path | None
    """A note or a lecture. None for a part that has no text of its own."""
    title: str = ""
    children: list["Entry"] = field(default_factory=list)
    copies: list[Path] = field(default_factory=list)
    """The same lecture in other formats, such as a deck's PDF."""
    is_listed: bool = True
    """The author lists it. A file that was merely found may turn out to be a part of another."""
    site: "Contents | None" = None
    """The site whose pages these are, where a course has several."""
    directory: Path | None = None
    """The folder that it stands for."""
    caption: str = ""
    """What a README calls it. That is shown where the file has no sure title, and makes no id."""
    is_peer: bool = False
    """It lies beside the file that holds it, and has the id that it would have there."""
    listed_in: Path | None = None
    """Its folder's own text, which is no chapter, but whose title still begins its id."""


@dataclass(eq=False)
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
    published: dict[Path, str] = field(default_factory=dict)
    """The addresses of pages that do not follow that rule."""
    only_listed: bool = False
    """The generator publishes no note that the table of contents does not list, even if it is linked to."""
    book: Path | None = None
    """The lecture whose title and chapters are the course's, though others follow it."""
    settings: dict[str, Any] = field(default_factory=dict)
    generator: str = ""
    root: Path | None = None
    """Where the generator's settings lie."""

    def home(self) -> Path | None:
        return self.front_page or index_of(self.top)

    def glossaries(self) -> Iterator[Path]:
        """Glossaries count even where the table of contents leaves them out."""
        return (
            path
            for path in files_below(self.top, NOTE_SUFFIXES)
            if path.stem.lower() in _GLOSSARY_STEMS and kind_of(path) != "html"
        )


def walk(listed: Iterable[Entry]) -> Iterator[Entry]:
    for entry in listed:
        yield entry
        yield from walk(entry.children)


def paths_of(listed: Iterable[Entry]) -> list[Path]:
    return [entry.path for entry in walk(listed) if entry.path]


def pruned(listed: list[Entry], unwanted: set[Path]) -> list[Entry]:
    """Without these files, and without the parts that are then empty."""
    kept = []
    for entry in listed:
        path, children = None if entry.path in unwanted else entry.path, pruned(entry.children, unwanted)
        is_untitled = entry.path and not path and not entry.title and len(children) > 1
        title = title_from_file(entry.directory.name) if is_untitled and entry.directory else entry.title
        is_kept = path or (title and children)
        kept += [replace(entry, path=path, title=title, children=children)] if is_kept else children
    return kept


def listed_file(name: str, top: Path, folder: Folder, file: Path, line: int | None = None) -> Path | None:
    """As `listed_page`, for a caller that goes on to read the file."""
    path = listed_page(name, top, folder, file, line)
    return None if path is None or folder.is_hidden(path) else path


def listed_page(name: str, top: Path, folder: Folder, file: Path, line: int | None = None) -> Path | None:
    """What a table of contents in `file` means by a name, with or without its extension. Warns if nothing.

    A hidden file is given too, so that its entry is not taken for a part, whose title would be shown.
    """
    if not name or re.match(r"\w+://|mailto:|#", name):
        return None
    path = Path(normpath(top / name.partition("#")[0].lstrip("/")))
    is_exact = path.suffix == ".md" and isfile(path)  # noqa: PTH113 (it never raises)
    names = [str(path), *(f"{path}{ending}" for ending in (() if is_exact else _ENDINGS))]
    if path.suffix == ".md" and not is_exact:
        names += [str(path.with_suffix(suffix)) for suffix in (".ipynb", ".qmd", ".Rmd")]
    if path.suffix == ".html":
        names[:0] = [str(path.with_suffix(suffix)) for suffix in (".qmd", ".Rmd", ".md", ".ipynb")]
    folder.declared.update(map(Path, filter(isfile, names)))
    found = folder.find(map(Path, names))
    if found and kind_of(found):
        return found
    if not found and (hidden := folder.hidden_among(map(Path, names))):
        return hidden
    if not found and (elsewhere := _copied_in(path, top, folder)):
        return elsewhere
    reason = "is not a kind of file that can be read" if found else "is not in the course's folder"
    folder.warn(f'"{name}" is listed here but {reason}, and is left out.', file, line, "missing-file")
    return None


def _copied_in(path: Path, top: Path, folder: Folder) -> Path | None:
    """A build script may copy the notebooks into the book's folder, where they are then missing."""
    namesakes = [
        each
        for place in (entries(top.parent) if folder.root in top.parents else ())
        if place != top and place.is_dir() and path.suffix in ("", ".ipynb")
        if (each := place / f"{path.stem}.ipynb").is_file() and not folder.is_hidden(each)
    ]
    return folder.find(namesakes) if len(namesakes) == 1 else None


def index_of(directory: Path) -> Path | None:
    """A folder's own text. A page of HTML is often made from the other."""
    notes = [path for path in entries(directory) if path.suffix.lower() in NOTE_SUFFIXES]
    notes = [path for path in notes if path.stem.lower() in INDEX_STEMS]
    return min(
        notes,
        key=lambda path: (
            kind_of(path) == "html",
            INDEX_STEMS.index(path.stem.lower()),
            path.suffix == ".md",
        ),
        default=None,
    )
