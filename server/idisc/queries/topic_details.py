"""All that is known of one topic, group or range, a page at a time."""

from typing import Any
from weakref import proxy

import numpy as np

from idisc import replies
from idisc.cache import Cache, Lazy
from idisc.graph import relations
from idisc.graph.graph import Numbers, numbers
from idisc.hierarchy import folding
from idisc.hierarchy.presented import PresentedMap
from idisc.queries.lesson_terms import terms_within_lessons
from idisc.queries.namesakes import Namesakes
from idisc.queries.occurrences import Occurrences

_TELLING_PARTNERS = 3


class TopicDetails:
    def __init__(self, presented: PresentedMap, occurrences: Occurrences) -> None:
        self._presented = presented
        graph, tree = presented.graph, presented.tree

        # A topic that plays two roles in one association has it listed once.
        roles = np.unique(graph.owner * graph.count + graph.player, return_index=True)[1]
        firsts = graph.starts[graph.owner[roles]]
        partners = graph.player[firsts + ((firsts == roles) & (graph.arity[graph.owner[roles]] > 1))]
        orders = tree.order_of[graph.player[roles]]
        ranked = np.argsort(orders * len(tree.nodes) + tree.order_of[partners], kind="stable")
        self.roles = roles[ranked]
        """By their player's order, so that those of a subtree lie together, and then by their partner's."""
        self._role_starts = np.searchsorted(orders[ranked], np.arange(len(tree.nodes) + 1))
        self._facets = graph.facet[self.roles].astype(np.min_scalar_type(len(graph.facet_kind)))

        self._parents = list(tree.parents)
        """Ranges aside."""
        for order, parent in enumerate(tree.parents):
            if parent >= 0 and tree.kinds[parent] == "range":
                self._parents[order] = self._parents[parent]
        listed = np.flatnonzero([kind != "range" for kind in tree.kinds])
        parents = numbers(self._parents)[listed]
        self._children = listed[np.argsort(parents, kind="stable")]
        self._child_starts = np.searchsorted(np.sort(parents), np.arange(-1, len(tree.nodes) + 1))
        self._partners = tree.order_of[partners[ranked]].astype(np.int32)
        self._terms = tree.found | {int(tree.order_of[term]) for term in terms_within_lessons(graph)}
        self.attach(occurrences)

    def __getstate__(self) -> dict[str, Any]:
        return {name: each for name, each in vars(self).items() if name != "_occurrences"}

    def attach(self, occurrences: Occurrences) -> "TopicDetails":
        """Gives it all that is not stored with a map's indexes."""
        self._occurrences, me, tree = occurrences, proxy(self), self._presented.tree
        self._wordings: Cache[int, str] = Cache(lambda key: me.wording(key), 1024)
        self.namesakes: Lazy[Namesakes] = Lazy(
            lambda: Namesakes(tree, lambda order: me._best_partners(order))
        )
        return self

    def reply(self, id_: str, limit: int, offset: int) -> replies.Topic:
        presented, tree = self._presented, self._presented.tree
        order = tree.find(id_)
        kind, parent = tree.kinds[order], self._parents[order]
        topic = presented.graph.topics[tree.nodes[order]] if kind == "topic" else None
        children = self._children_of(order)
        home = folding.home(tree, presented.overview(), order)
        types = (
            [type_ for type_ in topic.types if presented.graph.number[type_] < presented.graph.count]
            if topic
            else []
        )
        associations, groups = self._associations(order, limit, offset)
        return {
            **tree.place(order),
            **self.namesakes().of(order),
            "kind": kind,
            "names": presented.names.base_names(topic, presented.language) if topic else [tree.names[order]],
            "parent": tree.ids[parent] if parent >= 0 else None,
            "trail": [tree.place(ancestor) for ancestor in tree.ancestors(order)],
            "topics": tree.topics_below(order),
            "children": [self._child(child) for child in children[offset : offset + limit].tolist()],
            "children_total": len(children),
            "types": [presented.ref(type_) for type_ in types],
            "associations": associations,
            "association_groups": groups,
            "occurrences": self._occurrences.listed(topic, presented.label) if topic else [],
            "home": tree.ids[home] if home >= 0 else None,
        }

    def _child(self, order: int) -> replies.Child:
        tree = self._presented.tree
        return {
            **tree.place(order),
            **self.namesakes().of(order),
            "topics": tree.topics_below(order),
            "associations": int(tree.degrees[order]),
            "term": order in self._terms,
        }

    def _player(self, number: int, role: str) -> replies.Player:
        placed = self._presented.placed(number)
        return {
            **placed,
            **self.namesakes().of(placed["order"]),
            "role": role,
            "associations": int(self._presented.graph.degree[number]),
        }

    def _best_partners(self, order: int) -> list[int]:
        partners = self._partners[self._role_starts[order] : self._role_starts[order + 1]]
        best = np.argsort(-self._presented.tree.degrees[partners], kind="stable")[:_TELLING_PARTNERS]
        return list(partners[best].tolist())

    def _children_of(self, order: int) -> Numbers:
        tree = self._presented.tree
        owner = self._parents[order] if tree.kinds[order] == "range" else order
        children = self._children[self._child_starts[owner + 1] : self._child_starts[owner + 2]]
        return children[slice(*np.searchsorted(children, [order, order + tree.sizes[order]]))]

    def _associations(
        self, order: int, limit: int, offset: int
    ) -> tuple[list[replies.Association], list[replies.AssociationGroup]]:
        graph, tree = self._presented.graph, self._presented.tree
        own = tree.kinds[order] == "topic"
        span = slice(self._role_starts[order], self._role_starts[order + (1 if own else tree.sizes[order])])
        roles, facets = self.roles[span], self._facets[span]
        if not own:
            # An association between members of one group is listed once, from one role's side.
            ranked = np.argsort(facets, kind="stable")
            kept = np.sort(ranked[np.unique(graph.owner[roles[ranked]], return_index=True)[1]])
            roles, facets = roles[kept], facets[kept]
        totals = np.bincount(facets)
        groups: list[replies.AssociationGroup] = []
        associations = []
        for group, facet in enumerate(
            np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)].tolist()
        ):
            groups.append(
                {
                    "type": int(graph.facet_kind[facet]),
                    "role": int(graph.facet_role[facet]),
                    "wording": self._wordings(facet),
                    "total": int(totals[facet]),
                }
            )
            for role in roles[np.flatnonzero(facets == facet)[offset : offset + limit]].tolist():
                associations.append(self._association(role, group, own))
        return associations, groups

    def _association(self, role: int, group: int, own: bool) -> replies.Association:
        presented, graph = self._presented, self._presented.graph
        index = graph.owner[role]
        association = graph.associations[index]
        players = [
            self._player(number, presented.label(each.type))
            for each in association.roles
            if (number := graph.number[each.player]) < graph.count
        ]
        itself = players.pop(role - graph.starts[index])
        reply: replies.Association = {
            "type": presented.label(association.type),
            "role": itself["role"],
            "others": players,
            "group": group,
        }
        if not own:
            reply["from"] = itself
        if association.scope:
            reply["scope"] = sorted(map(presented.label, association.scope))
            if graph.number[association.type] in graph.found:
                themes = sorted(graph.number[theme] for theme in association.scope)
                reply["concepts"] = [presented.ref(graph.topics[at]) for at in themes if at < graph.count]
        return reply

    def wording(self, facet: int) -> str:
        presented, graph = self._presented, self._presented.graph
        kind, role = graph.kinds[graph.facet_kind[facet]], graph.facet_role[facet]
        sides = [presented.names.from_side(kind.topic, each, presented.language) for each in kind.roles]
        if sides[role]:
            return str(sides[role])
        name = presented.label(kind.topic)
        # Among like things the type's name alone does not tell which way the association runs.
        if len(sides) == 2 and not any(sides):
            one, other = relations.players(graph, kind)
            if np.isin(one, other).any():
                return f"{name}: {presented.label(kind.roles[1 - role])}"
        return name
