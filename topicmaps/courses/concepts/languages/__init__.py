"""What finding concepts must know of a language: its words, their stems, and how common they are.

A file such as `en.toml` lists a language's function words and the phrases by which it defines a term. In a
language without one, the most frequent words count as function words.
"""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from topicmaps.courses.concepts.languages import frequencies
from topicmaps.courses.concepts.languages.language import Language

_SAMPLE_CHARS = 30_000
_LISTED = ("en", "de", "fr", "es", "ru")
_LEAST_FUNCTION_SHARE = 0.2
"""Below this, a listed language is only a neighbour of the text's, or the text is slides."""


def detect(texts: Iterable[str], declared: str = "") -> Language:
    """The language of most of the text. Themes declare English unasked, so `declared` only breaks ties."""
    whole = list(texts)
    step = max(1, sum(map(len, whole)) // _SAMPLE_CHARS)
    sample = " ".join(whole[::step])[: 2 * _SAMPLE_CHARS].lower()
    words = Counter(re.findall(r"[a-z\xdf-\u1fff]+", sample))
    han, kana, hangul = (len(re.findall(f"[{span}]", sample)) for span in ("一-鿿", "ぁ-ヿ", "가-힣"))
    if han + kana + hangul > words.total():
        return language("ko" if hangul > han + kana else "ja" if kana > han / 5 else "zh")

    def share(common: Iterable[str]) -> float:
        return sum(words[word] for word in common) / (words.total() or 1)

    declared = declared.lower().partition("-")[0]
    best = max(_LISTED, key=lambda tag: (share(_function_words(tag)), tag == declared))
    if share(_function_words(best)) < _LEAST_FUNCTION_SHARE or best != "en":
        shares = {tag: share(frequencies.commonest(tag)) for tag in frequencies.available()}
        other = max(shares, key=shares.__getitem__)
        if shares[other] > 1.25 * shares[best] and words.total() > 100:
            best = other
    return language(best)


def _function_words(tag: str) -> list[str]:
    return str(_listed(tag)["function_words"]).split()


@cache
def _listed(tag: str) -> dict[str, str]:
    file = files(__name__) / f"{tag}.toml"
    return tomllib.loads(file.read_text("utf-8")) if file.is_file() else {}


def language(tag: str) -> Language:
    kind = Language
    if tag == "zh":
        from topicmaps.courses.concepts.languages.chinese import Chinese as kind
    elif tag == "ja":
        from topicmaps.courses.concepts.languages.japanese import Japanese as kind
    elif tag == "ru":
        from topicmaps.courses.concepts.languages.russian import Russian as kind
    return kind(tag, _listed(tag), _listed("en"))
