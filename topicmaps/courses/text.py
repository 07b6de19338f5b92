"""Names and sentences: ids, excerpts, orders and near matches."""

import difflib
import hashlib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from topicmaps.courses.encodings import readable

EXCERPT_CHARS = 280
_SLUG_CHARS = 64
_NAMES_KEPT = 50_000
_NAME_BYTES = 220
_MOST_COMPARISONS = 100_000
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\ud800-\udfff\ufeff\ufffe\uffff]")
_NUMBERING = re.compile(
    r"^(?:(?:chapter|section|part|week|lecture|lesson|module|unit|kapitel|chapitre)\s+[\divx]+(?:\.\d+)*"
    r"\s*[.:–—-]?|\d{1,3}(?:\.\d+)*[.):]?(?:\s+[–—-])?)\s+(?=\S)",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(
    r"[.!?](?<!\b[A-Z].)(?<!\be\.g.)(?<!\bi\.e.)(?<!\bvs.)(?<!\bal.)(?<!\bcf.)(?<!\bFig.)(?<!\bDr.)"
    r"[\"”’)]*\s+(?![a-z]{1,3}\.)|[。！？]"
)
_CONTINUATION = re.compile(
    r"[\s,:–-]{1,3}(\(\d{1,2}( ?(/|of) ?\d+)?\)|\d+/\d+|\(?(cont(inued|['’]?d)?|ctd|forts)\.*\)?)$",
    re.IGNORECASE,
)
_PLACEHOLDER = re.compile(
    r"^(untitled|unknown|slide \d|folie \d|(document|presentation)\d*$)"
    r"|^microsoft \w+ - |powerpoint.pr|\.[a-z]{3,4}$",
    re.IGNORECASE,
)
_SPELLED = str.maketrans({"+": " plus ", "#": " sharp ", "*": " star ", "'": "", "’": ""})


def tidy(text: str) -> str:
    """One line of text that XML can hold."""
    words = (text if text.isprintable() else _UNPRINTABLE.sub("", text)).split()
    return unicodedata.normalize("NFC", " ".join(words))


def printable(text: str) -> str:
    if text.replace("\n", "").isprintable():
        return text
    return re.sub("[\x0b\x0c\x1c-\x1f]", "\n", _UNPRINTABLE.sub("", text))


@lru_cache(_NAMES_KEPT)
def fold(name: str) -> str:
    """Equal for two spellings that differ in case and spacing only."""
    return unicodedata.normalize("NFKC", tidy(name)).casefold().replace("’", "'")


def unnumbered(title: str) -> str:
    """A title without its "3.2" or "Week 4:", which change when something is inserted."""
    return _NUMBERING.sub("", title)


def is_placeholder(title: str) -> bool:
    """Whether a document's title property is one that a program filled in."""
    return not title or bool(_PLACEHOLDER.search(title))


def continues(title: str, previous: str) -> bool:
    """Whether a slide goes on with the one before: the same title, perhaps with "(cont.)" or "(2/3)"."""
    return fold(without_continuation(title)) == fold(without_continuation(previous))


def without_continuation(title: str) -> str:
    return _CONTINUATION.sub("", title) or title


@lru_cache(_NAMES_KEPT)
def slug(name: str) -> str:
    """Lower-case words joined by hyphens: fit for an XML id, a URL and a file name."""
    letters = unicodedata.normalize("NFKD", name.casefold().translate(_SPELLED))
    letters = unicodedata.normalize("NFC", re.sub("(?<=[a-z])[\u0300-\u036f]+", "", letters))
    words = "-".join(re.findall(r"[^\W_]+", letters))
    if words and len(words) <= _SLUG_CHARS:
        return words
    return f"{words[:_SLUG_CHARS].rstrip('-') or 'x'}-{digest(name)}"


def portable(name: str) -> str:
    """A name of a file or folder that Windows accepts too."""
    name = re.sub(r'[<>:"|?*\x00-\x1f]', "-", readable(name))
    name = re.sub(r"(?i)^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))", r"\1_", name.rstrip(". "))
    if len(name.encode()) > _NAME_BYTES:
        return f"{name.encode()[:_NAME_BYTES].decode(errors='ignore')}-{digest(name)}"
    return name or "_"


def digest(name: str) -> str:
    return hashlib.sha256(tidy(name).encode()).hexdigest()[:6]


def unused(wanted: str, taken: set[str]) -> str:
    """Takes `wanted`, with a number after it if need be."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}-{number}"
    taken.add(name)
    return name


def title_from_file(stem: str) -> str:
    words = re.sub(r"^\d{1,3}[-_. ]+(?=[^\W\d])", "", readable(stem))
    if " " not in words:
        words = re.sub(r"[-_]+", " ", words)
    words = tidy(words) or "Untitled"
    return words[0].upper() + words[1:]


def natural(name: str) -> list[tuple[int, str]]:
    """A sort key that puts "week2" before "week10"."""
    parts = re.split(r"([0-9]{1,18})", name.casefold())
    return [(int(part), "") if index % 2 else (0, part) for index, part in enumerate(parts)]


def excerpt(text: str) -> str:
    """The opening sentences, or as many words as fit."""
    text = tidy(text)
    if len(text) <= EXCERPT_CHARS:
        return text[:-1] + " …" if text.endswith(":") else text
    ends = [match.end() for match in _SENTENCE_END.finditer(text, 0, EXCERPT_CHARS + 1)]
    if ends and ends[-1] > EXCERPT_CHARS // 4:
        return text[: ends[-1]].rstrip()
    return text[:EXCERPT_CHARS].rsplit(" ", 1)[0].rstrip(",;:") + " …"


def sentence_at(text: str, offset: int) -> str:
    """The sentence that holds the character at `offset`."""
    start = 0
    for match in _SENTENCE_END.finditer(text):
        if match.end() > offset:
            return excerpt(text[start : match.end()])
        start = match.end()
    return excerpt(text[start:])


class Speller:
    """Offers the nearest known name. A huge table with a fault in each row gets that for its first faults."""

    def __init__(self, known: Iterable[str]) -> None:
        self._spellings = {fold(name): name for name in known}
        self._nearest: dict[str, list[str]] = {}

    def hint(self, name: str) -> str:
        key = fold(name)
        if key not in self._nearest and len(self._nearest) * len(self._spellings) <= _MOST_COMPARISONS:
            self._nearest[key] = difflib.get_close_matches(key, self._spellings, n=1, cutoff=0.3)
        if nearest := self._nearest.get(key):
            return f'The nearest name is "{self._spellings[nearest[0]]}".'
        return "Add it, or correct the name."
