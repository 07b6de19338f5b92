"""PowerPoint presentations, shows and templates."""

from collections import Counter
from html import escape
from pathlib import Path

from topicmaps.courses.archive import open_archive
from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Outline, Unit
from topicmaps.courses.pages.site import Site
from topicmaps.courses.readers.decks.lecture import lecture
from topicmaps.courses.readers.decks.model import Deck, Frame, Section, Slide
from topicmaps.courses.readers.decks.names import is_default_section
from topicmaps.courses.readers.decks.xml import Node
from topicmaps.courses.readers.powerpoint.parts import Part, Parts, number, setting
from topicmaps.courses.readers.powerpoint.shapes import Shapes, placeholder_kind
from topicmaps.courses.text import tidy
from topicmaps.errors import TopicMapError


def read(path: Path, folder: Folder, site: Site, outline: Outline, export: Path | None = None) -> Unit:
    return lecture(_load(path, folder), path, folder, site, outline, export)


def is_private(path: Path, folder: Folder) -> bool:
    """Whether the file holds notes, comments or anything hidden, so that it must not be copied."""
    return _load(path, folder).is_private


def _load(path: Path, folder: Folder) -> Deck:
    with open_archive(path, folder, "a PowerPoint file") as archive:
        parts = Parts(archive, path)
        main = parts.related(parts[""], "officeDocument")
        if not str(main.root.tag).endswith("}presentation"):
            raise TopicMapError(
                "This cannot be read as a PowerPoint file. Save it again as .pptx.", str(path)
            )
        deck = Deck(tidy(parts.related(parts[""], "core-properties").root.findtext("{*}title", "")))
        listed = [
            (each.get("id"), main.relation(each)) for each in main.root.iterfind("{*}sldIdLst/{*}sldId")
        ]
        names = [(key, relation.target) for key, relation in listed if relation]
        numbers = {name: count for count, (_, name) in enumerate(names, 1)}
        width, height = (number(setting(main.root, "{*}sldSz", side)) or 9e6 for side in ("cx", "cy"))
        sections, languages = _sections(main.root), Counter[str]()
        for count, (key, name) in enumerate(names, 1):
            try:
                part = parts[name]
            except TopicMapError:
                folder.warn(f"Slide {count} is damaged, and is left out. Save the slides again.", path)
                deck.unshown.append("<hr>")
                continue
            slide = Slide(count, section=sections.get(key), is_hidden=part.root.get("show") in ("0", "false"))
            shapes = Shapes(part, parts, deck, numbers)
            for tree in part.root.iterfind("{*}cSld/{*}spTree"):
                slide.shapes += shapes.of(tree, Frame(0, 0, 1 / width, 1 / height))
            kind = shapes.layout.root.get("type")
            slide.layout = "header" if kind == "secHead" else "title" if kind == "title" else ""
            deck.slides.append(slide)
            deck.unshown += _remarks(part, parts)
            for run in part.root.iter("{*}r"):
                languages[setting(run, "{*}rPr", "lang")] += len(run.findtext("{*}t", ""))
        deck.language = max(languages, key=languages.__getitem__, default="")
    return deck


def _sections(presentation: Node) -> dict[str | None, Section]:
    """The section of each slide, by the slide's id."""
    sections: dict[str | None, Section] = {}
    for element in presentation.iterfind(".//{*}sectionLst/{*}section"):
        name = tidy(element.get("name", ""))
        section = Section("" if is_default_section(name) else name)
        sections |= {slide.get("id"): section for slide in element.iterfind(".//{*}sldId")}
    return sections


def _remarks(slide: Part, parts: Parts) -> list[str]:
    """The speaker's notes and reviewers' comments."""
    notes = parts.related(slide, "notesSlide").root.iter("{*}sp", "{*}pic")
    holders = [shape for shape in notes if placeholder_kind(shape) in ("body", "obj", "")]
    holders += [parts[name].root for name in slide.targets("comments")]
    lines = (line for holder in holders for line in holder.iter("{*}p", "{*}text", "{*}blip"))
    return [escape("".join(line.itertext())) or "<img>" * str(line.tag).endswith("blip") for line in lines]
