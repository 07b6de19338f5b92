"""A picture's labels, each admitted only if it keeps clear of the others."""

from collections.abc import Iterable, Sequence
from math import atan2, cos, dist, sin

from idisc.export.pictures.marks import Box, Label
from idisc.export.pictures.space import Point

_GAP_ALONG = 4.5
_GAP_ACROSS = 3


def line_box(start: Point, end: Point) -> Box:
    """Short of the line's ends, and so thin that only a label that it runs through overlaps it."""
    tilt, length = atan2(end.y - start.y, end.x - start.x), dist(start, end)
    return Box((start.x + end.x) / 2, (start.y + end.y) / 2, length - 2 * _GAP_ALONG, -_GAP_ACROSS, tilt)


def _beyond(a: Box, b: Box) -> bool:
    """Whether one of the first box's sides has all of the second beyond it."""
    cosine, sine, dx, dy = cos(a.tilt), sin(a.tilt), b.x - a.x, b.y - a.y
    along, across = abs(cos(b.tilt - a.tilt)), abs(sin(b.tilt - a.tilt))
    return (
        abs(dx * cosine + dy * sine) > (a.width + b.width * along + b.height * across) / 2 + _GAP_ALONG
        or abs(dy * cosine - dx * sine) > (a.height + b.width * across + b.height * along) / 2 + _GAP_ACROSS
    )


def _clear(box: Box, others: Iterable[Box]) -> bool:
    return all(_beyond(box, other) or _beyond(other, box) for other in others)


class Sheet:
    def __init__(self) -> None:
        self.labels: list[Label] = []
        self.reserved: list[Box] = []
        """What floating labels keep off if they can."""
        # The others lie within segments, and need no test against each other.
        self._floating: list[Box] = []

    def float(self, choices: Sequence[tuple[Label, Box | None]], insists: bool = False) -> int | None:
        """Add the first label that has room, for its leader too, and give its position among the choices.

        A label that insists may, as a last resort, cover what is reserved and lead through others.
        """
        chosen = None
        for position, (label, leader) in enumerate(choices):
            if _clear(label.box, (other.box for other in self.labels)):
                if _clear(label.box, self.reserved) and (not leader or _clear(leader, self._floating)):
                    chosen = position
                    break
                if insists and chosen is None:
                    chosen = position
        if chosen is not None:
            label, leader = choices[chosen]
            self.labels.append(label)
            self._floating.append(label.box)
            self.reserved += [leader] if leader else []
        return chosen

    def inscribe(self, label: Label) -> bool:
        room = _clear(label.box, self._floating)
        if room:
            self.labels.append(label)
        return room
