"""The associations of a map, merged by the segments that they join."""

from collections.abc import Sequence
from math import prod

import numpy as np

from idisc.graph import relations
from idisc.graph.graph import Graph, Numbers, distinct, numbers
from idisc.hierarchy.groups import Hierarchy

_WIDE_LINKS_MOST = 3000
"""Beyond this many links of one type with over two ends, they are sent as pairs, which merge far better."""
_AXES_MOST = 32
"""Of a NumPy array."""


def merge(graph: Graph, hierarchy: Hierarchy, ends: Numbers) -> list[list[int]]:
    """`[type, count, end, role, ...]`, where `ends` has each topic's segment, or a negative exit."""
    role_ends, roles = ends[graph.player], graph.facet_role[graph.facet]
    touching = np.zeros(len(graph.arity), bool)
    touching[graph.owner[role_ends >= 0]] = True
    shown = np.flatnonzero(touching & ~hierarchy.nested)
    links: list[list[int]] = []
    for arity in distinct(graph.arity[shown]).tolist():
        chosen = shown[graph.arity[shown] == arity]
        kinds, members = graph.kind[chosen], graph.starts[chosen][:, None] + np.arange(arity)
        merged = _merged(kinds, role_ends[members], roles[members])
        for kind in (
            np.flatnonzero(np.bincount(merged[:, 0]) > _WIDE_LINKS_MOST).tolist() if arity > 2 else ()
        ):
            pairs = _star(graph, kind, members[kinds == kind])
            pairs = pairs[(role_ends[pairs] >= 0).any(axis=1)]
            links += _merged(np.full(len(pairs), kind), role_ends[pairs], roles[pairs]).tolist()
            merged = merged[merged[:, 0] != kind]
        links += merged.tolist()

    further = ends[numbers(node for edge in hierarchy.further for node in edge)].reshape(-1, 2)
    further = further[(further >= 0).any(axis=1)]
    if len(further):
        kinds = np.full(len(further), len(graph.kinds))
        links += _merged(kinds, further, np.tile(np.arange(2), (len(further), 1))).tolist()
    return links


def _star(graph: Graph, kind: int, members: Numbers) -> Numbers:
    """Pairs of role indices: in each row, the role with the most different players and each other one."""
    variety = numbers(len(each) for each in relations.players(graph, graph.kinds[kind]))
    ranked = np.argsort(-variety[graph.facet_role[graph.facet[members]]], axis=1, kind="stable")
    members = np.take_along_axis(members, ranked, axis=1)
    return np.column_stack((np.repeat(members[:, 0], members.shape[1] - 1), members[:, 1:].ravel()))


def _merged(kinds: Numbers, ends: Numbers, roles: Numbers) -> Numbers:
    least, span = ends.min(), ends.max() - ends.min() + 1
    rows, counts = _counted([kinds, *_ascending(roles * span + (ends - least))])
    merged = np.empty((len(counts), 2 + 2 * ends.shape[1]), np.intp)
    merged[:, 0], merged[:, 1] = rows[0], counts
    merged[:, 3::2], merged[:, 2::2] = np.divmod(np.column_stack(rows[1:]), span)
    merged[:, 2::2] += least
    return merged


def _ascending(rows: Numbers) -> Sequence[Numbers]:
    """The columns, once each row is sorted. NumPy would sort pairs one at a time."""
    return [np.minimum(*rows.T), np.maximum(*rows.T)] if rows.shape[1] == 2 else list(np.sort(rows).T)


def _counted(columns: Sequence[Numbers]) -> tuple[Sequence[Numbers], Numbers]:
    """The different rows in their order, again as columns, and how often each occurs."""
    shape = [int(column.max()) + 1 for column in columns]
    if len(shape) > _AXES_MOST or prod(shape) > np.iinfo(np.intp).max:
        rows = np.column_stack(columns)[np.lexsort(columns[::-1])]
        firsts = np.flatnonzero(np.diff(rows, axis=0, prepend=-1).any(axis=1))
        return list(rows[firsts].T), np.diff(firsts, append=len(rows))
    # One number for each row is sorted several times faster.
    codes, counts = np.unique(np.ravel_multi_index(tuple(columns), shape), return_counts=True)
    return np.unravel_index(codes, shape), counts
