"""A PDF page's text as lines, and which of them look like headings."""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from pypdf import PageObject

from topicmaps.courses.text import tidy

_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_NUMBERED = re.compile(r"(?:Chapter )?(\d{1,2}(?:\.\d{1,2})*)\.?\s+\w")
_CHAPTER_LINE = re.compile(r"(?i)((chapter|lecture|part|appendix|kapitel)\s+)?([\dIVX]+|[A-Z])\.?")


@dataclass
class Line:
    text: str
    size_pt: float
    y_pt: float
    """From the page's lower edge."""
    bold: bool = False


class Heading(NamedTuple):
    page: int
    line: Line
    level: float


def lines_of(page: PageObject) -> list[Line]:
    lines: list[Line] = []

    def visit(text: str, outer: list[float], inner: list[float], font: Any, size: float) -> None:
        scale = math.hypot(
            inner[2] * outer[0] + inner[3] * outer[2], inner[2] * outer[1] + inner[3] * outer[3]
        )
        y_pt = inner[4] * outer[1] + inner[5] * outer[3] + outer[5]
        bold = bool(re.search(r"(?i)bold|black|bx\d|-medi$", str((font or {}).get("/BaseFont", ""))))
        for index, part in enumerate(text.translate(_LIGATURES).split("\n")):
            last = lines[-1] if lines else None
            if last and index == 0 and (abs(last.y_pt - y_pt) < last.size_pt * 0.6 or not part.strip()):
                if len(part.strip()) > len(last.text.strip()):
                    last.size_pt = round(size * scale, 1)
                last.text += part
                last.bold = last.bold and (bold or not part.strip())
            elif part.strip():
                lines.append(Line(part, round(size * scale, 1), y_pt - index * size * scale * 1.2, bold))

    try:
        page.extract_text(visitor_text=visit)
    except Exception:  # A damaged page makes pypdf raise nearly anything; the other pages still count.
        return []
    for line in lines:
        line.text = tidy(line.text)
    return [line for line in lines if line.text]


def running_text(lines: list[Line]) -> str:
    return re.sub(r"(?<=[a-z])- (?=[a-z])", "", " ".join(line.text for line in lines))


def without_furniture(pages: list[list[Line]]) -> list[list[Line]]:
    """Drops page numbers, and the headers and footers that stand on most pages."""

    def mark(line: Line) -> tuple[str, int]:
        return re.sub(r"\d+", "", line.text), round(line.y_pt)

    counts = Counter(each for lines in pages for each in {mark(line) for line in lines})
    largest = [max((line.size_pt for line in lines), default=0) for lines in pages]
    return [
        [
            line
            for line in lines
            if not re.fullmatch(r"[\d\s/]+", line.text)
            and (counts[mark(line)] <= max(2, len(pages) * 0.6) or line.size_pt == size)
        ]
        for lines, size in zip(pages, largest, strict=True)
    ]


def slide_title(lines: list[Line]) -> list[Line]:
    """The topmost run of large type."""
    worded = [line for line in lines if _is_wording(line.text)]
    largest = max((line.size_pt for line in worded), default=0)
    large = sorted((line for line in worded if line.size_pt >= largest * 0.9), key=lambda line: -line.y_pt)
    title = large[:1]
    # If all the type is of one size, the second line is no part of the title.
    for line in large[1:3] if len(large) < len(worded) or len(large) == 2 else ():
        if title[-1].y_pt - line.y_pt < line.size_pt * 1.45 and line.size_pt == title[0].size_pt:
            title.append(line)
    return title


def headings(pages: list[list[Line]]) -> tuple[str, list[Heading]]:
    """The document's title, and the lines that stand out by size or, if none do, by weight."""
    letters: Counter[float] = Counter()
    for line in (line for lines in pages for line in lines):
        letters[line.size_pt] += len(line.text)
    body_pt = letters.most_common(1)[0][0]

    def large(line: Line) -> bool:
        # A bold line that ends in a page number is in the table of contents.
        numbered = line.bold and _NUMBERED.match(line.text) and not re.search(r"\s\d+$", line.text)
        return line.size_pt > body_pt * 1.14 or bool(numbered and line.size_pt >= body_pt)

    found = _standing_out(pages, large)
    if len(found) < 2:
        found = _standing_out(
            pages,
            lambda line: large(line) or (line.bold and len(line.text) < 70 and line.text[-1] not in ".,"),
        )
    title = ""
    numbered = [each for each in found if _NUMBERED.match(each.line.text)]
    if len(found) > 2 and found[0].page == 0 and found[0] not in numbered:
        levels = [each.level for each in found]
        if len(numbered) > 2 or levels[0] < min(levels[1:]):
            title = found.pop(0).line.text
    if len(numbered) > max(2, len(found) / 2):
        # What precedes the first number is the title page; type of another size belongs to figures.
        sizes = {round(each.level) for each in numbered}
        found = [each for each in found[found.index(numbered[0]) :] if round(each.level) in sizes]
    kept = sorted({round(each.level) for each in found})[:4]
    return title, [each for each in found if round(each.level) in kept]


def _standing_out(pages: list[list[Line]], stands_out: Callable[[Line], bool]) -> list[Heading]:
    found: list[Heading] = []
    for page, lines in enumerate(pages):
        previous: Line | None = None
        for line in lines:
            if not stands_out(line) or not _is_wording(line.text):
                previous = None
                continue
            text, y_pt = line.text, line.y_pt
            wraps = (
                previous
                and previous.size_pt == line.size_pt
                and 0 < previous.y_pt - y_pt < line.size_pt * 1.6
            )
            if previous and ((wraps and not _NUMBERED.match(text)) or _CHAPTER_LINE.fullmatch(previous.text)):
                begun = found.pop().line
                text, y_pt = f"{begun.text} {text}", begun.y_pt
            depth = number[1].count(".") if (number := _NUMBERED.match(text)) else 0
            found.append(Heading(page, Line(text, line.size_pt, y_pt), depth / 100 - line.size_pt))
            previous = line
    return found


def _is_wording(text: str) -> bool:
    """Not a formula, a bullet or a paragraph."""
    return len(text) <= 140 and sum(map(str.isalpha, text)) >= max(2, len(text) * 0.4)
