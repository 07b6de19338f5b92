"""Markdown notes: one file, or a folder of them."""

import posixpath
import re
from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents, Entry
from topicmaps.courses.contents.find import find_contents
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.definitions import find_definitions, in_note
from topicmaps.courses.notes.links import Linker
from topicmaps.courses.notes.note import (
    Note,
    divide,
    give_anchors,
    is_glossary,
    own_title,
    title_heading,
)
from topicmaps.courses.outline import Outline, Unit, descend
from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.site import Site
from topicmaps.courses.readers.registry import Sort, reader_of
from topicmaps.courses.text import excerpt, title_from_file
from topicmaps.errors import TopicMapError


def read(source: Path, folder: Folder) -> Outline:
    if source.is_file() and reader_of(source) and source.name != "SUMMARY.md":
        return _Notes(Contents(folder.root, [Entry(source)]), folder, alone=True).read(source)
    folder.watched[folder.root] = None
    return _Notes(find_contents(folder), folder, alone=False).read(source)


class _Notes:
    def __init__(self, contents: Contents, folder: Folder, *, alone: bool) -> None:
        self._contents, self._folder, self._alone = contents, folder, alone
        self._site = Site(contents.language)
        self._notes: dict[Path, Note] = {}
        self._outline = Outline(contents.title)

    def read(self, source: Path) -> Outline:
        outline, entries = self._outline, self._contents.entries
        home = None if self._alone else self._contents.home()
        home = home if home and self._folder.holds(home) else None
        entries = entries or [Entry(home)]
        if (
            len(entries) == 1
            and entries[0].path
            and not entries[0].children
            and not self._contents.title
            and home in (None, entries[0].path)
        ):
            if _is_lecture(entries[0].path):
                self._read_only_lecture(entries[0].path)
            else:
                self._read_whole(self._open(entries[0].path))
        else:
            outline.units = self._units(entries)
            if home:
                self._read_home(self._open(home))
        if not self._alone:
            for path in self._contents.glossaries():
                if self._folder.holds(path) and not self._open(path).unit:
                    self._read_glossary(self._open(path))
        if not outline.units:
            raise TopicMapError(
                "There are no notes with any text here. Write some, with # headings.", str(source)
            )
        outline.title = outline.title or title_from_file(self._folder.root.name)

        definitions, sections = find_definitions(list(self._notes.values()))
        outline.mentions += [definition.mention for definition in definitions]
        linker = Linker(
            outline, self._notes, definitions, self._open, self._site, self._folder, self._contents.top
        )
        linker.follow_links()
        linker.follow_prerequisites()
        self._site.publish(outline)
        pages = {note.page.link() for note in self._notes.values()}
        if pages:
            outline.on_site = lambda link: (
                _published(sections.get(link, link), self._contents)
                if link.partition("#")[0] in pages
                else ""
            )
        return outline

    def _open(self, path: Path) -> Note:
        if path not in self._notes:
            front, head, body = _function(path)(path, self._folder)
            remove_hidden(body)
            give_anchors(body, ascii_only=self._contents.addresses == "folders")
            top = self._contents.top if path.is_relative_to(self._contents.top) else self._folder.root
            page = self._site.add_page(path.relative_to(top).with_suffix("").as_posix(), "", body)
            note = self._notes[path] = Note(path, page, front, head)
            page.title = own_title(note)
            self._site.language = self._site.language or note.text("lang", "language")
        return self._notes[path]

    def _unit(self, note: Note, title: str = "") -> Unit:
        return Unit(
            title or note.page.title,
            label=note.text("id"),
            link=note.page.link(),
            excerpt=excerpt(note.text("description", "summary", "abstract")),
            aliases=[note.page.title, *note.names("aliases")],
            glossary=is_glossary(title or note.page.title) or note.path.stem.lower() == "glossary",
        )

    def _units(self, entries: list[Entry]) -> list[Unit]:
        units = []
        for entry in entries:
            if entry.path and _is_lecture(entry.path):
                try:
                    unit = self._lecture(entry.path)
                except TopicMapError as error:
                    self._folder.warnings.append(error.problem)
                    continue
                unit.title = entry.title or unit.title
                unit.children += self._units(entry.children)
                units.append(unit)
                continue
            note = self._open(entry.path) if entry.path else None
            if note and (note.unit or str(note.front.get("draft")).lower() == "true"):
                if not note.unit:
                    del self._notes[note.path]
                    self._site.withdraw(note.page)
                note = None
            unit = self._unit(note, entry.title) if note else Unit(entry.title or "Untitled", grouping=True)
            beside = divide(note, unit) if note else []
            unit.children += self._units(entry.children)
            if note or unit.children:
                units += [unit, *beside]
        # Every deck may carry the course's name as its title.
        titles = [unit.title for unit in units]
        for path, unit in self._site.lectures.items():
            if unit in units and titles.count(unit.title) > 1:
                unit.title = title_from_file(path.stem)
        return units

    def _lecture(self, path: Path) -> Unit:
        unit: Unit = _function(path)(path, self._folder, self._site, self._outline)
        self._site.lectures[path] = unit
        return unit

    def _read_only_lecture(self, path: Path) -> None:
        """Its title is the course's, and its sections are the chapters."""
        outline, whole = self._outline, self._lecture(path)
        outline.title, outline.excerpt, outline.units = whole.title, whole.excerpt, whole.children
        if all(unit.link.partition("#")[0] == whole.link for unit in whole.children):
            outline.link = whole.link
        if not whole.children or any(mention.unit is whole for mention in outline.mentions):
            whole.children = []
            outline.units = [whole, *outline.units]

    def _read_whole(self, note: Note) -> None:
        """The only note: its title is the course's, and its headings are the chapters."""
        whole = self._unit(note)
        divide(note, whole, whole_course=True)
        heading = title_heading(note.page.body)
        if not note.text("title") and heading is not None and note.units[heading] is not whole:
            whole.title = note.page.title = title_from_file(note.path.stem)
        self._outline.title, self._outline.excerpt = whole.title, whole.excerpt
        chapters, whole.children = whole.children, []
        # What stands above the first chapter needs a place only if it introduces something.
        if (not chapters and (whole.prose or heading is not None)) or self._defines(note, whole):
            chapters.insert(0, whole)
        self._outline.units = chapters

    @staticmethod
    def _defines(note: Note, unit: Unit) -> bool:
        return any(definition.mention.unit is unit for definition in in_note(note))

    def _read_home(self, note: Note) -> None:
        """The front page describes the course. An index.md with sections of its own is a chapter too."""
        outline, unit = self._outline, note.unit
        if unit is None:
            unit = self._unit(note)
            beside = divide(note, unit)
            lesson = self._contents.addresses.startswith("flat")
            if note.path.stem.lower() == "index" and len(unit.children + beside) > 1 and not lesson:
                outline.units[:0] = [unit, *beside]
            else:
                note.unit, note.units = None, {}
        elif unit in outline.units[:-1] and not unit.children and not any(in_note(note)):
            outline.units.remove(unit)
            note.unit, note.units = None, {}
        if note.text("title") or title_heading(note.page.body) is not None:
            outline.title = outline.title or note.page.title
        else:
            note.page.title = outline.title or note.page.title
        outline.excerpt = unit.excerpt

    def _read_glossary(self, note: Note) -> None:
        unit = self._unit(note)
        beside = divide(note, unit)
        glossaries = [each for each, _ in descend([unit, *beside]) if each.glossary]
        self._outline.units += glossaries
        note.unit = unit if unit.glossary else None
        note.units = {element: each for element, each in note.units.items() if each.glossary}


def _is_lecture(path: Path) -> bool:
    reader = reader_of(path)
    return reader is not None and reader.sort is Sort.LECTURE


def _function(path: Path) -> Any:
    if (reader := reader_of(path)) is None:
        raise TopicMapError("This is not a kind of file that can be read.", str(path))
    return reader.function()


def _published(link: str, contents: Contents) -> str:
    page, mark, anchor = link.partition("#")
    page = re.sub(r"(?i)(^|/)(readme|_index)\.html$", r"\1index.html", page)
    if contents.addresses.startswith("flat"):
        page = posixpath.basename(page)
    if contents.addresses.endswith("folders"):
        page = re.sub(r"(^|/)index\.html$", r"\1", page).replace(".html", "/")
    return page + mark + anchor
