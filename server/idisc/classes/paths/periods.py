"""The class's weeks, and what each student did in them."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from idisc.classes.paths.first_openings import FirstOpenings, monday_of
from idisc.classes.paths.log import DAY_S, Floats, Ints, Log

_MOST = 30
_STRAY = 0.002
"""This share of the events at either end does not stretch the term, as a visit a year later would."""


def iso_date(time: int) -> str:
    return (date(1970, 1, 1) + timedelta(time // DAY_S)).isoformat()


@dataclass(frozen=True, slots=True)
class Term:
    first_day: int
    last_day: int
    period_days: int
    period_start: int
    """The day on which the first period begins."""

    @classmethod
    def of(cls, log: Log) -> "Term":
        days = np.sort(log.time // DAY_S)
        stray = int(_STRAY * len(days))
        inner = int(days[stray]), int(days[-1 - stray])
        # Events close to the term do belong to it.
        days = days[(days >= inner[0] - 7) & (days <= inner[1] + 7)]
        first, last = int(days[0]), int(days[-1])
        first_monday, last_monday = monday_of(days[[0, -1]]).tolist()
        if last - first < 14:
            return cls(first, last, 1, first)
        weeks = (last_monday - first_monday) // 7 + 1
        return cls(first, last, 7 * math.ceil(weeks / _MOST), first_monday)

    @property
    def count(self) -> int:
        return (self.last_day - self.period_start) // self.period_days + 1

    @property
    def starts(self) -> list[str]:
        return [iso_date((self.period_start + each * self.period_days) * DAY_S) for each in range(self.count)]

    def period(self, time: Ints) -> Ints:
        return ((time // DAY_S - self.period_start) // self.period_days).clip(0, self.count - 1)


def covered(term: Term, openings: FirstOpenings) -> Floats:
    """Each student's coverage at the end of each period."""
    students, topics = openings.steps.shape
    student = np.nonzero(openings.opened)[0]
    cells = student * term.count + term.period(openings.times[openings.opened].astype(np.int64))
    new = np.bincount(cells, minlength=students * term.count).reshape(students, term.count)
    return np.asarray(new.cumsum(axis=1) / topics)


def positions(term: Term, log: Log) -> Floats:
    """The mean teaching position of the topics that each student opened in each period, or NaN."""
    opens, topics, size = log.topic >= 0, len(log.topics), len(log.students) * term.count
    cells = log.student[opens] * term.count + term.period(log.time[opens])
    cells, topic = np.divmod(np.unique(cells * topics + log.topic[opens]), topics)
    counts, sums = np.bincount(cells, minlength=size), np.bincount(cells, topic, size)
    means = np.where(counts > 0, sums / np.maximum(counts, 1) / max(1, topics - 1), np.nan)
    return means.reshape(-1, term.count)
