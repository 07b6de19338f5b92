"""The short list of what an instructor might act on."""

from operator import itemgetter

import numpy as np
from sqlalchemy import Connection, func, select

from idisc.classes.monitoring.changes import Changes, first_openings, layers
from idisc.classes.monitoring.headcounts import rounded
from idisc.classes.monitoring.history import Integers
from idisc.classes.monitoring.survey import Survey
from idisc.classes.privacy import FEWEST
from idisc.classes.record import schema
from idisc.replies import monitoring as replies

_LISTED = 5
_LATER_LESSONS = 3
"""Whoever has opened this many later lessons has passed one. A single one may be a look ahead."""
_LEAST_PASSED = 0.2
"""Of the class. What only the first few have passed is not yet skipped by most."""
_FEWEST_SKIPPING = 3
"""In a small or a new class, a fifth may be one student."""
_NEVER = np.iinfo(np.int64).max
_CELLS_AT_ONCE = 2_000_000


def advice(
    survey: Survey, searches: list[replies.SearchCount], at_ms: int | None, totals_only: bool
) -> replies.ThingsToActOn:
    course, states = survey.course, survey.states().until(at_ms)

    def shown(counts: Integers) -> Integers:
        return rounded(counts) if totals_only else counts

    lessons = np.flatnonzero(course.is_lesson & course.nested)
    passed, missed = map(shown, _passed_and_missed(survey, states.opened, lessons))
    is_skipped = (2 * missed > passed) & (passed >= _LEAST_PASSED * shown(np.array(survey.joined(at_ms))))
    is_skipped &= missed >= _FEWEST_SKIPPING
    stuck = shown(states.stuck.by_node(len(course.ends)))
    early = shown(_opened_early(survey, states.opened))
    sought = shown(np.array([each["count"] for each in searches], np.int64))
    return {
        "skipped": [
            {"topic": course.located(lessons[at]), "students": int(missed[at]), "passed": int(passed[at])}
            for at in _largest(missed * is_skipped)
        ],
        "stuck": [{"topic": course.located(at), "students": int(stuck[at])} for at in _largest(stuck)],
        "early": [
            {
                "topic": course.located(course.requires[at, 0]),
                "prerequisite": course.located(course.requires[at, 1]),
                "students": int(early[at]),
            }
            for at in _largest(early)
        ],
        "searches": [{"text": searches[at]["text"], "count": int(sought[at])} for at in _largest(sought)],
    }


def read_searches(connection: Connection, class_id: int) -> list[replies.SearchCount]:
    """The most frequent, by their text, since their order would tell more than rounded counts do."""
    searches, count = schema.searches.c, func.count()
    rows = connection.execute(
        select(searches.text, count)
        .where(searches.class_id == class_id)
        .group_by(searches.text)
        .order_by(count.desc(), searches.text)
        .limit(_LISTED * FEWEST)
    )
    return sorted(({"text": text, "count": times} for text, times in rows), key=itemgetter("text"))


def _largest(counts: Integers) -> list[int]:
    some = np.flatnonzero(counts)
    return list(some[np.argsort(-counts[some], kind="stable")[:_LISTED]].tolist())


def _passed_and_missed(survey: Survey, opened: Changes, lessons: Integers) -> tuple[Integers, Integers]:
    """By lesson: how many have passed it, and how many of those have not opened it."""
    firsts = first_openings(opened, layers(survey.course, lessons))
    # They are sorted by student and lesson, so a student's last ones stand before the next student's first.
    has_passed = np.zeros(len(firsts.node), bool)
    has_passed[:-_LATER_LESSONS] = firsts.student[_LATER_LESSONS:] == firsts.student[:-_LATER_LESSONS]
    counts = firsts.by_student(survey.size)
    fronts = firsts.node[(np.cumsum(counts) - _LATER_LESSONS)[counts >= _LATER_LESSONS]]
    passed = len(fronts) - np.cumsum(np.bincount(fronts, minlength=len(lessons)))
    return passed, passed - firsts[has_passed].by_node(len(lessons))


def _opened_early(survey: Survey, opened: Changes) -> Integers:
    """By stated prerequisite: how many opened the dependent topic when they had not opened that."""
    course = survey.course
    nodes = np.unique(course.requires)
    if course.nested:
        firsts = first_openings(opened, layers(course, nodes))
    else:
        firsts = opened[np.isin(opened.node, nodes)]
        firsts = Changes(firsts.student, np.searchsorted(nodes, firsts.node), firsts.time_ms, firsts.step)
    sources = np.searchsorted(nodes, course.requires)
    early = np.zeros(len(sources), np.int64)
    at_once = max(_CELLS_AT_ONCE // max(len(nodes), len(sources), 1), 1)
    for first in range(0, survey.size, at_once):
        some = firsts[np.flatnonzero((firsts.student >= first) & (firsts.student < first + at_once))]
        times_ms = np.full((len(nodes), min(at_once, survey.size - first)), _NEVER)
        times_ms[some.node, some.student - first] = some.time_ms
        early += (times_ms[sources[:, 0]] < times_ms[sources[:, 1]]).sum(1)
    if course.nested:
        # A chapter is opened with its first section, whichever of its sections it requires.
        dependent, prerequisite = course.requires.T
        early[(dependent < prerequisite) & (prerequisite < course.ends[dependent])] = 0
    return early
