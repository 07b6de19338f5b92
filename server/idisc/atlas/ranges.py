"""Cuts a long list of siblings into ranges that a person can predict, like the volumes of an encyclopedia."""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil
from os.path import commonprefix

_RANGES_MOST = 24
_MEMBERS_WISHED = 50
_LETTERS_MOST = 14


def alphabetical(keys: Sequence[str]) -> list[tuple[int, int, str]]:
    """The start, end and name of each range of these sorted, folded names."""
    cuts = _even(len(keys))
    slack = (cuts[1] - cuts[0]) // 4
    for index in range(1, len(cuts) - 1):
        cuts[index] = _best_cut(keys, cuts[index], slack)
    # Enough letters to tell a range's end from the start of the next.
    letters = [2, *(max(2, _shared(keys, cut) + 1) for cut in cuts[1:-1]), 2]
    result = []
    for (start, end), (before, after) in zip(pairwise(cuts), pairwise(letters), strict=True):
        within = min(len(commonprefix([keys[start], keys[end - 1]])) + 1, _LETTERS_MOST)
        first, last = _stem(keys[start], max(before, within)), _stem(keys[end - 1], max(after, within))
        result.append((start, end, first if first == last else f"{first} – {last}"))
    return result


def in_order(names: Sequence[str]) -> list[tuple[int, int, str]]:
    """The same for runs of a course, which keep their order."""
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
    shared = len(commonprefix([keys[low - 1], keys[high]]))
    stems = [key[: shared + 1] for key in keys[low - 1 : high + 1]]
    cuts = [low + index for index, (one, other) in enumerate(pairwise(stems)) if one != other]
    return min(cuts, key=lambda cut: abs(cut - wished), default=wished)


def _shared(keys: Sequence[str], cut: int) -> int:
    return len(commonprefix([keys[cut - 1], keys[cut]]))


def _stem(key: str, letters: int) -> str:
    if letters <= _LETTERS_MOST:
        return key[:letters].rstrip().capitalize()
    # Names such as "Lecture recording 0412" differ only at their ends.
    stem = key[:letters].rstrip()
    return (stem if len(stem) <= _LETTERS_MOST else f"{stem[:5]}…{stem[-8:]}").capitalize()


def _shortened(name: str) -> str:
    return name if len(name) <= 20 else name[:19].rstrip() + "…"
