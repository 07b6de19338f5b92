"""Answers every question about one revision of one map."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from idisc import replies
from idisc.cache import Cache, Lazy
from idisc.disc.drawing import Drawing
from idisc.effort import need_for_listing
from idisc.errors import QueryError
from idisc.graph import languages
from idisc.graph.graph import Graph
from idisc.graph.names import Names, title_from
from idisc.graph.ontology import Ontology
from idisc.graph.relations import Relation
from idisc.hierarchy import arrangements
from idisc.hierarchy.groups import Hierarchy
from idisc.hierarchy.presented import PresentedMap
from idisc.queries import author_warnings, scene
from idisc.queries.lesson_terms import terms_within_lessons
from idisc.queries.occurrences import Occurrences
from idisc.queries.offline_tables import OfflineTables
from idisc.queries.prerequisites import Prerequisites, stated_requirements
from idisc.queries.problems import problem_reply
from idisc.queries.readings import readings
from idisc.queries.similarity import Similarity
from idisc.queries.topic_details import TopicDetails
from idisc.search.name_search import NameSearch
from topicmaps.model import TopicMap

if TYPE_CHECKING:
    from idisc.search.text.text_search import TextSearch

_PAGE_DEFAULT = 1000
_GROUP_PAGE_DEFAULT = 50
_POLES_MOST = 8
_BATCH_TOPICS_MOST = 2000
_COURSE_TOPICS_MOST = 10_000
_TEXT_HIT_ITEMS = 5
"""A hit in the text, with its snippet, costs about as much as this many names."""
_NODES_KEPT = 300_000
"""The presentations of a map are kept while their trees have about this many nodes together."""


@dataclass(frozen=True, slots=True)
class Presentation:
    """How a map is read. None means the map's default."""

    by: str | None = None
    """The id of an arrangement."""
    lang: str | None = None


_DEFAULT = Presentation()


class Structure(NamedTuple):
    """What is worked out before a map's first disc, in its usual presentation, and perhaps what follows."""

    ontology: Ontology
    presented: PresentedMap
    offered: dict[str, arrangements.Arrangement] | None = None
    search: NameSearch | None = None
    details: TopicDetails | None = None


class _Indexes(NamedTuple):
    """What is kept for each presentation."""

    presented: PresentedMap
    details: Lazy[TopicDetails]
    prerequisites: Lazy[Prerequisites]


class MapQueries:
    """Safe to use from several threads. What the first picture does not need is worked out when asked for."""

    def __init__(
        self,
        topic_map: TopicMap,
        name: str,
        *,
        revision: str = "",
        hierarchy: Sequence[str] = (),
        requires: str | None = None,
        packed: Mapping[str, bytes | Path] | None = None,
        structure: Structure | None = None,
    ) -> None:
        """`structure` is that of this very map, if the caller has a quicker way to it."""
        self.name = name
        self.revision = revision
        self.origin: MapQueries | None = None
        """The revision whose topics this one shares, and which it therefore keeps alive."""
        self.files = tuple(topic_map.files)
        """The paths whose change changes the map."""
        self.warnings = tuple(topic_map.warnings)
        """The reader's."""
        self.options: dict[str, Any] = {"hierarchy": hierarchy, "requires": requires}
        """For a copy of the map that is to give the same disc."""
        self.graph = graph = structure.presented.graph if structure else Graph(topic_map)
        self._names = names = structure.presented.names if structure else Names(graph)
        self._ontology = ontology = structure.ontology if structure else Ontology(graph, names)
        offered, search = (structure.offered, structure.search) if structure else (None, None)
        self._arrangements = offered = offered or arrangements.offer(graph, names, ontology, hierarchy)
        self._default_arrangement = default = next(iter(offered))
        self._requirements = requirements = stated_requirements(graph, names, requires)
        self._occurrences = occurrences = Occurrences(graph, packed)
        self._search = Lazy(lambda: search or NameSearch(graph, names, terms_within_lessons(graph)))
        self._text_search = Lazy(lambda: _index_text(graph, names, occurrences))
        self._similarity = Lazy(lambda: Similarity(graph, names, ontology))

        kept = max(3, min(32, _NODES_KEPT // (graph.count + 1)))
        hierarchies: Cache[str, Hierarchy] = Cache(lambda by: Hierarchy(graph, ontology, offered[by]), kept)

        def index(presentation: Presentation, given: Structure | None = None) -> _Indexes:
            by, language = presentation.by or default, presentation.lang or names.default
            presented = given.presented if given else PresentedMap(graph, names, hierarchies(by), language)
            details = given.details if given else None
            # In any other arrangement, a parent is only a way to sort topics.
            nested = bool(graph.positions) and presentation.by is None
            return _Indexes(
                presented,
                Lazy(
                    lambda: details.attach(occurrences) if details else TopicDetails(presented, occurrences)
                ),
                Lazy(lambda: Prerequisites(presented.tree, requirements, nested)),
            )

        self._usual = index(_DEFAULT, structure)
        self._others: Cache[Presentation, _Indexes] = Cache(index, kept)

    @property
    def structure(self) -> Structure:
        return Structure(self._ontology, self._usual.presented)

    def indexed(self) -> Structure:
        return self.structure._replace(
            offered=self._arrangements, search=self._search(), details=self._usual.details()
        )

    def warm(self, *, wholly: bool = True) -> None:
        """Build the indexes now, so that the first search, look-up and similar topics need not wait."""
        self._usual.details().namesakes()
        self._search()
        if not wholly:
            return
        self._similarity()
        # Other maps can be far larger, and have little text. Theirs is indexed for the first who asks.
        if self.graph.is_course:
            self._text_search()

    @property
    def is_course_sized(self) -> bool:
        """Whether an everyday query takes no more than a few milliseconds."""
        return self.graph.count <= _COURSE_TOPICS_MOST

    def summary(self) -> replies.Summary:
        return self._summary(self._names.default)

    def presentation(self, by: str | None = None, lang: str | None = None) -> Presentation:
        """What a request's wishes come to. `lang` is a list like that of an Accept-Language header.

        An arrangement that the map no longer offers gives the default, so that old links still open.
        """
        if not (by or (lang and self._names.languages)):
            return _DEFAULT
        language = languages.choose(lang, self._names.languages) if lang else None
        return Presentation(
            by if by in self._arrangements and by != self._default_arrangement else None,
            language if language != self._names.default else None,
        )

    def scene(self, root: str | None = None, presentation: Presentation = _DEFAULT) -> replies.Scene:
        return scene.with_mesh(
            self.meshless_scene(root, presentation), self.drawing(root, presentation).prisms()
        )

    def meshless_scene(
        self, root: str | None = None, presentation: Presentation = _DEFAULT
    ) -> replies.MeshlessScene:
        presented = self.presented(presentation)
        return scene.meshless(
            presented, presented.slice(root), self._facts(presented, self.presentation(presentation.by).by)
        )

    def drawing(self, root: str | None = None, presentation: Presentation = _DEFAULT) -> Drawing:
        return self.presented(presentation).slice(root).drawing

    def layout(self, root: str | None = None, presentation: Presentation = _DEFAULT) -> replies.Layout:
        presented = self.presented(presentation)
        return scene.layout(presented, presented.slice(root))

    def search(
        self,
        pattern: str,
        *,
        root: str | None = None,
        presentation: Presentation = _DEFAULT,
        limit: int = 50,
        offset: int = 0,
    ) -> replies.Found:
        _check_page(limit, offset)
        presented = self.presented(presentation)
        return self._search().reply(pattern, presented, presented.slice(root), limit, offset)

    def find(
        self, query: str, *, presentation: Presentation = _DEFAULT, limit: int = 20, offset: int = 0
    ) -> replies.TextFound:
        """Search the text, by words or by a regular expression between slashes."""
        _check_page(limit, offset)
        need_for_listing(min(limit, self.graph.count) * _TEXT_HIT_ITEMS)
        return self._text_search().reply(query, self.presented(presentation), limit, offset)

    def topic(
        self, id: str, *, presentation: Presentation = _DEFAULT, limit: int | None = None, offset: int = 0
    ) -> replies.Topic:
        presented, details, _ = self._indexes(presentation)
        tree = presented.tree
        order = tree.find(id)
        if limit is None:
            # A group lists the associations of all that it holds.
            limit = _PAGE_DEFAULT if tree.kinds[order] == "topic" else _GROUP_PAGE_DEFAULT
        _check_page(limit, offset)
        need_for_listing(min(tree.sizes[order] + int(tree.degrees[order]), 2 * limit))
        return details().reply(id, limit, offset)

    @property
    def has_batch_by_scene(self) -> bool:
        """Whether it is a course with too many topics to hand a viewer all at once."""
        return self.graph.is_course and _BATCH_TOPICS_MOST < self.graph.count <= _COURSE_TOPICS_MOST

    def batch(self, root: str | None, presentation: Presentation) -> list[str]:
        """The ids whose details a viewer should have, the drawn ones first. A large map has none."""
        if self.graph.count > _BATCH_TOPICS_MOST and not self.has_batch_by_scene:
            return []
        presented = self.presented(presentation)
        ids, drawn = presented.tree.ids, presented.slice(root).orders.tolist()
        others = () if self.has_batch_by_scene else range(len(ids))
        return [ids[order] for order in dict.fromkeys([*drawn, *others])]

    def loose_files(self, id: str, presentation: Presentation = _DEFAULT) -> list[bool]:
        """For each file beside the map that a topic refers to, whether it is there.

        Such files come and go without a new revision, and nothing else can change an answer.
        """
        tree = self.presented(presentation).tree
        node = tree.nodes[tree.find(id)]
        return self._occurrences.loose(self.graph.topics[node]) if node < self.graph.count else []

    def prerequisites(self, id: str, presentation: Presentation = _DEFAULT) -> replies.Prerequisites:
        presented, _, prerequisites = self._indexes(presentation)
        tree = presented.tree
        needed = prerequisites().path_to(tree.find(id))
        return {"results": [{"id": tree.ids[order], "name": tree.names[order]} for order in needed]}

    def similar(self, id: str, presentation: Presentation = _DEFAULT) -> replies.Similar:
        presented, details, _ = self._indexes(presentation)
        node = presented.tree.nodes[presented.tree.find(id)]
        if node >= self.graph.count:
            return {"results": [], "different": None, "nodes": [], "edges": []}
        return self._similarity().reply(presented, details().namesakes(), node)

    def pulls(self, ids: str, presentation: Presentation = _DEFAULT) -> replies.Pulls:
        """How similar other topics are to each of several, whose ids are given one on a line."""
        presented, details, _ = self._indexes(presentation)
        asked = list(dict.fromkeys(ids.split("\n")))[-_POLES_MOST:]
        nodes = [presented.tree.nodes[presented.tree.find(id_)] for id_ in asked]
        poles = [node for node in nodes if node < self.graph.count]
        return self._similarity().pulls(presented, details().namesakes(), poles)

    def guide(self, presentation: Presentation = _DEFAULT) -> replies.Guide:
        presented, details, lazy = self._indexes(presentation)
        tree, prerequisites = presented.tree, lazy()
        orders = tree.order_of.tolist()
        qualifiers = details().namesakes().table() if self._requirements else {}
        return {
            "ids": list(tree.ids),
            "names": list(tree.names) if self._requirements else None,
            "sizes": list(tree.sizes),
            "qualifiers": {str(order): text for order, text in qualifiers.items()},
            "generated": [order for order, kind in enumerate(tree.kinds) if kind != "topic"],
            "found": sorted(tree.found),
            "terms": sorted(orders[term] for term in terms_within_lessons(self.graph)),
            "nested": prerequisites.nested,
            "requires": prerequisites.requires,
            "inherits": [[part, whole] for part, whole in prerequisites.inherits.items()],
        }

    def file_to_read(self, path: str | None) -> str | None:
        """What `readings` are asked for: one file of a large map, and all of a small one."""
        if path is None or self.graph.count <= _BATCH_TOPICS_MOST:
            return None
        return "" if self._occurrences.obstacle(path) else path

    def readings(self, file: str | None = None) -> replies.Readings:
        return readings(self.graph, self._names, self._occurrences, file)

    def tables(self, presentation: Presentation = _DEFAULT) -> OfflineTables:
        presented, details, _ = self._indexes(presentation)
        return OfflineTables(presented, details(), self._occurrences, self._similarity())

    def text_table(self) -> dict[str, Any]:
        return self._text_search().table()

    def material(self, relative_path: str) -> Path | bytes:
        """A file that the map refers to, inside its folder."""
        return self._occurrences.file(relative_path)

    def materials(self) -> list[str]:
        return self._occurrences.files()

    def nestings(self) -> Sequence[Relation]:
        """The association types that give the usual disc its parents."""
        return self._arrangements[self._default_arrangement].relations

    def similarity(self) -> Similarity:
        return self._similarity()

    def faults(self) -> list[author_warnings.Fault]:
        arrangement = self._arrangements[self._default_arrangement]
        return author_warnings.faults(
            self._usual.presented, self._ontology, arrangement, self._requirements, self._occurrences
        )

    def check_report(self) -> replies.CheckReport:
        """The map's size, and what its author should know: the reader's warnings, then the findings."""
        presented, found = self._usual.presented, map(author_warnings.summed_up, self.faults())
        return {
            "topics": self.graph.count,
            "associations": len(self.graph.associations),
            "occurrences": self._occurrences.count(),
            "rings": len(presented.overview().drawing.rings),
            "warnings": [problem_reply(each) for each in (*self.warnings, *found)],
        }

    def _indexes(self, presentation: Presentation) -> _Indexes:
        presentation = self.presentation(presentation.by, presentation.lang)
        return self._usual if presentation == _DEFAULT else self._others(presentation)

    def presented(self, presentation: Presentation = _DEFAULT) -> PresentedMap:
        return self._indexes(presentation).presented

    def _summary(self, language: str) -> replies.Summary:
        graph, reifier = self.graph, self.graph.map.reifier
        return {
            "name": self.name,
            "title": self._names.label(reifier, language)
            if reifier and reifier.names
            else title_from(self.name),
            "topics": graph.count,
            "associations": len(graph.associations),
        }

    def _facts(self, presented: PresentedMap, by: str | None) -> replies.MapFacts:
        graph, names = self.graph, self._names
        return {
            **self._summary(presented.language),
            "revision": self.revision,
            "occurrences": self._occurrences.listed(graph.map.reifier, presented.label)
            if graph.map.reifier
            else [],
            "course": bool(graph.positions),
            "prerequisites": bool(self._requirements),
            "arrangements": [
                {"id": id_, "name": each.name(graph, names, presented.language)}
                for id_, each in self._arrangements.items()
            ],
            "arrangement": by or self._default_arrangement,
            "languages": [{"id": tag, "name": name} for tag, name in names.languages.items()],
            "language": presented.language if names.languages else None,
        }


def _index_text(graph: Graph, names: Names, occurrences: Occurrences) -> TextSearch:
    # The first picture does not wait for the libraries either.
    from idisc.search.text.documents import documents
    from idisc.search.text.text_search import TextSearch

    return TextSearch(documents(graph, names, occurrences.published(), occurrences.file))


def _check_page(limit: int, offset: int) -> None:
    if limit < 0 or offset < 0:
        raise QueryError("The limit and the offset cannot be negative.")
