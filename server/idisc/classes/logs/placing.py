"""Puts a log's events on a map's topics, or on a map of their own."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from random import Random

import numpy as np

from idisc.classes.logs.own_map import OwnTopic, arrivals, own_map, own_topics
from idisc.classes.logs.reading.events import Events
from idisc.classes.logs.reading.moodle import split_kind
from idisc.classes.logs.topics import MapTopics
from idisc.classes.paths.log import Grades, Ints, Log
from idisc.classes.record import pseudonyms
from idisc.queries import MapQueries
from idisc.replies.logs import LogReading
from idisc.replies.record import EventAction

LEAST_MATCHED = 0.25
"""The share of a log's entries below which it is taken to be about another course than the map."""
ANY_MATCHED = 1e-9
"""For a map that was asked for, which is used as long as anything matches."""
_LISTED_MOST = 500


@dataclass(frozen=True)
class Placed:
    queries: MapQueries
    own_topics: list[OwnTopic] | None
    """If the map was made from the log."""
    ids: list[str | None]
    """Each entry's topic."""
    reading: LogReading


def place(events: Events, queries: MapQueries | None, least_matched: float = LEAST_MATCHED) -> Placed:
    student, entry, time = (np.array(each, np.int64) for each in (events.student, events.entry, events.time))
    count = len(events.entries)
    times = arrivals(student, entry, time, count)
    ranked: list[int] = np.argsort(times, kind="stable").tolist()
    ids: list[str | None] = [None] * count
    if queries:
        topics = MapTopics(queries)
        for at, order in zip(ranked, topics.match([events.entries[at] for at in ranked]), strict=True):
            ids[at] = None if order is None else topics.id(order)
    matched, unmatched = count - ids.count(None), Counter[str]()
    for at, number in enumerate(np.bincount(entry + 1, minlength=count + 1)[1:].tolist() if queries else ()):
        if ids[at] is None:
            unmatched[events.redacted[at]] += number

    own, left_out = None, dict(events.left_out)
    if not queries or matched < least_matched * count:
        has_kinds = events.is_moodle or all(split_kind(each)[0] for each in events.entries)
        own = own_topics([events.redacted[at] for at in ranked], times[ranked].tolist(), has_kinds)
        queries = own_map(events.title, own, "log")
        for at, topic in zip(ranked, own, strict=True):
            ids[at] = topic.id
    elif unmatched:
        left_out["unmatched"] = unmatched.total()
    reading: LogReading = {
        "rows": events.rows,
        "events": events.rows - sum(left_out.values()),
        "students": len(np.unique(student[np.array([*map(bool, ids), False])[entry]])),
        "topics": len(set(ids) - {None}),
        "staff": events.staff,
        "left_out": [{"reason": reason, "events": number} for reason, number in sorted(left_out.items())],
        "unmatched": [
            {"name": name, "events": number} for name, number in unmatched.most_common(_LISTED_MOST)
        ],
        "own_map": own is not None,
        "matched": matched,
        "entries": count,
    }
    return Placed(queries, own, ids, {**reading, "dates": events.dates} if events.dates else reading)


def openings(actions: Collection[str]) -> list[EventAction]:
    """Those that put a topic on a student's path. In a map without material, one can only select."""
    return ["opened" if "opened" in actions else "selected", "done", "stuck"]


def on_map(
    queries: MapQueries,
    students: list[str],
    ids: list[str | None],
    events: tuple[Ints, Ints, Ints],
    *,
    is_recorded: bool,
    is_own_map: bool,
) -> Log:
    """`events` are each one's student, index into `ids` or -1, and time. Ids that the map lacks open nothing.

    In the viewer, a student clicks terms too. For a recorded class, they stand for their lessons.
    """
    topics = MapTopics(queries)
    student, topic, time = events
    orders = [topics.by_id.get(each or "") for each in ids]
    orders = [topics.lesson(order) if is_recorded and order is not None else order for order in orders]
    opened = (orders[at] for at in np.unique(topic[topic >= 0]).tolist())
    counted = topics.counted(order for order in opened if order is not None)
    numbers: dict[int | None, int] = {order: number for number, order in enumerate(counted)}
    log = Log(students, [], student, topic, time, taught_order=topics.is_taught and not is_own_map)
    return log.with_topics(list(counted.values()), [numbers.get(order, -1) for order in orders])


def log_of(events: Events, placed: Placed, students: list[str]) -> Log:
    student, entry, time = (np.array(each, np.int64) for each in (events.student, events.entry, events.time))
    entry[~np.isin(events.action, openings(events.action))] = -1
    is_own_map = placed.own_topics is not None
    return on_map(
        placed.queries,
        students,
        placed.ids,
        (student, entry, time),
        is_recorded=events.is_export,
        is_own_map=is_own_map,
    )


def pseudonyms_for(events: Events, lot: Random | None = None) -> list[str]:
    """The export of a recorded class keeps those that it has."""
    given = [names[0] for names in events.students]
    return given if all(map(pseudonyms.is_pseudonym, given)) else pseudonyms.draw(len(given), lot=lot)


def grades_of(name: str, values: dict[int, float], count: int) -> Grades:
    return Grades(name, np.array([values.get(index, np.nan) for index in range(count)]))
