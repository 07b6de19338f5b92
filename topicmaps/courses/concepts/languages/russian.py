"""Russian, which has no articles to show a noun, and six cases. pymorphy3's dictionary tells both."""

from collections.abc import Sequence
from functools import cache
from itertools import zip_longest
from typing import Any

from pymorphy3 import MorphAnalyzer

from topicmaps.courses.concepts.languages.language import Language

_ADJECTIVES = ("ADJF", "PRTF")
_ANALYSER = MorphAnalyzer()


@cache
def _readings(token: str) -> list[Any]:
    return list(_ANALYSER.parse(token))


def _part_of_speech(token: str) -> str:
    tag = _readings(token)[0].tag
    return "" if "Apro" in tag or "Anum" in tag else str(tag.POS or "NOUN")


def _head_at(tokens: Sequence[str]) -> int | None:
    """Adjectives, their noun, and then only genitives: "линейная модель временного ряда"."""
    parts = [_part_of_speech(token) for token in tokens]
    if parts[-1] != "NOUN" or any(part not in ("NOUN", *_ADJECTIVES) for part in parts):
        return None
    head = parts.index("NOUN")
    for token in tokens[head + 1 :]:
        if not token.isascii() and not any("gent" in each.tag for each in _readings(token)):
            return None
    return head


class Russian(Language):
    def head(self, tokens: Sequence[str]) -> str:
        return tokens[_head_at(tokens) or 0]

    def is_noun_phrase(self, tokens: Sequence[str]) -> bool:
        return _head_at(tokens) is not None

    def commonness(self, token: str) -> float:
        return max(super().commonness(token), super().commonness(_readings(token)[0].normal_form))

    def name(self, tokens: Sequence[str]) -> str:
        """In the nominative."""
        head = _head_at(tokens)
        if head is None or tokens[head].isascii() or tokens[head].isupper():
            return super().name(tokens)
        noun = _readings(tokens[head])[0].inflect({"nomn"}) or _readings(tokens[head])[0]
        agreement = {"nomn", noun.tag.number, noun.tag.gender if noun.tag.number == "sing" else None} - {None}
        forms = [_readings(token)[0].inflect(agreement) for token in tokens[:head]] + [noun]
        # The dictionary files "лучший" under "хороший", and may know no form at all.
        if not all(
            form and form.word[:2] == token[:2].lower() for token, form in zip(tokens, forms, strict=False)
        ):
            return super().name(tokens)
        words = [_spelt_like(token, form.word) for token, form in zip(tokens, forms, strict=False)]
        return super().name([*words, *tokens[head + 1 :]])


def _spelt_like(written: str, word: str) -> str:
    word = word if "ё" in written else word.replace("ё", "е")
    # Capitals stay, as in "АВЛ-дерево".
    return "".join(
        old if old.lower() == new else new for old, new in zip_longest(written, word, fillvalue="")
    )
