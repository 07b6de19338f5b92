"""What a folder holds more than once: a course kept for each term, or a site beside its sources."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from os.path import isfile
from pathlib import Path

from topicmaps.courses.contents.names import names_a_language, private_purpose, words
from topicmaps.courses.readers.registry import entries, files_below, is_housekeeping, kind_of, opening

_SEASONS = (
    r"winter|w|wi|hiver|invierno",
    r"spring|sp|s|printemps|primavera|весна",
    r"summer|su|sommer|ss|sose|ete|verano",
    r"fall|autumn|fa|f|au|ws|wise|herbst|automne|otono|осень",
)
_FILLED_IN = re.compile(r"complet(ed?|s|[oa]s)|filled|finished|worked|ausgefullt|fertig")
_OLD = re.compile(r"(?i)^(old|backup)[-_. ]+|[-_. ]+(old|backup|bak|orig|Copy\d)$")
_YEAR = re.compile(r"(19|20)\d\d")
_SOURCES = (".md", ".markdown", ".Rmd", ".qmd", ".rst", ".ipynb")
_LEAST_PAGES = 2
_LEAST_LINES = 15
_MOST_VARIANTS = 8
_COMPARED_BYTES = 20_000_000


def _term(directory: Path) -> tuple[int, int] | None:
    """The year and the season that a folder is named after."""
    own = words(directory.name)
    seasons = [at for at, names in enumerate(_SEASONS) for word in own if re.fullmatch(names, word)]
    years = [int(word) for word in own if _YEAR.fullmatch(word)]
    numbers = [word for word in own if word.isdecimal()]
    if len(numbers) > 2:
        return None  # The date of a lecture.
    if not years and seasons and numbers and len(numbers[0]) == 2 and int(numbers[0]) >= 15:
        years = [2000 + int(numbers[0])]
    return (years[0], seasons[0] if seasons else 0) if years else None


def _documents(directory: Path) -> set[Path]:
    return {
        path.relative_to(directory).with_suffix("")
        for path in files_below(directory)
        if kind_of(path) and not is_housekeeping(path)
    }


def other_terms(directories: list[Path]) -> tuple[Path | None, list[Path]]:
    """The latest term's folder, and those beside it that hold much the same documents."""
    terms = {path: term for path in directories if (term := _term(path))}
    if len(terms) < 2:
        return None, []
    documents = {path: _documents(path) for path in directories}
    most = max(len(documents[path]) for path in terms)
    # A term that has only just begun does not replace a whole one.
    whole = [path for path in terms if len(documents[path]) > 2 and 2 * len(documents[path]) >= most]
    if not whole:
        return None, []
    latest = max(whole, key=terms.__getitem__)
    others = [
        path
        for path in directories
        if path != latest and 2 * len(documents[path] & documents[latest]) > len(documents[path]) > 2
    ]
    return (latest if others else None), others


def is_translation(directory: Path) -> bool:
    """Whether it is named after a language, and its documents are named or numbered as those around it."""
    if not names_a_language(directory):
        return False

    def marks(paths: Iterable[Path]) -> list[str]:
        stems = (words(path.stem) for path in paths if kind_of(path))
        return [own[0].lstrip("0") if own[0].isdecimal() else " ".join(own) for own in stems if own]

    around = [path for path in entries(directory.parent) if not (path.is_dir() and names_a_language(path))]
    originals = marks(file for path in around for file in (files_below(path) if path.is_dir() else [path]))
    own = marks(files_below(directory))
    return len(originals) > max(2, len(own) / 2) and 2 * sum(map(set(originals).__contains__, own)) > len(own)


def earlier_terms(directories: list[Path]) -> list[Path]:
    """Those for whose season there is a later year's folder, which is not much emptier."""
    terms = {path: term for path in directories if (term := _term(path)) and _is_only_a_term(path)}
    sizes = {path: len(_documents(path)) for path in terms}
    return [
        path
        for path, (year, season) in terms.items()
        if any(
            terms[other][1] == season and terms[other][0] > year and 2 * sizes[other] >= sizes[path]
            for other in terms
        )
    ]


def _is_only_a_term(directory: Path) -> bool:
    rest = [word for word in words(directory.name) if not word.isdecimal()]
    return len(rest) == 1 and any(re.fullmatch(names, rest[0]) for names in _SEASONS)


def is_first_edition(directory: Path) -> bool:
    """As notes_v1 beside notes, with much the same documents."""
    name = re.sub(r"(?i)[-_ .]*(v(ersion)?[-_ ]?[01]|1(e|st)|copy)$", "", directory.name)
    if name in ("", directory.name) or not (later := directory.with_name(name)).is_dir():
        return False
    own = _documents(directory)
    return 2 * len(own & _documents(later)) > len(own)


def variants(paths: list[Path]) -> dict[Path, Path]:
    """The texts that are nearly the same as one whose name begins alike and is shorter, with that one."""
    groups: dict[tuple[str, ...], list[Path]] = defaultdict(list)
    for path in sorted(paths, key=lambda each: len(each.stem)):
        own = words(path.stem)
        if kind_of(path) in ("markdown", "notebook", "latex"):
            groups[(path.suffix, *(filter(str.isdecimal, own[:3])), *own[:1])].append(path)
    found: dict[Path, Path] = {}
    for group in (each for each in groups.values() if 1 < len(each) <= _MOST_VARIANTS):
        lines = {path: _lines(path) for path in group}
        for first, second in combinations(group, 2):
            shared = len(lines[first] & lines[second])
            if first not in found and shared > max(_LEAST_LINES, 0.85 * len(lines[first] | lines[second])):
                found.setdefault(second, first)
    return found


def joined_copy(paths: list[Path]) -> Path | None:
    """The longest note, if it holds most of the lines of the others, as one made for printing does."""
    sizes = {path: path.stat().st_size for path in paths if kind_of(path) == "markdown"}
    longest = max(sizes, key=sizes.__getitem__, default=None)
    if longest is None or len(sizes) < 4 or 3 * sizes[longest] < sum(sizes.values()):
        return None
    own, others = _lines(longest), [_lines(path) for path in sizes if path != longest]
    repeated = set().union(*others) & own
    is_whole = 2 * sum(2 * len(lines & own) > len(lines) for lines in others) > len(others)
    return longest if is_whole and len(repeated) >= max(len(others), 0.75 * len(own)) else None


def _lines(path: Path) -> set[bytes]:
    text = opening(path, _COMPARED_BYTES).rpartition(b"\\begin{document}")[2]
    return {line for each in text.splitlines() if 30 < len(line := each.strip()) < 1000}


def is_old_version(path: Path) -> bool:
    """As week1_old.md beside week1.md."""
    stem = _OLD.sub("", path.stem)
    return stem != path.stem and bool(kind_of(path)) and path.with_name(stem + path.suffix).is_file()


def is_second_copy(path: Path) -> bool:
    again = re.fullmatch(r"(.+?)( ?\(\d\)| - Copy| copy)", path.stem)
    first = path.with_name(again[1] + path.suffix) if again and kind_of(path) else None
    return bool(
        first and first.is_file() and opening(first, _COMPARED_BYTES) == opening(path, _COMPARED_BYTES)
    )


def is_made_from_readme(page: Path, readme: Path) -> bool:
    """Whether an index.html has most of the headings or the links of the README beside it."""
    if page.name != "index.html" or kind_of(readme) != "markdown":
        return False
    text = opening(readme, _COMPARED_BYTES)
    headings = re.findall(rb"(?m)^#{1,3} +\[?([^\]\r\n]+)", text)
    markup = re.sub(rb"\s+", b" ", opening(page, _COMPARED_BYTES))
    return any(
        len(marks) > 1 and 2 * sum(mark.strip() in markup for mark in marks) > len(marks)
        for marks in (headings, re.findall(rb"\[([^][\r\n]{6,})\]\(", text))
    )


def is_filled_in(directory: Path) -> bool:
    """Whether it says that it holds the finished versions of documents that lie in a folder beside it."""
    if not any(map(_FILLED_IN.fullmatch, words(directory.name))):
        return False
    own = _documents(directory)
    others = (path for path in entries(directory.parent) if path.is_dir() and path != directory)
    return any(
        2 * len(own & _documents(path)) > len(own) > 2 and not private_purpose(path)
        for path in others
        if not any(map(_FILLED_IN.fullmatch, words(path.name)))
    )


def is_built_site(directory: Path) -> bool:
    """Whether most of its pages are made from notes in the folder above, or in one beside it."""
    if not (directory / "index.html").is_file():
        return False
    files = [path for path in files_below(directory) if not is_housekeeping(path)]
    if any(kind_of(path) == "markdown" for path in files):
        return False
    pages = [path.relative_to(directory) for path in files if kind_of(path) == "html"]
    places = [directory.parent, *(path for path in entries(directory.parent) if path.is_dir())]
    made = max(sum(_has_source(page, place) for page in pages) for place in places if place != directory)
    return made >= _LEAST_PAGES and 2 * made > len(pages)


def _has_source(page: Path, place: Path) -> bool:
    stems = [page.with_suffix(""), *([page.parent] if page.stem == "index" and page.parent.name else [])]
    return any(isfile(f"{place / stem}{suffix}") for stem in stems for suffix in _SOURCES)  # noqa: PTH113 (it never raises)
