"""A map as its sources give it, kept so that edits can be applied to it again and again."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from idisc.edits.material.files import Material
from idisc.queries import MapQueries
from topicmaps.model import TopicMap
from topicmaps.packing import pack_map, unpack_map


class Nesting(NamedTuple):
    """An association type that gives parents, by the ids of itself and of its roles."""

    type: str
    upper: str
    lower: str


class Original:
    """Holds ids and bytes only, as the server takes a map apart when it is no longer shown."""

    def __init__(self, queries: MapQueries, files: Mapping[str, bytes | Path] | None) -> None:
        graph, presented = queries.graph, queries.presented()
        self.revision = queries.revision
        self._columns = pack_map(graph.map)
        ids, parents = [topic.id for topic in graph.topics], presented.hierarchy.parents
        self.parents: dict[str, str | None] = {
            ids[node]: ids[parents[node]] if 0 <= parents[node] < graph.count else None
            for node in presented.tree.nodes
            if node < graph.count
        }
        """Of the topics on the disc, in its order."""
        tree = presented.tree
        self.groups = {
            id_: tree.ids[above]
            for id_, above in zip(tree.ids, tree.parents, strict=True)
            if above >= 0 and tree.kinds[above] != "topic"
        }
        """The generated group or range that a topic is shown in, if any."""
        self.has_alphabetical_ranges = not (tree.whole or graph.positions)
        self.labels = dict(zip(ids, presented.labels, strict=True))
        self.is_course = graph.is_course
        self.has_teaching_order = bool(graph.positions) or (graph.is_course and not graph.count)
        self.nestings = [
            Nesting(each.kind.topic.id, each.upper_role.id, each.lower_role.id) for each in queries.nestings()
        ]
        self.is_packed = files is not None
        """Whether the material comes with the map, rather than lying beside it."""
        self.material = Material({path: queries.material(path) for path in queries.materials()})

    def copy(self) -> TopicMap:
        return unpack_map(self._columns)
