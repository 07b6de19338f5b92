"""One parent for each topic, chosen so that no cycle closes."""

from collections import Counter
from collections.abc import Sequence

from idisc.graph.graph import Graph
from idisc.graph.ontology import Ontology
from idisc.graph.relations import Relation

Edges = list[tuple[int, int]]
"""Pairs of a child and a parent."""


def sources(graph: Graph, ontology: Ontology, relations: Sequence[Relation]) -> list[Edges]:
    """Every claim to be a parent, the strongest kind first. The last two are supertypes and types."""
    return [*(each.edges() for each in relations), graph.containments, ontology.subtypings, graph.typings]


def choose(graph: Graph, ontology: Ontology, relations: Sequence[Relation]) -> list[int]:
    """Each topic's parent, or -1."""
    parents = [-1] * graph.count
    # Leads from a topic towards the root of its tree, with shortcuts, so that long chains stay cheap.
    towards = list(range(graph.count))
    content, system = ontology.content, ontology.system
    tiers = sources(graph, ontology, relations)
    for tier, edges in enumerate(tiers):
        if tier >= len(tiers) - 2:
            edges = [
                (child, parent)
                for child, parent in edges
                if (content[parent] or not content[child]) and parent not in system and child not in system
            ]
        for child, parent in _in_preference(graph, edges, content):
            if parents[child] >= 0:
                continue
            root = parent
            while towards[root] != root:
                towards[root] = towards[towards[root]]
                root = towards[root]
            if root != child:
                parents[child], towards[child] = parent, root
    return parents


def _in_preference(graph: Graph, edges: Edges, content: list[bool]) -> Edges:
    """Ordered so that the outcome does not depend on the order in the file."""
    claims = Counter([child for child, _ in edges])
    sizes = Counter([parent for _, parent in edges])
    # Most topics have one candidate and no children here, and need no thought.
    plain = [edge for edge in edges if claims[edge[0]] == 1 and edge[0] not in sizes]
    candidates: dict[int, set[int]] = {}
    for child, parent in edges:
        if claims[child] > 1 or child in sizes:
            candidates.setdefault(child, set()).add(parent)

    topics, positions = graph.topics, graph.positions
    ordered = []
    for child in sorted(candidates, key=lambda each: (sizes[each], -positions.get(each, 0), topics[each].id)):
        own = candidates[child]
        # A city in both a province and that province's country belongs to the province.
        remote = {
            upper for each in own if each != child for upper in candidates.get(each, ()) if upper != each
        }
        ranked = sorted(
            (not content[each], each in remote, positions.get(each, 0), sizes[each], topics[each].id, each)
            for each in own
        )
        ordered += [(child, rank[-1]) for rank in ranked]
    return ordered + plain
