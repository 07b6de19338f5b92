"""The figures for the segments of one disc: at a moment, through the term, and right now."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, get_args

import numpy as np

from idisc.classes.monitoring.changes import Changes, stuck_changes, topic_states
from idisc.classes.monitoring.headcounts import told
from idisc.classes.monitoring.history import Integers
from idisc.classes.monitoring.survey import Shown, Survey, latest_events
from idisc.classes.privacy import FEWEST
from idisc.classes.record.classes import Class
from idisc.classes.record.times import DAY_MS, week_ms
from idisc.errors import NotFound, QueryError
from idisc.hierarchy.folding import Slice
from idisc.replies import monitoring as replies

PRESENT_MS = 15 * 60 * 1000
_WEEK_MS = 7 * DAY_MS
_MOST_STEPS = 120
_STEPS_MS = [1000 * seconds for seconds in (10, 30, 60, 300, 900, 3600, 3 * 3600, 6 * 3600, 12 * 3600)]
_STATES: tuple[replies.StudentState, ...] = get_args(replies.StudentState)


def require_individuals(class_: Class) -> None:
    if class_.totals_only:
        raise QueryError(
            "This class shows totals only, and nothing about one student. Its totals can be downloaded.",
            "totals-only",
        )


@dataclass(frozen=True, slots=True)
class Figures:
    survey: Survey
    cut: Slice
    revision: str
    totals_only: bool

    def at(self, at_ms: int | None) -> replies.ClassFigures:
        shown = self._shown()
        states = shown.states.until(at_ms)
        opened, done, stuck = (
            self._told(changes.by_node(shown.count)[columns])
            for changes, columns in zip(states, shown.columns, strict=True)
        )
        span_ms, first_week, weeks = self.survey.span_ms, None, np.zeros((shown.count, 0), np.int64)
        if span_ms:
            first_week = week_ms(span_ms[0])
            count = (span_ms[1] - first_week) // _WEEK_MS + 1
            cells = states.opened.node * count + (states.opened.time_ms - first_week) // _WEEK_MS
            weeks = np.bincount(cells, minlength=shown.count * count).reshape(shown.count, count)
        return {
            **self._head(),
            "n": self._told(self.survey.joined(at_ms)),
            "opened": opened,
            "done": done,
            "stuck": stuck,
            "weeks": [_trimmed(row) for row in self._told(weeks[shown.columns[0]])],
            "week_count": weeks.shape[1],
            "first_week": first_week,
        }

    def replay(self) -> replies.ClassReplay:
        survey, shown = self.survey, self._shown()
        times, step_ms = self._times()

        def frame_of(time_ms: Integers) -> Integers:
            return -((times[0] - time_ms) // step_ms) if len(times) else time_ms

        def through_time(changes: Changes, columns: Integers) -> Any:
            cells = frame_of(changes.time_ms) * shown.count + changes.node
            steps = np.bincount(cells, changes.step, len(times) * shown.count).astype(np.int64)
            return self._told(steps.reshape(len(times), shown.count).cumsum(0)[:, columns])

        opened, done, stuck = map(through_time, shown.states, shown.columns)
        return {
            **self._head(),
            "times": times.tolist(),
            "n": self._told(np.searchsorted(np.sort(survey.history.joined_ms), times, "right")),
            "opened": opened,
            "done": done,
            "stuck": stuck,
            "students": [] if self.totals_only else survey.history.pseudonyms,
            "places": [] if self.totals_only else self._places(frame_of(survey.events.time_ms), len(times)),
        }

    def presence(self, now_ms: int) -> replies.ClassPresence:
        survey, orders = self.survey, self.cut.orders
        latest = latest_events(survey.events, survey.events.student, survey.size)
        topic, time_ms = np.full(survey.size, -1), np.zeros(survey.size, np.int64)
        last = survey.events[latest[latest >= 0]]
        topic[last.student], time_ms[last.student] = last.topic, last.time_ms
        is_present = (topic >= 0) & (time_ms > now_ms - PRESENT_MS)
        where = np.sort(topic[is_present])
        reply: replies.ClassPresence = {
            **self._head(),
            "time": now_ms,
            "present": self._told(len(where)),
            "here": self._told(
                np.searchsorted(where, survey.course.ends[orders]) - np.searchsorted(where, orders)
            ),
            "students": [],
            "topics": [],
        }
        if self.totals_only:
            return reply
        topics = np.unique(topic[topic >= 0])
        columns = (
            np.where(topic >= 0, np.searchsorted(topics, topic), -1),
            self.cut.holders(topic),
            time_ms,
            is_present,
            stuck_changes(survey.events).by_student(survey.size) > 0,
        )
        rows = sorted(zip(survey.history.pseudonyms, *(each.tolist() for each in columns), strict=True))
        reply["topics"] = [survey.course.located(order) for order in topics.tolist()]
        reply["students"] = [
            {
                "student": name,
                "topic": index,
                "segment": segment,
                "time": time if index >= 0 else None,
                "present": present,
                "stuck": stuck,
            }
            for name, index, segment, time, present, stuck in rows
        ]
        return reply

    def of_student(self, pseudonym: str, at_ms: int | None) -> replies.StudentStates:
        survey = self.survey
        if pseudonym not in survey.history.pseudonyms:
            raise NotFound("This class has no such student. They may have left it.")
        own = survey.events[
            np.flatnonzero(survey.events.student == survey.history.pseudonyms.index(pseudonym))
        ]
        shown = Shown(topic_states(own).until(at_ms), survey.course, self.cut.orders)
        held = [each.by_node(shown.count)[at] for each, at in zip(shown.states, shown.columns, strict=True)]
        return {**self._head(), "student": pseudonym, "states": [_STATES[at] for at in _foremost(held)]}

    def _shown(self) -> Shown:
        return Shown(self.survey.states(), self.survey.course, self.cut.orders)

    def _head(self) -> replies.OfScene:
        root = self.survey.course.tree.ids[self.cut.root] if self.cut.root >= 0 else None
        return {"revision": self.revision, "root": root, "totals_only": self.totals_only}

    def _told(self, counts: Integers | int) -> Any:
        return told(counts, self.totals_only)

    def _times(self) -> tuple[Integers, int]:
        """Round times, and the step between them."""
        if not self.survey.span_ms:
            return np.zeros(0, np.int64), 1
        first_ms, last_ms = self.survey.span_ms
        least_ms = (last_ms - first_ms) // (_MOST_STEPS - 2) + 1
        step_ms = next((each for each in _STEPS_MS if each >= least_ms), -(-least_ms // DAY_MS) * DAY_MS)
        if self.totals_only and self.survey.size < FEWEST:
            # The ends of the slider would tell when these few are at work.
            step_ms = max(step_ms, _WEEK_MS)
        return np.arange((first_ms - 1) // step_ms * step_ms, last_ms + step_ms, step_ms), step_ms

    def _places(self, frame: Integers, frames: int) -> Any:
        events, size = self.survey.events, self.survey.size
        latest = latest_events(events, frame * size + events.student, frames * size).reshape(frames, size)
        for earlier, row in pairwise(latest):
            np.copyto(row, earlier, where=row < 0)
        return np.where(latest >= 0, self.cut.holders(events.topic[latest]), -1).tolist()


def topic_students(survey: Survey, topic: str, at_ms: int | None) -> replies.TopicStudents:
    shown = Shown(survey.states(), survey.course, np.array([survey.course.tree.find(topic)]))
    held = [
        changes[changes.node == column].by_student(survey.size)
        for changes, (column,) in zip(shown.states.until(at_ms), shown.columns, strict=True)
    ]
    students = sorted(zip(survey.history.pseudonyms, _foremost(held), strict=True))
    opened, done, stuck = ([name for name, at in students if _STATES[at] == state] for state in _STATES[1:])
    return {"opened": opened, "done": done, "stuck": stuck}


def _foremost(held: list[Integers]) -> list[int]:
    """Indices into `_STATES`, from whether opened, done and stuck hold. The last that does counts."""
    return list((np.array(held) * np.arange(1, len(_STATES))[:, None]).max(0))


def _trimmed(counts: list[replies.Headcount]) -> list[replies.Headcount]:
    while counts and not counts[-1]:
        counts.pop()
    return counts
