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
_XML = re.compile(r"\s*<(?:[?!]|[\w:.-]+(?:\s|/?>|$))")
_JSON = re.compile(r'\s*(?:\{\s*(?:"[^"]*"\s*:|"[^"]*"?\s*$|\}|$)|\[\s*[\[{"\]])')
_LTM = re.compile(
    r'\s*(?:/\*|@\s*"|\[|\{|~\s*[\w-]+\s*(?:[\[{]|/\*|#[A-Z]+\s)'
    r"|#(?:VERSION|TOPICMAP|MERGEMAP|BASEURI|INCLUDE|PREFIX)\s)"
)
_CTM = re.compile(r"\s*%(?:encoding|version|prefix|include|mergemap)\s")


def refuse_binary(head: bytes, name: str) -> None:
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise TopicMapError(f"This is {kind}, not {EXPECTED}.", name)
    sample = head[:1024]
    wide = sample[:2] in (b"\xff\xfe", b"\xfe\xff") or sample[:4].count(0) in (2, 3)
    if (not sample.strip(b"\0") and sample) or (not wide and len(_CONTROL_BYTES.findall(sample)) > 8):
        raise TopicMapError(f"This is binary data, not {EXPECTED}.", name)


def syntaxes(head: str, path: Path) -> list[str]:
    """The syntaxes that a file starting with `head` can have, the likeliest first."""
    if _XML.match(head):
        return ["xtm"]
    if _JSON.match(head):
        return ["jtm"]
    if _CTM.match(head):
        return ["ctm"]
    # LTM and CTM can begin alike, so the other one is tried if the likelier does not parse.
    suffixes = [suffix.lower() for suffix in path.suffixes]
    if ".ctm" not in suffixes and (_LTM.match(head) or ".ltm" in suffixes):
        return ["ltm", "ctm"]
    return ["ctm", "ltm"]


def looks_like(syntax: str, head: str, path: Path) -> bool:
    """Whether a file that does not parse was at least meant to be in `syntax`."""
    marked = _LTM.match(head) if syntax == "ltm" else _CTM.match(head) or " isa " in head
    return bool(marked) or f".{syntax}" in path.name.lower()
