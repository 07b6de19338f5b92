"""What made-up students do in a term, on any map."""

from dataclasses import dataclass
from itertools import chain, groupby, zip_longest
from random import Random

import numpy as np

from idisc.classes.monitoring.course import Course
from idisc.classes.record.times import DAY_MS
from idisc.replies.record import EventAction

WEEKS = 12
_MINUTE_MS = 60_000
_HOUR_MS = 60 * _MINUTE_MS
_MOST_LESSONS = 300
_GROUP_SIZES = (38, 25, 21)
_VISITS_A_WEEK = 3


@dataclass(frozen=True, slots=True)
class Step:
    time_ms: int
    """Since the term began."""
    topic: str
    action: EventAction


@dataclass(frozen=True, slots=True)
class SimulatedStudent:
    steps: list[Step]
    """The earliest first."""
    grade: float


class Syllabus:
    """The lessons, and which of them are hard or seem dispensable. These are the same in every term."""

    def __init__(self, course: Course) -> None:
        tree, lot = course.tree, Random(0)
        orders = np.flatnonzero(course.is_lesson).tolist()
        orders = orders[:: len(orders) // _MOST_LESSONS + 1]
        self.lessons = lessons = [tree.ids[order] for order in orders]
        branches = groupby(orders, lambda order: tree.branches[order])
        self.chapters = [[tree.ids[order] for order in chapter] for _, chapter in branches]

        early = lessons[len(lessons) // 10 : len(lessons) // 2 + 1]
        required = {tree.ids[order] for order in course.requires[:, 1].tolist()}
        # What nothing builds on is skipped first.
        drawn = sorted(lot.sample(early, len(early)), key=required.__contains__)
        self.dispensable = set(drawn[: min(len(drawn) // 4, 3)])
        self.hard = set(drawn[::-1][: min(len(drawn) // 2, 4)])

    def ways(self) -> list[list[str]]:
        """As it is taught; the second half first; and a little of every chapter before more of any."""
        first, later = self.chapters[:1], self.chapters[1:]
        half = len(later) // 2
        by_depth = chain.from_iterable(zip_longest(*self.chapters))
        return [
            self.lessons,
            list(chain(*first, *later[half:], *later[:half])),
            [each for each in by_depth if each],
        ]


def simulate(syllabus: Syllabus, lot: Random) -> list[SimulatedStudent]:
    groups = zip(syllabus.ways(), _GROUP_SIZES, (0.1, 0.16, 0.33), strict=True)
    return [_student(syllabus, way, stalling, lot) for way, size, stalling in groups for _ in range(size)]


def _student(syllabus: Syllabus, way: list[str], stalling: float, lot: Random) -> SimulatedStudent:
    diligence = lot.gauss(0, 1)
    pace = len(way) / (WEEKS * _VISITS_A_WEEK) * max(1 + 0.18 * diligence, 0.4)
    weeks = lot.randint(2, 5) if lot.random() < stalling * (1 - 0.6 * diligence) else WEEKS
    jittered = sorted(range(len(way)), key=lambda at: at + lot.gauss(0, 0.5))
    chosen = [way[at] for at in jittered if lot.random() > (0.8 if way[at] in syllabus.dispensable else 0.03)]
    days = [
        7 * week + day
        for week in range(lot.random() < 0.1, weeks)
        for day in sorted(lot.sample(range(7), _VISITS_A_WEEK))
    ]
    steps: list[Step] = []
    reached = 0
    for visit, day in enumerate(days, 1):
        time_ms = day * DAY_MS + round(lot.triangular(8, 21, 17) * _HOUR_MS)
        due = min(max(round(visit * pace + lot.gauss(0, 0.6)), reached), len(chosen))
        if reached and lot.random() < 0.3:
            steps.append(Step(time_ms, lot.choice(chosen[:reached]), "opened"))
        for lesson in chosen[reached:due]:
            time_ms += lot.randint(2, 5) * _MINUTE_MS
            steps += _studying(lesson, time_ms, lesson in syllabus.hard, lot)
            time_ms += 18 * _MINUTE_MS
        reached = due
    grade = 25 + 55 * reached / max(len(way), 1) + 5 * diligence + lot.gauss(0, 7)
    return SimulatedStudent(sorted(steps, key=lambda step: step.time_ms), round(min(max(grade, 0), 100)))


def _studying(lesson: str, time_ms: int, is_hard: bool, lot: Random) -> list[Step]:
    steps = [Step(time_ms, lesson, "selected"), Step(time_ms + lot.randint(2000, 20_000), lesson, "opened")]
    end_ms = time_ms + round(lot.uniform(5, 18) * _MINUTE_MS)
    if lot.random() < (0.45 if is_hard else 0.015):
        steps.append(Step(end_ms, lesson, "stuck"))
        if lot.random() < (0.45 if is_hard else 0.8):
            steps.append(Step(end_ms + lot.randint(1, 9) * DAY_MS, lesson, "done"))
    elif lot.random() < 0.94:
        steps.append(Step(end_ms, lesson, "done"))
    return steps
