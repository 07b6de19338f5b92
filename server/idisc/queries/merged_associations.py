"""The associations of a map, merged by the segments that they join."""

import numpy as np

from idisc.graph import relations
from idisc.graph.graph import Graph, Numbers, distinct, numbers
from idisc.hierarchy.groups import Hierarchy

_WIDE_LINKS_MOST = 3000
"""Beyond this many links of one type with over two ends, they are sent as pairs, which merge far better."""


def merge(graph: Graph, hierarchy: Hierarchy, ends: Numbers) -> list[list[int]]:
    """`[type, count, end, role, ...]`, where `ends` has each topic's segment, or a negative exit."""
    role_ends, roles = ends[graph.player], graph.facet_role[graph.facet]
    touching = np.bincount(graph.owner[role_ends >= 0], minlength=len(graph.arity)) > 0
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
    rows = np.column_stack((kinds, np.sort(roles * span + ends - least, axis=1)))
    rows = rows[np.lexsort(rows.T[::-1].astype(np.min_scalar_type(rows.max())))]
    firsts = np.flatnonzero(np.diff(rows, axis=0, prepend=-1).any(axis=1))
    merged = np.empty((len(firsts), 2 + 2 * ends.shape[1]), np.intp)
    merged[:, 0] = rows[firsts, 0]
    merged[:, 1] = np.diff(firsts, append=len(rows))
    merged[:, 2::2] = rows[firsts, 1:] % span + least
    merged[:, 3::2] = rows[firsts, 1:] // span
    return merged
