"""What an instructor is told about a class, and what its students hear while they follow the instructor.

Times are milliseconds since 1970. A list "by segment" is indexed like the segments of the scene with the same
`root`, `by` and `lang`, without the aprons. A student is named by their pseudonym.
"""

from typing import Literal, TypedDict

from idisc.replies import Located

Headcount = int | None
"""A number of students. Where a class shows totals only, it is rounded to fives, and null below five."""

StudentState = Literal["none", "opened", "done", "stuck"]


class OfScene(TypedDict):
    revision: str
    """The map's. Where it is not that of the scene on screen, the lists by segment do not fit."""
    root: str | None
    totals_only: bool


class ClassFigures(OfScene):
    """Each student counts once for a segment, whatever they did in the topics that it holds."""

    n: Headcount
    """The students who had joined by then."""
    opened: list[Headcount]
    """By segment. Those who are done or stuck have opened it too."""
    done: list[Headcount]
    stuck: list[Headcount]
    weeks: list[list[Headcount]]
    """By segment and week: how many first opened it then. Trailing weeks with nobody are left out."""
    week_count: int
    first_week: int | None
    """When week 0 begins, a Monday. Null while nothing has happened."""


class ClassReplay(OfScene):
    """The figures at up to 121 evenly spaced times, from before the first event to after the last."""

    times: list[int]
    """Empty while nothing has happened."""
    n: list[Headcount]
    opened: list[list[Headcount]]
    """By time and segment."""
    done: list[list[Headcount]]
    stuck: list[list[Headcount]]
    students: list[str]
    """Empty for totals only."""
    places: list[list[int]]
    """By time and student: the segment of their latest event, or -1 if there is none within the branch."""


class Whereabouts(TypedDict):
    student: str
    topic: int
    """Of their latest event: an index into `topics`, or -1."""
    segment: int
    """The one that is or holds that topic, or -1."""
    time: int | None
    present: bool
    """Whether that was within the last quarter of an hour."""
    stuck: bool
    """Whether they are stuck anywhere."""


class ClassPresence(OfScene):
    time: int
    """The server's."""
    present: Headcount
    here: list[Headcount]
    """By segment: how many of those present are in it or in what it holds."""
    students: list[Whereabouts]
    """All who have joined, by pseudonym. Empty for totals only."""
    topics: list[Located]


class StudentStates(OfScene):
    student: str
    states: list[StudentState]
    """By segment. Where several apply, stuck comes before done, and done before opened."""


class TopicStudents(TypedDict):
    """Each student stands in one list at most, as in `StudentStates`."""

    opened: list[str]
    done: list[str]
    stuck: list[str]


class TopicToActOn(TypedDict):
    topic: Located
    students: int


class SkippedTopic(TopicToActOn):
    passed: int
    """How many have gone on to later lessons. `students` of them, more than half, have not opened it."""


class OpenedEarly(TopicToActOn):
    prerequisite: Located


class SearchCount(TypedDict):
    text: str
    count: int


class ThingsToActOn(TypedDict):
    """Up to five of each, the largest first. For totals only, figures are rounded like a `Headcount`."""

    skipped: list[SkippedTopic]
    stuck: list[TopicToActOn]
    early: list[OpenedEarly]
    searches: list[SearchCount]


class ClassActivity(TypedDict):
    version: str
    """Changes whenever another reply about the class may have."""


class Lead(TypedDict):
    view: str | None
    """What the instructor is looking at, as the query of an address. Null while nobody leads."""
    session: str | None
    """The same from pressing "Follow me" until it ends, so that a student who looked away is left alone."""
