"""A course that is used again each year has one log for all of its classes."""

import math
from collections import defaultdict
from itertools import pairwise
from statistics import median

from idisc.classes.logs.reading.questions import Unclear
from idisc.classes.logs.reading.tables import Table
from idisc.classes.paths.log import DAY_S
from idisc.classes.paths.periods import iso_date
from idisc.classes.privacy import FEWEST
from idisc.replies.logs import LogChoice

ALL = "all"
_BREAK_S = 90 * DAY_S
_LEAD_S = 14 * DAY_S
_LEAST_SHARE = 0.05

_Events = dict[int, tuple[str, int]]
"""By row: who, and when."""


def rows_of_term(events: _Events, term: str | None, table: Table) -> set[int]:
    """`term` counts from 1. Without it, a log of several raises `Unclear`."""
    if term == ALL or not events:
        return set(events)
    terms = {str(number): rows for number, rows in enumerate(_terms(events), 1)}
    if term is None and len(terms) > 1:
        choices = [_choice(value, rows, events) for value, rows in {**terms, ALL: set(events)}.items()]
        raise Unclear([{"option": "term", "example": "", "choices": choices}], table.file, table.line)
    if term is not None and term not in terms:
        raise table.fault(f'The log has no term "{term[:20]}". Choose one of {", ".join([*terms, ALL])}.')
    return terms[term or "1"]


def _choice(value: str, rows: set[int], events: _Events) -> LogChoice:
    times = [events[row][1] for row in rows]
    return {"value": value, "examples": [iso_date(min(times)), iso_date(max(times))]}


def _terms(events: _Events) -> list[set[int]]:
    """Those who take the course twice count in the term in which they did most, and only with that."""
    times: dict[str, list[int]] = defaultdict(list)
    for person, time in events.values():
        times[person].append(time)
    classes = _classes({person: median(own) for person, own in times.items()})
    firsts = (sorted(min(times[person]) for person in each) for each in classes[1:])
    bounds = [-math.inf, *(each[len(each) // 2] - _LEAD_S for each in firsts), math.inf]
    terms = [
        {row for row, (person, time) in events.items() if person in people and start <= time < end}
        for people, (start, end) in zip(classes, pairwise(bounds), strict=True)
    ]
    return terms if all(terms) else [set(events)]


def _classes(middles: dict[str, float]) -> list[set[str]]:
    """People part where the middles of their events lie months apart. A few stragglers make no class."""
    people = sorted(middles, key=middles.__getitem__)
    least = max(FEWEST, _LEAST_SHARE * len(people))
    classes = [{people[0]}]
    for place, (before, person) in enumerate(pairwise(people), 1):
        if (
            middles[person] - middles[before] > _BREAK_S
            and min(len(classes[-1]), len(people) - place) >= least
        ):
            classes.append(set())
        classes[-1].add(person)
    return classes
