"""Reads what a viewer asks for, and bounds what it can cost. viewer/src/render/request.ts writes it."""

from base64 import b64decode
from dataclasses import dataclass
from math import sqrt, tau
from typing import Any, Literal

import numpy as np

from idisc.disc.camera import Camera
from idisc.disc.colours import THEMES, Theme
from idisc.errors import QueryError
from idisc.render.solids import Solids

Encoding = Literal["rough", "sharp", "lossless"]
"""Two grades of JPEG, and PNG."""

MOST_SAMPLES = 9_000_000
_MOST_PIXELS: dict[Encoding, int] = {"rough": 1_000_000, "sharp": 4_200_000, "lossless": 6_000_000}
_MOST_SIDE = 4096
_SMOOTH_SCALE = 1.5
"""With this many pixels to one of the page's, edges need no smoothing."""
_MOST_PRISMS = 6000
_MOST_TURNS = 100
"""Of all prisms laid end to end. With their number, it bounds the triangles."""
_MOST_AREA = 40
"""Of the prisms' faces, in square radii. It bounds how often a pixel is painted."""
_PRISM = np.dtype([("shape", "<f4", 6), ("colour", "u1", 4)])


@dataclass(frozen=True, slots=True)
class FrameSpec:
    """All that a worker needs for one picture, so that it has nothing to remember about anybody."""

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


@dataclass(frozen=True, slots=True)
class Request:
    viewer: str
    revision: str | None
    """None asks for the prisms alone."""
    root: str | None
    by: str | None
    lang: str | None
    spec: FrameSpec
    """Still without its disc."""
    colours: bytes = b""
    """Red, green and blue for each of the scene's segments, in place of their tints."""


def read(asked: object) -> Request:
    if not isinstance(asked, dict):
        raise _invalid("request")
    theme, encoding = _choice(asked, "theme", THEMES), _choice(asked, "encoding", tuple(_MOST_PIXELS))
    width, height = (_number(asked, side, 1, 100_000) for side in ("width", "height"))
    wanted = _number(asked, "scale", 0.01, 2000)
    scale = min(wanted, sqrt(_MOST_PIXELS[encoding] / (width * height)), _MOST_SIDE / max(width, height))
    pixels = max(1, round(width * scale)), max(1, round(height * scale))
    smooths = encoding == "lossless" or (encoding == "sharp" and wanted < _SMOOTH_SCALE)
    oversampling = 2 if smooths and 4 * pixels[0] * pixels[1] <= MOST_SAMPLES else 1
    turn, prisms = _number(asked, "turn", -1e9, 1e9) % tau, _prisms(_text(asked, "prisms") or "")
    spec = FrameSpec(Camera.fit(width, height), turn, theme, Solids(), prisms, pixels, oversampling, encoding)
    revision, root, by, lang = (_text(asked, key) for key in ("revision", "root", "by", "lang"))
    try:
        colours = bytes.fromhex(_text(asked, "colours") or "")
    except ValueError:
        raise _invalid("list of colours") from None
    return Request((_text(asked, "viewer") or "")[:64], revision, root or None, by, lang, spec, colours)


def _invalid(what: str) -> QueryError:
    return QueryError(f"The server cannot draw a frame with this {what}. Reload the page.")


def _choice(asked: dict[Any, Any], key: str, choices: tuple[str, ...]) -> Any:
    if asked.get(key) not in choices:
        raise _invalid(key)
    return asked[key]


def _number(asked: dict[Any, Any], key: str, least: float, most: float) -> float:
    value = asked.get(key)
    if not isinstance(value, int | float) or not least <= value <= most:
        raise _invalid(key)
    return value


def _text(asked: dict[Any, Any], key: str) -> str | None:
    value = asked.get(key)
    if not isinstance(value, str | None):
        raise _invalid(key)
    return value


def _prisms(encoded: str) -> Solids:
    try:
        prisms = np.frombuffer(b64decode(encoded, validate=True), _PRISM)
    except ValueError:
        raise _invalid("list of prisms") from None
    if len(prisms) > _MOST_PRISMS or not np.isfinite(prisms["shape"]).all():
        raise _invalid("list of prisms")
    shapes = prisms["shape"].astype(float)
    start, end, inner, outer, bottom, top = shapes.T
    span, depth, height = np.abs(end - start), np.abs(outer - inner), np.abs(top - bottom)
    area = span * (np.abs(inner) + np.abs(outer)) * (depth / 2 + height) + 2 * depth * height
    if (np.abs(shapes[:, 2:]) > 2).any() or span.sum() > _MOST_TURNS * tau or area.sum() > _MOST_AREA:
        raise _invalid("list of prisms")
    ones = np.ones(len(prisms))
    table = np.column_stack([shapes, np.arange(len(prisms)), ones, ones])
    return Solids(table.tobytes(), prisms["colour"][:, :3].tobytes())
