"""Write XTM 2.1. The same map always gives the same text."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from lxml import etree

from topicmaps import psi
from topicmaps.formats.written_identifiers import Identities, is_default_name_type
from topicmaps.formats.xml_text import attribute, content, is_name
from topicmaps.formats.xtm.elements import XTM2
from topicmaps.model import Association, Name, Occurrence, Reifiable, Topic, TopicMap, Variant

# What xsd:anyURI rejects: a stray percent sign, a second fragment, brackets, or a port that is no number.
_NO_URI = re.compile(r"%(?![0-9A-Fa-f]{2})|#.*#|[\[\]]|^[^/]*//[^/?#]*(?::[^/?#]*[^/?#\d]|:(?![^/?#])|@.*@)")
# Schema validators follow an older edition of XML, which allowed fewer letters in names.
_SAFE_ID = re.compile("[\0-\u0131\u0388-\u03ce\u0410-\u044f\u3041-\u3094\u30a1-\u30fa\u4e00-\u9fa5]*")


def serialise(topic_map: TopicMap) -> Iterator[str]:
    writer = _Writer(topic_map)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield f'<topicMap xmlns="{XTM2}" version="2.1">\n'
    yield from _indented(writer.marks(topic_map))
    for topic in writer.identities.written:
        yield from _indented(writer.topic(topic))
    for association in topic_map.associations:
        yield from _indented(writer.association(association))
    yield "</topicMap>\n"


def _indented(lines: Iterable[str]) -> Iterator[str]:
    return (f"  {line}\n" for line in lines)


def _element(tag: str, children: list[str], attributes: str = "") -> list[str]:
    if not children:
        return [f"<{tag}{attributes}/>"]
    return [f"<{tag}{attributes}>", *("  " + child for child in children), f"</{tag}>"]


def _pointer(tag: str, href: str) -> str:
    return f"<{tag} href={attribute(href)}/>"


class _Writer:
    def __init__(self, topic_map: TopicMap) -> None:
        self.identities = Identities(topic_map)
        self._reference = cache(self._refer)

    def _refer(self, topic: Topic) -> str:
        identity = self.identities[topic]
        if identity.items:
            return _pointer("topicRef", identity.items[0])
        if identity.subjects:
            return _pointer("subjectIdentifierRef", identity.subjects[0])
        return _pointer("subjectLocatorRef", identity.locators[0])

    def _type(self, topic: Topic) -> str:
        return f"<type>{self._reference(topic)}</type>"

    def _scope(self, scope: frozenset[Topic]) -> list[str]:
        return [f"<scope>{''.join(sorted(map(self._reference, scope)))}</scope>"] if scope else []

    def marks(self, construct: Reifiable) -> list[str]:
        lines = [f"<reifier>{self._reference(construct.reifier)}</reifier>"] if construct.reifier else []
        for iri in construct.item_identifiers:
            lines.append(_pointer("itemIdentity", self.identities.identifier(iri)))
        return lines

    def topic(self, topic: Topic) -> list[str]:
        identity = self.identities[topic]
        items, attributes = identity.items, ""
        if items and items[0][:1] == "#" and is_name(items[0][1:]) and _SAFE_ID.fullmatch(items[0]):
            items, attributes = items[1:], f" id={attribute(items[0][1:])}"
        lines = [_pointer("itemIdentity", href) for href in items]
        lines += [_pointer("subjectIdentifier", href) for href in identity.subjects]
        lines += [_pointer("subjectLocator", href) for href in identity.locators]
        if topic.types:
            lines.append(f"<instanceOf>{''.join(map(self._reference, topic.types))}</instanceOf>")
        for name in topic.names:
            lines += self._name(name)
        for occurrence in topic.occurrences:
            parts = [*self.marks(occurrence), self._type(occurrence.type), *self._scope(occurrence.scope)]
            lines += _element("occurrence", [*parts, self._resource(occurrence)])
        return _element("topic", lines, attributes)

    def _name(self, name: Name) -> list[str]:
        lines = self.marks(name)
        if not is_default_name_type(name.type):
            lines.append(self._type(name.type))
        lines += [*self._scope(name.scope), f"<value>{content(name.value)}</value>"]
        for variant in name.variants:
            scope = self._scope(variant.scope - name.scope or variant.scope)
            lines += _element("variant", [*self.marks(variant), *scope, self._resource(variant)])
        return [f"<name>{lines[0]}</name>"] if len(lines) == 1 else _element("name", lines)

    def _resource(self, statement: Occurrence | Variant) -> str:
        value, datatype = statement.value, statement.datatype
        if datatype == psi.STRING:
            return f"<resourceData>{content(value)}</resourceData>"
        if datatype == psi.ANY_URI:
            value = self.identities.link(value)
            if not _NO_URI.search(value):
                return _pointer("resourceRef", value)
        text = value if datatype == psi.ANY_TYPE and _is_markup(value) else content(value)
        # Markup without a namespace must not fall into XTM's, so that one takes a prefix here.
        if datatype == psi.ANY_TYPE and "<" in text:
            opening = f'xtm:resourceData xmlns:xtm="{XTM2}" xmlns="" datatype="{datatype}"'
            return f"<{opening}>{text}</xtm:resourceData>"
        return f"<resourceData datatype={attribute(self.identities.link(datatype))}>{text}</resourceData>"

    def association(self, association: Association) -> list[str]:
        lines = [*self.marks(association), self._type(association.type), *self._scope(association.scope)]
        for role in association.roles:
            parts = [*self.marks(role), self._type(role.type), self._reference(role.player)]
            lines.append(f"<role>{''.join(parts)}</role>")
        return _element("association", lines)


def _is_markup(value: str) -> bool:
    try:
        etree.fromstring(f"<value>{value}</value>", etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError:
        return False
    return True
