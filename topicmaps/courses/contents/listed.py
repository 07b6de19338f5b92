"""A README or a contents page that lists most of a folder's lectures is its table of contents."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from topicmaps.courses.contents import names
from topicmaps.courses.contents.entries import Entry, paths_of, pruned, walk
from topicmaps.courses.contents.listing import Item, every, items_in
from topicmaps.courses.contents.numerals import by_number
from topicmaps.courses.contents.order import is_bare, links_in, listings_in
from topicmaps.courses.contents.shape import (
    name_of,
    nested_by_number,
    series_of,
    unwrapped,
    without_lone_folders,
    without_printed_book,
    without_strays,
)
from topicmaps.courses.contents.targets import targets_of
from topicmaps.courses.folder import Folder
from topicmaps.courses.left_out import CONTENTS, UNLISTED
from topicmaps.courses.readers.registry import NOTE_SUFFIXES, kind_of, opening

_LEAST_LISTED, _LEAST_IN_SERIES, _MANY_LISTED = 3, 5, 30
_LEAST_SHARE = 0.4
_CONTENTS_BYTES, _ITEM_BYTES = 3000, 200


def as_listed(found: list[Entry], top: Path, folder: Folder) -> list[Entry]:
    """With the order, the parts and the captions of the list, and without what is no part of the course."""
    found = without_lone_folders(without_printed_book(found, top, folder))
    found = _as_built(found, top, folder)
    holders = Counter(path.parent for path in paths_of(found)).most_common(1)
    places = [top, *filter(None, (each.directory for each in found if _may_hold_all(each, found)))]
    places += [place for place, count in holders if place not in places and _is_most(count, found)]
    notes = [note for place in places for note in listings_in(place) if note.suffix.lower() in NOTE_SUFFIXES]
    notes = [note for note in notes if folder.holds(note) and not folder.is_hidden(note)]
    lists = [_List(note, found, top, folder) for note in reversed(notes) if len(links_in(note)) > 1]
    pages = {each.note for each in lists if each.is_contents_page() and not folder.is_included(each.note)}
    if len(paths_of(found)) > _LEAST_LISTED:
        pages.update(each.path for each in found if each.path and _is_headed_contents(each, folder))
    lessons: list[Entry] = []
    if pages := pages.intersection(paths_of(found)):
        lessons = [Entry(page, is_listed=False) for page in sorted(pages) if _has_more_to_say(page)]
        for page in pages.difference(paths_of(lessons)):
            folder.left_out[page] = CONTENTS
        for holder in (each for each in found if each.path in pages):
            for entry in walk(holder.children):
                entry.listed_in = holder.path
        found = pruned(found, pages)
        lists = [_List(each.note, found, top, folder, each.items) for each in lists]
    best = max(lists, key=lambda each: len(each.places), default=None)
    mentioned = {entry for each in lists for entry in each.mentioned}
    if best is None or not best.is_whole():
        found = without_strays(found, set(), mentioned, folder)
    else:
        strays = set(paths_of(found)) - set(paths_of(without_strays(found, best.listed(), mentioned, folder)))
        found = pruned(best.arranged(), strays)
    return lessons + nested_by_number(unwrapped(found))


def _as_built(found: list[Entry], top: Path, folder: Folder) -> list[Entry]:
    """A list such as chapters.yml names the folders, and a note that it omits is not in the book."""
    lists = [each for each in listings_in(top) if is_bare(each) and not folder.is_hidden(each)]
    for listing in lists:
        text = opening(listing).decode(errors="replace")
        captions = dict(re.findall(r"(?m)^[ -]*([^\s:]+)/: +['\"]?([^'\"\r\n]+)", text))
        for part in (each for each in walk(found) if each.directory):
            part.caption = captions.get(name_of(part, as_written=True), part.caption)
    named = {Path(link).name for each in lists for link in links_in(each)}
    notes = {path for path in paths_of(found) if kind_of(path) == "markdown"}
    notes -= {path for each in walk(found) if each.site for path in paths_of([each])}
    notes -= {each.path for each in walk(found) if each.children}
    omitted = {path for path in notes if path.name not in named and not folder.is_included(path)}
    if len(notes - omitted) < max(_LEAST_LISTED, 2 * len(omitted)):
        return found
    for path in omitted:
        folder.left_out[path] = UNLISTED
    return pruned(found, omitted)


def _may_hold_all(entry: Entry, found: list[Entry]) -> bool:
    if not entry.directory or series_of(entry):
        return False
    return names.is_packaging(entry.directory) or _is_most(len(paths_of([entry])), found)


def _is_most(count: int, found: list[Entry]) -> bool:
    return count >= 0.8 * len(paths_of(found))


def _is_headed_contents(entry: Entry, folder: Folder) -> bool:
    if not entry.path or entry.children or series_of(entry) or folder.is_included(entry.path):
        return False
    headings = re.findall(r"(?m)^#+ (.*)", opening(entry.path, 100_000).decode(errors="replace"))
    return kind_of(entry.path) == "markdown" and len(headings) == 1 and names.says_contents(headings[0])


def _has_more_to_say(page: Path) -> bool:
    items = len(re.findall(rb"(?m)^\W*?([-*+]|\d+\.) ", opening(page, 100_000)))
    return page.stat().st_size > _CONTENTS_BYTES + _ITEM_BYTES * max(items, len(links_in(page)))


class _List:
    def __init__(
        self, note: Path, found: list[Entry], top: Path, folder: Folder, items: list[Item] | None = None
    ) -> None:
        self.note, self._found = note, found
        self.items = items_in(note, folder) if items is None else items
        self._parents = {child: entry for entry in walk(found) for child in entry.children}
        addresses = [address for item in every(self.items) for address in item.addresses]
        targets = targets_of([*addresses, *links_in(note)], note, found, top)
        targets = {address: entry for address, entry in targets.items() if entry.path != note}
        self.mentioned = set(targets.values())
        self._targets = {
            item: list(dict.fromkeys(targets[each] for each in item.addresses if each in targets))
            for item in every(self.items)
        }
        # A lecture that is named twice has its place in the longer list.
        lengths = Counter(item.block for item, own in self._targets.items() if own)
        self.places: dict[Entry, Item] = {}
        for item in sorted(self._targets, key=lambda each: -lengths[each.block]):
            if entry := next((each for each in self._targets[item] if each not in self.places), None):
                self.places[entry] = item

    def listed(self) -> set[Entry]:
        return {self._lesson_of(entry) for own in self._targets.values() for entry in own}

    def is_contents_page(self) -> bool:
        """Whether it lists its own folder's files, and is named for that or stands for the folder."""
        holder = next((each for each in self._found if each.path == self.note and each.children), None)
        beside = [each for each in (holder.children if holder else walk(self._found)) if each.path]
        listed = set(walk(self.listed()))
        if holder and 3 * len(paths_of([holder])) < 2 * len(paths_of(self._found)):
            return False
        return len(listed) > 1 and 2 * len(listed.intersection(beside)) >= len(beside)

    def is_whole(self) -> bool:
        covered = set(paths_of(self.listed()))
        least = min(_LEAST_SHARE * len(paths_of(self._found)), _MANY_LISTED)
        series = [each for each in self._found if series_of(each) == "#"]
        has_series = sum(each in self.places for each in series) >= max(_LEAST_IN_SERIES, 0.8 * len(series))
        return len(self.places) >= _LEAST_LISTED and (len(covered) >= least or has_series)

    def _above(self, entry: Entry) -> list[Entry]:
        return [parent, *self._above(parent)] if (parent := self._parents.get(entry)) else []

    def _lesson_of(self, entry: Entry) -> Entry:
        """The folder that holds a listed file, if that is the only one there to have a line of its own."""
        for above in self._above(entry):
            if any(each in self.places and each is not entry for each in walk([above])):
                break
            if series_of(above):
                return above
        return entry

    def arranged(self) -> list[Entry]:
        places = {self._lesson_of(entry): item for entry, item in self.places.items()}
        for entry, item in places.items():
            if entry.path or series_of(entry):
                entry.caption = item.caption or entry.caption
            decks = [each for each in self._targets[item] if _goes_on_in(entry, each)]
            for number, deck in enumerate(decks, 1):
                if deck not in self.places and item.caption:
                    deck.caption = f"{item.caption} ({number})"
        order = {item: at for at, item in enumerate(every(self.items))}
        ranks = {entry: (order[item], 0) for entry, item in places.items()}
        # The files that share a row of a schedule, and a folder, follow one another.
        for entry, item in places.items():
            for at, other in enumerate(self._targets[item]):
                if other.path and not other.children and self._parents.get(other) is self._parents.get(entry):
                    ranks.setdefault(other, (order[item], at))
        found = self._in_order(self._found, ranks)
        # A folder that has a text of its own stays whole, because its notes' ids begin with that text's.
        held = {each for entry in walk(found) if entry.path or entry.site for each in walk(entry.children)}
        stands_for: dict[Item, Entry] = {}
        for entry, item in sorted(places.items(), key=lambda pair: order[pair[1]]):
            whole = next(each for each in (entry, *self._above(entry)) if each not in held)
            is_opened = not whole.path and any(each in places for each in walk(whole.children))
            if not is_opened and whole not in stands_for.values():
                stands_for[item] = whole
        tree = _without_wrappers(_tree(self.items, stands_for))
        if sum(len(each.children) > 1 and each not in self._parents.values() for each in tree) < 2:
            return found
        return self._with_the_rest(tree, found, set(stands_for.values()))

    def _in_order(self, siblings: list[Entry], ranks: dict[Entry, tuple[int, int]]) -> list[Entry]:
        """What is not listed keeps its place in a numbered series, and otherwise comes last."""
        for entry in siblings:
            entry.children = entry.children if entry.site else self._in_order(entry.children, ranks)
        own = {
            entry: min(at)
            for entry in siblings
            if (at := [ranks[each] for each in walk([entry]) if each in ranks])
        }
        ordered = sorted(own, key=own.__getitem__)
        for entry in siblings:
            if entry not in own and not _put_in_series(entry, siblings, dict.fromkeys(ordered, ordered)):
                is_first = entry.directory and names.place_in_teaching(entry.directory) < 0
                ordered.insert(0 if is_first and own else len(ordered), entry)
        return ordered

    def _with_the_rest(self, tree: list[Entry], found: list[Entry], placed: set[Entry]) -> list[Entry]:
        copies = {each.path or each.directory: each for each in walk(tree)}
        lists = {each: part for part in (tree, *(each.children for each in walk(tree))) for each in part}

        beside = {other: own[0] for own in self._targets.values() for other in own[1:]}

        def rest(siblings: list[Entry], is_lesson: bool) -> list[Entry]:
            """A folder whose lectures have moved to the list's parts is no part any more."""
            is_opened = not placed.isdisjoint(siblings)
            siblings = [copies[each.path or each.directory] if each in placed else each for each in siblings]
            left = []
            for entry in (each for each in siblings if each not in lists):
                if not placed.isdisjoint(walk(entry.children)):
                    left += rest(entry.children, is_lesson or bool(series_of(entry)))
                elif is_opened and (first := beside.get(entry)) in lists and first:
                    lists[entry] = lists[first]
                    lists[entry].insert(lists[entry].index(first) + 1, entry)
                elif _put_in_series(entry, siblings, lists):
                    continue
                elif is_lesson and is_opened:
                    next(lists[each] for each in reversed(siblings) if each in lists).append(entry)
                else:
                    left.append(entry)
            return left

        others = rest(found, False)
        return tree + others


def _goes_on_in(lecture: Entry, deck: Entry) -> bool:
    """A lecture may have a second deck, of the same series and beside the first."""
    places = [(each.path.parent, each.path.suffix) for each in (lecture, deck) if each.path]
    return len(places) == 2 and places[0] == places[1] and series_of(lecture) == series_of(deck) != ""


def _put_in_series(entry: Entry, siblings: list[Entry], lists: dict[Entry, list[Entry]]) -> bool:
    """After the file before it, or else before the one after it. `lists` gives the list that each is in."""
    series = [each for each in siblings if series_of(each) == series_of(entry) != ""]
    series.sort(key=lambda each: by_number(name_of(each, as_written=True)))
    at = series.index(entry) if series else 0
    neighbours = [*((each, 1) for each in reversed(series[:at])), *((each, 0) for each in series[at + 1 :])]
    for neighbour, offset in neighbours:
        if neighbour in lists:
            lists[entry] = lists[neighbour]
            lists[entry].insert(lists[entry].index(neighbour) + offset, entry)
            return True
    return False


def _tree(items: list[Item], stands_for: dict[Item, Entry]) -> list[Entry]:
    found: list[Entry] = []
    lone: list[Entry] = []
    for item in items:
        children = _tree(item.children, stands_for)
        if entry := stands_for.get(item):
            for child in children if entry.path else ():
                child.is_peer = True
            found.append(replace(entry, children=[*entry.children, *children]) if children else entry)
        elif children and item.caption:
            found.append(Entry(None, item.caption, children))
            lone += found[-1:] if len(children) == 1 else []
        else:
            found += children
    # A heading above a single lecture names it, unless it is one of several parts.
    parts = [each for each in found if each.children and each not in stands_for.values()]
    for part in lone:
        only = part.children[0]
        if 2 * len(lone) >= len(parts) or not only.caption:
            only.caption = only.caption or part.title
            found[found.index(part)] = only
    return found


def _without_wrappers(tree: list[Entry]) -> list[Entry]:
    """Such as the heading "Contents", or the README's title."""
    for entry in tree:
        is_heading = not entry.path and not entry.directory and not entry.site
        is_alone = not any(each.children for each in tree if each is not entry)
        if is_heading and (is_alone or names.says_contents(entry.title)):
            at = tree.index(entry)
            return _without_wrappers([*tree[:at], *entry.children, *tree[at + 1 :]])
    return tree
