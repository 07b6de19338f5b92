"""Reads a saved note again, among stand-ins for the other notes that have only their names and anchors."""

from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents
from topicmaps.courses.folder import Folder
from topicmaps.courses.hiding import obey_hiding
from topicmaps.courses.notes.definitions import Definition, find_definitions
from topicmaps.courses.notes.labels import body_with
from topicmaps.courses.notes.links import Linker
from topicmaps.courses.notes.note import Note, divide
from topicmaps.courses.notes.opening import Files
from topicmaps.courses.outline import Evidence, Mention, Outline, Unit, descend
from topicmaps.courses.pages.site import Site
from topicmaps.courses.previews.amending import SavedNote, Section
from topicmaps.courses.previews.skeleton import Place, sections_of
from topicmaps.courses.text import excerpt
from topicmaps.courses.to_topic_map import description, section_ids
from topicmaps.packing import unpack


class Rereader:
    def __init__(self, skeleton: dict[str, Any]) -> None:
        """Of `Build.skeleton`."""
        self._title, self._material = skeleton["title"], skeleton["material"]
        self._folder = folder = Folder.knowing(skeleton["folder"])
        self._site, pages = Site.knowing(skeleton["site"])
        self._notes: dict[Path, Note] = {}
        self.places: dict[Path, tuple[Place, Contents]] = {}
        """Of the notes that can be read again, with the site that each is written for."""
        top = skeleton["top"]
        for path, page, front, head, (generator, root), labels, place in skeleton["notes"]:
            self._notes[path] = Note(path, pages[page], unpack(front) if front else {}, head)
            pages[page].body = body_with(labels)
            if place:
                self.places[path] = Place(*place), Contents(top, [], generator=generator, root=root)
        outline = Outline(self._title, units=[Unit(title, link=link) for title, link in skeleton["units"]])
        contents = Contents(top, [], generator=skeleton["generator"])
        self._files = Files(contents, folder, self._site, outline, alone=False)
        definitions = _definitions(skeleton["terms"])
        self._linker = Linker(outline, self._notes, definitions, self._notes.get, self._site, folder, top)

    def reread(self, path: Path) -> SavedNote | None:
        """None where only the whole course can tell what may be published, or under which ids.

        That is so if the note now says anything else about itself, or reaches for a file that the course has
        not used so far.
        """
        if path not in self.places:
            return None
        note, folder = self._notes[path], self._folder
        stand_in, used = note.page.body, set(folder.used)
        # What git tracks may have changed since, which is no reason to wait for the whole course.
        folder.rules, folder.warnings = [], []
        obey_hiding(folder)
        try:
            with self._site.on_trial() as added:
                saved = self._reread(note, *self.places[path])
                files = added()
            if not saved or files is None or len(folder.used) > len(used):
                return None
            named = {self._material + name: each for name, each in files.items()} if self._material else {}
            return saved._replace(files=named)
        finally:
            note.page.body, note.unit, note.units, folder.used = stand_in, None, {}, used
            self._linker.forget(note)

    def _reread(self, note: Note, place: Place, site: Contents) -> SavedNote | None:
        if not self._files.reopen(note, site):
            return None
        self._linker.name_references(note)
        unit = Unit(
            note.page.title, excerpt=excerpt(note.description), glossary=place.is_glossary, id=place.id
        )
        if divide(note, unit):
            return None
        parents = {each: parent for each, parent in descend(unit.children, unit) if parent}
        if place.has_labels:
            # A student's record must not be kept under an id that the whole course would not give.
            for each, (id_, _, _) in zip(parents, place.sections, strict=False):
                each.id = id_
            if sections_of(unit, set(parents)) != place.sections:
                return None
        else:
            for each, id_ in section_ids(unit).items():
                each.id = id_
        find_definitions([note])
        self._linker.follow(note)
        self._site.write(note.page, self._title)
        sections = [
            Section(each.id, parent.id, each.title, description(each), _address(each, place))
            for each, parent in parents.items()
        ]
        unit.children += map(Unit, place.below)
        return SavedNote(place.id, description(unit), sections, [each[0] for each in place.sections], {})


def _address(section: Unit, place: Place) -> str:
    return place.address and place.address + section.link.partition("#")[2]


def _definitions(terms: list[list[Any]]) -> list[Definition]:
    nowhere, element = Unit(""), body_with([])
    return [
        Definition(
            Mention(
                name, nowhere, Evidence.GLOSSARY if is_listed else Evidence.DEFINITION, link, "", aliases
            ),
            element,
        )
        for name, aliases, link, is_listed in terms
    ]
