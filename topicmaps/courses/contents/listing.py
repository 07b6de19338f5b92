"""The lists of links in a README or a contents page, with the headings above them."""

import re
from collections.abc import Iterable, Iterator
from copy import copy, deepcopy
from dataclasses import dataclass, field
from pathlib import Path

from topicmaps.courses.contents.names import is_format, words
from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.prose import HEADINGS, Element
from topicmaps.courses.readers.registry import kind_of, reader_of
from topicmaps.courses.text import tidy

_LONGEST_CAPTION_CHARS = 90
_LONGEST_LINE_CHARS = 160
_BOLD_LEVEL = 7
_LISTS = ("ul", "ol")
_BREAK, _LINK = "\ue000", "\ue001"


@dataclass(eq=False)
class Item:
    """A heading, an item of a list, a row of a table, or a line that is little more than a link."""

    caption: str
    addresses: list[str]
    block: Element
    """The list, table or paragraph that it stands in."""
    children: list["Item"] = field(default_factory=list)


def every(items: Iterable[Item]) -> Iterator[Item]:
    for item in items:
        yield item
        yield from every(item.children)


def items_in(note: Path, folder: Folder) -> list[Item]:
    """As its own reader shows it, so that nothing hidden names a chapter."""
    reader, trial = reader_of(note), copy(folder)
    trial.used = set()
    trial.restate([])
    try:
        body = reader.imported().load(note, trial)[2] if reader else None
    except Exception:  # It is reported when its page is made.
        body = None
    if body is None:
        return []
    remove_hidden(body)
    top: list[Item] = []
    above: list[tuple[int, list[Item]]] = [(0, top)]
    for block, piece in _pieces(body):
        if level := _level(block):
            while above[-1][0] >= level:
                above.pop()
            above[-1][1].append(item := _item(block, block))
            above.append((level, item.children))
        elif block.tag in _LISTS:
            above[-1][1].extend(_list_items(piece, block))
        elif block.tag == "table":
            above[-1][1].extend(_row(row, block) for row in block.iter("tr"))
        else:
            above[-1][1].extend(_lines(block))
    return top


def _pieces(body: Element) -> Iterator[tuple[Element, list[Element]]]:
    """Each block with its children. A heading that is indented to the end of an item divides the list."""
    for block in _blocks(body):
        piece: list[Element] = []
        for child in block:
            piece.append(child)
            last = child[-1] if block.tag in _LISTS and len(child) else None
            while last is not None and last.tag in (*_LISTS, "li") and len(last):
                last = last[-1]
            if last is None or last.tag not in HEADINGS or last.find(".//a") is not None:
                continue
            if child.find(".//a") is not None and not (last.tail or "").strip():
                last.drop_tree()
                yield from ((block, piece), (last, []))
                piece = []
        yield block, piece


def _blocks(element: Element) -> Iterator[Element]:
    for child in element:
        if child.tag in (*HEADINGS, *_LISTS, "table", "p", "summary", "a"):
            yield child
        elif child.tag != "pre":
            yield from _blocks(child)


def _level(block: Element) -> int:
    if block.tag in HEADINGS:
        return int(block.tag[1])
    is_bold = len(block) == 1 and block[0].tag in ("strong", "b") and _text(block[0]) == _text(block)
    return _BOLD_LEVEL if block.tag == "summary" or (block.tag == "p" and is_bold) else 0


def _list_items(element: Iterable[Element], block: Element) -> list[Item]:
    items: list[Item] = []
    for child in element:
        if child.tag in _LISTS:
            (items[-1].children if items else items).extend(_list_items(child, block))
        elif child.tag == "li":
            own = deepcopy(child)
            for inner in list(own.iter(*_LISTS)):
                inner.drop_tree()
            items.append(_item(own, block))
            for inner in _blocks(child):
                items[-1].children += _list_items(inner, block) if inner.tag in _LISTS else []
    return items


def _row(row: Element, table: Element) -> Item:
    """It is called by its linked words, or else by the first cell that is no date or number."""
    cells = [_item(cell, table) for cell in row]
    named = [
        cell
        for cell in cells
        if cell.caption and (len(words(cell.caption)) > 3 or not re.search(r"\d", cell.caption))
    ]
    linked = [
        cell for cell in named if cell.addresses and cell is next(each for each in cells if each.addresses)
    ]
    caption = next((cell.caption for cell in (*linked, *named)), "")
    return Item(caption, [address for cell in cells for address in cell.addresses], table)


def _lines(paragraph: Element) -> list[Item]:
    """A link in a sentence lists nothing."""
    links = list(paragraph.iter("a"))
    rest = len(_text(paragraph)) - sum(len(_text(link)) for link in links)
    if len(links) > 2 and rest < 12 * len(links) and all(_names(_text(link)) for link in links):
        return [_item(link, paragraph) for link in links]
    is_sentence = rest > _LONGEST_LINE_CHARS or (rest > 12 and _text(paragraph).endswith((".", "。", "!")))
    return [_item(paragraph, paragraph)] if links and not is_sentence else []


def _item(element: Element, block: Element) -> Item:
    addresses = [each for link in element.iter("a") if (each := link.get("href") or link.get("data-wiki"))]
    own, linked = deepcopy(element), ""
    for each in own.iter("br", "p"):
        each.tail = _BREAK + (each.tail or "")
    for link in list(own.iter("a")):
        text = _text(link)
        link.text, link[:] = _LINK, []
        is_named = any(map(_names, own.text_content().partition(_LINK)[0].split(_BREAK)[:-1]))
        is_title = _names(re.sub(r"(?i)^(slides?)-\d$", r"\1", text)) and not linked and not is_named
        link.text, linked = (text, text) if is_title else (_BREAK, linked)
    first = next(filter(_names, own.text_content().split(_BREAK)), "")
    whole = tidy(first).lstrip(")]）】|:,-–— ").rstrip("([（【|:：,.-–—\\ ")
    # What follows a title is its description.
    is_enough = len(words(linked)) > 2 or len(whole) > _LONGEST_CAPTION_CHARS * 2 / 3
    is_enough &= not all(is_format(word) or word.isdecimal() for word in words(linked))
    wishes = [linked * is_enough, whole, linked, re.split(r"(?<=\D\D)[.:]\s", whole)[0]]
    caption = next((each for each in wishes if 0 < len(each) <= _LONGEST_CAPTION_CHARS), "")
    return Item(caption, addresses, block)


def _names(text: str) -> bool:
    """Whether these words say more than "slides", "PDF" or a file's name."""
    text = tidy(text)
    is_address = "://" in text or (" " not in text and (bool(kind_of(Path(text[-20:]))) or "/" in text))
    return not is_address and not all(map(is_format, words(text)))


def _text(element: Element) -> str:
    return tidy(element.text_content())
