"""Tells bold type that marks a term from bold type that only stresses words."""

import re

from topicmaps.courses.concepts.corpus import MOST_WORDS
from topicmaps.courses.concepts.languages.language import Language, lowered
from topicmaps.courses.outline import Mention

_NUMBERED_LABEL = re.compile(r"([^\W\d]{3,}?) ?\d+[a-z]?")
_MOST_UNSPACED_CHARS = 12
_EVERYDAY_ZIPF = 4.5


def is_defined(mention: Mention, language: Language) -> bool:
    """Whether its sentence says in words that this is a name."""
    start = mention.excerpt.find(mention.name)
    return any(match.end() == start for match in language.before_definition.finditer(mention.excerpt))


def is_stress(mention: Mention, language: Language, text: str) -> bool:
    """`text` is the whole course in lower case."""
    name, sentence = mention.name, mention.excerpt
    start = sentence.find(name)
    tokens = [token for token in language.tokens(name) if token[0].isalnum()]
    if not tokens:
        return True
    keys = [language.key(token) for token in tokens]
    if (label := _NUMBERED_LABEL.fullmatch(name)) and language.commonness(label[1]) > _EVERYDAY_ZIPF:
        return True
    if name.lower() in language.function_words or (
        any(keys) and all(key in language.vague_keys for key in keys if key)
    ):
        return start < 0 or not language.after_definition.match(sentence, start + len(name))
    if len(re.findall("[ぁ-鿿]", name)) > _MOST_UNSPACED_CHARS or sum(map(bool, keys)) > MOST_WORDS + 1:
        return True
    loose = [
        lowered(token)
        for token, key in zip(tokens, keys, strict=True)
        if not key and lowered(token) in language.function_words - language.connectors - language.articles
    ]
    if language.tag in ("zh", "ja") and re.search("[ぁ-鿿]", name):
        return not all(keys) and text.count(name.lower()) < 2 and len(name) > 4
    if language.tag != "en" and not language.is_noun_phrase(
        [token for token in tokens if language.key(token)] or [name]
    ):
        return text.count(name.lower()) < 3
    # "divide and conquer" is a name, and a course that teaches it says it again, or after an article.
    before = language.tokens(sentence[: max(start, 0)])[-1:]
    is_said_once = text.count(name.lower()) < 2 and not (before and lowered(before[0]) in language.articles)
    return bool(loose) and is_said_once and not (start == 0 and len(loose) == 1 and any(keys))
