"""The installed fonts in which text is measured and drawn. Each letter gets a font that has it."""

import logging
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache

from PIL import ImageFont

FAMILIES = ("Inter", "Segoe UI", "Helvetica Neue", "Roboto", "Noto Sans", "Arial", "Liberation Sans")
"""In order of preference. Matplotlib brings DejaVu Sans, so there is always a font."""
_LAST_RESORT = "DejaVu Sans"
_MEASURED_SIZE = 200


@dataclass(frozen=True, slots=True)
class Face:
    family: str
    path: str
    index: int
    weight: int
    italic: bool


@cache
def _families() -> dict[str, list[Face]]:
    """The best first."""
    # It announces that it is listing the fonts.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    from matplotlib import font_manager

    # Its list is a cache, which knows nothing of fonts that were installed or removed since.
    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {entry.fname for entry in manager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):
            manager.addfont(path)

    found: dict[str, list[Face]] = {}
    for entry in manager.ttflist:
        weight = font_manager.weight_dict.get(str(entry.weight)) or int(entry.weight)
        # Of Matplotlib's own, the others have letters at the wrong code points, or a box for every one.
        usable = "mpl-data" not in entry.fname or entry.name == _LAST_RESORT
        if usable and entry.stretch == "normal":
            face = Face(entry.name, entry.fname, getattr(entry, "index", 0), weight, entry.style != "normal")
            found.setdefault(entry.name, []).append(face)

    def rank(name: str) -> tuple[int, bool, str]:
        preferred = FAMILIES.index(name) if name in FAMILIES else len(FAMILIES)
        return preferred + (name != _LAST_RESORT and name not in FAMILIES), "Sans" not in name, name

    return {name: found[name] for name in sorted(found, key=rank)}


@cache
def _face(family: str, weight: int, italic: bool) -> Face:
    """As CSS chooses."""

    def misfit(face: Face) -> tuple[bool, bool, int, str]:
        wrong_side = face.weight > 500 if weight <= 500 else face.weight < weight
        return face.italic != italic, wrong_side, abs(face.weight - weight), face.path

    return min(_families()[family], key=misfit)


@cache
def _letters(face: Face) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    try:
        with TTFont(face.path, fontNumber=face.index, lazy=True) as font:
            letters = frozenset(font.getBestCmap() or ())
        _loaded(face)
    except Exception:
        # Removed since the fonts were listed, damaged, or a bitmap font.
        return frozenset()
    return letters


@cache
def _loaded(face: Face) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(face.path, _MEASURED_SIZE, face.index)


@cache
def face_for(letter: str, weight: int = 400, italic: bool = False) -> Face | None:
    # A script's own font shapes it better than one that has a little of everything.
    script = unicodedata.name(letter, "?").split()[0].title()
    own = [name for name in (f"Noto Sans {script}",) if name in _families()]
    faces = (_face(family, weight, italic) for family in (*own, *_families()))
    return next((face for face in faces if ord(letter) in _letters(face)), None)


def usual(weight: int = 400, italic: bool = False) -> Face:
    face = face_for("a", weight, italic)
    assert face, "Matplotlib's font is missing"
    return face


@lru_cache(maxsize=50_000)
def spans(text: str, weight: int, italic: bool) -> list[tuple[Face, str]]:
    """The text in spans, each with the font that draws it."""
    parts: list[tuple[Face, str]] = []
    for letter in text:
        # Marks, joiners and spaces stay with what they follow.
        kind = unicodedata.category(letter)
        if parts and (kind == "Cf" or (kind[0] in "MZ" and ord(letter) in _letters(parts[-1][0]))):
            face = parts[-1][0]
        else:
            face = face_for(letter, weight, italic) or usual(weight, italic)
        parts.append((face, parts.pop()[1] + letter if parts and parts[-1][0] == face else letter))
    if len(parts) > 1:
        # Given a font that has all the letters, resvg draws the whole line in it, whatever it is told.
        needed = {ord(letter) for letter in text if unicodedata.category(letter) != "Cf"}
        for family in (*(face.family for face, _ in parts), _LAST_RESORT):
            if needed <= _letters(face := _face(family, weight, italic)):
                return [(face, text)]
    return parts


@lru_cache(maxsize=50_000)
def width_em(text: str, weight: int, italic: bool) -> float:
    known = "".join(letter for letter in text if not lacks(letter))
    measured = sum(_loaded(face).getlength(part) for face, part in spans(known, weight, italic))
    # The reader of an SVG may have the missing font, and its letters are at most square.
    return measured / _MEASURED_SIZE + len(text) - len(known)


def lacks(letter: str) -> bool:
    return unicodedata.category(letter) not in ("Cf", "Mn") and face_for(letter) is None
