"""Japanese, without a dictionary: a term is a run of kanji and katakana, and hiragana stands between."""

import re

from topicmaps.courses.concepts.languages.language import Language

_RUN = re.compile("([一-鿿々ァ-ヺー]+|[ぁ-ゟ]+)")


class Japanese(Language):
    def tokens(self, text: str) -> list[str]:
        tokens: list[str] = []
        for index, run in enumerate(_RUN.split(text)):
            tokens += [run] if index % 2 else super().tokens(run)
        return tokens

    def is_content(self, token: str) -> bool:
        return not "ぁ" <= token[0] <= "ゟ" and super().is_content(token)
