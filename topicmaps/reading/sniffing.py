"""Tell a file's syntax from its content."""

import re
from pathlib import Path

from topicmaps.errors import TopicMapError

EXPECTED = "a topic map in XTM, LTM, JTM or CTM"
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or an Office document",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"GIF8": "a GIF image",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"{\\rtf": "an RTF document",
    b"SQLite format": "an SQLite database",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"\x1f\x8b": "gzip within gzip",
}
_CONTROL_BYTES = re.compile(rb"[\x01-\x08\x0e-\x1a]")
# CTM, too, may start with an IRI in angle brackets.
_XML = re.compile(r"\s*+<(?:[?!]|[\w.-]++(?::[\w.-]++)?(?:\s|$|/?>(?![ \t]*[.(]|\s*+(?:-|isa\s|ako\s))))")
_JSON = re.compile(r'\s*(?:\{\s*(?:["}]|$)|\[\s*[{"\]\d])')
_LTM = re.compile(
    r"""\s*(?: /\* | @\s*" | \{\s*[\w.:-]+\s*, | \#TOPICMAP(?:ID)?\s++~?\s*+[\w.:-]++\s*(?:$|[\[{\#/])
            | \#(?:VERSION|MERGEMAP|BASEURI|INCLUDE)\s+" | \#PREFIX\s+\S+\s+[@%] )""",
    re.VERBOSE | re.MULTILINE,
)
_MAYBE_LTM = re.compile(r"\s*+(?:\[|[\w.:-]++\s*+\()")
_MAYBE_CTM = re.compile(
    r"""^[ \t]*+(?: %(?:encoding|version|prefix|include|mergemap)\s | def\s++[\w-]++\(\$
                 | [\w:-]++\s++(?:isa\s|ako\s|-\s*+") )""",
    re.VERBOSE | re.MULTILINE,
)
_SAMPLE_CHARACTERS = 10_000


def refuse_binary(head: bytes, name: str) -> None:
    if name.lower().endswith(".cmap") and head.startswith((b"PK", b"\xac\xed")):
        raise TopicMapError("This is CmapTools' own file. Choose File, Export Cmap As, CXL File there.", name)
    if name.lower().endswith((".xmind", ".mmap")) and head.startswith(b"PK"):
        raise TopicMapError("This mind map cannot be read as it is. Export it as OPML or FreeMind.", name)
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise TopicMapError(f"This is {kind}, not {EXPECTED}.", name)
    sample = head[:1024]
    wide = sample[:2] in (b"\xff\xfe", b"\xfe\xff") or sample[:4].count(0) in (2, 3)
    if (not sample.strip(b"\0") and sample) or (not wide and len(_CONTROL_BYTES.findall(sample)) > 8):
        raise TopicMapError(f"This is binary data, not {EXPECTED}.", name)


def is_zip(path: Path) -> bool:
    try:
        # Opening a pipe could wait for ever.
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(2) == b"PK"
    except OSError:
        return False


def is_xml(head: str) -> bool:
    return _XML.match(head) is not None


def is_json(head: str) -> bool:
    return _JSON.match(head) is not None


def is_ltm(head: str) -> bool:
    """Whether the text starts as only LTM does."""
    return _LTM.match(head) is not None


def may_be_ltm(head: str) -> bool:
    """Whether the text starts as both LTM and CTM can."""
    return _MAYBE_LTM.match(head) is not None


def may_be_ctm(head: str) -> bool:
    """Whether a text that does not parse was at least meant to be CTM."""
    return _MAYBE_CTM.search(head, 0, _SAMPLE_CHARACTERS) is not None
