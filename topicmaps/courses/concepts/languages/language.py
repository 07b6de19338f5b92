"""The words of a language that is written with spaces."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from sys import intern

import Stemmer

from topicmaps.courses.concepts.languages import frequencies
from topicmaps.courses.concepts.names import PARAGRAPHS_KEPT, singular

_TOKEN = re.compile(
    r"\b(?:[cdjlmnst]|qu|lorsqu|jusqu|dell|all|un)['’](?=[^\W\d_]{2})"  # An elision: l'algorithme.
    r"|\w+-(?=,? )"  # Half a compound: Lern- und Lehrziele.
    r"|\w+(?:[./\\@]\w+)+"  # A file, an address or a number, which is no word.
    r"|\w+(?:(?:\+?[-–]|['’])\w+)*(?:\+\+|#|\*(?!\w))?|\S",
    re.IGNORECASE,
)
_WORD = re.compile(r"(?!\d\d)(?=.*[^\W\d_].*[^\W\d_]|\w[+#*]+$)[^\W_](?:[^\W_]|[-–'’+#*])*(?<!-)")
_IRREGULAR = {"matrices": "matrix", "vertices": "vertex", "indices": "index", "hypotheses": "hypothesis"}
_OTHER_STEMMERS = "ar ca cs da el fa fi hi hu id it lt nl pl pt ro sv ta tr"
_HEAD_FIRST = {"it": "di del della", "pt": "de do da dos das", "ca": "de d'", "ro": "de"}


class Language:
    def __init__(self, tag: str, listed: Mapping[str, str], english: Mapping[str, str]) -> None:
        def words(name: str, source: Mapping[str, str] = listed) -> frozenset[str]:
            return frozenset(source.get(name, "").split())

        self.tag = tag
        self.articles = words("articles")
        self.before_verbs = words("before_verbs")
        self.connectors = words("connectors") or frozenset(_HEAD_FIRST.get(tag, "").split())
        """The function words that may stand within a name, such as "of"."""
        self.head_first = bool(listed.get("head_first")) or tag in _HEAD_FIRST
        self.capitalised_nouns = bool(listed.get("capitalised_nouns"))
        # Courses in every language quote English.
        self.function_words = words("function_words", english) | (
            words("function_words") or frequencies.commonest(tag)
        )
        self._non_noun = re.compile(rf"\w{{3}}(?:{listed.get('non_noun_ending', '(?!)')})$")
        before, after = (listed.get(f"{side}_definition", "(?!)") for side in ("before", "after"))
        self.before_definition = re.compile(rf"""(?:{before})["“„«‘「\ ]*""", re.VERBOSE | re.IGNORECASE)
        self.after_definition = re.compile(after, re.VERBOSE | re.IGNORECASE)
        algorithm = listed.get("stemmer") or (tag if tag in _OTHER_STEMMERS.split() else "")
        self._stemmer = Stemmer.Stemmer(algorithm) if algorithm and tag != "en" else None
        self._keys: dict[str, str] = {}
        self.vague_keys = {self.key(word) for word in words("vague_words") or words("vague_words", english)}
        """Words of teaching and of everyday talk, which name no concept by themselves."""

    def tokens(self, text: str) -> list[str]:
        """Words and signs."""
        return list(_tokens(text))

    def key(self, token: str) -> str:
        """Equal for a word's inflections. Empty for a sign, a number or a function word."""
        if (key := self._keys.get(token)) is None:
            key = self._keys[token] = self._stems(token) if self.is_content(token) else ""
        return key

    def is_content(self, token: str) -> bool:
        is_acronym = token.isupper() and 1 < len(token) < 4 and token in ("OR", "IT", "US", "AI", "SE", "ES")
        is_function = lowered(token) in self.function_words and not is_acronym
        return not is_function and len(token) < 40 and bool(_WORD.fullmatch(token))

    def _stems(self, token: str) -> str:
        parts = re.split("[-–]", re.sub("['’]s$", "", token))
        if self._stemmer:
            return " ".join(self._stemmer.stemWords([part.lower() for part in parts]))
        # English stemmers also join what differs in meaning, such as "iterator" and "iteration".
        return " ".join(_IRREGULAR.get(part.lower()) or singular(part) for part in parts)

    def commonness(self, token: str) -> float:
        """On the Zipf scale. A compound is as rare as its rarest part."""
        zipf, english = frequencies.zipf(self.tag), frequencies.zipf("en")
        parts = re.split("[-–'’]", token.casefold())
        if len(parts) > 1:
            return max(frequencies.RARE, min(map(self.commonness, parts)) - 0.5)
        word = parts[0]
        return max(zipf.get(word, frequencies.RARE), zipf.get(singular(word), 0), english.get(word, 0) - 0.5)

    def head(self, tokens: Sequence[str]) -> str:
        """The word that the others qualify."""
        return tokens[0 if self.head_first else -1]

    def looks_like_no_noun(self, token: str) -> bool:
        return bool(self._non_noun.search(token.lower()))

    def is_noun_phrase(self, tokens: Sequence[str]) -> bool:
        """False where spelling or a dictionary tells that it is not."""
        if not self.capitalised_nouns:
            return True
        # Before a noun stands an inflected adjective, or the rest of an English name.
        return tokens[-1][0].isupper() and all(
            token[0].isupper() or re.search("e[mnrs]?$", token) for token in tokens[:-1]
        )

    def name(self, tokens: Sequence[str]) -> str:
        """The phrase as an index would list it."""
        return re.sub(r"(?<=\b\w['’]) |(?<=[ぁ-鿿]) (?=[ぁ-鿿])", "", " ".join(tokens))


@lru_cache(PARAGRAPHS_KEPT)
def _tokens(text: str) -> tuple[str, ...]:
    return tuple(map(intern, _TOKEN.findall(text)))


def lowered(token: str) -> str:
    return token.lower().replace("’", "'")
