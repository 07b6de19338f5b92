"""What the titles of chapters say when they are seen side by side."""

import re
from itertools import pairwise
from pathlib import Path

from topicmaps.courses.notes.note import Note, title_heading
from topicmaps.courses.outline import Unit
from topicmaps.courses.readers.registry import DECKS, kind_of
from topicmaps.courses.text import fold, title_from_file, unnumbered

_NUMBERED = re.compile(r"((?:[^\W\d]+ ?)?)(\d{1,3})(?![\d.]\d)\W")
_PART = re.compile(r"(?i)(part|parte|partie|teil|часть) [\divx]+\b|第.{1,3}(部分?|篇)")
_CHAPTER = re.compile(r"([^\W\d]+ )?\d|第.{1,4}章")
_LEAST_NUMBERED = 4


def has_no_title(unit: Unit, path: Path | None, note: Note | None) -> bool:
    """That of a PDF is a guess, and a deck's is often the course's."""
    if note:
        is_titled = note.text("title") or title_heading(note.page.body) is not None
        return not is_titled or any(
            each.is_peer and each.link.startswith(unit.link) for each in unit.children
        )
    return path is None or kind_of(path) in ("pdf", *DECKS) or unit.title == title_from_file(path.stem)


def tell_apart(lectures: list[Unit], origins: dict[Unit, Path]) -> None:
    """Every deck may carry the course's name as its title, and be called slides.tex."""
    by_title: dict[str, list[Unit]] = {}
    for unit in lectures:
        by_title.setdefault(fold(unit.title), []).append(unit)
    for alike in (each for each in by_title.values() if len(each) > 1):
        by_file = [title_from_file(origins[unit].stem) for unit in alike]
        choices = [
            [unit.subtitle for unit in alike],
            by_file,
            [title_from_file(origins[unit].parent.name) for unit in alike],
        ]
        if len(alike) == 2 and len(lectures) > 6:
            # Two of many share a subject, which is not the course's name.
            choices = [[f"{alike[0].title} ({name})" for name in names] for names in choices[1:]]
        titles = next((each for each in choices if all(each) and len(set(each)) == len(each)), by_file)
        for unit, title, name in zip(alike, titles, by_file, strict=True):
            # The id stays that of the file, whichever title is shown.
            if title != name and len(set(by_file)) == len(alike):
                unit.label = unit.label or unnumbered(name)
            unit.title = title


def without_common_start(lectures: list[Unit]) -> dict[Unit, str]:
    """The titles without the course's name, where each begins with that and a colon."""
    starts = {unit.title.partition(": ")[0] for unit in lectures}
    rests = {unit: unit.title.partition(": ")[2] for unit in lectures}
    return rests if len(lectures) >= _LEAST_NUMBERED and len(starts) == 1 and all(rests.values()) else {}


def in_parts(units: list[Unit]) -> list[Unit]:
    """A page titled "Part II" holds the numbered chapters that follow it."""
    found: list[Unit] = []
    held: dict[Unit, list[Unit]] = {}
    for unit in units:
        if _PART.match(unit.title):
            held[unit] = []
        elif found and found[-1] in held and _CHAPTER.match(unit.title):
            held[found[-1]].append(unit)
            continue
        found.append(unit)
    if len(held) < 2 or not all(held.values()):
        return units
    for part, chapters in held.items():
        part.children += chapters
        for chapter in chapters:
            chapter.is_peer = True
    return found


def by_title_numbers(units: list[Unit]) -> list[Unit]:
    """Titles such as "Lecture 3: Lenses" give the order, if nearly all have a number and few are skipped."""
    matches = {unit: match for unit in units if (match := _NUMBERED.match(unit.title + " "))}
    numbers = sorted(int(match[2]) for match in matches.values())
    if (
        len(numbers) < max(_LEAST_NUMBERED, 0.75 * len(units))
        or len({fold(match[1]) for match in matches.values()}) > 1
        or not all(0 < later - earlier < 3 for earlier, later in pairwise(numbers))
    ):
        return units
    ordered = iter(sorted(matches, key=lambda unit: int(matches[unit][2])))
    return [next(ordered) if unit in matches else unit for unit in units]
