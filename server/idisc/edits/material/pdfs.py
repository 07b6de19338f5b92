"""Blanks parts of a PDF. The other pages keep their numbers, since topics link to those."""

import re
from collections.abc import Sequence
from contextlib import closing
from io import BytesIO
from itertools import pairwise
from math import inf
from typing import NamedTuple

import pypdfium2
from pypdfium2 import raw

from topicmaps.courses.pages.figures import PDFIUM
from topicmaps.courses.text import unnumbered

_SEARCHED_CHARS = (30, 10)
"""A long heading may be broken across lines, or hold a formula."""
_SLACK_PT = 2
_LABEL = re.compile(r"\w+ ([0-9]+|[IVX]+)")
"""Such as "Chapter 3", which stands above its title."""

Band = tuple[float, float]
"""A top and a bottom, measured upwards from the page's lower edge."""


class Start(NamedTuple):
    page: int
    """From 0."""
    heading: str
    is_withheld: bool


def cut(content: bytes, starts: Sequence[Start]) -> bytes | None:
    """`starts` are in teaching order. None for a file that cannot be taken apart."""
    try:
        with (
            PDFIUM,
            closing(pypdfium2.PdfDocument(content)) as source,
            closing(pypdfium2.PdfDocument.new()) as out,
        ):
            bands = _bands(source, [each for each in starts if 0 <= each.page < len(source)])
            whole = sorted(page for page, its in bands.items() if _is_whole(its))
            for page in bands.keys() - whole:
                _erase(source[page], bands[page])
            # A new file has neither the bookmarks nor the objects that nothing uses any more.
            if kept := sorted(set(range(len(source))) - set(whole)):
                out.import_pages(source, kept)
            for page in whole:
                out.new_page(*source.get_page_size(page), index=page)
            out.save(saved := BytesIO())
    except pypdfium2.PdfiumError:
        return None
    return _without_accidents(saved.getvalue())


def _without_accidents(content: bytes) -> bytes:
    """PDFium writes the time and a random id, and replicas must serve the same bytes."""
    accident = re.compile(rb"(?<=/CreationDate\(D:)\d+|(?<=/ID\[<)[0-9A-F]+><[0-9A-F]+")
    return accident.sub(lambda found: re.sub(rb"\w", b"1", found[0]), content)


def _bands(source: pypdfium2.PdfDocument, starts: list[Start]) -> dict[int, list[Band]]:
    """What goes of each page. A topic's share ends where the next one's begins."""
    starts = sorted(starts, key=lambda each: each.page)
    withheld = [each.is_withheld for each in starts]
    places = [
        # Finding a heading takes time, and matters only beside a cut.
        (
            each.page,
            _top_pt(source[each.page], each.heading) if any(withheld[max(at - 1, 0) : at + 1]) else inf,
        )
        for at, each in enumerate(starts)
    ]
    bands: dict[int, list[Band]] = {}
    for is_out, ((first, top), (last, bottom)) in zip(
        withheld, pairwise([*places, (len(source), inf)]), strict=True
    ):
        for page in range(first, last + (bottom < inf)) if is_out else ():
            band = top if page == first else inf, bottom if page == last else -inf
            its = bands.setdefault(page, [])
            # In two columns, the next section may begin higher up.
            band = (inf, -inf) if band[0] < band[1] else band
            its[-1:] = [(its[-1][0], band[1])] if its and its[-1][1] == band[0] else [*its[-1:], band]
    return bands


def _is_whole(bands: list[Band]) -> bool:
    return (inf, -inf) in bands


def _top_pt(page: pypdfium2.PdfPage, heading: str) -> float:
    """Infinite on a slide, and where the heading is first on its page or cannot be found."""
    width, height = page.get_size()
    if width > height or not (words := unnumbered(heading).strip()):
        return inf
    text = page.get_textpage()
    for length in _SEARCHED_CHARS:
        searcher, hits = text.search(words[:length].strip()), []
        while hit := searcher.get_next():
            _, bottom, _, top = text.get_charbox(hit[0], loose=True)
            hits.append((round(top - bottom), raw.FPDFText_GetFontWeight(text, hit[0]), top))
        if hits:
            top_pt = float(max(hits)[2]) + _SLACK_PT
            above = text.get_text_bounded(bottom=top_pt).strip()
            return top_pt if above and not _LABEL.fullmatch(above) else inf
    return inf


def _erase(page: pypdfium2.PdfPage, bands: list[Band]) -> None:
    for drawn in list(page.get_objects(max_depth=1)):
        _, bottom, _, top = drawn.get_bounds()
        if any(bottom < upper and top > lower for upper, lower in bands):
            page.remove_obj(drawn)
            drawn.close()
    page.gen_content()
