"""Parse XML safely, and say what is wrong with it in an author's words.

No DTD and no external entity is ever loaded. libxml2 enforces the limits on nesting, on the length of
one text and on entity expansion.
"""

import re
from html.entities import name2codepoint
from typing import Any, TypeAlias

from lxml import etree

from topicmaps.reading import faults
from topicmaps.reading.document import Document

Element: TypeAlias = etree._Element

SAFE_OPTIONS: dict[str, Any] = {
    "encoding": "utf-8",
    "resolve_entities": "internal",
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
}
DECLARATION = re.compile(r"(\s*)<\?xml\s[^>]*\?>")
_PLACE = re.compile(r",? line \d+, column \d+.*", re.DOTALL)
_CONTROL_REFERENCE = re.compile(r"(?i)&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2[0-9]|3[01]));")


class NoResolver(etree.Resolver):  # type: ignore[misc]
    """A second guard: some parser options make libxml2 load a DTD in spite of `load_dtd`."""

    def resolve(self, url: str, public_id: str, context: object) -> object:
        return self.resolve_string(" ", context)


def without_declaration(text: str) -> str:
    """The encoding that it declares no longer holds. Lines keep their numbers."""
    found = DECLARATION.match(text)
    return "\n" * found[0].count("\n") + text[found.end() :] if found else text


def parse(document: Document, text: str) -> Element:
    """A whole document. Mind-map editors write HTML's entities and control characters, which XML lacks."""
    text = without_html_entities(text)
    parser = etree.XMLParser(**SAFE_OPTIONS)
    parser.resolvers.add(NoResolver())
    try:
        return etree.fromstring(_CONTROL_REFERENCE.sub(" ", without_declaration(text)).encode(), parser)
    except etree.XMLSyntaxError as error:
        raise document.error(known_fault(error) or malformed(error), error.lineno or None) from None


def without_html_entities(text: str) -> str:
    return text if "<!ENTITY" in text else re.sub(r"&(\w+);", _numbered_entity, text)


def _numbered_entity(entity: re.Match[str]) -> str:
    return f"&#{name2codepoint[entity[1]]};" if entity[1] in name2codepoint else entity[0]


def known_fault(error: etree.XMLSyntaxError) -> str | None:
    """The message for a fault that has a remedy of its own."""
    lower = _cause(error).lower()
    if "amplification" in lower or ("entity" in lower and ("loop" in lower or "depth" in lower)):
        return "Entities expand beyond the limit; write their text out."
    if "excessive depth" in lower:
        return "Elements are nested deeper than the limit of 256."
    if "too long" in lower or "limit exceeded" in lower or "too big" in lower:
        return "One text is longer than the limit of 10 MB; keep it in a file and link to that."
    if "entity" in lower and ("not defined" in lower or "external" in lower):
        return f"{_cause(error)}: DTDs and external entities are never loaded, so write its text out."
    if "entityref" in lower:
        return 'The XML is not well-formed: an "&" stands by itself. Write & as &amp; at this line.'
    return None


def malformed(error: etree.XMLSyntaxError) -> str:
    cause = _cause(error)
    if "invalid element name" in cause.lower() or "unescaped '<'" in cause.lower():
        return f"The XML is not well-formed ({cause}). In a text, write < as &lt; at this line."
    return f"The XML is not well-formed ({cause}); correct it at this line."


def _cause(error: etree.XMLSyntaxError) -> str:
    return faults.excerpt(_PLACE.sub("", error.msg or "").strip().rstrip("."))
