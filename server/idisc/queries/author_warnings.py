"""What an author would want to mend in a map that reads without error. One message for each kind of fault."""

from collections.abc import Sequence
from typing import NamedTuple

from idisc.graph.ontology import Ontology
from idisc.hierarchy import parents
from idisc.hierarchy.arrangements import Arrangement
from idisc.hierarchy.presented import PresentedMap
from idisc.queries.occurrences import Occurrences
from topicmaps.errors import Problem
from topicmaps.model import Occurrence, Topic

Case = tuple[str, Topic | Occurrence, Sequence[Topic]]
"""A description, the construct whose line an author should look at, and the topics concerned."""


class Fault(NamedTuple):
    code: str
    heading: str
    cases: Sequence[Case]
    remedy: str


_EXAMPLES = 5
_CYCLE_SHOWN_MOST = 8
_OBSTACLES = {
    "missing": ("Missing material", "Put each file there, or correct the link."),
    "outside": ("Material outside the map's folder is not served", "Move it into the folder."),
    "hidden": (
        "Material in hidden files is not served",
        "Give it a path in which no name begins with a dot.",
    ),
}


def faults(
    presented: PresentedMap,
    ontology: Ontology,
    arrangement: Arrangement,
    prerequisites: parents.Edges,
    occurrences: Occurrences,
) -> list[Fault]:
    claims = [
        edge for edges in parents.sources(presented.graph, ontology, arrangement.relations) for edge in edges
    ]
    # An editor's own topics type each other, and are not the author's to mend.
    own = [edge for edge in claims if ontology.system.isdisjoint(edge)]
    unserved = _unserved(presented, occurrences)
    found = [
        Fault(
            "hierarchy-cycle",
            "Hierarchy cycles",
            [_chain(presented, cycle, "is under") for cycle in _cycles(own)],
            "The disc cuts each cycle at one link; remove the link that is wrong.",
        ),
        Fault(
            "unconnected-topic",
            "Unconnected topics",
            _unconnected(presented, ontology, claims),
            "Give each a type, a parent or an association, or remove it.",
        ),
        Fault(
            "same-name",
            "Siblings with the same name",
            _namesakes(presented, ontology),
            "Rename or merge them.",
        ),
        *(
            Fault(f"{each}-material", _OBSTACLES[each][0], files, _OBSTACLES[each][1])
            for each, files in unserved.items()
        ),
        Fault(
            "prerequisite-cycle",
            "Prerequisite cycles",
            [_chain(presented, cycle, "requires") for cycle in _cycles(prerequisites)],
            "Remove one prerequisite from each cycle.",
        ),
        Fault(
            "late-prerequisite",
            "Prerequisites taught too late",
            _too_late(presented, prerequisites),
            "Teach each earlier, or drop the requirement.",
        ),
    ]
    return [each for each in found if each.cases]


def summed_up(fault: Fault) -> Problem:
    code, heading, cases, remedy = fault
    more = f"; and {len(cases) - _EXAMPLES:,} more" if len(cases) > _EXAMPLES else ""
    examples = "; ".join(each[0] for each in cases[:_EXAMPLES])
    first = cases[0][1]
    return Problem(f"{heading} ({len(cases):,}): {examples}{more}. {remedy}", first.file, first.line, code)


def _quoted(presented: PresentedMap, number: int) -> str:
    return f"“{presented.labels[number]}”"


def _cycles(edges: parents.Edges) -> list[list[int]]:
    """One cycle from each strongly connected component."""
    uppers = {upper for _, upper in edges}
    inner = [edge for edge in edges if edge[0] in uppers]
    if not inner:
        return []
    import networkx as nx

    network = nx.DiGraph(sorted(inner))
    cycles = [[node] for node in nx.nodes_with_selfloops(network)]
    for component in nx.strongly_connected_components(network):
        if len(component) > 1:
            start = min(component)
            step = min(component.intersection(network[start]) - {start})
            cycles.append([start, *nx.shortest_path(network, step, start)[:-1]])
    return sorted(cycles)


def _chain(presented: PresentedMap, cycle: list[int], verb: str) -> Case:
    first, *rest = (_quoted(presented, number) for number in cycle[:_CYCLE_SHOWN_MOST])
    if len(cycle) > _CYCLE_SHOWN_MOST:
        text = f", which {verb} ".join(rest) + f", and so on round {len(cycle):,} topics"
    else:
        text = f", which {verb} ".join([*rest, first]) if rest else "itself"
    topics = [presented.graph.topics[number] for number in cycle[:_CYCLE_SHOWN_MOST]]
    return f"{first} {verb} {text}", topics[0], topics


def _unconnected(presented: PresentedMap, ontology: Ontology, claims: parents.Edges) -> list[Case]:
    graph = presented.graph
    placed = {number for edge in claims for number in edge}
    # A chapter without sections has its place in the teaching order, unless the disc is not in that order.
    if not any(isinstance(group.name, int) for group in presented.hierarchy.groups):
        placed.update(graph.positions)
    return [
        (
            _quoted(presented, number) + (f" ({topic.id})" if topic.id != presented.labels[number] else ""),
            topic,
            [topic],
        )
        for number, topic in enumerate(graph.topics)
        if number not in placed and not graph.degree[number] and number not in ontology.uses
    ]


def _namesakes(presented: PresentedMap, ontology: Ontology) -> list[Case]:
    graph, chosen = presented.graph, presented.hierarchy.parents
    families: dict[tuple[int, str], list[int]] = {}
    for number, label in enumerate(presented.labels):
        if ontology.content[number]:
            parent = chosen[number] if chosen[number] < graph.count else -1
            families.setdefault((parent, label.casefold()), []).append(number)
    cases: list[Case] = []
    for (parent, _), same in sorted(families.items(), key=lambda family: -len(family[1])):
        if len(same) > 1:
            where = f"under {_quoted(presented, parent)}" if parent >= 0 else "without a parent"
            topics = [graph.topics[number] for number in same]
            cases.append((f"{_quoted(presented, same[0])} {len(same)} times {where}", topics[1], topics))
    return cases


def _unserved(presented: PresentedMap, occurrences: Occurrences) -> dict[str, list[Case]]:
    users = {path: (topic, link) for topic, link, path in reversed(list(occurrences.local()))}
    found: dict[str, list[Case]] = {}
    for path, (topic, link) in sorted(users.items()):
        if obstacle := occurrences.obstacle(path):
            found.setdefault(obstacle, []).append(
                (f"{path} for “{presented.label(topic)}”", link if link.file else topic, [topic])
            )
    return found


def _too_late(presented: PresentedMap, prerequisites: parents.Edges) -> list[Case]:
    positions = presented.graph.positions
    late = [
        (positions[dependent], dependent, prerequisite)
        for dependent, prerequisite in prerequisites
        if dependent in positions and positions.get(prerequisite, positions[dependent]) > positions[dependent]
    ]
    return [
        (
            f"{_quoted(presented, dependent)} requires {_quoted(presented, prerequisite)}, which comes later",
            presented.graph.topics[dependent],
            [presented.graph.topics[dependent], presented.graph.topics[prerequisite]],
        )
        for _, dependent, prerequisite in sorted(late)
    ]
