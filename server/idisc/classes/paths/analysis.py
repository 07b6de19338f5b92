"""Everything that the page about a class's paths shows."""

from dataclasses import replace

import numpy as np

from idisc.classes.monitoring.headcounts import told
from idisc.classes.paths import periods
from idisc.classes.paths.comparison import Comparison, compare
from idisc.classes.paths.first_openings import UNOPENED, FirstOpenings, as_path, teaching_order
from idisc.classes.paths.forecast import forecast
from idisc.classes.paths.groups import ENOUGH_STUDENTS, central, sorted_students
from idisc.classes.paths.log import DAY_S, Flags, Floats, Grades, Ints, Log
from idisc.classes.paths.small_multiples import compositions
from idisc.classes.paths.statistics import figure, figures, histogram, mean_of, packed
from idisc.classes.paths.traits import Traits
from idisc.classes.privacy import FEWEST
from idisc.replies import paths as replies

_FEWEST_STUDENTS = 3
_FEWEST_TOPICS = 3
_IN_ORDER = 0.8
_QUIET_DAYS = 14
_HEAT_MAP_SIZE = 300


def analyse(
    log: Log,
    interval: replies.PathInterval = "visit",
    *,
    roll_up: bool = False,
    earlier: Log | None = None,
    totals_only: bool = False,
) -> replies.Paths:
    compared = compare(log, interval, roll_up=roll_up)
    used, fewest = compared.log, FEWEST if totals_only else 1
    opened = compared.openings.opened.sum(axis=0).tolist()
    is_told = len(used.students) >= fewest
    reply: replies.Paths = {
        "format": 1,
        "n": len(used.students) if is_told or not totals_only else None,
        "events": int(np.count_nonzero(used.topic >= 0)) if not totals_only else None,
        "first": periods.iso_date(int(used.time.min())) if is_told else None,
        "last": periods.iso_date(int(used.time.max())) if is_told else None,
        "interval": interval,
        "rolled_up": compared.rolled_up,
        "can_roll_up": len({topic.section or topic for topic in log.topics}) in range(3, len(log.topics)),
        "taught_order": log.taught_order,
        "totals_only": totals_only,
        "grade_name": used.grades.name if used.grades else None,
        "topics": [
            {
                "id": topic.id,
                "name": topic.name,
                "section": topic.section.name if topic.section else None,
                "opened": told(count, totals_only),
            }
            for topic, count in zip(used.topics, opened, strict=True)
        ],
        "lacking": None,
        "needed": max(fewest, _FEWEST_STUDENTS),
        "analysis": None,
    }
    if len(used.students) < reply["needed"]:
        return {**reply, "lacking": "students"}
    if np.count_nonzero(opened) < _FEWEST_TOPICS:
        return {**reply, "lacking": "topics", "needed": _FEWEST_TOPICS}
    outlook, forecasts = None, None
    if earlier:
        earlier = earlier.rolled_up() if compared.rolled_up else earlier
        outlook, forecasts = forecast(used, earlier.active(), interval, fewest)
    order = sorted_students(compared.distances, [np.array(group) for group in compared.groups])
    analysis = _Analysis(_reordered(compared, order), fewest, None if forecasts is None else forecasts[order])
    return {**reply, "analysis": {**analysis.reply(), "forecast": outlook}}


def _reordered(compared: Comparison, order: Ints) -> Comparison:
    log, openings, new = compared.log, compared.openings, np.argsort(order)
    return replace(
        compared,
        log=replace(
            log,
            students=[log.students[student] for student in order],
            student=new[log.student],
            grades=log.grades and Grades(log.grades.name, log.grades.values[order]),
        ),
        openings=FirstOpenings(openings.steps[order], openings.times[order], openings.visits[order]),
        distances=compared.distances[np.ix_(order, order)],
        groups=[sorted(new[group].tolist()) for group in compared.groups],
    )


class _Analysis:
    def __init__(self, compared: Comparison, fewest: int, forecasts: Floats | None) -> None:
        self._compared, self._fewest, self._forecasts = compared, fewest, forecasts
        self._shows_students = fewest == 1
        self._log, self._openings = compared.log, compared.openings
        self._groups = [np.array(group) for group in compared.groups]
        self._term = periods.Term.of(self._log)
        self._coverage = self._openings.coverage
        self._order = teaching_order(self._openings.times)
        self._covered = periods.covered(self._term, self._openings)
        self._positions = periods.positions(self._term, self._log)
        self._grades = self._log.grades.values if self._log.grades else None

    def reply(self) -> replies.PathAnalysis:
        apart, term = self._compared.distances, self._term
        active = np.count_nonzero(~np.isnan(self._positions), axis=0).tolist()
        return {
            "summary": self._summary(),
            "students": self._students() if self._shows_students else [],
            "groups": self._described_groups(),
            "enough_for_groups": len(apart) >= ENOUGH_STUDENTS,
            "radius": self._compared.radius and round(self._compared.radius, 4),
            "between": [[_between(apart, one, other) for other in self._groups] for one in self._groups],
            "heat_map": _heat_map(apart) if self._shows_students else None,
            "periods": {
                "days": term.period_days,
                "starts": term.starts,
                "covered": self._covered.mean(axis=0).round(4).tolist(),
                "active": told(active, not self._shows_students),
            },
            "histograms": self._histograms(),
            "compositions": (
                compositions(self._positions, self._coverage, self._grades, self._groups, self._fewest)
                if term.count > 1
                else None
            ),
            "forecast": None,
        }

    def _summary(self) -> replies.PathSummary:
        term, log = self._term, self._log
        last = np.full(len(log.students), log.time.min())
        np.maximum.at(last, log.student[log.topic >= 0], log.time[log.topic >= 0])
        # A log is often taken long after the course, when nearly everybody would count as having stopped.
        middle = int(np.median(last // DAY_S))
        has_ended = middle <= term.last_day - _QUIET_DAYS
        end = middle if has_ended else term.last_day
        is_quiet = (last // DAY_S <= end - _QUIET_DAYS) & (self._coverage < 1)
        return {
            "coverage": round(float(self._coverage.mean()), 4),
            "order": figure(mean_of(self._order, self._fewest)),
            "in_order": self._set(self._order >= _IN_ORDER),
            "in_order_from": _IN_ORDER,
            "quiet": self._set(is_quiet) if term.last_day - term.first_day > _QUIET_DAYS else None,
            "quiet_days": _QUIET_DAYS,
            "ended": periods.iso_date(end * DAY_S) if has_ended else None,
            "least_opened": self._passed_over(),
        }

    def _set(self, chosen: Flags) -> replies.StudentSet:
        members = np.flatnonzero(chosen).tolist()
        if self._shows_students:
            return {"count": len(members), "members": members}
        return {"count": told(len(members), totals_only=True), "members": []}

    def _passed_over(self) -> list[int]:
        """A topic that the class has not come to yet is not skipped."""
        opened = self._openings.opened
        later = opened[:, ::-1].cumsum(axis=1)[:, ::-1]
        passed = np.count_nonzero(~opened & (later >= _FEWEST_TOPICS), axis=0)
        worst = np.argsort(-passed, kind="stable")[:3].tolist()
        return [topic for topic in worst if passed[topic] > len(opened) / 2 and passed[topic] >= self._fewest]

    def _students(self) -> list[replies.StudentPath]:
        group_of = {member: number for number, group in enumerate(self._compared.groups) for member in group}
        return [
            {
                "name": name,
                "group": group_of.get(student),
                "path": as_path(self._openings.steps[student]),
                "coverage": round(float(self._coverage[student]), 4),
                "order": figure(self._order[student]),
                "visits": int(self._openings.visits[student]),
                "grade": None if self._grades is None else figure(self._grades[student]),
                "covered": self._covered[student].round(4).tolist(),
                "positions": figures(self._positions[student]),
            }
            for student, name in enumerate(self._log.students)
        ]

    def _described_groups(self) -> list[replies.PathGroup]:
        if not self._groups:
            return []
        traits = Traits(self._log.topics, self._openings, self._order, self._term.first_day * DAY_S)
        return [self._group(members, traits) for members in self._groups]

    def _group(self, members: Ints, traits: Traits) -> replies.PathGroup:
        middle = central(self._compared.distances, members) if self._shows_students else None
        return {
            "count": len(members),
            "members": members.tolist() if self._shows_students else [],
            "coverage": round(float(self._coverage[members].mean()), 4),
            "order": figure(mean_of(self._order[members], self._fewest)),
            "traits": traits.of(members),
            "path": as_path(self._usual_steps(members) if middle is None else self._openings.steps[middle]),
            "central": middle,
            "covered": self._covered[members].mean(axis=0).round(4).tolist(),
            "forecast": None if self._forecasts is None else figure(self._forecasts[members].mean()),
        }

    def _usual_steps(self, members: Ints) -> Ints:
        """A path that is nobody's own."""
        times = mean_of(self._openings.times[members], max(self._fewest, (len(members) + 1) // 2))
        return np.where(np.isnan(times), UNOPENED, np.argsort(np.argsort(times)))

    def _histograms(self) -> list[replies.PathHistogram]:
        measures: dict[replies.PathMeasure, Floats | None] = {
            "coverage": self._coverage,
            "order": self._order,
            "visits": self._openings.visits.astype(np.float64),
            "grade": self._grades,
        }
        return [
            made
            for measure, values in measures.items()
            if values is not None and (made := histogram(measure, values, self._fewest))
        ]


def _between(apart: Floats, one: Ints, other: Ints) -> float:
    pairs = len(one) * (len(other) - (one is other))
    return round(float(apart[np.ix_(one, other)].sum() / pairs), 4)


def _heat_map(apart: Floats) -> replies.HeatMap:
    size = min(len(apart), _HEAT_MAP_SIZE)
    edges = np.arange(size + 1) * len(apart) // size
    sums = np.add.reduceat(np.add.reduceat(apart, edges[:-1], axis=0), edges[:-1], axis=1)
    return {"size": size, "cells": packed(255 * sums / np.outer(np.diff(edges), np.diff(edges)))}
