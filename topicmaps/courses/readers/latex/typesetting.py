"""Turns expanded LaTeX into HTML, noting its references, pictures and index entries on the way."""

import re
from collections.abc import Callable
from html import escape, unescape

from topicmaps.courses.pages.code import code_block
from topicmaps.courses.pages.formula import formula
from topicmaps.courses.pages.prose import parse, plain
from topicmaps.courses.readers.latex import commands
from topicmaps.courses.readers.latex.expansion import Theorem
from topicmaps.courses.readers.latex.flow import (
    ALSO_OUTSIDE_FRAMES,
    ONLY_FRAMES,
    PARAGRAPH_BREAK,
    Block,
    Flow,
    inline,
    paragraphs,
    styled,
)
from topicmaps.courses.readers.latex.formulas import simplified
from topicmaps.courses.readers.latex.numbering import Numbering
from topicmaps.courses.readers.latex.pictures import Picture
from topicmaps.courses.readers.latex.rows import set_list, set_table
from topicmaps.courses.readers.latex.sections import Sections
from topicmaps.courses.readers.latex.tokens import Cursor, Group, Item, Token, option, source_of, to_tree
from topicmaps.courses.text import slug

_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘"}
_KEY_OR_LENGTH = re.compile(r"\S*[/:=_]\S*|[\w ]+=.*|-?[\d.]+\s*(pt|em|ex|mm|cm|in|\\\w+\s*)")
_DRAWING = '<span class="missing">Drawing</span>'
_NO_HIGHLIGHT = re.compile(r"(?i)black|white|gr[ae]y")
_HEADING_NAMES = {
    **dict.fromkeys(("secname", "insertsection", "insertsectionhead"), 1),
    **dict.fromkeys(("subsecname", "insertsubsection", "insertsubsectionhead"), 2),
    **{"subsubsecname": 3, "insertsubsubsection": 3, "insertlecture": 0, "insertpart": -1},
}


class Typesetter:
    """In the HTML, `data-entry`, `data-reference` and `data-picture` are indexes into the lists here."""

    def __init__(self, theorems: dict[str, Theorem], top_level: int) -> None:
        self.titles = {"title": "", "subtitle": "", "pdftitle": ""}
        self.entries: list[list[Item]] = []
        self.references: list[tuple[str, Token]] = []
        self.pictures: list[Picture] = []
        self.picture_folders = [""]
        self.has_backgrounds = False
        self.white_text: list[Token] = []
        """On white paper, this is how a handout leaves a gap for the answer."""
        self._theorems, self._numbering = theorems, Numbering(top_level)
        self.sections = Sections(self.flow, self._numbering)
        self._float = "Figure"
        self._in_frame = self._only_frames = False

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
                self.sections.unlabelled = None
                flow.append(_literal(item))
        return flow

    def inline(self, items: list[Item]) -> str:
        return inline(self.flow(items))

    def text(self, items: list[Item]) -> str:
        return plain(parse(self.inline(items)))

    def _command(self, token: Token, cursor: Cursor) -> Flow:
        name = token.text
        if name in commands.LEVELS or name in commands.UNNUMBERED:
            return self.sections.heading(name, cursor)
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
            return [escape(self.sections.current_titles.get(_HEADING_NAMES[name], ""))]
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
        if token.text == "hyperlink":
            cursor.options()
            key = re.sub("<.*>", "", source_of(cursor.argument()))
            return [self._reference(key, token, self.inline(cursor.argument()))]
        address = escape(source_of(cursor.argument()).strip())
        text = self.inline(cursor.argument()) if token.text == "href" else address
        return [f'<a href="{address}">{text}</a>' if re.match("https?:|mailto:", address) else text]

    def _picture(self, token: Token, cursor: Cursor) -> Flow:
        cursor.star()
        options = cursor.options() or []
        name = re.sub(r'[{}"]|\\(?=_)', "", source_of(cursor.argument())).strip()
        self.pictures.append(Picture(name, source_of(options), token))
        return [f'<img data-picture="{len(self.pictures) - 1}" alt="{escape(self._option(options, "alt"))}">']

    def _option(self, options: list[Item], key: str) -> str:
        return self.text(value) if (value := option(options, key)) else ""

    def _code(self, token: Token, cursor: Cursor) -> Flow:
        cursor.optional()
        if token.text == "mintinline":
            cursor.argument()
        code = re.sub(r"\\([_#%&$])", r"\1", source_of(cursor.delimited()))
        return [f"<code>{escape(code.strip())}</code>"]

    def _coloured(self, token: Token, cursor: Cursor) -> Flow:
        cursor.options()
        colour, items = source_of(cursor.argument()), cursor.argument()
        if colour.strip() == "white" and not self.has_backgrounds and items:
            self.white_text.append(token)
            return ["…"]
        is_highlight = len(items) < 12 and not _NO_HIGHLIGHT.match(colour)
        return styled("b", self.flow(items)) if is_highlight else self.flow(items)

    def _caption(self, token: Token, cursor: Cursor) -> Flow:
        cursor.star()
        if token.text == "captionof":
            self._float = commands.FLOATS.get(source_of(cursor.argument()), "Figure")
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

    def _bookmarked(self, _token: Token, cursor: Cursor) -> Flow:
        printed, bookmark = cursor.argument(), cursor.argument()
        return self.flow(printed if _has_formula(printed) else bookmark)

    def _setting(self, token: Token, cursor: Cursor) -> Flow:
        name = token.text
        if name in self.titles:
            cursor.options()
            # "(in \lang)" is better left out than shown as "(in )".
            self.titles[name] = re.sub(r"\s*\((\w+ )?\)", "", self.text(cursor.argument()))
        elif name == "hypersetup":
            self.titles["pdftitle"] = self._option(cursor.argument(), "pdftitle") or self.titles["pdftitle"]
        elif name == "graphicspath":
            self.picture_folders += [
                source_of(each.items) for each in cursor.argument() if isinstance(each, Group)
            ]
        elif name in ("frametitle", "framesubtitle"):
            cursor.options()
            self.sections.frame_titles[name] = cursor.argument()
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
        options, items = cursor.options(), cursor.argument()
        titled = any(isinstance(item, Token) and item.text == "frametitle" for item in items)
        # Within a frame, this is LaTeX's command that draws a border.
        is_slide = titled or (self._only_frames and not self._in_frame)
        return self._frame(options, [], items) if is_slide else self.flow(items)

    def _frame(self, options: list[Item] | None, titles: list[list[Item]], items: list[Item]) -> Flow:
        self._in_frame = True
        flow = self.sections.frame(options, titles, items)
        self._in_frame = False
        return flow

    def _switch_mode(self, token: Token, _cursor: Cursor) -> Flow:
        self._only_frames = token.text == "OnlyFrames"
        return [ONLY_FRAMES if self._only_frames else ALSO_OUTSIDE_FRAMES]

    def _group(self, group: Group) -> Flow:
        name = group.name.removesuffix("*")
        if name in ("{", "document"):
            return self.flow(group.items)
        self.sections.unlabelled = None
        if name in ("$", "$$", "math") or name in commands.FORMULAS:
            return self._formula(group)
        cursor = Cursor(group.items)
        if name in commands.LEVELS and name.endswith(("chapter", "section")):
            return [*self.sections.heading(name, cursor), *self.flow(cursor.rest())]
        options = cursor.options()
        for _ in range(commands.SILENT_IN_ENVIRONMENT.get(name, 0)):
            cursor.argument()
        if name == "frame":
            title = cursor.braced()
            subtitle = None if title is None else cursor.braced(adjacent=True)
            return self._frame(options, [title or [], subtitle or []], cursor.rest())
        if name == "textblock":
            cursor.skip_position()
        if name in commands.DRAWINGS:
            return [_DRAWING]
        if name in commands.LISTS:
            return set_list(name, cursor.rest(), self.flow, self._numbering)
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
        elif name in self._theorems or name in commands.THEOREMS | commands.BLOCKS | commands.FRAMED:
            markup = self._box(name, options, cursor)
        else:
            return [PARAGRAPH_BREAK, *self.flow(cursor.rest()), PARAGRAPH_BREAK]
        self._numbering.current = outer
        return [Block(markup + "\n")]

    def _box(self, name: str, options: list[Item] | None, cursor: Cursor) -> str:
        kind = title = name.capitalize()
        if name in commands.BLOCKS:
            title, options = self.inline(cursor.braced() or []), cursor.optional("<", ">") and None
        elif name in commands.FRAMED:
            title, options = self.inline(option(options or [], "title", "frametitle")), None
        elif name in self._theorems:
            words, counter, nested = self._theorems[name]
            kind = title = escape(self.text(to_tree(words)))
            title += f" {self._numbering.step(unescape(kind), counter, nested)}" if counter else ""
        title += f" ({self.inline(options)})" if options else ""
        heading = f'<p class="title">{title}</p>' if title else ""
        return f'<div class="aside {slug(kind)}">{heading}{paragraphs(self.flow(cursor.rest()))}</div>'

    def _formula(self, group: Group) -> Flow:
        marks: Flow = []
        numbers = []
        outer = self._numbering.current

        def take_out(token: Token, cursor: Cursor) -> None:
            if token.kind == "begin":
                marks.append(_DRAWING)
                return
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
    "label": lambda self, _, cursor: [
        self.sections.label(source_of((cursor.options(), cursor.argument())[1]))
    ],
    "listinglabel": lambda self, _, cursor: [self.sections.listing_label(source_of(cursor.argument()))],
    "ensuremath": lambda self, _, cursor: self._formula(Group("$", cursor.argument())),
    "par": lambda *_: [PARAGRAPH_BREAK],
    "index": Typesetter._index,
    "includegraphics": Typesetter._picture,
    **dict.fromkeys(("verb", "lstinline", "mintinline"), Typesetter._code),
    "textcolor": Typesetter._coloured,
    "texorpdfstring": Typesetter._bookmarked,
    **dict.fromkeys(("caption", "captionof"), Typesetter._caption),
    **dict.fromkeys(("OnlyFrames", "AlsoOutsideFrames"), Typesetter._switch_mode),
    "frame": Typesetter._frame_command,
    **dict.fromkeys(("url", "href", "hyperref", "hyperlink"), Typesetter._link),
    **dict.fromkeys(("\\", "newline"), Typesetter._line_break),
    **dict.fromkeys(("paragraph", "subparagraph", "footnote", "marginpar", "sidenote"), Typesetter._aside),
    **dict.fromkeys(("title", "subtitle", "hypersetup", "frametitle", "framesubtitle"), Typesetter._setting),
    **dict.fromkeys(
        ("graphicspath", "appendix", "frontmatter", "mainmatter", "backmatter"),
        Typesetter._setting,
    ),
}


def _literal(token: Token) -> str | Block:
    if token.kind == "listing":
        language, _, code = token.text.partition("\n")
        return Block(code_block(code, language))
    if token.kind == "code":
        return f"<code>{escape(token.text)}</code>"
    if token.is_sign("~"):
        return "\N{NO-BREAK SPACE}"
    if token.text.isalnum():
        return token.text
    return escape(re.sub("---?|``?|''", lambda match: _LIGATURES[match[0]], token.text), quote=False)


def _is_key(argument: list[Item]) -> bool:
    """An argument of an unknown command that is a file name, a label or a length rather than text."""
    return len(argument) < 30 and bool(_KEY_OR_LENGTH.fullmatch(source_of(argument)))


def _has_formula(items: list[Item]) -> bool:
    return any(isinstance(item, Group) and item.name == "$" for item in items)
