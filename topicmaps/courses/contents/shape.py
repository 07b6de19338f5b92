"""What a loose folder's shape says: its numbered series, its packaging, and what merely lies about."""

import re
from collections import Counter
from pathlib import Path
from statistics import median

from topicmaps.courses.contents import names
from topicmaps.courses.contents.entries import INDEX_STEMS, Entry, paths_of, pruned, walk
from topicmaps.courses.contents.numerals import with_digits
from topicmaps.courses.contents.order import links_in
from topicmaps.courses.contents.repeats import joined_copy
from topicmaps.courses.folder import Folder
from topicmaps.courses.left_out import EDITION, STRAY
from topicmaps.courses.readers.registry import DECKS, kind_of
from topicmaps.courses.text import title_from_file

_LEAST_LECTURES = 5
_LEAST_IN_A_PART = 3
_COMPLETE_SHARE = 0.85
_STUB_SHARE, _STUB_BYTES = 0.15, 2000


def name_of(entry: Entry, *, as_written: bool = False) -> str:
    name = entry.directory.name if entry.directory else entry.path.stem if entry.path else ""
    return name if as_written else title_from_file(name)


def series_of(entry: Entry) -> str:
    """What the names of a numbered series share, such as "week #". Empty for a name without a number."""
    own = names.words(with_digits(name_of(entry, as_written=True)))
    at = next((at for at, word in enumerate(own) if word.isdecimal()), None)
    is_dated = at is not None and len(own[at]) == 4 and own[at][:2] in ("19", "20")
    return "" if at is None or is_dated else " ".join([*own[:at], "#"])


def unwrapped(found: list[Entry]) -> list[Entry]:
    """A "docs" or "notes" folder that holds nearly everything is packaging, not a part of the course."""
    parts = [entry for entry in found if entry.children]
    if not parts:
        return found
    main = max(parts, key=lambda entry: len(paths_of([entry])))
    size, others = len(paths_of([main])), len(paths_of(found)) - len(paths_of([main]))
    is_packaging = main.directory and names.is_packaging(main.directory) and not main.site
    if main.path or not size or (others and not (is_packaging and size >= 3 * others)):
        return found
    at = found.index(main)
    return unwrapped([*found[:at], *main.children, *found[at + 1 :]])


def without_lone_folders(siblings: list[Entry]) -> list[Entry]:
    """Where each lecture has a folder to itself, the folders are no parts."""
    for entry in siblings:
        entry.children = entry.children if entry.site else without_lone_folders(entry.children)
    parts = [entry for entry in siblings if entry.directory]
    lone = [entry for entry in parts if not entry.path and not entry.site and len(entry.children) == 1]
    is_rule = len(parts) > 2 and 2 * (len(lone) + sum(not each.children for each in parts)) > len(parts)
    kept = []
    for entry in siblings:
        place = entry.directory
        if entry in lone and place and (is_rule or names.is_container(place)):
            [only] = entry.children
            if not names.is_container(place):
                only.directory = place
                only.caption = only.caption or entry.title * _is_nameless(only)
                only.title = entry.title if only.children and not only.path else only.title
            kept.append(only)
        else:
            kept.append(entry)
    return kept


def nested_by_number(siblings: list[Entry]) -> list[Entry]:
    """Where files are numbered 1.0, 1.1, 2.0 and so on, each with a 0 is a chapter that holds the next."""
    numbers = {
        entry: (int(match[1]), int(match[2]))
        for entry in siblings
        if entry.path and not entry.children
        if (match := re.match(r"(\d{1,2})[._-](\d{1,2})(?!\d)", entry.path.stem))
    }
    heads = {chapter: entry for entry, (chapter, section) in reversed(numbers.items()) if not section}
    sections = [entry for entry, (chapter, section) in numbers.items() if section and chapter in heads]
    if len({numbers[entry][0] for entry in sections}) < 2 or 2 * len(sections) < len(siblings):
        return siblings
    for entry in sections:
        entry.is_peer = True
        heads[numbers[entry][0]].children.append(entry)
    return [entry for entry in siblings if entry not in sections]


def _is_nameless(entry: Entry) -> bool:
    return entry.path is not None and all(map(names.is_format, names.words(entry.path.stem)))


def without_strays(
    found: list[Entry], listed: set[Entry], mentioned: set[Entry], folder: Folder
) -> list[Entry]:
    """The course is what the README lists, or else its numbered series, and what is taught with that."""
    core = listed or _numbered(found)
    lectures = set(paths_of(core))
    if not listed and (len(lectures) < _LEAST_LECTURES or 2 * len(lectures) < len(paths_of(found))):
        return found
    is_complete = bool(listed) and len(lectures) >= _COMPLETE_SHARE * len(paths_of(found))
    strays: set[Path] = set()

    def sift(siblings: list[Entry], holder: Entry | None) -> None:
        peers = [entry for entry in siblings if not core.isdisjoint(walk([entry]))]
        series = set(map(series_of, peers)) - {""}
        for entry in siblings:
            if entry in core:
                continue
            if entry in peers:
                sift(entry.children, entry)
            elif (listed and _holds_templates(entry)) or not (
                series_of(entry) in series
                or (len(lectures) < _LEAST_LECTURES and not _is_left_over(entry))
                or _is_taught(entry, lectures, by_name=is_complete)
                or _is_like(entry, peers, is_listed=bool(listed))
                or _is_listed_by(holder, entry)
                or (not mentioned.isdisjoint(walk([entry])) and not listed)
            ):
                strays.update(path for path in paths_of([entry]) if not folder.is_included(path))

    sift(found, None)
    for path in strays:
        folder.left_out[path] = STRAY
    return pruned(found, strays)


def without_printed_book(found: list[Entry], top: Path, folder: Folder) -> list[Entry]:
    """Beside many notes, an EPUB, or a PDF that is named as the whole folder is, was made from them."""
    paths = paths_of(found)
    if (joined := joined_copy(paths)) and not folder.is_included(joined):
        folder.left_out[joined] = EDITION
        found = pruned(found, {joined})
    prints = [path for path in paths if kind_of(path) in ("pdf", "epub")]
    if len(paths) - len(prints) < max(_LEAST_LECTURES, 2 * len(prints)):
        return found
    known = {*names.words(top.name), "book", "ebook"}
    books = set()
    for path in prints:
        own = names.words(path.stem)
        is_whole = kind_of(path) == "epub" or 3 * sum(word in known for word in own) >= 2 * len(own)
        if is_whole and not any(map(str.isdecimal, set(own) - known)) and not folder.is_included(path):
            folder.left_out[path] = STRAY
            books.add(path)
    return pruned(found, books)


def _numbered(found: list[Entry]) -> set[Entry]:
    counts = Counter(map(series_of, found))
    own = {entry for entry in found if series_of(entry) and counts[series_of(entry)] > 2}
    return own.union(*(_numbered(entry.children) for entry in found if entry not in own))


def _holds_templates(entry: Entry) -> bool:
    """As "report-template" does. A chapter on C++ would be called "templates", or have a number."""
    return bool(entry.directory) and not series_of(entry) and names.words(name_of(entry))[1:] == ["template"]


def _is_left_over(entry: Entry) -> bool:
    """So short a list may be unfinished, and leaves out only a folder that is named for odds and ends."""
    return bool(entry.directory) and name_of(entry).lower() in ("misc", "scratch", "other", "stuff")


def _is_taught(entry: Entry, lectures: set[Path], *, by_name: bool) -> bool:
    """Its name says so. Unless only that counts, so do decks, several notes or a numbered series."""
    own = [path for path in paths_of([entry]) if path.stem.lower() != "readme"]
    if entry.directory and names.holds_software(entry.directory):
        return False
    name = Path(name_of(entry, as_written=True) + ".md")
    if names.says_teaching(name, Path()) or names.frames_a_course(name.stem):
        return bool(own) or len(paths_of([entry])) > 1 or not entry.directory or bool(series_of(entry))
    if by_name:
        return False
    if _repeats(own, lectures):
        return False
    notes = [path for path in own if kind_of(path) in ("markdown", "notebook")]
    is_series = bool(own and _numbered(entry.children))
    return is_series or len(notes) >= _LEAST_IN_A_PART or any(kind_of(path) in DECKS for path in own)


def _repeats(own: list[Path], lectures: set[Path]) -> bool:
    """Whether most are named as copies or translations of the lectures would be."""
    stems = tuple({path.stem for path in lectures if len(path.stem) > 5})
    return 2 * sum(path.stem.startswith(stems) for path in own) > len(own)


def _is_like(entry: Entry, peers: list[Entry], *, is_listed: bool) -> bool:
    """A lecture that the README has yet to name is of the same kind as those beside it, and no stub."""
    name = name_of(entry, as_written=True)
    if len(name) > 3 and any(name_of(each, as_written=True)[:-1] == name[:-1] for each in peers):
        return True  # As appb after appa.
    if is_listed and 3 * sum(bool(series_of(each)) for each in peers) > 2 * len(peers):
        return False
    own = paths_of([entry])
    place = entry.directory or own[0].parent
    is_apart = all(place not in path.parents for path in paths_of(peers))
    if is_apart and (names.holds_figures(place) or names.holds_tooling(place) or names.holds_software(place)):
        return False
    if not is_listed and sum(path.stem.lower() not in INDEX_STEMS for path in own) >= _LEAST_IN_A_PART:
        return True
    alike = [
        sum(path.stat().st_size for path in paths)
        for each in peers
        if bool(each.directory) == bool(entry.directory) or not is_listed
        if (paths := paths_of([each])) and not {*map(kind_of, paths)}.isdisjoint(map(kind_of, own))
    ]
    is_about_files = all(path.stem.lower() in INDEX_STEMS for path in own) and not all(
        path.stem.lower() in INDEX_STEMS for each in peers for path in paths_of([each])[:1]
    )
    if not alike or is_about_files or (is_listed and len(alike) < 2):
        return False
    return sum(path.stat().st_size for path in own) >= min(_STUB_SHARE * median(alike), *alike, _STUB_BYTES)


def _is_listed_by(holder: Entry | None, entry: Entry) -> bool:
    links = links_in(holder.path, listed_only=True) if holder and holder.path else []
    return any(name_of(entry, as_written=True) in re.split(r"/|\.(?=[a-z]+$)", link) for link in links)
