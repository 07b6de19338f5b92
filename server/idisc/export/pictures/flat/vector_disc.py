"""The disc as flat shapes, ordered so that each covers only what lies behind it. It needs no GL.

Seen from above, a point can be hidden only by a higher one. So the floor comes first, then the walls from
far to near, and then the tops from low to high, each raised one with the part of its walls that stands out.
"""

from collections.abc import Iterable, Iterator
from math import ceil, cos, tau

from idisc.disc.camera import DISTANCE
from idisc.disc.mesh import FOOT_SHADE, STEP_RADIANS, WALL_SHADE
from idisc.disc.prisms import Prism
from idisc.disc.rings import HANDLE
from idisc.export.pictures.content import Content
from idisc.export.pictures.geometry import Layout
from idisc.export.pictures.marks import Stroke
from idisc.render.solids import channels

_WALL = 0.58 * WALL_SHADE + 0.42 * FOOT_SHADE
_UNDERLAP_PX = 0.6
"""Abutting shapes overlap by this much, or smoothing would let a hairline through between them."""
_ENCLOSING = 0.004
"""Counted as this much nearer, a highlight's wall covers that of the segment within it."""

Face = tuple[float, Stroke]
"""With its distance from the eye."""


def shapes(content: Content, layout: Layout) -> list[Stroke]:
    drawing = content.drawing
    colours = [tint.rest(content.theme) for tint in drawing.tints]
    floor: list[Stroke] = []
    walls: list[Face] = []
    tops: list[tuple[float, list[Stroke]]] = []
    for prism in drawing.prisms():
        if not prism.closed and prism.end - prism.start < tau:
            underlap = _UNDERLAP_PX * DISTANCE / layout.camera.focal / prism.outer
            prism = prism._replace(end=min(tau, prism.end + underlap))
        solid = _PrismFaces(prism, colours[prism.tint], layout)
        if prism.inner >= HANDLE.inner or prism.top == prism.bottom:
            floor += [*_far_first(solid.walls()), solid.top()]
        else:
            walls += solid.walls()
            tops.append((prism.top, [solid.top()]))

    standing: list[Face] = []
    for highlight in layout.highlights:
        prism, colour = highlight.prism, highlight.colour
        # Within its ring, the lower part of a highlight's ends is hidden by the neighbours.
        band = next((band for band in drawing.rings if prism.inner + 0.002 < band.outer), HANDLE)
        sunk = band.inner <= prism.inner + 0.002
        solid = _PrismFaces(prism, colour, layout)
        walls += [(distance - _ENCLOSING, wall) for distance, wall in solid.walls()]
        standing += solid.walls(ends_from=band.outer if sunk else prism.inner)
        upper = _PrismFaces(prism._replace(bottom=band.top if sunk else prism.top), colour, layout)
        tops.append((prism.top, [*_far_first(upper.walls()), upper.top()]))
    tops.sort(key=lambda top: top[0])
    rest = [stroke for _, strokes in tops for stroke in strokes]
    return [*floor, *_far_first(walls), *_far_first(standing), *rest]


def top_of(prism: Prism, colour: str, layout: Layout) -> Stroke:
    return _PrismFaces(prism, colour, layout).top()


def _far_first(faces: Iterable[Face]) -> list[Stroke]:
    return [stroke for _, stroke in sorted(faces, key=lambda face: -face[0])]


class _PrismFaces:
    def __init__(self, prism: Prism, colour: str, layout: Layout) -> None:
        self._prism, self._colour, self._layout = prism, colour, layout
        steps = max(1, ceil((prism.end - prism.start) / STEP_RADIANS))
        self._angles = [prism.start + (prism.end - prism.start) * step / steps for step in range(steps + 1)]

    def _project(self, angle: float, radius: float, height: float) -> tuple[float, float]:
        return self._layout.camera.project(angle + self._layout.turn, radius, height)

    def top(self) -> Stroke:
        prism, show = self._prism, self._project
        inner = [show(angle, prism.inner, prism.top) for angle in reversed(self._angles)]
        return self._shape([show(angle, prism.outer, prism.top) for angle in self._angles] + inner, 1)

    def walls(self, ends_from: float = 0) -> Iterator[Face]:
        """Those that face the eye."""
        prism, angles = self._prism, self._angles
        if prism.top <= prism.bottom:
            return
        # Each is traced with the solid on its right.
        edges = [[(angle, prism.outer) for angle in angles], [(angle, prism.inner) for angle in angles[::-1]]]
        inner = max(prism.inner, ends_from)
        if prism.closed and inner < prism.outer:
            edges += [[(prism.start, inner), (prism.start, prism.outer)]]
            edges += [[(prism.end, prism.outer), (prism.end, inner)]]
        for edge in edges:
            run = edge[:1]
            for corner in edge[1:]:
                if self._project(*corner, prism.top)[0] >= self._project(*run[-1], prism.top)[0]:
                    yield from self._wall(run)
                    run = []
                run.append(corner)
            yield from self._wall(run)

    def _wall(self, run: list[tuple[float, float]]) -> Iterator[Face]:
        if len(run) > 1:
            prism = self._prism
            feet = [self._project(*corner, prism.bottom) for corner in reversed(run)]
            outline = [self._project(*corner, prism.top) for corner in run] + feet
            yield (
                max(radius * cos(angle + self._layout.turn) for angle, radius in run),
                self._shape(outline, _WALL),
            )

    def _shape(self, outline: list[tuple[float, float]], shade: float) -> Stroke:
        lit = bytes(round(channel * shade * self._prism.shade) for channel in channels(self._colour))
        return Stroke("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in outline) + "z", fill=f"#{lit.hex()}")
