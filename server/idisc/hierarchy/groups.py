"""The topics of a map under their parents, with generated groups for what has none."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from idisc.graph.graph import Graph, numbers
from idisc.graph.normalisation import generated_id
from idisc.graph.ontology import SYSTEM, TOPIC_TYPES, Ontology
from idisc.hierarchy import communities, parents
from idisc.hierarchy.arrangements import Arrangement

_LOOSE_UNGROUPED = 12
_COURSE_UNGROUPED = 30
_LEFTOVERS_UNGROUPED = 100
_COMMUNITIES_IN_A_RING = 30
_PAIRS_MOST = 200
_DEPTH_UNDER_GENERIC_RING = 3
_MINOR_SHARE = 0.1


@dataclass(frozen=True, slots=True)
class Group:
    id: str
    name: str | int
    """Or the topic that it is named after."""
    rank: int = 0
    """Siblings of a higher rank come later, whatever their size. Topics have rank 0."""
    grey: bool = False
    heading: bool = False
    """Whether its children are main branches, rather than it."""


class Hierarchy:
    """Nodes are the graph's topics, followed by the groups."""

    def __init__(self, graph: Graph, ontology: Ontology, arrangement: Arrangement) -> None:
        self._graph = graph
        self.parents = parents.choose(graph, ontology, arrangement.relations)
        self.groups: list[Group] = []

        chosen = numbers(self.parents)
        self.nested = np.zeros(len(graph.associations), bool)
        """The associations that the rings show, and that need no arc."""
        for relation in (*arrangement.relations, *ontology.subtyping):
            self.nested[relation.association] = graph.arity[relation.association] == 2
            self.nested[relation.association[chosen[relation.lower] != relation.upper]] = False
        self.further = self._further(ontology)
        """Pairs of a child and a type or whole that did not become its parent."""
        self._group(ontology)

    def _further(self, ontology: Ontology) -> parents.Edges:
        # Where another hierarchy has placed a topic, an arc to its only type would be noise.
        graph, content = self._graph, ontology.content
        lost = [
            (child, parent)
            for child, parent in graph.typings + graph.containments
            if self.parents[child] != parent and child != parent and content[child] and content[parent]
        ]
        if not lost:
            return []
        claims = Counter([child for child, _ in graph.typings + graph.containments])
        return sorted(
            {(child, parent) for child, parent in lost if claims[child] > 1 or self.parents[child] < 0}
        )

    def _add(self, group: Group, members: list[int]) -> int:
        node = len(self.parents)
        self.groups.append(group)
        self.parents.append(-1)
        for member in members:
            self.parents[member] = node
        return node

    def _group(self, ontology: Ontology) -> None:
        graph = self._graph
        inner = set(self.parents)
        roots = [number for number, parent in enumerate(self.parents) if parent < 0]
        heights, with_content = self._survey(ontology)
        # A type whose instances have all found other parents is left with nothing to show.
        emptied = {upper for _, upper in graph.typings} - inner
        words = [
            root
            for root in roots
            if root not in with_content or (root in emptied and not graph.degree[root] and inner != {-1})
        ]
        content = sorted(set(roots) - set(words))
        if not content:
            content, words = words, []
        trees = [root for root in content if root in inner]
        loose = [root for root in content if root not in inner]
        depth = max((heights[root] for root in trees), default=0)

        if graph.is_course:
            connected = sum(graph.degree[root] > 0 for root in loose)
            flat = not trees and len(loose) > _COURSE_UNGROUPED and 2 * connected > len(loose)
            depth = self._communities(loose)[1] if flat else depth
        elif trees:
            types = [root for root in trees if root in ontology.types]
            typed = any(child in inner and self.parents[child] == type_ for child, type_ in graph.typings)
            generic = 1 < len(types) == len(trees) and depth <= _DEPTH_UNDER_GENERIC_RING and not typed
            if loose:
                minor = len(loose) < _MINOR_SHARE * graph.count
                few = len(loose) < min(_LEFTOVERS_UNGROUPED, graph.count / 4)
                members = loose if few else self._communities(loose)[0]
                other = Group("~other", "Untyped" if generic else "Other topics", rank=1, grey=minor)
                types.append(self._add(other, members))
            if generic:
                self._add(Group("~types", TOPIC_TYPES, grey=True, heading=True), types)
                depth += 1
        else:
            members, depth = self._communities(loose)
            if depth == 1 and words:
                self._add(Group("~topics", "Topics"), members)
        if words:
            self._ontology(ontology, words, inner, subgroups=depth > 2)

    def _survey(self, ontology: Ontology) -> tuple[list[int], set[int]]:
        """The number of levels in each topic's subtree, and the topics whose subtrees hold content."""
        waiting = Counter(self.parents)
        heights = [1] * len(self.parents)
        holds = list(ontology.content)
        finished = [node for node in range(len(self.parents)) if node not in waiting]
        for node in finished:
            if (parent := self.parents[node]) >= 0:
                if heights[parent] <= heights[node]:
                    heights[parent] = heights[node] + 1
                if holds[node]:
                    holds[parent] = True
                waiting[parent] -= 1
                if not waiting[parent]:
                    finished.append(parent)
        return heights, {node for node, parent in enumerate(self.parents) if parent < 0 and holds[node]}

    def _communities(self, loose: list[int]) -> tuple[list[int], int]:
        """Group topics without parent or child. Gives the nodes on top, and the number of levels."""
        graph = self._graph
        connected = [number for number in loose if graph.degree[number]]
        found = communities.detect(graph, connected) if len(connected) > _LOOSE_UNGROUPED else []
        if not 1 < len(found) < len(connected):
            return loose, 1

        def community(members: list[int]) -> int:
            best = min(members, key=lambda number: (-graph.degree[number], graph.topics[number].id))
            return self._add(Group(generated_id("group", graph.topics[best].id), best), members)

        single = [members[0] for members in found if len(members) == 1]
        found = [members for members in found if len(members) > 1]
        pairs = [members for members in found if len(members) == 2]
        small = [members for members in found if 2 < len(members) < 5]
        large = [members for members in found if len(members) >= 5]
        levels = 2
        if len(found) <= _COMMUNITIES_IN_A_RING or len(large) > 0.8 * len(found):
            tops = [community(members) for members in found]
        else:
            levels = 3
            paired = [number for pair in pairs for number in pair]
            classes = {
                Group("~large", "Groups of five or more", grey=True, heading=True): list(
                    map(community, large)
                ),
                Group("~small", "Groups of three or four", rank=1): list(map(community, small)),
                Group("~pairs", "Pairs", rank=2): paired
                if len(pairs) > _PAIRS_MOST
                else list(map(community, pairs)),
            }
            tops = [self._add(group, members) for group, members in classes.items() if members]
        if single:
            tops.append(self._add(Group("~ungrouped", "In no group", rank=3), single))
        if alone := [number for number in loose if not graph.degree[number]]:
            minor = len(alone) < _MINOR_SHARE * graph.count
            tops.append(self._add(Group("~unconnected", "Unconnected", rank=4, grey=minor), alone))
        return tops, levels

    def _ontology(self, ontology: Ontology, words: list[int], inner: set[int], subgroups: bool) -> None:
        """Subgroups are for maps whose content has a ring for them anyway."""
        members = [word for word in words if word in inner or not subgroups]
        typed = {instance for instance, type_ in self._graph.typings if type_ in ontology.system}
        by_use: dict[str, list[int]] = {}
        for word in sorted(set(words) - set(members)):
            if word in ontology.types and word not in ontology.system and ontology.content[word]:
                use = TOPIC_TYPES
            else:
                use = ontology.uses.get(word, SYSTEM if word in typed else TOPIC_TYPES)
            by_use.setdefault(use, []).append(word)
        for use, used in by_use.items():
            id_ = "~vocabulary-" + use.lower().replace(" ", "-")
            members.append(self._add(Group(id_, use, rank=int(use == SYSTEM)), used))
        self._add(Group("~vocabulary", "Vocabulary", rank=9, grey=True), members)
