"""Puts saved notes into a course's topic map. The result shares all other topics with that map."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count, filterfalse
from typing import NamedTuple

from topicmaps import psi
from topicmaps.courses.text import tidy
from topicmaps.model import Association, Name, Occurrence, Role, Topic, TopicMap

_VOCABULARY = (psi.SECTION, psi.CONTAINS, psi.WHOLE, psi.PART, psi.POSITION, psi.DESCRIPTION, psi.MATERIAL)


class Section(NamedTuple):
    id: str
    parent: str
    title: str
    description: str
    address: str


class SavedNote(NamedTuple):
    id: str
    description: str
    sections: list[Section]
    """In their order."""
    former: list[str]
    """The ids of the sections that the map has of it."""
    files: dict[str, bytes]
    """Its page, and the pictures that are embedded in its text."""


class Amendment(NamedTuple):
    topic_map: TopicMap
    """Its saved topics and its added associations come last."""
    successors: dict[Topic, Topic | None]
    """For each topic that is taken out, the one that takes its place."""
    notes: list[tuple[list[Topic], list[Topic]]]
    """Each note with its sections and terms, in teaching order, before and after."""
    moved: dict[Association, Association | None]
    """For each association of those topics but "contains", the one of their successors, in its place."""
    added: list[Association]
    """Which of them contains which."""


def replaced(
    associations: Sequence[Association],
    numbers: Mapping[Association, int],
    moved: Mapping[Association, Association | None],
) -> list[Association]:
    """`numbers` has the place of each, so that only those which have `moved` are looked at."""
    result = list(associations)
    for former in sorted(filter(numbers.__contains__, moved), key=numbers.__getitem__, reverse=True):
        result[numbers[former] : numbers[former] + 1] = filter(None, [moved[former]])
    return result


class Amender:
    """A section whose id is the same keeps its terms and links. One that is gone takes them with it."""

    def __init__(self, topic_map: TopicMap) -> None:
        self._map = topic_map
        self._by_id = {topic.id: topic for topic in topic_map.topics}
        self._words = {iri: topic for topic in topic_map.topics for iri in topic.subject_identifiers}
        self._numbers = dict(zip(topic_map.associations, count()))
        self._named_in: dict[Topic, list[Association]] = defaultdict(list)
        for association in topic_map.associations:
            for topic in (*(role.player for role in association.roles), *association.scope):
                self._named_in[topic].append(association)

    def amend(self, notes: Sequence[SavedNote]) -> Amendment | None:
        """None if a section's id is another topic's, or the map lacks the words for sections."""
        new_ids = [each.id for note in notes for each in note.sections if each.id not in note.former]
        is_taken = len(set(new_ids)) < len(new_ids) or not self._by_id.keys().isdisjoint(new_ids)
        if is_taken or not all(each in self._words for each in _VOCABULARY):
            return None
        spans = [(self._former(note), self._topics(note)) for note in notes]
        fresh = {topic.id: topic for _, topics in spans for topic in topics}
        successors = {topic: fresh.get(topic.id) for topics, _ in spans for topic in topics}
        touched = dict.fromkeys(each for topic in successors for each in self._named_in.get(topic, ()))
        moved = {each: _moved(each, successors) for each in touched if not self._part(each)}
        sections = {id_ for note in notes for id_ in note.former}
        added = [
            again
            for each in touched
            if each not in moved and self._part(each) not in sections and (again := _moved(each, successors))
        ]
        added += [
            self._containing(fresh[each.parent], fresh[each.id]) for note in notes for each in note.sections
        ]
        topic_map = replace(
            self._map,
            topics=[*filterfalse(successors.__contains__, self._map.topics), *fresh.values()],
            associations=replaced(self._map.associations, self._numbers, touched | moved) + added,
        )
        return Amendment(topic_map, successors, spans, moved, added)

    def _part(self, association: Association) -> str | None:
        return association.roles[1].player.id if association.type is self._words[psi.CONTAINS] else None

    def _containing(self, whole: Topic, part: Topic) -> Association:
        words = self._words
        return Association(words[psi.CONTAINS], [Role(words[psi.WHOLE], whole), Role(words[psi.PART], part)])

    def _with_terms(self, id_: str) -> list[Topic]:
        if not (unit := self._by_id.get(id_)):
            return []
        parts = (self._by_id[part] for each in self._named_in.get(unit, ()) if (part := self._part(each)))
        return [unit, *(part for part in parts if self._words.get(psi.TERM) in part.types)]

    def _former(self, note: SavedNote) -> list[Topic]:
        return [topic for id_ in (note.id, *note.former) for topic in self._with_terms(id_)]

    def _topics(self, note: SavedNote) -> list[Topic]:
        unit, *terms = map(replace, self._with_terms(note.id))
        position, described = self._words[psi.POSITION], self._words[psi.DESCRIPTION]
        start = next(int(each.value) for each in unit.occurrences if each.type is position)
        links = [each for each in unit.occurrences if each.type is not described]
        unit.occurrences = [*self._described(note.description), *links]
        topics = [unit, *terms]
        for section in note.sections:
            topics += [self._section(section), *map(replace, self._with_terms(section.id)[1:])]
        # With fractions, all later topics of the course keep their positions.
        for index, topic in enumerate(topics):
            place = Occurrence(f"{start}.{index:0{len(str(len(topics)))}}", psi.DECIMAL, position)
            topic.occurrences = [place, *(each for each in topic.occurrences if each.type is not position)]
        return topics

    def _section(self, section: Section) -> Topic:
        words = self._words
        links = [Occurrence(section.address, psi.ANY_URI, words[psi.MATERIAL])] if section.address else []
        return Topic(
            section.id,
            item_identifiers=[f"{self._map.base}#{section.id}"],
            types=[words[psi.SECTION]],
            names=[Name(tidy(section.title) or "Untitled", words[psi.TOPIC_NAME])],
            occurrences=[*self._described(section.description), *links],
            declared=True,
        )

    def _described(self, text: str) -> list[Occurrence]:
        return [Occurrence(text, psi.STRING, self._words[psi.DESCRIPTION])] if text else []


def _moved(association: Association, successors: dict[Topic, Topic | None]) -> Association | None:
    roles = [
        Role(each.type, player)
        for each in association.roles
        if (player := successors.get(each.player, each.player))
    ]
    scope = frozenset(filter(None, (successors.get(each, each) for each in association.scope)))
    return Association(association.type, roles, scope) if len(roles) == len(association.roles) else None
