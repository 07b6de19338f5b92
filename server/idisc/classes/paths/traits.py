"""What sets a group apart from the rest of its class."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from idisc.classes.paths.first_openings import FirstOpenings
from idisc.classes.paths.log import DAY_S, Flags, Floats, Ints, Topic
from idisc.classes.paths.statistics import mean_of
from idisc.replies.paths import GroupTrait

_NAMED = 3
_USUAL = 0.5
_MOST_TRAITS = 4
# The differences from which a trait is worth telling.
_COVERAGE = 0.1
_ORDER = 0.1
_PACE = 0.15
"""Of the time that the class has run."""
_OPENED = 0.3
_PLACE = 0.15
"""Of a path's length."""

Weighted = tuple[float, GroupTrait]


class Traits:
    def __init__(self, topics: list[Topic], openings: FirstOpenings, order: Floats, start: int) -> None:
        days = (openings.times - start) / DAY_S
        self._measures: list[tuple[Literal["coverage", "order", "pace"], Floats, float]] = [
            ("coverage", openings.coverage, _COVERAGE),
            ("order", order, _ORDER),
            ("pace", np.nanmedian(days, axis=1).clip(0), max(2, _PACE * np.nanquantile(days, 0.99))),
        ]
        self._topics, self._openings = topics, openings

    def of(self, members: Ints) -> list[GroupTrait]:
        opened, times = self._openings.opened, self._openings.times
        own = np.isin(np.arange(len(opened)), members)
        # Among all topics, the first chapter would come late in the path of a student who stopped after it.
        is_usual = np.minimum(opened[own].mean(axis=0), opened[~own].mean(axis=0)) >= _USUAL
        places = _places(np.where(is_usual, times, np.nan))
        by_chapter, by_topic = (
            list(_named(units, opened.astype(np.float64), places, own))
            for units in ([topic.section or topic for topic in self._topics], self._topics)
        )
        # Chapters are easier to take in, so single topics are named only where they tell much more.
        named = by_chapter if 2 * _strongest(by_chapter) >= _strongest(by_topic) else by_topic
        weighted = sorted([*self._measured(own), *named], key=lambda each: -each[0])
        return [trait for _, trait in weighted[:_MOST_TRAITS]]

    def _measured(self, own: Flags) -> Iterator[Weighted]:
        for kind, values, least in self._measures:
            ours, theirs = float(mean_of(values[own])), float(mean_of(values[~own]))
            if (weight := abs(ours - theirs) / least) >= 1:
                figures = round(ours, 3), round(theirs, 3)
                yield weight, {"kind": kind, "names": [], "more": 0, "own": figures[0], "rest": figures[1]}


def _strongest(traits: list[Weighted]) -> float:
    return max((weight for weight, _ in traits), default=0)


def _named(units: list[Topic], opened: Floats, places: Floats, own: Flags) -> Iterator[Weighted]:
    """`units` has, for each topic, the chapter or topic by which it is told."""
    columns: dict[Topic, list[int]] = {}
    for column, unit in enumerate(units):
        columns.setdefault(unit, []).append(column)
    names = [unit.name for unit in columns]

    def difference(values: Floats) -> Floats:
        by_topic = mean_of(values[own]) - mean_of(values[~own])
        return np.nan_to_num([mean_of(by_topic[each]) for each in columns.values()])

    more, later = difference(opened) / _OPENED, difference(places) / _PLACE
    kinds: dict[Literal["opens", "skips", "early", "late"], Floats]
    kinds = {"opens": more, "skips": -more, "early": -later, "late": later}
    for kind, weights in kinds.items():
        if count := int(np.count_nonzero(weights >= 1)):
            best = [names[unit] for unit in sorted(np.argsort(-weights, kind="stable")[: min(count, _NAMED)])]
            yield (
                weights.max(),
                {"kind": kind, "names": best, "more": count - len(best), "own": None, "rest": None},
            )


def _places(times: Floats) -> Floats:
    """For each opened topic, the share of the student's topics that came before it."""
    places = np.full(times.shape, np.nan)
    for row, place in zip(times, places, strict=True):
        opened = ~np.isnan(row)
        ordered = np.sort(row[opened])
        before, through = (np.searchsorted(ordered, row[opened], side) for side in ("left", "right"))
        place[opened] = (before + through) / (2 * len(ordered))
    return places
