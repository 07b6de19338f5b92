"""Write canonical XTM (ISO 13250-4): two maps are the same if and only if this text is."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from unicodedata import normalize

from topicmaps import iris, psi
from topicmaps.formats.written_identifiers import all_topics
from topicmaps.formats.xml_text import escape
from topicmaps.model import Association, Name, Occurrence, Reifiable, Role, Topic, TopicMap, Variant

_NUMBER = re.compile(r"\s*([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?\s*")

# Sets are ordered by their size, and then member by member.
_SetKey = tuple[int, list[int]]


def serialise(topic_map: TopicMap) -> Iterator[str]:
    return (line + "\n" for line in _Canon(topic_map).lines())


def _spell_out_types(topics: list[Topic], associations: list[Association]) -> None:
    """Add the type-instance associations that `Topic.types` stands for, and the topics that they need."""
    if not any(topic.types for topic in topics):
        return
    needed = []
    for iri in (psi.TYPE_INSTANCE, psi.TYPE, psi.INSTANCE):
        found = next(
            (each for each in topics if iri in (*each.subject_identifiers, *each.item_identifiers)), None
        )
        if found is None:
            topics.append(found := Topic(subject_identifiers=[iri]))
        needed.append(found)
    relation, type_role, instance_role = needed
    stated = {
        frozenset((role.type, role.player) for role in association.roles)
        for association in associations
        if association.type is relation and not association.scope
    }
    associations += (
        Association(relation, [Role(type_role, kind), Role(instance_role, topic)])
        for topic in topics
        for kind in topic.types
        if frozenset([(type_role, kind), (instance_role, topic)]) not in stated
    )


def _canonical_number(value: str, datatype: str) -> str:
    number = _NUMBER.fullmatch(value)
    if number is None or (datatype == psi.INTEGER and number[3] is not None):
        return value
    whole, fraction = number[2].lstrip("0"), (number[3] or "").rstrip("0")
    sign = "-" if number[1] == "-" and (whole or fraction) else ""
    return sign + (whole or "0") + (f".{fraction or 0}" if datatype == psi.DECIMAL else "")


class _Canon:
    def __init__(self, topic_map: TopicMap) -> None:
        self._map = topic_map
        self._document = iris.normal(topic_map.base)
        parts = self._document.split("/")
        # The folders around the document, innermost first. The host alone is none.
        self._folders = [
            "/".join(parts[:end]) + "/" for end in range(len(parts) - 1, min(3, len(parts) - 2), -1)
        ]
        self._topics, self._associations = all_topics(topic_map), list(topic_map.associations)
        _spell_out_types(self._topics, self._associations)
        self._topics.sort(key=self._topic_key)
        self._numbers = {topic: number for number, topic in enumerate(self._topics, 1)}
        self._associations.sort(key=self._association_key)

    def _locator(self, iri: str) -> str:
        iri = iris.normal(iri)
        if self._document and iri.startswith(self._document) and iri[len(self._document) :][:1] in "#?":
            iri = iri[len(self._document) :]
        elif self._document:
            iri = next((iri[len(folder) :] for folder in self._folders if iri.startswith(folder)), iri)
        return normalize("NFC", iri)

    def _locators(self, identifiers: Iterable[str]) -> list[str]:
        return sorted(map(self._locator, identifiers))

    def _value(self, statement: Occurrence | Variant) -> str:
        if statement.datatype == psi.ANY_URI:
            return self._locator(statement.value)
        if statement.datatype in (psi.INTEGER, psi.DECIMAL):
            return _canonical_number(statement.value, statement.datatype)
        return normalize("NFC", statement.value)

    def _topic_key(self, topic: Topic) -> list[tuple[int, list[str]]]:
        sets = (topic.subject_identifiers, topic.subject_locators, topic.item_identifiers)
        return [(len(each), self._locators(each)) for each in sets]

    def _scope_key(self, scope: frozenset[Topic]) -> _SetKey:
        return len(scope), sorted(self._numbers[theme] for theme in scope)

    def _role_key(self, role: Role) -> tuple[int, int]:
        return self._numbers[role.player], self._numbers[role.type]

    def _association_key(self, association: Association) -> tuple[int, int, list[tuple[int, int]], _SetKey]:
        roles = sorted(map(self._role_key, association.roles))
        return self._numbers[association.type], len(roles), roles, self._scope_key(association.scope)

    def _name_key(self, name: Name) -> tuple[str, int, _SetKey]:
        return normalize("NFC", name.value), self._numbers[name.type], self._scope_key(name.scope)

    def _valued_key(self, statement: Occurrence | Variant) -> tuple[str, str, int, _SetKey]:
        kind = self._numbers[statement.type] if isinstance(statement, Occurrence) else 0
        return (
            self._value(statement),
            self._locator(statement.datatype),
            kind,
            self._scope_key(statement.scope),
        )

    def lines(self) -> Iterator[str]:
        played = defaultdict(list)
        for number, association in enumerate(self._associations, 1):
            for position, role in enumerate(sorted(association.roles, key=self._role_key), 1):
                played[role.player].append((self._numbers[role.type], number, position))
        yield f"<topicMap{self._reifier(self._map)}>"
        yield from self._identifiers("itemIdentifiers", self._map.item_identifiers)
        for number, topic in enumerate(self._topics, 1):
            yield f'<topic number="{number}">'
            yield from self._topic(topic)
            for _, association_number, position in sorted(played.get(topic, ())):
                yield f'<rolePlayed ref="association.{association_number}.role.{position}"></rolePlayed>'
            yield "</topic>"
        for number, association in enumerate(self._associations, 1):
            yield from self._element("association", number, association, self._association(association))
        yield "</topicMap>"

    def _reifier(self, construct: Reifiable) -> str:
        return f' reifier="{self._numbers[construct.reifier]}"' if construct.reifier else ""

    def _pointer(self, tag: str, topic: Topic) -> str:
        return f'<{tag} topicref="{self._numbers[topic]}"></{tag}>'

    def _element(self, tag: str, number: int, construct: Reifiable, body: Iterable[str]) -> Iterator[str]:
        yield f'<{tag} number="{number}"{self._reifier(construct)}>'
        yield from body
        yield from self._identifiers("itemIdentifiers", construct.item_identifiers)
        yield f"</{tag}>"

    def _identifiers(self, tag: str, identifiers: Sequence[str]) -> Iterator[str]:
        if identifiers:
            yield f"<{tag}>"
            yield from (f"<locator>{escape(locator)}</locator>" for locator in self._locators(identifiers))
            yield f"</{tag}>"

    def _scope(self, scope: frozenset[Topic]) -> Iterator[str]:
        if scope:
            yield "<scope>"
            for theme in sorted(scope, key=self._numbers.__getitem__):
                yield self._pointer("scopingTopic", theme)
            yield "</scope>"

    def _topic(self, topic: Topic) -> Iterator[str]:
        yield from self._identifiers("subjectIdentifiers", topic.subject_identifiers)
        yield from self._identifiers("subjectLocators", topic.subject_locators)
        yield from self._identifiers("itemIdentifiers", topic.item_identifiers)
        for number, name in enumerate(sorted(topic.names, key=self._name_key), 1):
            yield from self._element("name", number, name, self._name(name))
        for number, occurrence in enumerate(sorted(topic.occurrences, key=self._valued_key), 1):
            yield from self._element("occurrence", number, occurrence, self._valued(occurrence))

    def _name(self, name: Name) -> Iterator[str]:
        yield f"<value>{escape(normalize('NFC', name.value))}</value>"
        yield self._pointer("type", name.type)
        yield from self._scope(name.scope)
        for number, variant in enumerate(sorted(name.variants, key=self._valued_key), 1):
            yield from self._element("variant", number, variant, self._valued(variant))

    def _valued(self, statement: Occurrence | Variant) -> Iterator[str]:
        yield f"<value>{escape(self._value(statement))}</value>"
        yield f"<datatype>{escape(self._locator(statement.datatype))}</datatype>"
        if isinstance(statement, Occurrence):
            yield self._pointer("type", statement.type)
        yield from self._scope(statement.scope)

    def _association(self, association: Association) -> Iterator[str]:
        yield self._pointer("type", association.type)
        for number, role in enumerate(sorted(association.roles, key=self._role_key), 1):
            body = [self._pointer("player", role.player), self._pointer("type", role.type)]
            yield from self._element("role", number, role, body)
        yield from self._scope(association.scope)
