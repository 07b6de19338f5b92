"""Read XTM 2.0 and 2.1."""

from dataclasses import dataclass

from topicmaps import psi
from topicmaps.formats.xtm.elements import Element, ElementReader, line_of
from topicmaps.model import Name, Reifiable, Role, Topic
from topicmaps.reading import faults
from topicmaps.reading.builder import Draft
from topicmaps.reading.document import Document

_REFERENCES = ("topicRef", "subjectIdentifierRef", "subjectLocatorRef")
_PLAIN_VARIANT = ("variant", "scope", "resourceData")
_RESOURCES = ("resourceData", "resourceRef")


@dataclass(slots=True)
class _Parts:
    """The children of a statement, sorted by what they are for."""

    type: Topic | None
    themes: list[Topic]
    marks: list[Element]
    """Its <itemIdentity> and <reifier> elements."""
    body: Element | None
    """Its value or player."""
    members: list[Element]
    """Its roles or variants."""


class Version2Reader(ElementReader):
    REPEATED_ID = faults.REPEATED_TOPIC
    PLAIN_NAMES = ("type", "role", "type", "href")
    HREF = b"href"

    def __init__(self, document: Document, root: Element) -> None:
        super().__init__(document, root)
        builder = self.builder
        self._identities = {
            "itemIdentity": (builder.by_item, builder.add_item),
            "subjectIdentifier": (builder.by_subject, builder.add_subject),
            "subjectLocator": (builder.by_locator, builder.add_locator),
        }
        """For each kind of identifier, how to find its topic and how to give it to one."""
        self._version = root.get("version")
        if self._version not in ("2.0", "2.1"):
            self.fault(faults.IRREGULAR, '<topicMap> without version="2.0" or "2.1"', root)
        self._mark(self.builder.map, root, [])

    def read(self, elements: list[Element]) -> None:
        for element in elements:
            match self.names[element.tag]:
                case "association":
                    self._association(element)
                case "topic":
                    self._topic(element)
                case "mergeMap":
                    if iri := self.link(element):
                        self.document.loader.merge(self.document, iri, line_of(element))
                case "itemIdentity" | "reifier":
                    self._mark(self.builder.map, self.root, [element])
                case _:
                    self.unexpected(element)

    def _needs_21(self, what: str, element: Element) -> None:
        if self._version == "2.0":
            self.fault(faults.IRREGULAR, f"{what} in XTM 2.0", element)

    def reference(self, element: Element) -> Draft | None:
        name = self.names[element.tag]
        if name == "topicRef":
            href = self.href(element)
            if href is None:
                return None
            if href in self.known:
                return self.known[href]
            if "#" not in href:
                self._needs_21("<topicRef> without a fragment", element)
            return self.item(element, href)
        if name not in _REFERENCES:
            self.unexpected(element)
            return None
        self._needs_21(f"<{name}>", element)
        find = self.builder.by_subject if name == "subjectIdentifierRef" else self.builder.by_locator
        iri = self.identifier(element)
        return find(iri, line_of(element)) if iri else None

    def _mark(self, construct: Reifiable, element: Element, marks: list[Element]) -> None:
        """Give `construct` its reifier and item identifiers."""
        href = element.get(b"reifier")
        if href is None and not marks:
            return
        reifier: Topic | None = None if href is None else self.item(element, href)
        for mark in marks:
            if self.names[mark.tag] == "itemIdentity":
                if iri := self.identifier(mark):
                    self.builder.identify(construct, iri, line_of(mark))
            elif reifier:
                self.fault(faults.UNKNOWN_PART, "a second reifier", mark)
            else:
                self._needs_21("<reifier>", mark)
                reifier = self.single(mark)
        # The topic that reifies a merged map does not reify the map that merges it.
        if reifier and not (element is self.root and self.document.parent):
            self.builder.reify(construct, reifier, line_of(element))

    def _parts(
        self, element: Element, bodies: tuple[str, ...], member: str = "", without: str = ""
    ) -> _Parts:
        parts = _Parts(None, [], [], None, [])
        for child in element[:]:
            name = self.names[child.tag]
            if name in bodies and parts.body is None:
                parts.body = child
            elif name == member:
                parts.members.append(child)
            elif name == "scope" != without:
                parts.themes += self.references(child)
            elif name == "type" != without and parts.type is None:
                parts.type = self.single(child)
            elif name in ("itemIdentity", "reifier"):
                parts.marks.append(child)
            else:
                self.unexpected(child)
        return parts

    def _topic(self, element: Element) -> None:
        id_ = element.get(b"id")
        topic = self.define(element, id_) if id_ else self._define_without_id(element)
        for child in element[:]:
            match self.names[child.tag]:
                case "name":
                    if not self._read_if_plain_name(topic, child):
                        self._name(topic, child)
                case "occurrence":
                    self._occurrence(topic, child)
                case "instanceOf":
                    topic.types += self.references(child)
                case name if name in self._identities:
                    if iri := self.identifier(child):
                        self._identities[name][1](topic, iri)
                case _:
                    self.unexpected(child)

    def _define_without_id(self, element: Element) -> Draft:
        self._needs_21("<topic> without an id", element)
        for child in element:
            name = self.names[child.tag]
            if name in self._identities and (iri := self.identifier(child)):
                topic = self._identities[name][0](iri)
                self.builder.declare(topic, line_of(element))
                return topic
        return self.builder.anonymous(self.prefix, line_of(element))

    def _read_if_plain_name(self, topic: Draft, element: Element) -> bool:
        """Read a name that has nothing but a value and textual variants, as most have."""
        names = self.names
        variants = []
        try:
            value, *others = element[:]
            if names[value.tag] != "value" or len(value) or element.keys():
                return False
            for variant in others:
                scope, data = variant[:]
                tags = names[variant.tag], names[scope.tag], names[data.tag]
                if tags != _PLAIN_VARIANT or len(data) or variant.keys() or data.keys():
                    return False
                variants.append((scope, data))
        except ValueError:
            return False
        name = self.builder.name(topic, value.text or "", None, self.document.themes)
        for scope, data in variants:
            self.builder.variant(name, data.text or "", psi.STRING, self.references(scope))
        return True

    def _name(self, topic: Draft, element: Element) -> None:
        parts = self._parts(element, ("value",), "variant")
        if parts.body is None:
            self.fault(faults.MISSING_PART, "<name> without <value>", element)
            return
        scope = self.builder.scope(parts.themes, self.document.themes)
        name = self.builder.name(topic, self.text(parts.body), parts.type, scope)
        self._mark(name, element, parts.marks)
        for variant in parts.members:
            self._variant(name, variant)

    def _resource(self, element: Element, body: Element | None) -> tuple[str, str] | None:
        if body is None:
            self.fault(faults.MISSING_PART, f"<{self.names[element.tag]}> without a value", element)
            return None
        if self.names[body.tag] == "resourceData":
            return self.data(body)
        link = self.link(body)
        return (link, psi.ANY_URI) if link else None

    def _variant(self, name: Name, element: Element) -> None:
        parts = self._parts(element, _RESOURCES, without="type")
        if data := self._resource(element, parts.body):
            self._mark(self.builder.variant(name, *data, parts.themes), element, parts.marks)

    def _occurrence(self, topic: Draft, element: Element) -> None:
        parts = self._parts(element, _RESOURCES)
        if data := self._resource(element, parts.body):
            kind = parts.type or self.generic(psi.XTM1_OCCURRENCE, element, faults.MISSING_TYPE)
            scope = self.builder.scope(parts.themes, self.document.themes)
            occurrence = self.builder.occurrence(topic, *data, kind, scope, line_of(element))
            self._mark(occurrence, element, parts.marks)

    def _association(self, element: Element) -> None:
        parts = self._parts(element, (), "role")
        roles = [role for member in parts.members if (role := self._role(member))]
        if not roles:
            self.fault(faults.MISSING_PART, "<association> without roles", element)
            return
        kind = parts.type or self.generic(psi.XTM1_ASSOCIATION, element, faults.MISSING_TYPE)
        scope = self.builder.scope(parts.themes, self.document.themes)
        self._mark(self.builder.association(kind, roles, scope, line_of(element)), element, parts.marks)

    def _role(self, element: Element) -> Role | None:
        parts = self._parts(element, _REFERENCES, without="scope")
        if parts.body is None:
            self.fault(faults.MISSING_PART, "<role> without a player", element)
            return None
        player = self.reference(parts.body)
        if player is None:
            return None
        role = Role(parts.type or self.generic(psi.XTM1_ROLE, element, faults.MISSING_TYPE), player)
        self._mark(role, element, parts.marks)
        return role
