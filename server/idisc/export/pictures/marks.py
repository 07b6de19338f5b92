"""What a flat picture is made of, as plain data."""

from dataclasses import dataclass, field
from math import cos, sin

from idisc.export.pictures.space import Point

LINE_HEIGHT = 1.14


@dataclass(frozen=True, slots=True)
class Stroke:
    path: str
    """SVG path data."""
    colour: str = "none"
    width: float = 1
    fill: str = "none"
    dash: str = ""
    opacity: float = 1


@dataclass(frozen=True, slots=True)
class Font:
    size: float
    weight: int = 400
    italic: bool = False


@dataclass(frozen=True, slots=True)
class Box:
    """Centred on its point, and turned clockwise about it."""

    x: float
    y: float
    width: float
    height: float
    tilt: float = 0

    def point(self, along: float, across: float) -> Point:
        cosine, sine = cos(self.tilt), sin(self.tilt)
        return Point(self.x + along * cosine - across * sine, self.y + along * sine + across * cosine)


@dataclass(frozen=True, slots=True)
class Label:
    box: Box
    lines: tuple[str, ...]
    font: Font
    colour: str = ""
    halo: str | None = None
    """An outline that keeps it readable over other things."""
    anchor: str = "middle"
    """The part of the box that the text stays at if the reader's font has another width."""


@dataclass(frozen=True, slots=True)
class Marks:
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def at(point: Point) -> str:
    return f"{point.x:.2f} {point.y:.2f}"


def circle(centre: Point, radius: float) -> str:
    half = f"a{radius} {radius} 0 1 0"
    return f"M{at(Point(centre.x - radius, centre.y))}{half} {2 * radius} 0{half} {-2 * radius} 0z"
