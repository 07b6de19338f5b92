"""A document's headings, frames and labels, and the units that they make."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from itertools import islice

from topicmaps.courses.outline import Nesting, Unit
from topicmaps.courses.pages.prose import parse, plain
from topicmaps.courses.readers.latex import commands
from topicmaps.courses.readers.latex.flow import Block, Flow, inline, is_blank, paragraphs
from topicmaps.courses.readers.latex.numbering import Numbering
from topicmaps.courses.readers.latex.tokens import Cursor, Item, source_of
from topicmaps.courses.text import continues, slug, unused

_GENERATED = re.compile(
    r"\\(tableofcontents|titlepage|maketitle|(sub)?sectionpage|partpage|(print)?bibliography)"
)
_SLIDE_LEVEL = 9


@dataclass
class Label:
    anchor: str
    kind: str
    number: str


class Sections:
    """In the HTML, `data-unit` is an index into `headed`."""

    def __init__(self, typeset: Callable[[list[Item]], Flow], numbering: Numbering) -> None:
        self.units: list[Unit] = []
        self.headed: list[Unit] = []
        self.labels: dict[str, Label] = {}
        self.current_titles: dict[int, str] = {}
        self.unlabelled: Unit | None = None
        """The heading that a label would name, as no text has followed it yet."""
        self.frame_titles: dict[str, list[Item]] = {}
        self._typeset, self._numbering = typeset, numbering
        self._nesting = Nesting(self.units)
        self._anchors: set[str] = set()
        self._slide: Unit | None = None

    def heading(self, name: str, cursor: Cursor) -> Flow:
        cursor.optional("<", ">")
        numbered = not cursor.star() and self._numbering.is_on and name in commands.LEVELS
        name = commands.UNNUMBERED.get(name, name)
        level, short, title = commands.LEVELS[name], cursor.options(), cursor.argument()
        unit = Unit("", grouping=name == "part")
        if name == "lecture":
            unit.label = source_of(cursor.braced() or [])
        number = self._numbering.step_section(level) if numbered and level >= 0 else ""
        self._numbering.current = name.replace("sub", "").capitalize(), number
        self.unlabelled, known = None, len(self.labels)
        markup = inline(self._typeset(title))
        short_title = plain(parse(inline(self._typeset(short)))) if short else ""
        unit.label = unit.label or next(islice(self.labels, known, None), "")
        unit.title = plain(parse(markup)) or short_title
        if not unit.title:
            return [markup]
        unit.aliases = [short_title] if short_title else []
        self.unlabelled, self._slide = None if unit.label else unit, None
        self._nesting.add(unit, level)
        self.current_titles = {at: each for at, each in self.current_titles.items() if at < level}
        self.current_titles[level] = unit.title
        tag = f"h{max(level + 1, 1)}"
        shown = f'<span class="number">{number}</span> ' if number else ""
        heading = f"<{tag} {self._opens(unit)}>{shown}{markup}</{tag}>\n"
        opens_page = level <= 0 and self._numbering.top_level == 0
        return [Block(heading, unit if opens_page else None, is_structure=True)]

    def label(self, key: str) -> str:
        key = key.strip()
        if self.unlabelled:
            self.unlabelled.label, self.unlabelled = key, None
        if key in self.labels:
            return ""
        self.labels[key] = Label(unused(slug(key), self._anchors), *self._numbering.current)
        return f'<span id="{self.labels[key].anchor}" data-label="{escape(key)}"></span>'

    def listing_label(self, key: str) -> str:
        """Listings have no numbers here, so a reference to one shows its section's title."""
        outer, self._numbering.current, self.unlabelled = self._numbering.current, ("Listing", ""), None
        markup = self.label(key)
        self._numbering.current = outer
        return markup

    def frame(self, options: list[Item] | None, titles: list[list[Item]], items: list[Item]) -> Flow:
        self.frame_titles = dict(zip(("frametitle", "framesubtitle"), titles, strict=False))
        self.unlabelled = None
        self._numbering.current = "Slide", ""
        flow = self._typeset(items)
        heading, subtitle = (
            inline(self._typeset(self.frame_titles.get(name, []))) for name in ("frametitle", "framesubtitle")
        )
        body = paragraphs([subtitle, Block(""), *flow])
        if is_blank(body) and (is_blank(heading) or _GENERATED.search(source_of(items))):
            return [Block(body, is_structure=True)]
        if label := re.search(r"label\s*=\s*\{?([^,}]+)", source_of(options or [])):
            body = self.label(label[1]) + body
        text, opens = plain(parse(heading)), ""
        if text and not (self._slide and continues(text, self._slide.title)):
            self._slide = Unit(text, label=label[1].strip() if label else "")
            self._nesting.add(self._slide, _SLIDE_LEVEL)
            opens = self._opens(self._slide)
        elif self._slide:
            opens = f'data-unit="{self.headed.index(self._slide)}"'
        heading = f"<h4>{heading}</h4>" if text else heading
        return [Block(f'<section class="slide" {opens}>{heading}{body}</section>\n', is_structure=True)]

    def _opens(self, unit: Unit) -> str:
        self.headed.append(unit)
        return f'id="{unused(slug(unit.title), self._anchors)}" data-unit="{len(self.headed) - 1}"'
