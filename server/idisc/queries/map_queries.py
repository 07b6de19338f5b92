"""Answers every question about one revision of one map. viewer/src/data/types.ts describes the replies."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from idisc.cache import Cache, Lazy
from idisc.disc.drawing import Drawing
from idisc.errors import QueryError
from idisc.graph import languages
from idisc.graph.graph import Graph
from idisc.graph.names import Names, title_from
from idisc.graph.ontology import Vocabulary
from idisc.hierarchy import arrangements
from idisc.hierarchy.groups import Hierarchy
from idisc.hierarchy.presented import Reply, View
from idisc.queries import author_warnings, scene
from idisc.queries.lesson_terms import terms_within_lessons
from idisc.queries.occurrences import Material
from idisc.queries.offline_tables import Tables
from idisc.queries.prerequisites import Prerequisites
from idisc.queries.similarity import Similarity
from idisc.queries.topic_details import Details
from idisc.search.name_search import Search
from topicmaps.model import TopicMap

_PAGE_DEFAULT = 1000
_GROUP_PAGE_DEFAULT = 50
_NODES_KEPT = 300_000
"""The views of a map are kept while their trees have about this many nodes together."""


@dataclass(frozen=True, slots=True)
class Presentation:
    """How a map is read. None means the map's default."""

    by: str | None = None
    """The id of an arrangement."""
    lang: str | None = None


_DEFAULT = Presentation()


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
    ) -> None:
        self.name = name
        self.revision = revision
        self.files = tuple(topic_map.files)
        """The paths whose change changes the map."""
        self.warnings = tuple(topic_map.warnings)
        """The reader's."""
        self._graph = graph = Graph(topic_map)
        self._names = names = Names(graph)
        self._vocabulary = vocabulary = Vocabulary(graph, names)
        self._arrangements = offered = arrangements.offer(graph, names, vocabulary, hierarchy)
        self._default_arrangement = default = next(iter(offered))
        self._prerequisites = Prerequisites(graph, names, requires)
        self._material = material = Material(graph, packed)
        self._search = Lazy(lambda: Search(graph, names))
        self._similarity = Lazy(lambda: Similarity(graph, names, vocabulary))

        kept = max(3, min(32, _NODES_KEPT // (graph.count + 1)))
        hierarchies: Cache[str, Hierarchy] = Cache(lambda by: Hierarchy(graph, vocabulary, offered[by]), kept)

        def look(presentation: Presentation) -> tuple[View, Lazy[Details]]:
            view = View(
                graph, names, hierarchies(presentation.by or default), presentation.lang or names.default
            )
            return view, Lazy(lambda: Details(view, material))

        self._usual = look(_DEFAULT)
        self._views = Cache(look, kept)

    def warm(self) -> None:
        """Build the indexes now, so that the first search, look-up and similar topics need not wait."""
        self._usual[1]()
        self._search()
        self._similarity()

    def summary(self) -> Reply:
        return self._summary(self._names.default)

    def presentation(self, by: str | None = None, lang: str | None = None) -> Presentation:
        """What a request's wishes come to. `lang` is a list like that of an Accept-Language header.

        An arrangement that the map no longer offers gives the default, so that old links still open.
        """
        language = languages.choose(lang, self._names.languages) if lang else None
        return Presentation(
            by if by in self._arrangements and by != self._default_arrangement else None,
            language if language != self._names.default else None,
        )

    def scene(self, root: str | None = None, presentation: Presentation = _DEFAULT) -> Reply:
        view = self._view(presentation)
        return scene.scene(view, view.slice(root), self._facts(view, self.presentation(presentation.by).by))

    def drawing(self, root: str | None = None, presentation: Presentation = _DEFAULT) -> Drawing:
        return self._view(presentation).slice(root).drawing

    def layout(self, root: str | None = None, presentation: Presentation = _DEFAULT) -> Reply:
        view = self._view(presentation)
        return scene.layout(view, view.slice(root))

    def search(
        self,
        pattern: str,
        *,
        root: str | None = None,
        presentation: Presentation = _DEFAULT,
        limit: int = 50,
        offset: int = 0,
    ) -> Reply:
        _check_page(limit, offset)
        view = self._view(presentation)
        return self._search().reply(pattern, view, view.slice(root), limit, offset)

    def topic(
        self, id: str, *, presentation: Presentation = _DEFAULT, limit: int | None = None, offset: int = 0
    ) -> Reply:
        view, details = self._look(presentation)
        if limit is None:
            # A group lists the associations of all that it holds.
            limit = _PAGE_DEFAULT if view.tree.kinds[view.tree.find(id)] == "topic" else _GROUP_PAGE_DEFAULT
        _check_page(limit, offset)
        return details().reply(id, limit, offset)

    def prerequisites(self, id: str, presentation: Presentation = _DEFAULT) -> Reply:
        view = self._view(presentation)
        needed = self._prerequisites.of(view.tree.nodes[view.tree.find(id)])
        return {"results": [view.ref(self._graph.topics[number]) for number in needed]}

    def similar(self, id: str, presentation: Presentation = _DEFAULT) -> Reply:
        view = self._view(presentation)
        node = view.tree.nodes[view.tree.find(id)]
        if node >= self._graph.count:
            return {"results": [], "different": None, "nodes": [], "edges": []}
        return self._similarity().reply(view, node)

    def guide(self, presentation: Presentation = _DEFAULT) -> Reply:
        tree, edges = self._view(presentation).tree, self._prerequisites.edges
        orders = tree.order_of.tolist()
        return {
            "ids": list(tree.ids),
            "names": list(tree.names) if edges else None,
            "sizes": list(tree.sizes),
            "generated": [order for order, kind in enumerate(tree.kinds) if kind != "topic"],
            "terms": sorted(orders[term] for term in terms_within_lessons(self._graph)),
            "requires": sorted([orders[one], orders[other]] for one, other in edges if one != other),
        }

    def tables(self, presentation: Presentation = _DEFAULT) -> Tables:
        view, details = self._look(presentation)
        return Tables(view, details(), self._material, self._similarity())

    def material(self, relative_path: str) -> Path | bytes:
        """A file that the map refers to, inside its folder."""
        return self._material.file(relative_path)

    def materials(self) -> list[str]:
        return self._material.files()

    def review(self) -> Reply:
        """The map's size, and what its author should know: the reader's warnings, then the findings."""
        view, arrangement = self._usual[0], self._arrangements[self._default_arrangement]
        found = author_warnings.findings(
            view, self._vocabulary, arrangement, self._prerequisites, self._material
        )
        return {
            "topics": self._graph.count,
            "associations": len(self._graph.associations),
            "occurrences": self._material.count(),
            "rings": len(view.overview().drawing.rings),
            "warnings": [asdict(each) for each in (*self.warnings, *found)],
        }

    def _look(self, presentation: Presentation) -> tuple[View, Lazy[Details]]:
        presentation = self.presentation(presentation.by, presentation.lang)
        return self._usual if presentation == _DEFAULT else self._views(presentation)

    def _view(self, presentation: Presentation) -> View:
        return self._look(presentation)[0]

    def _summary(self, language: str) -> Reply:
        graph, reifier = self._graph, self._graph.map.reifier
        return {
            "name": self.name,
            "title": self._names.label(reifier, language)
            if reifier and reifier.names
            else title_from(self.name),
            "topics": graph.count,
            "associations": len(graph.associations),
        }

    def _facts(self, view: View, by: str | None) -> Reply:
        graph, names = self._graph, self._names
        return {
            **self._summary(view.language),
            "revision": self.revision,
            "occurrences": self._material.occurrences(graph.map.reifier, view.label)
            if graph.map.reifier
            else [],
            "course": bool(graph.positions),
            "prerequisites": bool(self._prerequisites.edges),
            "arrangements": [
                {"id": id_, "name": each.name(graph, names, view.language)}
                for id_, each in self._arrangements.items()
            ],
            "arrangement": by or self._default_arrangement,
            "languages": [{"id": tag, "name": name} for tag, name in names.languages.items()],
            "language": view.language if names.languages else None,
            # Readers are not told where the server keeps its files.
            "warnings": [
                asdict(replace(each, file=each.file and Path(each.file).name)) for each in self.warnings
            ],
        }


def _check_page(limit: int, offset: int) -> None:
    if limit < 0 or offset < 0:
        raise QueryError("The limit and the offset cannot be negative.")
