"""Gives each term one place, where it is introduced, and finds the other units that use it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from topicmaps.courses.outline import Evidence, Mention, Outline, Unit, descend
from topicmaps.courses.text import fold, sentence_at, unnumbered

# A word such as "file" is on every page; beyond its heaviest users the arcs say nothing.
_MOST_FOUND_USES = 8
_COMMON_ENDINGS = ("isation", "ization", "ify", "order", "ioning", "less")
_WORD = re.compile(r"[\u3040-\u9fff]|[^\W_\u3040-\u9fff]+(?:\+\+?|#|\*)?")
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


def term_key(name: str) -> str:
    """Equal for "Hash tables" and "hash-table"."""
    words = [_singular(word) for word in _WORD.findall(name)]
    return " ".join(words) or fold(name)


def _singular(written: str) -> str:
    word = written.casefold()
    if len(word) < 4 or written.isupper() or word[-1] != "s" or word.endswith(("ss", "us", "is")):
        return word
    if word.endswith("ies") and len(word) > 4:
        return word[:-3] + "y"
    if word.endswith(("sses", "xes", "shes", "tches", "rches", "nches")):
        return word[:-2]
    return word[:-1]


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


def place_terms(outline: Outline) -> dict[str, Term]:
    """The terms in order of appearance, under the key of each of their names."""
    order = {unit: index for index, (unit, _) in enumerate(descend(outline.units))}
    mentions = [mention for mention in outline.mentions if mention.unit in order and mention.name]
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
    users = {mention.unit for mention in mentions if not mention.unit.glossary}
    heaviest = [unit for unit, _ in found.counts.most_common() if unit is not home]
    users.update(heaviest[:_MOST_FOUND_USES])
    return Term(
        name,
        home,
        excerpt or home.excerpt,
        link or home.link,
        entry.link if entry else "",
        [other for other in names.values() if term_key(other) != term_key(name)],
        sorted(users - {home}, key=order.__getitem__),
    )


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


def _matches(text: str, keys: dict[str, str], lengths: dict[str, set[int]]) -> Iterator[tuple[str, int]]:
    """The longest name wins, so that "binary search tree" is no use of "binary search"."""
    spans = list(_WORD.finditer(text))
    words = [_singular(span[0]) for span in spans]
    resume = 0
    for index, word in enumerate(words):
        if index >= resume and word in lengths:
            for length in sorted(lengths[word], reverse=True):
                if key := keys.get(" ".join(words[index : index + length])):
                    yield key, spans[index].start()
                    resume = index + length
                    break
