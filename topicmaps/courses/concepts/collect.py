"""A course's concepts: those that the author marked and, where they are few, those found in the text."""

from collections.abc import Callable

from topicmaps.courses.concepts import languages
from topicmaps.courses.concepts.builds_on import builds_on
from topicmaps.courses.concepts.corpus import Corpus, Passage, passages_of
from topicmaps.courses.concepts.emphasis import is_stress
from topicmaps.courses.concepts.finding import Finder
from topicmaps.courses.concepts.names import term_key
from topicmaps.courses.concepts.terms import Concepts, boilerplate, place_terms
from topicmaps.courses.outline import Evidence, Mention, Outline, descend

# An author has marked enough with a term for so many bytes of text, and for so many units. Indexes have more.
_BYTES_FOR_A_TERM = 4000
_UNITS_FOR_A_TERM = 4
_LEAST_PARAGRAPHS = 5
"""A course with fewer has only been begun, and needs no word on its concepts."""


def collect(outline: Outline, *, find: bool, warn: Callable[[str], None]) -> Concepts:
    passages = passages_of(outline)
    terms = place_terms(outline, _without_stress(outline, passages))
    if not find or any(unit.concept for unit, _ in descend(outline.units)):
        return Concepts(terms, [])
    if not _is_enough(len(set(terms.values())), passages):
        marked = [name for term in terms.values() for name in (term.name, *term.aliases)]
        for term in Finder(Corpus(passages, outline.language), boilerplate(outline)).terms(marked):
            terms.setdefault(term_key(term.name), term)
    if not terms and sum(len(unit.prose) for unit, _ in descend(outline.units)) >= _LEAST_PARAGRAPHS:
        warn(_why_none(passages))
    # The author's own prerequisites say it better.
    hinted = outline.ordered and not outline.prerequisites
    return Concepts(terms, builds_on(outline, dict.fromkeys(terms.values())) if hinted else [])


def _without_stress(outline: Outline, passages: list[Passage]) -> list[Mention]:
    if not any(mention.evidence is Evidence.EMPHASIS for mention in outline.mentions):
        return outline.mentions
    texts = [passage.paragraph.text for passage in passages]
    language, text = languages.detect(texts, outline.language), "\n".join(texts).lower()
    return [
        mention
        for mention in outline.mentions
        if mention.evidence is not Evidence.EMPHASIS or not is_stress(mention, language, text)
    ]


def _is_enough(marked: int, passages: list[Passage]) -> bool:
    prose = [passage for passage in passages if not passage.is_title]
    size = sum(len(passage.paragraph.text.encode()) for passage in prose)
    return marked >= max(size / _BYTES_FOR_A_TERM, len({each.unit for each in prose}) / _UNITS_FOR_A_TERM)


def _why_none(passages: list[Passage]) -> str:
    has_prose = sum(not passage.is_title for passage in passages) >= _LEAST_PARAGRAPHS
    reason = (
        "no phrase is defined, or used again and again" if has_prose else "the text is little more than links"
    )
    return f"No concepts were found, because {reason}. The map is a plain outline. Bold type marks a term."
