"""A flat picture, laid out."""

from dataclasses import dataclass, replace
from math import sqrt

from idisc.disc.camera import Camera
from idisc.export.pictures.caption import Caption
from idisc.export.pictures.labels import place_labels
from idisc.export.pictures.marks import Marks
from idisc.export.pictures.space import Eye
from idisc.export.pictures.strokes import arc_strokes
from idisc.export.pictures.subject import Subject

_AREA = 1280 * 720
"""A larger picture is this one magnified, so that its text can still be read from the back of a room."""


@dataclass(frozen=True)
class Slide:
    subject: Subject
    pixels: tuple[int, int]
    eye: Eye
    """Its camera spans the whole picture, in the units of the marks."""
    marks: Marks


def slide(subject: Subject, pixels: tuple[int, int]) -> Slide:
    scale = max(1, sqrt(pixels[0] * pixels[1] / _AREA))
    scale = min(scale, max(1, min(pixels) / 400))
    width, height = pixels[0] / scale, pixels[1] / scale
    caption = Caption(subject, width, height)
    within = Camera.fit(width, caption.bottom - caption.top)
    eye = Eye(replace(within, height=height, y=within.y + caption.top), subject.turn)
    names = place_labels(subject.emphasis, subject.arcs, eye, (caption.top, caption.bottom))
    strokes = arc_strokes(subject.emphasis, subject.arcs, eye, caption.top)
    marks = Marks(strokes + names.strokes + caption.marks.strokes, caption.marks.labels + names.labels)
    return Slide(subject, pixels, eye, marks)
