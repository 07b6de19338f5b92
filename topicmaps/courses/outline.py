"""What every reader makes of its source: units, terms, references and files, not yet a topic map."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import Any, NamedTuple

_APPARATUS = re.compile(
    r"(?i)acknowledge?ments?|contributors?( list)?|(table of )?contents|inhalt(sverzeichnis)?"
    r"|sommaire|table des matières|[íi]ndice( general)?|contenidos?|sumário|inhoud(sopgave)?|spis treści"
    r"|оглавление|содержание|目\s*[录錄次]|목차"
)
_OUTER_APPARATUS = re.compile(
    _APPARATUS.pattern + r"|dedication|copyright|colophon|cover|title page|bibliography|index"
    r"|list of (figures|tables)|about the authors?|literatur(verzeichnis)?|stichwortverzeichnis"
    r"|bibliogra(ph|f)[ií][ae]|(список )?литератур[аы]|参考文献|索引"
)


class Paragraph(NamedTuple):
    text: str
    anchor: str = ""
    """The fragment that opens its unit's file here: an id, or "page=4" for a PDF."""
    emphasised: tuple[str, ...] = ()
    """The stretches in italics, bold or a highlight colour, as written."""
    code: tuple[str, ...] = ()
    """The stretches set as inline code."""
    is_link: bool = False
    """Most of it is the text of links."""


@dataclass(eq=False)
class Unit:
    """A part, chapter, section, slide or row."""

    title: str
    label: str = ""
    """The author's course-wide name for it, which makes its id."""
    link: str = ""
    """A URL, or a reference to one of the outline's files."""
    more_links: list[str] = field(default_factory=list)
    excerpt: str = ""
    prose: list[Paragraph] = field(default_factory=list)
    """Its own paragraphs without code blocks, in which terms are looked for."""
    aliases: list[str] = field(default_factory=list)
    children: list[Unit] = field(default_factory=list)
    grouping: bool = False
    """It only gathers chapters, whose ids therefore do not depend on it."""
    glossary: bool = False
    """It lists terms. At the top level it is shown only if some of them belong nowhere else."""
    concept: bool = False
    """It is a term rather than a stretch of material."""
    subtitle: str = ""
    """A deck's second title, which names it where the first is the course's."""
    id_titles: tuple[str, ...] = ()
    """The titles that make its id below its parent's, if they are not the one that is shown."""
    is_peer: bool = False
    """In its source it stands beside its parent, and its id is made as if it did here."""
    id: str = ""
    """That of its topic, once the topic map is made."""


class Evidence(Enum):
    """How a unit mentions a term. The earlier here, the better its claim to introduce it."""

    DEFINITION = auto()
    EMPHASIS = auto()
    """Bold type, which ranks as a definition does."""
    LINK = auto()
    GLOSSARY = auto()

    @property
    def rank(self) -> int:
        return int((Evidence.DEFINITION if self is Evidence.EMPHASIS else self).value)


@dataclass(eq=False)
class Mention:
    name: str
    unit: Unit
    evidence: Evidence
    link: str = ""
    excerpt: str = ""
    aliases: list[str] = field(default_factory=list)
    searchable: bool = True
    """Finding the name in running text is a sign that the term is meant."""
    label: str = ""
    """The words that make its id, if they are more than its name."""


Node = Unit | str
"""A unit, or a term by its name."""


@dataclass(eq=False)
class Outline:
    title: str
    excerpt: str = ""
    link: str = ""
    language: str = ""
    """As the source declares it."""
    units: list[Unit] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    references: list[tuple[Node, Node]] = field(default_factory=list)
    """Pairs of referrer and referent."""
    prerequisites: list[tuple[Node, Node]] = field(default_factory=list)
    """Pairs of dependent and prerequisite."""
    ordered: bool = True
    """The order of the units is the teaching order."""
    files: dict[str, bytes | Path] = field(default_factory=dict)
    on_site: Callable[[str], str] | None = None
    """Where a link leads on the site that the author's own tool publishes, if there is such a tool."""
    skeleton: Callable[[Callable[[str], str]], dict[str, Any]] | None = None
    """For a course with notes. See `previews/skeleton.py`."""


def descend(units: Iterable[Unit], parent: Unit | None = None) -> Iterator[tuple[Unit, Unit | None]]:
    """Every unit with its parent, in teaching order."""
    pending = [(unit, parent) for unit in reversed(list(units))]
    while pending:
        unit, above = pending.pop()
        yield unit, above
        pending.extend((child, unit) for child in reversed(unit.children))


def without_apparatus(units: list[Unit]) -> list[Unit]:
    """Leaves out what belongs to a book as an object rather than to its teaching."""
    for unit, _ in descend(units):
        unit.children = [
            each for each in unit.children if not _APPARATUS.fullmatch(each.title) or each.children
        ]
    # As a section, "Index" may well be a subject.
    return [
        unit for unit in units if not _OUTER_APPARATUS.fullmatch(unit.title) or len(unit.children) > 1
    ] or units


class Nesting:
    """Builds a tree from headings as they come, whatever levels they skip."""

    def __init__(self, top: list[Unit]) -> None:
        self._top = top
        self._open: list[tuple[float, Unit]] = []

    def add(self, unit: Unit, level: float) -> None:
        while self._open and self._open[-1][0] >= level:
            self._open.pop()
        self.attach(unit)
        self._open.append((level, unit))

    def attach(self, unit: Unit) -> None:
        """Adds a unit that later headings do not nest in."""
        (self._open[-1][1].children if self._open else self._top).append(unit)
