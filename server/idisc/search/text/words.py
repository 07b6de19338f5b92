"""The words of a map's text, and which of them a typed word may mean."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from threading import Lock

import Stemmer
from rapidfuzz import process
from rapidfuzz.distance import OSA

from idisc.graph.normalisation import fold
from topicmaps.courses.concepts.languages import detect

_UNSPACED = "\u0e00-\u0e7f\u3041-\u30fa\u30fc\u3400-\u9fff\uac00-\ud7af"
_WORD = re.compile(rf"[{_UNSPACED}]+|(?:[^\W_{_UNSPACED}]+|[\u0900-\u0963\u0970-\u0dff]+)+(?:\+\+|#)?")
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]")
_WITH_COMPOUNDS = ("de", "nl", "sv", "da", "nb", "fi", "hu")
_ASKING = (
    "how why what explain mean wie was warum wieso welche man ich comment pourquoi quoi est je que cual "
    "cuales como puedo как что такое почему зачем"
)
ASKING_UNSPACED = re.compile("为什么|什么是|是什么|什么|怎么样|怎么|怎样|如何|请问|哪些|[的吗呢]")
_TEXTS_AT_ONCE = 500
_WORDS_MOST = 16
_MEANINGS_MOST = 8
_COMPOUND_WEIGHT = 0.4
_GUESS_WEIGHT = 0.7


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


class Vocabulary:
    def __init__(self, texts: list[str]) -> None:
        language = detect(texts)
        self.has_compounds = language.tag in _WITH_COMPOUNDS
        self._is_russian = language.tag == "ru"
        self.minor = {fold(word) for word in (*language.function_words, *_ASKING.split())}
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
        self._folded = list(self.stems)
        self._known = set(self.stems.values())

    def stem(self, word: str) -> str:
        """Of a word of the text."""
        return self.stems.get(fold(word), "")

    def stemmed(self, text: str) -> str:
        """With a space before and after each stem."""
        return f" {' '.join([self.stems.get(word) or self.stem(word) for word in _split(text.lower())])} "

    def read(self, query: str) -> list[Wanted]:
        typed = _typed_words(query)
        is_all_minor = all(fold(word) in self.minor for word in typed)
        return [
            self._wanted(word, not is_all_minor and fold(word) in self.minor, at == len(typed) - 1)
            for at, word in enumerate(typed)
        ]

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

    def _wanted(self, word: str, is_minor: bool, is_last: bool) -> Wanted:
        folded = fold(word)
        stem = self.stems.get(folded) or self._new_stem(word)
        stems = {stem: 1.0} if stem in self._known else {}
        if is_minor or _IS_UNSPACED.match(word) or len(folded) < 3 or folded.isdigit():
            return Wanted(stems, word, is_minor=is_minor)
        if self.has_compounds and len(folded) > 3:
            longer = [each for each in self._folded if folded in each and len(each) > len(folded) + 2]
            stems = stems | {self.stems[each]: _COMPOUND_WEIGHT for each in longer[:_MEANINGS_MOST]} | stems
        if stem in self._known:
            return Wanted(stems, word)
        # The last word may be one that is still being typed.
        begun = [each for each in self._folded if each.startswith(folded)] if is_last else []
        near = self._nearest(folded, (len(folded) > 3) + (len(folded) > 7))
        guesses = (begun + near or self._uninflected(folded))[:_MEANINGS_MOST]
        if not guesses:
            return Wanted(stems, word)
        best = {self.stems[guesses[0]]: 1.0}
        stems = best | stems | {self.stems[each]: _GUESS_WEIGHT for each in guesses} | best
        return Wanted(stems, self.spellings.get(guesses[0], guesses[0]), is_corrected=True)

    def _nearest(self, word: str, most_edits: int) -> list[str]:
        found = process.extract(word, self._folded, scorer=OSA.distance, score_cutoff=most_edits, limit=50)
        return [each for each, edits, _ in found if edits == found[0][1]]

    def _uninflected(self, word: str) -> list[str]:
        """The longest word or stem that leaves a short ending."""
        for end in range(len(word) - 1, max(3, len(word) - 5), -1):
            if (stem := self.stems.get(word[:end], word[:end])) in self._known:
                return [next(each for each in self._folded if self.stems[each] == stem)]
        return []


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
