"""The passages of a published file: a web page, a PDF or plain text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from lxml import etree

from topicmaps.courses.encodings import evident_encoding, guessed_encoding
from topicmaps.courses.pages import prose

Start = tuple[str, str]
"""Where a topic's share begins: its link's fragment and, on a page of a PDF, its heading."""


class Stretch(NamedTuple):
    start: Start
    """Of the share that it is in."""
    text: str
    fragment: str = ""
    """Opens the file here."""
    emphasised: Sequence[str] = ()


Found = Iterator[Stretch]

_PAGES = (".html", ".htm", ".xhtml")
_PLAIN = re.compile(r"\.(txt|md|rst|tex|py|java|c|h|cpp|hpp|cs|js|ts|r|m|jl|rb|go|rs|hs|ml|scm|sql|sh)")
_MOST_BYTES = 20_000_000
_TEXT_BLOCKS = {*prose.HEADINGS, *prose.PARAGRAPHS, "body", "main", "section", "details", "ul", "ol", "table"}
_ANCHORS = ("a", "span", "strong", "b", "em", "dfn")
_EMPHASIS = ("em", "i", "strong", "b", "dfn")
_BOXES = {"div", "section", "details", "blockquote", "aside"}
_UNSEEN = (
    ".//script | .//style | .//template | .//nav | .//*[@hidden]"
    " | .//*[contains(translate(@style, ' ', ''), 'display:none')]"
)


def read(path: str, content: Path | bytes, starts: list[Start]) -> Found:
    suffix = PurePosixPath(path).suffix.lower()
    if suffix != ".pdf" and suffix not in _PAGES and not _PLAIN.fullmatch(suffix):
        return
    data = content.read_bytes() if isinstance(content, Path) else content
    if suffix == ".pdf":
        yield from _pdf(data, path, starts)
        return
    data = data[:_MOST_BYTES]
    text = data.decode(evident_encoding(data) or guessed_encoding(data), "replace")
    if suffix in _PAGES:
        yield from _page(text, starts)
    else:
        yield from (Stretch(starts[0], paragraph) for paragraph in re.split(r"\n\s*\n", text))


def _page(markup: str, starts: list[Start]) -> Found:
    body = prose.parse(markup)
    body = next(body.iter("main"), body)
    for unseen in body.xpath(_UNSEEN):
        unseen.drop_tree()
    by_fragment = {start[0]: start for start in starts}
    # What comes before the first link, such as the course's own introduction, goes with that one.
    shares, fragment = [by_fragment.get("", starts[0])], ""
    boxes: list[prose.Element] = []
    walk = etree.iterwalk(body, events=("start", "end"))
    for event, element in walk:
        if event == "end":
            if boxes and boxes[-1] is element:
                boxes.pop()
                shares.pop()
            continue
        is_heading = element.tag in prose.HEADINGS
        within = element.iter(*_ANCHORS) if is_heading or element.tag in ("p", "dt") else ()
        anchors = [_anchor(each) for each in (element, *within)]
        fragment = next(filter(None, anchors), fragment)
        if start := next((by_fragment[each] for each in anchors if each and each in by_fragment), None):
            if element.tag in _BOXES and len(element):
                boxes.append(element)
                shares.append(start)
            shares[-1] = start
        if element.tag == "pre":
            for line_break in element.iter("br"):
                line_break.text = " "
            yield Stretch(shares[-1], element.text_content(), fragment)
            walk.skip_subtree()
        elif element.tag in _TEXT_BLOCKS and not (is_heading and start):
            stressed = [element] if is_heading else element.iterchildren(*_EMPHASIS)
            yield Stretch(shares[-1], prose.plain(element), fragment, list(map(prose.plain, stressed)))
        elif element.tag == "math":
            walk.skip_subtree()


def _anchor(element: prose.Element) -> str:
    return str(element.get("id") or (element.tag == "a" and element.get("name")) or "")


def _pdf(data: bytes, path: str, starts: list[Start]) -> Found:
    from topicmaps.courses.readers.pdf import heading_lines
    from topicmaps.courses.readers.pdf.file import load
    from topicmaps.courses.readers.pdf.prose import paragraphs, without_running_heads

    pdf = load(data, Path(path))
    pages = without_running_heads(pdf.pages, [sheet.height_pt for sheet in pdf.sheets])
    on_page: dict[int, list[Start]] = {}
    for start in starts:
        number = re.match(r"page=(\d+)", start[0])
        on_page.setdefault(int(number[1]) if number else 0, []).append(start)
    # Before the first section of a book come its title and contents, which would answer every search.
    share = on_page.get(0, [None])[0]
    for page, lines in enumerate(pages, 1):
        is_wide = pdf.sheets[page - 1].width_pt > pdf.sheets[page - 1].height_pt
        headings = [(heading_lines(lines, start[1], 0), start) for start in on_page.get(page, ())]
        cuts = [((0, 0), share), *sorted(headings, key=lambda each: each[0][0])]
        for ((_, first), share), ((last, _), _) in pairwise([*cuts, ((len(lines), 0), None)]):
            if not share:
                continue
            own, fragment, whole = lines[first:last], f"page={page}", ""
            for each in paragraphs(own, lines, fragment, slides=is_wide):
                whole += each.text
                yield Stretch(share, each.text, fragment, each.emphasised)
            listing = (line.text for line in own if line.style.monospaced and line.text not in whole)
            yield Stretch(share, " ".join(listing), fragment)
