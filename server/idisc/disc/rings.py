"""The radii of the rings. The radius goes where names can be written along it."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import tau

from idisc.disc.layout import Span, main_nodes
from idisc.disc.slice_node import SliceNode

THICKNESS = 0.03
_HOLE = 0.14
_WIDE_HOLE = 0.22
_RIM = 0.89
_GAP = 0.014
_STEP = 0.007

_SPARSE_SHARE = 0.2
"""A ring whose topics fill less of it stands beyond the rim, and has no aprons to be seen."""
_SPARSE_DEPTH = 0.05
"""Of all sparse rings together."""

_NAMED_SPAN = 0.055
"""A thinner slot holds no name on a desktop."""
_WIDE_SPAN = 0.9
"""A wider segment has its name written across it."""
_UNNAMED_DEPTH = 0.11
_LEAST_DEPTH = 0.065


@dataclass(frozen=True, slots=True)
class Band:
    inner: float
    outer: float
    top: float
    sparse: bool = False


HANDLE = Band(0.977, 1.0, 0.012)

_Ring = list[tuple[SliceNode, float]]
"""Its nodes, each with its angle."""


def bands(nodes: Sequence[SliceNode], placed: Sequence[Span]) -> list[Band]:
    """The radii and height of each ring. Inner rings stand a little higher, like terraces."""
    rings: list[_Ring] = [[] for _ in range(max((node.ring for node in nodes), default=-1) + 1)]
    for node, span in zip(nodes, placed, strict=False):
        rings[node.ring].append((node, span.end - span.start))
    named = {nodes[index].ring for index in main_nodes(nodes)}
    full = len(rings)
    while full - 1 > max(named, default=1) and _is_sparse(rings[full - 1]):
        full -= 1

    hole = _HOLE if full > 2 or (rings and len(rings[0]) > 1) else _WIDE_HOLE
    # Found concepts give way to the author's topics, but an opened chapter has the room to name them.
    roomy = full <= 2 or (full == 3 and len(rings[0]) == 1)
    minor = [not roomy and all(node.found for node, _ in ring) for ring in rings[:full]]
    depths = [_LEAST_DEPTH if minor[at] else _depth(rings[at]) for at in range(full)]
    room = _RIM - hole - _GAP * (full - 1)
    # Where the radius is short, the rings without main names give way first.
    spare = [0.0 if at in named else max(0.0, depth - _LEAST_DEPTH) for at, depth in enumerate(depths)]
    given = min(1.0, max(0.0, sum(depths) - room) / (sum(spare) or 1))
    depths = [depth - given * each for depth, each in zip(depths, spare, strict=True)]
    if sum(depths) > room:
        depths = [depth * room / sum(depths) for depth in depths]
    # What is left goes mostly to the outer rings, which have the most topics to point at.
    left, claims = room - sum(depths), [0.0 if minor[at] else at**1.5 + 0.3 for at in range(full)]
    depths = [depth + left * claim / sum(claims) for depth, claim in zip(depths, claims, strict=True)]

    result, inner = [], hole
    for at in range(len(rings)):
        outer = inner + (depths[at] if at < full else _SPARSE_DEPTH / max(1.5, len(rings) - full))
        result.append(Band(inner, outer, THICKNESS + _STEP * (len(rings) - 1 - at), at >= full))
        inner = outer + (_GAP if at + 1 < full else _GAP / 3)
    return result


def _is_sparse(ring: _Ring) -> bool:
    filled = sum(angle for _, angle in ring) / tau
    named = sum(angle for _, angle in ring if angle >= _NAMED_SPAN) / tau
    return filled < _SPARSE_SHARE and named < _SPARSE_SHARE / 4


def _depth(ring: _Ring) -> float:
    """The part of the radius that a ring could use."""
    if all(node.branch < 0 and node.kind == "group" for node, _ in ring):
        return 0.08
    if len(ring) == 1 and ring[0][1] > tau / 2:
        return 0.13
    named = [(node, angle) for node, angle in ring if angle >= _NAMED_SPAN]
    filled = sum(angle for _, angle in ring) / tau
    unnamed = _UNNAMED_DEPTH * (0.5 + 0.5 * filled)
    if not named:
        return unnamed
    # One long name, or a thin preface among wide parts, does not decide for all.
    needs = sorted((_name_depth(node, angle), angle) for node, angle in named)
    covered = list(accumulate(angle for _, angle in needs))
    need = needs[bisect_left(covered, 0.9 * covered[-1])][0]
    return unnamed + (need - unnamed) * min(1.0, 1.5 * covered[-1] / tau)


def _name_depth(node: SliceNode, angle: float) -> float:
    letters = len(node.name) + (0 if node.kind == "topic" else 6)
    if angle >= _WIDE_SPAN:
        return 0.14 if letters <= 14 * angle else 0.26
    return min(0.46, 0.15 + 0.011 * letters)
