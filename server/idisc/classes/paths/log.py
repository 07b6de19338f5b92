"""What a class did, as the analysis takes it."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Self

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

DAY_S = 24 * 3600


@dataclass(frozen=True, slots=True)
class Topic:
    id: str
    name: str
    section: "Topic | None" = None
    """The chapter that it is rolled up to. None for a topic that stands for itself."""


@dataclass(frozen=True, slots=True)
class Grades:
    name: str
    values: Floats
    """By student. NaN for one who has none."""


@dataclass(frozen=True, slots=True)
class Log:
    """The three arrays have an item for each event, in any order."""

    students: list[str]
    topics: list[Topic]
    """All that count towards coverage, opened or not, in teaching order."""
    student: Ints
    topic: Ints
    """An index, or -1 for an event that opens no topic but keeps a visit going."""
    time: Ints
    """Seconds since 1970 by the class's own clock, so that a day begins at a multiple of `DAY_S`."""
    grades: Grades | None = None
    taught_order: bool = True
    """False if the order of the topics was taken from the log itself."""

    def until(self, time: int) -> Self:
        """With only the events before that time."""
        kept = self.time < time
        return replace(self, student=self.student[kept], topic=self.topic[kept], time=self.time[kept])

    def through(self, day: date) -> Self:
        """With only the events up to the end of that day."""
        return self.until(((day - date(1970, 1, 1)).days + 1) * DAY_S)

    def with_topics(self, topics: list[Topic], numbers: list[int]) -> Self:
        """`numbers` has the new index of each present topic."""
        return replace(self, topics=topics, topic=np.array([*numbers, -1])[self.topic])

    def rolled_up(self) -> Self:
        sections = [topic.section or topic for topic in self.topics]
        number = {section: index for index, section in enumerate(dict.fromkeys(sections))}
        return self.with_topics(list(number), [number[section] for section in sections])

    def active(self) -> Self:
        """Without the students who opened no topic."""
        kept = np.unique(self.student[self.topic >= 0])
        events = np.isin(self.student, kept)
        return replace(
            self,
            students=[self.students[index] for index in kept],
            student=np.searchsorted(kept, self.student[events]),
            topic=self.topic[events],
            time=self.time[events],
            grades=self.grades and Grades(self.grades.name, self.grades.values[kept]),
        )
