"""The distances between a class's paths, and its groups."""

from dataclasses import dataclass

import numpy as np

from idisc.classes.paths.distance import distances
from idisc.classes.paths.first_openings import FirstOpenings, first_openings
from idisc.classes.paths.groups import find_groups
from idisc.classes.paths.log import Floats, Log
from idisc.replies.paths import PathInterval
from topicmaps.errors import TopicMapError

MAX_STUDENTS = 5000
_MAX_WORK = 1e12
"""Of students times topics, squared. It takes about ten seconds."""


@dataclass(frozen=True, slots=True)
class Comparison:
    log: Log
    """With only the students who opened a topic."""
    rolled_up: bool
    openings: FirstOpenings
    distances: Floats
    groups: list[list[int]]
    radius: float | None


def compare(log: Log, interval: PathInterval = "visit", *, roll_up: bool = False) -> Comparison:
    log, rolled_up = within_limits(log.active(), roll_up)
    openings = first_openings(log, interval)
    apart = distances(openings.steps)
    found = find_groups(openings.steps, apart)
    groups = [group.tolist() for group in found.groups]
    return Comparison(log, rolled_up, openings, apart, groups, found.radius)


def within_limits(log: Log, roll_up: bool) -> tuple[Log, bool]:
    """Rolled up to chapters if that is asked for or needed, and whether it was."""
    if len(log.students) > MAX_STUDENTS:
        raise TopicMapError(
            f"This class has {len(log.students):,} students, and at most {MAX_STUDENTS:,} can be compared. "
            "Take the log of one group or one term."
        )
    roll_up = (roll_up or _is_too_large(log)) and any(topic.section for topic in log.topics)
    log = log.rolled_up() if roll_up else log
    if _is_too_large(log):
        raise TopicMapError(
            f"The paths of {len(log.students):,} students through {len(log.topics):,} topics are too many to "
            "compare. Give a map that has chapters, or take the log of one group or one term."
        )
    return log, roll_up


def _is_too_large(log: Log) -> bool:
    # A small class still costs as much as setting out all pairs of its topics.
    students = max(len(log.students), 200)
    return (students * len(np.unique(log.topic))) ** 2 > _MAX_WORK or students * len(log.topics) > 2e7
