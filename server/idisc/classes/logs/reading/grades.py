"""A table of grades: Moodle's export, or any that names the students as the log does."""

import re
from dataclasses import dataclass
from itertools import pairwise, product
from pathlib import Path

from idisc.classes.logs.reading import columns, people
from idisc.classes.logs.reading.questions import Answers, Unclear
from idisc.classes.logs.reading.tables import TOO_WIDE, Table, read_table
from idisc.replies.logs import LogGrades
from topicmaps.courses.folder import Folder
from topicmaps.courses.text import fold

_GRADE = re.compile(r"\b(grade|mark|score|points|result|note|punkte|nota|calificacion|voto|оценка|成绩)")
_TOTAL = re.compile(r"\b(total|final|overall|gesamt|endnote|итог|总)")
_COURSE_TOTAL = re.compile(r"course total|kurs gesamt|total d\w+ (cours|curso)|totale corso|за курс")
_NO_GRADE = re.compile(r"\b(id|idnumber|number|nummer|numero|phone|downloaded|year|group|age)\b")
_NUMBER = re.compile(r"([-−]?\d{1,6}(?:[.,]\d+)?(?:e[-+]?\d\d?)?) ?(?:%|/ ?\d+(?:[.,]\d+)?)?")
_MOST_COLUMNS = 1000


@dataclass(frozen=True)
class Graded:
    values: dict[int, float]
    """By the student's number in the roster."""
    reply: LogGrades


def read_grade_table(source: Path, answers: Answers) -> Table:
    def is_heading(label: str) -> bool:
        return columns.is_heading(label) or bool(_GRADE.search(label) or _TOTAL.search(label))

    folder = Folder(source.parent, encoding=answers.encoding)
    table = read_table(
        source, folder, is_heading, lambda cell: bool(re.fullmatch(r"\d+[.,]\d+|\d{1,3}", cell))
    )
    if not table.rows:
        raise table.fault("There are no grades below the header. Add a row for each student.")
    if len(table.headings) > _MOST_COLUMNS:
        raise table.fault(
            f"The table has more than {_MOST_COLUMNS:,} columns. Keep the students and the grade."
        )
    return table


def match_grades(table: Table, roster: people.Roster, answers: Answers) -> Graded:
    """Raises `TopicMapError` and `Unclear`."""
    naming, students = _students(table, roster, answers)
    offered = [
        index for index in range(len(table.headings)) if index not in naming and _holds_grades(table, index)
    ]
    index = table.find(answers.grade) if answers.grade else _usual(table, offered)
    values: dict[int, float] = {}
    for row, (student, cell) in enumerate(zip(students, table.column(index), strict=True)):
        if student is None:
            continue
        line = table.rows[row][0]
        if table.is_too_wide(row):
            raise table.fault(TOO_WIDE, line)
        if (grade := _number(cell)) is not None and values.setdefault(student, grade) != grade:
            raise table.fault(
                "This student has another grade in an earlier row. Keep one row for each.", line
            )
        if grade is None and re.search(r"\d", cell):
            raise table.fault(
                f'"{cell[:40]}" is no grade. Write a number such as 8.5, or leave it empty.', line
            )
    if not values:
        raise table.fault(f'The column "{table.name(index)}" has no number for any student. Choose another.')
    names = [table.name(each) for each in sorted({*offered, index})]
    strangers = students.count(None)
    return Graded(
        values, {"column": table.name(index), "columns": names, "graded": len(values), "strangers": strangers}
    )


def _students(table: Table, roster: people.Roster, answers: Answers) -> tuple[list[int], list[int | None]]:
    """The columns that name the most students of the class, and each row's student."""
    candidates = [[table.find(answers.student)]] if answers.student else _namings(table)

    def read(indexes: list[int]) -> list[int | None]:
        rows = (" ".join(cells).strip() for cells in zip(*map(table.column, indexes), strict=True))
        return list(map(roster.find, rows))

    naming = max(candidates, key=lambda each: len(set(read(each)) - {None}), default=[0])
    students = read(naming)
    if students.count(None) == len(students):
        raise table.fault(
            "Nobody in this table is a student of the class. It needs a column with the names or ids "
            "that the log has, or for a recorded class with the pseudonyms."
        )
    return naming, students


def _namings(table: Table) -> list[list[int]]:
    """The columns, and pairs of them, that may name students."""
    headed = columns.headed(table, "student")
    # Grades would pass for the numbers of students.
    others = [
        index
        for index, label in enumerate(table.labels)
        if not _GRADE.search(label) and (index == 0 or not _holds_grades(table, index))
    ]
    names = product(columns.headed(table, "first"), columns.headed(table, "last"))
    return [*([index] for index in (*headed, *others)), *map(list, (*names, *pairwise(others[:5])))]


def _holds_grades(table: Table, index: int) -> bool:
    cells = [cell for cell in table.sample(index) if not people.is_blank(cell)]
    numbers = sum(_number(cell) is not None for cell in cells)
    label = table.labels[index]
    is_other = _NO_GRADE.search(label) and not (_GRADE.search(label) or ":" in table.headings[index])
    return numbers > len(cells) / 2 and not is_other


def _usual(table: Table, offered: list[int]) -> int:
    if not offered:
        raise table.fault("No column holds grades as numbers. In Moodle, export them as Real or Percentage.")
    # Where the total is given in letters, a lone quiz must not stand in for it unasked.
    if len(offered) == 1 and not any(map(_TOTAL.search, table.labels)):
        return offered[0]
    for pattern in (_COURSE_TOTAL, _TOTAL, re.compile(f"{_GRADE.pattern}$")):
        found = [index for index in offered if pattern.search(table.labels[index])]
        # Moodle can give one total both in points and in per cent.
        if len({table.labels[index] for index in found}) == 1:
            return found[0]
        if found:
            break
    raise Unclear(
        [{"option": "grade", "example": "", "choices": table.choices(offered)}], table.file, table.line
    )


def _number(cell: str) -> float | None:
    found = _NUMBER.fullmatch(fold(cell))
    return float(found[1].replace(",", ".").replace("−", "-")) if found else None
