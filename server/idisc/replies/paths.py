"""The paths that a class takes, for its instructors. docs/path-methods.md says how each figure is made.

Students and topics are named by their index in `students` and `topics`. Shares lie within 0..1. Where a class
shows totals only, there are no students, every list of members is empty, a figure for fewer than five is
null or left out, and headcounts are rounded to fives, except the sizes of the class, its groups and its bins.
"""

from typing import Literal, TypedDict

from idisc.replies import Ref

PathInterval = Literal["visit", "day", "week"]
PathMeasure = Literal["coverage", "order", "visits", "grade", "forecast"]


class PathTopic(Ref):
    section: str | None
    """The name of the chapter that holds it."""
    opened: int | None
    """By how many students."""


class StudentPath(TypedDict):
    name: str
    """A pseudonym."""
    group: int | None
    path: list[list[int]]
    """The topics that were first opened in each interval."""
    coverage: float
    order: float | None
    """The share of pairs of topics that were first opened in teaching order. Chance gives a half."""
    visits: int
    grade: float | None
    covered: list[float]
    """The coverage at the end of each period."""
    positions: list[float | None]
    """The mean teaching position, from 0 to 1, of the topics opened in each period, if any."""


class StudentSet(TypedDict):
    count: int | None
    members: list[int]


class PathSummary(TypedDict):
    coverage: float
    """The mean, as `order` is."""
    order: float | None
    in_order: StudentSet
    """Those whose `order` is at least `in_order_from`."""
    in_order_from: float
    quiet: StudentSet | None
    """Those who have topics left, and opened nothing in the last `quiet_days`. Null for a short class."""
    quiet_days: int
    ended: str | None
    """If half of the class opened nothing in those days: the date by which they had stopped. `quiet` then
    counts back from it."""
    least_opened: list[int]
    """Up to three topics that most students went past without opening."""


class GroupTrait(TypedDict):
    """Something that sets a group apart from the rest of the class."""

    kind: Literal["coverage", "order", "pace", "opens", "skips", "early", "late"]
    names: list[str]
    """For the last four kinds: up to three chapters, or topics where there are no chapters."""
    more: int
    """How many further ones it holds for."""
    own: float | None
    """For the first three: the group's mean. Pace is the day by which half of a path had been opened."""
    rest: float | None


class PathGroup(TypedDict):
    count: int
    members: list[int]
    coverage: float
    order: float | None
    traits: list[GroupTrait]
    """The strongest first."""
    path: list[list[int]]
    """The most central member's. For totals only, what most members opened, in their usual order."""
    central: int | None
    """Whose path that is."""
    covered: list[float]
    """The mean coverage at the end of each period."""
    forecast: float | None


class HeatMap(TypedDict):
    """The distances between the students, in their order. Above 300, a cell is the mean of several."""

    size: int
    cells: str
    """`size` rows of `size` bytes, in base64. 255 is the distance 1."""


class Periods(TypedDict):
    """The class's weeks. A very short class has days, and a very long one several weeks in each period."""

    days: int
    starts: list[str]
    """Dates, as 2026-09-07."""
    covered: list[float]
    """The class's mean coverage at the end of each."""
    active: list[int | None]


class PathHistogram(TypedDict):
    measure: PathMeasure
    n: int
    edges: list[float]
    """One more than the counts. The last bin holds its upper edge. For totals only, small bins are merged."""
    counts: list[int]


class CompositionDifference(TypedDict):
    """A part of the class, composed around the whole class's average line, less the whole class.

    Each is a grid of bytes: 0 to 6 are the seven classes, 3 is no difference, and 255 is an empty cell.
    """

    shares: str
    """In the share of students who reach a cell."""
    share_step: float
    """The width of a class."""
    values: str
    """In their mean value."""
    value_step: float


class Composition(TypedDict):
    """Grids are `height` rows of `width` bytes, in base64. The first row is the teaching order's start."""

    group: int | None
    grades: tuple[float, float] | None
    """The band of grades, for one of `by_grade`."""
    n: int
    members: list[int]
    average: list[float | None]
    """The average teaching position in each column."""
    shares: str
    """The share of these students who contribute to a cell, as 0..255. Only an empty cell has 0."""
    means: str
    """Their mean value, where 0 is `low` and 255 is `high`."""
    spreads: str
    """Their values' standard deviation, where 255 is half of that range."""
    woven: str | None
    """The value of one of them, drawn by lot. Null for totals only."""
    stopped: tuple[float | None, float | None]
    """The periods, counted from 0, after which 50% and 90% of them opened nothing more."""
    angles: list[float]
    """Of the average line's thirds, in degrees."""
    slope_group: int
    """Equal for those of one list whose average lines have much the same angles."""
    difference: CompositionDifference | None


class Compositions(TypedDict):
    """All on one scale. The first column is the first period, and the last column the last."""

    width: int
    height: int
    value: Literal["grade", "coverage"]
    low: float
    high: float
    whole: Composition
    by_group: list[Composition]
    by_grade: list[Composition]


class CoverageForecast(TypedDict):
    verdict: Literal["better", "no-better", "finished", "too-few", "other-topics"]
    """Against guessing the mean. `finished`: this class has run as long as the earlier one. `too-few`: the
    earlier class is too small. `other-topics`: it shares too few topics. These three have no figures."""
    earlier: int
    """The earlier class's size."""
    day: int
    """Both are cut after this many days."""
    neighbours: int
    error: float | None
    """The mean absolute error of final coverage, on students of the earlier class who were held out."""
    guess_error: float | None
    """The same, for guessing the mean."""
    coverage: float | None
    """This class's mean forecast. It, and its histogram, are given only where the verdict is `better`."""
    histogram: PathHistogram | None


class PathAnalysis(TypedDict):
    summary: PathSummary
    students: list[StudentPath]
    """Sorted by group, with like paths side by side. Those in no group come last."""
    groups: list[PathGroup]
    """The largest first. Empty if the class does not fall into groups."""
    enough_for_groups: bool
    """False if the class is too small for groups to be looked for."""
    radius: float | None
    """DBSCAN's, as chosen from the data."""
    between: list[list[float]]
    """The mean distance between the members of each two groups."""
    heat_map: HeatMap | None
    periods: Periods
    histograms: list[PathHistogram]
    compositions: Compositions | None
    """Null if the class spans only one period."""
    forecast: CoverageForecast | None
    """Null without an earlier class."""


class Paths(TypedDict):
    format: Literal[1]
    n: int | None
    """Students who opened a topic."""
    events: int | None
    first: str | None
    """The date of the first event."""
    last: str | None
    interval: PathInterval
    rolled_up: bool
    """Whether `topics` are chapters. That is also so, unasked, for a class too large to compare by topic."""
    can_roll_up: bool
    taught_order: bool
    """False where the map was made from the log, so that the order is the class's own."""
    totals_only: bool
    grade_name: str | None
    topics: list[PathTopic]
    """In teaching order."""
    lacking: Literal["students", "topics"] | None
    """Why there is no analysis: fewer than `needed` students, or topics opened."""
    needed: int
    analysis: PathAnalysis | None
