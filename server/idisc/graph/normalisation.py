"""Text without regard to case and accents, and ids made from text."""

import re
from hashlib import sha256
from unicodedata import normalize

_ACCENTS = re.compile("[\u0300-\u036f]")
# Letters that Unicode does not take apart, and punctuation that keyboards do not have.
_SPELLED = {
    **{"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "ł": "l", "ı": "i", "ς": "σ"},
    **{"‘": "'", "’": "'", "“": '"', "”": '"', "‐": "-", "–": "-", "—": "-"},
}
_UNUSUAL = re.compile(f"[{''.join(_SPELLED)}]")


def fold(text: str) -> str:
    """The form in which names are compared. docs/search.md states the rule for other implementations."""
    if text.isascii():
        return text.lower()
    bare = _ACCENTS.sub("", normalize("NFKD", text).lower())
    return normalize("NFC", _UNUSUAL.sub(lambda match: _SPELLED[match[0]], bare))


def tidy(text: str) -> str:
    """On one line, with single spaces."""
    return " ".join(text.split())


def generated_id(kind: str, *parts: str) -> str:
    """An id that no topic has, that fits in a URL's path, and that lasts as long as its parts do."""
    return f"~{kind}-{sha256(repr(parts).encode()).hexdigest()[:10]}"
