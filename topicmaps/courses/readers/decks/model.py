"""A deck as PowerPoint's and OpenDocument's readers both give it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from itertools import groupby
from typing import Literal, NamedTuple

MONOSPACED = re.compile(r"(?i)mono(?!type)|courier|consol|menlo|monaco|typewriter|\bcode\b")
_BROKEN_WORD = re.compile("(?<=[a-zß-ÿа-я]{3})-(</p><p>|<br>)(?=[a-zß-ÿа-я]{4})")


class Frame(NamedTuple):
    """A shape's place, in shares of the slide's width and height."""

    top: float = 0
    left: float = 0
    width: float = 1
    height: float = 1

    def is_off_slide(self) -> bool:
        return self.left >= 1 or self.top >= 1 or self.left + self.width < 0 or self.top + self.height < 0


class Picture(NamedTuple):
    name: str
    data: bytes
    crop: tuple[float, float, float, float] = (0, 0, 0, 0)
    """The shares that are cut off at the left, top, right and bottom."""


@dataclass(eq=False)
class Shape:
    markup: str
    """Its `data-picture` is an index into the deck's pictures, and a link to a slide is "#slide-3"."""
    frame: Frame
    role: Literal["title", "subtitle", "body", "text", "figure"] = "figure"
    """The first three are placeholders of the layout."""
    size_pt: float = 0


@dataclass(eq=False)
class Section:
    name: str
    """Empty for the slides that are in none."""


@dataclass(eq=False)
class Slide:
    number: int
    shapes: list[Shape] = field(default_factory=list)
    """In reading order."""
    layout: Literal["title", "header", ""] = ""
    section: Section | None = None
    is_hidden: bool = False


@dataclass
class Deck:
    title: str = ""
    language: str = ""
    slides: list[Slide] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    unshown: list[str] = field(default_factory=list)
    """Markup of notes, comments, and shapes that are hidden or off their slide."""

    @property
    def is_private(self) -> bool:
        """The file holds more than an audience sees."""
        return any(each.strip() for each in self.unshown) or any(slide.is_hidden for slide in self.slides)

    def add_picture(self, picture: Picture, description: str, frame: Frame) -> str:
        self.pictures.append(picture)
        # PowerPoint fills in where a picture came from, which may be a path on the author's disk.
        description = (
            "" if re.search(r"(?i)^([a-z]:\\|/|\w+://)|\.(png|jpe?g|gif|bmp)$", description) else description
        )
        # As wide in the page as it is in the slide.
        width = min(round(680 * frame.width), 680) or 680
        return f'<img data-picture="{len(self.pictures) - 1}" alt="{escape(description)}" width="{width}"> '


class Run(NamedTuple):
    markup: str
    tags: tuple[str, ...] = ()
    link: str = ""
    colour: str = ""


def line(runs: Iterable[Run]) -> str:
    """Programs split a phrase into runs at will, so those of one style are joined again."""
    runs = [run for run in runs if run.markup]
    letters: dict[str, int] = {}
    for run in runs:
        letters[run.colour] = letters.get(run.colour, 0) + len(run.markup)
    usual = "" if "" in letters else max(letters, key=letters.__getitem__, default="")

    def style(run: Run) -> tuple[tuple[str, ...], str]:
        if "code" in run.tags:
            return ("code",), run.link
        is_highlight = run.colour != usual and not run.tags and not run.link
        return ("b",) if is_highlight else run.tags, run.link

    parts = []
    for (tags, link), same in groupby(runs, style):
        markup = "".join(run.markup for run in same)
        for tag in tags if markup.strip() else ():
            markup = f"<{tag}>{markup}</{tag}>"
        parts.append(f'<a href="{escape(link)}">{markup}</a>' if link else markup)
    return "".join(parts)


def text_body(lines: Iterable[tuple[int, str]]) -> str:
    """Each line comes with its depth in a list, or 0. Several lines that are all code are a listing."""
    filled = [(depth, text) for depth, text in lines if re.sub(r"<br>|</?code>", "", text).strip()]
    if len(filled) > 1 and all(re.fullmatch(r"(\s|<br>|<code>[^<]*</code>)*", text) for _, text in filled):
        code = "\n".join(re.sub("</?code>", "", text).replace("<br>", "\n") for _, text in filled)
        return f"<pre><code>{code}</code></pre>"
    markup, open_lists = "", 0
    for depth, text in filled:
        markup += "<ul>" * (depth - open_lists) + "</ul>" * (open_lists - depth)
        markup += f"<li>{text}</li>" if depth else f"<p>{text}</p>"
        open_lists = depth
    return _BROKEN_WORD.sub("", markup) + "</ul>" * open_lists


def table(rows: Iterable[Iterable[tuple[str, str, str]]]) -> str:
    """Each cell is its markup, and the numbers of columns and rows that it spans, as written."""

    def cell(markup: str, columns: str, rows: str) -> str:
        spans = (
            f' {name}="{escape(count)}"' for name, count in (("colspan", columns), ("rowspan", rows)) if count
        )
        text = markup.removeprefix("<p>").removesuffix("</p>") if markup.count("<p>") == 1 else markup
        return f"<td{''.join(spans)}>{text}</td>"

    return (
        "<table>" + "".join(f"<tr>{''.join(cell(*each) for each in row)}</tr>" for row in rows) + "</table>"
    )


def placeholder(description: str) -> str:
    return f'<span class="missing">{escape(description)}</span> '


def web_address(target: str) -> str:
    return target if re.match("https?:|mailto:", target) else ""
