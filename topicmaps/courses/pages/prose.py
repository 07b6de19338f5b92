"""Reads a page's HTML: its plain text, its anchors, and which unit each element belongs to."""

import re
from collections.abc import Iterator, Mapping
from itertools import count
from typing import TypeAlias

from lxml import etree, html

from topicmaps.courses.outline import Paragraph, Unit
from topicmaps.courses.text import EXCERPT_CHARS, excerpt, printable, tidy

Element: TypeAlias = html.HtmlElement

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
PARAGRAPHS = ("p", "li", "dd", "dt", "td", "th", "figcaption", "div", "blockquote")
_BLOCKS = {*HEADINGS, *PARAGRAPHS, "pre", "ul", "ol", "dl", "table", "figure", "details", "section"}
_EMPHASIS = ("em", "i", "strong", "b", "dfn", "mark", "u")
_LINK_SHARE = 0.7
_CODE = ("code", "tt", "kbd", "samp")
_SILENT = {"script", "style", "annotation", "template"}
_SILENT_CLASSES = {
    "footnote-ref",
    "footnote-backref",
    "number",
    "screenreader-only",
    "missing",
    "sidenote",
    "citation",
    "tags",
}
_RAISED = dict(zip("0123456789+-−()ni", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾ⁿⁱ", strict=True))
_LOWERED = dict(zip("0123456789+-−()nkij", "₀₁₂₃₄₅₆₇₈₉₊₋₋₍₎ₙₖᵢⱼ", strict=True))
_HERE = "\ue000"


def parse(markup: str) -> Element:
    """The body of a document or a fragment, however malformed."""
    markup = re.sub(r"^\s*<\?xml[^>]*>", "", printable(markup))
    parser = html.HTMLParser(remove_comments=True, remove_pis=True, huge_tree=True)
    if not re.match(r"(?is)\s*(<!--.*?-->\s*)*<(!doctype|html|head|body)\b", markup):
        markup = f"<html><body>{markup}"
    try:
        body = html.document_fromstring(markup, parser=parser).find("body")
    except etree.ParserError:
        body = None
    return html.Element("body") if body is None else body


def plain(element: Element) -> str:
    """An element's own text on one line, without the blocks nested in it."""
    return tidy(_text(element, None))


def around(element: Element) -> tuple[str, int]:
    """The text of the paragraph that holds an element, and the offset at which the element starts."""
    block = next(element.iterancestors(*PARAGRAPHS, *HEADINGS), element)
    text = tidy(_text(block, element))
    return text.replace(_HERE, ""), max(text.find(_HERE), 0)


def _text(element: Element, marked: Element | None) -> str:
    if element.tag in ("msup", "msub", "msubsup", "mfrac", "msqrt"):
        return _formula(element.tag, [_text(child, None).strip() for child in element])
    parts = [element.text or ""]
    for child in element:
        if child is marked:
            parts.append(_HERE)
        if child.tag in _BLOCKS or child.tag in ("br", "mspace", "mtr"):
            parts.append(" ")
        if child.tag not in _BLOCKS and child.tag not in _SILENT and not _is_silent(child):
            text = _text(child, marked)
            spaced = child.tag in ("mo", "mi") and (
                text in ("=", "≤", "≥", "<", ">", "∈") or text in _FUNCTIONS
            )
            parts.append(f" {text} " if spaced else text)
        parts.append(child.tail or "")
    text = "".join(parts)
    return (
        re.sub(r"(?<=[(\[⌈⌊]) +|(?<=[a-z]) +(?=[(₀-₉⁰-⁹²³])", "", text).strip()
        if element.tag == "math"
        else text
    )


_FUNCTIONS = {"log", "ln", "lg", "sin", "cos", "tan", "exp", "min", "max", "mod", "lim", "det"}


def _is_silent(element: Element) -> bool:
    return not _SILENT_CLASSES.isdisjoint(element.get("class", "").split())


def _formula(tag: str, parts: list[str]) -> str:
    def grouped(text: str) -> str:
        return text if len(text) < 2 or text.isdecimal() or text in _FUNCTIONS else f"({text})"

    def script(text: str, table: dict[str, str], sign: str) -> str:
        if text in ("+", "*", "∗", "′"):
            return text.replace("∗", "*")
        if all(letter in table for letter in text):
            return "".join(table[letter] for letter in text)
        return sign + grouped(text)

    first, second, third = (*parts, "", "", "")[:3]
    if tag == "msqrt":
        return "√" + grouped("".join(parts))
    if tag == "mfrac":
        return f"{grouped(first)}/{grouped(second)}"
    gap = " " if first in _FUNCTIONS else ""
    if tag == "msup":
        return first + script(second, _RAISED, "^") + gap
    return first + script(second, _LOWERED, "_") + script(third, _RAISED, "^") + gap


def owners(body: Element, first: Unit, starts: Mapping[Element, Unit]) -> dict[Element, Unit]:
    """The unit of every element, in reading order. A heading in `starts` begins a unit that runs
    to the next; any other element there is a unit by itself, after which the outer one goes on."""
    result = {}
    current = [first]
    for event, element in etree.iterwalk(body, events=("start", "end")):
        enclosing = element in starts and element.tag not in HEADINGS
        if event == "end":
            if enclosing:
                current.pop()
            continue
        if enclosing:
            current.append(starts[element])
        elif element in starts:
            current[-1] = starts[element]
        result[element] = current[-1]
    return result


def absorb(units: Mapping[Element, Unit]) -> None:
    """Gives units their prose and, unless they have one, an excerpt: running text before lists and boxes."""
    candidates: dict[Unit, tuple[list[str], list[str]]] = {}
    openers: dict[Unit, Element] = {}
    first = next(iter(units), None)
    taken = set() if first is None else set(first.getroottree().xpath("//@id"))
    free_ids = (name for number in count(1) if (name := f"p-{number}") not in taken)
    for element, unit in units.items():
        opener = openers.setdefault(unit, element)
        if element.tag not in (*PARAGRAPHS, "body") or _has_ancestor(element, "pre") or _is_silent(element):
            continue
        if text := plain(element):
            if element.tag != "body" and not element.get("id"):
                element.set("id", next(free_ids))
            emphasised, code = _stretches(element, _EMPHASIS), _stretches(element, _CODE)
            is_link = sum(map(len, _stretches(element, ("a",)))) >= _LINK_SHARE * len(text)
            unit.prose.append(Paragraph(text, element.get("id", ""), emphasised, code, is_link))
            # A box that is a unit of its own holds that unit's running text.
            outer = [
                each for each in element.iterancestors() if units.get(each) is unit and each is not opener
            ]
            # What is folded away on the page, such as a solution, is no excerpt.
            if any(each.tag == "details" for each in outer):
                continue
            following = element.getnext()
            if text.endswith(":") and following is not None and following.tag in ("ul", "ol"):
                text += " " + " · ".join(_item_text(item) for item in following.iterchildren("li"))
            running, other = candidates.setdefault(unit, ([], []))
            boxed = any(map(_is_box, outer))
            if "title" not in element.classes and "footnote-item" not in element.getparent().classes:
                (running if element.tag in ("p", "div", "body") and not boxed else other).append(text)
    for unit, (running, other) in candidates.items():
        if not unit.excerpt:
            unit.excerpt = excerpt(_opening(running, " ") if running else _opening(other, " · "))


def _stretches(paragraph: Element, tags: tuple[str, ...]) -> tuple[str, ...]:
    """The texts of such elements in a paragraph, without those of the blocks nested in it."""
    found: list[str] = []
    for child in paragraph:
        if child.tag in _BLOCKS or child.tag == "math" or _is_silent(child):
            continue
        found += [plain(child)] if child.tag in tags else _stretches(child, tags)
    return tuple(filter(None, found))


def _item_text(item: Element) -> str:
    return plain(item) or " ".join(plain(paragraph) for paragraph in item.iterchildren("p"))


def _is_box(element: Element) -> bool:
    return element.tag in ("blockquote", "figure", "table", "li") or "aside" in element.classes


def _opening(paragraphs: list[str], joint: str) -> str:
    text = ""
    for paragraph in paragraphs:
        text += (" " if text.endswith((".", "?", "!", ":")) else joint) + paragraph if text else paragraph
        # What follows a colon is code or a formula, which is not among the paragraphs.
        if len(text) > EXCERPT_CHARS // 3 or (text.endswith(":") and joint == " "):
            break
    return text


def _has_ancestor(element: Element, *tags: str) -> bool:
    return next(element.iterancestors(*tags), None) is not None


def outside_code(body: Element, *tags: str) -> Iterator[Element]:
    return (element for element in list(body.iter(*tags)) if not _has_ancestor(element, "pre", "code"))


def line_of(element: Element) -> int | None:
    """The line in the source, where the reader has noted it."""
    for each in (element, *element.iterancestors()):
        if (line := each.get("data-line", "")).isdecimal():
            return int(line)
    return None
