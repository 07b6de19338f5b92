"""Read JTM 1.0 and 1.1: a whole map, or a detached topic, name, occurrence or association."""

import sys
from collections.abc import Iterator
from typing import Any

from topicmaps import iris, psi
from topicmaps.formats.jtm.parser import Lines, parse
from topicmaps.formats.tokens import join_surrogates
from topicmaps.model import Name, Reifiable, Role, Topic
from topicmaps.reading import faults, sniffing
from topicmaps.reading.builder import Draft, Scope
from topicmaps.reading.document import Document

_Item = dict[str, Any]

_MARKS = {"reifier", "item_identifiers"}
_IDENTITIES = {"ii:": "item_identifiers", "si:": "subject_identifiers", "sl:": "subject_locators"}
_MEMBERS = {
    "topicmap": {*_MARKS, "topics", "associations"},
    "topic": {*_IDENTITIES.values(), "instance_of", "names", "occurrences"},
    "name": {*_MARKS, "value", "type", "scope", "variants"},
    "variant": {*_MARKS, "value", "datatype", "scope"},
    "occurrence": {*_MARKS, "value", "datatype", "type", "scope"},
    "association": {*_MARKS, "type", "scope", "roles"},
    "role": {*_MARKS, "type", "player"},
}
_ENVELOPE = {"version", "item_type", "prefixes", "parent"}


def read(document: Document, text: str) -> None:
    root, lines = parse(document, text)
    _Reader(document, lines).read(root)


class _Reader:
    def __init__(self, document: Document, lines: Lines) -> None:
        self._document = document
        self._builder = document.builder
        self._lines = lines
        self._line = 1
        self._version = ""
        self._prefixes = {"xsd": psi.XSD}
        self._known: dict[str, Draft] = {}

    def read(self, root: _Item) -> None:
        kind = root.get("item_type")
        if not isinstance(kind, str):
            if not any(isinstance(root.get(key), list) for key in ("topics", "associations")):
                raise self._document.error(f'This is JSON without an "item_type", not {sniffing.EXPECTED}.')
            self._fault(faults.IRREGULAR, 'no "item_type"')
            kind = "topicmap"
        kind = kind.lower()
        if kind not in _MEMBERS or kind in ("role", "variant"):
            raise self._document.error(f'A JTM item of the type "{faults.excerpt(kind)}" makes no map alone.')
        self._read_header(root)
        self._check_members(root, kind)
        if kind == "topicmap":
            self._map(root)
        elif kind == "topic":
            self._topic(root)
        elif kind == "association":
            self._association(root)
        else:
            (self._name if kind == "name" else self._occurrence)(self._parent(root), root)

    def _read_header(self, root: _Item) -> None:
        self._version = self._string(root, "version") or ""
        if self._version not in ("1.0", "1.1"):
            self._fault(faults.IRREGULAR, 'a "version" other than "1.0" or "1.1"')
        prefixes = root.get("prefixes")
        if isinstance(prefixes, dict):
            self._needs_11("prefixes")
            for prefix in prefixes:
                self._prefixes[prefix] = self._document.stem(self._string(prefixes, prefix) or "", 1)
            if self._prefixes["xsd"] != psi.XSD:
                self._fault(faults.IRREGULAR, 'another meaning for the prefix "xsd"')
        elif prefixes is not None:
            self._fault(faults.UNKNOWN_PART, '"prefixes" that is no object')

    def _fault(self, fault: faults.Fault, example: str) -> None:
        self._builder.fault(fault, example, self._line)

    def _needs_11(self, member: str) -> None:
        if self._version == "1.0":
            self._fault(faults.IRREGULAR, f'"{member}" in JTM 1.0')

    def _check_members(self, item: _Item, kind: str) -> None:
        if not item.keys() <= _MEMBERS[kind]:
            for key in sorted(item.keys() - _MEMBERS[kind] - _ENVELOPE):
                self._fault(faults.UNKNOWN_PART, f'"{key}" in a {kind}')

    def _text(self, value: object, key: str) -> str | None:
        if not isinstance(value, str):
            self._fault(faults.UNKNOWN_PART, f'"{key}" that is no string')
            return None
        if not value.isascii() and join_surrogates(value) is None:
            raise self._document.error("A \\u escape gives only half of a character; correct it.", self._line)
        return value

    def _string(self, item: _Item, key: str) -> str | None:
        return None if item.get(key) is None else self._text(item[key], key)

    def _array(self, item: _Item, key: str) -> list[Any]:
        value = item.get(key)
        if value is None or isinstance(value, list):
            return value or []
        self._fault(faults.IRREGULAR, f'"{key}" that is no array')
        return [value]

    def _strings(self, item: _Item, key: str) -> list[str]:
        return [text for value in self._array(item, key) if (text := self._text(value, key)) is not None]

    def _items(self, item: _Item, kind: str) -> Iterator[_Item]:
        for child in self._array(item, kind + "s"):
            if isinstance(child, dict):
                self._line = self._lines.get(id(child), self._line)
                self._check_members(child, kind)
                yield child
            else:
                self._fault(faults.UNKNOWN_PART, f"a {kind} that is no object")

    def _link(self, reference: str) -> str:
        if reference[:1] == "[" and (self._version != "1.0" or len(self._prefixes) > 1):
            prefix, colon, local = reference[1:-1].partition(":")
            if reference[-1] == "]" and colon and prefix in self._prefixes:
                reference = self._prefixes[prefix] + local
            else:
                self._fault(faults.UNKNOWN_PREFIX, reference)
        return iris.resolve(self._document.iri, reference.strip())

    def _reference(self, reference: str | None) -> Draft | None:
        if reference is None or reference in self._known:
            return self._known.get(reference or "")
        if reference[:3] not in _IDENTITIES:
            self._fault(faults.UNKNOWN_PART, f'the reference "{reference}", which lacks ii:, si: or sl:')
            return None
        builder = self._builder
        find = {"ii:": builder.by_item, "si:": builder.by_subject, "sl:": builder.by_locator}[reference[:3]]
        topic = self._known[reference] = find(iris.normal(self._link(reference[3:])), self._line)
        builder.expected.append(topic)
        return topic

    def _references(self, item: _Item, key: str) -> list[Topic]:
        return [topic for reference in self._strings(item, key) if (topic := self._reference(reference))]

    def _type(self, item: _Item, generic: str) -> Topic:
        kind = self._reference(self._string(item, "type"))
        if kind is None:
            self._fault(faults.MISSING_TYPE, generic.removeprefix(psi.XTM1_CORE))
        return kind or self._builder.by_subject(generic)

    def _scope(self, item: _Item) -> Scope:
        return self._builder.scope(self._references(item, "scope"), self._document.themes)

    def _mark(self, construct: Reifiable, item: _Item) -> None:
        if _MARKS.isdisjoint(item):
            return
        for reference in self._strings(item, "item_identifiers"):
            self._builder.identify(construct, iris.normal(self._link(reference)), self._line)
        reifier = self._reference(self._string(item, "reifier"))
        # The topic that reifies a merged map does not reify the map that merges it.
        if reifier and not (construct is self._builder.map and self._document.parent):
            self._builder.reify(construct, reifier, self._line)

    def _map(self, item: _Item) -> None:
        self._mark(self._builder.map, item)
        for topic in self._items(item, "topic"):
            self._topic(topic)
        for association in self._items(item, "association"):
            self._association(association)

    def _parent(self, item: _Item) -> Draft:
        topics = [
            topic for reference in self._strings(item, "parent") if (topic := self._reference(reference))
        ]
        if not topics:
            return self._anonymous()
        self._builder.declare(topics[0], self._line)
        for other in topics[1:]:
            self._builder.merge(topics[0], other)
        return topics[0]

    def _anonymous(self) -> Draft:
        return self._builder.anonymous(self._document.identifier("#"), self._line)

    def _topic(self, item: _Item) -> None:
        builder = self._builder
        topic = None
        for key, find, add in (
            ("item_identifiers", builder.by_item, builder.add_item),
            ("subject_identifiers", builder.by_subject, builder.add_subject),
            ("subject_locators", builder.by_locator, builder.add_locator),
        ):
            for reference in self._strings(item, key):
                iri = iris.normal(self._link(reference))
                if topic is None:
                    topic = find(iri)
                    builder.declare(topic, self._line)
                else:
                    add(topic, iri)
        topic = topic or self._anonymous()
        if "instance_of" in item:
            self._needs_11("instance_of")
            topic.types += self._references(item, "instance_of")
        for name in self._items(item, "name"):
            self._name(topic, name)
        for occurrence in self._items(item, "occurrence"):
            self._occurrence(topic, occurrence)

    def _name(self, topic: Draft, item: _Item) -> None:
        value = self._string(item, "value")
        if value is None:
            self._fault(faults.MISSING_PART, 'a name without "value"')
            return
        name = self._builder.name(
            topic, value, self._reference(self._string(item, "type")), self._scope(item)
        )
        self._mark(name, item)
        for variant in self._items(item, "variant"):
            self._variant(name, variant)

    def _data(self, item: _Item) -> tuple[str, str] | None:
        value, datatype = self._string(item, "value"), self._string(item, "datatype")
        if value is None:
            self._fault(faults.MISSING_PART, 'an occurrence or variant without "value"')
            return None
        datatype = sys.intern(self._link(datatype)) if datatype else psi.STRING
        return self._link(value) if datatype == psi.ANY_URI else value, datatype

    def _variant(self, name: Name, item: _Item) -> None:
        if data := self._data(item):
            self._mark(self._builder.variant(name, *data, self._references(item, "scope")), item)

    def _occurrence(self, topic: Draft, item: _Item) -> None:
        if data := self._data(item):
            kind = self._type(item, psi.XTM1_OCCURRENCE)
            self._mark(self._builder.occurrence(topic, *data, kind, self._scope(item), self._line), item)

    def _association(self, item: _Item) -> None:
        roles = []
        for member in self._items(item, "role"):
            if player := self._reference(self._string(member, "player")):
                roles.append(Role(self._type(member, psi.XTM1_ROLE), player))
                self._mark(roles[-1], member)
            else:
                self._fault(faults.MISSING_PART, 'a role without "player"')
        if roles:
            kind = self._type(item, psi.XTM1_ASSOCIATION)
            self._mark(self._builder.association(kind, roles, self._scope(item), self._line), item)
        else:
            self._fault(faults.MISSING_PART, 'an association without "roles"')
