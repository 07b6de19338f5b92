"""A whole map in columns, for a viewer that has no queries to ask (viewer/src/offline/tables.ts).

Topics are numbered as in the graph, so that most tables serve every arrangement and language.
"""

from __future__ import annotations

from idisc.hierarchy import folding
from idisc.hierarchy.presented import Reply, View
from idisc.queries.occurrences import Material
from idisc.queries.similarity import Similarity
from idisc.queries.topic_details import Details


class Tables:
    def __init__(self, view: View, details: Details, material: Material, similarity: Similarity) -> None:
        self._view, self._graph = view, view.graph
        self._details = details
        self._material = material
        self._similarity = similarity

    def ids(self) -> list[str]:
        """Of the topics, and then of the built-in ones."""
        return [topic.id for topic in self._graph.everything]

    def associations(self) -> Reply:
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

    def holdings(self) -> list[Reply]:
        """Each topic's types, and its occurrences with ids in place of the names of types and themes."""
        graph = self._graph
        return [
            {
                "types": [graph.number[type_] for type_ in topic.types if graph.number[type_] < graph.count],
                "occurrences": self._material.occurrences(topic, lambda each: each.id),
            }
            for topic in graph.topics
        ]

    def searched(self) -> list[list[str]]:
        return [self._view.names.searched(topic) for topic in self._graph.topics]

    def bags(self) -> Reply:
        return self._similarity.bags() | {"degrees": self._graph.degree.tolist()}

    def wording(self) -> Reply:
        """All that depends on the language alone."""
        view, graph = self._view, self._graph
        return {
            "labels": [view.label(topic) for topic in graph.everything],
            "names": [view.names.base_names(topic, view.language) for topic in graph.topics],
            "wordings": [self._details.wording(facet) for facet in range(len(graph.facet_kind))],
        }

    def tree(self) -> Reply:
        """All that depends on the arrangement too. The lists are indexed by `order`, but for `roles`."""
        tree, overview = self._view.tree, self._view.overview()
        return {
            "topics": [node if node < self._graph.count else -1 for node in tree.nodes],
            "sizes": list(tree.sizes),
            "homes": [folding.home(tree, overview, order) for order in range(len(tree.nodes))],
            "generated": {
                order: {"id": tree.ids[order], "name": tree.names[order], "kind": kind}
                for order, kind in enumerate(tree.kinds)
                if kind != "topic"
            },
            "roles": self._details.roles.tolist(),
        }
