"""PDF figures as pictures, since a browser shows no PDF in an <img>."""

from contextlib import closing
from io import BytesIO
from pathlib import Path
from threading import RLock
from typing import NamedTuple

from cachetools import LRUCache, cached

from topicmaps.limits import MEGABYTE

UNSHOWABLE_SUFFIXES = (".eps", ".ps", ".emf", ".wmf", ".tif", ".tiff", ".mps")
"""Pictures that no browser shows, and that are not converted."""
PDFIUM = RLock()
"""Held around every use of PDFium, which is not thread-safe."""

_CSS_PIXELS_PER_POINT = 4 / 3
_PIXELS_PER_POINT = 2
_LONGEST_SIDE_PIXELS = 1200
_KEPT_BYTES = 64 * MEGABYTE


class Figure(NamedTuple):
    png: bytes
    width: int
    """In CSS pixels. The picture has more, so that it is sharp on a dense screen."""


def pdf_figure(source: bytes | Path, page: int = 1) -> Figure | None:
    """One page of a PDF on white. None if the file is damaged or locked, or lacks that page."""
    try:
        return _render(source, page, 0 if isinstance(source, bytes) else source.stat().st_mtime_ns)
    except OSError:
        return None


# A served course is built again after every edit, which seldom touches its figures.
@cached(LRUCache(_KEPT_BYTES, lambda figure: len(figure.png) if figure else 1000), lock=PDFIUM)
def _render(source: bytes | Path, page: int, _modified: int) -> Figure | None:
    import pypdfium2

    data = source if isinstance(source, bytes) else source.read_bytes()
    try:
        with PDFIUM, closing(pypdfium2.PdfDocument(data)) as document:
            sheet = document[page - 1]
            width_pt, height_pt = sheet.get_size()
            scale = min(_PIXELS_PER_POINT, _LONGEST_SIDE_PIXELS / max(width_pt, height_pt, 1))
            # Annotations are a reviewer's remarks, which TeX does not print either.
            with closing(sheet.render(scale=scale, draw_annots=False, rev_byteorder=True)) as bitmap:
                picture = bitmap.to_pil().copy()
    except (pypdfium2.PdfiumError, ValueError):
        return None
    red, green, blue = picture.split()[:3]
    file = BytesIO()
    # Most figures are grey, and one channel packs three times as fast.
    (red if red == green == blue else picture).save(file, "PNG", compress_level=3)
    return Figure(file.getvalue(), max(round(width_pt * _CSS_PIXELS_PER_POINT), 1))
