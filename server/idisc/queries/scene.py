"""A slice as the viewer gets it, and as outside programs do."""

from __future__ import annotations

from dataclasses import replace
from math import radians

import numpy as np

from idisc.graph.graph import Numbers, distinct, numbers
from idisc.hierarchy.folding import Slice
from idisc.hierarchy.presented import Reply, View
from idisc.queries import merged_associations

_PATCH_LEAST = radians(0.5)
_PATCH_RINGS = 3


def scene(view: View, cut: Slice, facts: Reply) -> Reply:
    tree = view.tree
    tints = {tint: index for index, tint in enumerate(cut.drawing.tints)}
    overview = view.overview()
    patches = [
        {
            "order": order,
            "size": tree.sizes[order],
            "ring": slot.ring,
            "start": round(slot.start, 4),
            "end": round(slot.end, 4),
            "tint": tints.setdefault(overview.drawing.tints[slot.tint], len(tints)),
        }
        for order, slot in zip(overview.orders.tolist(), overview.drawing.slots, strict=False)
        if slot.ring < _PATCH_RINGS
        and slot.end - slot.start >= _PATCH_LEAST
        and (tree.sizes[order] > 1 or slot.ring == 0)
    ]
    ends, exits = _ends(view, cut)
    return {
        "format": 1,
        "map": facts,
        "root": tree.ids[cut.root] if cut.root >= 0 else None,
        "trail": [tree.place(order) for order in (*tree.ancestors(cut.root), cut.root)]
        if cut.root >= 0
        else [],
        # Rounded, since the digits beyond would be a third of the compressed reply.
        "segments": [
            {**each, "start": round(each["start"], 6), "end": round(each["end"], 6)}
            for each in _segments(view, cut)
        ],
        "types": _types(view),
        "links": merged_associations.merge(view.graph, view.hierarchy, ends),
        "exits": exits,
        "overview": patches,
        **replace(cut.drawing, tints=list(tints)).reply(),
    }


def layout(view: View, cut: Slice) -> Reply:
    segments = _segments(view, cut)
    nodes, degree = view.tree.nodes, view.graph.degree
    return {
        "segments": [
            {
                **{key: each[key] for key in ("id", "name", "ring", "start", "end")},
                "parent": segments[each["parent"]]["id"] if each["parent"] >= 0 else None,
                "associations": int(degree[nodes[each["order"]]]) if each["kind"] == "topic" else 0,
                **{key: each[key] for key in ("kind", "topics", "folded")},
            }
            for each in segments
        ]
    }


def _segments(view: View, cut: Slice) -> list[Reply]:
    pieces, orders = cut.drawing.pieces, cut.orders.tolist()
    segments = []
    for index, slot in enumerate(cut.drawing.slots):
        if index < len(pieces):
            piece = pieces[index]
            what = {
                **view.tree.place(orders[index]),
                "kind": piece.kind,
                "topics": piece.topics,
                "folded": piece.folded,
            }
        else:
            name = f"Beyond {pieces[slot.parent].name if slot.parent >= 0 else 'the inner ring'}"
            what = {"id": f"~apron-{index - len(pieces)}", "name": name, "order": -1, "size": 0}
            what |= {"kind": "apron", "topics": 0, "folded": False}
        where = {"parent": slot.parent, "ring": slot.ring, "start": slot.start, "end": slot.end}
        segments.append({**what, **where, "tint": slot.tint})
    return segments


def _types(view: View) -> list[Reply]:
    types = [
        {**view.ref(kind.topic), "count": kind.count, "roles": [view.ref(role) for role in kind.roles]}
        for kind in view.graph.kinds
    ]
    if further := view.hierarchy.further:
        roles = [{"id": "~member", "name": "member"}, {"id": "~parent", "name": "further parent"}]
        types.append({"id": "~also-under", "name": "also under", "count": len(further), "roles": roles})
    return types


def _ends(view: View, cut: Slice) -> tuple[Numbers, list[Reply]]:
    """Each topic's segment or, where it lies outside the branch, its exit; and those exits."""
    tree, graph, overview = view.tree, view.graph, view.overview()
    ends = cut.holders(tree.order_of)
    inside = np.bincount(graph.owner[ends[graph.player] >= 0], minlength=len(graph.arity)) > 0
    partners = [graph.player[(inside & ~view.hierarchy.nested)[graph.owner]]]
    partners += [numbers(edge) for edge in view.hierarchy.further if max(ends[edge[0]], ends[edge[1]]) >= 0]
    outside = np.concatenate(partners)
    outside = outside[ends[outside] < 0]

    tops: list[int] = []
    for index, (order, piece) in enumerate(
        zip(overview.orders.tolist(), overview.drawing.pieces, strict=True)
    ):
        tops.append(index if tree.parents[order] in tree.headings else tops[piece.parent])
    towards = numbers(tops)[overview.holders(tree.order_of[outside])]
    used = distinct(towards)
    ends[outside] = -1 - np.searchsorted(used, towards)
    pieces, slots = overview.drawing.pieces, overview.drawing.slots
    return ends, [
        {
            "id": pieces[index].id,
            "name": pieces[index].name,
            "angle": (slots[index].start + slots[index].end) / 2,
        }
        for index in used.tolist()
    ]
