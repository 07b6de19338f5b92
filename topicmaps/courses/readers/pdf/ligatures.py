"""Restores the ligatures that a PDF does not name, as those that a browser prints often do not."""

import re
import unicodedata

from topicmaps.courses.concepts.languages.frequencies import zipf

# PDFium gives this for a glyph without a name, and also for the hyphen at the end of a line.
_GAP = re.compile("(?<![A-Za-z])([A-Za-z]*)\ufffe([a-z]*)")
_LANGUAGES = ("en", "de", "fr", "es")


def with_ligatures(characters: str) -> str:
    """Of the same length. A gap becomes the ligature with which its word is a commoner one than without."""
    return _GAP.sub(_filled, characters)


def _filled(gap: re.Match[str]) -> str:
    def commonness(filling: str) -> float:
        word = unicodedata.normalize("NFKC", gap[1] + filling + gap[2]).lower()
        # No word begins with the hyphen.
        return max(zipf(tag).get(word, 0) for tag in _LANGUAGES) if gap[1] or filling else 0

    best = max(("", *"ﬁﬂﬀﬃﬄ"), key=commonness) if len(gap[0]) > 3 else ""
    return gap[1] + best + gap[2] if best else gap[0]
