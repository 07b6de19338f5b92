"""What PDFium tells of a file: its pages' lines, its bookmarks and its links."""

import ctypes
import pickle
import re
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from hashlib import sha256
from itertools import islice
from pathlib import Path
from threading import Lock
from typing import NamedTuple

import pypdfium2
from cachetools import LRUCache, cached
from pypdfium2 import raw

from topicmaps.courses.folder import Folder
from topicmaps.courses.pages.figures import PDFIUM
from topicmaps.courses.readers.pdf.lines import Line, Sheet, lines_of, mended
from topicmaps.errors import TopicMapError

_KEPT_BYTES = 50_000_000
_MOST_BOOKMARKS = 20_000
_NO_REFERENCE = re.compile("cite|Nav|Outline|page|Hfoot")
# A page with more is a table of contents or an index.
_MOST_LINKS = 14
_NO_COMMENTS = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_SCREEN, raw.FPDF_ANNOT_MOVIE)

Place = tuple[int, float]
"""A page's index, and the distance from its upper edge."""

_LINE_BREAK = re.compile(r" ?\[-?[\d.]+(mm|cm|pt|em|ex)\] ?")
"""What LaTeX leaves in a title of a line break with extra space."""


class Bookmark(NamedTuple):
    title: str
    level: int
    place: Place | None


@dataclass
class Pdf:
    title: str = ""
    creator: str = ""
    page_count: int = 0
    pages: list[list[Line]] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    bookmarks: list[Bookmark] = field(default_factory=list)
    links: list[tuple[Place, Place]] = field(default_factory=list)
    has_pictures: bool = False
    """A page without text shows something else."""
    commented: list[int] = field(default_factory=list)
    """The numbers of the pages that have a reviewer's comments."""


def load(data: bytes, path: Path, most_pages: int | None = None) -> Pdf:
    # Pickled, so that each caller has a copy of its own. These bytes never leave the process.
    pdf: Pdf = pickle.loads(_pickled(data, path, most_pages))
    return pdf


@cached(LRUCache(_KEPT_BYTES, len), lambda data, _, most_pages: (sha256(data).digest(), most_pages), Lock())
def _pickled(data: bytes, path: Path, most_pages: int | None) -> bytes:
    """Kept, so that saving one note does not extract the text of all the course's PDFs again."""
    return pickle.dumps(_extract(data, path, most_pages))


def _extract(data: bytes, path: Path, most_pages: int | None) -> Pdf:
    with _opened(data, path) as document:
        pdf = Pdf(
            _LINE_BREAK.sub(" ", _property(document, "Title")), _property(document, "Creator"), len(document)
        )
        links: list[tuple[Place, raw.FPDF_DEST]] = []
        ignored = _no_references(document) if most_pages is None else set()
        for index in range(len(document))[:most_pages]:
            try:
                page = document[index]
            except pypdfium2.PdfiumError:  # The other pages still count.
                page = None
            pdf.sheets.append(sheet := Sheet(page))
            pdf.pages.append(lines_of(page, sheet) if page else [])
            if page:
                pdf.has_pictures |= not pdf.pages[-1] and raw.FPDFPage_CountObjects(page) > 0
                pdf.commented += [index + 1] * _has_comments(page)
                own = [each for each in _links(document, page, sheet) if _address(each[1]) not in ignored]
                links += [((index, top_pt), to) for top_pt, to in own] if len(own) <= _MOST_LINKS else []
                page.close()
        pdf.links = [(at, place) for at, to in links if (place := _place(document, to, pdf.sheets))]
        for mark in islice(document.get_toc(), _MOST_BOOKMARKS):
            title = mended(_text(raw.FPDFBookmark_GetTitle, mark))
            place = _place(document, raw.FPDFBookmark_GetDest(document, mark), pdf.sheets)
            pdf.bookmarks.append(Bookmark(title, mark.level, place))
    return pdf


@contextmanager
def _opened(data: bytes, path: Path) -> Iterator[pypdfium2.PdfDocument]:
    try:
        with PDFIUM, closing(pypdfium2.PdfDocument(data)) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            raise TopicMapError(
                "The PDF is protected by a password. Save a copy without one.", str(path)
            ) from None
        message = (
            "This cannot be read as a PDF: it is damaged, cut short or of another format. Export it again."
        )
        raise TopicMapError(message, str(path)) from None


def _text(ask: Callable[..., int], *of: object) -> str:
    """The library's own wrappers raise an error for half a surrogate pair."""
    buffer = ctypes.create_string_buffer(ask(*of, None, 0))
    ask(*of, buffer, len(buffer))
    return buffer.raw[:-2].decode("utf-16-le", "ignore")


def _property(document: pypdfium2.PdfDocument, key: str) -> str:
    return mended(_text(raw.FPDF_GetMetaText, document, key.encode()))


def _has_comments(page: pypdfium2.PdfPage) -> bool:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        note = raw.FPDFPage_GetAnnot(page, index)
        # The length counts the two bytes that end the text.
        has_text = raw.FPDFAnnot_GetStringValue(note, b"Contents", None, 0) > 2
        is_comment = has_text and raw.FPDFAnnot_GetSubtype(note) not in _NO_COMMENTS
        raw.FPDFPage_CloseAnnot(note)
        if is_comment:
            return True
    return False


def warn_of_comments(pdf: Pdf, path: Path, folder: Folder) -> None:
    if pdf.commented:
        folder.warn(
            f"This PDF is published with the comments in it, the first on page {pdf.commented[0]}. "
            "If students should not read them, save a copy without them.",
            path,
            code="pdf-comments",
        )


def _address(destination: raw.FPDF_DEST) -> int:
    return ctypes.addressof(destination.contents)


def _no_references(document: pypdfium2.PdfDocument) -> set[int]:
    """The destinations that TeX makes for citations, footnotes and Beamer's navigation."""
    found = set()
    name = ctypes.create_string_buffer(512)
    for index in range(min(raw.FPDF_CountNamedDests(document), _MOST_BOOKMARKS)):
        destination = raw.FPDF_GetNamedDest(document, index, name, ctypes.c_long(len(name)))
        if destination and _NO_REFERENCE.match(name.raw[:16].decode("utf-16-le", "ignore")):
            found.add(_address(destination))
    return found


def _links(
    document: pypdfium2.PdfDocument, page: pypdfium2.PdfPage, sheet: Sheet
) -> Iterator[tuple[float, raw.FPDF_DEST]]:
    position, link, box = ctypes.c_int(0), raw.FPDF_LINK(), raw.FS_RECTF()
    while raw.FPDFLink_Enumerate(page, position, link):
        action = raw.FPDFLink_GetAction(link)
        is_internal = not action or raw.FPDFAction_GetType(action) == raw.PDFACTION_GOTO
        if is_internal and (destination := raw.FPDFLink_GetDest(document, link)):
            raw.FPDFLink_GetAnnotRect(link, box)
            yield sheet.shown(box.left, box.bottom)[1], destination


def _place(document: pypdfium2.PdfDocument, destination: raw.FPDF_DEST, sheets: list[Sheet]) -> Place | None:
    page = raw.FPDFDest_GetDestPageIndex(document, destination) if destination else -1
    if not 0 <= page < len(sheets):
        return None
    has_x, has_y, has_zoom = (ctypes.c_int() for _ in range(3))
    x, y, zoom = (ctypes.c_float() for _ in range(3))
    raw.FPDFDest_GetLocationInPage(destination, has_x, has_y, has_zoom, x, y, zoom)
    return page, max(sheets[page].shown(x.value, y.value)[1], 0) if has_y.value else 0
