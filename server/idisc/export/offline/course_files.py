"""A map's local files, in forms that run no script where no server sends headers to forbid it."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from lxml import etree, html

from idisc.queries import MapQueries, media_types
from topicmaps.courses.pages.sanitise import clean_svg

_AS_THEY_ARE = ("application/pdf", "text/css", "text/vtt", "image/", "audio/", "video/")
_FOR_OTHER_PROGRAMS = (".csv", ".rtf", ".ps", ".eps", ".ipynb")
_MARKUP = re.compile(r"\.(\w*(xml|htm|xht|xsl|mht|svg)\w*|rss|atom|rdf|xsd|wsdl|xtm)")
_SNIFF_BYTES = 4096
_DOWNLOAD = "application/octet-stream"
_NO_SCRIPTS = (
    b'<meta http-equiv="Content-Security-Policy" '
    b"content=\"script-src 'none'; object-src 'none'; frame-src https:; form-action 'none'\">"
)


@dataclass(frozen=True, slots=True)
class File:
    stored: str
    """Its path, with a further extension where a host would take the old one for something to run."""
    type: str
    content: Path | bytes

    def read(self) -> bytes:
        return self.content.read_bytes() if isinstance(self.content, Path) else self.content

    def size_bytes(self) -> int:
        return self.content.stat().st_size if isinstance(self.content, Path) else len(self.content)


def gather(queries: MapQueries) -> dict[str, File]:
    """By the path that the map's links use."""
    paths = queries.materials()
    files, taken = {}, set(paths)
    for path in paths:
        extension, type_, content = _disarmed(path, queries.material(path))
        stored = path + extension
        while extension and stored in taken:
            stored += extension
        taken.add(stored)
        files[path] = File(stored, type_, content)
    return files


def _disarmed(path: str, content: Path | bytes) -> tuple[str, str, Path | bytes]:
    suffix = PurePosixPath(path).suffix.lower()
    file = File(path, media_types.BY_SUFFIX.get(suffix, _DOWNLOAD), content)
    if suffix in (".html", ".htm"):
        return "", "text/html", _page(_text(file.read()))
    if suffix == ".xhtml":
        return ".html", "text/html", _page(_from_xhtml(file.read()))
    if suffix == ".svg" and (drawing := clean_svg(file.read())):
        return "", "image/svg+xml", drawing
    markup = _MARKUP.fullmatch(suffix)
    if not markup and file.type.startswith(_AS_THEY_ARE):
        return "", file.type, content
    if suffix in _FOR_OTHER_PROGRAMS or (not markup and _is_binary(content)):
        return "", _DOWNLOAD, content
    # Without the mark, a browser guesses the encoding of plain text.
    return "" if suffix == ".txt" else ".txt", "text/plain", _text(file.read()).encode("utf-8-sig")


def _is_binary(content: Path | bytes) -> bool:
    if isinstance(content, Path):
        with content.open("rb") as stream:
            content = stream.read(_SNIFF_BYTES)
    return b"\0" in content[:_SNIFF_BYTES] and not content.startswith(
        (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    )


def _text(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    declared = re.search(
        rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", content[:_SNIFF_BYTES], re.IGNORECASE
    )
    for encoding in ("utf-8-sig", *([declared[1].decode()] if declared else [])):
        try:
            # Browsers read Latin-1 as its Windows superset.
            if codecs.lookup(encoding).name != "iso8859-1":
                return content.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    return content.decode("cp1252", "replace")


def _from_xhtml(content: bytes) -> str:
    """Read as HTML, an empty element such as `<title/>` would swallow the rest of the page."""
    try:
        root = etree.fromstring(content, etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError:
        return _text(content)
    html.xhtml_to_html(root)
    return "<!doctype html>" + str(etree.tostring(root, method="html", encoding="unicode"))


def _page(text: str) -> bytes:
    """The policy comes before anything that could run. The mark overrules any encoding that is declared."""
    doctype = re.match(r"\s*(?:<\?xml[^<>]*>\s*)?(<!doctype[^<>]*>)", text, re.IGNORECASE)
    start, rest = (doctype[1], text[doctype.end() :]) if doctype else ("", text)
    return start.encode("utf-8-sig") + _NO_SCRIPTS + rest.encode(errors="replace")
