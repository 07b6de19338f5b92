"""From text to an RDF graph. Nothing is fetched: no import, no context, no entity."""

import json
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from lxml import etree
from rdflib import OWL, RDF, RDFS, BNode, Graph, Literal, URIRef
from rdflib.term import Node

from topicmaps import iris
from topicmaps.formats import xml_parsing
from topicmaps.formats.xml_parsing import Element
from topicmaps.reading import faults, sniffing
from topicmaps.reading.document import Document

_XML = "{http://www.w3.org/XML/1998/namespace}"


def parse(document: Document, text: str) -> Graph:
    graph = Graph(bind_namespaces="none")
    syntax = "turtle"
    if sniffing.is_json(text):
        syntax = "json-ld"
        _refuse_remote_contexts(document, text)
    elif sniffing.is_xml(text):
        root = xml_parsing.parse(document, text)
        if root.tag == f"{{{OWL}}}Ontology" and root.get(f"{{{RDF}}}about") is None:
            _OwlXml(graph, root, document.iri).read()
            return graph
        # Written out again, it has no DTD and no entity left for the other parser to follow.
        syntax, text = "xml", etree.tostring(root, encoding="unicode")
    try:
        with _quiet():
            graph.parse(data=text, format=syntax, publicID=document.iri)
    except Exception as error:  # rdflib's parsers share no class of errors.
        line = getattr(error, "lines", None)
        cause = re.search(r"Bad syntax \((.*?)\) at \^", str(error))
        raise document.error(
            f"The RDF cannot be read ({faults.excerpt(cause[1] if cause else str(error))}). "
            "Correct it, or export it again.",
            line + 1 if isinstance(line, int) else None,
        ) from None
    return graph


@contextmanager
def _quiet() -> Iterator[None]:
    """rdflib logs a traceback for every odd date or address, none of which matters here."""
    logger = logging.getLogger("rdflib")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.setLevel(level)


def _refuse_remote_contexts(document: Document, text: str) -> None:
    def check(pairs: list[tuple[str, object]]) -> dict[str, object]:
        pending = [value for key, value in pairs if key in ("@context", "@import")]
        for value in pending:
            if isinstance(value, list):
                pending += value
            elif isinstance(value, str):
                raise document.error(
                    f"The JSON-LD context {faults.excerpt(value)} is not fetched. "
                    "Write it into the file, or save the file as Turtle."
                )
        return dict(pairs)

    try:
        json.loads(text, object_pairs_hook=check)
    except (ValueError, RecursionError) as error:
        message = "The JSON is not well-formed; correct it, or export it again."
        raise document.error(message, getattr(error, "lineno", None)) from None


class _OwlXml:
    """The axioms of OWL/XML that a class tree needs. Protégé saves it, and rdflib does not read it."""

    def __init__(self, graph: Graph, root: Element, iri: str) -> None:
        self._graph, self._root = graph, root
        self._base = root.get(f"{_XML}base") or root.get("ontologyIRI") or iri
        self._prefixes = {each.get("name"): each.get("IRI", "") for each in root.iterfind("{*}Prefix")}

    def read(self) -> None:
        add, ontology = self._graph.add, URIRef(self._base)
        add((ontology, RDF.type, OWL.Ontology))
        for axiom in self._root:
            parts = [self._node(each) for each in axiom if _tag(each) != "Annotation"]
            match _tag(axiom), parts:
                case "Declaration", [entity] if axiom.find("{*}Class") is not None:
                    add((entity, RDF.type, OWL.Class))
                case "SubClassOf", [lower, upper]:
                    add((lower, RDFS.subClassOf, upper))
                case "EquivalentClasses", [one, other]:
                    add((one, OWL.equivalentClass, other))
                case "ClassAssertion", [kind, individual]:
                    add((individual, RDF.type, kind))
                case "AnnotationAssertion" | "ObjectPropertyAssertion", [predicate, subject, value]:
                    add((subject, predicate, value))
                case "Annotation", [predicate, value]:
                    add((ontology, predicate, value))

    def _node(self, element: Element) -> Node:
        tag, text = _tag(element), (element.text or "").strip()
        if tag == "Literal":
            language = element.get(f"{_XML}lang", "")
            return Literal(
                text, lang=language if re.fullmatch(r"[a-zA-Z]+(-[a-zA-Z0-9]+)*", language) else None
            )
        if short := element.get("abbreviatedIRI") or (tag == "AbbreviatedIRI" and text):
            prefix, _, rest = short.partition(":")
            return URIRef(self._prefixes.get(prefix, "") + rest)
        if iri := element.get("IRI") or (tag == "IRI" and text):
            return URIRef(self._base.rstrip("#") + iri if iri[0] == "#" else iris.resolve(self._base, iri))
        node, parts = BNode(), [self._node(each) for each in element]
        if tag in ("ObjectSomeValuesFrom", "ObjectHasValue") and len(parts) == 2:
            self._graph.add((node, OWL.onProperty, parts[0]))
            self._graph.add((node, OWL.someValuesFrom, parts[1]))
        elif tag == "ObjectIntersectionOf":
            for part in parts:
                self._graph.add((node, RDFS.subClassOf, part))
        return node


def _tag(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]
