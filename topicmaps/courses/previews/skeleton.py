"""What it takes to read one note of a course again, as plain data: no text, only names and anchors."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from topicmaps.courses.contents.entries import Contents
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.definitions import Definition
from topicmaps.courses.notes.labels import labels_in
from topicmaps.courses.notes.note import Note
from topicmaps.courses.notes.opening import Files
from topicmaps.courses.outline import Evidence, Outline, Unit, descend
from topicmaps.courses.pages.site import Site
from topicmaps.packing import pack


class Place(NamedTuple):
    """Where a note lies on the disc."""

    id: str
    is_glossary: bool
    sections: list[list[str]]
    """In their order, each with its id, its parent's id and its title."""
    has_labels: bool
    """The ids of its sections come from the whole course, as those of slides do."""
    below: list[str]
    """The titles of the other notes that it holds."""
    address: str
    """The IRI of its page, up to where an anchor follows."""


@dataclass
class Skeleton:
    outline: Outline
    contents: Contents
    files: Files
    definitions: list[Definition]
    site: Site
    folder: Folder

    def plain(self, locate: Callable[[str], str]) -> dict[str, Any]:
        """Once the units have their ids. `rereading.py` is the other end."""
        parents = dict(descend(self.outline.units))
        mentions = (each.mention for each in self.definitions)
        return {
            "title": self.outline.title,
            "top": self.contents.top,
            "generator": self.contents.generator,
            "folder": self.folder.knowledge(),
            "site": self.site.knowledge(),
            "units": [[unit.title, unit.link] for unit in parents],
            "terms": [
                [each.name, each.aliases, each.link, each.evidence is Evidence.GLOSSARY] for each in mentions
            ],
            "notes": [self._note(note, parents, locate) for note in self.files.notes.values()],
        }

    def _note(self, note: Note, parents: dict[Unit, Unit | None], locate: Callable[[str], str]) -> list[Any]:
        front, site = packed_front(note.front), self.files.sites[note.path]
        place = _place(note, parents, locate) if front else None
        settings: list[str | Path | None] = [site.generator, site.root]
        labels = labels_in(note.page.body)
        return [note.path, note.page.name, front, note.head, settings, labels, place and list(place)]


def packed_front(front: dict[str, Any]) -> bytes | None:
    try:
        return pack(front)
    except (TypeError, ValueError, OverflowError, RecursionError):
        return None


def sections_of(unit: Unit, own: set[Unit]) -> list[list[str]]:
    return [
        [each.id, parent.id, each.title]
        for each, parent in descend([child for child in unit.children if child in own], unit)
        if parent
    ]


def _place(note: Note, parents: dict[Unit, Unit | None], locate: Callable[[str], str]) -> Place | None:
    """None unless the note is one unit of the disc, with all its sections below it."""
    if not (unit := note.unit) or not unit.id:
        return None
    own = {each for each in note.units.values() if each in parents} - {unit}
    if any(each.is_peer or not (parents[each] is unit or parents[each] in own) for each in own):
        return None
    sections = sections_of(unit, own)
    if len(sections) != len(own):
        return None
    has_labels = bool(note.front.get("deck")) or any(each.label for each in own)
    below = [each.title for each in unit.children if each not in own]
    address = locate(note.page.link("a")).removesuffix("a")
    return Place(unit.id, unit.glossary, sections, has_labels, below, address)
