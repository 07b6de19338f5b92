"""A flat picture, laid out."""

from dataclasses import dataclass
from math import sqrt

from idisc.export.pictures import geometry
from idisc.export.pictures.content import Content
from idisc.export.pictures.marks import Marks, Stroke

_AREA = 1280 * 720
"""A larger picture is this one magnified, so that its text can still be read from the back of a room."""


@dataclass(frozen=True)
class Picture:
    content: Content
    pixels: tuple[int, int]
    layout: geometry.Layout
    """Its camera spans the whole picture, in the units of the marks."""
    marks: Marks


def lay_out(content: Content, pixels: tuple[int, int]) -> Picture:
    scale = max(1, sqrt(pixels[0] * pixels[1] / _AREA))
    scale = min(scale, max(1, min(pixels) / 400))
    layout = geometry.lay_out("picture", content, pixels[0] / scale, pixels[1] / scale)
    strokes = [Stroke(**stroke) for stroke in layout.details["strokes"]]
    labels = [geometry.read_label(label) for label in layout.details["labels"]]
    return Picture(content, pixels, layout, Marks(strokes, labels))
