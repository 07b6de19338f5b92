"""Concept maps, mind maps, thesauri and class trees, read as topic maps."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from topicmaps import psi
from topicmaps.reading.document import Document

_RDF_SIGNS = rb"skos|subClassOf|SubClassOf|owl:Class|owl#Class"
_SIGNS = {
    ".cxl": rb"cmap",
    ".xtm": re.escape(psi.CMAPTOOLS).encode(),
    ".mm": rb"<map[\s>]",
    ".opml": rb"<opml",
    ".wpr": rb"\APK",
    ".owl": rb"owl",
    **dict.fromkeys((".ttl", ".rdf", ".rdfs", ".skos", ".n3", ".nt", ".jsonld", ".owx"), _RDF_SIGNS),
}
_SAMPLE_BYTES = 256 * 1024
_ROOT = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]+:)?([A-Za-z][\w.-]*)([^<>]*)", re.DOTALL)
_BY_ROOT = {"cmap": "cmaptools", "opml": "opml", "RDF": "rdf", "Ontology": "rdf"}
_COMMENTS = r"(?:\s|#[^\n]*+)*+"
_TURTLE = re.compile(_COMMENTS + r"(?:@prefix|@base|(?i:PREFIX\s+[\w.-]*:\s*<|BASE\s+<))")
_TRIPLES = re.compile(_COMMENTS + r"(?:<[^\s<>]*>|_:\S+)\s+(?:<[^\s<>]*>|a)\s+[<\"_]")
_OWL_TEXT = re.compile(_COMMENTS + r"(?:Prefix|Ontology)(?:\(\s*[\w.-]*(?::=|<)|: +[\w.-]*:? *<)")
_JSON_LD = re.compile(r'\s*[\[{].*?"@(?:context|id|graph)"\s*:', re.DOTALL)


def is_concept_map(path: Path) -> bool:
    """For a file that lies in a folder. The extension is not enough: `.mm` is Objective-C++ too."""
    signs = _SIGNS.get(path.suffix.lower())
    if signs is None or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return re.search(signs, file.read(_SAMPLE_BYTES).replace(b"\0", b"")) is not None
    except OSError:
        return False


def reader_for(document: Document, head: str) -> Callable[[Document, str], None] | None:
    """The reader for a text that begins so, unless it is none of these."""
    if _TURTLE.match(head) or _TRIPLES.match(head) or (_JSON_LD.match(head) and '"item_type"' not in head):
        name: str | None = "rdf"
    elif _OWL_TEXT.match(head):
        raise document.error("This is OWL in functional or Manchester syntax. Save it as Turtle or RDF/XML.")
    else:
        name = _by_root(head)
    # Each is imported only when needed: rdflib takes a while.
    return import_module(f"{__name__}.{name}").read if name else None


def _by_root(head: str) -> str | None:
    # Another vocabulary may hold a topic map.
    if not head.lstrip().startswith("<") or re.search(r"<(?:[\w.-]+:)?topicMap[\s/>]", head):
        return None
    root = next((tag for tag in _ROOT.finditer(head) if tag[1]), None)
    if root is None:
        return None
    return "freemind" if root[1] == "map" and "<node" in head else _BY_ROOT.get(root[1])
