"""Write JTM 1.1, one topic or association to a line. The same map always gives the same text."""

import json
from collections.abc import Iterable, Iterator

from topicmaps import psi
from topicmaps.formats.written_identifiers import Identities, is_default_name_type
from topicmaps.model import Association, Name, Occurrence, Reifiable, Topic, TopicMap, Variant

_Item = dict[str, object]
_encode = json.JSONEncoder(ensure_ascii=False).encode


def serialise(topic_map: TopicMap) -> Iterator[str]:
    writer = _Writer(topic_map)
    yield _encode(writer.item(topic_map, version="1.1", item_type="topicmap")).removesuffix("}")
    yield from _array("topics", map(writer.topic, writer.identities.written))
    yield from _array("associations", map(writer.association, topic_map.associations))
    yield "}\n"


def _array(key: str, items: Iterable[_Item]) -> Iterator[str]:
    yield f',\n "{key}": ['
    for number, item in enumerate(items):
        yield f"{',' if number else ''}\n  {_encode(item)}"
    yield "\n ]"


def _present(members: _Item) -> _Item:
    return {key: value for key, value in members.items() if value or value == ""}


class _Writer:
    def __init__(self, topic_map: TopicMap) -> None:
        self.identities = Identities(topic_map)

    def _reference(self, topic: Topic) -> str:
        identity = self.identities[topic]
        if identity.items:
            return "ii:" + identity.items[0]
        return "si:" + identity.subjects[0] if identity.subjects else "sl:" + identity.locators[0]

    def _scope(self, scope: frozenset[Topic]) -> list[str]:
        return sorted(map(self._reference, scope))

    def item(self, construct: Reifiable, **members: object) -> _Item:
        members["reifier"] = construct.reifier and self._reference(construct.reifier)
        members["item_identifiers"] = [self.identities.identifier(iri) for iri in construct.item_identifiers]
        return _present(members)

    def topic(self, topic: Topic) -> _Item:
        identity = self.identities[topic]
        return _present(
            {
                "item_identifiers": identity.items,
                "subject_identifiers": identity.subjects,
                "subject_locators": identity.locators,
                "instance_of": [self._reference(kind) for kind in topic.types],
                "names": [self._name(name) for name in topic.names],
                "occurrences": [
                    self._valued(each, each.scope, type=self._reference(each.type))
                    for each in topic.occurrences
                ],
            }
        )

    def _name(self, name: Name) -> _Item:
        return self.item(
            name,
            value=name.value,
            type=None if is_default_name_type(name.type) else self._reference(name.type),
            scope=self._scope(name.scope),
            variants=[self._valued(each, each.scope - name.scope or each.scope) for each in name.variants],
        )

    def _valued(self, statement: Occurrence | Variant, scope: frozenset[Topic], **members: object) -> _Item:
        is_link = statement.datatype == psi.ANY_URI
        return self.item(
            statement,
            value=self.identities.link(statement.value) if is_link else statement.value,
            datatype=None if statement.datatype == psi.STRING else self.identities.link(statement.datatype),
            **members,
            scope=self._scope(scope),
        )

    def association(self, association: Association) -> _Item:
        return self.item(
            association,
            type=self._reference(association.type),
            scope=self._scope(association.scope),
            roles=[
                self.item(role, type=self._reference(role.type), player=self._reference(role.player))
                for role in association.roles
            ],
        )
