"""Resolve, normalise and shorten IRIs."""

import posixpath
import re
from pathlib import Path
from urllib.parse import quote, unquote, urljoin, urlsplit

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_ESCAPES = re.compile(r"(?:%[0-9A-Fa-f]{2})+")
# Unescaping one of these would change what the IRI means, or hide a character.
_MEANINGFUL = re.compile(r"[%/?#@!$&'()*+,;=:\x00-\x1f\x7f-\x9f\udc80-\udcff\ufffe\uffff]")
_IPV6_HOST = re.compile(r"[\w+.-]+://\[[0-9A-Fa-f:.]+\]")
_TAIL = re.compile(r"[?#]")
_STRAY_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")


def resolve(base: str, reference: str) -> str:
    """The absolute form of `reference`. `base` has no fragment."""
    if not reference or reference[0] == "#":
        return base + reference
    if _SCHEME.match(reference):
        return reference
    path, tail = _split(reference)
    stem = _split(base)[0]
    try:
        # The query and fragment are kept out of urljoin, which drops empty ones.
        joined = urljoin(stem, path)
    except ValueError:
        joined = ""
    if not _SCHEME.match(joined):
        # A malformed host, or a scheme that urljoin does not know.
        joined = stem[: stem.rfind("/") + 1 or stem.find(":") + 1] + path
    return joined + tail


def normal(iri: str) -> str:
    """The form in which IRIs are compared: without the %HH escapes that make no difference."""
    return _ESCAPES.sub(_unescape, _STRAY_PERCENT.sub("%25", iri)) if "%" in iri else iri


def relative(base: str, iri: str) -> str:
    """A reference that resolves to `iri`, and is relative if both lie under one top-level folder."""
    if iri[:5] != base[:5] or not base:
        return iri
    path, tail = _split(iri)
    here, there = normal(base).split("/"), path.split("/")
    if here == normal(path).split("/"):
        return tail
    shared = 0
    while shared < min(len(here), len(there)) - 1 and here[shared] == normal(there[shared]):
        shared += 1
    rest = there[shared:]
    # The first three parts are the scheme, the gap between two slashes, and the host.
    if shared < min(4, len(here) - 1) or shared < 3 or "" in rest[:-1] or {".", ".."} & set(rest):
        return iri
    reference = "../" * (len(here) - 1 - shared) + "/".join(rest)
    if not reference or ":" in reference.partition("/")[0] or reference[0] in " [":
        reference = "./" + reference
    return reference + tail


def escaped(reference: str) -> str:
    """`reference` with the escapes that `normal` drops and that a URI cannot do without."""
    host = _IPV6_HOST.match(reference)
    end = host.end() if host else 0
    return reference[:end] + reference[end:].replace(" ", "%20").replace("[", "%5B").replace("]", "%5D")


def local_path(iri: str, base: str = "") -> Path | None:
    """The file that `iri` names, if it lies on this machine or on the network drive that `base` lies on."""
    from urllib.request import url2pathname  # Slow to import, and only merges need it.

    parts = _file_parts(iri, base)
    if parts is None:
        return None
    host, path = parts
    path = f"//{host}{unquote(path)}" if host else url2pathname(path)
    return None if "\0" in path else Path(path)


def relative_path(base: str, iri: str) -> str | None:
    """The POSIX path from the folder of the file `base` to the file `iri`, if both are on one machine."""
    here, there = _file_parts(base, base), _file_parts(iri, base)
    if here is None or there is None or here[0] != there[0] or not there[1].startswith("/"):
        return None
    return posixpath.relpath(unquote(there[1]), posixpath.dirname(unquote(here[1])))


def _file_parts(iri: str, base: str) -> tuple[str, str] | None:
    """The host and the path. Windows logs in to a host when a file is opened, so only the base's will do."""
    try:
        parts, own_host = urlsplit(iri), urlsplit(base).netloc.lower() if base[:5] == "file:" else ""
    except ValueError:
        return None
    host = parts.netloc.lower()
    if host == "localhost" != own_host:
        host = ""
    # A path that starts with two slashes names another host on Windows.
    if parts.scheme != "file" or host not in ("", own_host) or re.match(r"[/\\]{2}", unquote(parts.path)):
        return None
    return host, parts.path


def _split(iri: str) -> tuple[str, str]:
    tail = _TAIL.search(iri)
    return (iri[: tail.start()], iri[tail.start() :]) if tail else (iri, "")


def _unescape(escapes: re.Match[str]) -> str:
    text = bytes.fromhex(escapes[0].replace("%", "")).decode(errors="surrogateescape")
    return _MEANINGFUL.sub(lambda character: quote(character[0], safe="", errors="surrogateescape"), text)
