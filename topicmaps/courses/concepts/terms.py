"""Gives each marked term one place, where it is introduced, and finds the other units that use it."""

import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from urllib.parse import quote

from topicmaps.courses.concepts.names import PARAGRAPHS_KEPT, WORD, singular, term_key
from topicmaps.courses.outline import Evidence, Mention, Outline, Paragraph, Unit, descend
from topicmaps.courses.text import fold, sentence_at, unnumbered

# A word such as "file" is on every page; beyond its heaviest users the arcs say nothing.
_MOST_FOUND_USES = 8
_COMMON_ENDINGS = ("isation", "ization", "ify", "order", "ioning", "less")
_BOILERPLATE = re.compile(
    r"(chapter )?(summary|exercises?|problems|solutions?|references|further reading|key ?points|recap"
    r"|review|(learning )?(objectives|outcomes|goals)|bibliography|homework|quiz|questions"
    r"|see also|preface|foreword)"
)


@dataclass(eq=False)
class Term:
    name: str
    home: Unit
    excerpt: str
    link: str
    glossary_link: str
    aliases: list[str]
    users: list[Unit] = field(default_factory=list)
    counts: Counter[Unit] = field(default_factory=Counter)
    """How often each unit has it in its text."""
    label: str = ""
    """The words that make its id, where they are not its name."""
    is_found: bool = False
    """It was found in the text, not marked by the author."""
    is_everyday: bool = False
    """It is a word such as "length", which elsewhere in the course may mean something else."""


@dataclass(frozen=True)
class BuildsOn:
    unit: Unit
    source: Unit
    concepts: list[Term]


@dataclass(frozen=True)
class Concepts:
    terms: dict[str, Term]
    """In order of appearance, under the key of each of their names."""
    hints: list[BuildsOn]


def heaviest_users(counts: Counter[Unit], home: Unit) -> list[Unit]:
    return [unit for unit, _ in counts.most_common() if unit is not home][:_MOST_FOUND_USES]


def link_to(paragraph: Paragraph, unit: Unit) -> str:
    page = unit.link.partition("#")[0]
    return f"{page}#{quote(paragraph.anchor, safe='=')}" if paragraph.anchor and page else unit.link


def link_to_units(terms: Iterable[Term]) -> None:
    """The author's own site lacks the anchors that paragraphs have here."""
    for term in terms:
        if any(term.link == link_to(each, term.home) for each in term.home.prose if "=" not in each.anchor):
            term.link = term.home.link


def boilerplate(outline: Outline) -> set[Unit]:
    """Units such as "Exercises", whose title says nothing of their subject."""
    by_title: dict[str, list[Unit]] = defaultdict(list)
    for unit, _ in descend(outline.units):
        by_title[fold(unnumbered(unit.title))].append(unit)
    return {
        unit
        for title, units in by_title.items()
        if len(units) >= 3 or _BOILERPLATE.fullmatch(title)
        for unit in units
    }


def place_terms(outline: Outline, marks: list[Mention]) -> dict[str, Term]:
    """The terms in order of appearance, under the key of each of their names."""
    order = {unit: index for index, (unit, _) in enumerate(descend(outline.units))}
    mentions = [mention for mention in marks if mention.unit in order and mention.name]
    keys: dict[str, str] = {}
    for mention in mentions:
        for alias in mention.aliases:
            keys.setdefault(term_key(alias), term_key(mention.name))
    for mention in mentions:
        # A name that the author defines in its own right is nobody's alias.
        if mention.evidence is not Evidence.LINK:
            keys[term_key(mention.name)] = term_key(mention.name)
    groups: dict[str, list[Mention]] = defaultdict(list)
    for mention in mentions:
        key = term_key(mention.name)
        groups[keys.setdefault(key, key)].append(mention)

    routine = boilerplate(outline)
    searchable = {
        spelling: key
        for spelling, key in keys.items()
        if len(spelling) > 1 and any(mention.searchable for mention in groups.get(key, ()))
    }
    found = _search([unit for unit in order if unit not in routine and not unit.glossary], searchable)
    terms = {}
    for key, group in groups.items():
        group.sort(key=lambda mention: (mention.evidence.rank, mention.unit in routine, order[mention.unit]))
        terms[key] = _term(group, found[key], order)
    _lower_sentence_openers(terms, order)
    return terms | {spelling: terms[key] for spelling, key in keys.items() if key in terms}


def _lower_sentence_openers(terms: dict[str, Term], units: Iterable[Unit]) -> None:
    """In "Merging is ..." the capital is the sentence's, if the course elsewhere writes "merging"."""
    openers = [
        term
        for term in terms.values()
        if term.excerpt.startswith(f"{term.name} ") and term.name == term.name.capitalize()
    ]
    prose = "\n".join(each.text for unit in units for each in unit.prose) if openers else ""
    written = set(re.findall(r"(?<=[\w,] )\w+", prose))
    for term in openers:
        word = re.split(r"\W", term.name)[0]
        if word not in written and (word.lower() in written or word.endswith(_COMMON_ENDINGS)):
            term.name = term.name.lower()


@dataclass
class _Found:
    counts: Counter[Unit] = field(default_factory=Counter)
    sentences: dict[Unit, tuple[str, int]] = field(default_factory=dict)


def _term(mentions: list[Mention], found: _Found, order: dict[Unit, int]) -> Term:
    first = mentions[0]
    entry = next((mention for mention in mentions if mention.evidence is Evidence.GLOSSARY), None)
    home, link = first.unit, first.link
    if first.evidence not in (Evidence.DEFINITION, Evidence.EMPHASIS) and entry and found.counts:
        earliest = next(iter(found.counts))
        if first is entry or order[earliest] < order[home]:
            home, link = earliest, earliest.link
    name = (entry or first).name
    names = {fold(other): other for mention in mentions for other in (mention.name, *mention.aliases)}
    excerpt = (entry.excerpt if entry else "") or first.excerpt
    if not excerpt and home in found.sentences:
        excerpt = sentence_at(*found.sentences[home])
    if first.evidence is Evidence.LINK and not entry:
        excerpt, link = _place_of(name, excerpt, home) or (excerpt, link)
    users = {mention.unit for mention in mentions if not mention.unit.glossary}
    users.update(heaviest_users(found.counts, home))
    return Term(
        name,
        home,
        excerpt or home.excerpt,
        link or home.link,
        entry.link if entry else "",
        [other for other in names.values() if term_key(other) != term_key(name)],
        sorted(users - {home}, key=order.__getitem__),
        found.counts + Counter(mention.unit for mention in mentions if not mention.unit.glossary),
        (entry or first).label,
    )


def _place_of(name: str, excerpt: str, home: Unit) -> tuple[str, str] | None:
    """The sentence with an index entry's word, and its link, if the entry stands paragraphs away from it."""
    key = term_key(" ".join(reversed(name.split(", "))))
    if f" {key} " in f" {term_key(excerpt)} ":
        return None
    keys, lengths = {key: key}, {key.partition(" ")[0]: {key.count(" ") + 1}}
    for paragraph in sorted(home.prose, key=lambda each: key not in map(term_key, each.emphasised)):
        for _, offset in _matches(paragraph.text, keys, lengths):
            return sentence_at(paragraph.text, offset), link_to(paragraph, home)
    # The word is not there, but its section says what it is about.
    return (f"{home.title}: {home.excerpt}", home.link) if f" {key} " in f" {term_key(home.title)} " else None


def _search(units: list[Unit], keys: dict[str, str]) -> dict[str, _Found]:
    found: dict[str, _Found] = defaultdict(_Found)
    lengths: dict[str, set[int]] = defaultdict(set)
    for spelling in keys:
        lengths[spelling.split(" ")[0]].add(spelling.count(" ") + 1)
    for unit in units if keys else ():
        for text in (*(each.text for each in unit.prose), unit.title):
            for key, offset in _matches(text, keys, lengths):
                found[key].counts[unit] += 1
                found[key].sentences.setdefault(unit, (text, offset))
    return found


@lru_cache(PARAGRAPHS_KEPT)
def _words(text: str) -> tuple[tuple[str, ...], Sequence[int]]:
    """In the singular, with their offsets."""
    spans = list(WORD.finditer(text))
    return tuple([singular(span[0]) for span in spans]), array("L", [span.start() for span in spans])


def _matches(text: str, keys: dict[str, str], lengths: dict[str, set[int]]) -> Iterator[tuple[str, int]]:
    """The longest name wins, so that "binary search tree" is no use of "binary search"."""
    words, starts = _words(text)
    resume = 0
    for index, word in enumerate(words):
        if index >= resume and word in lengths:
            for length in sorted(lengths[word], reverse=True):
                if key := keys.get(" ".join(words[index : index + length])):
                    yield key, starts[index]
                    resume = index + length
                    break
