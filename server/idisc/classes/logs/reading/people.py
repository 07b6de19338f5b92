"""The people in a log: telling them apart, and keeping their names out of what is kept."""

import hmac
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from topicmaps.courses.text import slug

_BLANK = re.compile(r"[\W_]*|n/?a|null|none|nan", re.IGNORECASE)
_WORD = re.compile(r"[^\W_]+")
_EMAIL = re.compile(r"[\w.+-]{1,64}@[\w-]+(\.[\w-]+)+")
_CODE = re.compile(r"[\w.:#-]*\d[\w.:#-]*|[A-Za-z]{1,2}")
_ADDRESS = re.compile(r"\d{1,3}(\.\d{1,3}){3}|[\da-f]*:[\da-f]*:[\da-f]*:[\da-f:]+|::1")
_MOST_WORDS = 6
_LONG_CODE = 5
"""A shorter id, such as "s1", is as likely to be a part of a title."""
_MARK = "…"


def is_blank(name: str) -> bool:
    return bool(_BLANK.fullmatch(name))


def is_address(text: str) -> bool:
    return bool(_ADDRESS.fullmatch(text))


def is_code(name: str) -> bool:
    """Whether it is an id such as "s17", as against a name, an email address or a network address."""
    return bool(_CODE.fullmatch(name)) and not is_address(name)


def person_key(name: str) -> str:
    """Equal for "Lee, Ann" and "Ann Lee", and for a number with or without zeros before it."""
    if name.isdecimal():
        return name.lstrip("0") or "0"
    return name.casefold() if is_code(name) or "@" in name else " ".join(sorted(slug(name).split("-")))


@dataclass(frozen=True)
class Roster:
    """Finds a student again by a name or an id, of which it holds only a salted hash."""

    keys: dict[str, int]
    salt: str = ""

    @classmethod
    def of(cls, students: list[list[str]], salt: str = "") -> "Roster":
        """Students go by their index. A name that several have finds none of them."""
        key = cls({}, salt).key
        keys = [(each, index) for index, names in enumerate(students) for each in set(map(key, names))]
        repeats = Counter(each for each, _ in keys)
        return cls({each: index for each, index in keys if repeats[each] == 1}, salt)

    def key(self, name: str) -> str:
        return hmac.digest(self.salt.encode(), person_key(name).encode(), "sha256")[:8].hex()

    def find(self, name: str) -> int | None:
        return None if is_blank(name) else self.keys.get(self.key(name))


class Redactor:
    """Takes the names of a log's people, and addresses, out of a text such as "Feedback for Ann Lee"."""

    def __init__(self, names: Iterable[str], addresses: Iterable[str]) -> None:
        named = [
            name for name in names if not (is_code(name) and len(name) < _LONG_CODE) and not is_blank(name)
        ]
        self._keys = {person_key(name) for name in named}
        # Scripts without spaces give no words to go by.
        self._unspaced = [name for name in named if re.fullmatch("[\u3040-\ud7af ]{2,}", name)]
        self._addresses = set(addresses)

    def redacted(self, text: str) -> str:
        text = re.sub(r"[\da-f.:]{6,}[\da-f]", self._without_address, _EMAIL.sub(_MARK, text))
        for name in self._unspaced if not text.isascii() else ():
            text = text.replace(name, _MARK).replace(name.replace(" ", ""), _MARK)
        words = list(_WORD.finditer(text))
        spans, at = [], 0
        while at < len(words):
            for last in reversed(words[at : at + _MOST_WORDS]):
                span = words[at].start(), last.end()
                if span[1] - span[0] > 2 and person_key(text[slice(*span)]) in self._keys:
                    spans.append(span)
                    at = words.index(last)
                    break
            at += 1
        for start, end in reversed(spans):
            text = text[:start] + _MARK + text[end:]
        return text

    def _without_address(self, found: re.Match[str]) -> str:
        return _MARK if found[0] in self._addresses else found[0]
