"""The map that is made from a log: its entries, week by week as the class came to them."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from idisc.classes.logs.reading.moodle import split_kind
from idisc.classes.paths.log import DAY_S, Floats, Ints
from idisc.queries import MapQueries
from topicmaps.courses.concepts.terms import Concepts
from topicmaps.courses.outline import Outline, Unit
from topicmaps.courses.text import digest, slug, unused
from topicmaps.courses.to_topic_map import to_topic_map

_FLAT_MOST = 8
_CHAPTERS_MOST = 20
_WEEKS_FROM_DAYS = 14
_MONDAY = 4
"""The first, in days since 1970."""


class OwnTopic(NamedTuple):
    id: str
    name: str
    chapter: str | None


def arrivals(student: Ints, entry: Ints, time: Ints, count: int) -> Floats:
    """For each entry, when half of those who ever opened it had done so. One early bird does not move it."""
    order = np.lexsort((time, student, entry))
    student, entry, time = student[order], entry[order], time[order]
    is_first = (np.diff(entry, prepend=-2) != 0) | (np.diff(student, prepend=-2) != 0)
    entry, time = entry[is_first], time[is_first]
    starts = np.searchsorted(entry, np.arange(count + 1))
    return np.array([np.median(time[starts[at] : starts[at + 1]]) for at in range(count)])


def own_topics(entries: list[str], times: list[float], has_kinds: bool) -> list[OwnTopic]:
    """Of entries in the order of their times. Ids depend on the entries alone, and so fit other years too."""
    short = [split_kind(entry)[1] if has_kinds else entry for entry in entries]
    repeats = Counter(map(str.casefold, short))
    ids, seen, topics = set[str](), Counter[str](), []
    for entry, name, chapter in zip(entries, short, _chapters(times), strict=True):
        name = name if repeats[name.casefold()] == 1 else entry
        seen[name] += 1
        wanted = slug(entry) if slug(entry)[0].isalpha() else f"n{slug(entry)}"
        numbered = name if seen[name] == 1 else f"{name} ({seen[name]})"
        # An id that is its own slug stays as it is in the map.
        topics.append(
            OwnTopic(unused(slug(wanted[:58]) if len(wanted) <= 58 else _cut(wanted), ids), numbered, chapter)
        )
    return topics


def _cut(id_: str) -> str:
    return f"{id_[:50].rstrip('-')}-{digest(id_)}"


def own_map(title: str, topics: list[OwnTopic], name: str) -> MapQueries:
    outline, chapters = Outline(title), dict[str, Unit]()
    ids = {topic.id for topic in topics}
    for topic in topics:
        if topic.chapter and topic.chapter not in chapters:
            chapters[topic.chapter] = Unit(topic.chapter, label=unused(slug(topic.chapter), ids))
            outline.units.append(chapters[topic.chapter])
        siblings = chapters[topic.chapter].children if topic.chapter else outline.units
        siblings.append(Unit(topic.name, label=topic.id))
    topic_map = to_topic_map(outline, Concepts({}, []), "urn:log", lambda link: "", ())
    return MapQueries(topic_map, name, revision=digest(repr((title, topics))), packed={})


def _chapters(times: list[float]) -> list[str | None]:
    days = [int(time // DAY_S) for time in times]
    if days[-1] - days[0] < _WEEKS_FROM_DAYS:
        names = [f"Day {day - days[0] + 1}" for day in days]
    else:
        weeks = [(day - _MONDAY) // 7 - (days[0] - _MONDAY) // 7 for day in days]
        step = 1 if len(set(weeks)) <= _CHAPTERS_MOST else weeks[-1] // _CHAPTERS_MOST + 1
        firsts = [week // step * step + 1 for week in weeks]
        names = [f"Week {first}" if step == 1 else f"Weeks {first}–{first + step - 1}" for first in firsts]
    is_flat = len(names) <= _FLAT_MOST or not 1 < len(set(names)) <= len(names) / 2
    return [None if is_flat else name for name in names]
