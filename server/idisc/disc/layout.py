"""Angles for the nodes of a slice. Plain numbers: nothing here draws.

Angles are radians, clockwise from the far side; the handle's outer radius is 1.

Every ring is filled all the way round. Where few inner topics are childless, they get a minimum
width and their neighbours' children close the gap beyond them, shifting slightly. Where many are,
that would carry children far from their parents, so aprons fill the gaps instead.

Concepts found in the text claim no angle of their own: they share their parent's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, groupby
from math import tau

from idisc.disc.slice_node import SliceNode

# Shares of the circumference.
_CHILDLESS_LEAST = 1.5 / 360
_CHILDLESS_MOST = 10 / 360
_SLIGHT_SHIFT = 0.12
_WEDGE_LEAST = 5 / 360
_GREY_MOST = 0.08
_SLOT_LEAST = 1 / 1400
_FOUND_MOST = 1 / 360
_FOUND_SHARE = 0.15
"""What found concepts may claim together, relative to the author's topics beside them."""

_SIZE_EXPONENT = 0.65
_BESIDE_RANGE = 0.4

_MAIN_MOST = 48
_PARTS_MOST = 8
_LINE = 5.5 / 360
"""Room for a name on one line."""
_TWO_LINES = 10 / 360
_LETTERS_IN_LINE = 14
_MAIN_GAP_MOST = 7 / 360
"""Beyond wider childless main nodes, a neighbour's children would be taken for theirs."""
_MAIN_ROOM = 0.85
"""What the main names may claim together."""
_PROMINENT = 3.1 / 360
"""Room for a name at the rim, for the topics that stand beside ranges."""
_PROMINENT_ANYWHERE = 24


@dataclass(frozen=True, slots=True)
class Span:
    ring: int
    start: float
    end: float
    parent: int
    """The index of a node, or -1. An apron's is the nearest node that spans all of it."""
    node: int
    """The index of its node; for an apron, of the first node that it lies beyond."""


def main_nodes(nodes: Sequence[SliceNode]) -> list[int]:
    """The chapters or main branches, which are always named. Where they are few, their children too."""
    rows: dict[int, list[int]] = {}
    for index, node in enumerate(nodes):
        if node.kind != "range" and not node.found and (node.branch >= 0 or node.ring == 0):
            rows.setdefault(node.ring, []).append(index)
    found: list[int] = []
    for _, row in sorted(rows.items()):
        if len(row) > _MAIN_MOST:
            break
        found += row
        if sum(nodes[index].topics > 0 for index in row) > _PARTS_MOST:
            break
    return found


def spans(nodes: Sequence[SliceNode]) -> list[Span]:
    """A span for each node, in order, followed by the aprons."""
    if not nodes:
        return []
    children: list[list[int]] = [[] for _ in range(len(nodes) + 1)]
    for index, node in enumerate(nodes):
        children[node.parent].append(index)
    weights, shift_is_slight = _weights(nodes, children)
    mains = set(main_nodes(nodes))
    _make_room_for_names(nodes, children, mains, weights)
    outermost = _outermost(nodes)

    placed: dict[int, Span] = {}
    aprons: list[Span] = []

    def divide(parent: int, start: float, end: float) -> list[Span]:
        total = sum(weights[child] for child in children[parent])
        row, edge, used = [], start, 0.0
        for child in children[parent]:
            used += weights[child]
            until = end if child == children[parent][-1] else start + (end - start) * used / total
            placed[child] = Span(nodes[child].ring, edge, until, parent, child)
            row.append(placed[child])
            edge = until
        return row

    row = divide(-1, 0.0, tau)
    while any(children[span.node] for span in row):
        runs = [(inner, list(run)) for inner, run in groupby(row, key=lambda span: bool(children[span.node]))]
        reach = {span.node: [span.start, span.end] for span in row if children[span.node]}
        beyond: list[Span] = []
        for position, (inner, run) in enumerate(runs):
            if inner:
                continue
            narrow = run[-1].end - run[0].start <= _MAIN_GAP_MOST * tau or run[0].node not in mains
            closes = shift_is_slight and run[0].ring < outermost and narrow
            if closes and not any(nodes[span.node].folded or placed[span.node] is not span for span in run):
                before = reach[runs[position - 1][1][-1].node] if position else None
                after = reach[runs[position + 1][1][0].node] if position + 1 < len(runs) else None
                _close_gap(before, after, run[0].start, run[-1].end)
            else:
                beyond += _aprons(run, nodes, placed)
        aprons += beyond
        row = beyond + [span for parent, (start, end) in reach.items() for span in divide(parent, start, end)]
        row.sort(key=lambda span: span.start)
    return [placed[index] for index in range(len(nodes))] + aprons


def _shares(nodes: Sequence[SliceNode], children: list[list[int]]) -> list[float]:
    """Shares of the circumference in a folded slice: larger branches get more, though not in proportion."""
    shares = [1.0] * (len(nodes) + 1)
    for parent in (-1, *range(len(nodes))):
        claims = {child: (1 + nodes[child].topics) ** _SIZE_EXPONENT for child in children[parent]}
        ranges = [claim for child, claim in claims.items() if nodes[child].kind == "range"]
        # The topics that stand beside ranges are the parent's most important ones, and should be seen.
        least = _BESIDE_RANGE * min(ranges, default=0.0)
        total = sum(max(claim, least) for claim in claims.values())
        for child, claim in claims.items():
            shares[child] = shares[parent] * max(claim, least) / total
    return shares


def _prominent(nodes: Sequence[SliceNode], children: list[list[int]], shares: list[float]) -> list[int]:
    """The leaves beside ranges that get room for a name: the best connected of all and of each parent."""
    beside = {
        parent: [child for child in family if nodes[child].kind == "topic" and not children[child]]
        for parent, family in enumerate(children[:-1])
        if any(nodes[child].kind == "range" for child in family)
    }
    every = sorted(chain(*beside.values()), key=lambda index: -nodes[index].associations)
    firsts = (row[: int(0.4 * shares[parent] / _PROMINENT)] for parent, row in beside.items())
    return [*every[:_PROMINENT_ANYWHERE], *chain(*firsts)]


def _make_room_for_names(
    nodes: Sequence[SliceNode], children: list[list[int]], mains: set[int], weights: list[float]
) -> None:
    """Widen the outermost main nodes that are too thin for their names. All else narrows in proportion."""
    # Beside folded wedges, widened leaves would make their branch look larger than it is.
    folded = any(node.folded for node in nodes)
    needs = {
        index: _LINE if len(nodes[index].name) <= _LETTERS_IN_LINE else _TWO_LINES
        for index in sorted(mains)
        if mains.isdisjoint(children[index]) and nodes[index].branch >= 0
        if nodes[index].topics or not (folded and nodes[index].ring)
    }
    granted = min(1.0, _MAIN_ROOM / (sum(needs.values()) or 1))
    total = sum(weights[root] for root in children[-1])
    widened: dict[int, float] = {}
    # Widening some makes the whole larger, and so may leave others too thin.
    for index in sorted(needs, key=lambda index: weights[index] / needs[index]):
        if weights[index] >= needs[index] * granted * total / (1 - sum(widened.values())):
            break
        widened[index] = needs[index] * granted
        total -= weights[index]
    for index, share in widened.items():
        more, at = share * total / (1 - sum(widened.values())) - weights[index], index
        while at >= 0:
            weights[at] += more
            at = nodes[at].parent


def _outermost(nodes: Sequence[SliceNode]) -> int:
    return max(node.ring for node in nodes if not node.found)


def _weights(nodes: Sequence[SliceNode], families: list[list[int]]) -> tuple[list[float], bool]:
    """Each node's claim on the circumference, and whether the childless inner ones claim little of it."""
    outermost = _outermost(nodes)
    children = [[child for child in family if not nodes[child].found] for family in families]
    ends = [index for index, node in enumerate(nodes) if not children[index] and not node.found]
    shares = _shares(nodes, children) if any(node.folded for node in nodes) else [1.0] * len(nodes)
    weights = [0.0] * len(nodes)
    for index in ends:
        weights[index] = max(shares[index], _SLOT_LEAST)

    wedges = [index for index in ends if nodes[index].kind != "topic"]
    least = sum(weights) * min(_WEDGE_LEAST, 0.6 / (len(wedges) or 1))
    for index in wedges:
        weights[index] = max(weights[index], least)

    grey = [index for index in ends if nodes[index].branch < 0]
    grey_weight = sum(weights[index] for index in grey)
    allowed = (sum(weights) - grey_weight) * _GREY_MOST / (1 - _GREY_MOST)
    if len(grey) < len(ends) and grey_weight > allowed:
        for index in grey:
            weights[index] *= allowed / grey_weight

    least = sum(weights) * _PROMINENT
    for index in _prominent(nodes, children, shares):
        weights[index] = max(weights[index], least)

    total = sum(weights)
    childless = [index for index in ends if nodes[index].ring < outermost and not nodes[index].folded]
    least = total * min(_CHILDLESS_LEAST, _SLIGHT_SHIFT / (len(childless) or 1))
    narrowed = {index: min(max(weights[index], least), total * _CHILDLESS_MOST) for index in childless}
    others = total - sum(weights[index] for index in childless)
    slight = sum(narrowed.values()) <= _SLIGHT_SHIFT * (others + sum(narrowed.values()))
    for index in childless:
        weights[index] = narrowed[index] if slight else max(weights[index], least)

    for index in reversed(range(len(nodes))):
        if nodes[index].parent >= 0:
            weights[nodes[index].parent] += weights[index]
    for index, node in enumerate(nodes):
        if node.found:
            count = len(families[node.parent]) - len(children[node.parent])
            weights[index] = min(total * _FOUND_MOST, weights[node.parent] * _FOUND_SHARE / count)
    return weights, slight


def _close_gap(before: list[float] | None, after: list[float] | None, start: float, end: float) -> None:
    """Widen the neighbours' [start, end] until they meet. The wider one, where it shows less, gives more."""
    if before and after:
        left, right = before[1] - before[0], after[1] - after[0]
        before[1] = after[0] = start + (end - start) * left / (left + right)
    elif before:
        before[1] = end
    elif after:
        after[0] = start


def _aprons(run: list[Span], nodes: Sequence[SliceNode], placed: dict[int, Span]) -> list[Span]:
    """Cover a run of childless spans on the next ring, with one apron for each main branch in it."""
    result = []
    for _, group in groupby(run, key=lambda span: nodes[span.node].branch):
        first, *rest = group
        end = (rest[-1] if rest else first).end
        parent = first.node
        while parent >= 0 and (placed[parent].start > first.start or placed[parent].end < end):
            parent = nodes[parent].parent
        result.append(Span(first.ring + 1, first.start, end, parent, first.node))
    return result
