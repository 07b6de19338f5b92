"""Each student's path: when, and in which interval, they first opened each topic."""

from dataclasses import dataclass

import numpy as np

from idisc.classes.paths.log import DAY_S, Flags, Floats, Ints, Log
from idisc.classes.record.times import DAY_MS, week_ms
from idisc.replies.paths import PathInterval

IDLE_S = 30 * 60
"""A longer pause ends a visit."""
UNOPENED = -1


@dataclass(frozen=True, slots=True)
class FirstOpenings:
    """The tables have a row for each student and a column for each topic."""

    steps: Ints
    """A number for the interval, which grows with time, or `UNOPENED`."""
    times: Floats
    """NaN for a topic that was not opened."""
    visits: Ints
    """How many each student paid."""

    @property
    def opened(self) -> Flags:
        return np.not_equal(self.steps, UNOPENED)

    @property
    def coverage(self) -> Floats:
        return np.asarray(self.opened.mean(axis=1))


def monday_of(day: Ints) -> Ints:
    return week_ms(day * DAY_MS) // DAY_MS


def first_openings(log: Log, interval: PathInterval) -> FirstOpenings:
    by_time = np.lexsort((log.time, log.student))
    student, topic, time = log.student[by_time], log.topic[by_time], log.time[by_time]
    begins_visit = np.ones(len(time), bool)
    begins_visit[1:] = (np.diff(student) != 0) | (np.diff(time) > IDLE_S)
    day = time // DAY_S
    step = np.cumsum(begins_visit) if interval == "visit" else day if interval == "day" else monday_of(day)
    step = step - step.min(initial=0)

    shape = len(log.students), len(log.topics)
    openings = np.flatnonzero(topic >= 0)
    cells, first = np.unique(student[openings] * shape[1] + topic[openings], return_index=True)
    steps, times = np.full(shape, UNOPENED), np.full(shape, np.nan)
    steps.flat[cells], times.flat[cells] = step[openings[first]], time[openings[first]]
    return FirstOpenings(steps, times, np.bincount(student[begins_visit], minlength=shape[0]))


def as_path(steps: Ints) -> list[list[int]]:
    """One row of steps, as the topics of each interval."""
    path: dict[int, list[int]] = {}
    for topic, step in enumerate(steps.tolist()):
        if step != UNOPENED:
            path.setdefault(step, []).append(topic)
    return [path[step] for step in sorted(path)]


def teaching_order(times: Floats) -> Floats:
    """For each row, the share of pairs of topics that came in teaching order. NaN where there is no pair.

    It goes by the exact times, since topics that are read in order within one visit do follow the lecture.
    """
    shares = np.full(len(times), np.nan)
    for student, row in enumerate(times):
        opened = row[~np.isnan(row)]
        earlier = opened[:, None] < opened
        if pairs := np.count_nonzero(earlier):
            shares[student] = np.count_nonzero(np.triu(earlier)) / pairs
    return shares
