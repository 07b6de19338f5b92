"""A PDF page's text as lines, with their place and their type."""

import ctypes
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import pypdfium2
from pypdfium2 import raw

from topicmaps.courses.readers.pdf.ligatures import with_ligatures
from topicmaps.courses.text import tidy

CJK = "\u3000-\u30ff\u3400-\u9fff\uff00-\uffef"
_HYPHENS = "\x02\ufffe"
# PDFium joins a hyphenated word across its two lines.
_WORD = re.compile(rf"[{CJK}]|[^ \t\r\n{CJK}{_HYPHENS}]+[{_HYPHENS}]?")
_BOLD = re.compile(r"(?i)bold|black|heavy|demi|bx\w{0,2}\d|-medi(ital)?$|-bd|cmb\d|sfs[xo]\d")
_ITALIC = re.compile(r"(?i)ital|obli|(cm|sf|ec)(ti|sl|ssi|si|bxti)\d|-it$")
_MATHS = re.compile(r"(?i)math|cm(mi|sy|ex)|symbol|ms[ab]m|[tp]x(mi|sy)")
_MONOSPACED = re.compile(r"(?i)mono(?!type)|courier|consol|menlo|(cm|sf|ec|tx)tt|typewriter|code|nimbusmon")
_ACCENTS = dict(
    zip(
        "`´ˆ˜¯˘˙¨˚˝ˇ¸",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        strict=True,
    )
)
# An acute or grave accent before a consonant is more likely an apostrophe or a quotation mark.
_DETACHED = re.compile(
    r"(?i)(´ ?|(?<![=(])`(?![^`]*`(?![aeiouı])))([aeiouyı])|([ˆ˜¯˘˙¨˚˝ˇ]) ?([a-zıȷеи])|(¸) ?([cs])|"
    r"(?<=\w)(´)([cnz])"
)
# TeX's bitmap fonts name no characters, and have the ligatures at these codes.
_LIGATURE_CODES = dict(
    zip(
        "\x1b\x1c\x1d\x1e\x1f\x0b\x0c\x0e\x0f",
        ["ff", "fi", "fl", "ffi", "ffl", "ff", "fi", "ffi", "ffl"],
        strict=True,
    )
)
_LETTERS = str.maketrans(
    {
        **_LIGATURE_CODES,
        **{sign: unicodedata.normalize("NFKC", sign) for sign in "ﬀﬁﬂﬃﬄﬅﬆ"},
        **dict.fromkeys(_HYPHENS, "-"),
    }
)
_SYMBOL_BULLET = re.compile("^[\ue000-\uf8ff]")
_UNNAMED = re.compile("[\ue000-\uf8ff\ufffd]")


class Style(NamedTuple):
    size_pt: float
    bold: bool = False
    italic: bool = False
    monospaced: bool = False
    colour: tuple[int, int, int] = (0, 0, 0)


class Run(NamedTuple):
    text: str
    style: Style


@dataclass
class Line:
    text: str
    style: Style
    """That of most of its letters."""
    top_pt: float
    """Of its baseline, from the page's upper edge."""
    left_pt: float = 0
    right_pt: float = 0
    runs: list[Run] = field(default_factory=list)

    @property
    def size_pt(self) -> float:
        return self.style.size_pt

    @property
    def bold(self) -> bool:
        return all(run.style.bold for run in self.runs if any(map(str.isalpha, run.text)))


class Sheet:
    """A page as it is shown: turned upright, and measured from its upper left corner."""

    def __init__(self, page: pypdfium2.PdfPage | None) -> None:
        self._box: tuple[float, float, float, float] = page.get_bbox() if page else (0, 0, 1, 1)
        self._turns: int = page.get_rotation() // 90 if page else 0
        self.width_pt, self.height_pt = (max(side, 1) for side in (page.get_size() if page else (1, 1)))

    def shown(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, right, top = self._box
        upright = ((x - left, top - y), (y - bottom, x - left), (right - x, y - bottom), (top - y, right - x))
        return upright[self._turns]

    def is_level(self, matrix: raw.FS_MATRIX) -> bool:
        return round(math.degrees(math.atan2(matrix.b, matrix.a)) / 30) % 12 == self._turns * 3


class _Word(NamedTuple):
    text: str
    style: Style
    left_pt: float
    top_pt: float
    last_index: int


def lines_of(page: pypdfium2.PdfPage, sheet: Sheet) -> list[Line]:
    text = page.get_textpage()
    try:
        words = list(_words(text.raw, sheet))
        rows: list[list[_Word]] = []
        anchor = None
        for word in words:
            size = max(word.style.size_pt, anchor.style.size_pt) if anchor else 0
            goes_back = anchor and word.left_pt < rows[-1][-1].left_pt - 2 * size
            if anchor is None or goes_back or abs(word.top_pt - anchor.top_pt) > size * 0.6:
                rows.append([])
                anchor = word
            elif word.style.size_pt > anchor.style.size_pt:
                anchor = word
            rows[-1].append(word)
        lines = [_line(row, sheet.shown(*_right_edge(text.raw, row[-1].last_index))[0]) for row in rows]
    finally:
        text.close()
    return [line for line in lines if line.text]


def _words(text: raw.FPDF_TEXTPAGE, sheet: Sheet) -> Iterator[_Word]:
    """PDFium is asked about each word's first letter only, and about the type only where that changes."""
    characters = with_ligatures(_characters(text))
    x, y = ctypes.c_double(), ctypes.c_double()
    known, style, end = None, None, 0
    for match in _WORD.finditer(characters):
        start = match.start()
        # A bullet or a bracket is often of another font than its word.
        letter = start + 1 if len(match[0]) > 2 and not match[0][0].isalnum() else start
        piece = raw.FPDFText_GetTextObject(text, letter)
        if not piece:
            continue
        if (address := ctypes.addressof(piece.contents)) != known:
            known, style = address, _style(text, letter, sheet)
        raw.FPDFText_GetCharOrigin(text, start, x, y)
        left, top = sheet.shown(x.value, y.value)
        # Beamer moves what an overlay covers far off the page.
        if style and -20 < left < sheet.width_pt and 0 < top < sheet.height_pt + 5:
            yield _Word(" " * (start > end) + match[0], style, left, top, match.end() - 1)
        end = match.end()


def _characters(text: raw.FPDF_TEXTPAGE) -> str:
    """A string in which each character has PDFium's index."""
    count = max(raw.FPDFText_CountChars(text), 0)
    buffer = (ctypes.c_ushort * (2 * count + 1))()
    if count and raw.FPDFText_GetText(text, 0, count, buffer) == count + 1:
        return "".join(map(chr, buffer[:count]))
    return "".join(chr(min(raw.FPDFText_GetUnicode(text, at), 0x10FFFF)) for at in range(count))


def _style(text: raw.FPDF_TEXTPAGE, index: int, sheet: Sheet) -> Style | None:
    """None for text at an angle: a watermark, a stamp in the margin or the label of an axis."""
    matrix, name, flags = raw.FS_MATRIX(), ctypes.create_string_buffer(128), ctypes.c_int()
    raw.FPDFText_GetMatrix(text, index, matrix)
    if not sheet.is_level(matrix):
        return None
    raw.FPDFText_GetFontInfo(text, index, name, len(name), flags)
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    raw.FPDFText_GetFillColor(text, index, red, green, blue, alpha)
    height = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
    size = abs(raw.FPDFText_GetFontSize(text, index)) * height
    if size < 2:
        # A bitmap font has its scale in itself.
        box = raw.FS_RECTF()
        raw.FPDFText_GetLooseCharBox(text, index, box)
        size = max(abs(box.top - box.bottom), 2)
    return Style(round(size, 1), *_face(name.value), (red.value, green.value, blue.value))


@lru_cache(maxsize=512)
def _face(font: bytes) -> tuple[bool, bool, bool]:
    name = font.decode("latin-1").rpartition("+")[2]
    italic = _ITALIC.search(name) and not _MATHS.search(name)
    return bool(_BOLD.search(name)), bool(italic), bool(_MONOSPACED.search(name))


def _right_edge(text: raw.FPDF_TEXTPAGE, index: int) -> tuple[float, float]:
    left, right, bottom, top = (ctypes.c_double() for _ in range(4))
    raw.FPDFText_GetCharBox(text, index, left, right, bottom, top)
    return right.value, top.value


def _line(words: list[_Word], right_pt: float) -> Line:
    runs = [
        Run("".join(word.text for word in run), style)
        for style, run in groupby(words, lambda word: word.style)
    ]
    letters: Counter[Style] = Counter()
    for run in runs:
        letters[run.style] += sum(map(str.isalpha, run.text))
    style = letters.most_common(1)[0][0]
    top_pt = next(word.top_pt for word in words if word.style == style)
    first = runs[0].text.strip()
    # A bullet is any lone sign in a font or colour of its own, whatever character that font calls it.
    if len(first) == 1 and len(runs) > 1 and runs[1].text[0] == " " and runs[0].style != style:
        runs[0] = runs[0]._replace(text="•" if not first.isalnum() and first not in '([“"' else first)
    text = mended("".join(run.text for run in runs), accents=not style.monospaced)
    return Line(text, style, top_pt, words[0].left_pt, right_pt, runs)


def mended(text: str, *, accents: bool = True) -> str:
    """With ligatures spelled out, and the accents that TeX draws before their letters put on them."""
    if not (text.isascii() and text.isprintable()) or "`" in text:
        text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "ignore").translate(_LETTERS)
        text = _UNNAMED.sub("", _SYMBOL_BULLET.sub("•", text.lstrip()))
        text = _DETACHED.sub(_accented, text) if accents else text
    return tidy(text)


def _accented(match: re.Match[str]) -> str:
    accent, letter = filter(None, match.groups())
    return {"ı": "i", "ȷ": "j"}.get(letter, letter) + _ACCENTS[accent[0]]
