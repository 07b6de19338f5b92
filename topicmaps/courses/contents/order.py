"""The order of files that no table of contents lists: by front matter, a README's links, or name."""

import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote

from topicmaps.courses.contents.entries import INDEX_STEMS, Entry, walk
from topicmaps.courses.contents.names import says_contents
from topicmaps.courses.encodings import readable
from topicmaps.courses.front_matter import front_of
from topicmaps.courses.hiding import day_of
from topicmaps.courses.readers.registry import entries, kind_of, opening

FORGE_VIEW = re.compile(r"^(\.\./){2,}(raw|blob|tree)/[^/]+/")
"""How a README on GitHub reaches a file from the top of its repository."""
_ORDER_KEYS = ("nav_order", "sidebar_position", "weight", "order", "position", "lecture", "number", "week")
_LINK = re.compile(
    r"\]\(\s*(?:<([^>\n]+)>|((?:[^()\s]|\([^()\s]*\))+))|\[\[([^\]|#\n]+)|(?:href|src)=\\?[\"']([^\"'\\]+)"
    r"|^\[[^\]\n]+\]:\s*(\S+)|<([^<>\s]+)>`_|(?:link|xref):([^\s\[]+)\[",
    re.MULTILINE,
)
_LISTING = re.compile(r'\s*"?\s*([-*+|#]|\d+[.)]|<(li|td|a)\b|\W*\[)|.*\|')
_LIST_SUFFIXES = (".yml", ".yaml", ".json", ".txt")
_LIST_STEMS = ("chapters", "toc", "contents", "book", "order")
_CONTENTS_PAGE = re.compile(r"(?i)0+[_ -]*index|directory")
_LEAST_LISTED = 5
_MOST_PAGES = 200


def position_of(path: Path | None, keys: tuple[str, ...] = _ORDER_KEYS) -> float | None:
    front = front_of(path) if path else {}
    values = (str(front[key]) for key in keys if key in front)
    return next((float(each) for each in values if re.fullmatch(r"-?\d{1,15}(\.\d+)?", each)), None)


def positioned_first(found: list[Entry], position: Callable[[Entry], float | None]) -> list[Entry]:
    return sorted(found, key=lambda entry: ((at := position(entry)) is None, at or 0))


def by_front_matter(found: list[Entry]) -> list[Entry]:
    """Dates give the order only of files whose names give none."""
    paths = [entry.path for entry in found if entry.path]
    for key in _ORDER_KEYS:
        positions = [at for path in paths if (at := position_of(path, (key,))) is not None]
        if (
            len(set(positions)) > 1
            and 2 * len(positions) >= len(paths)
            and 2 * len(set(positions)) > len(positions)
        ):
            return positioned_first(found, lambda entry, key=key: position_of(entry.path, (key,)))  # type: ignore[misc]
    days = {path: day for path in paths if (day := day_of(front_of(path).get("date")))}
    numbered = sum(
        bool(re.search(r"\d", path.parent.name if path.stem == "index" else path.stem)) for path in paths
    )
    if 3 * len(days) >= 2 * len(paths) > 4 * numbered:
        return sorted(
            found, key=lambda entry: (days.get(entry.path or Path(), "9"), position_of(entry.path) or 0)
        )
    return found


def links_in(note: Path, *, listed_only: bool = False) -> list[str]:
    """The addresses in a text, as they stand there. A glance, without the text's reader."""
    text = opening(note, 2_000_000).decode(errors="replace")
    if is_bare(note):
        return [readable(name) for name in re.findall(r"[^\s:,'\"\[\]]+\.[a-zA-Z]{2,5}\b", text)]
    text = re.sub(r"(?s)<!--.*?(-->|\Z)", "", text) if listed_only else text
    if listed_only and kind_of(note) != "html":
        text = "\n".join(line for line in text.split("\n") if _LISTING.match(line))
    found = ("".join(groups) for groups in _LINK.findall(text))
    return [readable(re.sub(r"[?#].*", "", unquote(each))).strip() for each in found]


def listings_in(directory: Path) -> list[Path]:
    """The files that may list a folder's lectures, the weightiest last, such as Leanpub's Book.txt."""
    files = [path for path in entries(directory) if path.is_file() and not path.is_symlink()]
    is_text = {path: kind_of(path) in ("markdown", "notebook", "restructuredtext", "html") for path in files}
    found = [
        *(
            path
            for stem in ("readme", "index")
            for path in files
            if path.stem.lower() == stem and is_text[path]
        ),
        *(
            path
            for path in files
            if is_text[path] and (_CONTENTS_PAGE.fullmatch(path.stem) or says_contents(path.stem))
        ),
        *(path for path in files if path.stem.lower() in _LIST_STEMS and (is_text[path] or is_bare(path))),
    ]
    return list(dict.fromkeys(found))


def page_with_menu(found: list[Entry]) -> list[Path]:
    """Where web pages have no index, the one that links to most of the others, if any does."""
    pages = [entry.path for entry in found if entry.path and kind_of(entry.path) == "html"]
    names = {page.name for page in pages}
    counts = {page: len(names.intersection(links_in(page))) for page in pages[:_MOST_PAGES]}
    best = max(counts, key=counts.__getitem__, default=None)
    return [best] if best and 2 * counts[best] > max(len(found), 4) else []


def is_bare(listing: Path) -> bool:
    """Whether it is a list of file names for a program that makes the book."""
    return listing.suffix.lower() in _LIST_SUFFIXES


def by_links(found: list[Entry], index: Path) -> list[Entry]:
    """The order in which a README lists its folder's files, also by their address on GitHub or Colab."""
    places: dict[str, int] = {}
    for at, link in enumerate(links_in(index, listed_only=True)):
        parts = [part for part in FORGE_VIEW.sub("", link).casefold().split("/") if part not in ("", ".")]
        for start in range(len(parts) if "://" in link else min(len(parts), 1)):
            places.setdefault(re.sub(r"\.[a-z]{2,5}$", "", "/".join(parts[start:])), at)
    if places and index.stem.lower() not in INDEX_STEMS:
        places.setdefault(index.stem.casefold(), -1)

    def place(entry: Entry) -> int | None:
        spellings = set()
        for each in walk([entry]):
            for path in filter(None, (each.path, *each.copies)):
                if path.is_relative_to(index.parent):
                    name = Path(readable(path.relative_to(index.parent)).casefold())
                    spellings.add(name.with_suffix("").as_posix())
                    # Such a list may name the files from the folder that holds them all.
                    below = Path(*name.parts[1:] or name.parts).with_suffix("").as_posix()
                    spellings.update([name.stem, below] if is_bare(index) else [])
                    if entry.children or path.stem.lower() in ("readme", "index"):
                        spellings.add(name.parent.as_posix())
        return min((places[each] for each in spellings if each in places), default=None)

    def arranged(siblings: list[Entry]) -> list[Entry]:
        for entry in siblings:
            entry.children = entry.children if entry.site else arranged(entry.children)
        listed = {entry: at for entry in siblings if (at := place(entry)) is not None}
        # Names with numbers are an order too, which a few links do not overrule.
        numbered = sum(
            bool(re.search(r"\d", each.path.stem if each.path else each.title)) for each in siblings
        )
        is_enough = 2 * len(listed) >= len(siblings) or (
            len(listed) >= _LEAST_LISTED and 2 * numbered < len(siblings)
        )
        if len(listed) < 2 or not is_enough:
            return siblings
        in_order = sorted(listed, key=listed.__getitem__)
        if in_order == list(listed):
            return siblings
        return in_order + [entry for entry in siblings if entry not in listed]

    return arranged(found) if places else found
