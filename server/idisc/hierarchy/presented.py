"""A map in one arrangement and language: its display tree, its slices and its words."""

from typing import Any

from idisc import replies
from idisc.cache import Cache, Lazy
from idisc.graph.graph import Graph
from idisc.graph.names import Names
from idisc.hierarchy import folding
from idisc.hierarchy.groups import Hierarchy
from idisc.hierarchy.tree import Tree
from topicmaps.model import Topic

_SLICES_KEPT = 24


class PresentedMap:
    def __init__(self, graph: Graph, names: Names, hierarchy: Hierarchy, language: str) -> None:
        self.graph = graph
        self.names = names
        self.hierarchy = hierarchy
        self.language = language
        self.labels = [names.label(topic, language) for topic in graph.topics]
        self._show(Tree(graph, hierarchy, self.labels))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._show(self.tree)

    def _show(self, tree: Tree) -> None:
        self.tree = tree
        self.overview = Lazy(lambda: folding.cut(tree, -1))
        self._branches: Cache[int, folding.Slice] = Cache(
            lambda order: folding.cut(tree, order), _SLICES_KEPT
        )

    def slice(self, root: str | None) -> folding.Slice:
        return self._branches(self.tree.find(root)) if root else self.overview()

    def label(self, topic: Topic) -> str:
        number = self.graph.number[topic]
        return self.labels[number] if number < len(self.labels) else self.names.label(topic, self.language)

    def ref(self, topic: Topic) -> replies.Ref:
        ref: replies.Ref = {"id": topic.id, "name": self.label(topic)}
        return {**ref, "found": True} if self.graph.number[topic] in self.graph.found else ref

    def placed(self, number: int) -> replies.Located:
        """A reference to a topic of the graph, with its order."""
        return {**self.ref(self.graph.topics[number]), "order": int(self.tree.order_of[number])}
