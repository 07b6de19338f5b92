"""Parses notes, unless that was done before or another process is doing it.

A parsed note is kept with every call that its reader made to the `Folder`, and with the answers. It is used
again only if the same calls give the same answers, and making them has the same effects on the folder too.
Whoever keeps the notes drops them all when a file comes or goes, or one changes that is no plain note.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from hashlib import file_digest
from pathlib import Path
from typing import TYPE_CHECKING, Any

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Outline, descend
from topicmaps.courses.readers.registry import NOTE_SUFFIXES, Reader, kind_of, reader_of
from topicmaps.errors import TopicMapError
from topicmaps.packing import pack, unpack

if TYPE_CHECKING:
    from topicmaps.courses.notes.helpers import Helpers
    from topicmaps.courses.pages.prose import Element

    Loaded = tuple[dict[str, Any], str, Element]

# reStructuredText is parsed earlier, to find the table of contents.
_KEPT = ("markdown", "notebook", "word", "org", "html")
_BYTES_FOR_A_HELPER = 400_000
"""Parsing this much takes about as long as starting a process."""
_BYTES_FOR_SKIMMING = 400_000
"""Less Markdown than this is parsed whole in the time that a server takes to start."""
_LEAST_LETTERS = 50_000
_SKIMMING_SHARE = 0.1
_OPENING_SHARE = 0.6

_current: ContextVar[NoteLoader | None] = ContextVar("loader", default=None)


def current() -> NoteLoader:
    return _current.get() or NoteLoader(None, lambda done, file: None)


def is_kept(reader: Reader) -> bool:
    return reader.module in _KEPT


def is_plain_note(path: str) -> bool:
    """The others may hold settings, macros or templates for all notes."""
    name = os.path.basename(path).lower()  # noqa: PTH119 (it takes text, which is faster)
    is_template = name.endswith((".html", ".htm")) and ("layouts" in path or "_includes" in path)
    return name.endswith(NOTE_SUFFIXES) and not (name.startswith("_") or name == "index.rmd" or is_template)


def is_large(outline: Outline) -> bool:
    """A smaller course is read whole too quickly for anyone to gain by being shown less."""
    return sum(len(each.text) for unit, _ in descend(outline.units) for each in unit.prose) >= _LEAST_LETTERS


class Skimmed(Exception):
    """The outline has been told of a course whose notes were only skimmed. The reading must begin again."""


class NoteLoader:
    def __init__(
        self,
        earlier: dict[str, bytes] | None,
        progress: Callable[[float, Path | None], None],
        *,
        helpers: int = 0,
        crashing: Collection[Path] = (),
        outlined: Callable[[Outline], None] | None = None,
    ) -> None:
        """`outlined` is told a large course's chapters and sections, as early as they are known."""
        self._outlined = outlined
        self.is_skimming = False
        self.notes: dict[str, bytes] = {}
        """The next reading's `earlier`. Without earlier ones, none are kept."""
        self._earlier, self._progress, self._crashing = earlier, progress, crashing
        self._most_helpers = helpers
        self._helpers: Helpers | None = None
        self._expected = self._opened = 0
        self._shares = (0.0, _OPENING_SHARE)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """For the courses that are built in this block."""
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)
            self._close_helpers()

    def expect(self, paths: list[Path], folder: Folder) -> None:
        """These files are about to be opened, in this order."""
        self._expected += len(paths)
        if not (self._most_helpers or self._outlined) or self._helpers:
            return
        sizes = {}
        for path in paths:
            if (reader := reader_of(path)) and is_kept(reader):
                with suppress(OSError):
                    sizes[path] = path.stat().st_size
        skimmable = [path for path in sizes if kind_of(path) == "markdown"]
        # Decks, PDFs and books are not kept, and would be read twice. A sole note is arranged by its text.
        if self._outlined and len(sizes) == len(set(paths)) and len(skimmable) > 2:
            self.is_skimming = sum(map(sizes.__getitem__, skimmable)) >= _BYTES_FOR_SKIMMING
        if self.is_skimming:
            self._shares = (0, _SKIMMING_SHARE)
        sizes = {
            path: size
            for path, size in sizes.items()
            if str(path) not in (self._earlier or ())
            and not (self.is_skimming and kind_of(path) == "markdown")
        }
        if count := min(self._most_helpers, sum(sizes.values()) // _BYTES_FOR_A_HELPER, len(sizes) // 4):
            from topicmaps.courses.notes.helpers import Helpers

            self._helpers = Helpers([path for path in sizes if path not in self._crashing], folder, count)

    def arranged(self, outline: Outline) -> None:
        """Once the units are final, before links, pages and concepts are worked out. May raise `Skimmed`."""
        tell, self._outlined = self._outlined, None
        if tell and (self.is_skimming or is_large(outline)):
            tell(outline)
        if self.is_skimming:
            self.is_skimming, self._earlier = False, (self._earlier or {}) | self.notes
            self._expected, self._opened, self._shares = 0, 0, (_SKIMMING_SHARE, _OPENING_SHARE)
            self._close_helpers()
            raise Skimmed

    def _close_helpers(self) -> None:
        if self._helpers:
            self._helpers.close()
        self._helpers = None

    def report(self, done: float) -> None:
        """Between the steps that follow the opening of files. Whoever is told may end the reading."""
        self._progress(done, None)

    @contextmanager
    def opening(self, path: Path) -> Iterator[None]:
        """Around the reading of any file, so that it is known which one has crashed or hangs."""
        if path in self._crashing:
            raise TopicMapError("Reading this crashed or took too long. Save or export it again.", str(path))
        self._opened += 1
        first, last = self._shares
        done = first + (last - first) * self._opened / max(self._expected, self._opened)
        self._progress(done, path)
        try:
            yield
        finally:
            self._progress(done, None)

    def load(self, reader: Reader, path: Path, folder: Folder, *, whole: bool) -> Loaded:
        """Unless it is needed `whole`, a note may have little but its headings while `is_skimming`."""
        skim = {"is_skimmed": True} if self.is_skimming and not whole and reader.module == "markdown" else {}
        if skim or self._earlier is None or not is_kept(reader):
            _prepare(reader, path, folder)
            loaded: Loaded = reader.imported().load(path, folder, **skim)
            return loaded
        kept = self._earlier.get(str(path)) or (self._helpers and self._helpers.take(path))
        if not (kept and (restored := _restore(kept, reader, path, folder))):
            restored, kept = parse(reader, path, folder)
        if kept:
            self.notes[str(path)] = kept
        return restored


def parse(reader: Reader, path: Path, folder: Folder) -> tuple[Loaded, bytes | None]:
    """The note, and the same as bytes if it can be used again."""
    _prepare(reader, path, folder)
    identity, warned = _identity(path, folder), len(folder.warnings)
    with folder.recording() as calls:
        front, head, body = loaded = reader.imported().load(path, folder)
    if None in calls or not identity:
        return loaded, None
    numbers = {element: number for number, element in enumerate(body.iter())}
    elements = [
        [numbers.get(each.getparent()), each.tag, dict(each.items()), each.text, each.tail]
        for each in numbers
    ]
    try:
        return loaded, pack([identity, calls, folder.warnings[warned:], front, head, elements])
    except (TypeError, ValueError, OverflowError, RecursionError):
        return loaded, None


def _restore(kept: bytes, reader: Reader, path: Path, folder: Folder) -> Loaded | None:
    from lxml.etree import SubElement

    from topicmaps.courses.pages import prose

    identity, calls, warnings, front, head, elements = unpack(kept)
    if identity != _identity(path, folder):
        return None
    _prepare(reader, path, folder)
    warned = len(folder.warnings)
    if not folder.answers_as_before(calls):
        return None
    made = [body := prose.parse("")]
    try:
        _, body.tag, attributes, body.text, body.tail = elements[0]
        body.attrib.update(attributes)
        for parent, tag, attributes, text, tail in elements[1:]:
            made.append(element := SubElement(made[parent], tag, attributes))
            element.text, element.tail = text, tail
    except ValueError:
        return None  # HTML's parser takes names that lxml will not make.
    folder.warnings[warned:] = warnings
    return front, head, body


def _prepare(reader: Reader, path: Path, folder: Folder) -> None:
    """A site's settings are read once, which must not count as the doing of whichever note is first."""
    if reader.module in ("markdown", "notebook"):
        from topicmaps.courses.readers.markdown.project import project_of

        project_of(path.parent, folder)


def _identity(path: Path, folder: Folder) -> list[Any] | None:
    try:
        with path.open("rb") as file:
            return [file_digest(file, "sha256").digest(), folder.generator, str(folder.site_root)]
    except OSError:
        return None
