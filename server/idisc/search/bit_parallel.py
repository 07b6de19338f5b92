"""Matches everyday patterns at every place of a text at once, with one bit for each character.

RE2 has to be called again after each run of matching lines. Where hits are many and scattered, that takes
several times the 50 ms that a search may have on a large map. Here their number does not matter. What a
single character matches is still for RE2 to say.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, partial, reduce

import numpy as np
from numpy.typing import NDArray

from idisc.search.patterns import SET, members

Bits = NDArray[np.uint64]
_Step = Callable[[Bits], Bits]
"""From the places where a part of the pattern may begin, to those where it then ends."""

_STEPS_MOST = 250
"""They take about as long as one pass of RE2."""
_TOKENS_MOST = 200
_CLASSES_KEPT = 128
_TOKEN = re.compile(
    rf"""(?P<one> {SET} | \\[pPx]\{{[^}}]*\}} | \\[pP][A-Z] | \\x[0-9A-Fa-f]{{2}} | \\[0-7]{{3}}
        | \\[dDsSwWafnrtv] | \\[^A-Za-z0-9] | [^\\^$|()\[{{*+?])
    | (?P<times> [*+?] | \{{ (?P<least>0|[1-9][0-9]*) (?P<comma>, (?P<most>[1-9][0-9]*)?)? \}}) \??
    | (?P<group> \( (?: \?: | \?P?<\w+> | (?!\?) )) | \(\?i\) | \\[bB] | .""",
    re.VERBOSE | re.DOTALL,
)
_TIMES: dict[str, tuple[int, int | None]] = {"*": (0, None), "+": (1, None), "?": (0, 1)}


class _Unsuited(Exception):
    """The pattern has rare syntax, or would take too many steps."""


class Bitstreams:
    def __init__(self, text: str) -> None:
        """Each line of `text` ends with a line feed."""
        codes = np.frombuffer(text.encode("utf-32-le"), "<u4")
        used = np.zeros(codes.max(initial=0) + 1, bool)
        used[codes] = True
        self._alphabet = "".join(map(chr, np.flatnonzero(used).tolist()))
        ranks = (np.cumsum(used) - 1).astype(np.min_scalar_type(len(self._alphabet)))[codes]
        self._planes = [_packed(ranks & (1 << bit) != 0) for bit in range(len(self._alphabet).bit_length())]
        """For each bit of a character's rank in the alphabet, the places where it is set."""
        self.everywhere = _packed(np.ones(len(codes), bool))
        self.line_ends = _packed(codes == ord("\n"))
        ends = np.flatnonzero(codes == ord("\n"))
        self._end_bytes, self._end_masks = ends >> 3, (1 << (ends & 7)).astype(np.uint8)

    @cached_property
    def _members(self) -> Callable[[str], Sequence[bool]]:
        return lru_cache(_CLASSES_KEPT)(partial(members, alphabet=self._alphabet))

    def lines(self, source: str) -> NDArray[np.bool_] | None:
        """Which lines a valid RE2 pattern matches, or None if that is better left to RE2."""
        try:
            places = _Matcher(self, source).whole(self.everywhere)
        except _Unsuited:
            return None
        places = _through(places, self.everywhere ^ self.line_ends).astype("<u8", copy=False)
        return np.asarray(places.view(np.uint8)[self._end_bytes] & self._end_masks, dtype=np.bool_)

    def places(self, one: str, spend: Callable[[], None]) -> Bits:
        """Where a pattern for one character matches."""
        wanted = self._members(one)

        def among(first: int, bits: int, places: Bits) -> Bits | None:
            """Those that are wanted of `places`, whose ranks differ only in the lowest `bits`."""
            span = wanted[first : first + (1 << bits)]
            if not any(span):
                return None
            if all(span):
                return places
            spend()
            upper = places & self._planes[bits - 1]
            low = among(first, bits - 1, places ^ upper)
            high = among(first + (1 << (bits - 1)), bits - 1, upper)
            return high if low is None else low if high is None else low | high

        found = among(0, len(self._planes), self.everywhere)
        return np.zeros_like(self.everywhere) if found is None else found


class _Matcher:
    def __init__(self, text: Bitstreams, source: str) -> None:
        self._text = text
        # Case is ignored with or without the flag.
        self._tokens = [token for token in _TOKEN.finditer(source) if token[0] != "(?i)"][::-1]
        self._known: dict[str, Bits] = {}
        self._steps = 0
        if len(self._tokens) > _TOKENS_MOST:
            raise _Unsuited
        self.whole = self._alternatives()

    def _spend(self) -> None:
        self._steps += 1
        if self._steps > _STEPS_MOST:
            raise _Unsuited

    def _places(self, one: str) -> Bits:
        if one not in self._known:
            self._known[one] = self._text.places(one, self._spend)
        return self._known[one]

    def _alternatives(self) -> _Step:
        """Reads up to and including the parenthesis that closes the group."""
        branches: list[list[_Step]] = [[]]
        while self._tokens and (token := self._tokens.pop())[0] != ")":
            if token[0] == "|":
                branches.append([])
            else:
                branches[-1].append(self._repeated(self._atom(token), token["one"]))

        def follow(branch: list[_Step], places: Bits) -> Bits:
            for step in branch:
                self._spend()
                places = step(places)
            return places

        return lambda places: reduce(np.bitwise_or, (follow(branch, places) for branch in branches))

    def _atom(self, token: re.Match[str]) -> _Step:
        text = self._text
        match token[0]:
            case _ if token["group"]:
                return self._alternatives()
            case "^":
                return lambda places: places & ~_advanced(~text.line_ends)
            case "$":
                return lambda places: places & text.line_ends
            case "\\b" | "\\B":
                word = self._places("(?-i:\\w)")
                edges = word ^ _advanced(word)
                wanted = edges if token[0] == "\\b" else ~edges
                return lambda places: places & wanted
            case one if token["one"]:
                return lambda places: _advanced(places & self._places(one))
        raise _Unsuited

    def _repeated(self, step: _Step, one: str | None) -> _Step:
        if not self._tokens or not self._tokens[-1]["times"]:
            return step
        token = self._tokens.pop()
        if token["least"]:
            least = int(token["least"])
            most = int(token["most"]) if token["most"] else None if token["comma"] else least
        else:
            least, most = _TIMES[token["times"]]

        def repeat(places: Bits) -> Bits:
            for _ in range(least):
                self._spend()
                places = step(places)
            if one and most is None:
                return _through(places, self._places(one))
            for _ in range(_STEPS_MOST if most is None else most - least):
                self._spend()
                before, places = places, places | step(places)
                if np.array_equal(before, places):
                    break
            return places

        return repeat


def _packed(flags: NDArray[np.bool_]) -> Bits:
    return np.packbits(np.pad(flags, (0, -len(flags) % 64)), bitorder="little").view("<u8")


def _advanced(places: Bits) -> Bits:
    moved = places << np.uint64(1)
    moved[1:] |= places[:-1] >> np.uint64(63)
    return moved


def _through(places: Bits, allowed: Bits) -> Bits:
    """`places`, and all that can be reached from them over allowed ones: an addition's carry runs there."""
    total = (places & allowed) + allowed
    carried = np.flatnonzero(total < allowed) + 1
    while len(carried):
        total[carried] += np.uint64(1)
        carried = carried[total[carried] == 0] + 1
    return (total ^ allowed) | places
