"""Tells topics of one name apart: the "Exercises" of each chapter, or the two cities called Córdoba."""

from collections import Counter, defaultdict
from collections.abc import Callable

from idisc import replies
from idisc.hierarchy.tree import Tree


class Namesakes:
    def __init__(self, tree: Tree, partners: Callable[[int], list[int]]) -> None:
        """`partners` gives the orders of a topic's most telling partners."""
        self._tree, self._partners = tree, partners
        counts = Counter(tree.names)
        self._orders: dict[str, list[int]] = defaultdict(list)
        for order, name in enumerate(tree.names):
            if counts[name] > 1 and tree.kinds[order] == "topic":
                self._orders[name].append(order)
        self._qualifiers: dict[str, dict[int, str]] = {}

    def of(self, order: int) -> replies.Qualified:
        """To be merged into a reference to the topic."""
        name = self._tree.names[order]
        qualifier = self._named(name).get(order) if name in self._orders else None
        return {"qualifier": qualifier} if qualifier else {}

    def table(self) -> dict[int, str]:
        """By order."""
        return {order: text for name in self._orders for order, text in self._named(name).items()}

    def _named(self, name: str) -> dict[int, str]:
        if name not in self._qualifiers:
            orders = self._orders[name]
            self._qualifiers[name] = self._tell_apart(name, orders) if len(orders) > 1 else {}
        return self._qualifiers[name]

    def _tell_apart(self, name: str, orders: list[int]) -> dict[int, str]:
        """Each by the ancestor or partner that the fewest others have. Failing that, by a number."""
        tree = self._tree
        near = [
            [*reversed(tree.path(order)), *(tree.names[each] for each in self._partners(order))]
            for order in orders
        ]
        holders = Counter(each for names in near for each in set(names))
        chosen = [
            min(
                (each for each in names if each != name and holders[each] < len(orders)),
                key=holders.__getitem__,
                default="",
            )
            for names in near
        ]
        totals, seen = Counter(chosen), Counter[str]()
        qualifiers = {}
        for order, text in zip(orders, chosen, strict=True):
            seen[text] += 1
            qualifiers[order] = text if totals[text] == 1 else f"{text} #{seen[text]}".lstrip()
        return {order: text for order, text in qualifiers.items() if text}
