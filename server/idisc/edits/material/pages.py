"""Cuts sections out of a web page."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from lxml import html

from idisc.edits.material.files import Address, address
from topicmaps.courses.encodings import evident_encoding, guessed_encoding
from topicmaps.courses.pages.prose import HEADINGS, Element, plain

_BOXES = ("div", "details", "blockquote", "aside", "figure")
"""After one of these, the section around it goes on."""
_NAVIGATION = "ancestor::nav | ancestor::footer | ancestor::div[@class='contents']"


class Cut(NamedTuple):
    content: bytes
    anchors: frozenset[str] = frozenset()
    """Those that went."""
    text: str = ""
    """Likewise."""


def cut(markup: bytes, withheld: Mapping[str, bool]) -> Cut:
    """`withheld` says of each anchor at which a topic begins whether that goes. The page's own is ""."""
    root = _parse(markup)
    body = next(root.iter("main"), root.body)
    before, texts = _anchors(body), []

    def visit(element: Element, is_out: bool) -> tuple[bool, bool]:
        """Whether anything of it stays, and whether what follows it goes."""
        around = is_out
        within = element.iter() if element.tag in (*HEADINGS, "p", "dt") else [element]
        starts = [withheld[anchor] for each in within if (anchor := _anchor(each)) and anchor in withheld]
        is_out = any(starts) if starts else is_out
        stays = not is_out
        if is_out and element.text:
            texts.append(element.text)
            element.text = None
        for child in list(element):
            child_stays, is_out = visit(child, is_out)
            stays |= child_stays
            if is_out and child.tail:
                texts.append(child.tail)
                child.tail = None
            if not child_stays:
                child.drop_tree()
        return stays, around if starts and element.tag in _BOXES and len(element) else is_out

    footnotes = _footnotes(body)
    visit(body, withheld.get("", False))
    _restore_footnotes(body, footnotes)
    return Cut(_bytes(root), frozenset(before - _anchors(body)), " ".join("".join(texts).split()))


def unlink(page: str, markup: bytes, dead: Collection[Address]) -> bytes:
    """In a table of contents a link goes with its words, and in the text without them."""
    root = _parse(markup)
    for link in root.xpath("//a[@href]"):
        if address(page, link.get("href")) in dead:
            if not link.xpath(_NAVIGATION):
                link.drop_tag()
                continue
            item = link.getparent()
            link.drop_tree()
            if item.tag == "li" and not plain(item):
                item.drop_tree()
    for item in root.xpath("//div[@class='contents']//li[not(normalize-space())]"):
        item.drop_tree()
    return _bytes(root)


def _footnotes(body: Element) -> list[Element]:
    """They stand at the page's end, but belong to the sections that refer to them. So they are set aside."""
    found: list[Element] = body.xpath(".//*[contains(concat(' ', @class, ' '), ' footnotes ')]")
    for each in found:
        each.drop_tree()
        each.tail = None
    return found


def _restore_footnotes(body: Element, footnotes: list[Element]) -> None:
    wanted = {href.removeprefix("#") for href in body.xpath(".//a/@href")}
    for block in footnotes:
        for number, note in enumerate(block.xpath("./ol/li"), 1):
            note.set("value", str(number))
            if wanted.isdisjoint(_anchors(note)):
                note.drop_tree()
        if not wanted.isdisjoint(_anchors(block)):
            body.append(block)


def _anchor(element: Element) -> str:
    return str(element.get("id") or (element.tag == "a" and element.get("name")) or "")


def _anchors(element: Element) -> set[str]:
    return set(map(str, element.xpath(".//@id | .//a/@name")))


def _parse(markup: bytes) -> Element:
    text = markup.decode(evident_encoding(markup) or guessed_encoding(markup), "replace")
    parser = html.HTMLParser(remove_comments=True, remove_pis=True, huge_tree=True, encoding="utf-8")
    return html.document_fromstring(text.encode() + b"<body>", parser=parser)


def _bytes(root: Element) -> bytes:
    for declaration in root.xpath("//meta[@charset or contains(@content, 'charset')]"):
        declaration.attrib.clear()
        declaration.set("charset", "utf-8")
    return bytes(html.tostring(root, encoding="utf-8", doctype="<!doctype html>"))
