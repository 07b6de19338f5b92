"""How the writers identify topics, so that the file reads back as the same map with the same ids."""

from collections.abc import Iterator
from dataclasses import dataclass

from topicmaps import ids, iris, psi
from topicmaps.model import Association, Name, Occurrence, Role, Topic, TopicMap, Variant


@dataclass(slots=True)
class Identity:
    """A topic's identifiers, as references relative to the file."""

    items: list[str]
    subjects: list[str]
    locators: list[str]


class Identities:
    def __init__(self, topic_map: TopicMap) -> None:
        self._base = topic_map.base
        used = dict.fromkeys(_used_topics(topic_map))
        topics = list(dict.fromkeys([*topic_map.topics, *used]))
        self._identities: dict[Topic, Identity] = {}
        self.written: list[Topic] = []
        """The topics that need a definition, in order."""
        for number, (topic, derived) in enumerate(zip(topics, ids.choose(topics, self._base), strict=True)):
            identity = self._identities[topic] = Identity(
                [self.identifier(iri) for iri in topic.item_identifiers],
                [self.identifier(iri) for iri in topic.subject_identifiers],
                [self.identifier(iri) for iri in topic.subject_locators],
            )
            own = "#" + (topic.id or f"$topic-{number}")
            anonymous = not (identity.items or identity.subjects or identity.locators)
            if own in identity.items or anonymous or topic.id not in ("", derived):
                identity.items = [own, *(each for each in identity.items if each != own)]
            # A reference brings such a topic back as it is; defining it would make it count as declared.
            bare = not (identity.items or topic.declared or topic.types or topic.names or topic.occurrences)
            if not (bare and len(identity.subjects + identity.locators) == 1 and topic in used):
                self.written.append(topic)

    def __getitem__(self, topic: Topic) -> Identity:
        return self._identities[topic]

    def link(self, iri: str) -> str:
        return iris.relative(self._base, iri)

    def identifier(self, iri: str) -> str:
        return iris.escaped(self.link(iri))


def all_topics(topic_map: TopicMap) -> list[Topic]:
    """A map that was put together by hand may use topics that it does not list."""
    return list(dict.fromkeys([*topic_map.topics, *_used_topics(topic_map)]))


def is_default_name_type(topic: Topic) -> bool:
    return psi.TOPIC_NAME in topic.subject_identifiers


def _used_topics(topic_map: TopicMap) -> Iterator[Topic]:
    if topic_map.reifier:
        yield topic_map.reifier
    for topic in topic_map.topics:
        yield from topic.types
    for statement in statements(topic_map):
        if not isinstance(statement, Variant):
            yield statement.type
        if isinstance(statement, Role):
            yield statement.player
        elif statement.scope:
            yield from sorted(statement.scope, key=lambda theme: (theme.id, *theme.subject_identifiers))
        if statement.reifier:
            yield statement.reifier


def statements(topic_map: TopicMap) -> Iterator[Association | Role | Name | Variant | Occurrence]:
    for topic in topic_map.topics:
        for name in topic.names:
            yield name
            yield from name.variants
        yield from topic.occurrences
    for association in topic_map.associations:
        yield association
        yield from association.roles
