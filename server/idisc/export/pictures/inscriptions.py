"""Names on the segments that can hold them. No two overlap."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import atan, dist, sin, tau

from idisc.export.pictures.disc import Disc
from idisc.export.pictures.marks import Font, Label
from idisc.export.pictures.space import FRONT, Eye, Point, between, clamp, mix
from idisc.export.pictures.text import box_of, shortened, tidy, width_of, wrapped

_LEAST_SIZE = 10
_LEAST_BREADTH = 13
"""Leaves come in hundreds, and their names would be a blur if they stood closer than this."""
_LEAST_LETTERS = 7
_PADDING = 2
_PROBES = list(product((-1, 1, 0), (-1, 1)))
"""The corners and the middles of the long sides of a label, in half widths and heights."""


@dataclass(frozen=True, slots=True)
class Inscription:
    label: Label
    whole: bool
    """Whether the name stands there in full."""


def inscriptions(disc: Disc, eye: Eye) -> dict[int, Inscription]:
    found = ((index, _Tablet(disc, index, eye).inscribe()) for index in range(len(disc.segments)))
    return {index: inscription for index, inscription in found if inscription}


def _tilt(start: Point, end: Point) -> float:
    """The direction of a line, as text would be turned to lie on it without standing on its head."""
    return atan((end.y - start.y) / (end.x - start.x or 1e-9))


class _Tablet:
    """The top of one segment, as it appears."""

    def __init__(self, disc: Disc, index: int, eye: Eye) -> None:
        self._eye = eye
        self._segment = segment = disc.segments[index]
        self._name = tidy(segment.name)
        band = disc.band(index)
        self._inner, self._outer, self._top = band.inner, band.outer - 0.012 * segment.folded, band.top
        self._angle = FRONT - eye.turn if segment.span > tau - 1e-6 else segment.middle
        radius, depth = (self._inner + self._outer) / 2, self._outer - self._inner

        near, far = self._point(0, self._inner), self._point(0, self._outer)
        left, right = self._point(-0.01, radius), self._point(0.01, radius)
        self._radial, self._tangential = _tilt(near, far), _tilt(left, right)
        self._breadth, self._depth = dist(left, right) * 50 * segment.span, dist(near, far)
        # A wedge is roomier further out, and a long one has length to spare.
        long = depth > 0.33
        further = mix(self._inner, self._outer, 0.74 if long else 0.58)
        self._least_across = _LEAST_SIZE if segment.size > 1 else _LEAST_SIZE + 1 if long else _LEAST_BREADTH
        self._across = self._breadth * further / radius * abs(sin(self._radial - self._tangential))
        self._centre, self._outwards = self._point(0, radius), self._point(0, further)
        self._roominess = segment.span * radius / depth

        self._heads = segment.id == disc.scene["root"] or (segment.kind == "topic" and segment.size > 1)
        # In a course the parts are there to be seen, and a number would be taken for a chapter's.
        counts = segment.kind == "topic" and not disc.scene["map"]["course"] and segment.topics > 1
        self._count = f"{segment.topics:,}" if segment.folded or counts else ""

    def inscribe(self) -> Inscription | None:
        if not self._name or self._across < self._least_across:
            return None
        if label := next(filter(self._fits, self._whole()), None):
            return Inscription(label, True)
        if label := next(filter(self._fits, self._cut()), None):
            return Inscription(label, "…" not in "".join(label.lines))
        return None

    def _point(self, turned: float, radius: float) -> Point:
        return self._eye.show(self._angle + turned, radius, self._top)

    def _font(self, size: float) -> Font:
        weight = 400 if not self._heads else 600 if self._segment.span > 0.2 else 500
        return Font(size, weight, self._segment.kind != "topic")

    def _fits(self, label: Label) -> bool:
        box = label.box
        for along, across in _PROBES:
            probe = box.point(along * (box.width / 2 + _PADDING), across * (box.height / 2 - 0.5))
            spot = self._eye.spot(*probe, self._top)
            astray = abs(between(self._angle, spot.angle)) > self._segment.span / 2
            if astray or not self._inner <= spot.radius <= self._outer:
                return False
        return True

    def _whole(self) -> Iterator[Label]:
        """The ways to write the whole name, the best first."""
        segment, focal, wide = self._segment, self._eye.camera.focal, self._roominess > 0.8
        # Names that lie side by side like spokes look calmest in one size.
        spoke = round(clamp(focal / 160, _LEAST_SIZE, 13))
        largest = round(clamp(focal / 125, 11, 16)) if self._heads and segment.span > 0.2 else spoke + 1
        both = [self._centre, self._outwards]
        ways = [(self._radial, both[:: -1 if segment.span < 0.1 else 1], largest - 1 if wide else spoke, 99)]
        if wide:
            ways.insert(0, (self._tangential, [self._centre], largest - 1, 99))
        if self._roominess > 0.5:
            ways.insert(0, (0, both, largest, 3))

        wrappings = [lines for most in (1, 2, 3) if len(lines := wrapped(self._name, most)) == most]
        counted = [(f"{self._name} · {self._count}",), *((*lines, self._count) for lines in wrappings)]
        choices = [counted] * bool(self._count) + [wrappings] * (not segment.folded)
        for settings, (tilt, places, size, shrink) in product(choices, ways):
            sizes = range(size, max(_LEAST_SIZE, size - shrink) - 1, -1)
            for font, lines, place in product(map(self._font, sizes), settings, places):
                yield Label(box_of(lines, font, place, tilt), lines, font)

    def _cut(self) -> Iterator[Label]:
        font, tilt, room = self._font(_LEAST_SIZE), self._radial, self._depth
        if self._roominess > 0.8 and self._breadth > 1.3 * self._depth:
            tilt, room = self._tangential, min(self._breadth, 3 * self._depth)
        room -= 3 * _PADDING
        while room > 30:
            one, two = (shortened(self._name, font, room),), _two_lines(self._name, font, room)
            settings = [two, one]
            if self._segment.folded:
                tail = f" · {self._count}"
                inline = shortened(self._name, font, room - width_of(tail, font)) + tail
                settings = [(*two, self._count), (*one, self._count), (inline,), one]
            for lines, place in product(settings, (self._centre, self._outwards)):
                if "…" not in "".join(lines)[:_LEAST_LETTERS]:
                    yield Label(box_of(lines, font, place, tilt), lines, font)
            room *= 0.86


def _two_lines(text: str, font: Font, room: float) -> tuple[str, ...]:
    words, taken = text.split(" "), 0
    while taken < len(words) - 1 and width_of(" ".join(words[: taken + 1]), font) <= room:
        taken += 1
    rest = shortened(" ".join(words[taken:]), font, room)
    return (" ".join(words[:taken]), rest) if taken else (rest,)
