"""One Markdown document while it is read: where it lies, its dialect, and what it has declared so far."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.code import code_block
from topicmaps.courses.pages.macros import Macros
from topicmaps.courses.readers.markdown.project import Project, lookup

# Unicode sets U+FDD0 to U+FDEF aside for a program's own use, so they are taken out of what is read.
RESERVED = re.compile("[\ufdd0-\ufdef]")
BACKTICK = "\ufde0"
"""It stands for one in a chunk's options, where knitr allows them and CommonMark does not."""
STASHED = re.compile("\ufdd0([0-9]+)\ufdd1")


class Inline(NamedTuple):
    """Markdown within a line."""

    text: str


class Blocks(NamedTuple):
    """Markdown of any length, which starts `offset` lines into the block that holds it."""

    text: str
    offset: int = 0


Markup = list[str | Inline | Blocks]
"""What a block stands for: HTML, and the Markdown between it."""


@dataclass
class Source:
    path: Path = field(default_factory=Path)
    folder: Folder | None = None
    """None for Markdown that is no file's text, such as a title."""
    front: dict[str, Any] = field(default_factory=dict)
    project: Project = field(default_factory=lambda: Project(Path()))
    dialects: set[str] = field(default_factory=set)
    """Its generator, and any of "pandoc", "myst", "mdx", "notebook" and "obsidian"."""
    macros: Macros = field(default_factory=Macros)
    chunk_defaults: dict[str, str] = field(default_factory=dict)
    variables: dict[str, Any] = field(default_factory=dict)
    included: list[Path] = field(default_factory=list)
    included_chars: int = 0
    styles: list[str] = field(default_factory=list)
    """The rules of its `{css}` chunks."""
    is_skimmed: bool = False
    """Only its headings are wanted. See `skimming.py`."""
    _stash: list[str] = field(default_factory=list)

    def setting(self, dotted: str) -> Any:
        """From the front matter, or else from the generator's settings."""
        own = lookup(self.front, dotted)
        return lookup(self.project.settings, dotted) if own is None else own

    def text(self, key: str) -> str:
        value = lookup(self.front, key)
        return value if isinstance(value, str) else ""

    def warn(self, message: str, line: int | None = None, file: Path | None = None) -> None:
        if self.folder:
            self.folder.warn(message, file or self.path, line)

    def warn_of_guess(self, condition: str, line: int | None, file: Path | None = None) -> None:
        shown = " ".join(condition.split())[:80]
        if self.folder:
            self.folder.spoil_recording()
        if shown in self.project.undecided:
            return
        self.project.undecided.add(shown)
        self.warn(
            f'Only the site\'s generator can decide "{shown}", so what depends on it is left out, '
            "here and elsewhere. Remove the condition if students should see it.",
            line,
            file,
        )

    def coloured(self, code: str, language: str) -> str:
        return code_block(code, "" if self.is_skimmed else language)

    def stash(self, markup: str) -> str:
        """A word that carries finished HTML through the Markdown parser."""
        self._stash.append(self.unstash(markup))
        return f"\ufdd0{len(self._stash) - 1}\ufdd1"

    def unstash(self, markup: str) -> str:
        return STASHED.sub(lambda match: self._stash[int(match[1])], markup) if self._stash else markup
