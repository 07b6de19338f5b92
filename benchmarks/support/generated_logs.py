"""Logs of classes that do not exist, as the plainest table: student, topic and time."""

import csv
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

_START = datetime(2026, 9, 7, 9)
_HABITS = (0.5, 0.3, 0.2)


def write_log(path: Path, topics: Sequence[str], students: int, weeks: int = 12, seed: int = 0) -> Path:
    """Half keep to the teaching order, three in ten begin in the middle, and the rest stop early."""
    lots = np.random.default_rng(seed)
    places = np.arange(len(topics)) / len(topics)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(("student", "topic", "time"))
        for student, habit in enumerate(lots.choice(3, students, p=_HABITS)):
            turns = (places + 0.5) % 1 if habit == 1 else places
            last = lots.uniform(0.3, 0.42) if habit == 2 else lots.uniform(0.85, 1.05)
            days = 7 * weeks * turns * lots.uniform(0.8, 1.05) + lots.normal(3, 2.5, len(topics))
            opened = (turns < last) & (lots.random(len(topics)) < 0.93) & (days < 7 * weeks)
            for topic in np.flatnonzero(opened).tolist():
                time = _START + timedelta(days=max(0, int(days[topic])), seconds=topic)
                writer.writerow((f"s{student}", topics[topic], time.isoformat(" ")))
    return path


def write_course(path: Path, chapters: int, sections: int) -> list[str]:
    """A course as a table. Gives the names of its sections, in teaching order."""
    rows = []
    for chapter in range(1, chapters + 1):
        rows.append((f"Chapter {chapter}", ""))
        rows += [(f"Section {chapter}.{each}", f"Chapter {chapter}") for each in range(1, sections + 1)]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("Topic", "Parent"), *rows])
    return [name for name, parent in rows if parent]
