"""The syntaxes. Each is imported when it is first needed, to keep start-up short."""

from collections.abc import Iterator
from importlib import import_module

from topicmaps import psi
from topicmaps.errors import TopicMapError
from topicmaps.model import TopicMap
from topicmaps.reading import sniffing
from topicmaps.reading.document import Document

SUFFIXES = tuple(
    each + packing for each in (".xtm", ".xtm2", ".ltm", ".jtm", ".ctm") for packing in ("", ".gz")
)
"""A file in a folder is taken for a map if its name, in lower case, ends in one of these."""

WRITERS = {".xtm": "xtm.writer", ".jtm": "jtm.writer", ".cxtm": "cxtm", ".graphml": "graphml"}


def layers(document: Document) -> Iterator[tuple[Document, Iterator[bytes]]]:
    """The maps in a file that is an archive of them."""
    if sniffing.is_zip(document.path):
        from topicmaps.formats.concept_maps import wandora

        yield from wandora.layers(document)


def adapt(document: Document) -> None:
    """Gives a map that another kind of tool exported the shape that it had there."""
    if psi.CMAPTOOLS + "concept" in document.builder.subjects:
        from topicmaps.formats.concept_maps import cmaptools

        cmaptools.adapt_xtm(document)


def read_xml(document: Document, head: str, rest: Iterator[str]) -> None:
    from topicmaps.formats.xtm import stream

    stream.read(document, head, rest)


def read_text(document: Document, text: str) -> None:
    if sniffing.is_json(text):
        from topicmaps.formats.jtm import reader

        reader.read(document, text)
    elif sniffing.is_ltm(text):
        _read_ltm(document, text)
    else:
        _read_ctm_or_ltm(document, text)


def _read_ltm(document: Document, text: str) -> None:
    from topicmaps.formats import ltm

    ltm.read(document, text)


def _read_ctm_or_ltm(document: Document, text: str) -> None:
    """The two can begin alike. CTM is tried first, because parsing it leaves the map untouched."""
    from topicmaps.formats.ctm import parser, reader, tree

    suffixes = document.path.name.lower().split(".")[1:]
    try:
        statements = parser.parse(document, text)
    except TopicMapError as error:
        failure = error
    else:
        # Any file of "#" lines, such as an outline in Markdown, would pass for CTM comments.
        if not (statements or "ctm" in suffixes or "ltm" in suffixes or sniffing.may_be_ctm(text)):
            raise document.error(f"This text is not {sniffing.EXPECTED}.")
        # Associations alone are valid in both, with role and player swapped, so the extension decides.
        if "ltm" not in suffixes or not all(
            isinstance(each, tree.Association | tree.Call) for each in statements
        ):
            reader.read(document, statements)
        else:
            _read_ltm(document, text)
        return
    if sniffing.may_be_ltm(text):
        try:
            _read_ltm(document, text)
            return
        except TopicMapError as error:
            # The syntax that got further is the one that the author meant.
            elsewhere = error.problem.line is None or error.problem.file != document.name
            if elsewhere or (error.problem.line, "ctm" not in suffixes) > (failure.problem.line, False):
                raise
    elif "ctm" not in suffixes and not sniffing.may_be_ctm(text):
        raise document.error(f"This text is not {sniffing.EXPECTED}.")
    raise failure


def serialise(topic_map: TopicMap, suffix: str) -> Iterator[str]:
    yield from import_module(f"{__name__}.{WRITERS[suffix]}").serialise(topic_map)
