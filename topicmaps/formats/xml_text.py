"""XML's rules for text and names."""

import re

from topicmaps.errors import TopicMapError
from topicmaps.reading.faults import excerpt

NAME_START = (
    "A-Za-z_\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
NAME_PART = NAME_START + "0-9\xb7\u0300-\u036f\u203f\u2040-"
_NAME = f"[{NAME_START}][.{NAME_PART}]*"
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def is_name(text: str) -> bool:
    """Whether `text` may be the value of an id attribute."""
    # Compiled on first use, by the cache of `re`: classes this wide take milliseconds.
    return re.fullmatch(_NAME, text) is not None


def escape(text: str) -> str:
    """As Canonical XML writes character data."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#xD;")


def content(text: str) -> str:
    """`text` as the content of an element, which a parser must be able to read back."""
    if found := _FORBIDDEN.search(text):
        raise TopicMapError(
            f'XML cannot hold the character U+{ord(found[0]):04X} in "{excerpt(text)}"; '
            "remove it, or write JTM instead."
        )
    return escape(text)


def attribute(text: str) -> str:
    """`text` as an attribute's value, with its quotation marks."""
    return '"' + content(text).replace('"', "&quot;").replace("\n", "&#xA;").replace("\t", "&#x9;") + '"'
