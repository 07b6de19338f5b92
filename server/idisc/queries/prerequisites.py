"""Which topics have to be learnt before which."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from heapq import heappop, heappush

from idisc.graph import relations
from idisc.graph.graph import Graph
from idisc.graph.names import Names
from idisc.hierarchy.parents import Edges
from idisc.hierarchy.tree import Tree
from topicmaps import psi
from topicmaps.errors import TopicMapError

_PREREQUISITE_WORDS = re.compile(r"prereq|pre-req|required|requirement|needed|before|earlier|predecessor")


def stated_requirements(graph: Graph, names: Names, asked: str | None) -> Edges:
    """Pairs of a topic and a prerequisite, by their numbers in the graph.

    `asked` is `TYPE[:ROLE]`: a further association type that means "requires", and the prerequisite's role.
    A found concept is never done, so nothing can wait for it.
    """
    found = relations.by_roles(graph, graph.subject(psi.REQUIRES), graph.subject(psi.PREREQUISITE))
    if asked:
        kind, role = relations.parse(graph, names, "--requires", asked)
        if graph.number[kind.topic] in graph.found:
            raise TopicMapError(
                f"--requires {asked}: these links were found in the text, and are only hints. "
                "State the prerequisites in the course's files."
            )
        role = relations.role_called(kind, _PREREQUISITE_WORDS) if role is None else role
        if role is None:
            raise TopicMapError(
                f"--requires {asked}: add the role that the prerequisite plays, as {asked}:ROLE. "
                f"The roles are {relations.listing(kind.roles, names)}."
            )
        found.append(relations.relate(graph, kind, role))
    return sorted({edge for relation in found for edge in relation.edges() if graph.found.isdisjoint(edge)})


class Prerequisites:
    """Topics are named by their order in the tree.

    Where the map is `nested`, a topic consists of those below it, as a chapter does of its sections. They
    inherit its prerequisites, and to learn it one needs theirs.
    """

    def __init__(self, tree: Tree, stated: Edges, nested: bool) -> None:
        self._tree = tree
        self.nested = nested
        orders = tree.order_of.tolist()
        self.requires = sorted([orders[one], orders[other]] for one, other in stated if one != other)
        self.inherits: dict[int, int] = {}
        """For a topic, the nearest one above it that has prerequisites. One link each keeps this linear."""
        dependents = {dependent for dependent, _ in self.requires}
        for order, parent in enumerate(tree.parents if nested else ()):
            if parent in dependents or parent in self.inherits:
                self.inherits[order] = parent if parent in dependents else self.inherits[parent]

    def path_to(self, goal: int) -> list[int]:
        """All that has to be learnt before a topic, each after its own prerequisites."""
        before: dict[int, set[int]] = {}
        within, pending = self._extent(goal), [goal]
        while pending:
            if (step := pending.pop()) not in before:
                before[step] = {need for need in self._direct(step) if need not in within}
                pending += before[step] - before.keys()
        del before[goal]
        return _in_order(before)

    def _extent(self, order: int) -> range:
        """A topic and its parts."""
        return range(order, order + (self._tree.sizes[order] if self.nested else 1))

    def _direct(self, order: int) -> Iterator[int]:
        within = self._extent(order)
        spans = [within]
        while (order := self.inherits.get(order, -1)) >= 0:
            spans.append(range(order, order + 1))
        for span in spans:
            first, last = bisect_left(self.requires, [span.start]), bisect_left(self.requires, [span.stop])
            yield from (need for _, need in self.requires[first:last] if need not in within)


def _in_order(before: dict[int, set[int]]) -> list[int]:
    """At each point the earliest step that is free or, where a cycle leaves none free, the earliest."""
    after: dict[int, list[int]] = {step: [] for step in before}
    for step, needs in before.items():
        for need in needs:
            after[need].append(step)
    queue = sorted((bool(needs), step) for step, needs in before.items())
    path: dict[int, None] = {}
    while queue:
        if (step := heappop(queue)[1]) not in path:
            path[step] = None
            for later in after[step]:
                before[later].remove(step)
                if not before[later]:
                    heappush(queue, (False, later))
    return list(path)
