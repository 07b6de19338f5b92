"""What more a phrase needs to be a concept on slides.

The weights come from books. On slides nearly every word is in a title, in bold type or a bullet by itself, so
these say less there.
"""

from topicmaps.courses.concepts.candidates import Candidate
from topicmaps.courses.concepts.corpus import Corpus

_EVERYDAY_ZIPF = 4.2
_FEW_USES = 3
_NOUN_ARTICLE_SHARE = 0.15
_EXTENSIONS_OF_A_HEAD = 1.5
"""The logarithm of how many longer names end in a word, as "child process" ends in "process"."""


def stands_out_on_slides(candidate: Candidate, corpus: Corpus) -> bool:
    signs = candidate.signs
    is_defined = bool(signs["named"] or signs["explained"] or signs["abbreviated"])
    is_introduced = is_defined or bool(signs["a title"])
    if signs["only in titles"] or (signs["once"] and not is_defined):
        return False
    if _is_a_recurring_label(candidate, corpus):
        return False
    if signs["looks like no noun"] and signs["after an article"] < _NOUN_ARTICLE_SHARE:
        return False
    if len(candidate.tokens) > 1 or not signs["one word"]:
        # "page table" has a vague word, as "next step" has.
        is_vague = signs["vague word"] and not is_defined and len(candidate.spans) <= _FEW_USES
        return not is_vague and not _is_a_heading_on_another(candidate, corpus)
    word = candidate.tokens[0]
    if signs["where a verb stands"] > signs["after an article"] and not signs["a title"]:
        return False
    if corpus.language.commonness(word) > _EVERYDAY_ZIPF:
        return is_introduced and (is_defined or signs["head of other phrases"] > _EXTENSIONS_OF_A_HEAD)
    is_noun = (
        signs["after an article"] > _NOUN_ARTICLE_SHARE if corpus.language.articles else not word.isascii()
    )
    return is_introduced or (len(candidate.spans) > _FEW_USES and is_noun)


def _is_a_recurring_label(candidate: Candidate, corpus: Corpus) -> bool:
    """As "Remedy" is: it stands alone, as a title or a bullet, in one deck after another."""
    alone = [
        number
        for number in candidate.passages
        if len(corpus.passages[number].paragraph.text) < len(" ".join(candidate.tokens)) + 3
    ]
    return len(alone) > max(2, len(candidate.spans) / 2) and candidate.signs["share in one stretch"] < 0.7


def _is_a_heading_on_another(candidate: Candidate, corpus: Corpus) -> bool:
    """As "limits of linear regression" is: a title, which the agenda repeats, about a commoner phrase."""
    subject = candidate.key.partition(" ")[2]
    is_rare = candidate.signs["a title"] and len(candidate.spans) < 3
    return (
        bool(is_rare) and " " in subject and len(corpus.phrases.get(subject, ())) > 3 * len(candidate.spans)
    )
