"""A book that states its own units, such as an EPUB or PreTeXt: its pages get terms and links as notes do."""

from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.definitions import find_definitions
from topicmaps.courses.notes.labels import loose
from topicmaps.courses.notes.links import Linker
from topicmaps.courses.notes.note import Note
from topicmaps.courses.outline import Outline, Unit, descend
from topicmaps.courses.pages.prose import Element, absorb, owners
from topicmaps.courses.pages.site import Page, Site


class Book:
    def __init__(self, path: Path, folder: Folder, site: Site, outline: Outline) -> None:
        self._path, self._folder, self._site, self._outline = path, folder, site, outline
        self._notes: dict[Path, Note] = {}
        self._anchors: set[str] = set()
        self._pictures: dict[Element, str] = {}

    def anchor(self, wanted: str) -> str:
        """An id that no other of the book can be taken for, as references are matched loosely."""
        name = wanted
        while loose(name) in self._anchors:
            name = f"{name}-{len(self._anchors)}"
        self._anchors.add(loose(name))
        return name

    def add_page(
        self, stem: str, title: str, body: Element, first: Unit | None, starts: dict[Element, Unit]
    ) -> Page:
        """`first` has what precedes the headings in `starts`. Without it, the page is off the disc."""
        page = self._site.add_page(f"{self._path.stem}/{stem}", title, body)
        # A note is known by its path, and pictures are looked for beside it.
        note = Note(self._path.with_name(f"{self._path.stem}-{len(self._notes)}.page"), page, {}, "")
        self._notes[note.path] = note
        if first:
            first.link = first.link or page.link()
            for heading, unit in starts.items():
                unit.link = unit.link or page.link(heading.get("id"))
            note.unit, note.units = first, owners(body, first, starts)
        return page

    def show(self, picture: Element, address: str) -> None:
        """A picture that the site has already, and that is not to be looked for in the folder."""
        picture.attrib.pop("src", None)
        self._pictures[picture] = address

    def finish(self, whole: Unit) -> Unit:
        notes, shown = list(self._notes.values()), {unit for unit, _ in descend(whole.children or [whole])}
        for note in notes:
            note.unit = note.unit if note.unit in shown else None
            absorb(note.units)
            note.units = {element: unit for element, unit in note.units.items() if unit in shown}
        definitions, _ = find_definitions(notes)
        self._outline.mentions += [definition.mention for definition in definitions]
        arguments = (self._notes, definitions, lambda _: None, self._site, self._folder, self._folder.root)
        Linker(self._outline, *arguments).follow_links()
        for picture, address in self._pictures.items():
            picture.set("src", address)
        return whole
