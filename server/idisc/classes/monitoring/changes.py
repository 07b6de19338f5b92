"""When a student came to be in a state on a node, or left it, for topics and for all that holds them.

Every figure at every moment is a sum over such changes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from idisc.classes.monitoring.course import Course
from idisc.classes.monitoring.history import Events, Integers
from idisc.classes.record.schema import ACTIONS
from idisc.replies.record import EventAction


@dataclass(frozen=True, slots=True)
class Changes:
    student: Integers
    node: Integers
    time_ms: Integers
    step: Integers
    """1 on entering the state, and -1 on leaving it."""

    def __getitem__(self, chosen: NDArray[Any]) -> "Changes":
        return Changes(self.student[chosen], self.node[chosen], self.time_ms[chosen], self.step[chosen])

    def until(self, at_ms: int | None) -> "Changes":
        return self if at_ms is None else self[self.time_ms <= at_ms]

    def by_node(self, count: int) -> Integers:
        """How many students are in the state after all these changes."""
        return np.bincount(self.node, self.step, count).astype(np.int64)

    def by_student(self, count: int) -> Integers:
        return np.bincount(self.student, self.step, count).astype(np.int64)


@dataclass(frozen=True, slots=True)
class States:
    opened: Changes
    done: Changes
    stuck: Changes

    def __iter__(self) -> Iterator[Changes]:
        return iter((self.opened, self.done, self.stuck))

    def until(self, at_ms: int | None) -> "States":
        return States(*(changes.until(at_ms) for changes in self))


def topic_states(events: Events) -> States:
    """Of events whose topics are orders. The changes are sorted by student, node and time."""
    opening = _having(events, "opened", "done", "stuck")
    opening = opening[stable_order(_pairs(events.student[opening], events.topic[opening]))]
    return States(
        _earliest(events.student[opening], events.topic[opening], events.time_ms[opening]),
        _changes(events[_having(events, "done", "undone")], "done"),
        stuck_changes(events),
    )


def stuck_changes(events: Events) -> Changes:
    events = events[_having(events, "stuck", "unstuck", "done")]
    # Few of all that is done ends being stuck, and the rest need not be sorted.
    pairs = _pairs(events.student, events.topic)
    return _changes(events[np.flatnonzero(np.isin(pairs, pairs[_having(events, "stuck")]))], "stuck")


def rolled_up(states: States, course: Course, nodes: Integers) -> States:
    """For some nodes, in rising order, with all that they hold. The changes name them by their index."""
    holders = layers(course, nodes)
    # A node's own mark finishes it, and so do all its lessons together.
    needed = np.maximum(course.lessons_in(nodes), 1)

    def finished(holder: Integers) -> Changes:
        done, index = states.done, holder[states.done.node]
        weight = np.where(nodes[index] == done.node, needed[index], course.is_lesson[done.node])
        weighed = Changes(done.student, index, done.time_ms, done.step * weight)
        return _crossings(weighed[np.flatnonzero((index >= 0) & (weight > 0))], needed)

    return States(
        first_openings(states.opened, holders),
        _joined([finished(holder) for holder in holders]),
        _joined([_crossings(_held(states.stuck, holder), np.ones_like(nodes)) for holder in holders]),
    )


def first_openings(opened: Changes, holders: list[Integers]) -> Changes:
    held = (_held(opened, holder) for holder in holders)
    return _joined([_earliest(each.student, each.node, each.time_ms) for each in held])


def layers(course: Course, nodes: Integers) -> list[Integers]:
    """Deals the nodes into rings. Each says for every order which of its nodes holds that, or -1."""
    holders: list[Integers] = []
    open_ends: list[int] = []
    for index, (start, end) in enumerate(zip(nodes.tolist(), course.ends[nodes].tolist(), strict=True)):
        while open_ends and open_ends[-1] <= start:
            open_ends.pop()
        if len(open_ends) == len(holders):
            holders.append(np.full(len(course.ends), -1))
        holders[len(open_ends)][start:end] = index
        open_ends.append(end)
    return holders


def _held(changes: Changes, holder: Integers) -> Changes:
    held = Changes(changes.student, holder[changes.node], changes.time_ms, changes.step)
    return held[np.flatnonzero(held.node >= 0)]


def _having(events: Events, *actions: EventAction) -> Integers:
    return np.flatnonzero(np.array([action in actions for action in ACTIONS])[events.action])


def _earliest(student: Integers, node: Integers, time_ms: Integers) -> Changes:
    """Of each pair of a student and a node, by which the arrays are sorted."""
    starts = np.flatnonzero(_begins_pair(student, node))
    return Changes(student[starts], node[starts], np.minimum.reduceat(time_ms, starts), np.ones_like(starts))


def _changes(events: Events, entering: EventAction) -> Changes:
    """Every other event leaves the state. One that finds the student where it leads is no change."""
    step = np.where(events.action == ACTIONS.index(entering), 1, -1)
    changes = _by_pair(Changes(events.student, events.topic, events.time_ms, step))
    before = np.where(_begins_pair(changes.student, changes.node), -1, np.roll(changes.step, 1))
    return changes[np.flatnonzero(changes.step != before)]


def _crossings(changes: Changes, needed: Integers) -> Changes:
    """Where the sum of a student's steps on a node reaches what that node needs, or falls below it."""
    changes = _by_pair(changes)
    begins = _begins_pair(changes.student, changes.node)
    total = np.cumsum(changes.step)
    total -= (total - changes.step)[begins][np.cumsum(begins) - 1]
    step = (total >= needed[changes.node]).astype(np.int64) - (total - changes.step >= needed[changes.node])
    return Changes(changes.student, changes.node, changes.time_ms, step)[np.flatnonzero(step)]


def _begins_pair(student: Integers, node: Integers) -> NDArray[np.bool_]:
    begins = np.ones(len(student), bool)
    begins[1:] = (student[1:] != student[:-1]) | (node[1:] != node[:-1])
    return begins


def _pairs(student: Integers, node: Integers) -> Integers:
    return student * (int(node.max(initial=0)) + 1) + node


def _by_pair(changes: Changes) -> Changes:
    """Sorted by student, node and time. Equals keep their order."""
    by_time = stable_order(changes.time_ms)
    return changes[by_time[stable_order(_pairs(changes.student, changes.node)[by_time])]]


def stable_order(keys: Integers) -> Integers:
    """NumPy sorts numbers ten times as fast as it finds their order, so the index rides in their low bits."""
    bits, least = len(keys).bit_length(), keys.min() if len(keys) else 0
    if int(keys.max(initial=least) - least).bit_length() + bits > 63:
        return np.argsort(keys, kind="stable")
    packed: Integers = (keys - least) << bits
    packed |= np.arange(len(keys))
    packed.sort()
    packed &= 2**bits - 1
    return packed


def _joined(parts: list[Changes]) -> Changes:
    columns = ([getattr(part, name) for part in parts] for name in Changes.__slots__)
    return Changes(*(np.concatenate([np.zeros(0, np.int64), *column]) for column in columns))
