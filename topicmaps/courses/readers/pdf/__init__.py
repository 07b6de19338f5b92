"""A PDF's bookmarks or, without them, its headings or slide titles."""

import re
from bisect import bisect_right
from itertools import pairwise
from pathlib import Path
from statistics import median

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Nesting, Outline, Unit, without_apparatus
from topicmaps.courses.pages.site import Site
from topicmaps.courses.readers.decks.names import authored, is_default_section, is_true_title
from topicmaps.courses.readers.pdf.file import Pdf, Place, load, warn_of_comments
from topicmaps.courses.readers.pdf.headings import headings, largest_type, slide_titles
from topicmaps.courses.readers.pdf.lines import Line
from topicmaps.courses.readers.pdf.prose import joined, paragraphs, without_running_heads
from topicmaps.courses.text import (
    EXCERPT_CHARS,
    continues,
    excerpt,
    fold,
    title_from_file,
    unnumbered,
    without_continuation,
)
from topicmaps.errors import TopicMapError

_SLIDE_LEVEL = 100
_MOST_SLIDE_CHARS = 1800
_LONGEST_TITLE_CHARS = 200
_PAGES_PER_UNIT = 10
_PLOTTERS = re.compile(r"(?i)R$|matplotlib|gnuplot|matlab|graphviz|inkscape|ipe\b|fig2dev|draw|asymptote")
_PART = re.compile(r"(Part|Teil|Partie|Parte|Часть) [IVX]+\b")
_PAPER_PT = ((595, 842), (612, 792), (612, 1008), (420, 595), (540, 720), (540, 960))

_Marks = list[tuple[Unit, float]]


def read(path: Path, folder: Folder, site: Site, outline: Outline) -> Unit:
    pdf = load(folder.read(path), path)
    document = _Document(pdf)
    if not any(pdf.pages) and not pdf.has_pictures and not pdf.bookmarks:
        raise TopicMapError(
            "The PDF has no outline (bookmarks) and no usable text: its pages are blank. Export it again.",
            str(path),
        )
    whole = document.read(title_from_file(path.stem))
    if pdf.has_pictures and sum(map(bool, pdf.pages)) <= len(pdf.pages) / 10:
        shown = "bookmarks" if pdf.bookmarks else "pages"
        folder.warn(
            f"The PDF seems to be a scan: it has no text, so only its {shown} are shown and it cannot be "
            "searched. Run text recognition (OCR) on it, or build from its source.",
            path,
            code="scan",
        )
    warn_of_comments(pdf, path, folder)
    whole.link = site.add_file(folder.name_of(path), path)
    for unit, (page, _) in document.places.items():
        unit.link = f"{whole.link}#page={page + 1}"
    outline.references += document.references()
    return whole


def is_figure(path: Path) -> bool:
    """Whether a PDF is a drawing or a plot, rather than pages to read."""
    try:
        pdf = load(path.read_bytes(), path, most_pages=1)
    except (OSError, TopicMapError):
        return False
    if not pdf.pages or len(pdf.bookmarks) > 1:
        return False
    sides = sorted((pdf.sheets[0].width_pt, pdf.sheets[0].height_pt))
    is_paper = any(abs(sides[0] - short) + abs(sides[1] - long) < 12 for short, long in _PAPER_PT)
    if pdf.page_count > 1 or not is_paper:
        return pdf.page_count == 1 or (not is_paper and bool(_PLOTTERS.match(pdf.creator)))
    # A sheet of paper without text may be a scanned handout. One with labels but no sentence is a figure.
    lines = pdf.pages[0]
    has_sentence = any(
        sum(map(str.isalpha, line.text)) > (12 if max(line.text) > "\u3000" else 24) for line in lines
    )
    has_heading = len(lines) > 1 and lines[0].size_pt > 1.3 * max(line.size_pt for line in lines[1:])
    return bool(_PLOTTERS.match(pdf.creator)) or (bool(lines) and not has_sentence and not has_heading)


class _Document:
    def __init__(self, pdf: Pdf) -> None:
        self.places: dict[Unit, Place] = {}
        self._pdf = pdf
        self._heights_pt = [sheet.height_pt for sheet in pdf.sheets]
        self._pages = without_running_heads(pdf.pages, self._heights_pt)
        is_wide = sum(sheet.width_pt > sheet.height_pt for sheet in pdf.sheets) > len(pdf.sheets) / 2
        letters = [sum(len(line.text) for line in lines) for lines in self._pages]
        self._is_deck = is_wide and median(letters) < _MOST_SLIDE_CHARS
        self._title_lines = slide_titles(self._pages, self._heights_pt) if self._is_deck else []

    def read(self, file_title: str) -> Unit:
        pdf, printed = self._pdf, ""
        marks = self._bookmarks()
        if self._is_deck and len(marks) < len(pdf.pages) / 2:
            marks = self._with_slides(marks)
        elif not marks:
            printed, marks = self._headings()
        opening = [line.text for lines in pdf.pages[:3] for line in lines]
        opening += [file_title, *(mark.title for mark in pdf.bookmarks[:3])] * bool(opening)
        title = pdf.title if is_true_title(pdf.title, " ".join(opening)) else printed
        whole = Unit("")
        nesting = Nesting(whole.children)
        for unit, level in marks or self._page_ranges():
            nesting.add(unit, level)
        self._describe(whole)
        first = whole.children[0] if whole.children else None
        if first and len(whole.children) == 1 and len(first.children) > 1 and self._page(first) == 0:
            title, whole.children = title or first.title, first.children
            whole.excerpt, whole.prose = first.excerpt, first.prose
        elif (
            first
            and self._is_deck
            and self._page(first) == 0
            and len(whole.children) > 2
            and not first.children
        ):
            title = title or first.title
            whole.subtitle = first.prose[0].text if first.prose else ""
        elif first and self._page(first) and not title and len(pdf.pages[0]) < 15:
            # The title on the cover is a guess, so the id rests on the file's name.
            title = joined([line.text for line in largest_type(pdf.pages[0])])
            whole.label = unnumbered(file_title)
        # The gaps between the words of a title in spaced-out letters cannot be told from the others.
        is_spaced_out = len(title.split()) > max(6, len(title) / 2.6) and max(title) < "\u3000"
        whole.title = file_title if is_spaced_out else title or file_title
        is_title = first and not first.children and fold(first.title) == fold(title)
        if first and is_title and not self._is_deck and len(whole.children) > 2:
            whole.children.remove(first)
            whole.excerpt, whole.prose = first.excerpt, first.prose
        whole.children = without_apparatus(whole.children)
        return whole

    def references(self) -> list[tuple[Unit, Unit]]:
        ordered = sorted(self.places, key=self.places.__getitem__)
        places = [self.places[unit] for unit in ordered]
        # TeX puts a label's destination a little above the heading's own.
        pairs = [
            (bisect_right(places, at), bisect_right(places, (page, top + 2)))
            for at, (page, top) in self._pdf.links
        ]
        return [(ordered[at - 1], ordered[to - 1]) for at, to in pairs if at and to]

    def _page(self, unit: Unit) -> int | None:
        return self.places[unit][0] if unit in self.places else None

    def _slide_title(self, page: int) -> str:
        return joined([line.text for line in self._title_lines[page]]) if self._is_deck else ""

    def _bookmarks(self) -> _Marks:
        marks: _Marks = []
        for written, level, place in self._pdf.bookmarks:
            title = authored(written)
            if is_default_section(written) and marks:
                # Its slides follow the last section, but are not in it.
                marks.append((Unit(""), level))
            elif not title and place and not is_default_section(written):
                title = self._slide_title(place[0])
            if not title or len(title) > _LONGEST_TITLE_CHARS:
                continue
            if not (marks and marks[-1][1] == level and continues(title, marks[-1][0].title)):
                is_part = level == 0 and bool(re.match(r"Part [\dIVX]+\b", title))
                marks.append((Unit(title, grouping=is_part), level))
                if place:
                    self.places[marks[-1][0]] = place
        return _without_nameless(marks)

    def _with_slides(self, marks: _Marks) -> _Marks:
        """Each slide goes after the last bookmark at or before its page."""
        merged: _Marks = []
        waiting = marks[::-1]
        for page in range(len(self._pages)):
            while waiting and (self._page(waiting[-1][0]) or 0) <= page:
                merged.append(waiting.pop())
            title = self._slide_title(page)
            if title and not (merged and continues(title, merged[-1][0].title)):
                merged.append((Unit(without_continuation(title)), _SLIDE_LEVEL))
                self.places[merged[-1][0]] = page, 0
        return merged + waiting[::-1]

    def _headings(self) -> tuple[str, _Marks]:
        title, found = headings(self._pages)
        marks: _Marks = []
        for page, line, level in found:
            is_part = bool(_PART.match(line.text))
            marks.append((Unit(line.text, grouping=is_part), level - 100 * is_part))
            self.places[marks[-1][0]] = page, line.top_pt - line.size_pt
        return title, marks

    def _page_ranges(self) -> _Marks:
        """For a document in which nothing stands out, or a scan."""
        count = len(self._pages)
        step = 1 if count <= _PAGES_PER_UNIT else _PAGES_PER_UNIT
        marks: _Marks = []
        for start in range(0, count, step) if count > 2 else ():
            end = min(start + step, count)
            marks.append((Unit(f"Pages {start + 1}–{end}" if end > start + 1 else f"Page {end}"), 0))
            self.places[marks[-1][0]] = start, 0
        return marks

    def _describe(self, whole: Unit) -> None:
        """A unit's prose is what follows its heading, up to the next one."""
        starts = [((0, 0, 0), whole)]
        for unit, (page, top_pt) in self.places.items():
            span = (0, 0) if self._is_deck else heading_lines(self._pages[page], unit.title, top_pt)
            starts.append(((page, *span), unit))
        starts.sort(key=lambda start: start[0][:2])
        for ((page, _, first), unit), ((last_page, last, _), _) in pairwise(
            [*starts, ((len(self._pages), 0, 0), whole)]
        ):
            # Overlays repeat what is on the slide already.
            seen = set()
            for at in range(page, min(last_page + 1, len(self._pages))):
                lines = self._pages[at][first if at == page else 0 : last if at == last_page else None]
                if self._is_deck and continues(self._slide_title(at), unit.title):
                    lines = [line for line in lines if line not in self._title_lines[at]]
                for paragraph in paragraphs(lines, self._pages[at], f"page={at + 1}", slides=self._is_deck):
                    if paragraph.text not in seen:
                        seen.add(paragraph.text)
                        unit.prose.append(paragraph)
            texts = [paragraph.text[: 2 * EXCERPT_CHARS] for paragraph in unit.prose[:20]]
            unit.excerpt = excerpt((" · " if self._is_deck else " ").join(texts))


def _without_nameless(marks: _Marks) -> _Marks:
    """What was below a bookmark without a name moves up to its level."""
    kept: _Marks = []
    nameless: float | None = None
    for unit, level in marks:
        if nameless is not None and level <= nameless:
            nameless = None
        if unit.title:
            kept.append((unit, level - (nameless is not None)))
        else:
            nameless = level
    return kept


def heading_lines(lines: list[Line], title: str, top_pt: float) -> tuple[int, int]:
    """The span of the lines that print a title; if there are none, the place of its bookmark."""
    wanted = re.sub(r"\W", "", fold(unnumbered(title))).lstrip("0123456789")
    below = [at for at, line in enumerate(lines) if line.top_pt >= top_pt - line.size_pt * 2]
    for start in below:
        printed = ""
        for end in range(start, min(start + 3, len(lines))):
            printed += re.sub(r"\W", "", fold(unnumbered(lines[end].text)))
            if printed.lstrip("0123456789") == wanted:
                return start, end + 1
    start = next((at for at in below if lines[at].top_pt >= top_pt), len(lines))
    return start, start
