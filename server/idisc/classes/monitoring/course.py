"""What the figures need to know of a map in one arrangement. Its nodes are named by their order."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from idisc import replies
from idisc.classes.paths.log import Ints
from idisc.errors import NotFound
from idisc.queries import MapQueries, Presentation

_VOCABULARY = "~vocabulary"


class Course:
    """It holds the map's tree but not its queries, so that it can be kept for as long as those live."""

    def __init__(self, queries: MapQueries, presentation: Presentation) -> None:
        guide = queries.guide(presentation)
        self.tree = tree = queries.presented(presentation).tree
        self.nested = guide["nested"]
        """Whether the nodes stand in teaching order, and consist of those below them."""
        self.requires = np.array(guide["requires"], np.int64).reshape(-1, 2)
        self.ends: Ints = np.arange(len(tree.sizes)) + np.array(tree.sizes, np.int64)
        """The order after the last one that a node holds."""

        is_met = np.zeros(len(tree.sizes), bool)
        is_met[guide["found"] + (guide["terms"] if self.nested else [])] = True
        is_met[self.requires] = False
        is_unit = ~is_met
        is_unit[guide["generated"]] = False
        if (vocabulary := self.orders([_VOCABULARY])[0]) >= 0:
            is_unit[vocabulary : self.ends[vocabulary]] = False
        units_before = np.concatenate(([0], np.cumsum(is_unit)))
        self.is_lesson = is_unit & (units_before[self.ends] == units_before[1:])
        """Whether a node is what one sits down to, as against a chapter, or a term that is met on the way."""
        self._lessons_before = np.concatenate(([0], np.cumsum(self.is_lesson)))

        self.shown_as = np.arange(len(tree.sizes))
        """Whoever has opened or finished a lesson has done so for the terms in its text."""
        for order in np.flatnonzero(is_met).tolist() if self.nested else ():
            if (parent := tree.parents[order]) >= 0 and tree.kinds[self.shown_as[parent]] == "topic":
                self.shown_as[order] = self.shown_as[parent]

    def orders(self, ids: Sequence[str]) -> Ints:
        """-1 for a topic that the author has hidden or removed."""
        orders = np.full(len(ids), -1)
        for index, id_ in enumerate(ids):
            with suppress(NotFound):
                orders[index] = self.tree.find(id_)
        return orders

    def lessons_in(self, nodes: Ints) -> Ints:
        return self._lessons_before[self.ends[nodes]] - self._lessons_before[nodes]

    def located(self, order: int) -> replies.Located:
        return {"id": self.tree.ids[order], "name": self.tree.names[order], "order": int(order)}
