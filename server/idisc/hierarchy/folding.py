"""The part of the display tree that one disc shows: the whole map, or an opened branch."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from idisc.disc.drawing import Drawing, draw
from idisc.disc.slice_node import SliceNode
from idisc.graph.graph import Numbers, numbers
from idisc.hierarchy.tree import Tree

_SEGMENTS_MOST = 1500
_ALWAYS_WHOLE_TOPICS = 1000
_BRANCH_WHOLE_MOST = 700
"""An opened branch of a large map is drawn whole up to this many nodes."""
_NODES_WISHED = 700
_RINGS = 5
_HOME_MOST = 120
_BARE_RING_MOST = 8


@dataclass(frozen=True, slots=True)
class Slice:
    root: int
    """The order of the opened branch, or -1."""
    orders: Numbers
    """Of the drawing's nodes."""
    end: int
    """The order after the last node that it covers."""
    drawing: Drawing

    def holders(self, orders: Numbers) -> Numbers:
        """The index of the drawn node that is, or is folded over, each node; -1 outside the branch."""
        return np.where(orders < self.end, np.searchsorted(self.orders, orders, "right") - 1, -1)


def cut(tree: Tree, root: int) -> Slice:
    end = root + tree.sizes[root] if root >= 0 else len(tree.sizes)
    whole = tree.whole or end - root - sum(root < each < end for each in tree.found) <= _BRANCH_WHOLE_MOST
    budget = _SEGMENTS_MOST if whole else _NODES_WISHED
    while True:
        rings = _rings(tree, root, budget, whole)
        drawing = draw(_slice_nodes(tree, rings), opened=root >= 0)
        # How many aprons there are shows only in the layout.
        if len(drawing.slots) <= _SEGMENTS_MOST or len(tree.order_of) <= _ALWAYS_WHOLE_TOPICS or not budget:
            return Slice(root, numbers(sorted(rings)), end, drawing)
        budget = budget * 3 // 4


def home(tree: Tree, overview: Slice, order: int) -> int:
    """The branch that shows a node with as much around it as stays legible; -1 for the whole map."""
    if overview.orders[overview.holders(numbers([order]))[0]] == order:
        return -1
    branch = tree.parents[order]
    for _ in range(2):
        above = tree.parents[branch]
        if above < 0 or tree.sizes[above] > _HOME_MOST:
            break
        branch = above
    return branch


def _rings(tree: Tree, root: int, budget: int, whole: bool) -> dict[int, int]:
    """The ring of each node that is drawn."""
    row = [root] if root >= 0 else tree.children(-1)
    rings = dict.fromkeys(row, 0)
    for ring in range(1, _RINGS + 1):
        inner = (each for each in row if each == root or not tree.is_leaf(each))
        unfolded = (each for each in inner if whole or each == root or _unfolds(tree, each, root))
        row = [child for order in unfolded for child in tree.children(order)]
        # One more ring is allowed to what would otherwise be all that is folded.
        if ring == _RINGS and not (whole and all(map(tree.is_leaf, row))):
            break
        if ring == 1 and root < 0:
            # A single ring is bare, so the second may be crowded.
            room = min(budget * 7 // 4, _SEGMENTS_MOST) - len(rings)
            row = _as_many_as_fit(row, room, lambda order: tree.parents[order])
        elif ring > 1 and len(rings) + len(row) > budget:
            # Half a ring is worth it only where the disc would else be bare, and only by whole branches.
            if ring > 2:
                break
            row = _as_many_as_fit(row, budget - len(rings), lambda order: tree.parents[tree.parents[order]])
        rings.update(dict.fromkeys(row, ring))
    # The concepts found in the smallest units get only the room that is left.
    leaves = (order for order in rings if tree.is_leaf(order) and order != root)
    found = {child: rings[order] + 1 for order in leaves for child in tree.children(order)}
    return rings | found if len(rings) + len(found) <= budget else rings


def _as_many_as_fit(row: list[int], room: int, family_of: Callable[[int], int]) -> list[int]:
    """All of a family, or none of it."""
    taken: list[int] = []
    for _, family in groupby(row, key=family_of):
        more = list(family)
        if len(taken) + len(more) <= room:
            taken += more
    return taken


def _unfolds(tree: Tree, order: int, root: int) -> bool:
    """In a slice that cannot show everything, ranges and the details of the vocabulary stay folded."""
    if tree.kinds[order] == "range":
        # A few ranges would otherwise be all that the overview shows.
        return root < 0 and tree.parents[order] < 0 and len(tree.children(-1)) <= _BARE_RING_MOST
    if tree.branches[order] < 0 and order not in tree.headings and root < 0:
        return tree.parents[order] < 0
    return True


def _slice_nodes(tree: Tree, rings: dict[int, int]) -> list[SliceNode]:
    indices = {order: index for index, order in enumerate(sorted(rings))}
    return [
        SliceNode(
            id=tree.ids[order],
            name=tree.names[order],
            kind=tree.kinds[order],
            parent=indices.get(tree.parents[order], -1),
            ring=rings[order],
            topics=tree.topics_below(order),
            folded=tree.sizes[order] > 1 and order + 1 not in rings,
            branch=int(tree.branches[order]),
            found=order in tree.found and rings[order] > 0 and tree.sizes[order] == 1,
            associations=int(tree.degrees[order]),
        )
        for order in indices
    ]
