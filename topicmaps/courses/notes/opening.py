"""Opens a course's files, each by its reader. A bad file costs that file only."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from topicmaps.courses.contents.entries import Contents, Entry, walk
from topicmaps.courses.contents.names import says_contents
from topicmaps.courses.folder import Folder
from topicmaps.courses.hiding import hiding_mark
from topicmaps.courses.left_out import (
    COPY,
    EQUIPMENT,
    FIGURE,
    IGNORED,
    LINKED,
    UNLISTED,
    UNREADABLE,
    left_out,
    passed_over,
)
from topicmaps.courses.notes import loader
from topicmaps.courses.notes.note import Note, give_anchors, name_front_page, own_title, remove_placeholders
from topicmaps.courses.outline import Outline
from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.prose import Element
from topicmaps.courses.pages.site import Page, Site
from topicmaps.courses.readers.registry import DECKS, Reader, Sort, kind_of, opening, reader_of
from topicmaps.courses.text import title_from_file
from topicmaps.errors import Problem, TopicMapError


class Files:
    def __init__(
        self, contents: Contents, folder: Folder, site: Site, outline: Outline, *, alone: bool
    ) -> None:
        self.notes: dict[Path, Note] = {}
        self._contents, self._folder, self._site, self._outline = contents, folder, site, outline
        self._alone = alone
        self._loader = loader.current()
        self._home = contents.home()
        self._tried: set[Path] = set()
        self._entered = contents
        self.sites: dict[Path, Contents] = {}
        """The site that each note is written for."""
        self._faults: list[Problem] = []
        self._parts: set[Path] = set()
        """What documents take in or show as a figure."""

    def open_all(self, entries: list[Entry]) -> list[Entry]:
        """The entries that could be read, each once. PDFs come last, since they may be others' figures."""
        self._folder.is_reading = True
        self._enter(self._contents)
        self._loader.expect([entry.path for entry in walk(entries) if entry.path], self._folder)
        for is_late in (False, True):
            self._open_entries(entries, self._contents, is_late)
        self._enter(self._contents)
        for entry in walk(entries):
            note = self.notes.get(entry.path) if entry.path and not entry.is_listed else None
            if note and kind_of(note.path) == "org" and not len(note.page.body):
                # It holds settings for the other notes.
                self._folder.leave_out(note.path, EQUIPMENT)
                self._parts.add(note.path)
            if note and note.path in self._parts:
                self._site.withdraw(self.notes.pop(note.path).page)
        return self._readable(entries, set())

    def _open_entries(self, entries: list[Entry], site: Contents, is_late: bool) -> None:
        for entry in entries:
            if entry.path and (kind_of(entry.path) == "pdf") == is_late:
                self._enter(site)
                self._open_entry(entry, entry.path)
            self._open_entries(entry.children, entry.site or site, is_late)

    def _enter(self, site: Contents) -> None:
        folder, self._entered = self._folder, site
        folder.generator, folder.settings, folder.site_root = (
            site.generator,
            site.settings,
            site.root or folder.root,
        )

    def _open_entry(self, entry: Entry, path: Path) -> None:
        if path in self._parts and not entry.is_listed and not self._folder.is_included(path):
            self._folder.leave_out(path, FIGURE)
            return
        self._open(path, entry.copies)
        # What is made from LaTeX or a note may show what its source hides.
        if path not in self._site.lectures and kind_of(path) in DECKS and not self._folder.is_hidden(path):
            entry.path = next((copy for copy in entry.copies if self._open(copy, [])), path)
        for copy in entry.copies:
            if copy != entry.path:
                self._folder.leave_out(copy, COPY)
                if entry.path in self._site.lectures and entry.path:
                    self._site.lectures[copy] = self._site.lectures[entry.path]

    def _open(self, path: Path, copies: list[Path]) -> bool:
        # Sphinx's settings may give reStructuredText any extension.
        reader = reader_of(path) or (reader_of(Path("a.rst")) if self._folder.generator == "sphinx" else None)
        if (
            reader
            and path not in self._tried
            and ((self._alone and not self._tried) or not self._folder.is_hidden(path))
        ):
            is_source = self._alone and not self._tried
            self._tried.add(path)
            self._folder.watched[path] = None
            before = set(self._folder.used) if kind_of(path) == "latex" else None
            with self._guarded(path, is_source), self._loader.opening(path):
                _check_kind(path, reader)
                if reader.sort is Sort.NOTE:
                    self._load(reader, path, is_source)
                else:
                    read = reader.imported().read
                    export = next((copy for copy in copies if kind_of(copy) == "pdf"), None)
                    extra = {"export": export} if reader.module in DECKS else {}
                    self._site.lectures[path] = read(path, self._folder, self._site, self._outline, **extra)
            if before is not None:
                self._parts |= self._folder.used - before - {path}
        return path in self.notes or path in self._site.lectures

    def _load(self, reader: Reader, path: Path, is_source: bool) -> None:
        folder, top = self._folder, self._contents.top
        warned = len(folder.warnings)
        front, head, body = self._loaded(reader, path)
        if not is_source and (reason := hiding_mark(front)):
            folder.hide(path, reason)
            if folder.is_hidden(path):
                # Warnings quote the text, and students see them.
                folder.warnings[:] = [each for each in folder.warnings[:warned] if each.file != str(path)]
                return
        self._tidy(body)
        name = path.relative_to(top if path.is_relative_to(top) else folder.root).with_suffix("").as_posix()
        note = Note(path, self._site.add_page(name, "", body), front, head)
        if self._contents.title and path.parent == top and path.stem == "index":
            if self._contents.generator == "bookdown" and len(body.findall("h1")) > 1:
                # The title is the book's, and each of these headings begins a chapter.
                front.pop("title", None)
            name_front_page(note, self._contents.title)
        note.page.title, note.page.language = own_title(note), note.text("lang", "language")
        self._site.language = self._site.language or note.page.language
        self._parts.update(each for each in front.get("included") or () if isinstance(each, Path))
        figures = [unquote(each) for each in body.xpath(".//img/@src") if each.lower().endswith(".pdf")]
        self._parts.update(filter(None, (folder.find([path.parent / each]) for each in figures)))
        self.notes[path], self.sites[path] = note, self._entered

    def _loaded(self, reader: Reader, path: Path) -> "loader.Loaded":
        """It takes their text to tell whether a front page or a table of contents is a chapter."""
        front, head, body = loaded = self._loader.load(reader, path, self._folder, whole=path == self._home)
        if self._loader.is_skimming:
            title = own_title(Note(path, Page("", "", body), front, head))
            if says_contents(title):
                return self._loader.load(reader, path, self._folder, whole=True)
        return loaded

    def reopen(self, note: Note, site: Contents) -> bool:
        """Gives a note the text that its file has now. False if its front matter or its title is another."""
        reader, title = reader_of(note.path), note.page.title
        if not reader or not loader.is_kept(reader) or self._folder.is_hidden(note.path):
            return False
        _check_kind(note.path, reader)
        self._enter(site)
        (front, head, note.page.body), stands_alone = loader.parse(reader, note.path, self._folder)
        self._enter(self._contents)
        self._tidy(note.page.body)
        return bool(stands_alone) and (front, head, own_title(note)) == (note.front, note.head, title)

    def _tidy(self, body: Element) -> None:
        remove_hidden(body)
        remove_placeholders(body)
        give_anchors(body, ascii_only=self._contents.generator == "mkdocs")

    @contextmanager
    def _guarded(self, path: Path, is_source: bool) -> Iterator[None]:
        outline = self._outline
        lists: tuple[list[Any], ...] = (outline.mentions, outline.references, outline.prerequisites)
        lengths = [len(each) for each in lists]
        try:
            with self._site.undoing():
                yield
            return
        except TopicMapError as error:
            fault = error.problem
        except RecursionError:
            fault = Problem("The material is nested too deeply to be read.", str(path), code="unreadable")
        except Exception as error:  # A damaged file makes a library raise nearly anything.
            message = (
                f"This cannot be read ({type(error).__name__}: {str(error)[:200]}). Save or export it again."
            )
            fault = Problem(message, str(path), code="unreadable")
        if is_source:
            raise TopicMapError(fault.message, fault.file, fault.line)
        for each, length in zip(lists, lengths, strict=True):
            del each[length:]
        self._faults.append(fault)
        self._folder.warnings.append(fault)
        self._folder.leave_out(path, UNREADABLE)

    def _readable(self, entries: list[Entry], seen: set[Path]) -> list[Entry]:
        """The title of a file that is left out goes with it, and its children take its place."""
        kept = []
        for entry in entries:
            path = entry.path
            is_read = (
                path is not None and path not in seen and (path in self.notes or path in self._site.lectures)
            )
            is_repeated = path in seen
            seen.update([path] if path and is_read else [])
            entry.children = self._readable(entry.children, seen)
            if path and not is_read:
                by_folder = "" if entry.is_listed else title_from_file(path.parent.name)
                entry.path, entry.title = None, entry.title if is_repeated else by_folder
            kept += [entry] if is_read or (entry.title and entry.children) else entry.children
        return kept

    def note(self, path: Path) -> Note | None:
        """None if it is hidden or cannot be read."""
        self._open(path, [])
        return self.notes.get(path)

    def linked(self, path: Path) -> Note | None:
        is_new = path not in self.notes
        if is_new and self._contents.only_listed and kind_of(path) == "markdown":
            self._folder.leave_out(path, UNLISTED)
            return None
        if (note := self.note(path)) and is_new and not self._alone:
            self._folder.leave_out(path, LINKED)
        return note

    def may_stand_alone(self) -> bool:
        """A README is not the course in place of lectures that their author meant to be read."""
        return {IGNORED, UNREADABLE}.isdisjoint(each.reason for each in left_out(self._folder))

    def nothing_read(self, source: Path) -> TopicMapError:
        missed = passed_over(left_out(self._folder))
        faults = self._faults or [each for each in self._folder.warnings if each.code == "unreadable"]
        if faults:
            fault = faults[0]
            message = (
                f"None of the documents here can be read. {Path(fault.file or '').name}: {fault.message}"
            )
        elif missed:
            message = (
                f"All that is here is left out. {missed[0].file}: {missed[0].reason}. --include takes it in."
            )
            return TopicMapError(message, str(source), code="left-out")
        else:
            message = "There are no notes with any text here. Write some, with # headings."
        return TopicMapError(message, str(source))


def _check_kind(path: Path, reader: Reader) -> None:
    """Any bytes pass for notes, which would then be a page of nonsense."""
    start = opening(path, 64)
    if start.startswith(b"version https://git-lfs."):
        raise TopicMapError("This only stands in for a file in Git LFS. Run `git lfs pull`.", str(path))
    if start.startswith(b"%PDF-") and reader.module != "pdf":
        raise TopicMapError("This is a PDF. Give it a name that ends in .pdf.", str(path))
