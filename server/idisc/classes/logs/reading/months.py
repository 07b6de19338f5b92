"""The names of months, and of the halves of a day, in the languages that portals are used in."""

import re
from collections.abc import Iterable
from functools import cache

from topicmaps.courses.text import slug

_LANGUAGES = """
    en de fr es pt it nl ca gl eu pl cs sk hr sl sr sr_Latn hu ro bg ru uk el tr sv da nb fi et lv lt id ms
"""
_ENGLISH = "january february march april may june july august september october november december"
_ENGLISH_EXTRAS = re.compile(r"st|nd|rd|th|at|of|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")

Words = tuple[str, ...]


def words(text: str) -> Words:
    return tuple(slug(word) for word in re.findall(r"[^\W\d_]+", text))


def months_of(dates: Iterable[Words]) -> list[dict[Words, int]]:
    """The month in each date's words. Several readings, if languages that fit equally well disagree."""
    dates = set(filter(None, dates))
    names = {name: number for number, name in enumerate(_ENGLISH.split(), 1)}
    rest = (word for each in dates for word in each if not _month(word, names))
    if all(map(_ENGLISH_EXTRAS.fullmatch, rest)):
        return [_read(dates, names)]
    spoken = {word for each in dates for word in each}
    readings = [
        (
            (len(read := _read(dates, _names(tag))), sum(bool(_month(each, _names(tag))) for each in spoken)),
            read,
        )
        for tag in _LANGUAGES.split()
    ]
    best = max(fit for fit, _ in readings)
    return list({tuple(read.items()): read for fit, read in readings if fit == best}.values())


def _read(dates: set[Words], names: dict[str, int]) -> dict[Words, int]:
    # The last, since a weekday comes first, and "mar" is one in several languages.
    found = {each: [month for word in each if (month := _month(word, names))] for each in dates}
    return {each: months[-1] for each, months in found.items() if months}


def _month(word: str, names: dict[str, int]) -> int | None:
    if word in names or len(word) < 3:
        return names.get(word)
    begun = {month for name, month in names.items() if name.startswith(word)}
    return begun.pop() if len(begun) == 1 else None


@cache
def _names(language: str) -> dict[str, int]:
    from babel.dates import get_month_names

    names = {
        max(spelled, key=len): month
        for width in ("wide", "abbreviated")
        for context in ("format", "stand-alone")
        for month, name in get_month_names(width, context, language).items()
        if (spelled := words(name))
    }
    # As Excel and Austrian portals write them.
    return names | ({"mrz": 3, "maerz": 3, "janner": 1} if language == "de" else {})
