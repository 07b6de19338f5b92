"""The hierarchy as it is displayed: sorted, with ranges, numbered in preorder. Every slice is a cut of it."""

from collections import Counter
from itertools import chain
from math import inf

import numpy as np

from idisc import replies
from idisc.disc.slice_node import Kind
from idisc.errors import NotFound
from idisc.graph.graph import Graph, Numbers, numbers
from idisc.graph.normalisation import fold, generated_id
from idisc.hierarchy import ranges
from idisc.hierarchy.groups import Hierarchy

WHOLE_TOPICS_MOST = 1100
"""A map of up to this many topics is drawn whole, and has no ranges. Found concepts do not count."""
CHILDREN_MOST = 64
_IMPORTANT = 8
_RANGE_MEMBERS_MOST = 80
"""About as many names as can be read around an opened disc."""
_BRANCHES_MOST = 30
_SORTED_AT_ONCE = 5000
_RECURRING = 5
"""A name that a course uses this often, such as "Exercises", names none of its best-connected topics."""


class Tree:
    """All lists are indexed by `order`. A node's descendants are the `size - 1` nodes after it."""

    def __init__(self, graph: Graph, hierarchy: Hierarchy, labels: list[str]) -> None:
        found = {number for number in graph.found if number < graph.count}
        self.whole = graph.count - len(found) <= WHOLE_TOPICS_MOST
        nodes = _Nodes(graph, hierarchy, labels)
        if not self.whole:
            nodes.add_ranges(found)

        preorder, parents, pending = [], [], [(-1, iter(nodes.children.get(-1, ())))]
        while pending:
            parent, siblings = pending[-1]
            for node in siblings:
                preorder.append(node)
                parents.append(parent)
                if node in nodes.children:
                    pending.append((len(preorder) - 1, iter(nodes.children[node])))
                    break
            else:
                pending.pop()

        self.nodes: list[int] = preorder
        """The topic's number in the graph, where it is below `graph.count`."""
        self.parents: list[int] = parents
        self.ids = [nodes.ids[node] for node in preorder]
        self.names = [nodes.names[node] for node in preorder]
        self.kinds = [nodes.kinds[node] for node in preorder]
        self.sizes = [1] * len(preorder)
        for order in reversed(range(len(preorder))):
            if parents[order] >= 0:
                self.sizes[parents[order]] += self.sizes[order]
        by_order = numbers(preorder)
        self.order_of = np.argsort(by_order)[: graph.count]
        """By the topic's number in the graph."""
        self._sum_up(graph, hierarchy, by_order)

    def _sum_up(self, graph: Graph, hierarchy: Hierarchy, by_order: Numbers) -> None:
        """All that follows once the nodes are in order."""
        self.found = set(self.order_of[[number for number in graph.found if number < graph.count]].tolist())
        """The orders of the concepts that were found in the text."""
        self.degrees: Numbers = np.pad(graph.degree, (0, len(by_order) - graph.count))[by_order]
        """How many associations each topic takes part in; 0 for a group or range."""
        self._notable = self.degrees
        if graph.is_course:
            repeats = Counter(self.names)
            self._notable = self.degrees * [repeats[name] < _RECURRING for name in self.names]
        self._topics_before = np.concatenate(([0], np.cumsum(by_order < graph.count)))
        self._by_id = dict(zip(self.ids, range(len(by_order)), strict=True))
        self._number_branches(graph, hierarchy)

    def find(self, id_: str) -> int:
        if id_ not in self._by_id:
            raise NotFound(f"This map has no topic “{id_[:200]}”.", "no-such-topic")
        return self._by_id[id_]

    def children(self, order: int) -> list[int]:
        """Of -1, the innermost ring."""
        end = order + self.sizes[order] if order >= 0 else len(self.sizes)
        found, child = [], order + 1
        while child < end:
            found.append(child)
            child += self.sizes[child]
        return found

    def path(self, order: int) -> list[str]:
        """The names of its ancestors, ranges aside."""
        return [self.names[each] for each in self.ancestors(order) if self.kinds[each] != "range"]

    def ancestors(self, order: int) -> list[int]:
        """Innermost first."""
        found = []
        while (order := self.parents[order]) >= 0:
            found.append(order)
        return found[::-1]

    def is_leaf(self, order: int) -> bool:
        """Whether it holds nothing, or only concepts that were found in its text."""
        below = range(order + 1, order + self.sizes[order])
        return all(each in self.found and self.sizes[each] == 1 for each in below)

    def topics_below(self, order: int) -> int:
        return int(self._topics_before[order + self.sizes[order]] - self._topics_before[order + 1])

    def best_connected(self, root: int, most: int) -> list[int]:
        """The topics below a node with the most associations. The vocabulary counts only within itself."""
        end = root + self.sizes[root] if root >= 0 else self._by_id.get("~vocabulary", len(self.sizes))
        degrees = self._notable[root + 1 : end]
        best = np.argsort(-degrees, kind="stable")[:most]
        return [root + 1 + at for at in best.tolist() if degrees[at]]

    def place(self, order: int) -> replies.Place:
        id_, name, size = self.ids[order], self.names[order], self.sizes[order]
        place: replies.Place = {"id": id_, "name": name, "order": order, "size": size}
        return {**place, "found": True} if order in self.found else place

    def _number_branches(self, graph: Graph, hierarchy: Hierarchy) -> None:
        self.branches: Numbers = np.full(len(self.nodes), -1)
        """The number of each node's main branch, or -1 for grey."""
        self.headings = {-1}
        """The nodes whose children are main branches, or headings again."""
        count, pending = 0, [(order, 0) for order in reversed(self.children(-1))]
        content = sum(self.sizes[order] for order, _ in pending if self.ids[order] != "~vocabulary")
        while pending:
            order, ring = pending.pop()
            index = self.nodes[order] - graph.count
            group = hierarchy.groups[index] if self.kinds[order] == "group" else None
            if group.heading if group else ring < 3 and self._heads(graph, order, content):
                self.headings.add(order)
                pending += [(child, ring + 1) for child in reversed(self.children(order))]
            elif not (group.grey if group else ring and self._is_idle(graph, order)):
                self.branches[order : order + self.sizes[order]] = count
                count += 1

    def _is_idle(self, graph: Graph, order: int) -> bool:
        """Whether a topic has nothing to show, and is not worth a hue."""
        alone = self.sizes[order] == 1 and not graph.degree[self.nodes[order]]
        return alone and not graph.is_course

    def _heads(self, graph: Graph, order: int, content: int) -> bool:
        """Whether a topic is so much of the map that one hue for it says less than one for each child."""
        size = self.sizes[order]
        if size < 0.45 * content:
            return False
        children = self.children(order)
        subtrees = [each for each in children if self.sizes[each] > 1 and self.kinds[each] != "range"]
        if len(subtrees) > _BRANCHES_MOST or sum(self.sizes[each] for each in subtrees) <= 0.8 * size:
            return False
        if size >= 0.85 * content or (not graph.is_course and len(self.children(self.parents[order])) <= 3):
            return True
        # A type such as "continent" is only the title of the trees that are its instances.
        return (self.nodes[subtrees[0]], self.nodes[order]) in graph.typings


def _ranks(keys: list[str]) -> Numbers:
    """No other thread runs during a sort, so the last one only merges what short ones have sorted."""
    indices, key = range(len(keys)), keys.__getitem__
    runs = [sorted(indices[start : start + _SORTED_AT_ONCE], key=key) for start in indices[::_SORTED_AT_ONCE]]
    return np.argsort(numbers(sorted(chain.from_iterable(runs), key=key)))


class _Nodes:
    """The hierarchy's nodes with their children in order, to which ranges can be added."""

    def __init__(self, graph: Graph, hierarchy: Hierarchy, labels: list[str]) -> None:
        groups = hierarchy.groups
        self.ids = [topic.id for topic in graph.topics] + [group.id for group in groups]
        self.names = labels + [
            each.name if isinstance(each.name, str) else labels[each.name] for each in groups
        ]
        self.kinds: list[Kind] = ["topic"] * graph.count
        self.kinds += ["group"] * len(groups)
        self._course = bool(graph.positions)
        self._keys = [fold(name) for name in self.names]
        if graph.count > WHOLE_TOPICS_MOST:
            self._keys = list(map(ranges.filed_under, self._keys))
        self._keys = list(map(ranges.by_number, self._keys))
        self._alphabet = _ranks([f"{key}\0{id_}" for key, id_ in zip(self._keys, self.ids, strict=True)])

        parents = numbers(hierarchy.parents)
        self._fan_out = np.bincount(parents + 1, minlength=len(parents) + 1)[1:]
        self.degree = np.concatenate((graph.degree, np.zeros(len(groups), np.intp)))
        self._rank = numbers([0] * graph.count + [group.rank for group in groups])
        positions = np.full(len(parents), inf)
        given = graph.positions or graph.ranks
        positions[list(given)] = list(given.values())
        if given:
            # A group is taught when its first topic is.
            members = np.flatnonzero(parents >= graph.count)
            np.minimum.at(positions, parents[members], positions[members])
        keys = (self._alphabet, -self.degree, -self._fan_out, positions, self._rank, parents)
        ordered = np.lexsort(keys)
        firsts = np.flatnonzero(np.diff(parents[ordered], prepend=-2)).tolist()
        flat = ordered.tolist()
        self.children: dict[int, list[int]] = {
            hierarchy.parents[flat[start]]: flat[start:end]
            for start, end in zip(firsts, [*firsts[1:], len(flat)], strict=False)
        }

    def add_ranges(self, found: set[int]) -> None:
        pending = []
        for parent, children in self.children.items():
            if len(children) - len(found.intersection(children)) > CHILDREN_MOST:
                last = [child for child in children[-8:] if self._rank[child]]
                first = [] if self._course else self._important(children)
                rest = children[len(first) : len(children) - len(last)]
                if not self._course:
                    rest = numbers(rest)[np.argsort(self._alphabet[rest])].tolist()
                pending.append((parent, first, rest, last))
        for parent, first, members, last in pending:
            made = self._divide(parent, members)
            self.children[parent] = first + made + last
            pending += [
                (node, [], self.children[node], [])
                for node in made
                if len(self.children[node]) > _RANGE_MEMBERS_MOST
            ]

    def _important(self, children: list[int]) -> list[int]:
        """The first few, as far as they stand out from the ordinary."""
        ordinary = children[len(children) // 2]
        level = (self._fan_out[ordinary], self.degree[ordinary])
        return [each for each in children[:_IMPORTANT] if (self._fan_out[each], self.degree[each]) > level]

    def _divide(self, parent: int, members: list[int]) -> list[int]:
        if self._course:
            cuts = ranges.in_order([self.names[member] for member in members])
        else:
            cuts = ranges.alphabetical([self._keys[member] for member in members])
        made = []
        seen: Counter[str] = Counter()
        for start, end, name in cuts:
            seen[name] += 1
            if seen[name] > 1:
                name = f"{name} ({seen[name]})"
            made.append(len(self.ids))
            self.children[len(self.ids)] = members[start:end]
            self.ids.append(generated_id("range", self.ids[parent] if parent >= 0 else "", name))
            self.names.append(name)
            self.kinds.append("range")
        return made
