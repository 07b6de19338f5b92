"""Which lines of a PDF without bookmarks look like headings, or like the titles of slides."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from topicmaps.courses.readers.pdf.lines import Line
from topicmaps.courses.readers.pdf.prose import body_size, joined

_KINDS = (
    "chapter|lecture|part|appendix|unit|kapitel|vorlesung|teil|anhang|chapitre|partie|annexe|leçon"
    "|cap[ií]tulo|capitolo|tema|lección|parte|hoofdstuk|rozdział|глава|лекция|часть|тема"
)
_NUMBERED = re.compile(
    rf"(?i)(?:(?:{_KINDS}) |§ ?|第 ?)?(\d{{1,2}}(?:\.\d{{1,2}})*)(?:[.:)-]{{0,2}}\s+| ?章\s*)[\w¿]"
)
_CHAPTER_LINE = re.compile(rf"(?i)(({_KINDS})\s+)?([\dIVX]+|[A-Z])\.?|第.{{1,4}}[章讲]")
_TITLE_SHARE = 0.3
_MOST_COVER_CHARS = 400


class Heading(NamedTuple):
    page: int
    line: Line
    level: float


def slide_titles(pages: list[list[Line]], heights_pt: list[float]) -> list[list[Line]]:
    """Where a deck has a usual size for titles at the top, larger type further down is not the title."""
    titles = [largest_type(lines) for lines in pages]
    sizes = Counter(
        title[0].size_pt
        for title, height_pt in zip(titles, heights_pt, strict=True)
        if title and title[0].top_pt < height_pt * _TITLE_SHARE
    )
    if not sizes or (usual := sizes.most_common(1)[0])[1] < max(3, len(pages) / 3):
        return titles
    body_pt = body_size(pages)
    for page, (lines, height_pt) in enumerate(zip(pages, heights_pt, strict=True)):
        if page and titles[page] and titles[page][0].top_pt > height_pt * _TITLE_SHARE / 1.5:
            above = [
                line for line in lines if line.top_pt < min(height_pt * _TITLE_SHARE, titles[page][0].top_pt)
            ]
            heading = [line for line in above if 0.75 < line.size_pt / usual[0] < 1.1]
            is_text = len(lines) > 3 and titles[page][0].size_pt <= body_pt * 1.05 < usual[0]
            titles[page] = largest_type(heading) or ([] if is_text else titles[page])
    return titles


def largest_type(lines: list[Line]) -> list[Line]:
    """The topmost run of large type."""
    worded = [line for line in lines if _is_wording(line.text)]
    largest = max((line.size_pt for line in worded), default=0)
    large = sorted((line for line in worded if line.size_pt >= largest * 0.9), key=lambda line: line.top_pt)
    title = large[:1]
    # If all the type is of one size, the second line is no part of the title.
    for line in large[1:3] if len(large) < len(worded) or len(large) == 2 else ():
        if line.top_pt - title[-1].top_pt < line.size_pt * 1.45 and line.size_pt == title[0].size_pt:
            title.append(line)
    return title


def headings(pages: list[list[Line]]) -> tuple[str, list[Heading]]:
    """The document's title, and the lines that stand out by size or, if none do, by weight."""
    body_pt = body_size(pages)
    pages = [[] if _is_contents(lines) else lines for lines in pages]

    def large(line: Line) -> bool:
        # A bold line that ends in a page number is in the table of contents.
        numbered = line.bold and _NUMBERED.match(line.text) and not re.search(r"\s\d+$", line.text)
        return line.size_pt > body_pt * 1.14 or bool(numbered and line.size_pt >= body_pt)

    found = _standing_out(pages, large)

    def bold(line: Line) -> bool:
        return (
            line.bold and len(line.text) < 70 and line.text[-1] not in ".," and line.size_pt >= body_pt * 0.95
        )

    title = ""
    if len(found) < 2:
        found = _standing_out(pages, lambda line: large(line) or bold(line))
    elif len(pages) > 3 and not found[-1].page:
        # Large type that is only on the first page is the title and its author.
        title, found = (
            min(found, key=lambda each: each.level).line.text,
            _standing_out([[], *pages[1:]], bold),
        )
    numbered = [each for each in found if _NUMBERED.match(each.line.text)]
    if _starts_again(small := [each for each in numbered if each.line.size_pt <= body_pt * 1.14]):
        # These are the items of lists.
        found, numbered = ([each for each in group if each not in small] for group in (found, numbered))
    if len(found) > 2 and found[0].page == 0 and found[0] not in numbered:
        levels = [each.level for each in found]
        if len(numbered) > 2 or levels[0] < min(levels[1:]):
            title = found.pop(0).line.text
            if len(pages) > 4 and sum(len(line.text) for line in pages[0]) < _MOST_COVER_CHARS:
                found = [each for each in found if each.page or each in numbered]
    if len(numbered) > max(2, len(found) / 2) and not _starts_again(numbered):
        # What precedes the first number is the title page; type of another size belongs to figures.
        sizes = {round(each.level) for each in numbered}
        found = [each for each in found[found.index(numbered[0]) :] if round(each.level) in sizes]
    kept = sorted({round(each.level) for each in found})[:4]
    return title, [each for each in found if round(each.level) in kept]


def _starts_again(numbered: list[Heading]) -> bool:
    """Whether the numbers often go back to 1, so that these cannot be the document's outermost headings."""
    numbers = [match[1] for each in numbered if (match := _NUMBERED.match(each.line.text))]
    return numbers.count("1") > max(2, len(numbers) / 10)


def _standing_out(pages: list[list[Line]], stands_out: Callable[[Line], bool]) -> list[Heading]:
    found: list[Heading] = []
    for page, lines in enumerate(pages):
        previous: Line | None = None
        for line in lines:
            if line.style.monospaced or not stands_out(line) or not _is_wording(line.text):
                previous = None
                continue
            text, top_pt = line.text, line.top_pt
            wraps = (
                previous
                and previous.size_pt == line.size_pt
                and 0 < top_pt - previous.top_pt < line.size_pt * 1.6
            )
            if previous and ((wraps and not _NUMBERED.match(text)) or _CHAPTER_LINE.fullmatch(previous.text)):
                begun = found.pop().line
                text, top_pt = joined([begun.text, text]), begun.top_pt
            depth = number[1].count(".") if (number := _NUMBERED.match(text)) else 0
            found.append(Heading(page, replace(line, text=text, top_pt=top_pt), depth / 100 - line.size_pt))
            previous = line
    return found


def _is_contents(lines: list[Line]) -> bool:
    listed = sum(bool(re.search(r"\D{4}[\s.]\d{1,4}$", line.text)) for line in lines)
    return listed > max(4, len(lines) * 0.6)


def _is_wording(text: str) -> bool:
    """Not a formula, a bullet or a paragraph."""
    # Unicode's mathematical letters begin at U+1D400. A Chinese character says as much as two letters.
    weights = [1 + (letter > "\u3000") for letter in text if letter.isalpha() and letter < "\U0001d400"]
    return len(text) <= 140 and len(weights) > 1 and sum(weights) >= len(text) * 0.4
