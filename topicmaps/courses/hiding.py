"""What an author keeps from students without a generator: by a mark, by .gitignore, or by a name."""

import os
import re
from pathlib import Path
from typing import Any

from pathspec import GitIgnoreSpec

from topicmaps.courses import clock
from topicmaps.courses.contents.names import PICTURES, is_figure, private_purpose
from topicmaps.courses.encodings import evident_encoding, readable
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import front_of
from topicmaps.courses.left_out import GUESSED, IGNORED
from topicmaps.courses.pages.downloads import holds_hidden
from topicmaps.courses.readers.registry import DECKS, MARKDOWN_SUFFIXES, entries, kind_of, opening, reader_of

MADE_FROM_HIDDEN = "it is made from a file that is hidden"
_YES, _NO = ("true", "yes", "on"), ("false", "no", "off")
_MARKS = {
    **dict.fromkeys(("draft", "private", "hidden", "unlisted", "headless", "secret"), _YES),
    **dict.fromkeys(("publish", "published", "dg-publish", "public", "visible"), _NO),
    "status": ("draft", "private", "unpublished", "hidden"),
    "visibility": ("private", "hidden", "draft"),
}
_WHOLE_KIND = re.compile(r"(\*\*/)?\*\.\w+")
_NOTES = re.compile(rb"\\note\b|\n::: *\{?\.?notes|\n\?\?\?")
_WITH_NOTES = re.compile(
    r"(?i)(.+?)[-_. (]+(?:(?:with|mit|avec|con|speakers?|presenter)[-_ ]*)*(?:notes|notizen|notas)\)?\.pdf"
)

Verdict = tuple[Path, str] | None


def obey_hiding(folder: Folder) -> None:
    folder.rules += [
        _GitIgnore(folder).verdict,
        lambda path: (path, reason) if (reason := hiding_mark(front_of(path))) else None,
        lambda path: _export_of_hidden(path, folder),
        lambda path: _printed_notes(path, folder),
        lambda path: _guess(path, folder),
    ]


def hiding_mark(front: dict[str, Any]) -> str:
    """Why a note with this front matter is not published, if it is not."""
    if not front:
        return ""
    for key, values in _MARKS.items():
        if (value := str(front.get(key)).lower()) in values:
            return f"its front matter says {key}: {value}"
    if front.get("password"):
        return "its front matter gives it a password"
    build = front.get("build") or front.get("_build")
    if isinstance(build, dict) and str(build.get("render")).lower() in ("never", "false"):
        return "its front matter says that it is never rendered"
    if is_to_come(front.get("publishdate")):
        return "its publishDate is still to come"
    if (expiry := day_of(front.get("expirydate"))) and not is_to_come(expiry):
        return "its expiryDate has passed"
    return ""


def day_of(value: Any) -> str:
    match = re.match(r"(\d{4})[-/](\d\d?)[-/](\d\d?)", str(value))
    return f"{match[1]}-{match[2]:0>2}-{match[3]:0>2}" if match else ""


def is_to_come(value: Any) -> bool:
    return clock.is_day_ahead(day_of(value))


def _export_of_hidden(path: Path, folder: Folder) -> Verdict:
    if kind_of(path) not in ("pdf", "html", "epub", "word", *DECKS):
        return None
    sources = (path.with_suffix(suffix) for suffix in (*MARKDOWN_SUFFIXES, ".Rmd"))
    is_hidden = any(hiding_mark(front_of(each)) and not folder.is_included(each) for each in sources)
    return (path, MADE_FROM_HIDDEN) if is_hidden else None


def _printed_notes(path: Path, folder: Folder) -> Verdict:
    """As week1-notes.pdf, beside a deck week1 that has speaker notes."""
    if not (named := _WITH_NOTES.fullmatch(path.name)) or path in folder.declared:
        return None
    for deck in entries(path.parent):
        if deck.stem == named[1] and (reader := reader_of(deck)) and folder.holds(deck):
            if reader.module in DECKS:
                has_notes = holds_hidden(deck, Folder(folder.root))
            else:
                has_notes = bool(_NOTES.search(opening(deck, 10**6)))
            if has_notes:
                return path, f"{GUESSED} that it shows speaker notes"
    return None


def _guess(path: Path, folder: Folder) -> Verdict:
    """A table of contents, or a main file that takes in its chapters, knows better than a name."""
    if path in folder.declared or (path.suffix.lower() in (".tex", ".ptx", ".xml") and folder.is_reading):
        return None
    for each in folder.down_to(path):
        if purpose := private_purpose(each):
            if each == path and is_figure(path):
                return None
            vouched = [file for file in folder.declared if each in file.parents]
            if not vouched:
                return each, f"{GUESSED} {purpose}"
            if path.suffix.lower() not in PICTURES:
                return path, f"{GUESSED} {purpose}"
    return None


class _GitIgnore:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._rules: dict[Path, tuple[GitIgnoreSpec, list[str]] | None] = {}
        self._verdicts: dict[Path, str] = {}
        self._ways: dict[Path, list[Path]] = {}
        # The rules of the repository around the course count, unless the whole course is no part of it.
        above = (folder.root, *folder.root.parents)
        self._top = next((each for each in above if os.path.lexists(each / ".git")), folder.root)
        # A name stands for whatever the folder holds, which a rule such as "docs/*" ignores too.
        if self._top != folder.root and self._rule_for(folder.root / "any"):
            self._top, self._verdicts, self._ways = folder.root, {}, {}
        self._index = opening(self._top / ".git" / "index", 20_000_000)

    def verdict(self, path: Path) -> Verdict:
        if self._is_tracked(path):
            return None
        for each in self._folder.down_to(path):
            if rule := self._rule_for(each):
                # "*.pdf" keeps generated files out of the repository, and no figure from students.
                if _WHOLE_KIND.fullmatch(rule) and (path.suffix.lower() in PICTURES or is_figure(path)):
                    return None
                return (path if self._is_tracked(each) else each), IGNORED
        return None

    def _is_tracked(self, path: Path) -> bool:
        """Git ignores nothing that was added. Its index gives each path after its length."""
        if not self._index:
            return False
        name = readable(path.relative_to(self._top).as_posix()).encode()
        return (name + b"/" if path.is_dir() else bytes([len(name) % 256]) + name + b"\0") in self._index

    def _rule_for(self, path: Path) -> str:
        if path not in self._verdicts:
            self._verdicts[path] = ""
            for directory in self._up_from(path.parent):
                if rules := self._rules_in(directory):
                    name = readable(path.relative_to(directory).as_posix()) + "/" * path.is_dir()
                    result = rules[0].check_file(name)
                    if result.index is not None:
                        self._verdicts[path] = rules[1][result.index] if result.include else ""
                        break
        return self._verdicts[path]

    def _up_from(self, directory: Path) -> list[Path]:
        if directory not in self._ways:
            above = (directory, *directory.parents)
            self._ways[directory] = [each for each in above if each.is_relative_to(self._top)]
        return self._ways[directory]

    def _rules_in(self, directory: Path) -> tuple[GitIgnoreSpec, list[str]] | None:
        if directory not in self._rules:
            lines = []
            for file in filter(os.path.isfile, (directory / ".git/info/exclude", directory / ".gitignore")):
                data = opening(file, 200_000)
                text = data.decode(evident_encoding(data) or "utf-8", "replace")
                if own := valid_patterns(readable(text).splitlines()):
                    lines += own
                    self._folder.watched[file] = None
            self._rules[directory] = (GitIgnoreSpec.from_lines(lines), lines) if lines else None
        return self._rules[directory]


def valid_patterns(lines: list[str]) -> list[str]:
    """Git passes over a line that it cannot understand."""
    valid = []
    for line in map(str.strip, lines):
        try:
            if line and not line.startswith("#") and line.count("*") < 8 and GitIgnoreSpec.from_lines([line]):
                valid.append(line)
        except (ValueError, re.error):
            continue
    return valid
