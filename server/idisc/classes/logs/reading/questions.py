"""What a file leaves open, and what its owner has said about that."""

from dataclasses import dataclass

from idisc.replies.logs import DateOrder, LogQuestion


@dataclass(frozen=True, slots=True)
class Answers:
    dates: DateOrder | None = None
    year: int | None = None
    """In which the log begins, for dates that have none."""
    term: str | None = None
    """Its number from 1, or "all", for a log that holds several."""
    zone: str | None = None
    """The class's, for times that are given in another."""
    student: str | None = None
    """A column's heading or number, as are the next three."""
    topic: str | None = None
    time: str | None = None
    grade: str | None = None
    staff: tuple[str, ...] = ()
    """The names or ids of people who are no students, though the log does not show it."""
    encoding: str | None = None


class Unclear(Exception):
    """The file can be read in several ways."""

    def __init__(self, questions: list[LogQuestion], file: str, line: int) -> None:
        super().__init__(file)
        self.questions, self.file, self.line = questions, file, line
