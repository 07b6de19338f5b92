"""A map's topics as a log meets them: which one an entry means, and which ones count towards coverage."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from idisc.classes.logs.reading.moodle import split_kind
from idisc.classes.monitoring.course import Course
from idisc.classes.paths.log import Topic
from idisc.queries import MapQueries, Presentation
from topicmaps.courses.text import slug, unnumbered


class MapTopics:
    """Topics go by their order in the usual disc, which is the teaching order."""

    def __init__(self, queries: MapQueries) -> None:
        self._presented = queries.presented()
        self._tree = tree = self._presented.tree
        self.is_taught = bool(queries.graph.positions)
        self._course = Course(queries, Presentation())
        self._orders = [order for order, kind in enumerate(tree.kinds) if kind == "topic"]
        self.by_id = {tree.ids[order]: order for order in self._orders}

    def id(self, order: int) -> str:
        return self._tree.ids[order]

    def match(self, entries: list[str]) -> list[int | None]:
        """Namesakes among the entries must come in the order in which they are taught."""
        exact, loose = self._names()
        namesakes: dict[str, list[int]] = defaultdict(list)
        for at, entry in enumerate(entries):
            namesakes[entry].append(at)
        found: list[int | None] = [None] * len(entries)
        for entry, places in namesakes.items():
            spellings = [entry, name := split_kind(entry)[1], name.rpartition(".")[0] or name]
            attempts = [
                *([self.by_id[each]] for each in spellings[:2] if each in self.by_id and each == entry),
                *(exact.get(slug(each)) for each in spellings[:2]),
                *([self.by_id[each]] for each in spellings[1:2] if each in self.by_id),
                *(loose.get(slug(unnumbered(each))) for each in spellings[: 3 if _is_file(name) else 2]),
            ]
            orders = self._innermost(next(filter(None, attempts), []))
            if len(orders) in (1, len(places)):
                for at, order in zip(places, orders * len(places), strict=False):
                    found[at] = order
        return found

    def lesson(self, order: int) -> int:
        """A term is met in the lesson that holds it."""
        return int(self._course.shown_as[order])

    def counted(self, opened: Iterable[int]) -> dict[int, Topic]:
        """Those that were opened, and the lessons beside them that nobody opened.

        A portal knows of a page but not of its sections, so nothing counts that is finer than the log.
        """
        tree, opened = self._tree, set(opened)
        above = {ancestor for order in opened for ancestor in tree.ancestors(order)}
        depth = max((len(tree.path(order)) for order in opened), default=len(tree.ids))
        units = [order for order in self._orders if self._course.lessons_in(np.array(order))]

        def is_missed(order: int) -> bool:
            own_depth = len(tree.path(order))
            is_finest = own_depth == depth or (own_depth < depth and self._course.is_lesson[order])
            is_within = any(each in opened and each not in above for each in tree.ancestors(order))
            return is_finest and not is_within and order not in above

        return {order: self._topic(order) for order in sorted({*opened, *filter(is_missed, units)})}

    def _topic(self, order: int) -> Topic:
        tree = self._tree
        chapters = (
            each
            for each in tree.ancestors(order)
            if each not in tree.headings and tree.kinds[each] != "range"
        )
        chapter = next(chapters, None)
        section = None if chapter is None else Topic(tree.ids[chapter], tree.names[chapter])
        return Topic(tree.ids[order], tree.names[order], section)

    def _names(self) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
        """The topics by each of their names, and by those without their numbering."""
        exact: dict[str, list[int]] = defaultdict(list)
        loose: dict[str, list[int]] = defaultdict(list)
        tree, topics = self._tree, self._presented.graph.topics
        for order in self._orders:
            names = {tree.names[order], *self._presented.names.searched(topics[tree.nodes[order]])}
            for index, keys in ((exact, map(slug, names)), (loose, map(slug, map(unnumbered, names)))):
                for key in set(keys):
                    index[key].append(order)
        return exact, loose

    def _innermost(self, orders: list[int]) -> list[int]:
        """A lesson rather than a term of its name, and a page rather than a chapter of its name."""
        orders = [order for order in orders if self.lesson(order) == order] or orders
        above = {ancestor for order in orders for ancestor in self._tree.ancestors(order)}
        return [order for order in orders if order not in above]


def _is_file(name: str) -> bool:
    suffix = name.rpartition(".")[2]
    return suffix != name and suffix.isalnum() and suffix[:1].isalpha() and len(suffix) <= 5
