"""What the readers of XTM 1.0 and 2.x share: references, ids, values and lines."""

import re
import sys
from abc import ABC, abstractmethod
from typing import Any

from lxml import etree

from topicmaps import iris, psi
from topicmaps.formats.xml_text import escape, is_name
from topicmaps.model import Topic
from topicmaps.reading import faults
from topicmaps.reading.builder import Draft
from topicmaps.reading.document import Document

XTM1 = "http://www.topicmaps.org/xtm/1.0/"
XTM2 = "http://www.topicmaps.org/xtm/"
XLINK = "http://www.w3.org/1999/xlink"

Element = Any
"""An lxml element; lxml ships no types."""

# Beyond this, libxml2 stores no line with an element and answers with that of the text after its tag.
_LAST_EXACT_LINE = 65534
_PLAIN_IRI = re.compile(r"https?:[^%\s]*").fullmatch
_PLAIN_ID = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*").fullmatch


class LocalNames(dict[str, str]):
    """Tags without their namespace, so that prefixed, misspelt and missing namespaces all read alike."""

    def __missing__(self, tag: str) -> str:
        name = self[tag] = str(tag).rpartition("}")[2]
        return name


def line_of(element: Element) -> int:
    line: int = element.sourceline or 0
    if line > _LAST_EXACT_LINE:
        text = element.text if len(element) else element.text or element.tail
        return line - text.count("\n") if text else line
    return line


class ElementReader(ABC):
    XML_BASE = "{http://www.w3.org/XML/1998/namespace}base"
    REPEATED_ID: faults.Fault
    PLAIN_NAMES: tuple[str, str, str, str]
    """The elements for an association's type, for a role and for the role's type, and `HREF` as written."""
    HREF: bytes
    """Attribute names are bytes, which lxml need not encode on each use."""

    def __init__(self, document: Document, root: Element) -> None:
        self.document = document
        self.builder = document.builder
        self.root = root
        self.names = LocalNames()
        self.has_inner_bases = False
        """Whether an element below the root may have xml:base, so that no reference can be remembered."""
        self.has_inner_ids = False
        """Whether an element other than a topic may have an id."""
        self._topic_ref = root.tag.removesuffix("topicMap") + "topicRef"
        self.base = self._base_at(root)
        self.prefix = iris.normal(self.base) + "#"
        self.known: dict[str, Draft] = {}
        """The topic for each href of a <topicRef> seen so far."""
        self.defined: set[str] = set()

    @abstractmethod
    def read(self, elements: list[Element]) -> None:
        """Read finished children of the root."""

    @abstractmethod
    def reference(self, element: Element) -> Draft | None:
        """The topic that `element` points to."""

    def expect_inner_bases(self) -> None:
        self.has_inner_bases = True
        self.known.clear()

    def references(self, parent: Element) -> list[Topic]:
        topics: list[Topic] = []
        for element in parent[:]:
            known = element.tag == self._topic_ref and self.known.get(element.get(self.HREF))
            if topic := known or self.reference(element):
                topics.append(topic)
        return topics

    def single(self, parent: Element) -> Topic | None:
        topics = self.references(parent)
        if len(topics) > 1:
            self.unexpected(parent[1])
        return topics[0] if topics else None

    def fault(self, fault: faults.Fault, example: str, element: Element) -> None:
        self.builder.fault(fault, example, line_of(element))

    def unexpected(self, element: Element) -> None:
        where = f"<{self.names[element.tag]}> in <{self.names[element.getparent().tag]}>"
        self.fault(faults.UNKNOWN_PART, where, element)

    def generic(self, iri: str, element: Element, fault: faults.Fault) -> Topic:
        """The type that stands in for the one `element` lacks."""
        self.fault(fault, f"<{self.names[element.tag]}>", element)
        return self.builder.by_subject(iri)

    def _base_at(self, element: Element) -> str:
        base = self.document.iri
        for each in reversed([element, *element.iterancestors()]):
            base = iris.resolve(base, each.get(self.XML_BASE, "").strip()).partition("#")[0]
        return self.document.stem(base, line_of(element))

    def resolve(self, element: Element, reference: str) -> str:
        return iris.resolve(self._base_at(element) if self.has_inner_bases else self.base, reference.strip())

    def href(self, element: Element) -> str | None:
        href: str | None = element.get(self.HREF)
        if href is None:
            href = next((value for key, value in element.items() if self.names[key] == "href"), None)
            if href is None:
                self.fault(faults.MISSING_PART, f"<{self.names[element.tag]}> without href", element)
            elif self.builder.report.strict:
                self.fault(faults.IRREGULAR, "href in the wrong namespace", element)
        return href

    def link(self, element: Element) -> str | None:
        href = self.href(element)
        return None if href is None else self.resolve(element, href)

    def identifier(self, element: Element) -> str | None:
        href: str = element.get(self.HREF, "")
        if _PLAIN_IRI(href):
            return href
        link = self.link(element)
        return link and iris.normal(link)

    def item(self, element: Element, href: str) -> Draft:
        """The topic with the item identifier `href`, which the file ought to define."""
        if href[:1] == "#" and not self.has_inner_bases and _PLAIN_ID(href, 1):
            iri = self.prefix + href[1:]
        else:
            iri = iris.normal(self.resolve(element, href))
        topic = self.builder.by_item(iri, line_of(element))
        if not topic.declared:
            self.builder.expected.append(topic)
        if not self.has_inner_bases:
            self.known[href] = topic
        return topic

    def own_iri(self, element: Element, id_: str) -> str:
        """The item identifier that the attribute id stands for."""
        if _PLAIN_ID(id_):
            if not self.has_inner_bases:
                return self.prefix + id_
        elif not is_name(id_):
            self.fault(faults.INVALID_ID, f'"{id_}"', element)
        return iris.normal(self.resolve(element, "#" + id_))

    def define(self, element: Element, id_: str) -> Draft:
        line = line_of(element)
        topic = self.builder.by_item(self.own_iri(element, id_), line)
        if id_ in self.defined:
            self.builder.fault(self.REPEATED_ID, f'"{id_}"', line)
        self.defined.add(id_)
        self.builder.declare(topic, line)
        if not self.has_inner_bases:
            self.known["#" + id_] = topic
        return topic

    def text(self, element: Element) -> str:
        if len(element):
            self.fault(faults.IRREGULAR, f"markup in <{self.names[element.tag]}>", element)
            return "".join(element.itertext())
        return element.text or ""

    def data(self, element: Element) -> tuple[str, str]:
        """The value and datatype of a <resourceData>."""
        datatype = element.get(b"datatype")
        if datatype is None:
            return self.text(element), psi.STRING
        datatype = sys.intern(self.resolve(element, datatype))
        if datatype == psi.ANY_TYPE:
            return self._markup(element), datatype
        if datatype == psi.ANY_URI:
            return self.resolve(element, self.text(element)), datatype
        return self.text(element), datatype

    def _markup(self, element: Element) -> str:
        """The content of `element` as Canonical XML."""
        parts = [escape(element.text or "")]
        for child in element:
            try:
                parts.append(etree.tostring(child, method="c14n", exclusive=True).decode())
            except etree.C14NError:
                parts.append(etree.tostring(child, encoding="unicode", with_tail=False))
            parts.append(escape(child.tail or ""))
        return "".join(parts)
