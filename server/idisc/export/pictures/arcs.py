"""Associations as high arcs, and parent-child relations as low ones, after viewer/src/geometry/arcs.ts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import ceil, dist, sqrt

from idisc.disc.layout import HANDLE
from idisc.export.pictures.disc import Link
from idisc.export.pictures.emphasis import Emphasis
from idisc.export.pictures.space import Spot, above, between, clamp, mix

MOST_ARCS = 64
"""Beyond this many, arcs to siblings merge into one to their parent."""
_MOST_CHILD_ARCS = 48

Curve = tuple[Spot, Spot, Spot, Spot]
"""A cubic Bézier curve."""


@dataclass(frozen=True, slots=True)
class Arc:
    link: Link
    feet: list[Spot]
    curves: list[Curve]
    knot: Spot | None
    """Where a unary association ends, or the legs of an n-ary one meet."""


def associations(emphasis: Emphasis) -> list[Arc]:
    """None is left out."""
    lanes: Counter[tuple[int, ...]] = Counter()
    arcs = []
    for link in _bundle(emphasis):
        # Arcs of different types between the same segments rise to different heights.
        route = tuple(sorted(link.ends))
        feet = [emphasis.anchor(end) if end >= 0 else exit_spot(emphasis, end) for end in link.ends]
        arcs.append(Arc(link, feet, *_shape(feet, lanes[route])))
        lanes[route] += 1
    return arcs


def exit_spot(emphasis: Emphasis, end: int) -> Spot:
    angle = emphasis.disc.scene["exits"][-1 - end]["angle"]
    return Spot(angle, (HANDLE.inner + HANDLE.outer) / 2, HANDLE.top)


def family(emphasis: Emphasis) -> Iterator[Curve]:
    disc = emphasis.disc
    for source in emphasis.sources:
        children, elder = disc.children[source], disc.segments[source].parent
        pairs = [(source, child) for child in children[:: ceil(len(children) / _MOST_CHILD_ARCS) or 1]]
        for parent, child in pairs + [(elder, source)] * (elder >= 0):
            centre, end, band = emphasis.anchor(parent), emphasis.anchor(child), disc.band(parent)
            # They leave a wide parent near the child, and so do not sweep over its name.
            half = disc.segments[parent].span / 2
            angle = centre.angle + clamp(0.9 * between(centre.angle, end.angle), -half, half)
            yield _curve(Spot(angle, mix(band.inner, band.outer, 0.84), centre.height), end, 0.035)


def along(values: Sequence[float], share: float) -> float:
    """One coordinate of a point on a curve."""
    (a, b, c, d), rest = values, 1 - share
    return rest**3 * a + 3 * rest * share * (rest * b + share * c) + share**3 * d


def _bundle(emphasis: Emphasis) -> list[Link]:
    segments, sources = emphasis.disc.segments, set(emphasis.sources)
    links = []
    for link, source in emphasis.links.items():
        others = list(link.ends)
        others.remove(source)
        links.append(Link(link.type, link.count, (source, *others)))

    def inwards(end: int) -> int:
        return end if end < 0 or end in sources or segments[end].parent < 0 else segments[end].parent

    links = _merge(links, lambda end: end, len(links))
    for _ in emphasis.disc.drawing.rings[1:]:
        links = _merge(links, inwards, len(links) - MOST_ARCS)
    return links


def _merge(links: list[Link], move: Callable[[int], int], excess: int) -> list[Link]:
    """Merge the links that `move` gives the same ends, the largest groups first, until the excess is gone."""
    groups: dict[tuple[int, ...], list[Link]] = defaultdict(list)
    for link in links:
        groups[link.type, *sorted(map(move, link.ends))].append(link)
    merged = []
    for group in sorted(groups.values(), key=len, reverse=True):
        if excess <= 0 or len(group) == 1:
            merged += group
        else:
            excess -= len(group) - 1
            count = sum(link.count for link in group)
            merged.append(Link(group[0].type, count, tuple(map(move, group[0].ends))))
    return merged


def _curve(start: Spot, end: Spot, rise: float) -> Curve:
    def shoulder(near: Spot, far: Spot) -> Spot:
        return above([near] * 4 + [far], near.height + rise)

    return start, shoulder(start, end), shoulder(end, start), end


def _shape(feet: list[Spot], lane: int) -> tuple[list[Curve], Spot | None]:
    first = feet[0]
    span = max(dist(first.xyz[:2], foot.xyz[:2]) for foot in feet)
    rise = 0.07 + 0.3 * sqrt(span) + 0.045 * lane
    if len(feet) == 1:
        head = first._replace(height=first.height + 0.05 + rise)
        return [(first, first, head, head)], head
    if span == 0:
        height, aside = first.height + 0.1 + rise, min(1.2, (0.1 + rise) / 2.5 / first.radius)
        left, right = (Spot(first.angle + side * aside, first.radius * 1.1, height) for side in (-1, 1))
        return [(first, left, right, first)], None
    if len(feet) == 2:
        return [_curve(first, feet[1], rise)], None
    knot = above(feet, first.height + 0.75 * rise)

    def leg(foot: Spot) -> Curve:
        shoulder = above([foot] * 3 + [knot], mix(foot.height, knot.height, 0.75))
        return foot, shoulder, above([foot, knot], knot.height), knot

    return [leg(foot) for foot in feet], knot
