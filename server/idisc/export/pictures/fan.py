"""Where many names crowd together, they fan out beside the disc, one to a line and in order.

A picture cannot be pointed at, so it has to name what the viewer leaves to the pointer.
"""

from collections.abc import Sequence
from math import cos, pi

from idisc.disc.layout import THICKNESS
from idisc.export.pictures.space import Eye, Point, Spot, between, clamp

_CLEARANCE = 7
_LEAN = 0.6
"""A name that is moved up or down also moves outwards by this share, so that leaders do not run together."""
_MOST_LINES_AWAY = 5
"""Further from its tip, a name would be taken for that of whatever it stands beside."""
_OUTLINE_STEPS = 180
_NEAR = 0.15


def fan(
    tips: Sequence[Spot], side: int, rim: float, eye: Eye, line: float, room: tuple[float, float]
) -> list[Point]:
    """The near ends of the names of as many of the first tips as there is room for. `side` is -1 or 1."""
    shown = [eye.show(tip.angle, tip.radius, tip.height - THICKNESS / 2) for tip in tips]
    # At the front and back, leaders would run along the rim unless their names stood well off it.
    offs = [0.03 + 0.09 * cos(tip.angle + eye.turn) ** 20 for tip in tips]
    wished = [
        eye.show(tip.angle, tip.radius + off, tip.height - THICKNESS / 2).y
        for tip, off in zip(tips, offs, strict=True)
    ]
    for kept in range(len(tips), 0, -1):
        order = sorted(range(kept), key=lambda at: -cos(tips[at].angle + eye.turn))
        heights = _spread([wished[at] for at in order], line, room[0] + line, room[1] - line)
        if all(abs(y - wished[at]) <= _MOST_LINES_AWAY * line for at, y in zip(order, heights, strict=True)):
            break
    outline = []
    for step in range(_OUTLINE_STEPS + 1):
        angle = side * pi * step / _OUTLINE_STEPS - eye.turn
        radius = max([rim, *(tip.radius for tip in tips if abs(between(angle, tip.angle)) < _NEAR)])
        outline += [eye.show(angle, radius, height) for height in (0, THICKNESS)]
    ends = shown[:kept]
    for at, y in zip(order, heights, strict=True):
        beside = [side * point.x for point in outline if abs(point.y - y) < line / 2]
        leaning = side * shown[at].x + _LEAN * abs(y - wished[at])
        ends[at] = Point(side * (max([leaning, *beside]) + _CLEARANCE), y)
    return ends


def _spread(wished: Sequence[float], gap: float, least: float, most: float) -> list[float]:
    """The nearest values that are in order, a gap apart and within bounds. Those that touch move as one."""
    blocks: list[list[float]] = []
    for position, value in enumerate(wished):
        blocks.append([value - position * gap])
        while len(blocks) > 1 and _mean(blocks[-2]) > _mean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    starts = [clamp(_mean(block), least, most - gap * (len(wished) - 1)) for block in blocks for _ in block]
    return [start + position * gap for position, start in enumerate(starts)]


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)
