"""A course's concepts: those that the author marked and, where they are few, those found in the text."""

from collections.abc import Callable
from functools import cache

from topicmaps.courses.concepts import languages
from topicmaps.courses.concepts.builds_on import builds_on
from topicmaps.courses.concepts.corpus import Corpus, Passage, is_terse, letters, passages_of
from topicmaps.courses.concepts.emphasis import is_defined, is_stress
from topicmaps.courses.concepts.finding import Finder
from topicmaps.courses.concepts.names import term_key
from topicmaps.courses.concepts.terms import Concepts, boilerplate, place_terms
from topicmaps.courses.outline import Evidence, Mention, Outline, descend

# An author has marked enough with a term for so many letters, and for so many units. Indexes have more.
_LETTERS_FOR_A_TERM = 4000
_UNITS_FOR_A_TERM = 4
# A course with less has only been begun, and needs no word on its concepts.
_LEAST_LINKS = 3
_LEAST_LETTERS = 1000


def collect(outline: Outline, *, find: bool, warn: Callable[[str], None]) -> Concepts:
    passages = passages_of(outline)
    finder = cache(lambda: Finder(Corpus(passages, outline.language), boilerplate(outline)))
    terms = place_terms(outline, _without_stress(outline, passages, finder))
    if not find or any(unit.concept for unit, _ in descend(outline.units)):
        return Concepts(terms, [])
    if not _is_enough(len(set(terms.values())), passages):
        marked = [name for term in terms.values() for name in (term.name, *term.aliases)]
        for term in finder().terms(marked):
            terms.setdefault(term_key(term.name), term)
    if not terms and (reason := _why_none(outline)):
        warn(f"No concepts were found, because {reason}. The map is a plain outline. Bold type marks a term.")
    # The author's own prerequisites say it better.
    hinted = outline.ordered and not outline.prerequisites
    return Concepts(terms, builds_on(outline, dict.fromkeys(terms.values())) if hinted else [])


def _without_stress(outline: Outline, passages: list[Passage], finder: Callable[[], Finder]) -> list[Mention]:
    if not any(mention.evidence is Evidence.EMPHASIS for mention in outline.mentions):
        return outline.mentions
    texts = [passage.paragraph.text for passage in passages]
    language, text = languages.detect(texts, outline.language), "\n".join(texts).lower()
    # On slides bold type is everywhere, so it marks a term only where the text would have given one.
    possible = finder().possible_keys() if is_terse(passages) else None

    def is_term(mention: Mention) -> bool:
        if is_defined(mention, language):
            return True
        if possible is not None and finder().corpus.key_of(language.tokens(mention.name)) not in possible:
            return False
        return not is_stress(mention, language, text)

    return [each for each in outline.mentions if each.evidence is not Evidence.EMPHASIS or is_term(each)]


def _is_enough(marked: int, passages: list[Passage]) -> bool:
    prose = [passage for passage in passages if not passage.is_title]
    size = sum(letters(passage.paragraph.text) for passage in prose)
    return marked >= max(size / _LETTERS_FOR_A_TERM, len({each.unit for each in prose}) / _UNITS_FOR_A_TERM)


def _why_none(outline: Outline) -> str:
    paragraphs = [paragraph for unit, _ in descend(outline.units) for paragraph in unit.prose]
    if sum(paragraph.is_link for paragraph in paragraphs) >= max(_LEAST_LINKS, len(paragraphs) / 2):
        return "the text is little more than links"
    is_begun = sum(letters(paragraph.text) for paragraph in paragraphs) < _LEAST_LETTERS
    return "" if is_begun else "no phrase is defined, or used again and again"
