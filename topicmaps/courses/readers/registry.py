"""Tells lecture material from maps, and which reader a source needs."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from importlib import import_module
from pathlib import Path
from typing import Any

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Outline
from topicmaps.courses.text import natural
from topicmaps.errors import TopicMapError
from topicmaps.formats import SUFFIXES

MATERIAL_SUFFIX = "-material"
MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdown", ".mdx", ".rmd", ".qmd", ".rmarkdown", ".smd", ".myst")


class Sort(Enum):
    NOTE = auto()
    """`load(path, folder)` gives front matter, the same as written, and a body of HTML."""
    LECTURE = auto()
    """`read(path, folder, site, outline)` gives the unit of one file."""
    PACKAGE = auto()
    """`read(source, folder)` gives the outline of a whole course."""


@dataclass(frozen=True)
class Reader:
    sort: Sort
    module: str
    suffixes: tuple[str, ...]
    manifest: str = ""
    """The file that makes a package of a folder or a ZIP archive."""

    def function(self) -> Any:
        # Each reader has libraries of its own, which take a while to import.
        module = import_module(f"topicmaps.courses.readers.{self.module}")
        if self.module == "markdown" and not hasattr(module, "load"):
            module = import_module("topicmaps.courses.notes.note")
        if self.module == "pdf" and not hasattr(module, "read"):
            module = import_module("topicmaps.courses.readers.pdf.document")
        names = ("load",) if self.sort is Sort.NOTE else ("read", "read_pdf", "read_slides")
        return next(getattr(module, name) for name in names if hasattr(module, name))


_ROWS = (
    Reader(Sort.NOTE, "markdown", MARKDOWN_SUFFIXES),
    Reader(Sort.NOTE, "notebook", (".ipynb",)),
    Reader(Sort.NOTE, "restructuredtext", (".rst", ".rest")),
    Reader(Sort.NOTE, "word", (".docx", ".docm", ".odt", ".rtf")),
    Reader(Sort.NOTE, "pandoc", (".org", ".adoc", ".asciidoc", ".typ")),
    Reader(Sort.NOTE, "html", (".html", ".htm", ".xhtml")),
    Reader(Sort.LECTURE, "latex", (".tex", ".ltx", ".latex")),
    Reader(Sort.LECTURE, "pretext", (".ptx",)),
    Reader(Sort.LECTURE, "powerpoint", (".pptx", ".pptm", ".ppsx", ".ppsm")),
    Reader(Sort.LECTURE, "opendocument_slides", (".odp", ".fodp")),
    Reader(Sort.LECTURE, "epub", (".epub",)),
    Reader(Sort.LECTURE, "pdf", (".pdf",)),
    Reader(Sort.PACKAGE, "cartridge", (".imscc",), "imsmanifest.xml"),
    Reader(Sort.PACKAGE, "moodle", (".mbz",), "moodle_backup.xml"),
    Reader(Sort.PACKAGE, "table", (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")),
    Reader(Sort.PACKAGE, "concept_maps", (".cxl", ".mm", ".opml", ".ttl", ".rdf", ".owl", ".nt", ".n3")),
)
READERS = tuple(
    row
    for row in _ROWS
    if any(
        (Path(__file__).parent / name).exists() for name in (f"{row.module}.py", f"{row.module}/__init__.py")
    )
)
_BY_SUFFIX = {suffix: reader for reader in READERS for suffix in reader.suffixes}
_READERS = {suffix: reader.module for suffix, reader in _BY_SUFFIX.items()}
NOTE_SUFFIXES = tuple(suffix for suffix, reader in _BY_SUFFIX.items() if reader.sort is Sort.NOTE)
DOCUMENT_SUFFIXES = tuple(
    suffix
    for suffix, reader in _BY_SUFFIX.items()
    if reader.sort is Sort.LECTURE and reader.module != "latex"
)
_CONVERT_FIRST = {
    **dict.fromkeys((".ppt", ".ppsx", ".odp", ".key"), "Save the slides as .pptx or PDF first."),
    **dict.fromkeys(
        (".doc", ".docx", ".odt", ".rtf", ".pages"),
        "Save the document as PDF, with bookmarks from its headings.",
    ),
    ".mbz": "This is a Moodle backup. Export the course as IMS Common Cartridge instead.",
    ".ipynb": "Export the notebook as Markdown first.",
    ".numbers": "Export the table as .xlsx or CSV first.",
    ".txt": "If it holds notes, rename it to .md; if a table, to .csv.",
    ".zip": "Unpack the archive, and give the folder.",
}
_CONTENTS_FILES = (
    *("SUMMARY.md", "src/SUMMARY.md", "book.toml", "mkdocs.yml", "mkdocs.yaml", "_toc.yml", "_quarto.yml"),
    *("episodes", "_episodes"),
)
_HOUSEKEEPING = re.compile(
    r"(readme|licen[cs]e|copying|contributing|contributors|code.of.conduct|conduct|changelog|authors|citation"
    r"|maintainers|codeowners|(pull.request|issue).template|404)([-_.](?-i:[a-z]{2}|[A-Z0-9.-]+))?"
    r"|(?-i:SECURITY|SUPPORT|SUMMARY|TODO|NEWS|CHANGES|HISTORY|NOTICE|INSTALL|GOVERNANCE|AGENTS)",
    re.IGNORECASE,
)
_GENERATED = {"node_modules", "venv", "renv", "__pycache__", "site-packages"}


def reader_of(path: Path) -> Reader | None:
    """The reader of a file, by its name or, for XML, by its root."""
    if path.suffix.lower() == ".xml" and re.search(rb"<(pretext|mathbook)[\s>]", _opening(path)):
        return _BY_SUFFIX.get(".ptx")
    return _BY_SUFFIX.get(path.suffix.lower())


def _opening(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(8192)
    except OSError:
        return b""


def is_source(path: str | os.PathLike[str]) -> bool:
    """Whether this is lecture material, rather than a map or a folder of maps and courses."""
    path = Path(path)
    if path.is_dir():
        return _folder_kind(path) is not None and not _is_collection(path)
    return _file_kind(path) is not None


def reader_for(source: Path) -> Callable[[Path, Folder], Outline]:
    if not source.exists():
        raise TopicMapError("There is no such file or folder.", str(source))
    kind = _folder_kind(source) if source.is_dir() else _file_kind(source)
    if kind is None:
        remedy = remedy_for(source) or (
            "Give Markdown notes, a LaTeX document, PDF or PowerPoint files, a Common Cartridge or a table."
        )
        raise TopicMapError(f"No lecture material can be read here. {remedy}", str(source))
    row = next((reader for reader in READERS if reader.module == kind), None)
    read: Callable[[Path, Folder], Outline]
    if row and (row.sort is Sort.PACKAGE or (kind == "latex" and row.function().__code__.co_argcount == 2)):
        read = row.function()
    else:
        read = import_module("topicmaps.courses.notes.reader").read
    return read


def remedy_for(path: Path) -> str:
    """What makes lecture material of a file in a format that is not read, or of a folder of such files."""
    if not path.is_dir():
        return "" if reader_of(path) else _CONVERT_FIRST.get(path.suffix.lower(), "")
    return next(
        (
            f"{file.name}: {remedy}"
            for file in entries(path)
            if file.is_file() and (remedy := remedy_for(file))
        ),
        "",
    )


def is_housekeeping(path: Path) -> bool:
    return bool(_HOUSEKEEPING.fullmatch(path.stem)) or path.name.startswith("_")


def entries(folder: Path) -> list[Path]:
    """What the author put in a folder, in natural order. Links to folders could lead in a circle."""
    try:
        paths = [
            path
            for path in folder.iterdir()
            if not path.name.startswith((".", "~$")) and (path.is_file() or _is_authored_folder(path))
        ]
    except OSError:
        return []
    return sorted(paths, key=lambda path: (natural(path.stem if path.is_file() else path.name), path.name))


def _is_authored_folder(path: Path) -> bool:
    if not path.is_dir() or path.is_symlink() or path.name in _GENERATED or path.name.startswith("_"):
        return False
    if path.name.endswith(MATERIAL_SUFFIX):
        # What `save` wrote holds no notes, and lies beside its map.
        return not any(path.parent.glob("*.xtm*")) or any(path.rglob("*.md"))
    return True


def files_below(folder: Path, suffixes: tuple[str, ...] = ()) -> Iterator[Path]:
    for path in entries(folder):
        if path.is_dir():
            yield from files_below(path, suffixes)
        elif not suffixes or path.suffix.lower() in suffixes:
            yield path


def latex_documents(folder: Path) -> list[Path]:
    """The files that TeX could be run on."""
    return [
        path for path in entries(folder) if _READERS.get(path.suffix.lower()) == "latex" and _is_main(path)
    ]


def _is_main(path: Path) -> bool:
    try:
        text = path.read_bytes().replace(b"\0", b"")
    except OSError:
        return False
    return bool(
        re.search(rb"(?m)^[^%\n]*\\documentclass(?!\s*(\[[^\]]*\])?\s*\{(standalone|subfiles))", text)
    )


def _file_kind(path: Path) -> str | None:
    if path.suffix.lower() == ".zip":
        import zipfile

        try:
            with zipfile.ZipFile(path) as archive:
                return next((row.module for row in READERS if row.manifest in archive.namelist()), None)
        except (OSError, zipfile.BadZipFile):
            return None
    if path.name in _CONTENTS_FILES or path.name == "config.yaml":
        return "markdown"
    return reader.module if (reader := reader_of(path)) else None


def _declared_kind(folder: Path) -> str | None:
    names = {path.name for path in folder.glob("*")} | {
        f"src/{path.name}" for path in folder.glob("src/*.md")
    }
    if package := next((row.module for row in READERS if row.manifest in names), None):
        return package
    if names.intersection((*_CONTENTS_FILES, "conf.py")):
        return "markdown"
    return "latex" if len(latex_documents(folder)) > len(_own_notes(folder)) / 2 else None


def _own_notes(folder: Path) -> list[Path]:
    return [
        path for path in entries(folder) if path.suffix.lower() in NOTE_SUFFIXES and not is_housekeeping(path)
    ]


def _folder_kind(folder: Path) -> str | None:
    if kind := _declared_kind(folder):
        return kind
    if any(not is_housekeeping(path) or path.parent != folder for path in files_below(folder, NOTE_SUFFIXES)):
        return "markdown"
    if any(files_below(folder, DOCUMENT_SUFFIXES)):
        return "documents"
    return "markdown" if any(path.name.lower() == "readme.md" for path in entries(folder)) else None


def _is_collection(folder: Path) -> bool:
    if _declared_kind(folder):
        return False
    paths = entries(folder)
    maps = [path for path in paths if path.name.lower().endswith((*SUFFIXES, ".imscc"))]
    notes = _own_notes(folder)
    if notes:
        return len(maps) >= len(notes)
    return (
        bool(maps)
        or any(_READERS.get(path.suffix.lower()) == "table" for path in paths)
        or any(path.is_dir() and _declared_kind(path) for path in paths)
    )
