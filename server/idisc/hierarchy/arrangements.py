"""The ways to arrange a map: the one it marks, the one asked for, and association types that form a tree."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from idisc.graph import relations
from idisc.graph.graph import Graph, Kind, Numbers, distinct
from idisc.graph.names import Names
from idisc.graph.ontology import Ontology
from idisc.graph.relations import Relation
from topicmaps import psi
from topicmaps.model import Topic

_BY_TYPE = "~type"
_OFFERED_MOST = 8
_CHAIN_MOST = 4
_UPPER_WORDS = re.compile(r"parent|whole|container|broader|super|ancestor|owner")


@dataclass(frozen=True, slots=True, eq=False)
class Arrangement:
    id: str
    chain: Sequence[Relation]
    """What it is named after."""
    relations: Sequence[Relation]
    """Where parents come from, in order, before supertypes and types do."""

    def name(self, graph: Graph, names: Names, language: str) -> str:
        if not self.chain:
            return "Course" if graph.is_course else "Type"
        steps = list(pairwise(self.chain))
        roles = [relation.upper_role for relation in self.chain] + [self.chain[-1].lower_role]
        # Roles read best, unless they are as general as "part" and "whole" at every step.
        if steps and len(set(roles)) == len(roles) and all(a.lower_role is b.upper_role for a, b in steps):
            return " › ".join(names.label(role, language) for role in roles)
        return ", ".join(names.label(relation.kind.topic, language) for relation in self.chain)


def offer(graph: Graph, names: Names, ontology: Ontology, asked: Sequence[str]) -> dict[str, Arrangement]:
    """By id, the default first."""
    marked = _marked(graph, ontology)
    chosen = []
    for text in asked:
        kind, role = relations.parse(graph, names, "--hierarchy", text)
        chosen.append(relations.relate(graph, kind, _upper_role(graph, kind) if role is None else role))

    offered: dict[str, Arrangement] = {}

    def add(chain: Sequence[Relation], fallback: Sequence[Relation]) -> None:
        id_ = ",".join(relation.kind.topic.id for relation in chain) or _BY_TYPE
        kinds = {relation.kind.topic for relation in chain}
        rest = [relation for relation in fallback if relation.kind.topic not in kinds]
        if len(offered) < _OFFERED_MOST:
            offered.setdefault(id_, Arrangement(id_, chain, [*chain, *rest]))

    if chosen:
        add(chosen, marked)
    add(marked, [])
    if graph.typings:
        add([], [])
    if not graph.is_course:
        for chain in _trees(graph, ontology):
            if len(chain) > 1 or all(chain[0].kind is not relation.kind for relation in marked):
                add(chain, marked)
    return offered


def _marked(graph: Graph, ontology: Ontology) -> list[Relation]:
    types = _being(graph, psi.HIERARCHICAL_RELATION_TYPE) - {each.kind.topic for each in ontology.subtyping}
    return [
        relations.relate(graph, kind, _upper_role(graph, kind))
        for kind in graph.kinds
        if kind.topic in types and len(kind.roles) > 1
    ]


def _being(graph: Graph, identifier: str) -> set[Topic]:
    """The association and role types that are this subject, or instances of it."""
    subject = graph.subject(identifier)
    candidates = (topic for kind in graph.kinds for topic in (kind.topic, *kind.roles)) if subject else ()
    return {topic for topic in candidates if topic in subject or not subject.isdisjoint(topic.types)}


def _upper_role(graph: Graph, kind: Kind) -> int:
    """The role that is marked or named as the parent's; else that with the second most different players."""
    upper, lower = _being(graph, psi.SUPERORDINATE_ROLE_TYPE), _being(graph, psi.SUBORDINATE_ROLE_TYPE)
    for index, role in enumerate(kind.roles):
        if role in upper or (len(kind.roles) == 2 and kind.roles[1 - index] in lower):
            return index
    named = relations.role_called(kind, _UPPER_WORDS)
    if named is not None:
        return named
    variety = [len(each) for each in relations.players(graph, kind)]
    return sorted(range(len(variety)), key=lambda role: -variety[role])[1]


def _trees(graph: Graph, ontology: Ontology) -> list[list[Relation]]:
    """Chains of types that give most topics one parent, and parents several children. The largest first."""
    content = np.array(ontology.content, bool)
    subtyping = {relation.kind.topic for relation in ontology.subtyping}
    reach: dict[Relation, int] = {}
    for kind in graph.kinds[:64]:
        if len(kind.roles) < 2 or kind.topic in subtyping:
            continue
        relation = relations.relate(graph, kind, _upper_role(graph, kind))
        children, parents = distinct(relation.lower), distinct(relation.upper)
        edges = len(distinct(relation.lower * graph.count + relation.upper))
        branches = len(children) >= 2 * len(parents) or 2 * _among(parents, children) >= len(parents)
        if (
            len(parents) > 1
            and len(children) >= 0.85 * max(edges, kind.count)
            and branches
            and content[children].mean() > 0.5
        ):
            reach[relation] = len(children)

    chains = [[relation] for relation in reach]
    for last in sorted(reach, key=lambda relation: -reach[relation])[:_OFFERED_MOST]:
        chain = [last]
        while len(chain) < _CHAIN_MOST:
            above = [each for each in reach if each not in chain and _continues(each, chain[0])]
            if not above:
                break
            chain.insert(0, max(above, key=lambda relation: reach[relation]))
        if len(chain) > 1:
            chains.append(chain)
    sizes = [(sum(reach[relation] for relation in chain), chain) for chain in chains]
    return [chain for size, chain in sorted(sizes, key=lambda pair: -pair[0]) if size >= 0.04 * content.sum()]


def _continues(upper: Relation, lower: Relation) -> bool:
    """Whether the children in `upper` and the parents in `lower` are much the same topics."""
    children, parents = distinct(upper.lower), distinct(lower.upper)
    both = _among(parents, children)
    return both >= 0.8 * len(parents) and both >= 0.5 * len(children)


def _among(some: Numbers, others: Numbers) -> int:
    # Left to choose, NumPy sorts, and imports its masked arrays to do so.
    return int(np.isin(some, others, kind="table").sum())
