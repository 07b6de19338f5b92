"""Measuring, wrapping and shortening the text of labels."""

import re
import unicodedata
from functools import lru_cache
from itertools import count
from math import ceil

from idisc.export.pictures import fonts
from idisc.export.pictures.marks import LINE_HEIGHT, Box, Font
from idisc.export.pictures.space import Point

_UNWRITABLE = re.compile("[\\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")
_MOST_LETTERS = 300
_WORD = re.compile("[\u3040-\u30ff\u3400-\u9fff] *|[^ \\-\u3040-\u30ff\u3400-\u9fff]+-* *|-+ *")


def tidy(text: str) -> str:
    """On one line, and fit for XML."""
    line = _UNWRITABLE.sub(" ", text).strip()
    return line if len(line) <= _MOST_LETTERS else line[:_MOST_LETTERS] + "…"


def width_of(text: str, font: Font) -> float:
    return fonts.width_em(text, font.weight, font.italic) * font.size


def box_of(lines: tuple[str, ...], font: Font, centre: Point, tilt: float = 0) -> Box:
    height = font.size * (LINE_HEIGHT * (len(lines) - 1) + 1)
    return Box(*centre, max(width_of(line, font) for line in lines), height, tilt)


@lru_cache(maxsize=10_000)
def wrapped(text: str, most: int) -> tuple[str, ...]:
    """On at most so many lines, about equally long, broken at spaces, hyphens and ideographs."""
    words = _WORD.findall(text)
    for room in count(ceil(len(text) / most)):
        lines = [""]
        for word in words:
            if lines[-1] and len((lines[-1] + word).rstrip()) > room:
                lines.append("")
            lines[-1] += word
        if len(lines) <= most:
            break
    return tuple(line.strip() for line in lines)


def shortened(text: str, font: Font, room: float) -> str:
    """As much of the text as fits, with an ellipsis."""
    width = width_of(text, font)
    if width <= room or not text:
        return text
    for kept in range(min(len(text) - 1, int(len(text) * room / (width or 1))), 0, -1):
        short = text[:kept].rstrip() + "…"
        if not unicodedata.category(text[kept]).startswith("M") and width_of(short, font) <= room:
            return short
    return "…"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
