"""A whole map in columns, for a viewer that has no server to ask (viewer/src/offline/tables.ts).

Topics are numbered as in the graph, so that most tables serve every arrangement and language.
"""

from typing import Any

from idisc.hierarchy import folding
from idisc.hierarchy.presented import PresentedMap
from idisc.queries.occurrences import Occurrences
from idisc.queries.similarity import Similarity
from idisc.queries.topic_details import TopicDetails


class OfflineTables:
    def __init__(
        self, presented: PresentedMap, details: TopicDetails, occurrences: Occurrences, similarity: Similarity
    ) -> None:
        self._presented, self._graph = presented, presented.graph
        self._details = details
        self._occurrences = occurrences
        self._similarity = similarity

    def ids(self) -> list[str]:
        """Of the topics, and then of the built-in ones."""
        return [topic.id for topic in self._graph.everything]

    def associations(self) -> dict[str, Any]:
        graph, number = self._graph, self._graph.number
        return {
            "arities": graph.arity.tolist(),
            "players": graph.player.tolist(),
            "facets": graph.facet.tolist(),
            "meanings": [
                [index, role, number[kind.topic], number[role_type]]
                for index, kind in enumerate(graph.kinds)
                for role, role_type in enumerate(kind.roles)
            ],
            "scopes": {
                index: sorted(number[theme] for theme in association.scope)
                for index, association in enumerate(graph.associations)
                if association.scope
            },
        }

    def holdings(self) -> list[dict[str, Any]]:
        """Each topic's types, and its occurrences with ids in place of the names of types and themes."""
        graph = self._graph
        return [
            {
                "types": [graph.number[type_] for type_ in topic.types if graph.number[type_] < graph.count],
                "occurrences": self._occurrences.listed(topic, lambda each: each.id),
            }
            for topic in graph.topics
        ]

    def searched(self) -> list[list[str]]:
        return [self._presented.names.searched(topic) for topic in self._graph.topics]

    def bags(self) -> dict[str, Any]:
        return self._similarity.bags() | {"degrees": self._graph.degree.tolist()}

    def wording(self) -> dict[str, Any]:
        """All that depends on the language alone."""
        presented, graph = self._presented, self._graph
        return {
            "labels": [presented.label(topic) for topic in graph.everything],
            "names": [presented.names.base_names(topic, presented.language) for topic in graph.topics],
            "wordings": [self._details.wording(facet) for facet in range(len(graph.facet_kind))],
        }

    def tree(self) -> dict[str, Any]:
        """All that depends on the arrangement. The lists are indexed by `order`, but for the last two."""
        tree, overview = self._presented.tree, self._presented.overview()
        return {
            "topics": [node if node < self._graph.count else -1 for node in tree.nodes],
            "sizes": list(tree.sizes),
            "homes": [folding.home(tree, overview, order) for order in range(len(tree.nodes))],
            "generated": {
                order: {"id": tree.ids[order], "name": tree.names[order], "kind": kind}
                for order, kind in enumerate(tree.kinds)
                if kind != "topic"
            },
            "qualifiers": self._details.namesakes().table(),
            "roles": self._details.roles.tolist(),
            "found": sorted(self._graph.found),
        }
