"""A scene, indexed. The viewer's twin of this is viewer/src/geometry/disc.ts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from math import pi, tau
from typing import Any

from idisc.disc.layout import Band
from idisc.export.pictures.space import mix
from idisc.queries import MapQueries, Presentation

_HOME_TURN = 5 * pi / 6

Place = Mapping[str, Any]
"""Has the `id`, `name` and `order` of a node of the hierarchy."""


@dataclass(frozen=True, slots=True)
class Segment:
    id: str
    name: str
    order: int
    size: int
    kind: str
    parent: int
    ring: int
    start: float
    end: float
    topics: int
    folded: bool
    tint: int

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def span(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, slots=True, eq=False)
class Link:
    type: int
    count: int
    ends: tuple[int, ...]
    """Indices of segments, or -1 - i for exit i."""


class Disc:
    """Segments are named by their index; -1 is none."""

    def __init__(self, queries: MapQueries, root: str | None, presentation: Presentation) -> None:
        self.scene = scene = queries.scene(root, presentation)
        self.drawing = queries.drawing(root, presentation)
        self.segments = [
            Segment(*(segment[field.name] for field in fields(Segment)))
            for segment in scene["segments"]
            if segment["kind"] != "apron"
        ]
        self.indices = {segment.id: index for index, segment in enumerate(self.segments)}
        # The last list, which -1 reaches, holds the roots.
        self.children: list[list[int]] = [[] for _ in range(len(self.segments) + 1)]
        self._rings: list[list[Segment]] = [[] for _ in self.drawing.rings]
        for index, segment in enumerate(self.segments):
            self.children[segment.parent].append(index)
            self._rings[segment.ring].append(segment)
        self.links: list[list[Link]] = [[] for _ in self.segments]
        for numbers in scene["links"]:
            link = Link(numbers[0], numbers[1], tuple(numbers[2::2]))
            for end in set(link.ends):
                if end >= 0:
                    self.links[end].append(link)

    @property
    def home(self) -> float:
        """The turn to start with."""
        return 0 if self.scene["map"]["course"] else _HOME_TURN

    @property
    def branches(self) -> list[int]:
        """The segments that say most about the map: the first ones outwards that are more than a heading."""
        branches = list(self.children[-1])

        def is_heading(index: int) -> bool:
            segment = self.segments[index]
            most = 0.5 if segment.kind == "group" and len(branches) < 4 else 0.85
            return bool(self.children[index]) and segment.span / tau > most

        while (heading := next(filter(is_heading, branches), None)) is not None:
            branches = [*self.children[heading], *(index for index in branches if index != heading)]
        return branches

    @property
    def rim(self) -> float:
        return self.drawing.rings[-1].outer

    def folded_over(self, places: Iterable[Place]) -> dict[int, list[str]]:
        """The names of the places that lie on or within each folded wedge."""
        names: dict[int, list[str]] = defaultdict(list)
        for order, name in {place["order"]: place["name"] for place in places}.items():
            if (index := self.holder(order)) >= 0 and self.segments[index].folded:
                names[index].append(name)
        return names

    def band(self, index: int) -> Band:
        return self.drawing.rings[self.segments[index].ring]

    def holder(self, order: int) -> int:
        """The segment that is a node of the hierarchy, or is folded over it."""
        index = bisect_right(self.segments, order, key=lambda segment: segment.order) - 1
        return index if index >= 0 and order < self.segments[index].order + self.segments[index].size else -1

    def angle(self, order: int) -> float | None:
        """The direction of a node: its segment's, or its place within the wedge that is folded over it."""
        if (index := self.holder(order)) < 0:
            return None
        holder = self.segments[index]
        return mix(holder.start, holder.end, (order - holder.order) / holder.size or 0.5)

    def is_free(self, index: int) -> bool:
        """Whether nothing stands in the way of its growing outwards."""
        segment = self.segments[index]
        beyond = self._rings[segment.ring + 1] if segment.ring + 1 < len(self._rings) else []
        return not self.children[index] and not any(
            other.start <= segment.middle < other.end for other in beyond
        )
