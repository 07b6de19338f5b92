"""When two spellings are one name. The ids of marked terms depend on this."""

import re
from functools import lru_cache

from topicmaps.courses.text import fold

PARAGRAPHS_KEPT = 30_000
"""What is worked out of a paragraph is remembered, since a saved course is read again with few changes."""
WORD = re.compile(r"[\u3040-\u9fff]|[^\W_\u3040-\u9fff]+(?:\+\+?|#|\*)?")


def term_key(name: str) -> str:
    """Equal for "Hash tables" and "hash-table"."""
    words = [singular(word) for word in WORD.findall(name)]
    return " ".join(words) or fold(name)


@lru_cache(50_000)
def singular(written: str) -> str:
    word = written.casefold()
    if len(word) < 4 or written.isupper() or word[-1] != "s" or word.endswith(("ss", "us", "is")):
        return word
    if word.endswith("ies") and len(word) > 4:
        return word[:-3] + "y"
    if word.endswith(("sses", "xes", "shes", "tches", "rches", "nches")):
        return word[:-2]
    return word[:-1]
