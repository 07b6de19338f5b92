"""A slice as the viewer gets it, and as outside programs do."""

from collections.abc import Sequence
from dataclasses import replace
from math import radians

import numpy as np

from idisc import replies
from idisc.disc.layout import main_nodes
from idisc.disc.prisms import Prism
from idisc.graph.graph import Numbers, distinct, numbers
from idisc.hierarchy.folding import Slice
from idisc.hierarchy.presented import PresentedMap
from idisc.queries import merged_associations

_PATCH_LEAST = radians(0.5)
_PATCH_RINGS = 3
_MOST_CONNECTED = 10


def with_mesh(scene: replies.MeshlessScene, prisms: Sequence[Prism]) -> replies.Scene:
    # A worker does without VTK, which would take it a quarter of a second and 60 MB.
    from idisc.disc import mesh

    return {**scene, "mesh": mesh.encode(mesh.build(prisms))}


def meshless(presented: PresentedMap, cut: Slice, facts: replies.MapFacts) -> replies.MeshlessScene:
    tree = presented.tree
    tints = {tint: index for index, tint in enumerate(cut.drawing.tints)}
    overview = presented.overview()
    patches: list[replies.Patch] = [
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
    ends, exits = _ends(presented, cut)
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
            for each in _segments(presented, cut)
        ],
        "types": _types(presented),
        "links": merged_associations.merge(presented.graph, presented.hierarchy, ends),
        "exits": exits,
        "overview": patches,
        "connected": [
            {**tree.place(order), "associations": int(tree.degrees[order])}
            for order in tree.best_connected(cut.root, _MOST_CONNECTED)
        ],
        **replace(cut.drawing, tints=list(tints)).reply(),
    }


def layout(presented: PresentedMap, cut: Slice) -> replies.Layout:
    segments = _segments(presented, cut)
    reply: replies.Layout = {
        "segments": [
            {
                "id": each["id"],
                "name": each["name"],
                "ring": each["ring"],
                "start": each["start"],
                "end": each["end"],
                "parent": segments[each["parent"]]["id"] if each["parent"] >= 0 else None,
                "associations": each["associations"],
                "kind": each["kind"],
                "topics": each["topics"],
                "folded": each["folded"],
            }
            for each in segments
        ]
    }
    for segment, listed in zip(segments, reply["segments"], strict=True):
        if "found" in segment:
            listed["found"] = True
    return reply


def _segments(presented: PresentedMap, cut: Slice) -> list[replies.Segment]:
    drawn, orders = cut.drawing.nodes, cut.orders.tolist()
    mains = set(main_nodes(drawn))
    segments: list[replies.Segment] = []
    for index, slot in enumerate(cut.drawing.slots):
        if node := drawn[index] if index < len(drawn) else None:
            place = presented.tree.place(orders[index])
        else:
            name = f"Beyond {drawn[slot.parent].name if slot.parent >= 0 else 'the inner ring'}"
            place = {"id": f"~apron-{index - len(drawn)}", "name": name, "order": -1, "size": 0}
        segments.append(
            {
                **place,
                "kind": node.kind if node else "apron",
                "topics": node.topics if node else 0,
                "folded": node.folded if node else False,
                "associations": node.associations if node else 0,
                "parent": slot.parent,
                "ring": slot.ring,
                "start": slot.start,
                "end": slot.end,
                "tint": slot.tint,
                "main": index in mains,
            }
        )
    return segments


def _types(presented: PresentedMap) -> list[replies.AssociationType]:
    types: list[replies.AssociationType] = [
        {
            **presented.ref(kind.topic),
            "count": kind.count,
            "roles": [presented.ref(role) for role in kind.roles],
        }
        for kind in presented.graph.kinds
    ]
    if further := presented.hierarchy.further:
        roles: list[replies.Ref] = [
            {"id": "~member", "name": "member"},
            {"id": "~parent", "name": "further parent"},
        ]
        types.append({"id": "~also-under", "name": "also under", "count": len(further), "roles": roles})
    return types


def _ends(presented: PresentedMap, cut: Slice) -> tuple[Numbers, list[replies.Exit]]:
    """Each topic's segment or, where it lies outside the branch, its exit; and those exits."""
    tree, graph, overview = presented.tree, presented.graph, presented.overview()
    ends = cut.holders(tree.order_of)
    if cut.root < 0:
        return ends, []
    inside = np.bincount(graph.owner[ends[graph.player] >= 0], minlength=len(graph.arity)) > 0
    partners = [graph.player[(inside & ~presented.hierarchy.nested)[graph.owner]]]
    partners += [
        numbers(edge) for edge in presented.hierarchy.further if max(ends[edge[0]], ends[edge[1]]) >= 0
    ]
    outside = np.concatenate(partners)
    outside = outside[ends[outside] < 0]

    tops: list[int] = []
    for index, (order, node) in enumerate(zip(overview.orders.tolist(), overview.drawing.nodes, strict=True)):
        tops.append(index if tree.parents[order] in tree.headings else tops[node.parent])
    towards = numbers(tops)[overview.holders(tree.order_of[outside])]
    used = distinct(towards)
    ends[outside] = -1 - np.searchsorted(used, towards)
    drawn, slots = overview.drawing.nodes, overview.drawing.slots
    return ends, [
        {
            "id": drawn[index].id,
            "name": drawn[index].name,
            "angle": (slots[index].start + slots[index].end) / 2,
        }
        for index in used.tolist()
    ]
