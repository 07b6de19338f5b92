"""Prepares an OpenDocument text for pandoc, which would show what is hidden and drop some of what is not."""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from topicmaps.courses.archive import Archive
from topicmaps.courses.readers.index_entries import index_entry
from topicmaps.courses.readers.word.headings import TITLE, Paragraph, contents_of, find_levels
from topicmaps.courses.readers.word.parts import MARK, Cleaned, read_part
from topicmaps.courses.readers.xml_trees import replace
from topicmaps.errors import TopicMapError

_OFFICE, _TEXT, _STYLE, _TABLE, _DRAW = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "text", "style", "table", "drawing")
)
_FO = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}"
_P, _H, _SPAN = f"{_TEXT}p", f"{_TEXT}h", f"{_TEXT}span"
_LISTINGS = ("table-of-content", "alphabetical-index", "illustration-index", "table-index", "user-index")
_KNOWN_INLINES = {"span", "a", "s", "tab", "line-break", "note", "sequence", "bookmark-ref", "reference-ref"}


class _Styles:
    def __init__(self, *roots: etree._Element) -> None:
        self._by_name = {
            (style.get(f"{_STYLE}family"), style.get(f"{_STYLE}name")): style
            for root in roots
            for style in root.iter(f"{_STYLE}style", f"{_STYLE}default-style")
        }
        self.lists = {
            each.get(f"{_STYLE}name"): each for root in roots for each in root.iter(f"{_TEXT}list-style")
        }

    def chain(self, element: etree._Element) -> list[etree._Element]:
        family, name = "text" if element.tag == _SPAN else "paragraph", element.get(f"{_TEXT}style-name")
        chain: list[etree._Element] = []
        while name and (style := self._by_name.get((family, name))) is not None and style not in chain:
            chain.append(style)
            name = style.get(f"{_STYLE}parent-style-name")
        return chain

    def value(self, element: etree._Element, attribute: str) -> str:
        """A property of the text directly inside a paragraph or a span."""
        styles = []
        for holder in (element, *element.iterancestors()):
            styles += self.chain(holder) if holder.tag in (_P, _H, _SPAN) else []
            if holder.tag in (_P, _H):
                break
        if (default := self._by_name.get(("paragraph", None))) is not None:
            styles.append(default)
        return next((value for style in styles for each in style if (value := each.get(attribute))), "")


def clean(archive: Archive, file: Path) -> Cleaned:
    content, sheet = read_part(archive, "content.xml", file), read_part(archive, "styles.xml", file)
    body = content.find(f"{_OFFICE}body/{_OFFICE}text")
    if body is None:
        raise TopicMapError("This is not an OpenDocument text. Open it, and save it as .odt.", str(file))
    styles, cleaned = _Styles(sheet, content), Cleaned({"content.xml": content})
    cleaned.withheld.update(_remove_hidden(body, styles), _remove_hidden(sheet, _Styles(sheet)))
    if any(name.startswith("Versions/") for name in archive.members):
        cleaned.withheld.add("earlier versions")
    for listing in list(body.iter(*(_TEXT + name for name in _LISTINGS))):
        replace(listing)
    _unwrap(body)
    paragraphs = [_paragraph(each, styles) for each in body.iter(_P, _H) if _is_in_flow(each)]
    if paragraphs:
        language = styles.value(max(paragraphs, key=lambda each: len(each.text)).element, f"{_FO}language")
        cleaned.language = "" if language in ("zxx", "none") else language
    contents = set(contents_of(paragraphs))
    for each in contents:
        replace(each.element)
    levels = find_levels([each for each in paragraphs if each not in contents])
    cleaned.has_title = TITLE in levels.values()
    for each in paragraphs:
        each.element.tag = _H if each in levels else _P
        if each in levels:
            each.element.set(f"{_TEXT}outline-level", str(levels[each] + 1))
            _lift(each.element, body)
    _mark_index(body, cleaned)
    # Fields and other wrappers that pandoc does not know would lose their text.
    for inline in [each for holder in body.iter(_P, _H, _SPAN) for each in holder.iterchildren(f"{_TEXT}*")]:
        if etree.QName(inline).localname not in _KNOWN_INLINES and (inline.text or len(inline)):
            replace(inline, inline.text or "", list(inline))
    return cleaned


def _remove_hidden(root: etree._Element, styles: _Styles) -> Iterator[str]:
    for element in list(root.iter(f"{_OFFICE}annotation", f"{_TEXT}tracked-changes")):
        if len(element):
            yield "comments" if element.tag.endswith("annotation") else "tracked changes"
        replace(element)
    # A condition is the program's to work out. It has noted the result, or else the text stays out.
    for section in list(root.iter(f"{_TEXT}section")):
        if section.get(f"{_TEXT}display", "true") != "true" and section.get(f"{_TEXT}is-hidden") != "false":
            yield "hidden sections"
            replace(section)
    for field in list(
        root.iter(f"{_TEXT}hidden-text", f"{_TEXT}hidden-paragraph", f"{_TEXT}conditional-text")
    ):
        yield "hidden text"
        if field.tag.endswith("hidden-paragraph") and field.get(f"{_TEXT}is-hidden") != "false":
            replace(next(field.iterancestors(_P, _H), field))
        elif field.tag.endswith("hidden-text") and field.get(f"{_TEXT}is-hidden") != "false":
            replace(field)
    for element in list(root.iter(_P, _H, _SPAN)):
        vanishes = styles.value(element, f"{_TEXT}display") in ("none", "condition")
        if (vanishes or _is_white_on_white(element, styles)) and (
            len(element) or (element.text or "").strip()
        ):
            yield "hidden text" if vanishes else "white text"
            replace(element)


def _is_white_on_white(element: etree._Element, styles: _Styles) -> bool:
    if styles.value(element, f"{_FO}color").lower() != "#ffffff" or element.find(_SPAN) is not None:
        return False
    paragraph = next(element.iterancestors(_P, _H), element)
    grounds = {styles.value(each, f"{_FO}background-color").lower() for each in (element, paragraph)}
    filled = styles.value(paragraph, f"{_DRAW}fill") not in ("", "none")
    return grounds <= {"", "transparent", "#ffffff"} and not filled and _is_in_flow(paragraph)


def _is_in_flow(paragraph: etree._Element) -> bool:
    return next(paragraph.iterancestors(_P, _H, f"{_TABLE}table", f"{_DRAW}*"), None) is None


def _unwrap(body: etree._Element) -> None:
    """Sections, tables of one cell and text boxes are only frames around paragraphs."""
    for section in list(body.iter(f"{_TEXT}section")):
        replace(section, children=list(section))
    for table in body.findall(f"{_TABLE}table"):
        if len(cells := list(table.iter(f"{_TABLE}table-cell"))) == 1:
            replace(table, children=list(cells[0]))
    for header in body.iter(f"{_TEXT}list-header"):
        header.tag = f"{_TEXT}list-item"
    for box in reversed(list(body.iter(f"{_DRAW}text-box", f"{_DRAW}custom-shape"))):
        anchor = next(box.iterancestors(_P, _H), box.getparent())
        if anchor is not body:
            for block in reversed(list(box.iterchildren(f"{_TEXT}*", f"{_TABLE}table"))):
                anchor.addnext(block)
            replace(box.getparent() if box.tag.endswith("text-box") else box)


def _lift(heading: etree._Element, body: etree._Element) -> None:
    """Takes a heading out of the lists that number it, and splits them there."""
    while (holder := heading.getparent()) is not body:
        rest = etree.Element(holder.tag, dict(holder.attrib))
        rest.extend(list(heading.itersiblings()))
        holder.addnext(heading)
        if len(rest):
            heading.addnext(rest)
        if not len(holder):
            replace(holder)


def _texts(element: etree._Element) -> Iterator[tuple[etree._Element, str]]:
    yield element, element.text or ""
    for child in element:
        if child.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
            yield element, "\t" if child.tag.endswith("tab") else " "
        elif child.tag.startswith(_TEXT) and child.tag != f"{_TEXT}note":
            yield from _texts(child)
        yield element, child.tail or ""


def _paragraph(element: etree._Element, styles: _Styles) -> Paragraph:
    pieces = list(_texts(element))
    worded = [(holder, text) for holder, text in pieces if re.search(r"[^\W\d]", text)] or [(element, "")]
    size = re.fullmatch(
        r"(\d+(?:\.\d+)?)(pt|%)",
        styles.value(max(worded, key=lambda each: len(each[1]))[0], f"{_FO}font-size"),
    )
    named = [each for each in styles.chain(element) if each.getparent().tag == f"{_OFFICE}styles"]
    lists = list(element.iterancestors(f"{_TEXT}list"))
    kinds = styles.lists.get(lists[-1].get(f"{_TEXT}style-name"), ()) if lists else ()
    numbered = any(
        each.tag.endswith("number") and each.get(f"{_TEXT}level") == str(len(lists)) for each in kinds
    )
    before = element.getprevious()
    level = element.get(f"{_TEXT}outline-level", "1") if element.tag == _H else ""
    return Paragraph(
        element,
        "".join(text for _, text in pieces).strip(),
        [each.get(f"{_STYLE}name", "").replace("_20_", " ") for each in named],
        int(level) if level.isdecimal() else None,
        float(size[1]) * (1 if size[2] == "pt" else 0.14) if size else 12,
        bold=all(styles.value(each, f"{_FO}font-weight") in ("bold", "600", "700") for each, _ in worded),
        underlined=all(
            styles.value(each, f"{_STYLE}text-underline-style") not in ("", "none") for each, _ in worded
        ),
        centred=styles.value(element, f"{_FO}text-align") == "center",
        list_level=len(lists) - 1 if numbered else None,
        bulleted=bool(lists) and not numbered,
        under_picture=before is not None and before.find(f".//{_DRAW}image") is not None,
    )


def _mark_index(body: etree._Element, cleaned: Cleaned) -> None:
    for mark in list(body.iter(f"{_TEXT}alphabetical-index-mark", f"{_TEXT}alphabetical-index-mark-start")):
        words = mark.tail or ""
        for following in mark.itersiblings():
            if following.tag == f"{_TEXT}alphabetical-index-mark-end":
                break
            words += "".join(text for _, text in _texts(following)) + (following.tail or "")
        levels = [
            mark.get(f"{_TEXT}key1", ""),
            mark.get(f"{_TEXT}key2", ""),
            mark.get(f"{_TEXT}string-value", words),
        ]
        replace(mark, MARK.format(len(cleaned.index)))
        cleaned.index.append(index_entry(levels, main=mark.get(f"{_TEXT}main-entry") == "true"))
