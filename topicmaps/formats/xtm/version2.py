"""Read XTM 2.0 and 2.1."""

from dataclasses import dataclass, field

from topicmaps import faults, psi
from topicmaps.builder import Draft
from topicmaps.document import Document
from topicmaps.formats.xtm.elements import Element, ElementReader, line_of
from topicmaps.model import Name, Reifiable, Role, Topic

_REFERENCES = ("topicRef", "subjectIdentifierRef", "subjectLocatorRef")
_RESOURCES = ("resourceData", "resourceRef")


@dataclass(slots=True)
class _Parts:
    """The children of a statement, sorted by what they are for."""

    type: Topic | None = None
    themes: list[Topic] = field(default_factory=list)
    marks: list[Element] = field(default_factory=list)
    """Its <itemIdentity> and <reifier> elements."""
    body: Element | None = None
    """Its value or player."""
    members: list[Element] = field(default_factory=list)
    """Its roles or variants."""


class Version2Reader(ElementReader):
    REPEATED_ID = faults.REPEATED_TOPIC
    HREF = b"href"

    def __init__(self, document: Document, root: Element) -> None:
        super().__init__(document, root)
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
                        self.document.library.merge(self.document, iri, line_of(element))
                case "itemIdentity" | "reifier":
                    self._mark(self.builder.map, self.root, [element])
                case _:
                    self.unexpected(element)

    def _needs_21(self, what: str, element: Element) -> None:
        if self._version == "2.0":
            self.fault(faults.IRREGULAR, f"{what} in XTM 2.0", element)

    def _reference(self, element: Element) -> Draft | None:
        name = self.names[element.tag]
        if name == "topicRef":
            href = self.href(element)
            if href is None:
                return None
            if href in self.known and not self.has_inner_bases:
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

    def _references(self, parent: Element) -> list[Topic]:
        return [topic for element in parent if (topic := self._reference(element))]

    def _single(self, parent: Element) -> Topic | None:
        topics = self._references(parent)
        if len(topics) > 1:
            self.unexpected(parent[1])
        return topics[0] if topics else None

    def _mark(self, construct: Reifiable, element: Element, marks: list[Element]) -> None:
        """Give `construct` its reifier and item identifiers."""
        href = element.get(b"reifier")
        reifier: Topic | None = None if href is None else self.item(element, href)
        for mark in marks:
            if self.names[mark.tag] == "itemIdentity":
                if iri := self.identifier(mark):
                    self.builder.identify(construct, iri, line_of(mark))
            elif reifier:
                self.fault(faults.UNKNOWN_PART, "a second reifier", mark)
            else:
                self._needs_21("<reifier>", mark)
                reifier = self._single(mark)
        # The topic that reifies a merged map does not reify the map that merges it.
        if reifier and not (element is self.root and self.document.parent):
            self.builder.reify(construct, reifier, line_of(element))

    def _parts(
        self, element: Element, bodies: tuple[str, ...], member: str = "", without: str = ""
    ) -> _Parts:
        parts = _Parts()
        for child in element:
            name = self.names[child.tag]
            if name == without:
                self.unexpected(child)
            elif name == "type" and parts.type is None:
                parts.type = self._single(child)
            elif name == member:
                parts.members.append(child)
            elif name in bodies and parts.body is None:
                parts.body = child
            elif name == "scope":
                parts.themes += self._references(child)
            elif name in ("itemIdentity", "reifier"):
                parts.marks.append(child)
            else:
                self.unexpected(child)
        return parts

    def _topic(self, element: Element) -> None:
        builder = self.builder
        id_ = element.get(b"id")
        if id_:
            topic = self.define(element, id_)
        else:
            self._needs_21("<topic> without an id", element)
            topic = builder.new_topic()
            builder.declare(topic, line_of(element))
        identified = bool(id_)
        for child in element:
            match self.names[child.tag]:
                case "name":
                    self._name(topic, child)
                case "occurrence":
                    self._occurrence(topic, child)
                case "instanceOf":
                    topic.types += self._references(child)
                case "subjectIdentifier" | "subjectLocator" | "itemIdentity" as name:
                    if iri := self.identifier(child):
                        identified = True
                        if name == "subjectIdentifier":
                            builder.add_subject(topic, iri)
                        elif name == "subjectLocator":
                            builder.add_locator(topic, iri)
                        else:
                            builder.add_item(topic, iri)
                case _:
                    self.unexpected(child)
        if not identified:
            self.make_up_identity(topic, element)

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
        player = self._reference(parts.body)
        if player is None:
            return None
        role = Role(parts.type or self.generic(psi.XTM1_ROLE, element, faults.MISSING_TYPE), player)
        self._mark(role, element, parts.marks)
        return role
