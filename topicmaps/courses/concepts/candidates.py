"""The phrases that may be concepts, each with the signs for and against it as numbers."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from math import log, log10

from topicmaps.courses.concepts.corpus import Corpus, Span
from topicmaps.courses.concepts.cues import Cues
from topicmaps.courses.concepts.formulas import is_variable
from topicmaps.courses.concepts.names import PARAGRAPHS_KEPT

_NOUN_ARTICLE_SHARE = 0.4
"""What a language without articles is credited with."""
_PARAGRAPHS_MOST = 30
_SPELLINGS_MOST = 200
_NUMBERED_LEAST = 3
_CITATION = re.compile(r"(?:(?:, )?(?:and |& )?[A-Z]\w+ )*(?:et\W+al\b|[(,] (?:19|20)\d\d)")
_VERB_SHARE = 0.25


@dataclass(eq=False)
class Candidate:
    key: str
    spans: list[Span]
    passages: list[int]
    """The passage of each span."""
    tokens: list[str]
    """Its usual spelling."""
    signs: dict[str, float]


def candidates(corpus: Corpus, cues: Cues) -> list[Candidate]:
    """In order of appearance."""
    pointed = {*cues.emphasised, *cues.named, *cues.titles, *cues.abbreviations, *cues.leading}
    kept = {
        key: spans for key, spans in corpus.phrases.items() if len(spans) > 2 - (" " in key) or key in pointed
    }
    # What share of a phrase's occurrences its commonest extension takes, and how many others end in it.
    extended: Counter[str] = Counter()
    heads: Counter[str] = Counter()
    for key, spans in corpus.phrases.items():
        if " " in key and len(spans) > 1:
            first, last = key.rpartition(" ")[0], key.partition(" ")[2]
            for part in (first, last):
                extended[part] = max(extended[part], len(spans))
            heads[first if corpus.language.head_first else last] += 1
    found = []
    for key, spans in kept.items():
        whole = [span for span in spans if not corpus.keys[span[0] - 1] and not corpus.keys[span[1]]]
        if (
            (whole or key in pointed)
            and cues.numbered[key] < _NUMBERED_LEAST
            and _could_name(corpus, key, tokens := _usual_spelling(corpus, whole or spans))
        ):
            candidate = Candidate(key, spans, [corpus.passage_of[start] for start, _ in spans], tokens, {})
            candidate.signs = {
                **_use(corpus, candidate),
                **_grammar(corpus, candidate, len(whole)),
                **_wording(corpus, candidate),
                **_surroundings(corpus, candidate),
                **_pointers(corpus, cues, candidate),
                "part of a longer phrase": extended[key] / len(spans),
                "head of other phrases": log(1 + heads[key]),
            }
            candidate.signs |= _emphasis(cues, candidate)
            if not any(rule(corpus, candidate) for rule in (_is_a_verb, _is_cut_short, _is_cited)):
                found.append(candidate)
    return found


def _usual_spelling(corpus: Corpus, spans: list[Span]) -> list[str]:
    """As written within a sentence, if it ever is. The shortest common form is the uninflected one."""
    within = list(islice((span for span in spans if not corpus.opens_sentence(span[0])), _SPELLINGS_MOST))
    forms = Counter(tuple(corpus.tokens[start:end]) for start, end in within or spans[:_SPELLINGS_MOST])
    least = max(forms.values()) / 5
    common = [form for form, count in forms.items() if count >= least]
    return list(min(common, key=lambda form: (len("".join(form)), -forms[form])))


def _could_name(corpus: Corpus, key: str, tokens: list[str]) -> bool:
    language = corpus.language
    is_vague = all(word in language.vague_keys for word in key.split())
    is_keyword = len(tokens) == 1 and not language.key(tokens[0])
    return (
        not (is_vague or is_keyword) and len(set(tokens)) == len(tokens) and language.is_noun_phrase(tokens)
    )


def _is_singled_out(candidate: Candidate) -> bool:
    return any(candidate.signs[sign] for sign in ("named", "emphasised", "a title"))


def _is_a_verb(corpus: Corpus, candidate: Candidate) -> bool:
    """One that the author singles out may still name a concept, as "traverse" does."""
    signs = candidate.signs
    is_verb = signs["where a verb stands"] > max(_VERB_SHARE, 3 * signs["after an article"])
    return bool(signs["one word"]) and is_verb and not _is_singled_out(candidate)


def _is_cut_short(corpus: Corpus, candidate: Candidate) -> bool:
    """As "polynomial of degree" is, which goes on with its n."""
    if len(candidate.tokens) < 3 or candidate.tokens[-2] not in corpus.spellings(corpus.language.connectors):
        return False
    goes_on = sum(is_variable(corpus.tokens[end]) for _, end in candidate.spans)
    return goes_on > len(candidate.spans) / 2 and not _is_singled_out(candidate)


def _is_cited(corpus: Corpus, candidate: Candidate) -> bool:
    """As an author is, in "Abadie et al." or "Dehejia and Wahba (1999)"."""
    if not (candidate.tokens[-1].istitle() and candidate.tokens[0].istitle()):
        return False
    after = [" ".join(corpus.tokens[end : end + 7]) for _, end in candidate.spans[:_PARAGRAPHS_MOST]]
    return sum(bool(_CITATION.match(each)) for each in after) > max(1, len(after) / 3)


def _use(corpus: Corpus, candidate: Candidate) -> dict[str, float]:
    count = len(candidate.spans)
    passages = [corpus.passages[number] for number in candidate.passages]
    units = Counter(passage.unit for passage in passages)
    stretches = Counter(start * 12 // len(corpus.tokens) for start, _ in candidate.spans)
    return {
        "occurrences": log(count),
        "once": count == 1,
        "units": log(len(units)),
        "most in one unit": log(max(units.values())),
        "share in one stretch": max(stretches.values()) / (count + 1),
        "in a title": any(passage.is_title for passage in passages),
        "only in titles": all(passage.is_title for passage in passages),
        "everywhere": len(stretches) > 9,
    }


def _grammar(corpus: Corpus, candidate: Candidate, whole: int) -> dict[str, float]:
    language, tokens, spans = corpus.language, corpus.tokens, candidate.spans
    count = len(spans)
    before = Counter([tokens[start - 1] for start, _ in spans])
    after = Counter([tokens[end] for _, end in spans])

    def share(neighbours: Counter[str], words: frozenset[str]) -> float:
        return sum([neighbours[token] for token in corpus.spellings(words) & neighbours.keys()]) / (count + 1)

    return {
        "whole": whole / (count + 1),
        "whole occurrences": log(1 + whole),
        "ends a phrase": sum(not corpus.keys[end] for _, end in spans) / (count + 1),
        "after an article": share(before, language.articles) if language.articles else _NOUN_ARTICLE_SHARE,
        "where a verb stands": share(before, language.before_verbs) + share(after, language.articles),
        "before a connector": share(after, language.connectors),
        "before a bracket": after["("] / (count + 1),
        "inflected": len({tokens[end - 1].lower() for _, end in spans}) > 1,
    }


def _wording(corpus: Corpus, candidate: Candidate) -> dict[str, float]:
    language, tokens = corpus.language, candidate.tokens
    words = [token for token in tokens if language.key(token)] or tokens
    commonness = [language.commonness(word) for word in words]
    stems = candidate.key.split()
    here = log10(len(candidate.spans) / max(len(corpus.tokens), 20_000)) + 9
    single = len(stems) == 1
    return {
        "one word": single,
        "three words or more": len(stems) > 2,
        # In French or Spanish a connector is how compounds are made.
        "has a connector": not language.head_first
        and not corpus.spellings(language.connectors).isdisjoint(tokens),
        "starts with a keyword": not language.key(tokens[0]),
        "commonness of a single word": commonness[0] - 4 if single else 0,
        "commonness of the rarest word": 0 if single else min(commonness) - 4,
        "commonness of the commonest word": 0 if single else max(commonness) - 5,
        "more common here": max(0, min(2.5, here - min(commonness))),
        "vague word": any(stem in language.vague_keys for stem in stems),
        "looks like no noun": language.looks_like_no_noun(language.head(words)),
        "capitalised": not language.capitalised_nouns and words[0][0].isupper(),
        "title case": not language.capitalised_nouns and len(words) > 1 and all(map(str.istitle, words)),
        "plural": bool(re.search("[^sui]s$", language.head(words))),
        "capitals within": any(re.search(r"\w[A-Z]", word) for word in words),
        "short": len("".join(words).encode()) < 4,
        "digit": any(re.search(r"[\d₀-ₜᵢ-ᵥⱼ]", word) for word in words),
    }


def _surroundings(corpus: Corpus, candidate: Candidate) -> dict[str, float]:
    """The subject of an example or an exercise stands among figures and questions."""
    numbers = list(dict.fromkeys(candidate.passages))[:_PARAGRAPHS_MOST]
    texts = [corpus.passages[number].paragraph.text for number in numbers]
    return {
        "among figures": sum(map(_has_figures, texts)) / len(texts),
        "in questions": sum("?" in text or "？" in text for text in texts) / len(texts),
    }


@lru_cache(PARAGRAPHS_KEPT)
def _has_figures(text: str) -> bool:
    return bool(re.search(r"\d\d", text))


def _pointers(corpus: Corpus, cues: Cues, candidate: Candidate) -> dict[str, float]:
    key = candidate.key
    titles = len(cues.titles.get(key, ()))
    head = corpus.language.head(key.split()) if " " in key else None
    return {
        "a title": 0 < titles < 4,
        "its head is a title": head in cues.titles,
        "named": key in cues.named,
        "explained": key in cues.explained,
        "leads a paragraph": 0 < len(cues.leading.get(key, ())) < 4,
        "abbreviated": key in cues.abbreviations,
        "as code": min(1, cues.code[key] / len(candidate.spans)),
    }


def _emphasis(cues: Cues, candidate: Candidate) -> dict[str, float]:
    """Italics also stress a word and cite a book, so they count together with what else is known."""
    places, signs = cues.emphasised.get(candidate.key, []), candidate.signs
    times = len(places)
    partners = ("once", "one word", "after an article", "title case", "looks like no noun", "occurrences")
    return {
        "emphasised": times > 0,
        "emphasised as a label": cues.labels[candidate.key] / times if times else 0,
        "emphasised at its first use": bool(times) and places[0] in candidate.passages[:2],
        **{f"emphasised, {partner}": signs[partner] if times else 0 for partner in partners},
    }
