"""All that a worker needs for one picture, so that it has nothing to remember about anybody."""

from dataclasses import dataclass
from typing import Literal

from idisc.disc.camera import Camera
from idisc.disc.colours import Theme
from idisc.render.solids import Solids

Encoding = Literal["rough", "sharp", "lossless"]
"""Two grades of JPEG, and PNG."""


@dataclass(frozen=True, slots=True)
class FrameSpec:
    camera: Camera
    turn: float
    theme: Theme
    disc: Solids
    highlights: Solids
    pixels: tuple[int, int]
    """The picture's width and height, which the camera's are stretched to."""
    oversampling: int
    """Edges are smoothed by drawing this many times as large. In software that beats multisampling."""
    encoding: Encoding
