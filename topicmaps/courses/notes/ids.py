"""Keeps the ids of Markdown notes, on which students' records depend, free of how a site presents them.

A note's id comes from its own title and its folder. A sidebar that renames or nests it changes nothing,
and neither does a deck or a notebook beside it. Only a book's table of contents has a say.
"""

from collections import Counter
from os.path import commonpath
from pathlib import Path

from topicmaps.courses.concepts.terms import boilerplate
from topicmaps.courses.contents.entries import INDEX_STEMS, Contents, walk
from topicmaps.courses.notes.note import Note
from topicmaps.courses.outline import Outline, Unit, descend
from topicmaps.courses.pages.prose import plain
from topicmaps.courses.readers.registry import kind_of
from topicmaps.courses.text import slug, title_from_file, unnumbered


def steady_ids(
    outline: Outline, notes: dict[Path, Note], lectures: dict[Path, Unit], contents: Contents, source: Path
) -> None:
    parents = dict(descend(outline.units))
    written = {
        note.unit: note
        for note in notes.values()
        if note.unit and note.unit in parents and kind_of(note.path) == "markdown"
    }
    _label(_slides(written))
    if not written or _is_book(contents, source):
        return
    # A README's list is such a sidebar too.
    is_listed = any(entry.caption for entry in walk(contents.entries))
    if contents.generator or is_listed:
        _label_notes(written, parents, boilerplate(outline))
        _label_folders(written, parents)
    others = {unit: path for path, unit in reversed(lectures.items())}
    others |= {note.unit: path for path, note in notes.items() if note.unit and note.unit not in written}
    names = {_name(unit) for unit in written}
    if is_listed:
        _label({part: f"part {part.title}" for part in parents if part.grouping and _name(part) in names})
    for unit, path in others.items():
        if _name(unit) in names:
            unit.label = f"{unit.label or unnumbered(unit.title)} {path.suffix}"
    if len(written) == 1 and others and not contents.home():
        # By itself, the one note would be the course, and its sections the chapters.
        sections = [unit for unit in next(iter(written)).children if unit not in others]
        _label({unit: unnumbered(unit.title) for unit in sections})


def _slides(written: dict[Unit, Note]) -> dict[Unit, str]:
    """A "#" heading begins a chapter in any other note, and has that id on a slide too."""
    return {
        slide: unnumbered(slide.title)
        for unit, note in written.items()
        if note.front.get("deck") and not note.text("title")
        for heading in note.page.body.iter("h1")
        if (slide := note.units.get(heading)) and slide in unit.children and slide.title == plain(heading)
    }


def _is_book(contents: Contents, source: Path) -> bool:
    if contents.root != source:
        return False
    return {
        "carpentries": True,
        "mdbook": (contents.top / "SUMMARY.md").is_file(),
        "mkdocs": "nav" in contents.settings or "pages" in contents.settings,
        "quarto": "book" in contents.settings,
        "myst": (source / "_toc.yml").is_file(),
    }.get(contents.generator, False)


def _label_notes(written: dict[Unit, Note], parents: dict[Unit, Unit | None], routine: set[Unit]) -> None:
    """But not those in a folder that has a text of its own, whose ids begin with that text's."""
    top = Path(commonpath([note.path.parent for note in written.values()]))
    holders = {
        note.path.parent: unit for unit, note in written.items() if note.path.stem.lower() in INDEX_STEMS
    }
    holders.pop(top, None)
    labels = {}
    for unit, note in written.items():
        is_held = any(holders.get(place) not in (None, unit) for place in note.path.parents)
        is_qualified = unit in routine and note.path.parent != top and parents[unit] is not None
        if not is_held and not is_qualified and not unit.id_titles:
            labels[unit] = unnumbered(note.page.title)
    _label(labels)


def _label_folders(written: dict[Unit, Note], parents: dict[Unit, Unit | None]) -> None:
    """A part that is just a folder's notes keeps that folder's id, whatever it is called."""
    paths = {note.path for note in written.values()}
    labels = {}
    for part in (unit for unit in parents if unit.grouping):
        held = {written[unit].path for unit, _ in descend(part.children) if unit in written}
        place = Path(commonpath([path.parent for path in held])) if held and held != paths else None
        if place and held == {path for path in paths if place in path.parents}:
            labels[part] = unnumbered(title_from_file(place.name))
    names = set(map(_name, written))
    _label({part: label for part, label in labels.items() if slug(label) not in names})


def _label(labels: dict[Unit, str]) -> None:
    """Namesakes are left to be numbered."""
    counts = Counter(map(slug, labels.values()))
    for unit, label in labels.items():
        if counts[slug(label)] == 1:
            unit.label = unit.label or label


def _name(unit: Unit) -> str:
    return slug(unit.label or unnumbered(unit.title))
