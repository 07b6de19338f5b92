"""The one place that says which files are lecture material, and which reader each needs."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from importlib import import_module
from pathlib import Path
from typing import Any

from topicmaps.courses.text import natural

MATERIAL_SUFFIX = "-material"
MARKDOWN_SUFFIXES = (".qmd", ".rmd", ".rmarkdown", ".smd", ".myst", ".md", ".markdown", ".mdown", ".mdx")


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

    def imported(self) -> Any:
        # Each reader has libraries of its own, which take a while to import.
        return import_module(f"topicmaps.courses.readers.{self.module}")


READERS = (
    Reader(Sort.NOTE, "markdown", MARKDOWN_SUFFIXES),
    Reader(Sort.NOTE, "notebook", (".ipynb",)),
    Reader(Sort.NOTE, "restructuredtext", (".rst", ".rest")),
    Reader(Sort.NOTE, "word", (".docx", ".docm", ".odt", ".rtf")),
    Reader(Sort.NOTE, "org", (".org",)),
    Reader(Sort.NOTE, "html", (".html", ".htm", ".xhtml")),
    Reader(Sort.LECTURE, "latex", (".tex", ".ltx", ".latex", ".xetex")),
    Reader(Sort.LECTURE, "pretext", (".ptx",)),
    Reader(Sort.LECTURE, "powerpoint", (".pptx", ".pptm", ".ppsx", ".ppsm")),
    Reader(Sort.LECTURE, "opendocument_slides", (".odp", ".fodp")),
    Reader(Sort.LECTURE, "epub", (".epub",)),
    Reader(Sort.LECTURE, "pdf", (".pdf",)),
    Reader(Sort.PACKAGE, "cartridge", (".imscc",), "imsmanifest.xml"),
    Reader(Sort.PACKAGE, "moodle", (".mbz",), "moodle_backup.xml"),
    Reader(Sort.PACKAGE, "table", (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods")),
)
_BY_SUFFIX = {suffix: reader for reader in READERS for suffix in reader.suffixes}
NOTE_SUFFIXES = (
    ".md",
    *(suffix for suffix, reader in _BY_SUFFIX.items() if reader.sort is Sort.NOTE and suffix != ".md"),
)
_SCRIPTS = (".py", ".r", ".jl")
"""A notebook may be kept as a script, with its text in comments."""
DECKS = ("powerpoint", "opendocument_slides")
_CONVERT_FIRST = {
    **dict.fromkeys((".ppt", ".pps", ".key"), "Save the slides as .pptx or PDF first."),
    **dict.fromkeys((".doc", ".pages"), "Save the document as .docx or PDF first."),
    **dict.fromkeys((".lyx", ".rnw"), "Export the document as LaTeX first."),
    **dict.fromkeys((".adoc", ".asciidoc", ".typ"), "Export it as HTML or PDF first."),
    ".numbers": "Export the table as .xlsx or CSV first.",
    ".txt": "If it holds notes, rename it to .md; if a table, to .csv.",
    **dict.fromkeys((".zip", ".rar", ".7z"), "Unpack the archive, and give the folder."),
}
_HOUSEKEEPING = re.compile(
    r"(readme|licen[cs]e|copying|contributing|contributors|code.of.conduct|conduct|changelog|authors|citation"
    r"|copyright|todo|donate|backers|sponsors"
    r"|maintainers|codeowners|(pull.request|issue).template|404)([-_.](?-i:[a-z]{2}|[A-Z0-9.-]+))?"
    r"|(?-i:SECURITY|SUPPORT|SUMMARY|NEWS|CHANGES|HISTORY|NOTICE|INSTALL|GOVERNANCE|AGENTS|CLAUDE|RELEASE)",
    re.IGNORECASE,
)
_INSTALLED = {"node_modules", "venv", "renv", "__pycache__", "site-packages", "__MACOSX", "bower_components"}


def reader_of(path: Path) -> Reader | None:
    """The reader of a file, by its name or, for XML and scripts, by its content."""
    if path.suffix.lower() == ".xml" and re.search(rb"<(pretext|mathbook)[\s>]", opening(path)):
        return _BY_SUFFIX.get(".ptx")
    if path.suffix.lower() in _SCRIPTS and re.search(rb"(?m)^# ?%% .*\[(markdown|md)\]", opening(path)):
        return _BY_SUFFIX[".ipynb"]
    return _BY_SUFFIX.get(path.suffix.lower())


def kind_of(path: Path) -> str:
    """The name of the reader of a note or a lecture. Empty for any other file."""
    reader = reader_of(path)
    return reader.module if reader and reader.sort is not Sort.PACKAGE else ""


def package_of(path: Path) -> Reader | None:
    """The reader of a file, a ZIP archive or a folder that is a whole course."""
    if path.is_dir():
        return next((row for row in READERS if row.manifest and (path / row.manifest).is_file()), None)
    if path.suffix.lower() == ".zip":
        names = zipped_names(path)
        return next((row for row in READERS if row.manifest in names), None)
    reader = reader_of(path)
    return reader if reader and reader.sort is Sort.PACKAGE else None


def zipped_names(path: Path) -> list[str]:
    import zipfile

    try:
        with zipfile.ZipFile(path) as archive:
            return archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return []


def opening(path: Path, size: int = 8192) -> bytes:
    """The start of a file, to tell what it is."""
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError:
        return b""


def remedy_for(path: Path) -> str:
    """What makes lecture material of a file in a format that is not read, or of a folder of such files."""
    if not path.is_dir():
        return _CONVERT_FIRST.get(path.suffix.lower(), "")
    remedies = ((file, remedy_for(file)) for file in entries(path) if file.is_file())
    return next((f"{file.name}: {remedy}" for file, remedy in remedies if remedy), "")


def is_housekeeping(path: Path) -> bool:
    return bool(_HOUSEKEEPING.fullmatch(path.stem)) or path.name.startswith("_")


def entries(folder: Path, *, underscored: bool = False) -> list[Path]:
    """What the author put in a folder, in natural order. Links to folders could lead in a circle."""
    found = []
    try:
        with os.scandir(folder) as listing:
            for each in listing:
                path = folder / each.name
                if each.name.startswith((".", "~$")):
                    continue
                if each.is_dir(follow_symlinks=False):
                    if _is_authored_folder(path) and (underscored or not each.name.startswith("_")):
                        found.append((natural(each.name), each.name, path))
                elif os.path.isfile(each):  # noqa: PTH113 (it does not raise for a circle of links)
                    found.append((natural(path.stem), each.name, path))
    except OSError:
        return []
    return [path for _, _, path in sorted(found)]


def _is_authored_folder(path: Path) -> bool:
    if path.name.endswith(MATERIAL_SUFFIX):
        # What `save` wrote holds no notes, and lies beside its map, which names it.
        return any(path.rglob("*.md")) or not any(path.parent.glob("*.xtm*"))
    return path.name not in _INSTALLED


def files_below(folder: Path, suffixes: tuple[str, ...] = (), *, underscored: bool = False) -> Iterator[Path]:
    for path in entries(folder, underscored=underscored):
        if path.is_dir():
            yield from files_below(path, suffixes, underscored=underscored)
        elif not suffixes or path.suffix.lower() in suffixes:
            yield path


def is_latex_main(path: Path, may_read: Callable[[Path], bool]) -> bool:
    """Whether TeX could be run on this file to make a document."""
    text = re.sub(r"(?<!\\)%.*", "", opening(path).decode(errors="replace"))
    # An edition may do no more than take in a preamble and a text.
    first = re.match(r"(\s*\\input\{[\w./-]{1,99}\})*", text)
    names = re.findall(r"\{(.*?)(?:\.tex)?\}", first[0] if first else "")
    taken_in = filter(may_read, (path.parent / f"{name}.tex" for name in names[:-1]))
    return any(map(_begins_document, [path, *taken_in]))


def _begins_document(path: Path) -> bool:
    text = opening(path, 200_000).replace(b"\0", b"")
    text = re.sub(rb"(?<!\\)%.*", b"", text)
    is_part = re.search(rb"\\documentclass\s*(\[[^\]]*\])?\s*\{(standalone|subfiles)", text)
    # The class may be set in a file that all lectures take in.
    return not is_part and bool(re.search(rb"\\documentclass|(?m:^\s*\\begin\{document\})", text))
