"""Chinese, which jieba cuts into words and tags with their parts of speech."""

import re
from collections.abc import Sequence
from functools import cache

import rjieba

from topicmaps.courses.concepts.languages.language import Language

_HAN = re.compile("([一-鿿]+)")
# Pronouns, particles, prepositions, conjunctions, adverbs, numerals, measure words, places and times.
_FUNCTION_TAGS = tuple("rupcdmqyeoft")
_NOUN_TAGS = ("n", "vn", "an", "l", "j", "i", "eng", "x", "g", "k")


@cache
def _part_of_speech(token: str) -> str:
    return str(rjieba.tag(token, False)[-1][1]) if _HAN.match(token) else "eng"


class Chinese(Language):
    def tokens(self, text: str) -> list[str]:
        tokens: list[str] = []
        for index, run in enumerate(_HAN.split(text)):
            # Guessing unknown words would glue function words to their neighbours.
            tokens += rjieba.cut(run, False) if index % 2 else super().tokens(run)
        return tokens

    def is_content(self, token: str) -> bool:
        if not _HAN.match(token):
            return super().is_content(token)
        return token not in self.function_words and not _part_of_speech(token).startswith(_FUNCTION_TAGS)

    def looks_like_no_noun(self, token: str) -> bool:
        return not _part_of_speech(token).startswith(_NOUN_TAGS)

    def is_noun_phrase(self, tokens: Sequence[str]) -> bool:
        # Verbs serve as nouns too (排序, sorting), but one that leads a phrase has the rest as its object.
        first = _part_of_speech(tokens[0])
        leads = first == "v" and len(tokens) > 1 and self.commonness(tokens[0]) > 4.5
        ends = _part_of_speech(tokens[-1]).startswith(_NOUN_TAGS) or len(tokens[-1]) > 1
        return len("".join(tokens)) > 1 and not leads and ends and _part_of_speech(tokens[-1])[0] not in "abz"
