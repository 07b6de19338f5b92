"""The lines and labels of a picture, as viewer/src/geometry/marks.ts describes them."""

from dataclasses import dataclass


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
class Label:
    """Centred on its point, and turned clockwise about it."""

    x: float
    y: float
    width: float
    height: float
    lines: tuple[str, ...]
    baselines: tuple[float, ...]
    """How far below the centre each line is written."""
    font: Font
    colour: str
    tilt: float = 0
    halo: str | None = None
    """The colour of an outline that keeps it readable over other things."""
    halo_width: float = 0
    anchor: str = "middle"
    """The part of the box that the text stays at if the reader's font has another width."""


@dataclass(frozen=True, slots=True)
class Marks:
    strokes: list[Stroke]
    labels: list[Label]
