"""SKOS concept schemes, and the class trees of OWL and RDF Schema."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from rdflib import DC, DCTERMS, FOAF, OWL, RDF, RDFS, SKOS, BNode, Literal, Namespace, URIRef
from rdflib.term import Node

from topicmaps import iris, psi
from topicmaps.formats.concept_maps import rdf_syntaxes
from topicmaps.formats.concept_maps.concepts import Concepts, plain
from topicmaps.reading import faults, sniffing
from topicmaps.reading.builder import Draft
from topicmaps.reading.document import Document

_SKOS_XL = Namespace("http://www.w3.org/2008/05/skos-xl#")
_STANDARDS = (str(RDF), str(RDFS), str(OWL), str(SKOS), psi.XSD)
_NAMES = (SKOS.prefLabel, _SKOS_XL.prefLabel, RDFS.label, DCTERMS.title, DC.title)
_DESCRIPTIONS = (
    *(SKOS.definition, URIRef("http://purl.obolibrary.org/obo/IAO_0000115"), SKOS.scopeNote),
    *(DCTERMS.description, DC.description, RDFS.comment),
)
_UPWARDS = (SKOS.broader, SKOS.broaderTransitive)
_DOWNWARDS = (SKOS.narrower, SKOS.narrowerTransitive)
_EXPRESSIONS = (RDFS.subClassOf, OWL.equivalentClass, OWL.intersectionOf, RDF.first, RDF.rest)
_WORD_BREAK = re.compile(r"[_\s]+|(?<=[a-z])(?=[A-Z])")

Text = tuple[str, str | None]
"""Words, and their language."""


def read(document: Document, text: str) -> None:
    _Reader(document, text).read()


class _Reader:
    def __init__(self, document: Document, text: str) -> None:
        self._document = document
        self._graph = rdf_syntaxes.parse(document, text)
        self._concepts = Concepts(document)
        self._topics: dict[Node, Draft] = {}

    def read(self) -> None:
        graph, concepts = self._graph, self._concepts
        skos = {*graph.subjects(RDF.type, SKOS.Concept), *graph.subjects(SKOS.inScheme)}
        skos -= {*graph.subjects(RDF.type, SKOS.Collection)}
        skos.update(graph.subjects(SKOS.topConceptOf), graph.objects(None, SKOS.hasTopConcept))
        skos.update(
            end for each in (*_UPWARDS, *_DOWNWARDS) for pair in graph.subject_objects(each) for end in pair
        )
        # A thesaurus may declare a few classes for its own use.
        classes = self._classes()
        if len(classes) < len(skos):
            classes = set()
        individuals = {each for kind in classes for each in graph.subjects(RDF.type, kind)}
        # Where some classes are called by their identifiers, the labels of others are only translations.
        spelled = classes | individuals if not all(map(self._names, classes)) else set()
        for node in sorted(skos | classes | individuals, key=str):
            if _is_own(node) and not any(
                str(each) in ("true", "1") for each in graph.objects(node, OWL.deprecated)
            ):
                self._add(node, node in spelled)
        if not self._topics:
            raise self._document.error(
                f"This is RDF without SKOS concepts or OWL classes, not {sniffing.EXPECTED}."
            )
        for node, topic in self._topics.items():
            self._relate(node, topic)
        for imported in sorted(graph.objects(None, OWL.imports), key=str):
            self._document.builder.fault(faults.UNREAD_IMPORT, str(imported), None)
        schemes = sorted(graph.subjects(RDF.type, SKOS.ConceptScheme), key=str)
        wholes = schemes if len(schemes) == 1 else sorted(graph.subjects(RDF.type, OWL.Ontology), key=str)[:1]
        whole = concepts.title([name for node in wholes for name in self._names(node)])
        for node in wholes:
            self._describe(node, whole)

    def _classes(self) -> set[Node]:
        graph = self._graph
        found = {*graph.subjects(RDF.type, OWL.Class), *graph.subjects(RDF.type, RDFS.Class)}
        found.update(end for pair in graph.subject_objects(RDFS.subClassOf) for end in pair)
        return set(filter(_is_own, found))

    def _add(self, node: Node, spelled: bool) -> None:
        concepts = self._concepts
        topic = self._topics[node] = concepts.add(_local_name(node))
        self._document.builder.add_subject(topic, iris.normal(str(node)))
        names = self._names(node)
        translated = all(language and not language.startswith("en") for _, language in names)
        if not names or (spelled and translated and _local_name(node).isalpha()):
            names.insert(0, (_spelled(node), None))
        for text, language in names:
            concepts.name(topic, text, language)
        for text, language in (*self._texts(node, SKOS.altLabel), *self._texts(node, _SKOS_XL.altLabel)):
            concepts.name(topic, text, language, alias=True)
        self._describe(node, topic)
        for predicate in (RDFS.seeAlso, FOAF.page, FOAF.homepage):
            for address in sorted(map(str, self._graph.objects(node, predicate))):
                if re.match(r"https?://\S+$", address):
                    concepts.link(topic, address)

    def _describe(self, node: Node, topic: Draft) -> None:
        for text, language in next(filter(None, (self._texts(node, each) for each in _DESCRIPTIONS)), []):
            self._concepts.describe(topic, plain(text), language)

    def _names(self, node: Node) -> list[Text]:
        """In each language, those of the best kind that has any."""
        names: list[Text] = []
        for predicate in _NAMES:
            known = {language for _, language in names}
            names += [each for each in self._texts(node, predicate) if each[1] not in known]
        return names

    def _texts(self, node: Node, predicate: URIRef) -> list[Text]:
        found = (
            each
            for value in self._graph.objects(node, predicate)
            for each in (value, *self._graph.objects(value, _SKOS_XL.literalForm))
        )
        texts = [(str(each), each.language) for each in found if isinstance(each, Literal) and each.strip()]
        return sorted(texts, key=lambda each: (each[1] or "", each[0]))

    def _relate(self, node: Node, topic: Draft) -> None:
        concepts, graph = self._concepts, self._graph
        for predicate, value in sorted(self._statements(node), key=lambda pair: tuple(map(str, pair))):
            other = self._topics.get(value)
            if other is None or other is topic:
                continue
            # The transitive forms repeat every ancestor, where a tool has worked them out.
            if predicate in (SKOS.broaderTransitive, SKOS.narrowerTransitive) and (
                (None, SKOS.broader, None) in graph or (None, SKOS.narrower, None) in graph
            ):
                continue
            if predicate in (*_UPWARDS, RDFS.subClassOf, RDF.type):
                concepts.contain(other, topic)
            elif predicate in _DOWNWARDS:
                concepts.contain(topic, other)
            elif predicate == SKOS.related:
                first, second = (topic, other) if str(node) < str(value) else (other, topic)
                concepts.relate(first, concepts.phrase("is related to", symmetric=True), second)
            elif not str(predicate).startswith((str(OWL), str(RDF))):
                names = self._names(predicate)
                wording = next((text for text, language in names if language in (None, "en")), None)
                wording = wording or (names[0][0] if names else _spelled(predicate).lower())
                concepts.relate(topic, concepts.phrase(wording), other)

    def _statements(self, node: Node) -> Iterator[tuple[Node, Node]]:
        """Its own, and those of the class expressions that it is a kind of: "a pizza with some cheese"."""
        graph = self._graph
        pending, seen = [node], {node}
        for subject in pending:
            for predicate, value in graph.predicate_objects(subject):
                if predicate in (OWL.someValuesFrom, OWL.hasValue):
                    yield from ((each, value) for each in graph.objects(subject, OWL.onProperty))
                elif not isinstance(value, BNode):
                    if predicate in (RDF.first, RDFS.subClassOf):
                        yield RDFS.subClassOf, value
                    elif subject is node:
                        yield predicate, value
                elif value not in seen and predicate in _EXPRESSIONS:
                    seen.add(value)
                    pending.append(value)


def _is_own(node: Node) -> bool:
    return isinstance(node, URIRef) and not str(node).startswith(_STANDARDS)


def _local_name(node: Node) -> str:
    return unquote(re.split("[/#:]", str(node).rstrip("/#"))[-1])


def _spelled(node: Node) -> str:
    return _WORD_BREAK.sub(" ", _local_name(node))
