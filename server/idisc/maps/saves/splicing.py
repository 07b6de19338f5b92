"""Puts saved notes into the graph and the tree of a course, which is far quicker than building those anew.

Only the notes' own topics are looked at. All others are renumbered in NumPy, or copied in bulk.
The result is that of building from the amended topic map, and a property test holds the two together.
"""

from copy import copy
from functools import cached_property
from itertools import chain, compress, count
from typing import TypeVar

import numpy as np

from idisc.graph.graph import Graph, Numbers, numbers
from idisc.hierarchy.groups import Hierarchy
from idisc.hierarchy.presented import PresentedMap
from idisc.hierarchy.tree import CHILDREN_MOST, WHOLE_TOPICS_MOST, Tree
from idisc.queries.map_queries import Structure
from topicmaps.courses.previews.amending import Amendment, replaced

_T = TypeVar("_T")


class _Arrays:
    """What the graph and the tree hold in lists, and each save needs for NumPy."""

    def __init__(self, graph: Graph, tree: Tree) -> None:
        self.positions = np.fromiter(graph.positions.values(), float)
        self.containments = numbers(chain.from_iterable(graph.containments)).reshape(-1, 2)
        self.association_numbers = dict(zip(graph.associations, count()))
        self.nodes, self.parents = numbers(tree.nodes), numbers(tree.parents)


class Splicer:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._arrays = _Arrays(structure.presented.graph, structure.presented.tree)

    def spliced(self, amendment: Amendment) -> Structure | None:
        """None where generated groups or ranges would change, which takes the whole map."""
        ontology, old = copy(self._structure.ontology), self._structure.presented
        hierarchy = copy(old.hierarchy)
        if hierarchy.groups or hierarchy.further or hierarchy.nested.any() or not all(ontology.content):
            return None
        graph = _Graph(old.graph, old.tree, self._arrays, amendment)
        ontology.content = [True] * graph.count
        parents = np.full(graph.count, -1)
        parents[graph.contained[:, 0]] = graph.contained[:, 1]
        hierarchy.parents, hierarchy.nested = parents.tolist(), np.zeros(len(graph.associations), bool)
        labels = [old.names.label(topic, old.language) for topic in graph.topics[graph.kept_count :]]
        whole = graph.count - sum(each < graph.count for each in graph.found) <= WHOLE_TOPICS_MOST
        if not len(graph.contained) or whole != old.tree.whole or _has_ranges(old, amendment):
            return None
        tree = _Tree(old, self._arrays, graph, hierarchy, amendment, labels)
        for order in () if whole else tree.order_of[graph.kept_count :].tolist():
            if len(set(tree.children(order)) - tree.found) > CHILDREN_MOST:
                return None
        return Structure(ontology, _Presented(old, graph, hierarchy, tree, labels))


def _has_ranges(old: PresentedMap, amendment: Amendment) -> bool:
    orders = old.tree.order_of[[old.graph.number[topic] for topic in amendment.successors]].tolist()
    return any(old.tree.kinds[child] == "range" for order in orders for child in old.tree.children(order))


class _Graph(Graph):
    def __init__(self, old: Graph, old_tree: Tree, arrays: _Arrays, amendment: Amendment) -> None:
        vars(self).update(vars(old))
        del self.containments
        self.map = amendment.topic_map
        fresh = [topic for _, topics in amendment.notes for topic in topics]
        self.is_kept = np.ones(old.count, bool)
        self.is_kept[[old.number[topic] for topic in amendment.successors]] = False
        self.kept_count = int(self.is_kept.sum())
        self.topics = [*compress(old.topics, self.is_kept.tolist()), *fresh]
        self.count = len(self.topics)
        self.everything = self.topics + old.everything[old.count :]
        self.number = dict(zip(self.everything, count()))

        self.renumbered = np.arange(max(len(old.everything), len(old_tree.nodes))) + self.count - old.count
        """By its old number, that of each topic or its successor, and of each range. -1 if it is gone."""
        self.renumbered[: old.count] = np.cumsum(self.is_kept) - 1
        for topic, successor in amendment.successors.items():
            self.renumbered[old.number[topic]] = self.number[successor] if successor else -1
        self.found = set(self.renumbered[numbers(old.found)].tolist()) - {-1}

        places = arrays.positions[self.is_kept].tolist()
        places += [float(topic.occurrences[0].value) for topic in fresh]
        self.positions = dict(enumerate(places))

        pairs = arrays.containments
        new_pairs = numbers(self.number[role.player] for each in amendment.added for role in each.roles[::-1])
        kept_pairs = self.renumbered[pairs[self.is_kept[pairs[:, 0]] & self.is_kept[pairs[:, 1]]]]
        self.contained = np.concatenate((kept_pairs, new_pairs.reshape(-1, 2)))
        self._splice_roles(old, arrays, amendment)

    @cached_property
    def containments(self) -> list[tuple[int, int]]:  # type: ignore[override]
        """The disc does without them."""
        return list(zip(*self.contained.T.tolist(), strict=True))

    def _splice_roles(self, old: Graph, arrays: _Arrays, amendment: Amendment) -> None:
        number = arrays.association_numbers
        self.associations = replaced(old.associations, number, amendment.moved)
        player = self.renumbered[old.player]
        if lost := [number[each] for each, moved in amendment.moved.items() if each in number and not moved]:
            stays = np.ones(len(old.associations), bool)
            stays[lost] = False
            role_types = numbers(self.number[role] for kind in old.kinds for role in kind.roles)
            types, roles = numbers(self.number[kind.topic] for kind in old.kinds), stays[old.owner]
            self._number_roles(
                player[roles], role_types[old.facet[roles]], types[old.kind[stays]], old.arity[stays]
            )
        else:
            # All else that is known of the roles still holds.
            now = self.renumbered[: old.count]
            self.player, self.degree = player, np.zeros(self.count, np.intp)
            self.degree[now[now >= 0]] = old.degree[now >= 0]


class _Tree(Tree):
    """A note's own topics follow each other in preorder, and the notes that it holds come after them."""

    def __init__(
        self,
        old: PresentedMap,
        arrays: _Arrays,
        graph: _Graph,
        hierarchy: Hierarchy,
        amendment: Amendment,
        labels: list[str],
    ) -> None:
        tree, first = old.tree, graph.kept_count
        self.whole = tree.whole
        spans = sorted(
            (int(tree.order_of[old.graph.number[before[0]]]), len(before), graph.number[after[0]], len(after))
            for before, after in amendment.notes
        )

        def splice(by_order: list[_T], of_fresh: list[_T]) -> list[_T]:
            result = list(by_order)
            for order, length, number, new_length in reversed(spans):
                result[order : order + length] = of_fresh[number - first :][:new_length]
            return result

        former = graph.renumbered[arrays.nodes]
        self.nodes = splice(former.tolist(), list(range(first, graph.count)))
        self.ids = splice(tree.ids, [topic.id for topic in graph.topics[first:]])
        self.names = splice(tree.names, labels)
        self.kinds = splice(tree.kinds, ["topic"] * len(labels))
        by_order = numbers(self.nodes)
        # Each has one more entry, for the index -1.
        orders, above = np.full((2, len(by_order) + 1), -1)
        orders[by_order] = np.arange(len(by_order))
        above[former] = np.append(former, -1)[arrays.parents]
        for _, _, number, length in spans:
            above[number + 1 : number + length] = hierarchy.parents[number + 1 : number + length]
        parents = orders[above[by_order]]
        self.parents, self.order_of = parents.tolist(), orders[: graph.count]
        self.sizes = _sizes(parents).tolist()
        self._sum_up(graph, hierarchy, by_order)


def _sizes(parents: Numbers) -> Numbers:
    """Each node counts for itself and for all its ancestors, of which a course has few."""
    sizes, above = np.ones(len(parents), np.intp), parents
    while len(above := above[above >= 0]):
        sizes += np.bincount(above, minlength=len(parents))
        above = parents[above]
    return sizes


class _Presented(PresentedMap):
    def __init__(
        self, old: PresentedMap, graph: _Graph, hierarchy: Hierarchy, tree: Tree, labels: list[str]
    ) -> None:
        self.graph, self.names, self.hierarchy, self.language = graph, old.names, hierarchy, old.language
        self.labels = [*compress(old.labels, graph.is_kept.tolist()), *labels]
        self._show(tree)
