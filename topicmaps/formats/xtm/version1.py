"""Read XTM 1.0, converting its class-instance associations and its reification to the data model's.

Topics are not merged for having the same name: the data model dropped that rule.
"""

from topicmaps import iris, psi
from topicmaps.formats.xtm.elements import XLINK, Element, ElementReader, line_of
from topicmaps.model import Name, Reifiable, Role, Topic
from topicmaps.reading import faults
from topicmaps.reading.builder import Draft
from topicmaps.reading.document import Document

_CONSTRUCTS = {"baseName", "variant", "occurrence", "member"}
_SUCCESSORS = {
    psi.XTM1_CORE + "class-instance": psi.TYPE_INSTANCE,
    psi.XTM1_CORE + "class": psi.TYPE,
    psi.XTM1_CORE + "instance": psi.INSTANCE,
}


class Version1Reader(ElementReader):
    REPEATED_ID = faults.DUPLICATE_TOPIC_ID
    PLAIN_NAMES = ("instanceOf", "member", "roleSpec", "xlink:href")
    HREF = f"{{{XLINK}}}href".encode()

    def __init__(self, document: Document, root: Element) -> None:
        super().__init__(document, root)
        self._followed = {self.prefix[:-1]}
        self._idle_ids: set[str] = set()
        self._identify(self.builder.map, root)

    def read(self, elements: list[Element]) -> None:
        for element in elements:
            match self.names[element.tag]:
                case "association":
                    self._association(element)
                case "topic":
                    self._topic(element)
                case "mergeMap":
                    if iri := self.link(element):
                        themes = frozenset(self.references(element))
                        self.document.loader.merge(self.document, iri, line_of(element), themes)
                case _:
                    self.unexpected(element)
        if self.has_inner_ids:
            self._check_ids(elements)

    def _check_ids(self, elements: list[Element]) -> None:
        """Any element may have an id. Those that mean nothing to the data model must be unique too."""
        for element in self.root.xpath("*[position() <= $count]/descendant::*[@id]", count=len(elements)):
            if self.names[element.tag] not in _CONSTRUCTS:
                id_ = element.get(b"id")
                if id_ in self.defined or id_ in self._idle_ids:
                    self.fault(faults.DUPLICATE_ID, f'"{id_}"', element)
                self._idle_ids.add(id_)

    def _identify(self, construct: Reifiable, element: Element) -> None:
        id_ = element.get(b"id")
        if id_ is not None:
            iri = self.own_iri(element, id_)
            self.builder.identify(construct, iri, line_of(element))
            # The topic that reifies a merged map does not reify the map that merges it.
            if not (element is self.root and self.document.parent):
                self.builder.indicated.append((construct, iri))

    def reference(self, element: Element) -> Draft | None:
        match self.names[element.tag]:
            case "topicRef":
                href = self.href(element)
                if href is None:
                    return None
                if href in self.known:
                    return self.known[href]
                if href[:1] != "#":
                    self._follow(element, href)
                return self.item(element, href)
            case "subjectIndicatorRef":
                iri = self.identifier(element)
                return self.builder.by_subject(_SUCCESSORS.get(iri, iri), line_of(element)) if iri else None
            case "resourceRef":
                iri = self.identifier(element)
                return self.builder.by_locator(iri, line_of(element)) if iri else None
        self.unexpected(element)
        return None

    def _follow(self, element: Element, href: str) -> None:
        """A reference to a topic in another file merges that file."""
        iri, _, fragment = self.resolve(element, href).partition("#")
        if fragment and iris.normal(iri) not in self._followed:
            self._followed.add(iris.normal(iri))
            self.document.loader.merge_if_present(self.document, iri)

    def _topic(self, element: Element) -> None:
        id_ = element.get(b"id")
        if id_:
            topic = self.define(element, id_)
            if id_ in self._idle_ids:
                self.fault(faults.DUPLICATE_ID, f'"{id_}"', element)
        else:
            topic = self.builder.anonymous(self.prefix, line_of(element))
        for child in element[:]:
            match self.names[child.tag]:
                case "occurrence":
                    self._occurrence(topic, child)
                case "baseName":
                    self._name(topic, child)
                case "instanceOf":
                    topic.types += self.references(child)
                case "subjectIdentity":
                    self._identity(topic, child)
                case _:
                    self.unexpected(child)

    def _identity(self, topic: Draft, element: Element) -> None:
        for child in element[:]:
            match self.names[child.tag]:
                case "subjectIndicatorRef":
                    if iri := self.identifier(child):
                        self.builder.add_subject(topic, iri)
                        if iri in _SUCCESSORS:
                            self.builder.add_subject(topic, _SUCCESSORS[iri])
                case "resourceRef":
                    if iri := self.identifier(child):
                        self.builder.add_locator(topic, iri)
                case _:
                    if other := self.reference(child):
                        self.builder.merge(other, topic)

    def _name(self, topic: Draft, element: Element) -> None:
        value = kind = None
        scope = self.document.themes
        variants = []
        for child in element[:]:
            match self.names[child.tag]:
                case "baseNameString" if value is None:
                    value = self.text(child)
                case "scope":
                    scope = self.builder.scope(self.references(child), scope)
                case "variant":
                    variants.append(child)
                case "instanceOf" if kind is None:
                    # Ontopia writes typed names this way, after a draft of XTM 1.1.
                    if self.builder.report.strict:
                        self.fault(faults.IRREGULAR, "<instanceOf> in <baseName>", child)
                    kind = self.single(child)
                case _:
                    self.unexpected(child)
        if value is None:
            self.fault(faults.MISSING_PART, "<baseName> without <baseNameString>", element)
            return
        name = self.builder.name(topic, value, kind, scope)
        self._identify(name, element)
        for variant in variants:
            self._variant(name, variant, [])

    def _variant(self, name: Name, element: Element, inherited: list[Topic]) -> None:
        themes: list[Topic] = []
        data = None
        nested = []
        for child in element[:]:
            match self.names[child.tag]:
                case "parameters":
                    themes += self.references(child)
                case "variantName":
                    for part in child:
                        data = self._resource(part, data)
                case "variant":
                    nested.append(child)
                case _:
                    self.unexpected(child)
        if inherited and not themes:
            self.fault(faults.IRREGULAR, "<variant> without <parameters>", element)
        themes += inherited
        if data:
            self._identify(self.builder.variant(name, *data, themes), element)
        for variant in nested:
            self._variant(name, variant, themes)

    def _resource(self, element: Element, earlier: tuple[str, str] | None) -> tuple[str, str] | None:
        match self.names[element.tag]:
            case "resourceData" if earlier is None:
                return self.data(element)
            case "resourceRef" if earlier is None:
                link = self.link(element)
                return (link, psi.ANY_URI) if link else None
        self.unexpected(element)
        return earlier

    def _occurrence(self, topic: Draft, element: Element) -> None:
        data = kind = None
        scope = self.document.themes
        for child in element[:]:
            match self.names[child.tag]:
                case "instanceOf" if kind is None:
                    kind = self.single(child)
                case "scope":
                    scope = self.builder.scope(self.references(child), scope)
                case _:
                    data = self._resource(child, data)
        if data is None:
            self.fault(faults.MISSING_PART, "<occurrence> without a value", element)
            return
        kind = kind or self.generic(psi.XTM1_OCCURRENCE, element, faults.OMITTED_TYPE)
        self._identify(self.builder.occurrence(topic, *data, kind, scope, line_of(element)), element)

    def _association(self, element: Element) -> None:
        kind = None
        scope = self.document.themes
        roles: list[Role] = []
        for child in element[:]:
            match self.names[child.tag]:
                case "member":
                    roles += self._member(child)
                case "instanceOf" if kind is None:
                    kind = self.single(child)
                case "scope":
                    scope = self.builder.scope(self.references(child), scope)
                case _:
                    self.unexpected(child)
        if not roles:
            self.fault(faults.MISSING_PART, "<association> without players", element)
            return
        kind = kind or self.generic(psi.XTM1_ASSOCIATION, element, faults.OMITTED_TYPE)
        self._identify(self.builder.association(kind, roles, scope, line_of(element)), element)

    def _member(self, element: Element) -> list[Role]:
        kind = None
        players = []
        for child in element[:]:
            if kind is None and self.names[child.tag] == "roleSpec":
                kind = self.single(child)
            elif player := self.reference(child):
                players.append(player)
        if not players:
            self.fault(faults.EMPTY_MEMBER, "<member>", element)
            return []
        kind = kind or self.generic(psi.XTM1_ROLE, element, faults.OMITTED_TYPE)
        roles = [Role(kind, player) for player in players]
        self._identify(roles[0], element)
        return roles
