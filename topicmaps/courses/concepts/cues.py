"""How an author points at a concept without marking it: by a heading, italics or a definition."""

import re
from collections import Counter, defaultdict
from functools import lru_cache

from topicmaps.courses.concepts.corpus import MOST_WORDS, Corpus
from topicmaps.courses.concepts.languages.language import lowered
from topicmaps.courses.concepts.names import PARAGRAPHS_KEPT

_REACH_CHARS = 70
_ABBREVIATION = re.compile(r"[(（](?:or )?([A-ZА-Я][a-z]?[A-ZА-Я][A-ZА-Я0-9]{0,4})s?[)）]")
_CLAUSE_START = re.compile(r".*[.!?:;,。；，]\s*", re.DOTALL)
_LEAD = re.compile(r"([^:：.,]{2,50}?)(?: ?[(（][^()]{1,40}[)）])? ?(?:[:：]|\s[–—=-]\s)\s*\S.{14}")
_NUMBERED = re.compile(r"([^\W\d]+) ?\d+(?:\.\d+)*(?:[.:：]| ?[(（]|$)")
_TITLE_PARTS = re.compile(r"[:：,;()（）–—/&]|\s(?:-|and|und|et|y|и|vs\.?)\s|[与和]")

Places = dict[str, list[int]]
"""For a phrase's key, the numbers of passages."""


@lru_cache(PARAGRAPHS_KEPT)
def _defining_phrases(
    text: str, before: re.Pattern[str], after: re.Pattern[str]
) -> tuple[list[int], list[int]]:
    """Where those that come before a term end, and where those after one start."""
    return [match.end() for match in before.finditer(text)], [match.start() for match in after.finditer(text)]


class Cues:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        self.titles: Places = defaultdict(list)
        self.emphasised: Places = defaultdict(list)
        self.named: Places = defaultdict(list)
        """As in "this is called a heap"."""
        self.explained: Places = defaultdict(list)
        """As in "A heap is a tree that"."""
        self.leading: Places = defaultdict(list)
        """As in "Heap: a tree that"."""
        self.labels: Counter[str] = Counter()
        """The emphasis is a run-in heading, as the name of an exercise is, or fills a table's cell."""
        self.numbered: Counter[str] = Counter()
        """It opens a paragraph as "Lemma 3" does."""
        self.code: Counter[str] = Counter()
        self.abbreviations: dict[str, str] = {}
        """For a phrase's key, its abbreviation as written."""
        for number, passage in enumerate(corpus.passages):
            text = passage.paragraph.text
            self._abbreviations(text)
            if passage.is_title:
                for key in dict.fromkeys(map(self._key, (text, *_TITLE_PARTS.split(text)))):
                    self.titles[key].append(number)
                continue
            for stretch in passage.paragraph.emphasised:
                key = self._key(re.sub(r"(?<=\w) ?[(（].*", "", stretch))
                self.emphasised[key].append(number)
                name = stretch.rstrip(".:")
                self.labels[key] += text.startswith(name) and text[len(name) : len(name) + 1] in ".:"
            if label := _NUMBERED.match(text):
                self.numbered[self._key(label[1])] += 1
            self.code.update(map(self._key, passage.paragraph.code))
            self._definitions(text, number)

    def _key(self, text: str) -> str:
        return self._corpus.key_of(self._corpus.language.tokens(text)) if len(text) < _REACH_CHARS else ""

    def _definitions(self, text: str, number: int) -> None:
        corpus, language = self._corpus, self._corpus.language
        ends, starts = _defining_phrases(text, language.before_definition, language.after_definition)
        for end in ends:
            self.named[corpus.opening_key(text[end : end + _REACH_CHARS])].append(number)
        for start in starts:
            before = text[max(0, start - _REACH_CHARS) : start]
            tokens = language.tokens(_CLAUSE_START.sub("", before, 1))
            if tokens and not language.key(tokens[0]) and lowered(tokens[0]) in language.articles:
                tokens = tokens[1:]
            if tokens and language.key(tokens[0]) and language.key(tokens[-1]):
                self.explained[corpus.key_of(tokens)].append(number)
        if lead := _LEAD.match(text):
            self.leading[self._key(lead[1])].append(number)

    def _abbreviations(self, text: str) -> None:
        """ "depth-first search (DFS)": the words before the brackets have its initials."""
        for match in _ABBREVIATION.finditer(text):
            tokens = self._corpus.language.tokens(text[max(0, match.start() - _REACH_CHARS) : match.start()])
            for length in range(1, MOST_WORDS + 2):
                words = [part for token in tokens[-length:] for part in token.split("-") if part]
                content = [word for word in words if lowered(word) not in self._corpus.language.connectors]
                initials = ("".join(word[0] for word in each).upper() for each in (words, content))
                if match[1].upper() in initials and (key := self._corpus.key_of(tokens[-length:])):
                    self.abbreviations.setdefault(key, match[1])
                    break
