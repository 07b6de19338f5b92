"""The solid that all of a disc is made of. `mesh.py` turns it into triangles."""

from typing import NamedTuple


class Prism(NamedTuple):
    """A sector of a ring, standing between two heights."""

    start: float
    end: float
    inner: float
    outer: float
    bottom: float
    top: float
    tint: int
    """An index into whatever list of colours the caller keeps."""
    closed: bool = True
    """Whether it has walls at its two ends. Those of abutting prisms are never seen."""
    shade: float = 1.0
