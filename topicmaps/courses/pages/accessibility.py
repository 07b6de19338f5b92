"""Mends what would keep a page from a keyboard or a screen reader, without changing how it looks."""

import posixpath
from urllib.parse import unquote

from topicmaps.courses.pages.prose import HEADINGS, Element
from topicmaps.courses.text import title_from_file

_FITTING_CHARS = 16
"""A line or a formula of no more fits a phone, even within a box."""


def make_accessible(body: Element, *, under_title: bool) -> None:
    """`under_title` says that the page will put a heading of its own before the body."""
    _describe_pictures(body)
    _name_links(body)
    _level_headings(body, under_title)
    _mend_lists(body)
    for cell in body.iter("th"):
        if not _says_something(cell):
            cell.tag = "td"
    # Only what has the focus can be scrolled by keys.
    for box in body.iter("pre", "table", "math"):
        lines = box.text_content().expandtabs().splitlines() if box.tag == "pre" else []
        is_wide = max(map(len, lines), default=0) > _FITTING_CHARS
        if is_wide or box.tag == "table" or box.get("display") == "block":
            box.set("tabindex", "0")


def _says_something(element: Element) -> bool:
    return bool(element.text_content().strip()) or any(each.get("alt") for each in element.iter("img"))


def _name_of(address: str) -> str:
    stem = posixpath.splitext(posixpath.basename(unquote(address.partition("?")[0]).rstrip("/")))[0]
    return title_from_file(stem) if stem else address


def _describe_pictures(body: Element) -> None:
    """Its file's name is all that is known of most pictures. An empty text would hide that there is one."""
    for picture in body.iter("img"):
        if picture.get("alt") is None:
            picture.set("alt", picture.get("title") or _name_of(picture.get("src", "")))
        beside = picture.getparent().text_content()
        if picture.get("alt").strip().lower() in ("", beside.strip().lower()):
            picture.set("alt", "")
            picture.attrib.pop("title", None)


def _name_links(body: Element) -> None:
    for link in body.iterfind(".//a[@href]"):
        if _says_something(link):
            continue
        if link.find(".//img") is None:
            del link.attrib["href"]
        else:
            link.set("title", link.get("title") or link.get("href"))


def _level_headings(body: Element, under_title: bool) -> None:
    """Authors skip levels for a smaller type, which tells a screen reader that something is missing."""
    above = [1] if under_title else []
    for position, heading in enumerate(list(body.iter(*HEADINGS))):
        if not _says_something(heading):
            heading.tag = "div"
            continue
        written = int(heading.tag[1]) if position or under_title else 1
        above = [*(level for level in above if level < written), written]
        if len(above) != int(heading.tag[1]):
            heading.set("aria-level", str(len(above)))


def _mend_lists(body: Element) -> None:
    """Anything but an item that stands in a list goes into the item before it."""
    for listing in body.iter("ul", "ol", "dl"):
        kinds = ("dt", "dd", "div") if listing.tag == "dl" else ("li",)
        item = None
        for child in list(listing):
            if child.tag in kinds:
                item = child
            elif item is None:
                listing.addprevious(child)
            else:
                item.append(child)
