"""Which topics have to be learnt before which."""

from __future__ import annotations

import re
from math import inf

from idisc.graph import relations
from idisc.graph.graph import Graph
from idisc.graph.names import Names
from topicmaps import psi
from topicmaps.errors import TopicMapError

_PREREQUISITE_WORDS = re.compile(r"prereq|pre-req|required|requirement|needed|before|earlier|predecessor")


class Prerequisites:
    """`asked` is `TYPE[:ROLE]`: an association type that means "requires", and the prerequisite's role."""

    def __init__(self, graph: Graph, names: Names, asked: str | None) -> None:
        found = relations.by_roles(graph, graph.subject(psi.REQUIRES), graph.subject(psi.PREREQUISITE))
        if asked:
            kind, role = relations.parse(graph, names, "--requires", asked)
            role = relations.role_called(kind, _PREREQUISITE_WORDS) if role is None else role
            if role is None:
                raise TopicMapError(
                    f"--requires {asked}: add the role that the prerequisite plays, as {asked}:ROLE. "
                    f"The roles are {relations.listing(kind.roles, names)}."
                )
            found.append(relations.relate(graph, kind, role))
        self.edges = sorted(
            {edge for relation in found for edge in relation.edges()},
            key=lambda edge: (edge[0], graph.positions.get(edge[1], inf), graph.topics[edge[1]].id),
        )
        """Pairs of a topic and a prerequisite; each topic's in teaching order."""
        self._direct: dict[int, list[int]] = {}
        for dependent, prerequisite in self.edges:
            self._direct.setdefault(dependent, []).append(prerequisite)

    def of(self, topic: int) -> list[int]:
        """All of them, each after its own, as far as cycles allow."""
        ordered, seen, pending = [], {topic}, [(topic, iter(self._direct.get(topic, ())))]
        while pending:
            fresh = next((each for each in pending[-1][1] if each not in seen), None)
            if fresh is None:
                ordered.append(pending.pop()[0])
            else:
                seen.add(fresh)
                pending.append((fresh, iter(self._direct.get(fresh, ()))))
        return ordered[:-1]
