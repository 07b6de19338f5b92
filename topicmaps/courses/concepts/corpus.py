"""A course's text as one sequence of words, and every phrase in it that could name a concept."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from topicmaps.courses.concepts import languages
from topicmaps.courses.concepts.formulas import symbols
from topicmaps.courses.concepts.languages.language import lowered
from topicmaps.courses.outline import Outline, Paragraph, Unit, descend
from topicmaps.courses.text import fold, unnumbered, without_continuation

MOST_WORDS = 4
_BULLET_LETTERS = 200
_LEAST_BULLETS = 60
_BREAK = "\n"
"""The token between two paragraphs."""
_BEFORE_SENTENCES = frozenset(f"{_BREAK}.!?:•–—-")
_SOURCES = re.compile(
    r"references|bibliograph\w+|further reading|literatur\w*|quellen|références|referencias|bibliografía"
    r"|(список )?литератур\w|参考(文献|资料)|acknowledge?ments?|licen[cs]e"
)

Span = tuple[int, int]
"""The first token of a phrase, and the one after its last."""


@dataclass(frozen=True, slots=True)
class Passage:
    unit: Unit
    paragraph: Paragraph
    is_title: bool


def passages_of(outline: Outline) -> list[Passage]:
    """Titles and paragraphs in teaching order. What is repeated, such as a footer, counts once."""
    passages, seen = [], set()
    for unit, _ in descend(outline.units):
        title = without_continuation(unnumbered(unit.title))
        if unit.glossary or unit.concept or _SOURCES.fullmatch(fold(title)):
            continue
        passages.append(Passage(unit, Paragraph(title), True))
        for paragraph in unit.prose:
            if paragraph.text not in seen and paragraph.text != unit.title and not paragraph.is_link:
                seen.add(paragraph.text)
                passages.append(Passage(unit, paragraph, False))
    return passages


def letters(text: str) -> int:
    """A text's length, in which a Chinese character counts as the three letters that it is worth."""
    return len(text) if text.isascii() else len(text) + 2 * len(re.findall("[ぁ-鿿가-힣]", text))


def is_terse(passages: list[Passage]) -> bool:
    """Whether the text is slides or lists: plenty of it, but little in paragraphs of a few sentences."""
    sizes = [letters(each.paragraph.text) for each in passages if not each.is_title]
    return (
        len(sizes) > _LEAST_BULLETS and sum(size for size in sizes if size > _BULLET_LETTERS) < sum(sizes) / 3
    )


class Corpus:
    def __init__(self, passages: list[Passage], declared_language: str = "") -> None:
        self.passages = passages
        self.language = language = languages.detect(
            (each.paragraph.text for each in passages), declared_language
        )
        self.tokens = [_BREAK]
        self.passage_of = [0]
        """For each token, the number of its passage."""
        self._starts = []
        for number, passage in enumerate(passages):
            self._starts.append(len(self.tokens))
            tokens = [*language.tokens(passage.paragraph.text), _BREAK]
            self.tokens += tokens
            self.passage_of += [number] * len(tokens)
        self._distinct = set(self.tokens)
        self._spellings: dict[frozenset[str], set[str]] = {}
        known = {token: language.key(token) for token in self._distinct}
        code = {stretch for passage in passages for stretch in passage.paragraph.code}
        known |= dict.fromkeys(symbols(self.tokens, known, language) - code, "")
        self.keys = [known[token] for token in self.tokens]
        """Empty for a token that is no content word."""
        self._admit_keywords()
        self.phrases = self._phrases()

    def _admit_keywords(self) -> None:
        """In "a `for` loop", a function word is part of a name."""
        articles = self.spellings(self.language.articles)
        for passage, (start, end) in zip(
            self.passages, pairwise([*self._starts, len(self.tokens)]), strict=True
        ):
            for at in range(start, end - 1) if passage.paragraph.code else ():
                token, after_article = self.tokens[at], self.tokens[at - 1] in articles
                if (
                    after_article
                    and not self.keys[at]
                    and token in passage.paragraph.code
                    and token.isalpha()
                ):
                    self.keys[at] = token.lower() if self.keys[at + 1] else ""

    def _phrases(self) -> dict[str, list[Span]]:
        phrases: dict[str, list[Span]] = defaultdict(list)
        keys, tokens, connectors = self.keys, self.tokens, self.spellings(self.language.connectors)
        for start, phrase in enumerate(keys):
            if not phrase:
                continue
            end, words, connected = start + 1, 1, False
            while True:
                phrases[phrase].append((start, end))
                if not keys[end] and not connected and tokens[end] in connectors:
                    end, connected = end + 1, True
                if not keys[end] or words == MOST_WORDS:
                    break
                phrase = f"{phrase} {keys[end]}"
                end, words = end + 1, words + 1
        return dict(phrases)

    def spellings(self, words: frozenset[str]) -> set[str]:
        """The tokens that are one of these words, but for their case."""
        if words not in self._spellings:
            self._spellings[words] = {token for token in self._distinct if lowered(token) in words}
        return self._spellings[words]

    def opens_sentence(self, token: int) -> bool:
        return self.tokens[token - 1] in _BEFORE_SENTENCES

    def key_of(self, tokens: Sequence[str]) -> str:
        """The key of a whole phrase, perhaps in quotes or after an article. Empty if there are several."""
        keys = [self.language.key(token) for token in tokens]
        content = [at for at, key in enumerate(keys) if key]
        gaps = (tokens[at] for at in range(content[0], content[-1]) if not keys[at]) if content else ()
        if any(lowered(token) not in self.language.connectors for token in gaps):
            return ""
        return " ".join(filter(None, keys))

    def opening_key(self, text: str) -> str:
        """The key of the phrase with which a text begins."""
        tokens = self.language.tokens(text)
        end = next((at for at, token in enumerate(tokens) if not self.language.key(token)), len(tokens))
        if 0 < end < len(tokens) - 1 and lowered(tokens[end]) in self.language.connectors:
            longer = self.key_of(tokens[: end + 2])
            if len(self.phrases.get(longer, ())) > 1:
                return longer
        return self.key_of(tokens[:end])
