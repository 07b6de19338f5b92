"""A PowerPoint deck's sections and slides. Hidden slides and speaker notes stay private."""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from pptx import Presentation

from topicmaps.courses.archive import check_limits
from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Nesting, Outline, Unit
from topicmaps.courses.pages.prose import absorb, owners, parse
from topicmaps.courses.pages.site import PICTURE_SUFFIXES, Site
from topicmaps.courses.text import continues, is_placeholder, tidy, title_from_file, without_continuation
from topicmaps.errors import TopicMapError

_FURNITURE = {"sldNum", "dt", "ftr", "hdr"}
_DEFAULT_SECTION = re.compile(
    r"(?i)(default|untitled) section|standardabschnitt|section par défaut|sección predeterminada"
)


def read_slides(path: Path, folder: Folder, site: Site, outline: Outline) -> Unit:
    check_limits(path, folder, "a PowerPoint file")
    try:
        return _Deck(path, folder, site).read(outline)
    except TopicMapError:
        raise
    except Exception as error:  # python-pptx has no error class for a damaged file.
        message = f"This cannot be read as a PowerPoint file ({error}). Save it again as .pptx."
        raise TopicMapError(message, str(path)) from None


class _Deck:
    def __init__(self, path: Path, folder: Folder, site: Site) -> None:
        self._path, self._folder, self._site = path, folder, site
        self._deck: Any = Presentation(str(path))
        self._stem = path.relative_to(folder.root).with_suffix("").as_posix()
        self._page = site.add_page(self._stem, "", parse(""))
        self._numbers = {slide.part: number for number, slide in enumerate(self._deck.slides, 1)}
        self._jumps: list[tuple[int, int]] = []

    def read(self, outline: Outline) -> Unit:
        shown = [slide for slide in self._deck.slides if slide.element.get("show") not in ("0", "false")]
        if not shown:
            raise TopicMapError("The presentation has no slides, or all are hidden.", str(self._path))
        hidden = [number for part, number in self._numbers.items() if part.slide not in shown]
        self._folder.tell_hidden([f"slide {number}" for number in hidden], self._path)
        stated = tidy(self._deck.core_properties.title or "")
        cover = shown[0] if _layout(shown[0]) == "title" and len(shown) > 1 else None
        title = (cover and _title(cover)[0]) or ("" if is_placeholder(stated) else stated)
        whole = Unit(title or title_from_file(self._path.stem))
        page = self._page
        page.title = whole.title
        whole.link = page.link()
        sections = self._sections()
        nesting = Nesting(whole.children)
        units: dict[int, Unit] = {}
        markup, section, unit = "", None, whole
        for slide in shown:
            number = self._numbers[slide.part]
            link = page.link(f"slide-{number}")
            title, title_shape = _title(slide)
            if slide is not cover:
                if sections.get(slide.slide_id, section) is not section:
                    section, unit = sections[slide.slide_id], whole
                    if section:
                        section.link = link
                        nesting.add(section, 0)
                    else:
                        nesting = Nesting(whole.children)
                if section and unit is whole and continues(title, section.title):
                    unit = section
                elif unit is whole or (title and not continues(title, unit.title)):
                    unit = Unit(without_continuation(title) or f"Slide {number}", link=link)
                    nesting.add(unit, 1 if _layout(slide) in ("secHead", "title") and not section else 2)
            units[number] = unit
            shapes = [shape for shape in _shapes(slide.shapes) if shape.element is not title_shape]
            markup += (
                f'<section class="slide" id="slide-{number}">'
                f'<h2><span class="number">{number}</span> {escape(title)}</h2>'
                f"{''.join(self._shape(shape, number) for shape in shapes)}</section>\n"
            )
        page.body = parse(markup)
        absorb(owners(page.body, whole, dict(zip(page.body, units.values(), strict=True))))
        outline.references += [(units[at], units[to]) for at, to in self._jumps if to in units]
        return whole

    def _sections(self) -> dict[int, Unit | None]:
        """The section of each slide, by the slide's id."""
        sections: dict[int, Unit | None] = {}
        for element in self._deck.element.iterfind(".//{*}sectionLst/{*}section"):
            name = tidy(element.get("name", ""))
            unit = Unit(name) if name and not _DEFAULT_SECTION.fullmatch(name) else None
            sections.update({int(slide.get("id")): unit for slide in element.iterfind(".//{*}sldId")})
        return sections

    def _shape(self, shape: Any, number: int) -> str:
        jump = self._link(shape, shape.element.find("./*/{*}cNvPr/{*}hlinkClick"), number)
        if shape.has_text_frame:
            text = self._paragraphs(shape, shape.text_frame.paragraphs, number)
            return f'<a href="{jump}">{text}</a>' if jump and "<a " not in text else text
        if getattr(shape, "has_table", False):
            rows = (
                "".join(f"<td>{escape(cell.text)}</td>" for cell in row.cells) for row in shape.table.rows
            )
            return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
        properties = shape.element.find("./*/{*}cNvPr")
        description = escape(properties.get("descr", "")) if properties is not None else ""
        embedded = shape.element.xpath("self::p:pic/p:blipFill/a:blip/@r:embed")
        if embedded and (part := shape.part.related_part(embedded[0])).partname.lower().endswith(
            PICTURE_SUFFIXES
        ):
            link = self._site.add_file(f"{self._stem}/{part.partname.filename}", part.blob)
            # As wide in the page as it is in the slide.
            width = round(680 * (shape.width or 0) / (self._deck.slide_width or 1)) or 680
            return f'<img src="{self._page.href(link)}" alt="{description}" width="{min(width, 680)}"> '
        drawn = embedded or shape.element.tag.endswith("graphicFrame")
        return f'<span class="missing">{description or "Diagram"}</span>' if drawn else ""

    def _paragraphs(self, shape: Any, paragraphs: list[Any], number: int) -> str:
        markup, depth = "", 0
        for paragraph in paragraphs:
            text = ""
            for child in paragraph._p:
                words = escape("".join(child.itertext("{*}t"))) if not child.tag.endswith("}br") else "<br>"
                style = child.find("{*}rPr")
                if style is not None:
                    for attribute, tag in (("b", "strong"), ("i", "em")):
                        words = f"<{tag}>{words}</{tag}>" if style.get(attribute) == "1" else words
                    if href := self._link(shape, style.find("{*}hlinkClick"), number):
                        words = f'<a href="{href}">{words}</a>'
                text += words
            if not paragraph.text.strip():
                continue
            bulleted = _placeholder(shape) in ("body", "obj") and paragraph._p.find("./*/{*}buNone") is None
            bulleted = bulleted or paragraph._p.find("./*/{*}buChar") is not None
            level = paragraph.level + 1 if bulleted else 0
            markup += "<ul>" * (level - depth) + "</ul>" * (depth - level)
            markup += f"<li>{text}</li>" if level else f"<p>{text}</p>"
            depth = level
        return markup + "</ul>" * depth

    def _link(self, shape: Any, click: Any, number: int) -> str:
        key = (
            next((value for name, value in click.items() if name.endswith("}id")), "")
            if click is not None
            else ""
        )
        if key not in shape.part.rels:
            return ""
        relation = shape.part.rels[key]
        if relation.is_external:
            return escape(relation.target_ref) if re.match("https?:|mailto:", relation.target_ref) else ""
        if target := self._numbers.get(relation.target_part):
            self._jumps.append((number, target))
        return f"#slide-{target}" if target else ""


def _layout(slide: Any) -> str:
    return str(slide.slide_layout.element.get("type", ""))


def _placeholder(shape: Any) -> str:
    mark = shape.element.find("./*/{*}nvPr/{*}ph")
    return "" if mark is None else str(mark.get("type", "obj"))


def _shapes(shapes: Any) -> Iterator[Any]:
    """In reading order, with groups taken apart."""
    for shape in sorted(shapes, key=lambda shape: (shape.top or 0, shape.left or 0)):
        if shape.element.tag.endswith("}grpSp"):
            yield from _shapes(shape.shapes)
        elif _placeholder(shape) not in _FURNITURE:
            yield shape


def _title(slide: Any) -> tuple[str, Any]:
    """The title and its shape's element: the placeholder, or else the topmost short text."""
    texts = [
        shape for shape in _shapes(slide.shapes) if shape.has_text_frame and shape.text_frame.text.strip()
    ]
    titles = [shape for shape in texts if _placeholder(shape) in ("title", "ctrTitle")]
    titles += [shape for shape in texts[:1] if len(shape.text_frame.text) <= 80 and not _placeholder(shape)]
    return (tidy(titles[0].text_frame.text), titles[0].element) if titles else ("", None)
