"""Tells words from the pieces of formulas, such as "xn" or "aik", which a PDF gives as ordinary text."""

import re
from collections import defaultdict
from unicodedata import category

from topicmaps.courses.concepts.languages import frequencies
from topicmaps.courses.concepts.languages.language import Language

_SHORT_WORD = re.compile(r"[A-Za-z0-9α-ωΑ-Ωℓ]{2,7}")
_VARIABLE = re.compile(r"[A-Za-zα-ωΑ-Ωℓ\U0001d400-\U0001d7ff]\d*|\d|[()·{}…]")
_PUNCTUATION = "\n.,;:"
_REACH_TOKENS = 3
_FORMULA_SHARE = 0.33
_PLACES_MOST = 50


def symbols(tokens: list[str], keys: dict[str, str], language: Language) -> set[str]:
    """The short content words that no dictionary has, and that mostly stand among signs and variables."""
    suspects = {token for token, key in keys.items() if key and _may_be_symbols(token, language)}
    in_formula = {token for token in keys if _VARIABLE.fullmatch(token) or category(token[0]) == "Sm"} | {
        token for token in suspects if not token.isupper()
    }
    places: dict[str, list[int]] = defaultdict(list)
    for at, token in enumerate(tokens):
        if token in suspects:
            places[token].append(at)

    def share(token: str) -> float:
        # An abbreviation is often in brackets.
        neutral = _PUNCTUATION + "()" * token.isupper()
        near = [
            each
            for at in places[token][:_PLACES_MOST]
            for each in (*tokens[max(0, at - _REACH_TOKENS) : at], *tokens[at + 1 : at + 1 + _REACH_TOKENS])
            if each not in neutral
        ]
        return sum(each in in_formula for each in near) / (len(near) + 1)

    return {token for token in suspects if share(token) >= _least_share(token)}


def _least_share(token: str) -> float:
    """Less is asked of two letters, and of a mixture of alphabets."""
    return _FORMULA_SHARE / 2 if len(token) == 2 or not token.isascii() else _FORMULA_SHARE


def is_variable(token: str) -> bool:
    return bool(_VARIABLE.fullmatch(token)) and token[0].isalnum()


def _may_be_symbols(token: str, language: Language) -> bool:
    if not _SHORT_WORD.fullmatch(token) or re.fullmatch("[A-Za-z][a-z]{4,}", token):
        return False
    # The lists have many a group of two or three letters that is no word.
    return len(token) < 3 or language.commonness(token) <= (3.6 if len(token) == 3 else frequencies.RARE)
