"""Parse XML piece by piece, handing each finished topic or association to the reader of its version."""

import re
from collections.abc import Iterator
from itertools import chain

from lxml import etree

from topicmaps import limits
from topicmaps.errors import TopicMapError
from topicmaps.formats import xml_parsing
from topicmaps.formats.xtm.elements import XLINK, XTM1, XTM2, Element, ElementReader
from topicmaps.formats.xtm.plain_associations import PlainAssociations, Run
from topicmaps.formats.xtm.version1 import Version1Reader
from topicmaps.formats.xtm.version2 import Version2Reader
from topicmaps.reading import faults, sniffing
from topicmaps.reading.document import Document

_ROOT_TAG = re.compile(r"<!--.*?(?:-->|\Z)|<(?:([\w.-]+):)?topicMap(?=[\s/>])([^<>]*)", re.DOTALL)
_VERSION1_SIGNS = re.compile(
    r"[<:](?:baseName|subjectIdentity|member|roleSpec|subjectIndicatorRef)\b|xlink:href"
)
_VERSION2_SIGNS = re.compile(r"[<:](?:name|role|type|subjectIdentifier|subjectLocator|itemIdentity)[\s>]")
_OTHER_FORMATS = {"html": "an HTML page", "graphml": "GraphML", "svg": "an SVG image"}
_INNER_ID = re.compile(r"id(?<=\sid)(?<!<topic id)\s*=")
_CLOSING_TAG = re.compile(r"</(?:[\w.-]+:)?topicMap\s*>")
_ID_TYPE = re.compile(r"(?<=\s)ID(?=\s+#(?:REQUIRED|IMPLIED))")
_SEAM_CHARACTERS = 200


def read(document: Document, head: str, rest: Iterator[str]) -> None:
    stream = _Stream(document, head)
    try:
        for text in chain([_mend(document, head)], rest):
            stream.feed(text)
    except etree.XMLSyntaxError as error:
        raise stream.explain(error, at_end=False) from None
    try:
        stream.close()
    except etree.XMLSyntaxError as error:
        raise stream.explain(error, at_end=True) from None


def _mend(document: Document, head: str) -> str:
    """Drop the declaration, whose encoding no longer holds, and declare the usual prefixes if absent."""
    declaration = xml_parsing.DECLARATION.match(head)
    if declaration and declaration[1] and document.builder.report.strict:
        document.builder.fault(faults.IRREGULAR, "white space before the XML declaration", 1)
    head = xml_parsing.without_declaration(head)
    root = next((tag for tag in _ROOT_TAG.finditer(head) if tag[2] is not None), None)
    if root is None:
        return head
    # The DTD of XTM 1.0 supplies the xlink prefix, so files that name it often leave the prefix out.
    wanted = {"xlink": XLINK, root[1]: "urn:x-undeclared"} if root[1] else {"xlink": XLINK}
    before = head[: root.end()]
    added = "".join(
        f' xmlns:{prefix}="{namespace}"'
        for prefix, namespace in wanted.items()
        if not re.search(rf"xmlns:{re.escape(prefix)}\s*=", root[2] if prefix == "xlink" else before)
    )
    # Where the file's own DTD declares ids, libxml2 would stop at the first duplicate.
    return _ID_TYPE.sub("CDATA", head[: root.start(2)]) + added + head[root.start(2) :]


def _maps_after(node: Element) -> list[Element]:
    """Another vocabulary may hold several maps, but a map within a map is only markup in a value."""
    return [
        root
        for above in (node, *node.iterancestors())
        for later in above.itersiblings(etree.Element)
        for root in later.iter("{*}topicMap")
        if next(root.iterancestors("{*}topicMap"), None) is None
    ]


def _without_instructions(nodes: list[Element]) -> list[Element]:
    elements = [each for each in nodes if each.tag is not etree.PI]
    for element in elements:
        etree.strip_elements(element, etree.PI, with_tail=False)
    return elements


class _Stream:
    def __init__(self, document: Document, head: str) -> None:
        self._document = document
        self._head = head
        # Being told of elements would add a quarter to the parsing. A processing instruction of our own,
        # before all else, leads to the growing tree instead.
        self._parser = etree.XMLPullParser(events=("pi",), **xml_parsing.SAFE_OPTIONS | {"remove_pis": False})
        self._parser.resolvers.add(xml_parsing.NoResolver())
        self._parser.feed(b"<?beginning?>")
        self._beginning: Element | None = None
        self._has_instructions = False
        self._reader: ElementReader | None = None
        self._plain: PlainAssociations | None = None
        self._line = 1
        self._held_bytes = 0
        self._bases_seen = 0
        self._inner_id_seen = False
        self._has_defaults = False
        """Whether a DTD may give elements attributes that the text does not show."""
        self._seam = ""

    def feed(self, text: str) -> None:
        # Searching the text is much quicker than asking every element for these rare attributes.
        joined = self._seam + text
        self._bases_seen += joined.count("xml:base") - self._seam.count("xml:base")
        self._inner_id_seen = self._inner_id_seen or bool(_INNER_ID.search(joined, len(self._seam) // 2))
        if self._reader is None and "<!ATTLIST" in joined:
            self._has_defaults = True
        self._seam = joined[-_SEAM_CHARACTERS:]
        done, plain, reader = 0, self._plain, self._reader
        if plain and reader and not self._has_inner_bases(reader):
            for run in plain.runs(text):
                self._parse(text[done : run.written[0].start()])
                done = self._pass_over(run, plain, reader)
        self._parse(text[done:])

    def _pass_over(self, run: Run, plain: PlainAssociations, reader: ElementReader) -> int:
        """Keeps a run's inner associations from the parser. Gives where the text that it has had ends."""
        first, last = run.written[0], run.written[-1]
        children = len(reader.root)
        self._give(first[0])
        if len(reader.root) != children + 1 or reader.names[reader.root[-1].tag] != "association":
            return first.end()
        # The first has become a child of the map, so the others would too. The last has it handed over.
        line = self._line
        self._parse("\n" * first.string.count("\n", first.end(), last.start()) + last[0])
        plain.add_inner(run, line)
        return last.end()

    def _give(self, text: str) -> None:
        data = text.encode()
        self._held_bytes += len(data)
        self._line += data.count(b"\n")
        self._parser.feed(data)

    def _parse(self, text: str) -> None:
        self._give(text)
        self._advance()
        if self._held_bytes > limits.ELEMENT_BYTES:
            if self._reader is None:
                raise self._not_a_map()
            megabytes = limits.ELEMENT_BYTES // limits.MEGABYTE
            raise self._document.error(f"One element is larger than the limit of {megabytes} MB.")

    def close(self) -> None:
        self._parser.close()
        self._advance()
        if self._reader is None:
            raise self._not_a_map()
        self._hand_over(self._reader, complete=True)

    def _advance(self) -> None:
        for _, instruction in self._parser.read_events():
            if self._beginning is None:
                self._beginning = instruction
            else:
                self._has_instructions = True
        last = self._reader.root if self._reader else self._beginning
        for root in () if last is None else _maps_after(last):
            if self._reader:
                self._hand_over(self._reader, complete=True)
            self._reader = self._reader_for(root)
            self._plain = None if self._has_defaults else PlainAssociations(self._reader)
        if self._reader:
            self._hand_over(self._reader, complete=False)

    def _hand_over(self, reader: ElementReader, complete: bool) -> None:
        root = reader.root
        # The parser may still be inside the last child.
        count = len(root) - (not complete)
        if count > 0:
            if self._has_inner_bases(reader):
                reader.expect_inner_bases()
            reader.has_inner_ids = self._inner_id_seen
            reader.read(_without_instructions(root[:count]) if self._has_instructions else root[:count])
            del root[:count]
            self._held_bytes = 0

    def _has_inner_bases(self, reader: ElementReader) -> bool:
        return self._bases_seen > (reader.root.get(reader.XML_BASE) is not None)

    def _reader_for(self, root: Element) -> ElementReader:
        namespace = root.tag.rpartition("}")[0][1:]
        if namespace == XTM1 and root.get("version") not in ("2.0", "2.1"):
            first = True
        elif root.get("version", "").startswith("2"):
            first = False
        elif _VERSION1_SIGNS.search(self._head):
            first = True
        else:
            first = namespace != XTM2 and not _VERSION2_SIGNS.search(self._head)
        if self._document.builder.report.strict and namespace != (XTM1 if first else XTM2):
            self._document.builder.fault(
                faults.IRREGULAR, "<topicMap> without its namespace", root.sourceline
            )
        if '<topic number="1">' in self._head and not namespace:
            raise self._document.error("This is canonical XTM, which is made for comparing, not for reading.")
        return (Version1Reader if first else Version2Reader)(self._document, root)

    def _not_a_map(self) -> TopicMapError:
        first = re.search(r"<(?:[\w.-]+:)?(\w[\w.-]*)", re.sub(r"(?s)<!--.*?(-->|\Z)", "", self._head))
        name = faults.excerpt(first[1]) if first else ""
        kind = _OTHER_FORMATS.get(name) or _OTHER_FORMATS.get(name.lower()) or f"XML with the root <{name}>"
        return self._document.error(f"This is {kind}, not {sniffing.EXPECTED}.")

    def explain(self, error: etree.XMLSyntaxError, at_end: bool) -> TopicMapError:
        message = xml_parsing.known_fault(error)
        if message is None:
            if self._reader is None and "topicMap" not in self._head and re.search(r"<\w+[\s>]", self._head):
                return self._not_a_map()
            cut_short = at_end and not _CLOSING_TAG.search(self._seam) and "Extra content" not in error.msg
            truncated = "The file is truncated: it ends before </topicMap>."
            message = truncated if cut_short else xml_parsing.malformed(error)
        return self._document.error(message, error.lineno or None)
