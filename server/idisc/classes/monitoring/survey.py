"""A class's history laid over a map. What concerns topics that the map no longer shows ends here."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from idisc.cache import Lazy
from idisc.classes.monitoring.changes import States, rolled_up, topic_states
from idisc.classes.monitoring.course import Course
from idisc.classes.monitoring.history import Events, History, Integers


class Survey:
    def __init__(self, history: History, course: Course) -> None:
        self.history = history
        self.course = course
        self.size = len(history.pseudonyms)
        orders = course.orders(history.topics)
        events = replace(history.events, topic=orders[history.events.topic])
        self.events = events = events if orders.min(initial=0) >= 0 else events[events.topic >= 0]
        """Their topics are orders."""
        self.states = Lazy(lambda: topic_states(events))

    @cached_property
    def span_ms(self) -> tuple[int, int] | None:
        """From the first event to the last."""
        times = self.events.time_ms
        return (int(times.min()), int(times.max())) if len(times) else None

    def joined(self, at_ms: int | None) -> int:
        return self.size if at_ms is None else int((self.history.joined_ms <= at_ms).sum())


class Shown:
    """The states on some nodes, as a disc shows them."""

    def __init__(self, states: States, course: Course, nodes: Integers) -> None:
        sources = course.shown_as[nodes]
        needed = np.union1d(nodes, sources)
        self.count = len(needed)
        self.states = rolled_up(states, course, needed)
        own, source = np.searchsorted(needed, nodes), np.searchsorted(needed, sources)
        self.columns = source, source, own
        """For opened, done and stuck: the node of `states` that each of the given nodes shows."""


def latest_events(events: Events, group: Integers, groups: int) -> Integers:
    """For each group, the index of its latest event, or -1."""
    latest_ms = np.full(groups, np.iinfo(np.int64).min)
    np.maximum.at(latest_ms, group, events.time_ms)
    candidates = np.flatnonzero(events.time_ms == latest_ms[group])
    latest = np.full(groups, -1)
    np.maximum.at(latest, group[candidates], candidates)
    return latest
