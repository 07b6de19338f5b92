"""Prepares a Word file for pandoc, which would show hidden text and knows headings by their style alone."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from topicmaps.courses.archive import Archive
from topicmaps.courses.readers.word.headings import DEEPEST, TITLE, Paragraph, contents_of, find_levels
from topicmaps.courses.readers.word.parts import Cleaned, read_part
from topicmaps.courses.readers.xml_trees import replace
from topicmaps.errors import TopicMapError

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_TEXT_PARTS = re.compile(r"word/(document|footnotes|endnotes|header|footer)\d*\.xml")
_OFF = ("0", "false", "off", "none")
_TYPEWRITER = re.compile(r"(?i)courier|consol|\bmono\b|menlo|monaco|\bcode\b")
_CODE_CHARS = 160
_PLAIN_STYLE = "idiscPlain"
# pandoc makes headings of these, or takes them out of the text.
_SPECIAL_STYLES = ("heading", "title", "subtitle", "author", "date", "abstract")


class _Styles:
    def __init__(self, root: etree._Element) -> None:
        self._by_id = {style.get(f"{_W}styleId"): style for style in root.iter(f"{_W}style")}
        self._default = next(
            (
                key
                for key, style in self._by_id.items()
                if style.get(f"{_W}type") == "paragraph" and style.get(f"{_W}default") in ("1", "true")
            ),
            None,
        )
        self._defaults = root.findall(f"{_W}docDefaults/*")
        self._chains: dict[str | None, list[etree._Element]] = {}

    def chain(self, key: str | None) -> list[etree._Element]:
        if key not in self._chains:
            chain = self._chains[key] = []
            while (style := self._by_id.get(key)) is not None and style not in chain:
                chain.append(style)
                key = _value(style, "basedOn")
            return chain
        return self._chains[key]

    def of(self, paragraph: etree._Element) -> list[etree._Element]:
        return self.chain(_value(paragraph, "pPr", "pStyle") or self._default)

    def paragraph(self, paragraph: etree._Element, *path: str) -> str | None:
        return _first([paragraph, *self.of(paragraph)], "pPr", *path)

    def run(self, run: etree._Element, name: str) -> str | None:
        paragraph = next(run.iterancestors(f"{_W}p"), run)
        own = self.chain(_value(run, "rPr", "rStyle"))
        return _first([run, *own, *self.of(paragraph), *self._defaults], "rPr", name)

    def is_on(self, run: etree._Element, name: str) -> bool:
        return self.run(run, name) not in (None, *_OFF)


def _value(element: etree._Element, *path: str) -> str | None:
    found: etree._Element | None = element
    for name in path:
        found = None if found is None else next(found.iterchildren(_W + name), None)
    return None if found is None else found.get(f"{_W}val", "1")


def _first(elements: list[etree._Element], *path: str) -> str | None:
    return next((value for each in elements if (value := _value(each, *path)) is not None), None)


def clean(archive: Archive, file: Path) -> Cleaned:
    parts = {name: read_part(archive, name, file) for name in archive.members if _TEXT_PARTS.fullmatch(name)}
    body = next((body for root in parts.values() for body in root.iterchildren(f"{_W}body")), None)
    if body is None:
        message = "This is not an ordinary Word document. Open it, and save it as Word Document (.docx)."
        raise TopicMapError(message, str(file))
    sheet = read_part(archive, "word/styles.xml", file)
    styles, cleaned = _Styles(sheet), Cleaned(parts)
    for root in parts.values():
        cleaned.withheld.update(_remove_hidden(root, styles))
    if len(read_part(archive, "word/comments.xml", file)):
        cleaned.withheld.add("comments")
    for gallery in list(body.iter(f"{_W}docPartGallery")):
        if gallery.get(f"{_W}val") == "Table of Contents":
            replace(next(gallery.iterancestors(f"{_W}sdt"), gallery))
    _unwrap(body)
    bullets = _bullets(read_part(archive, "word/numbering.xml", file))
    paragraphs = [_paragraph(each, styles, bullets) for each in body.iterchildren(f"{_W}p")]
    languages = Counter(
        styles.run(run, "lang") for _, run in zip(range(300), body.iter(f"{_W}r"), strict=False)
    )
    cleaned.language = next((name for name, _ in languages.most_common() if name and "-" in name), "")
    contents = set(contents_of(paragraphs))
    for each in contents:
        # The field's own marks stay, or pandoc would wait for its end.
        for text in list(each.element.iter(f"{_W}t", f"{_W}tab", f"{_W}hyperlink")):
            replace(text)
    levels = find_levels([each for each in paragraphs if each not in contents])
    cleaned.has_title = TITLE in levels.values()
    for each in paragraphs:
        if each in levels:
            _restyle(each.element, f"idiscHeading{levels[each] + 1}")
        elif _is_code(each.element, styles):
            _restyle(each.element, "SourceCode")
        elif each.outline_level or any(name.lower().startswith(_SPECIAL_STYLES) for name in each.styles):
            _restyle(each.element, _PLAIN_STYLE)
    if "word/styles.xml" in archive.members:
        parts["word/styles.xml"] = sheet
    else:
        sheet = parts["word/styles.xml"] = etree.Element(f"{_W}styles", nsmap={"w": _W[1:-1]})
    names = {f"idiscHeading{level}": f"heading {level}" for level in range(1, DEEPEST + 2)}
    for key, name in {**names, _PLAIN_STYLE: "Plain", "SourceCode": "Source Code"}.items():
        style = etree.SubElement(sheet, f"{_W}style", {f"{_W}type": "paragraph", f"{_W}styleId": key})
        etree.SubElement(style, f"{_W}name", {f"{_W}val": name})
    return cleaned


def _remove_hidden(root: etree._Element, styles: _Styles) -> Iterator[str]:
    for change in list(root.iter(f"{_W}del", f"{_W}moveFrom")):
        yield "tracked changes"
        holder = change.getparent()
        if holder.tag == f"{_W}trPr":
            replace(holder.getparent())
        elif holder.tag != f"{_W}rPr":
            replace(change)
    for earlier in list(root.iter(f"{_W}rPrChange", f"{_W}pPrChange")):
        replace(earlier)
    for shape in list(root.iter("{*}docPr")):
        if shape.get("hidden") in ("1", "true"):
            yield "hidden shapes"
            holders = list(shape.iterancestors(f"{_W}r"))
            replace(holders[0] if holders else shape.getparent())
    coloured = root.find(f"{_W}background[@{_W}color]")
    on_white = coloured is None or coloured.get(f"{_W}color", "").upper() == "FFFFFF"
    for run in list(root.iter(f"{_W}r", f"{_M}r")):
        vanishes = styles.is_on(run, "vanish")
        if vanishes or (on_white and _is_white_on_white(run, styles)):
            # Word hides the codes of index entries in the same way.
            for content in list(run):
                shows = len(content) or (content.text or "").strip() or content.get(f"{_W}id")
                if shows and content.tag not in (f"{_W}rPr", f"{_W}fldChar", f"{_W}instrText"):
                    yield "hidden text" if vanishes else "white text"
                    run.remove(content)
    for formula in list(root.iter(f"{_M}oMath")):
        if formula.find(f".//{_M}t") is None:
            replace(formula)


def _is_white_on_white(run: etree._Element, styles: _Styles) -> bool:
    """Teachers blank out answers so. In a cell or a shape, the ground may have any colour."""
    if (styles.run(run, "color") or "").upper() != "FFFFFF" or run.find(f"{_W}drawing") is not None:
        return False
    paragraph = next(run.iterancestors(f"{_W}p"), run)
    grounds = [run, paragraph, *styles.of(paragraph), *styles.chain(_value(run, "rPr", "rStyle"))]
    fills = {
        each.get(f"{_W}fill", "auto").upper() for ground in grounds for each in ground.iterfind(f"*/{_W}shd")
    }
    boxed = next(run.iterancestors(f"{_W}tc", f"{_W}txbxContent"), None) is not None
    return not boxed and fills <= {"AUTO", "FFFFFF"} and not styles.is_on(run, "highlight")


def _unwrap(body: etree._Element) -> None:
    """A content control, or a table of one cell, is only a frame around paragraphs."""
    for control in body.findall(f"{_W}sdt"):
        replace(control, children=control.findall(f"{_W}sdtContent/*"))
    for table in body.findall(f"{_W}tbl"):
        cells = table.findall(f"{_W}tr/{_W}tc")
        if len(cells) == 1:
            replace(table, children=list(cells[0].iterchildren(f"{_W}p", f"{_W}tbl", f"{_W}sdt")))


def _bullets(numbering: etree._Element) -> set[tuple[str | None, str | None]]:
    """The lists and levels that have bullets rather than numbers."""
    kinds = {each.get(f"{_W}abstractNumId"): each for each in numbering.iterchildren(f"{_W}abstractNum")}
    return {
        (each.get(f"{_W}numId"), level.get(f"{_W}ilvl"))
        for each in numbering.iterchildren(f"{_W}num")
        for level in kinds.get(_value(each, "abstractNumId"), ())
        if _value(level, "numFmt") == "bullet"
    }


def _paragraph(
    element: etree._Element, styles: _Styles, bullets: set[tuple[str | None, str | None]]
) -> Paragraph:
    pieces = {
        run: "".join(
            each.text or "" if each.tag == f"{_W}t" else "\t"
            for each in run.iterchildren(f"{_W}t", f"{_W}tab")
        )
        for run in element.iter(f"{_W}r")
        if next(run.iterancestors(f"{_W}p")) is element
    }
    runs = [run for run, text in pieces.items() if re.search(r"[^\W\d]", text)]
    size = styles.run(max(runs, key=lambda run: len(pieces[run])), "sz") if runs else None
    before = element.getprevious()
    outline = styles.paragraph(element, "outlineLvl") or ""
    listed, depth = (
        styles.paragraph(element, "numPr", "numId"),
        styles.paragraph(element, "numPr", "ilvl") or "0",
    )
    numbered = listed not in (None, "0") and (listed, depth) not in bullets
    return Paragraph(
        element,
        "".join(pieces.values()).strip(),
        [_value(style, "name") or "" for style in styles.of(element)]
        or [_value(element, "pPr", "pStyle") or ""],
        int(outline) + 1 if outline in list("012345678") else None,
        int(size) / 2 if size and size.isdecimal() else 10,
        bold=bool(runs) and all(styles.is_on(run, "b") for run in runs),
        underlined=bool(runs) and all(styles.is_on(run, "u") for run in runs),
        centred=styles.paragraph(element, "jc") == "center",
        list_level=int(depth) if numbered and depth.isdecimal() else None,
        bulleted=(listed, depth) in bullets,
        under_picture=before is not None and next(before.iter(f"{_W}drawing", f"{_W}pict"), None) is not None,
    )


def _is_code(paragraph: etree._Element, styles: _Styles) -> bool:
    """Wholly in a typewriter's font, and not so long that it must be prose."""
    runs = [run for run in paragraph.iterchildren(f"{_W}r") if run.find(f"{_W}t") is not None]
    fonts = (
        next(
            (
                font.get(f"{_W}ascii", "")
                for each in (run, *styles.of(paragraph))
                for font in each.iterfind(f"{_W}rPr/{_W}rFonts[@{_W}ascii]")
            ),
            "",
        )
        for run in runs
    )
    is_plain = next(paragraph.iter(f"{_W}drawing", f"{_W}pict", f"{_M}oMath"), None) is None
    return (
        bool(runs)
        and all(map(_TYPEWRITER.search, fonts))
        and is_plain
        and len("".join(paragraph.itertext())) < _CODE_CHARS
    )


def _restyle(paragraph: etree._Element, style: str) -> None:
    for old in paragraph.findall(f"{_W}pPr"):
        paragraph.remove(old)
    paragraph.insert(0, etree.Element(f"{_W}pPr"))
    etree.SubElement(paragraph[0], f"{_W}pStyle", {f"{_W}val": style})
