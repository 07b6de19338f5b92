"""The words of a map's text, and which of them a typed word may mean."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from threading import Lock

import Stemmer
from rapidfuzz import process
from rapidfuzz.distance import OSA

from idisc.graph.normalisation import fold
from idisc.search.text.questions import ASKING, ASKING_UNSPACED, ELIDED, FRAMING
from topicmaps.courses.concepts.languages import detect

_UNSPACED = "\u0e00-\u0e7f\u3041-\u30fa\u30fc\u3400-\u9fff\uac00-\ud7af"
_WORD = re.compile(rf"[{_UNSPACED}]+|(?:[^\W_{_UNSPACED}]+|[\u0900-\u0963\u0970-\u0dff]+)+(?:\+\+|#)?")
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_WITH_COMPOUNDS = ("de", "nl", "sv", "da", "nb", "fi", "hu")
_TEXTS_AT_ONCE = 20
"""Splitting them holds the interpreter, for which one request may have to wait a hundred times."""
_WORDS_MOST = 16
_MEANINGS_MOST = 8
_COMPOUND_WEIGHT = 0.4
_GUESS_WEIGHT = 0.7
_SEAM_RARITY = 4
_PART_LETTERS = 4


def words(text: str) -> Iterator[tuple[str, int]]:
    """Each word and its offset. A script without spaces gives each character, and each pair of them."""
    for match in _WORD.finditer(text):
        word, start = match[0], match.start()
        if not _IS_UNSPACED.match(word):
            yield word, start
            continue
        for at, character in enumerate(word):
            yield character, start + at
            if at + 1 < len(word):
                yield word[at : at + 2], start + at


@dataclass(frozen=True, slots=True)
class Wanted:
    """A word of a query."""

    stems: dict[str, float]
    """What it may mean, with weights, the likeliest first. Empty if nothing in the text is like it."""
    spelling: str
    """As typed, or the word of the text for which it was taken."""
    is_corrected: bool = False
    is_minor: bool = False
    """A function word, which counts only beside its neighbour: "for loop"."""
    is_incidental: bool = False
    """It counts little: the verb of a question, or the characters at which two Chinese words meet."""


class Vocabulary:
    def __init__(self, texts: list[str]) -> None:
        language = detect(texts)
        self.has_compounds = language.tag in _WITH_COMPOUNDS
        self._is_russian = language.tag == "ru"
        self.minor = {*map(fold, language.function_words), *ASKING}
        try:
            self._stemmer = Stemmer.Stemmer(language.tag, 0)
        except KeyError:
            # Such a course still quotes English.
            self._stemmer = Stemmer.Stemmer("en", 0)
        self._stemmer_lock = Lock()
        self.stems: dict[str, str] = {}
        """By folded word, the commonest first."""
        self.spellings: dict[str, str] = {}
        """Of the folded words that are written with accents."""
        counts: Counter[str] = Counter()
        for start in range(0, len(texts), _TEXTS_AT_ONCE):
            counts.update(_split(" ".join(texts[start : start + _TEXTS_AT_ONCE]).lower()))
        for word, _ in counts.most_common():
            if (folded := fold(word)) not in self.stems:
                stem = self._new_stem(word)
                self.stems[folded] = folded if stem == folded or not stem else stem
                if word != folded:
                    self.spellings[folded] = word
        self._pair_counts = {word: count for word, count in counts.items() if is_pair(word)}
        self._folded = list(self.stems)
        self._alphabetical = sorted(range(len(self._folded)), key=self._folded.__getitem__)
        self._known = set(self.stems.values())

    def stem(self, word: str) -> str:
        """Of a word of the text."""
        return self.stems.get(word) or self.stems.get(fold(word), "")

    def stemmed(self, text: str) -> str:
        """With a space before and after each stem."""
        return f" {' '.join([self.stems.get(word) or self.stem(word) for word in _split(text.lower())])} "

    def read(self, query: str) -> list[Wanted]:
        typed = _typed_words(query)
        elided = {match[1] or match[2] for match in ELIDED.finditer(fold(query))}
        minor = [fold(word) in self.minor or word in elided for word in typed]
        is_question = any(minor) or bool(ASKING_UNSPACED.search(query))
        read = []
        for at, word in enumerate(typed):
            is_framing = is_question and fold(word) in FRAMING
            is_last = at == len(typed) - 1
            # "what is this" asks for its last word.
            is_minor = minor[at] and not (is_last and all(minor))
            wanted = self._wanted(word, is_minor, is_last, may_guess=not is_framing)
            if is_framing or self._is_seam(typed, at):
                read.append(replace(wanted, is_incidental=True))
            else:
                read += [wanted] if wanted.stems or is_minor else self._parts(word) or [wanted]
        return read

    def suggestions(self, query: str) -> list[str]:
        """Words of the text that are too far from the query's longest to be taken for it."""
        word = max(map(fold, _typed_words(query)), key=len, default="")
        near = {self.stems[each]: each for each in reversed(self._nearest(word, len(word) // 2))}
        return [self.spellings.get(each, each) for each in reversed(near.values())][:3]

    def _new_stem(self, word: str) -> str:
        """Of a word as it is written, since stemmers need the accents."""
        with self._stemmer_lock:
            stem = self._stemmer.stemWord(word)
            # The Russian one takes "массива" to "массив", but that to "масс".
            return fold(self._stemmer.stemWord(stem) if self._is_russian else stem)

    def _wanted(self, word: str, is_minor: bool, is_last: bool, *, may_guess: bool) -> Wanted:
        folded = fold(word)
        stem = self.stems.get(folded) or self._new_stem(word)
        stems = {stem: 1.0} if stem in self._known else {}
        if is_minor or not may_guess or _IS_UNSPACED.match(word) or len(folded) < 3 or folded.isdigit():
            return Wanted(stems, word, is_minor=is_minor)
        if self.has_compounds and len(folded) > 3:
            longer = [each for each in self._folded if folded in each and len(each) > len(folded) + 2]
            stems = stems | {self.stems[each]: _COMPOUND_WEIGHT for each in longer[:_MEANINGS_MOST]} | stems
        if stem in self._known:
            return Wanted(stems, word)
        # The last word may be one that is still being typed.
        begun = self._beginning_with(folded) if is_last else []
        near = self._nearest(folded, (len(folded) > 3) + (len(folded) > 7))
        guesses = (begun + near or self._uninflected(folded))[:_MEANINGS_MOST]
        if not guesses:
            return Wanted(stems, word)
        best = {self.stems[guesses[0]]: 1.0}
        stems = best | stems | {self.stems[each]: _GUESS_WEIGHT for each in guesses} | best
        return Wanted(stems, self.spellings.get(guesses[0], guesses[0]), is_corrected=True)

    def _is_seam(self, typed: list[str], at: int) -> bool:
        """Whether a pair of characters stands between far commoner ones, as 现协 does in 实现协程."""
        if not (
            0 < at < len(typed) - 1 and overlap(*typed[at - 1 : at + 1]) and overlap(*typed[at : at + 2])
        ):
            return False
        sides = (typed[max(0, at - 2) : at], typed[at + 1 : at + 3])
        least = min(max(self._pair_counts.get(pair, 0) for pair in side) for side in sides)
        return self._pair_counts.get(typed[at], 0) * _SEAM_RARITY < least

    def _parts(self, word: str) -> list[Wanted]:
        """Of a compound that the text lacks: its longest start that is a word, and the rest if it is one."""
        folded = fold(word)
        for end in range(len(folded) - _PART_LETTERS, _PART_LETTERS - 1, -1) if self.has_compounds else ():
            if folded[:end] in self.stems:
                rests = [
                    each for each in (folded[end:], folded[end:].removeprefix("s")) if each in self.stems
                ]
                return [
                    Wanted({self.stems[each]: 1.0}, self.spellings.get(each, each), is_corrected=True)
                    for each in (folded[:end], *rests[:1])
                ]
        return []

    def _beginning_with(self, start: str) -> list[str]:
        first, last = (
            bisect_left(self._alphabetical, each, key=self._folded.__getitem__)
            for each in (start, f"{start}\U0010ffff")
        )
        return [self._folded[number] for number in sorted(self._alphabetical[first:last])]

    def _nearest(self, word: str, most_edits: int) -> list[str]:
        found = process.extract(word, self._folded, scorer=OSA.distance, score_cutoff=most_edits, limit=50)
        return [each for each, edits, _ in found if edits == found[0][1]]

    def _uninflected(self, word: str) -> list[str]:
        """The longest word or stem that leaves a short ending."""
        for end in range(len(word) - 1, max(3, len(word) - 5), -1):
            if (stem := self.stems.get(word[:end], word[:end])) in self._known:
                return [next(each for each in self._folded if self.stems[each] == stem)]
        return []


def is_pair(word: str) -> bool:
    return len(word) == 2 and bool(_IS_UNSPACED.match(word))


def overlap(one: str, other: str) -> bool:
    """Whether they are successive pairs of one run of characters."""
    return is_pair(one) and is_pair(other) and one[1] == other[0]


def _split(text: str) -> list[str]:
    return [word for word, _ in words(text)] if _IS_UNSPACED.search(text) else _WORD.findall(text)


def _typed_words(query: str) -> list[str]:
    """Of a script without spaces, the pairs of characters: one alone is wanted only where it stands alone."""
    typed: list[str] = []
    query = query.lower()
    for word in _WORD.findall(ASKING_UNSPACED.sub(" ", query)) or _WORD.findall(query):
        is_run = len(word) > 1 and _IS_UNSPACED.match(word)
        typed += [word[at : at + 2] for at in range(len(word) - 1)] if is_run else [word]
    return typed[:_WORDS_MOST]
