"""The syntaxes. Each is imported when it is first needed, to keep start-up short."""

from collections.abc import Iterator
from importlib import import_module

from topicmaps import sniffing
from topicmaps.document import Document
from topicmaps.errors import TopicMapError
from topicmaps.model import TopicMap

SUFFIXES = (".xtm", ".xtm2", ".ltm", ".jtm", ".ctm")
SUFFIXES += tuple(suffix + ".gz" for suffix in SUFFIXES)
"""A file in a folder is taken for a map if its name, in lower case, ends in one of these."""

WRITERS = {".xtm": "xtm.writer", ".jtm": "jtm.writer", ".cxtm": "cxtm", ".graphml": "graphml"}


def read_xml(document: Document, head: str, rest: Iterator[str]) -> None:
    from topicmaps.formats.xtm import stream

    stream.read(document, head, rest)


def read_text(document: Document, text: str, syntaxes: list[str]) -> None:
    """Read `text` in the first of `syntaxes` in which it parses."""
    errors = {}
    for syntax in syntaxes:
        reader = import_module(f"{__name__}.{syntax}.reader")
        try:
            parsed = reader.parse(document, text)
        except TopicMapError as error:
            errors[syntax] = error
            if document.builder.report.strict and document.path.suffix.lower() == f".{syntax}":
                raise
        else:
            reader.read(document, parsed)
            return
    # The syntax that got furthest is the one that the author meant.
    syntax = max(errors, key=lambda each: errors[each].problem.line or 0)
    if len(syntaxes) == 1 or sniffing.looks_like(syntax, text, document.path):
        raise errors[syntax]
    raise document.error(f"This text is not {sniffing.EXPECTED}.", errors[syntax].problem.line)


def serialise(topic_map: TopicMap, suffix: str) -> Iterator[str]:
    yield from import_module(f"{__name__}.{WRITERS[suffix]}").serialise(topic_map)
