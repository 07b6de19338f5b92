"""Which earlier units a unit builds on, by the concepts that it takes from them. This is only a hint."""

from collections import defaultdict
from collections.abc import Iterable
from math import log

from topicmaps.courses.concepts.terms import BuildsOn, Term
from topicmaps.courses.outline import Outline, Unit, descend

_MOST_SOURCES = 3
_MOST_NAMED = 4
_LEAST_SHARE = 0.4
"""Of the strongest source's weight."""


def builds_on(outline: Outline, terms: Iterable[Term]) -> list[BuildsOn]:
    parents = dict(descend(outline.units))
    order = {unit: index for index, unit in enumerate(parents)}
    taken: dict[Unit, dict[Unit, dict[Term, float]]] = defaultdict(lambda: defaultdict(dict))
    for term in terms:
        # A concept that every unit uses says little about any.
        rarity = log(1 + len(order) / max(1, len(term.counts)))
        for unit, count in term.counts.items():
            is_meant = count > 1 or " " in term.name or not term.name.isascii()
            if is_meant and order[unit] > order[term.home] and not _lies_in(unit, term.home, parents):
                taken[unit][term.home][term] = rarity * log(1 + count)
    hints = []
    for unit in sorted(taken, key=order.__getitem__):
        weights = {
            source: round(sum(concepts.values()), 6)
            for source, concepts in taken[unit].items()
            if not source.glossary and (len(concepts) > 2 or not all(term.is_everyday for term in concepts))
        }
        for source in sorted(weights, key=lambda each: -weights[each])[:_MOST_SOURCES]:
            if weights[source] >= _LEAST_SHARE * max(weights.values()):
                concepts = taken[unit][source]
                hints.append(
                    BuildsOn(unit, source, sorted(concepts, key=lambda each: -concepts[each])[:_MOST_NAMED])
                )
    return hints


def _lies_in(unit: Unit, outer: Unit, parents: dict[Unit, Unit | None]) -> bool:
    above = parents[unit]
    while above and above is not outer:
        above = parents[above]
    return above is outer
