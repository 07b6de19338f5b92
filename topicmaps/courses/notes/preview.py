"""Puts a saved note into the outline that was read before, while all other notes stay as they are."""

from collections import defaultdict, deque
from dataclasses import dataclass
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.definitions import find_definitions
from topicmaps.courses.notes.links import Linker
from topicmaps.courses.notes.note import Note, divide
from topicmaps.courses.notes.opening import Files
from topicmaps.courses.outline import Outline, Unit, descend
from topicmaps.courses.pages.site import Site
from topicmaps.courses.text import excerpt


@dataclass
class Previewer:
    outline: Outline
    files: Files
    linker: Linker
    site: Site
    folder: Folder

    def reread(self, path: Path) -> bool:
        """Whether that could be done. If not, the outline is of no more use.

        Only the whole course tells what is hidden. So this declines a note that now says anything else
        about itself, or that reaches for a file which the course has not used so far.
        """
        note, shown = self.files.notes.get(path), dict(descend(self.outline.units))
        if not note or not (unit := note.unit) or unit not in shown:
            return False
        sections = {each for each in note.units.values() if each in shown} - {unit}
        if any(each.is_peer or shown[each] not in (unit, *sections) for each in sections):
            return False
        known = len(self.folder.used), len(self.files.notes)
        if not self.files.reopen(note):
            return False
        self.linker.name_references(note)
        fresh = Unit(unit.title, excerpt=excerpt(note.description), glossary=unit.glossary)
        if divide(note, fresh):
            return False
        _carry_over(note, unit, fresh, sections)
        # Slides get their ids from the whole course, and a student's record must not be kept under another.
        is_labelled = note.front.get("deck") or any(each.label for each in sections)
        if is_labelled and set(note.units.values()) != {unit, *sections}:
            return False
        find_definitions([note])
        self.linker.follow(note)
        if known != (len(self.folder.used), len(self.files.notes)):
            return False
        self.site.publish_again(self.outline, note.page)
        return True


def _carry_over(note: Note, unit: Unit, fresh: Unit, sections: set[Unit]) -> None:
    """A section whose title and parent are the same stays the same object, with its terms and its links."""
    kept, pending = {fresh: unit}, [(unit, fresh)]
    while pending:
        old, new = pending.pop()
        namesakes: dict[str, deque[Unit]] = defaultdict(deque)
        for child in filter(sections.__contains__, old.children):
            namesakes[child.title].append(child)
        for child in new.children:
            if namesakes[child.title]:
                kept[child] = namesakes[child.title].popleft()
                kept[child].link = child.link
                pending.append((kept[child], child))
        other_notes = [child for child in old.children if child not in sections]
        old.children = [kept.get(child, child) for child in new.children] + other_notes
        old.excerpt, old.prose = new.excerpt, new.prose
    note.unit, note.units = unit, {element: kept.get(each, each) for element, each in note.units.items()}
