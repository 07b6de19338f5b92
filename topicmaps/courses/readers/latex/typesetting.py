"""Turns expanded LaTeX into HTML, noting its headings, labels and index entries on the way."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from html import escape, unescape
from itertools import islice

from topicmaps.courses.outline import Nesting, Unit
from topicmaps.courses.pages.formula import formula
from topicmaps.courses.pages.prose import parse, plain
from topicmaps.courses.readers.latex import commands
from topicmaps.courses.readers.latex.flow import (
    PARAGRAPH_BREAK,
    Block,
    Flow,
    inline,
    is_blank,
    paragraphs,
    styled,
)
from topicmaps.courses.readers.latex.formulas import simplified
from topicmaps.courses.readers.latex.numbering import Numbering
from topicmaps.courses.readers.latex.rows import set_list, set_table
from topicmaps.courses.readers.latex.tokens import Cursor, Group, Item, Token, source_of, to_tree
from topicmaps.courses.text import continues, slug, unused

_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘"}
_KEY_OR_LENGTH = re.compile(r"\S*[/:=_]\S*|[\w ]+=.*|-?[\d.]+\s*(pt|em|ex|mm|cm|in|\\\w+\s*)")
_GENERATED = re.compile(r"\\(tableofcontents|titlepage|maketitle|(print)?bibliography)")
_SLIDE_LEVEL = 9
_NO_SLIDE = re.compile(r"(^|\|)\s*((beamer|presentation|all)\s*:\s*)?0\s*($|\|)")
_HEADING_NAMES = {
    **dict.fromkeys(("secname", "insertsection", "insertsectionhead"), 1),
    **dict.fromkeys(("subsecname", "insertsubsection", "insertsubsectionhead"), 2),
}


@dataclass
class Label:
    anchor: str
    kind: str
    number: str


class Typesetter:
    """In the HTML, `data-unit` and `data-entry` are indexes into `headed` and `entries`."""

    def __init__(self, theorems: dict[str, tuple[list[Token], str, bool]], top_level: int) -> None:
        self.title = ""
        self.units: list[Unit] = []
        self.headed: list[Unit] = []
        self.labels: dict[str, Label] = {}
        self.entries: list[list[Item]] = []
        self.references: list[tuple[str, Token]] = []
        self.pictures: list[tuple[str, Token]] = []
        self.picture_folders = [""]
        self.hidden_frames: list[int] = []
        self._frames = 0
        self._headings: dict[int, str] = {}
        self._theorems, self._numbering = theorems, Numbering(top_level)
        self._nesting = Nesting(self.units)
        self._anchors: set[str] = set()
        self._float = "Figure"
        self._unlabelled: Unit | None = None
        self._slide: Unit | None = None
        self._slide_title: list[Item] = []

    def flow(self, items: list[Item]) -> Flow:
        flow: Flow = []
        cursor = Cursor(items)
        while cursor:
            item = cursor.next()
            if isinstance(item, Group):
                flow += self._group(item)
            elif item.kind == "command":
                flow += self._command(item, cursor)
            elif item.kind in ("space", "par"):
                flow.append(" " if item.kind == "space" else PARAGRAPH_BREAK)
            else:
                self._unlabelled = None
                flow.append(_literal(item))
        return flow

    def inline(self, items: list[Item]) -> str:
        return inline(self.flow(items))

    def text(self, items: list[Item]) -> str:
        return plain(parse(self.inline(items)))

    def _command(self, token: Token, cursor: Cursor) -> Flow:
        name = token.text
        if name in commands.LEVELS or name in commands.UNNUMBERED:
            return self._heading(name, cursor)
        if name in commands.STYLES:
            cursor.options()
            return styled(commands.STYLES[name], self.flow(cursor.argument()))
        if name in commands.SWITCHES:
            return styled(commands.SWITCHES[name], self.flow(cursor.rest()))
        if name in commands.REFERENCES:
            cursor.star()
            keys = source_of(cursor.argument()).split(",")
            keys += [source_of(cursor.argument())] if name.endswith("range") else []
            links = ", ".join(self._reference(key, token, "") for key in keys)
            return [f"({links})" if name == "eqref" else links]
        if name in commands.CITATIONS:
            cursor.star()
            cursor.options()
            return [f'<span class="citation">[{escape(source_of(cursor.argument()))}]</span>']
        if name in commands.ACCENTS:
            return [escape(commands.accented(name, unescape(self.inline(cursor.argument()))))]
        if name in _HEADING_NAMES:
            return [escape(self._headings.get(_HEADING_NAMES[name], ""))]
        if name in _SPECIAL:
            return _SPECIAL[name](self, token, cursor)
        if name in commands.SILENT:
            cursor.star()
            for _ in range(commands.SILENT[name]):
                cursor.options()
                cursor.argument()
            cursor.options()
            return [" "] if name == "xspace" else []
        if (characters := commands.symbol(name)) is not None:
            return [escape(characters)]
        cursor.skip_length()
        flow: Flow = []
        cursor.optional()
        while (argument := cursor.braced(adjacent=True)) is not None:
            first = argument[0] if argument else None
            if not (isinstance(first, Token) and first.kind == "text" and _is_key(argument)):
                flow += [" "] * bool(flow) + self.flow(argument)
        return flow

    def _heading(self, name: str, cursor: Cursor) -> Flow:
        numbered = not cursor.star() and self._numbering.is_on and name in commands.LEVELS
        name = commands.UNNUMBERED.get(name, name)
        level, short, title = commands.LEVELS[name], cursor.options(), cursor.argument()
        unit = Unit("", grouping=name == "part")
        if name == "lecture":
            unit.label = source_of(cursor.braced() or [])
        number = self._numbering.step_section(level) if numbered and level >= 0 else ""
        self._numbering.current = name.replace("sub", "").capitalize(), number
        self._unlabelled, known = None, len(self.labels)
        markup = self.inline(title)
        unit.label = unit.label or next(islice(self.labels, known, None), "")
        unit.title = plain(parse(markup)) or self.text(short or [])
        if not unit.title:
            return [markup]
        unit.aliases = [self.text(short)] if short else []
        self._unlabelled, self._slide = None if unit.label else unit, None
        self._nesting.add(unit, level)
        self._headings[level] = unit.title
        tag = f"h{max(level + 1, 1)}"
        shown = f'<span class="number">{number}</span> ' if number else ""
        heading = f"<{tag} {self._opens(unit)}>{shown}{markup}</{tag}>\n"
        return [Block(heading, unit if level <= 0 and self._numbering.top_level == 0 else None)]

    def _opens(self, unit: Unit) -> str:
        self.headed.append(unit)
        return f'id="{unused(slug(unit.title), self._anchors)}" data-unit="{len(self.headed) - 1}"'

    def _label(self, key: str) -> str:
        key = key.strip()
        if self._unlabelled:
            self._unlabelled.label, self._unlabelled = key, None
        if key in self.labels:
            return ""
        self.labels[key] = Label(unused(slug(key), self._anchors), *self._numbering.current)
        return f'<span id="{self.labels[key].anchor}" data-label="{escape(key)}"></span>'

    def _reference(self, key: str, token: Token, text: str) -> str:
        self.references.append((key.strip(), token))
        return f'<a data-reference="{len(self.references) - 1}">{text}</a>'

    def _index(self, _token: Token, cursor: Cursor) -> Flow:
        cursor.optional()
        self.entries.append(cursor.argument())
        return [f'<span data-entry="{len(self.entries) - 1}"></span>']

    def _link(self, token: Token, cursor: Cursor) -> Flow:
        if token.text == "hyperref":
            key = source_of(cursor.optional() or [])
            return [self._reference(key, token, self.inline(cursor.argument()))]
        address = escape(source_of(cursor.argument()).strip())
        text = self.inline(cursor.argument()) if token.text == "href" else address
        return [f'<a href="{address}">{text}</a>' if re.match("https?:|mailto:", address) else text]

    def _picture(self, token: Token, cursor: Cursor) -> Flow:
        cursor.star()
        cursor.options()
        self.pictures.append((re.sub(r'[{}"]', "", source_of(cursor.argument())).strip(), token))
        return [f'<img data-picture="{len(self.pictures) - 1}" alt="">']

    def _caption(self, _token: Token, cursor: Cursor) -> Flow:
        cursor.star()
        cursor.options()
        number = self._numbering.step(self._float, self._float, self._numbering.top_level == 0)
        return [Block(f"<figcaption>{self._float} {number}: {self.inline(cursor.argument())}</figcaption>")]

    def _aside(self, token: Token, cursor: Cursor) -> Flow:
        cursor.star()
        cursor.options()
        text = self.inline(cursor.argument())
        if token.text.endswith("paragraph"):
            return [PARAGRAPH_BREAK, f"<b>{text}</b> "]
        return [f'<small class="sidenote"> ({text.strip()})</small>']

    def _alternatives(self, token: Token, cursor: Cursor) -> Flow:
        cursor.options()
        if token.text == "ifthenelse":
            cursor.argument()
        first, second = cursor.argument(), cursor.argument()
        return self.flow(second if token.text == "texorpdfstring" and not _has_formula(first) else first)

    def _setting(self, token: Token, cursor: Cursor) -> Flow:
        name = token.text
        if name == "title":
            cursor.options()
            # "(in \lang)" is better left out than shown as "(in )".
            self.title = re.sub(r"\s*\((\w+ )?\)", "", self.text(cursor.argument()))
        elif name == "graphicspath":
            self.picture_folders += [
                source_of(each.items) for each in cursor.argument() if isinstance(each, Group)
            ]
        elif name == "frametitle":
            cursor.options()
            self._slide_title = cursor.argument()
        elif name == "appendix":
            self._numbering.start_appendix()
        else:
            self._numbering.is_on = name == "mainmatter"
        return []

    def _line_break(self, _token: Token, cursor: Cursor) -> Flow:
        cursor.star()
        cursor.optional()
        return ["<br>"]

    def _frame_command(self, _token: Token, cursor: Cursor) -> Flow:
        overlay, options = cursor.optional("<", ">"), cursor.options()
        items = cursor.argument()
        if self._hides(overlay):
            return []
        titled = any(isinstance(item, Token) and item.text == "frametitle" for item in items)
        return self._frame(options, [], items) if titled else self.flow(items)

    def _group(self, group: Group) -> Flow:
        name = group.name.removesuffix("*")
        if name in ("{", "document"):
            return self.flow(group.items)
        self._unlabelled = None
        if name in ("$", "$$", "math") or name in commands.FORMULAS:
            return self._formula(group)
        cursor = Cursor(group.items)
        overlay, options = cursor.optional("<", ">"), cursor.options()
        for _ in range(commands.SILENT_IN_ENVIRONMENT.get(name, 0)):
            cursor.argument()
        if name == "frame":
            title, items = cursor.braced() or [], cursor.rest()
            return [] if self._hides(overlay) else self._frame(options, title, items)
        if name in commands.DRAWINGS:
            return ['<span class="missing">Drawing</span>']
        if name in commands.LISTS:
            return set_list(commands.LISTS[name], cursor.rest(), self.flow, self._numbering)
        if name in commands.TABLES:
            for _ in range(commands.TABLES.get(group.name, commands.TABLES[name])):
                cursor.argument()
            return set_table(cursor.rest(), self.flow)
        outer = self._numbering.current
        if name in commands.FLOATS:
            self._float = commands.FLOATS[name]
            markup = f"<figure>{paragraphs(self.flow(cursor.rest()))}</figure>"
        elif name in ("quote", "quotation", "verse"):
            markup = f"<blockquote>{paragraphs(self.flow(cursor.rest()))}</blockquote>"
        elif name in self._theorems or name in commands.THEOREMS or name in commands.BLOCKS:
            markup = self._box(name, options, cursor)
        else:
            return [PARAGRAPH_BREAK, *self.flow(cursor.rest()), PARAGRAPH_BREAK]
        self._numbering.current = outer
        return [Block(markup + "\n")]

    def _box(self, name: str, options: list[Item] | None, cursor: Cursor) -> str:
        kind = title = name.capitalize()
        if name in commands.BLOCKS:
            title = self.inline(cursor.braced() or [])
        elif name in self._theorems:
            words, counter, nested = self._theorems[name]
            kind = title = escape(self.text(to_tree(words)))
            title += f" {self._numbering.step(unescape(kind), counter, nested)}" if counter else ""
        title += f" ({self.inline(options)})" if options else ""
        heading = f'<p class="title">{title}</p>' if title else ""
        return f'<div class="aside {slug(kind)}">{heading}{paragraphs(self.flow(cursor.rest()))}</div>'

    def _hides(self, overlay: list[Item] | None) -> bool:
        """A frame marked <0> is on no slide. Students see warnings too, so its title is not kept."""
        self._frames += 1
        if hidden := bool(_NO_SLIDE.search(source_of(overlay or []))):
            self.hidden_frames.append(self._frames)
        return hidden

    def _frame(self, options: list[Item] | None, title: list[Item], items: list[Item]) -> Flow:
        self._slide_title, self._unlabelled = title, None
        self._numbering.current = "Slide", ""
        body = paragraphs(self.flow(items))
        heading = self.inline(self._slide_title)
        if is_blank(body) and (is_blank(heading) or _GENERATED.search(source_of(items))):
            return [Block(body)]
        if label := re.search(r"label\s*=\s*\{?([^,}]+)", source_of(options or [])):
            body = self._label(label[1]) + body
        text, opens = plain(parse(heading)), ""
        if text and not (self._slide and continues(text, self._slide.title)):
            self._slide = Unit(text, label=label[1].strip() if label else "")
            self._nesting.add(self._slide, _SLIDE_LEVEL)
            opens = self._opens(self._slide)
        elif self._slide:
            opens = f'data-unit="{self.headed.index(self._slide)}"'
        heading = f"<h4>{heading}</h4>" if text else heading
        return [Block(f'<section class="slide" {opens}>{heading}{body}</section>\n')]

    def _formula(self, group: Group) -> Flow:
        marks: Flow = []
        numbers = []
        outer = self._numbering.current

        def take_out(token: Token, cursor: Cursor) -> None:
            if token.text == "label":
                numbers.append(self._numbering.step("Equation", "equation", self._numbering.top_level == 0))
            marks.extend(self._command(token, cursor))

        display = group.name not in ("$", "math")
        items = simplified(group.items, take_out)
        rows = display and group.name.removesuffix("*") not in ("$$", "equation", "displaymath")
        markup = formula(source_of([Group("aligned", items)] if rows else items), display)
        self._numbering.current = outer
        number = f'<span class="number tag">({", ".join(numbers)})</span>' if numbers else ""
        return [*marks, number, markup] if display else [markup, *marks]


_SPECIAL: dict[str, Callable[[Typesetter, Token, Cursor], Flow]] = {
    "label": lambda self, _, cursor: [self._label(source_of((cursor.options(), cursor.argument())[1]))],
    "ensuremath": lambda self, _, cursor: self._formula(Group("$", cursor.argument())),
    "par": lambda *_: [PARAGRAPH_BREAK],
    "index": Typesetter._index,
    "includegraphics": Typesetter._picture,
    "caption": Typesetter._caption,
    "frame": Typesetter._frame_command,
    **dict.fromkeys(("url", "href", "hyperref"), Typesetter._link),
    **dict.fromkeys(("\\", "newline"), Typesetter._line_break),
    **dict.fromkeys(("paragraph", "subparagraph", "footnote", "marginpar", "sidenote"), Typesetter._aside),
    **dict.fromkeys(("texorpdfstring", "alt", "ifthenelse"), Typesetter._alternatives),
    **dict.fromkeys(
        ("title", "graphicspath", "frametitle", "appendix", "frontmatter", "mainmatter", "backmatter"),
        Typesetter._setting,
    ),
}


def _literal(token: Token) -> str | Block:
    if token.kind == "listing":
        return Block(f"<pre><code>{escape(token.text)}</code></pre>\n")
    if token.kind == "code":
        return f"<code>{escape(token.text)}</code>"
    if token.is_sign("~"):
        return "\N{NO-BREAK SPACE}"
    return escape(re.sub("---?|``?|''", lambda match: _LIGATURES[match[0]], token.text), quote=False)


def _is_key(argument: list[Item]) -> bool:
    """An argument of an unknown command that is a file name, a label or a length rather than text."""
    return len(argument) < 30 and bool(_KEY_OR_LENGTH.fullmatch(source_of(argument)))


def _has_formula(items: list[Item]) -> bool:
    return any(isinstance(item, Group) and item.name == "$" for item in items)
