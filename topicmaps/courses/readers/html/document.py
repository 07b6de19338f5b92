"""Parses a whole web page: in its declared encoding, and without what its stylesheets hide."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from lxml import etree, html

from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.hidden import obey_styles
from topicmaps.courses.pages.prose import Element
from topicmaps.courses.text import tidy

_VOID = "area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr"
_IN_HEAD = ("title", "meta", "link", "style", "script", "base", "noscript")


def parse_page(data: bytes, file: Path, folder: Folder) -> Element:
    text = re.sub(r"^\s*<\?xml[^>]*>", "", folder.decode(data, file, _declared_encoding(data)))
    if "http://www.w3.org/1999/xhtml" in text[:2000]:
        text = re.sub(rf"<(?!(?:{_VOID})\b)([\w:]+)((?:\s[^<>]*)?)/>", r"<\1\2></\1>", text)
        text = re.sub(r"<(/?)(?:m|mml|math|svg):", r"<\1", text)
    parser = html.HTMLParser(remove_comments=True, remove_pis=True, huge_tree=True)
    try:
        root = html.document_fromstring(text, parser=parser)
    except etree.ParserError:
        root = html.Element("html")
    if root.find("body") is None:
        root.append(html.Element("body"))
    body = root.find("body")
    # libxml2 does not know that HTML5's elements begin the body, nor that browsers read on after its end.
    body[:0] = [each for each in root.iterfind("head/*") if each.tag not in _IN_HEAD]
    body.extend(list(body.itersiblings()))
    for element in root.xpath("//*[@href or @src]"):
        for name in {"href", "src"}.intersection(element.keys()):
            element.set(name, element.get(name).strip())
    return root


def _declared_encoding(data: bytes) -> str | None:
    declared = re.search(rb"(?i)<(?:meta|\?xml)[^>]+(?:charset|encoding)\s*=\s*[\"']?([\w-]+)", data[:4096])
    try:
        name = codecs.lookup(declared[1].decode()).name if declared else ""
        b"a".decode(name, "replace")
    except (LookupError, UnicodeError):
        return None
    # Browsers read these labels as the larger sets. UTF-8 that is valid needs no label.
    wider = {
        "iso8859-1": "cp1252",
        "ascii": "cp1252",
        "gb2312": "gb18030",
        "shift_jis": "cp932",
        "euc_kr": "cp949",
    }
    return None if name.startswith(("utf", "unicode", "raw")) else wider.get(name, name)


def title_of(root: Element) -> str:
    return tidy(root.findtext("head/title") or "")


def language_of(root: Element) -> str:
    return str(root.get("lang") or root.get("xml:lang") or "")


def remove_styled_away(root: Element, read: Callable[[str], str]) -> None:
    """`read` gives a stylesheet by its address."""
    sheets = [
        each.text or "" if each.tag == "style" else read(each.get("href", ""))
        for each in root.xpath("//style | //link[@rel='stylesheet']")
        if re.fullmatch(r"(all|screen)?(, ?\w+)*", each.get("media", ""))
    ]
    for body in root.iterfind("body"):
        obey_styles(body, "\n".join(sheets))
