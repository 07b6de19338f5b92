"""Logs as Moodle's report writes them, of people who do not exist outside these tests."""

import csv
import io
from datetime import datetime, timedelta

HEADINGS = (
    "Time,User full name,Affected user,Event context,Component,Event name,Description,Origin,IP address"
)
COURSE = "Course: Growing things"
START = datetime(2025, 9, 8, 9, 0)
NAMES = [
    "Ada Quill",
    "Bo Renner",
    "Cyd Marsh",
    "Dev Okafor",
    "Eli Søren",
    "Fay Tanaka",
    "Gus Moreau",
    "Hal Ibarra",
]
PAGES = ["Soil", "Seeds", "Roots", "Stems", "Leaves", "Flowers", "Fruit", "Pests", "Harvest", "Compost"]
ADDRESS = "192.0.2.77"


def row(time, name, number, context, component, event, deed, *, affected="-", origin="web"):
    description = f"The user with id '{number}' {deed}."
    return [time, name, affected, context, component, event, description, origin, ADDRESS]


def viewed(time, name, number, page, module=None):
    deed = f"viewed the 'page' activity with course module id '{module or sum(page.encode())}'"
    return row(time, name, number, f"Page: {page}", "Page", "Course module viewed", deed)


def entered(time, name, number):
    return row(time, name, number, COURSE, "System", "Course viewed", "viewed the course with id '4'")


def term(pages=PAGES, names=NAMES):
    """Two pages a week. Student n leaves out the last n % 3 pages. The newest row comes first."""
    rows = []
    for place, name in enumerate(names):
        rows.append(entered(START + timedelta(minutes=place), name, 100 + place))
        for at, page in enumerate(pages[: len(pages) - place % 3]):
            time = START + timedelta(days=7 * (at // 2) + at % 2, minutes=place + 1)
            rows.append(viewed(time, name, 100 + place, page))
    return sorted(rows, key=lambda each: each[0], reverse=True)


def two_years():
    """The class of `term`, and a year before it one of six, of whom Ada Quill came again."""
    before = [
        viewed(START + timedelta(7 * at - 364), f"Old Hand{place}", 200 + place, page)
        for place in range(6)
        for at, page in enumerate(PAGES[:4])
    ]
    return [*term(), *before, viewed(START - timedelta(360), NAMES[0], 100, "Compost")]


def as_csv(rows, headings=HEADINGS, spelling="%d/%m/%y, %H:%M:%S"):
    text = io.StringIO()
    spelled = [
        [cell.strftime(spelling) if isinstance(cell, datetime) else cell for cell in each] for each in rows
    ]
    csv.writer(text, lineterminator="\n").writerows([headings.split(","), *spelled])
    return text.getvalue().encode("utf-8-sig")


def grade_export(names=NAMES):
    """The student at place n has a total of 50 + n."""
    lines = [
        '"First name","Last name","ID number",Institution,Department,"Email address","Quiz: Roots (Real)",'
        '"Course total (Real)","Last downloaded from this course"'
    ]
    for place, name in enumerate(names):
        first, last = name.split()
        lines.append(
            f"{first},{last},{7000 + place},,,{first}@example.edu,{place or '-'},{50 + place}.00,1760000000"
        )
    return "\n".join(lines).encode()
