"""Turns an outline into a topic map."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import islice

from topicmaps import psi
from topicmaps.courses.concepts.names import term_key
from topicmaps.courses.concepts.terms import Concepts, Term, boilerplate
from topicmaps.courses.outline import Node, Outline, Unit, descend
from topicmaps.courses.text import digest, fold, slug, tidy, unnumbered, unused
from topicmaps.courses.vocabulary import (
    ATTACHMENT,
    CURRENT_VERSION,
    GLOSSARY,
    ID_PREFIX,
    ROLES,
    VERSION,
    Vocabulary,
)
from topicmaps.model import Association, Name, Occurrence, Role, Topic, TopicMap


def to_topic_map(
    outline: Outline, concepts: Concepts, base: str, locate: Callable[[str], str], assets: Iterable[str]
) -> TopicMap:
    """`locate` makes an absolute IRI of a link, or leaves it out; `assets` are the IRIs of all the files."""
    mapper = _Mapper(outline, concepts, base, locate)
    mapper.add_units()
    mapper.add_relations()
    mapper.add_assets(assets)
    return mapper.topic_map


class _Mapper:
    def __init__(self, outline: Outline, concepts: Concepts, base: str, locate: Callable[[str], str]) -> None:
        self.topic_map = TopicMap(base)
        self._outline = outline
        self._locate = locate
        self._vocabulary = Vocabulary(self.topic_map)
        self._terms, self._hints = concepts.terms, concepts.hints
        self._topics: dict[Unit | Term, Topic] = {}
        self._parents: dict[Topic, Topic] = {}
        self._related: set[tuple[str, Topic, Topic]] = set()
        self._course = self._topic(f"{ID_PREFIX}this-course", psi.COURSE, outline.title, [])
        self._describe(self._course, outline.excerpt, outline.link)
        self._occur(self._course, VERSION, str(CURRENT_VERSION), psi.INTEGER)
        self._course.reified = self.topic_map
        self.topic_map.reifier = self._course

    def add_units(self) -> None:
        introduced: dict[Unit, list[Term]] = defaultdict(list)
        for term in dict.fromkeys(self._terms.values()):
            introduced[term.home].append(term)
        shown = [
            unit
            for unit in self._outline.units
            if not unit.glossary or any(each in introduced for each, _ in descend([unit]))
        ]
        taken: set[str] = set()
        ids = _unit_ids(shown, boilerplate(self._outline), taken)
        term_ids = _term_ids([term for unit, _ in descend(shown) for term in introduced.get(unit, ())], taken)
        for unit, parent in descend(shown):
            kind = psi.CHAPTER if parent is None or parent.grouping else psi.SECTION
            unit.id = ids[unit]
            topic = self._topic(unit.id, psi.TERM if unit.concept else kind, unit.title, unit.aliases)
            self._place(unit, topic, parent)
            self._describe(topic, description(unit), unit.link or _first_link(unit))
            for link in unit.more_links:
                self._link(topic, link, ATTACHMENT)
            for term in introduced.get(unit, ()):
                topic = self._topic(term_ids[term], psi.TERM, term.name, term.aliases)
                if term.is_found:
                    topic.types = [*topic.types, self._vocabulary[psi.FOUND]]
                self._place(term, topic, unit)
                self._describe(topic, term.excerpt, term.link)
                self._link(topic, term.glossary_link, GLOSSARY)

    def add_relations(self) -> None:
        for dependent, prerequisite in self._outline.prerequisites:
            self._relate(psi.REQUIRES, self._find(dependent), self._find(prerequisite))
        for source, target in self._outline.references:
            referrer, referent = self._find(source), self._find(target)
            if referrer and referent and not self._nested(referrer, referent):
                self._relate(psi.CROSS_REFERENCE, referrer, referent)
        for term in dict.fromkeys(self._terms.values()):
            for user in term.users:
                kind = psi.MENTIONS if term.is_found else psi.USES
                self._relate(kind, self._topics.get(user), self._topics.get(term))
        for hint in self._hints:
            concepts = frozenset(self._topics[term] for term in hint.concepts if term in self._topics)
            self._relate(psi.BUILDS_ON, self._topics.get(hint.unit), self._topics.get(hint.source), concepts)

    def add_assets(self, assets: Iterable[str]) -> None:
        linked = {
            occurrence.value.partition("#")[0]
            for topic in self.topic_map.topics
            for occurrence in topic.occurrences
            if occurrence.datatype == psi.ANY_URI
        }
        asset = self._vocabulary[psi.ASSET]
        self._course.occurrences = [
            *self._course.occurrences,
            *(Occurrence(iri, psi.ANY_URI, asset) for iri in sorted(set(assets) - linked)),
        ]

    def _topic(self, topic_id: str, kind: str, name: str, aliases: list[str]) -> Topic:
        name = tidy(name) or "Untitled"
        others = {fold(alias): tidy(alias) for alias in aliases if fold(alias) not in ("", fold(name))}
        topic = Topic(
            topic_id,
            item_identifiers=[f"{self.topic_map.base}#{topic_id}"],
            types=[self._vocabulary[kind]],
            names=[
                Name(name, self._vocabulary[psi.TOPIC_NAME]),
                *(Name(alias, self._vocabulary[psi.ALIAS]) for alias in others.values()),
            ],
            declared=True,
        )
        self.topic_map.topics.append(topic)
        return topic

    def _place(self, item: Unit | Term, topic: Topic, parent: Unit | None) -> None:
        self._topics[item] = topic
        if self._outline.ordered:
            self._occur(topic, psi.POSITION, str(len(self._topics)), psi.INTEGER)
        if parent:
            self._parents[topic] = self._topics[parent]
            self._relate(psi.CONTAINS, self._topics[parent], topic)

    def _describe(self, topic: Topic, excerpt: str, link: str) -> None:
        if text := tidy(excerpt):
            self._occur(topic, psi.DESCRIPTION, text, psi.STRING)
        self._link(topic, link, psi.MATERIAL)

    def _link(self, topic: Topic, link: str, kind: str) -> None:
        iri = link and self._locate(link)
        if iri and iri not in (each.value for each in topic.occurrences):
            self._occur(topic, kind, iri, psi.ANY_URI)

    def _occur(self, topic: Topic, kind: str, value: str, datatype: str) -> None:
        topic.occurrences = [*topic.occurrences, Occurrence(value, datatype, self._vocabulary[kind])]

    def _find(self, node: Node) -> Topic | None:
        item = self._terms.get(term_key(node)) if isinstance(node, str) else node
        return self._topics.get(item) if item else None

    def _nested(self, one: Topic, other: Topic) -> bool:
        """A chapter's pointer to its own section says nothing that the rings do not."""
        for inner, outer in ((one, other), (other, one)):
            while inner in self._parents:
                inner = self._parents[inner]
                if inner is outer:
                    return True
        return False

    def _relate(
        self, kind: str, first: Topic | None, second: Topic | None, scope: frozenset[Topic] = frozenset()
    ) -> None:
        if first is None or second is None or (kind, first, second) in self._related:
            return
        # A topic that requires itself stays, so that the check for cycles can report it.
        if first is second and kind != psi.REQUIRES:
            return
        self._related.add((kind, first, second))
        roles = [
            Role(self._vocabulary[role], player)
            for (role, _), player in zip(ROLES[kind], (first, second), strict=True)
        ]
        self.topic_map.associations.append(Association(self._vocabulary[kind], roles, scope))


def section_ids(note: Unit) -> dict[Unit, str]:
    """Of all below a unit that has its id, as long as no other unit has taken them."""
    return _unit_ids(note.children, set(), set(), note)


def _unit_ids(
    units: list[Unit], routine: set[Unit], taken: set[str], top: Unit | None = None
) -> dict[Unit, str]:
    """A label is an id as it stands. A title is qualified by the parent's id, so that a namesake
    added to another chapter changes nothing here."""
    ids = {top: top.id} if top else {}
    parents = dict(descend(units, top))
    for unit, above in parents.items():
        parent, is_peer = above, unit.is_peer
        while parent and is_peer:
            is_peer = parent.is_peer
            parent = parents[parent]
        if unit.label:
            wishes = [slug(unit.label), f"{slug(unit.label)}-{digest(unit.label)}"]
        else:
            qualified = parent is not None and (not parent.grouping or unit in routine)
            prefix = f"{ids[parent]}." if parent and qualified else ""
            *within, title = unit.id_titles or (unit.title,)
            prefix += "".join(f"{slug(unnumbered(each))}." for each in within)
            wishes = [prefix + slug(unnumbered(title)), prefix + slug(title)]
            if parent and not qualified:
                wishes.append(f"{ids[parent]}.{slug(title)}")
        wishes = [wish if wish[0].isalpha() else f"n{wish}" for wish in wishes]
        ids[unit] = unused(next((wish for wish in wishes if wish not in taken), wishes[-1]), taken)
    return ids


def _term_ids(terms: list[Term], taken: set[str]) -> dict[Term, str]:
    """Marked terms choose first, so that their ids do not depend on what is found."""
    ids = {}
    for term in sorted(terms, key=lambda each: each.is_found):
        wanted = f"term-{slug(term.label or term.name)}"
        ids[term] = unused(f"{wanted}-{digest(term.name)}" if wanted in taken else wanted, taken)
    return ids


def _first_link(unit: Unit) -> str:
    """A unit that only holds others opens where they begin. A row of a table has no such beginning."""
    first = (each for each, _ in islice(descend(unit.children), 20) if each.link and not each.concept)
    return next((each.link for each in first), "")


def description(unit: Unit) -> str:
    titles = [child.title for child in unit.children]
    return tidy(unit.excerpt or " · ".join(titles[:6]) + (" …" if len(titles) > 6 else ""))
