"""Importing a portal's log or a table of grades, and the paths that an offline report holds."""

from typing import Literal, NotRequired, TypedDict

from idisc.replies.paths import PathInterval

DateOrder = Literal["dmy", "mdy", "ymd"]
LeftOutReason = Literal["staff", "system", "course", "unreadable", "unmatched", "term"]
"""`course` is the course's front page and the like, `unreadable` a row that lacks a student or a time, and
`term` one of another term than the chosen one."""


class LogChoice(TypedDict):
    value: str
    """What to send as the answer. For a column, its heading."""
    examples: list[str]
    """A column's first values, or the first and the last day that an answer would give, as ISO dates."""


class LogQuestion(TypedDict):
    option: Literal["dates", "year", "term", "student", "topic", "time", "grade"]
    """The parameter that answers it. The last four name a column."""
    example: str
    """For `dates` and `year`, a date as the file spells it."""
    choices: list[LogChoice]


class LogQuestions(TypedDict):
    """Nothing was kept. Send the file again, with the answers."""

    questions: list[LogQuestion]


class LogEntry(TypedDict):
    name: str
    events: int


class LogLeftOut(TypedDict):
    reason: LeftOutReason
    events: int


class LogGrades(TypedDict):
    column: str
    columns: list[str]
    """All that hold grades."""
    graded: int
    """Students of the class who have a grade."""
    strangers: int
    """Rows of the table whose student is not in the class."""


class LogReading(TypedDict):
    """How a log was read."""

    rows: int
    events: int
    students: int
    topics: int
    staff: int
    """People who were left out."""
    left_out: list[LogLeftOut]
    unmatched: list[LogEntry]
    """The entries that the map has no topic for, the most frequent first."""
    own_map: bool
    """The disc was made from the log."""
    matched: int
    entries: int
    """Of so many entries, `matched` have a topic in the map that was offered."""
    dates: NotRequired[DateOrder]
    """How dates in figures were read, where the year did not come first."""


class ImportedLog(TypedDict):
    id: str
    """Of the class."""
    name: str
    map: str
    """The map beside which its paths are shown: the one it was sent to, or the one made from the log."""
    reading: LogReading
    warnings: NotRequired[list[str]]
    """About single rows, or the encoding. They may quote the file, and so are told only once."""


class ReportSetting(TypedDict):
    interval: PathInterval
    sections: bool


class ReportIndex(TypedDict):
    """What a report has in its index, beyond what any export has."""

    format: Literal[1]
    settings: list[ReportSetting]
    """Of the `Paths` in each part `paths-N`. The report opens with the first."""
    reading: LogReading
