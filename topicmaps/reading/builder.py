"""Gather what the readers find. Merges are only noted here; `topicmaps.reading.merging` carries them out."""

from typing import TYPE_CHECKING

from topicmaps import limits, psi
from topicmaps.errors import TopicMapError
from topicmaps.model import Association, Name, Occurrence, Reifiable, Role, Topic, TopicMap, Variant
from topicmaps.reading import faults

Scope = frozenset[Topic]
Place = tuple[str | None, int | None]
UNSCOPED: Scope = frozenset()

if TYPE_CHECKING:

    class Draft(Topic):
        """A topic whose sequences are lists that may still grow."""

        item_identifiers: list[str]
        subject_identifiers: list[str]
        subject_locators: list[str]
        types: list[Topic]
        names: list[Name]
        occurrences: list[Occurrence]

else:
    Draft = Topic


class Builder:
    """A map under construction. A topic once handed out stays valid, whatever it is merged with later.

    Identifiers passed in are absolute and in `iris.normal` form.
    """

    def __init__(self, base: str, report: faults.Report) -> None:
        self.map = TopicMap(base)
        self.report = report
        self.file: str | None = None
        """The file being read."""
        self.topics: list[Draft] = []
        self.items: dict[str, Draft] = {}
        self.subjects: dict[str, Draft] = {}
        self.locators: dict[str, Draft] = {}
        self.successors: dict[Topic, Topic] = {}
        """For each topic that was merged away, a step towards the one that stands for it."""
        self.marked: dict[Reifiable, Place] = {}
        """The constructs other than topics that have an identifier or a reifier."""
        self.indicated: list[tuple[Reifiable, str]] = []
        """Identifiers that make a reifier of the topic that has them as subject identifier (XTM 1.0)."""
        self.expected: list[Topic] = []
        """Topics that were referred to in a way that calls for a definition."""
        self._anonymous_count = 0
        self._scopes: dict[Scope, Scope] = {UNSCOPED: UNSCOPED}

    def fault(self, fault: faults.Fault, example: str, line: int | None) -> None:
        self.report.add(fault, example, self.file, line)

    def _new_topic(self, line: int | None = None) -> Draft:
        topic = Draft("", [], [], [], [], [], [], None, False, self.file, line)
        self.topics.append(topic)
        return topic

    def by_item(self, iri: str, line: int | None = None) -> Draft:
        topic = self.items.get(iri)
        if topic is None:
            topic = self.items[iri] = self.subjects.get(iri) or self._new_topic(line)
            topic.item_identifiers.append(iri)
        return topic

    def by_subject(self, iri: str, line: int | None = None) -> Draft:
        topic = self.subjects.get(iri)
        if topic is None:
            topic = self.subjects[iri] = self.items.get(iri) or self._new_topic(line)
            topic.subject_identifiers.append(iri)
        return topic

    def by_locator(self, iri: str, line: int | None = None) -> Draft:
        topic = self.locators.get(iri)
        if topic is None:
            topic = self.locators[iri] = self._new_topic(line)
            topic.subject_locators.append(iri)
        return topic

    def anonymous(self, prefix: str, line: int | None) -> Draft:
        """A topic that the file defines without giving it any identity."""
        self.fault(faults.NO_IDENTITY, "no identifier of any kind", line)
        self._anonymous_count += 1
        topic = self.by_item(f"{prefix}$topic-{self._anonymous_count}")
        self.declare(topic, line)
        return topic

    def declare(self, topic: Draft, line: int | None) -> None:
        """Note that the file defines `topic` here. The first definition is the one that counts."""
        if not topic.declared:
            topic.declared = True
            topic.file = self.file
            topic.line = line

    def add_item(self, topic: Draft, iri: str) -> None:
        self._add(topic, iri, topic.item_identifiers, self.items, self.subjects)

    def add_subject(self, topic: Draft, iri: str) -> None:
        self._add(topic, iri, topic.subject_identifiers, self.subjects, self.items)

    def add_locator(self, topic: Draft, iri: str) -> None:
        self._add(topic, iri, topic.subject_locators, self.locators, self.locators)

    def _add(
        self, topic: Draft, iri: str, held: list[str], index: dict[str, Draft], akin: dict[str, Draft]
    ) -> None:
        other = index.get(iri)
        if other is None:
            index[iri] = topic
            held.append(iri)
            other = akin.get(iri)
        if other is not None:
            self.merge(topic, other)

    def merge(self, topic: Topic, other: Topic) -> None:
        topic, other = self.survivor(topic), self.survivor(other)
        if topic is not other:
            # The topic that was defined first gives the merged one its id and its line.
            earlier = topic.declared and topic.file == other.file and (topic.line or 0) < (other.line or 0)
            if other.declared and not earlier:
                topic, other = other, topic
            self.successors[other] = topic

    def survivor(self, topic: Topic) -> Topic:
        """The topic that stands for `topic` after the merges noted so far."""
        successors = self.successors
        last = topic
        while last in successors:
            last = successors[last]
        while topic is not last:
            successors[topic], topic = last, successors[topic]
        return last

    def scope(self, themes: list[Topic], inherited: Scope = UNSCOPED) -> Scope:
        """Equal scopes share one object: a large map has a handful of them, used very often."""
        if not themes:
            return inherited
        scope = inherited.union(themes)
        if len(scope) > limits.THEMES:
            raise TopicMapError(f"A scope has more themes than the limit of {limits.THEMES:,}.", self.file)
        return self._scopes.setdefault(scope, scope)

    def name(self, topic: Draft, value: str, kind: Topic | None, scope: Scope) -> Name:
        name = Name(value, kind or self.by_subject(psi.TOPIC_NAME), scope)
        topic.names.append(name)
        return name

    def variant(self, name: Name, value: str, datatype: str, themes: list[Topic]) -> Variant:
        variant = Variant(value, datatype, self.scope(themes, name.scope))
        if isinstance(name.variants, list):
            name.variants.append(variant)
        else:
            name.variants = [variant]
        return variant

    def occurrence(
        self, topic: Draft, value: str, datatype: str, kind: Topic, scope: Scope, line: int | None
    ) -> Occurrence:
        occurrence = Occurrence(value, datatype, kind, scope, None, (), self.file, line)
        topic.occurrences.append(occurrence)
        return occurrence

    def association(self, kind: Topic, roles: list[Role], scope: Scope, line: int | None) -> Association:
        association = Association(kind, roles, scope, None, (), self.file, line)
        self.map.associations.append(association)
        return association

    def identify(self, construct: Reifiable, iri: str, line: int | None) -> None:
        if isinstance(construct.item_identifiers, list):
            construct.item_identifiers.append(iri)
        else:
            construct.item_identifiers = [iri]
        self.marked.setdefault(construct, (self.file, line))

    def reify(self, construct: Reifiable, reifier: Topic, line: int | None) -> None:
        if construct.reifier is None:
            construct.reifier = reifier
        else:
            self.merge(reifier, construct.reifier)
        self.marked.setdefault(construct, (self.file, line))
