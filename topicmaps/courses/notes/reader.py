"""Reads what a table of contents lists, notes and lectures alike, into one outline."""

import posixpath
import re
from collections import Counter
from pathlib import Path
from urllib.parse import quote

from topicmaps.courses.contents.entries import Contents, Entry, walk
from topicmaps.courses.contents.names import frames_a_course, says_contents
from topicmaps.courses.contents.shape import series_of
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes import loader
from topicmaps.courses.notes.definitions import find_definitions, in_note
from topicmaps.courses.notes.ids import steady_ids
from topicmaps.courses.notes.labels import name_references
from topicmaps.courses.notes.links import Linker
from topicmaps.courses.notes.note import Note, divide, is_glossary, second_title, title_heading
from topicmaps.courses.notes.opening import Files
from topicmaps.courses.notes.titles import (
    by_title_numbers,
    has_no_title,
    in_parts,
    tell_apart,
    without_common_start,
)
from topicmaps.courses.outline import Outline, Unit, descend
from topicmaps.courses.pages.prose import HEADINGS, plain
from topicmaps.courses.pages.site import Site
from topicmaps.courses.previews.skeleton import Skeleton
from topicmaps.courses.text import excerpt, tidy, title_from_file

_LEAST_FILES = 3
_LEAST_LINKS = 5


def read(source: Path, contents: Contents, folder: Folder) -> Outline:
    return _Course(source, contents, folder).read()


def _is_mostly_links(note: Note) -> bool:
    links = [
        link for link in note.page.body.xpath(".//li//a | .//td//a") if "://" not in link.get("href", "")
    ]
    letters = sum(len(link.text_content()) for link in links)
    return len(links) >= _LEAST_LINKS and 3 * letters > len(tidy(note.page.body.text_content()))


def _has_contents(note: Note) -> bool:
    return any(says_contents(plain(heading)) for heading in note.page.body.iter(*HEADINGS))


class _Course:
    def __init__(self, source: Path, contents: Contents, folder: Folder) -> None:
        self._source, self._contents, self._folder = source, contents, folder
        self._site = Site(contents.language)
        self._outline = Outline(contents.title)
        self._files = Files(contents, folder, self._site, self._outline, alone=source.is_file())
        self._notes = self._files.notes
        self._origins: dict[Unit, Path] = {}
        self._captions: dict[Unit, str] = {}

    def read(self) -> Outline:
        outline, folder, files = self._outline, self._folder, self._files
        entries = files.open_all(self._contents.entries)
        home = self._unlisted(self._contents.home())
        glossaries = [note for path in self._glossaries() if (note := self._unlisted(path))]
        name_references(self._notes, folder, self._contents.top)
        listed = [entry.path for entry in walk(entries) if entry.path]
        self._arrange(entries or ([Entry(home.path)] if home and files.may_stand_alone() else []), home)
        for note in glossaries:
            if not note.unit and note is not home:
                self._read_glossary(note)
        if not outline.units:
            raise files.nothing_read(self._source)
        outline.title = outline.title or title_from_file(self._source.name)
        steady_ids(outline, self._notes, self._site.lectures, self._contents, self._source)
        for unit, caption in self._captions.items():
            unit.id_titles, unit.title = unit.id_titles or (unit.title,), caption
        folder.lectures |= dict.fromkeys([*([home.path] if home else []), *listed])
        folder.lectures |= {note.path: None for note in glossaries if note.units}

        loader.current().arranged(outline)
        loader.current().report(0.65)
        definitions, sections = find_definitions(list(self._notes.values()))
        outline.mentions += [definition.mention for definition in definitions]
        linker = Linker(
            outline, self._notes, definitions, files.linked, self._site, folder, self._contents.top
        )
        linker.follow_links()
        linker.follow_prerequisites()
        loader.current().report(0.7)
        self._site.publish(outline)
        outline.skeleton = Skeleton(outline, self._contents, files, definitions, self._site, folder).plain
        if any(path in self._notes for path in listed) or not listed:
            pages = {note.page.link(): note.path for note in self._notes.values()}
            outline.on_site = lambda link: self._published(sections.get(link, link), pages)
        return outline

    def _unlisted(self, path: Path | None) -> Note | None:
        return self._files.note(path) if path and self._source.is_dir() and self._folder.holds(path) else None

    def _glossaries(self) -> list[Path]:
        return list(self._contents.glossaries()) if self._source.is_dir() else []

    def _arrange(self, entries: list[Entry], home: Note | None) -> None:
        first = entries[0] if entries else Entry(None)
        is_only = len(entries) == 1 and not first.children and not self._contents.title
        if (
            first.path in self._site.lectures
            and first.path
            and (is_only or first.path == self._contents.book)
        ):
            self._read_book(self._site.lectures[first.path], is_only)
            self._outline.units += self._units(entries[1:])
            if home and not is_only:
                self._read_home(home)
        elif first.path and is_only and (home is None or home.path == first.path):
            self._read_whole(self._notes[first.path])
        else:
            self._outline.units = self._units(entries)
            if home:
                self._read_home(home)

    def _unit(self, note: Note, title: str = "") -> Unit:
        originals = [each for each in [note.front.get("original")] if isinstance(each, Path)]
        return Unit(
            title or note.page.title,
            more_links=[self._site.attach(path, self._folder.root, self._folder) for path in originals],
            label=note.text("id"),
            link=note.page.link(),
            excerpt=excerpt(note.description),
            aliases=[note.page.title, *note.names("aliases")],
            glossary=is_glossary(title or note.page.title) or note.path.stem.lower() == "glossary",
            subtitle=second_title(note),
        )

    def _units(self, entries: list[Entry]) -> list[Unit]:
        """A part that a note begins, as in bookdown, holds the notes that follow."""
        units: list[Unit] = []
        chapters: list[Unit] = []
        captions: dict[Unit, Entry] = {}
        into = units
        for entry in entries:
            note = self._notes.get(entry.path) if entry.path else None
            if note and (part := note.text("part")):
                units.append(Unit(part, grouping=True))
                into = units[-1].children
                # Each part may well have its own "Introduction".
                tell_apart(chapters, self._origins)
                chapters = []
                if not len(note.page.body) and not entry.children:
                    continue
            if note and not entry.children and says_contents(note.page.title) and _is_mostly_links(note):
                continue
            if note:
                unit = self._unit(note, entry.title)
            elif entry.path:
                unit = self._site.lectures[entry.path]
                unit.title = entry.title or unit.title
            else:
                unit = Unit(entry.title or "Untitled", grouping=True)
            unit.is_peer = entry.is_peer
            beside = divide(note, unit) if note else []
            if note and (listing := self._unlisted(entry.listed_in)):
                for each in (unit, *beside):
                    each.id_titles = listing.page.title, each.title
            if beside and self._is_one_chapter(entry, entries) and not any(each.grouping for each in beside):
                for each in beside:
                    each.is_peer = True
                unit.children, beside = unit.children + beside, []
            unit.children += self._units(entry.children)
            into.append(unit)
            captions |= {unit: entry} if entry.caption else {}
            if (
                entry.path
                and not entry.title
                and (not note or note.front.get("deck") or note.path.suffix != ".md")
            ):
                self._origins[unit] = entry.path
                chapters.append(unit)
            for each in beside:
                (units if each.grouping else into).append(each)
                into = each.children if each.grouping else into
        home = self._notes.get(self._contents.home() or Path()) if captions else None
        titles = Counter([*(unit.title for unit in captions), home.page.title if home else ""])
        unsure = [
            unit
            for unit, entry in captions.items()
            if titles[unit.title] > 1 or has_no_title(unit, entry.path, self._notes.get(entry.path or Path()))
        ]
        tell_apart(chapters, self._origins)
        self._captions |= without_common_start(chapters)
        self._captions |= {unit: captions[unit].caption for unit in unsure}
        if not captions and not any(entry.is_listed for entry in entries):
            units = by_title_numbers(units)
        if not any(entry.children or entry.title for entry in entries):
            units = in_parts(units)
        return [unit for unit in units if unit.children or not unit.grouping]

    def _is_one_chapter(self, entry: Entry, siblings: list[Entry]) -> bool:
        """However many "#" headings it has, if it has one line in a table of contents, or a number."""
        if self._contents.generator in ("bookdown", "sphinx") or len(siblings) < _LEAST_FILES:
            return False
        return bool(self._contents.generator or entry.caption or series_of(entry))

    def _read_book(self, whole: Unit, is_only: bool) -> None:
        """Its title is the course's, and its sections are the chapters."""
        outline = self._outline
        outline.title, outline.excerpt, outline.units = whole.title, whole.excerpt, whole.children
        if is_only and all(unit.link.partition("#")[0] == whole.link for unit in whole.children):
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
        is_chapter = self._contents.generator == "bookdown"
        if unit is None:
            unit = self._unit(note)
            beside = divide(note, unit)
            lesson = self._contents.addresses.startswith("flat")
            parts = {each.title for each in outline.units if each.grouping}
            is_contents = _is_mostly_links(note) or sum(each.title in parts for each in unit.children) > 1
            is_contents |= note.path.suffix != ".md" and _has_contents(note)
            has_sections = len(unit.children + beside) > 1 and not (is_contents or says_contents(unit.title))
            if note.path.stem.lower() == "index" and has_sections and not lesson:
                outline.units[:0] = [unit, *beside]
            else:
                note.unit, note.units = None, {}
        elif unit in outline.units[:-1] and not (unit.children or any(in_note(note)) or is_chapter):
            outline.units.remove(unit)
            note.unit, note.units = None, {}
        title = note.page.title
        is_section = says_contents(title) or (frames_a_course(title) and " " not in title)
        if note.text("title") or (title_heading(note.page.body) is not None and not is_section):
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

    def _published(self, link: str, pages: dict[str, Path]) -> str:
        """Where the author's generator puts what a link leads to."""
        page, mark, anchor = link.partition("#")
        contents = self._contents
        if page not in pages:
            return link if page.lower().endswith(".pdf") else ""
        if pages[page] in contents.published:
            address = quote(contents.published[pages[page]], safe="/#")
            return address + ("?id=" if address.startswith("#") and anchor else mark) + anchor
        page = re.sub(r"(?i)(^|/)(readme|_index)\.html$", r"\1index.html", page)
        if contents.addresses.startswith("flat"):
            page = posixpath.basename(page)
        if contents.addresses.endswith("folders"):
            page = re.sub(r"(^|/)index\.html$", r"\1", page).replace(".html", "/")
        return page + mark + anchor
