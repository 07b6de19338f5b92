"""A PDF's bookmarks or, without them, its headings or slide titles."""

import logging
import re
from bisect import bisect_right
from functools import cache
from io import BytesIO
from itertools import zip_longest
from pathlib import Path
from typing import Any

from pypdf import PdfReader

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Nesting, Outline, Unit, without_apparatus
from topicmaps.courses.pages.site import Site
from topicmaps.courses.readers.pdf.lines import (
    Line,
    headings,
    lines_of,
    running_text,
    slide_title,
    without_furniture,
)
from topicmaps.courses.text import (
    continues,
    excerpt,
    fold,
    is_placeholder,
    tidy,
    title_from_file,
    unnumbered,
    without_continuation,
)
from topicmaps.errors import TopicMapError

# pypdf logs each flaw that it repairs, which would otherwise reach the terminal.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

_PAGE_TOP_PT = 1e6
_SLIDE_LEVEL = 100

Place = tuple[int, float]
"""A page's index and a height on it, negated so that places sort in reading order."""


def read_pdf(path: Path, folder: Folder, site: Site, outline: Outline) -> Unit:
    data = folder.read(path)
    try:
        reader = PdfReader(BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise TopicMapError("The PDF is protected by a password. Save a copy without one.", str(path))
        document = _Pdf(reader)
        whole = document.read(title_from_file(path.stem))
    except TopicMapError:
        raise
    except Exception as error:  # A damaged file makes pypdf raise nearly anything.
        raise TopicMapError(f"This cannot be read as a PDF ({error}). Export it again.", str(path)) from None
    if not whole.children:
        raise TopicMapError(
            "The PDF has no outline (bookmarks) and no usable text; it may be a scan. "
            "Add bookmarks, run text recognition (OCR) on it, or build from its source.",
            str(path),
        )
    whole.link = site.add_file(path.relative_to(folder.root).as_posix(), path)
    for unit, (page, _) in document.places.items():
        unit.link = f"{whole.link}#page={page + 1}"
    outline.references += document.references
    return whole


class _Pdf:
    def __init__(self, reader: PdfReader) -> None:
        self._reader = reader
        self._lines = cache(lambda page: lines_of(reader.pages[page]))
        self.places: dict[Unit, Place] = {}
        self.references: list[tuple[Unit, Unit]] = []

    def read(self, file_title: str) -> Unit:
        pages = self._reader.pages
        marks = self._bookmarks(self._reader.outline, 0)
        slides = len(pages) > 0 and (pages[0].mediabox.width > pages[0].mediabox.height) != bool(
            pages[0].rotation % 180
        )
        stated = tidy(str(self._reader.metadata.title or "")) if self._reader.metadata else ""
        title = "" if is_placeholder(stated) else stated
        if slides and len(marks) < len(pages) / 2:
            marks = self._with_slides(marks)
        elif not marks:
            printed, marks = self._headings()
            title, marks = title or printed, marks or self._with_slides([])
        whole = Unit("")
        nesting = Nesting(whole.children)
        for unit, level in marks:
            nesting.add(unit, level)
        self._describe([unit for unit, _ in marks], slides)
        first = whole.children[0] if whole.children else None
        if first and len(whole.children) == 1 and len(first.children) > 1 and self._page(first) == 0:
            title, whole.excerpt, whole.children = title or first.title, first.excerpt, first.children
        elif first and slides and self._page(first) == 0 and len(whole.children) > 2 and not first.children:
            title = title or first.title
        whole.title = title or file_title
        if (
            first
            and not first.children
            and not slides
            and fold(first.title) == fold(title)
            and len(whole.children) > 2
        ):
            whole.children.remove(first)
        whole.children = without_apparatus(whole.children)
        self._follow_links()
        return whole

    def _page(self, unit: Unit) -> int | None:
        return self.places[unit][0] if unit in self.places else None

    def _bookmarks(self, nodes: list[Any], level: int) -> list[tuple[Unit, float]]:
        marks: list[tuple[Unit, float]] = []
        for node in nodes:
            if isinstance(node, list):
                marks += self._bookmarks(node, level + 1)
            elif title := re.sub(r"^Slide \d+: ", "", tidy(str(node.title or ""))):
                if marks and marks[-1][1] == level and continues(title, marks[-1][0].title):
                    continue
                marks.append(
                    (Unit(title, grouping=level == 0 and bool(re.match(r"Part [\dIVX]+\b", title))), level)
                )
                if place := self._place(node):
                    self.places[marks[-1][0]] = place
        return marks

    def _place(self, destination: Any) -> Place | None:
        page = self._reader.get_destination_page_number(destination)
        top = destination.top
        return (
            None
            if page is None or page < 0
            else (page, -float(top if isinstance(top, float | int) else _PAGE_TOP_PT))
        )

    def _all_lines(self) -> list[list[Line]]:
        pages = without_furniture([self._lines(page) for page in range(len(self._reader.pages))])
        self._lines = cache(lambda page: pages[page])
        return pages

    def _with_slides(self, marks: list[tuple[Unit, float]]) -> list[tuple[Unit, float]]:
        """Each slide goes after the last bookmark at or before its page."""
        merged: list[tuple[Unit, float]] = []
        waiting = marks[::-1]
        for page, lines in enumerate(self._all_lines()):
            while waiting and (self._page(waiting[-1][0]) or 0) <= page:
                merged.append(waiting.pop())
            title = running_text(slide_title(lines))
            if title and not (merged and continues(title, merged[-1][0].title)):
                merged.append((Unit(without_continuation(title)), _SLIDE_LEVEL))
                self.places[merged[-1][0]] = page, -_PAGE_TOP_PT
        return merged + waiting[::-1]

    def _headings(self) -> tuple[str, list[tuple[Unit, float]]]:
        pages = self._all_lines()
        title, found = headings(pages) if any(pages) else ("", [])
        marks: list[tuple[Unit, float]] = []
        for page, line, level in found:
            marks.append((Unit(line.text), level))
            self.places[marks[-1][0]] = page, -line.y_pt - line.size_pt
        return title, marks

    def _describe(self, units: list[Unit], slides: bool) -> None:
        """The excerpt is what follows the heading on its page, up to the next one."""
        for unit, following in zip_longest(units, units[1:]):
            if (page := self._page(unit)) is None:
                continue
            lines = self._lines(page)
            lines = lines[_find(lines, unit.title, self.places[unit][1])[1] :]
            if following and self._page(following) == page:
                start, end = _find(lines, following.title, self.places[following][1])
                lines = lines[:start] if end else lines
            text = (
                " · ".join(line.text.lstrip("•▶■–-* ") for line in lines) if slides else running_text(lines)
            )
            unit.excerpt = excerpt(text)

    def _follow_links(self) -> None:
        ordered = sorted(self.places, key=self.places.__getitem__)
        places = [self.places[unit] for unit in ordered]
        try:
            named = self._reader.named_destinations
            for page, sheet in enumerate(self._reader.pages):
                links = []
                for annotation in (each.get_object() for each in sheet.annotations or ()):
                    holder, key = (annotation["/A"], "/D") if "/A" in annotation else (annotation, "/Dest")
                    name = holder[key] if key in holder else None  # noqa: SIM401 (only indexing resolves references)
                    if (
                        isinstance(name, str)
                        and name in named
                        and not re.match(r"cite|Nav|Outline|page|Hfoot", name)
                    ):
                        links.append(((page, -float(annotation["/Rect"][1])), self._place(named[name])))
                # A page full of links is a table of contents or an index.
                for source, target in links if len(links) < 15 else ():
                    at, to = bisect_right(places, source), bisect_right(places, target or (-1, 0))
                    if at and to:
                        self.references.append((ordered[at - 1], ordered[to - 1]))
        except Exception:  # Damaged links cost the cross-references only.
            self.references = []


def _find(lines: list[Line], title: str, below: float) -> tuple[int, int]:
    """The span of the lines that print a title; (0, 0) if there are none."""
    wanted = re.sub(r"\W", "", fold(unnumbered(title)))
    for start, line in enumerate(lines):
        printed = ""
        for end in range(start, min(start + 3, len(lines))) if -line.y_pt >= below - line.size_pt * 2 else ():
            printed += re.sub(r"\W", "", fold(unnumbered(lines[end].text)))
            if printed.lstrip("0123456789") == wanted.lstrip("0123456789"):
                return start, end + 1
    return 0, 0
