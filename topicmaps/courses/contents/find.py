"""Finds a folder's lectures and their order: from a generator's table of contents, or as the files lie."""

import re
from importlib import import_module
from os.path import commonpath, normpath
from pathlib import Path

from topicmaps.courses.contents import names
from topicmaps.courses.contents.entries import INDEX_STEMS, Contents, Entry, index_of, paths_of, pruned, walk
from topicmaps.courses.contents.generators import generators_in
from topicmaps.courses.contents.latex import chapters_of, taken_in_by
from topicmaps.courses.contents.lectures import exports_elsewhere
from topicmaps.courses.contents.listed import as_listed
from topicmaps.courses.contents.obsidian import hide_unpublished
from topicmaps.courses.contents.order import links_in
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.folder import Folder
from topicmaps.courses.left_out import BESIDE, COPY, EDITION, PAGE
from topicmaps.courses.readers.registry import DECKS, NOTE_SUFFIXES, files_below, kind_of, opening
from topicmaps.courses.text import title_from_file

_LEAST_CHAPTERS = 3
_ASIDES = ("example", "demo", "paper", "reading", "resource", "extra")


def find_contents(directory: Path, folder: Folder) -> Contents:
    hide_unpublished(directory, folder)
    contents = _site(directory, folder) or _website(directory, folder) or _as_it_lies(directory, folder)
    if folder.has_inclusions:
        known = {*paths_of(contents.entries), contents.home()}
        wanted = [path for path in files_below(directory, underscored=True) if folder.is_included(path)]
        if any(kind_of(path) and path not in known for path in wanted):
            found = Plain(folder, directory).below(directory)
            contents.entries += pruned(
                found, {path for path in paths_of(found) if path in known or path not in wanted}
            )
    _hide_attachments(contents, directory, folder)
    return contents


def _site(directory: Path, folder: Folder) -> Contents | None:
    """Settings that list a front page at most may be left over from an earlier generator."""
    scant = None
    for generator in generators_in(directory):
        contents: Contents | None = import_module(generator.module).find(directory, folder)
        if contents and paths_of(contents.entries):
            contents.generator, contents.root = generator.name, directory
            if contents.book or len(paths_of(contents.entries)) > 1:
                return contents
            scant = scant or contents
    return scant


def _website(directory: Path, folder: Folder) -> Contents | None:
    """Pages that are written in HTML, and not made from the notes beside them."""
    index = index_of(directory)
    sources = [path for path in files_below(directory) if kind_of(path) in ("markdown", "notebook")]
    pages = [path for path in files_below(directory) if kind_of(path) == "html"]
    if index is None or not any(directory.glob("index.*htm*")) or 2 * len(sources) > len(pages) + 1:
        return None
    contents: Contents | None = import_module("topicmaps.courses.contents.website").find(directory, folder)
    if contents:
        # Slides are read though no page links to them.
        reached = {path.with_suffix("") for path in paths_of(contents.entries)}
        found = Plain(folder, directory).below(directory)
        others = [
            path for path in paths_of(found) if kind_of(path) == "html" or path.with_suffix("") in reached
        ]
        unwanted = {*others, *(path for path in paths_of(found) if not _is_taught(path, directory, folder))}
        contents.entries += pruned(found, unwanted)
    return contents


def _as_it_lies(directory: Path, folder: Folder) -> Contents:
    def site_in(place: Path) -> Entry | None:
        site = _site(place, folder)
        return (
            Entry(None, site.title or title_from_file(place.name), site.entries, site=site) if site else None
        )

    found = Plain(folder, directory, site_in).below(directory)
    books = [path for path in paths_of(found) if kind_of(path) == "latex"]
    chapters = {part for path in books for part in taken_in_by(path, folder)}
    found = pruned(found, chapters | exports_elsewhere(found, folder, directory))
    if not found:
        # Short pages are lessons after all, where there is nothing else.
        index = index_of(directory)
        pages = [path for path, reason in folder.left_out.items() if reason == PAGE and path != index]
        found = [Entry(path, is_listed=False) for path in pages]
    return _around_the_main_work(found, directory, folder) or Contents(
        directory, as_listed(found, directory, folder)
    )


def _around_the_main_work(found: list[Entry], directory: Path, folder: Folder) -> Contents | None:
    """A book or a site that outweighs the rest is the course. Slides and exercises follow its chapters."""
    sizes = {entry: len(paths_of(entry.children)) for entry in walk(found) if entry.site}
    for entry in walk(found):
        if entry.path and not entry.is_listed and kind_of(entry.path) in ("latex", "pretext"):
            size = (
                chapters_of(entry.path, folder)
                if kind_of(entry.path) == "latex"
                else _pretext_size(entry.path)
            )
            sizes |= {entry: size} if size >= _LEAST_CHAPTERS else {}
    if not sizes:
        return None
    main = max(sizes, key=sizes.__getitem__)
    peers = [entry for entry in sizes if 2 * sizes[entry] > sizes[main]]
    if len(peers) == 2 and bool(peers[0].site) != bool(peers[1].site):
        # One work, for print and for the web.
        book, site = sorted(peers, key=lambda entry: bool(entry.site))
        peers = [main := book if book.path and book.path.parent == directory else site]
        found = pruned(found, editions := set(paths_of([site if main is book else book])))
        for path in editions:
            folder.leave_out(path, EDITION)
    own = set(paths_of([main]))
    others = [path for path in paths_of(found) if path not in own]
    if main.site and (copies := _copies_among(others, own, folder)):
        found, others = pruned(found, copies), [path for path in others if path not in copies]
    # What lies among a site's pages and is not listed with them has been passed over.
    homes = {path.parent for path in own if main.site and kind_of(path) == "notebook"}
    taught = {path for path in others if _is_taught(path, directory, folder)}
    taught -= {path for path in taught if path.parent in homes and not folder.is_included(path)}
    if (
        len(peers) > 1
        or sum(path not in taught and not _is_aside(path, directory) for path in others) > 2 * sizes[main]
        or (main.site and len(taught) > 2 * sizes[main])
    ):
        return None
    for path in others:
        if path not in taught:
            folder.leave_out(path, BESIDE)
    contents = main.site or Contents(directory, [Entry(main.path, copies=main.copies)], book=main.path)
    contents.entries = [*contents.entries, *pruned(found, own | (set(others) - taught))]
    return contents


def _pretext_size(path: Path) -> int:
    """A PreTeXt document outweighs the rest, unless it is cut short."""
    return 99 if re.search(rb"</(pretext|mathbook)\s*>", opening(path, 50_000_000)) else 0


def _copies_among(others: list[Path], pages: set[Path], folder: Folder) -> set[Path]:
    """Notebooks that are named or titled as a site's pages are, if most are, were made from or for them."""
    stems = {path.stem for path in pages} - set(INDEX_STEMS)
    notebooks = [path for path in others if kind_of(path) == "notebook" and not folder.is_included(path)]
    copies = {path for path in notebooks if path.stem in stems}
    if 2 * len(copies) <= max(len(notebooks), len(stems)):
        titles = {title for page in pages if (title := _title_at_a_glance(page))}
        copies = {path for path in notebooks if {path.stem, _title_at_a_glance(path)} & titles}
    if 2 * len(copies) <= max(len(notebooks), len(stems)):
        return set()
    # So are those that bind them into chapters.
    place = Path(commonpath([path.parent for path in copies]))
    if not any(place in page.parents for page in pages):
        copies.update(path for path in notebooks if place in path.parents)
    for path in copies:
        folder.leave_out(path, COPY)
    return copies


def _title_at_a_glance(path: Path) -> str:
    text = opening(path).decode(errors="replace")
    heading = re.search(r'(?m)^(?:\s*")?# +([^"\\\n]+)|^(.+)\n[=*#]{3}', text)
    return (heading[1] or heading[2]).strip() if heading else ""


def _is_aside(path: Path, directory: Path) -> bool:
    parts = path.relative_to(directory).parts
    return any(part.removesuffix("s") in _ASIDES for part in parts)


def _is_taught(path: Path, directory: Path, folder: Folder) -> bool:
    if folder.is_included(path) or kind_of(path) in DECKS:
        return True
    places = [each for each in path.parents if directory in each.parents]
    if any(map(names.holds_software, places)) or (
        kind_of(path) == "markdown" and any(map(names.builds_a_program, places))
    ):
        return False
    if kind_of(path) == "notebook" and _is_aside(path, directory):
        return False
    is_notebook = kind_of(path) == "notebook" and not names.is_chore(path)
    return path.stem.lower() != "readme" and (is_notebook or names.says_teaching(path, directory))


def _hide_attachments(contents: Contents, directory: Path, folder: Folder) -> None:
    """A file that only hidden notes link to is hidden with them, and no lecture."""
    found = {entry.path for entry in walk(contents.entries) if entry.path and not entry.is_listed}
    found = {path for path in found if kind_of(path) != "markdown"}
    if not found:
        return
    notes = list(files_below(directory, NOTE_SUFFIXES, underscored=True))
    hidden = [note for note in notes if folder.is_hidden(note) and not folder.is_excluded(note)]
    hidden = [note for note in hidden if kind_of(note) != "html"]

    def linked(by: list[Path]) -> set[Path]:
        links = [(note, link) for note in by for link in links_in(note)]
        paths = {
            Path(normpath(place / link.lstrip("/")))
            for note, link in links
            for place in (note.parent, directory)
        }
        bare = {link for _, link in links}
        return {path for path in found if path in paths or path.name in bare}

    if attachments := linked(hidden):
        attachments -= linked([note for note in notes if not folder.is_hidden(note)])
        for path in attachments:
            folder.hide(path, "only a hidden note links to it")
        contents.entries = pruned(contents.entries, set(filter(folder.is_hidden, attachments)))
