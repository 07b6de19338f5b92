"""Cuts a long list of siblings into ranges that a person can predict, like an encyclopedia's volumes."""

import re
from collections.abc import Sequence
from itertools import pairwise
from math import ceil

_RANGES_MOST = 24
_MEMBERS_WISHED = 50
_LETTERS_MOST = 14
_SIGN = r"[^\w \u0900-\u0eff]"
"""The vowel signs of the scripts from Devanagari to Lao are not punctuation."""
_PUNCTUATION = re.compile(f"{_SIGN}(?:(?<![0-9].)|(?![0-9]))")
"""A sign between two digits stays, or 1.10 would be 110."""
_DIGIT = re.compile("[0-9]")
_NUMBER = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])|[0-9]+")
_LENGTH = re.compile(r"[\x01-\x1f]")
_REST_OF_NUMBER = re.compile(r"(?<=[\x01-\x1f0-9])[0-9]*")

Range = tuple[int, int, str]
"""Its start and end in the list, and its name."""


def by_number(folded: str) -> str:
    """A key by which 9 comes before 10: each number has its length before it, as a control character."""
    return _NUMBER.sub(_counted, folded) if _DIGIT.search(folded) else folded


def _counted(number: re.Match[str]) -> str:
    digits = number[0].replace(",", "").lstrip("0") or "0"
    return chr(min(len(digits), 31)) + digits


def filed_under(folded: str) -> str:
    """Punctuation does not count in the alphabet: "(What's the Story)" stands under W."""
    is_bare = folded.replace(" ", "").isalnum()
    return (folded if is_bare else _PUNCTUATION.sub("", folded)).lstrip(" _") or "#"


def alphabetical(keys: Sequence[str]) -> list[Range]:
    """`keys` are what the names are filed under, `by_number`, and sorted."""
    cuts = _even(len(keys))
    slack = (cuts[1] - cuts[0]) // 4
    cuts[1:-1] = [_best_cut(keys, cut, slack) for cut in cuts[1:-1]]
    # Enough letters to tell a range's end from the start of the next.
    letters = [0, *(_shared(keys[cut - 1], keys[cut]) + 1 for cut in cuts[1:-1]), 0]
    result = []
    for (start, end), (before, after) in zip(pairwise(cuts), pairwise(letters), strict=True):
        low, high = keys[start], keys[end - 1]
        one_stem = low[: before or after] == high[: after or before]
        within = max(before, after) if one_stem else _shared(low, high) + 1
        first, last = _stem(low, max(before, within)), _stem(high, max(after, within))
        result.append((start, end, first if first == last else f"{first} – {last}"))
    return result


def in_order(names: Sequence[str]) -> list[Range]:
    """Runs of a course, which keep their order."""
    return [
        (start, end, f"{_shortened(names[start])} – {_shortened(names[end - 1])}")
        for start, end in pairwise(_even(len(names)))
    ]


def _even(count: int) -> list[int]:
    ranges = max(2, min(_RANGES_MOST, ceil(count / _MEMBERS_WISHED)))
    return [count * index // ranges for index in range(ranges + 1)]


def _best_cut(keys: Sequence[str], wished: int, slack: int) -> int:
    """The cut near `wished` at which the names part earliest."""
    low, high = wished - slack, wished + slack
    letters = _shared(keys[low - 1], keys[high]) + 1
    stems = [key[:letters] for key in keys[low - 1 : high + 1]]
    cuts = [low + index for index, (one, other) in enumerate(pairwise(stems)) if one != other]
    return min(cuts, key=lambda cut: abs(cut - wished), default=wished)


def _shared(one: str, other: str) -> int:
    """The length of their common beginning."""
    differences = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differences, min(len(one), len(other)))


def _stem(key: str, letters: int) -> str:
    # Half a number would be another number.
    rest = _REST_OF_NUMBER.match(key, letters)
    stem = _LENGTH.sub("", key[: rest.end() if rest else letters]).rstrip()
    # Names such as "Lecture recording 0412" differ only at their ends.
    return (stem if len(stem) <= _LETTERS_MOST else f"{stem[:5]}…{stem[-8:]}").capitalize()


def _shortened(name: str) -> str:
    return name if len(name) <= 20 else name[:19].rstrip() + "…"
