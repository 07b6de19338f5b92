"""One text document: its front matter, its page, and the units that its headings make."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lxml.etree import XPath

from topicmaps.courses.contents.entries import INDEX_STEMS
from topicmaps.courses.outline import Nesting, Unit
from topicmaps.courses.pages.prose import HEADINGS, Element, absorb, owners, plain
from topicmaps.courses.pages.site import Page
from topicmaps.courses.readers.markdown.syntax import to_html
from topicmaps.courses.text import fold, tidy, title_from_file, unnumbered

_IDS = XPath("descendant::*/@id", smart_strings=False)
_GLOSSARY = re.compile(
    r"(\w+ )?(glossary|glossar|glossaire|glosario|glossario|glossário"
    r"|woordenlijst|глоссарий|术语表|用語集)( of .*)?"
    r"|key terms|terminology|vocabulary|definitions|terms"
)
_NOT_A_TOPIC = re.compile(
    r"solutions?|hints?|answers?|(table of )?contents|challenge( \d+)?|callout|note|tip"
)


@dataclass(eq=False)
class Note:
    path: Path
    page: Page
    front: dict[str, Any]
    head: str
    """The front matter as it is written."""
    units: dict[Element, Unit] = field(default_factory=dict)
    """Empty for a note that is readable but not on the disc."""
    unit: Unit | None = None

    @property
    def description(self) -> str:
        return self.text("description", "summary", "abstract")

    def text(self, *keys: str) -> str:
        return next((tidy(self.front[key]) for key in keys if isinstance(self.front.get(key), str)), "")

    def names(self, key: str) -> list[str]:
        """A value or a list of them. YAML reads a wiki link as a list in a list."""
        pending, names = [self.front.get(key)], []
        for _ in range(4):
            names += [tidy(item) for item in pending if isinstance(item, str) and item.strip()]
            pending = [item for each in pending if isinstance(each, list) for item in each][:1000]
        return names

    def line_of(self, text: str) -> int | None:
        lines = self.head.split("\n")
        start = next((at for at, line in enumerate(lines) if re.match(r"(?i)\s*(pre)?requi", line)), 0)
        return next((at + 1 for at, line in enumerate(lines) if at >= start and text in line), None)


def title_heading(body: Element) -> Element | None:
    """The heading that names the whole note."""
    headings = (each for each in body.iter(*HEADINGS) if _box_of(each) is None and plain(each))
    if (first := next(headings, None)) is None or first.tag == "h1":
        return first
    return first if first.getprevious() is None and all(each.tag > first.tag for each in headings) else None


def own_title(note: Note) -> str:
    if title := note.text("title"):
        return title_text(title)
    if (heading := title_heading(note.page.body)) is not None:
        return plain(heading)
    return _title_of_file(note.path)


def name_front_page(note: Note, course_title: str) -> None:
    """An untitled one is called by the heading that it opens with, or else as the course is."""
    body = note.page.body
    if note.text("title") or title_heading(body) is not None:
        return
    if len(body) and body[0].tag in HEADINGS and plain(body[0]):
        body[0].tag = "h1"
    else:
        note.front["title"] = course_title


def second_title(note: Note) -> str:
    """What tells a note from others that all carry the course's name as their title."""
    if subtitle := note.text("subtitle"):
        return title_text(subtitle)
    # In a deck or a notebook, the next heading names the lecture. In other notes, it is just a section.
    if note.page.body.find(".//h1[@data-title]") is None:
        return ""
    texts = (plain(each) for each in note.page.body.iter(*HEADINGS) if _box_of(each) is None)
    return next((text for text in texts if text and text != note.page.title), "")


def _title_of_file(path: Path) -> str:
    is_index = path.stem.lower() in INDEX_STEMS
    return title_from_file(path.parent.name if is_index else path.stem)


def title_text(markdown: str) -> str:
    return " ".join(plain(block) for block in to_html(f"# {markdown}")) or markdown


def is_glossary(title: str) -> bool:
    return bool(_GLOSSARY.fullmatch(fold(unnumbered(title)).rpartition(": ")[2]))


def remove_placeholders(body: Element) -> None:
    """Such as "%chapter%. " at the start of a heading, where the author's own script puts a number."""
    for heading in body.iter(*HEADINGS):
        heading.text = heading.text and re.sub(r"^%[a-z_]+%[.:] ", "", heading.text)


def give_anchors(body: Element, ascii_only: bool) -> None:
    """Headings get the anchors that the author's site gives them: GitHub's, or with `ascii_only` MkDocs'."""
    seen = Counter(_IDS(body))
    for heading in body.iter(*HEADINGS):
        if heading.get("id"):
            continue
        text = plain(heading).lower()
        if ascii_only:
            text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
        anchor = re.sub(r"[^\w\s-]", "", text)
        anchor = re.sub(r"[-\s]+", "-", anchor.strip()) if ascii_only else anchor.replace(" ", "-")
        anchor = wanted = anchor or "section"
        while seen[anchor]:
            anchor = f"{wanted}{'_' if ascii_only else '-'}{seen[wanted]}"
            seen[wanted] += 1 if seen[anchor] else 0
        seen[anchor] += 1
        heading.attrib.update({"id": anchor, "data-derived": ""})


def divide(note: Note, unit: Unit, *, whole_course: bool = False) -> list[Unit]:
    """Makes units of the headings below `unit`, and returns those that stand beside it.

    A reader may mark a heading as the note's title whatever follows (`data-title`), as no topic
    (`data-minor`), or as a part that holds the chapters after it (`data-part`).
    """
    body = note.page.body
    title = title_heading(body)
    headings = [each for each in body.iter(*HEADINGS) if each.get("data-minor") is None and plain(each)]
    is_whole = title is not None and title.get("data-title") is not None
    if title is not None and not is_whole:
        peers = any(
            each.tag == title.tag and each is not title and _box_of(each) is None for each in headings
        )
        stated = note.text("title")
        if (whole_course and (peers or note.text("part")) and fold(stated) != fold(plain(title))) or (
            stated and fold(title_text(stated)) != fold(plain(title)) and (peers or title.tag != "h1")
        ):
            title = None
    beside: list[Unit] = []
    chapters, nesting = beside, Nesting(unit.children)
    if whole_course and note.text("part"):
        nesting.add(Unit(note.text("part"), grouping=True), 0)
    starts: dict[Element, Unit] = {}
    glossary_level = 0 if unit.glossary else None
    for heading in headings:
        text, level, box = plain(heading), int(heading.tag[1]), _box_of(heading)
        if glossary_level is not None and level <= glossary_level:
            glossary_level = None
        if heading is title or glossary_level is not None:
            continue
        section = Unit(text, link=note.page.link(heading.get("id")), glossary=is_glossary(text))
        if id_title := heading.attrib.pop("data-id-title", ""):
            section.id_titles = (id_title,)
        if box is not None:
            if box[0] is heading and _box_of(box) is None and not _NOT_A_TOPIC.fullmatch(fold(text)):
                nesting.attach(section)
                starts[box] = section
            continue
        starts[heading] = section
        if re.fullmatch(r"(table of )?contents", fold(text)):
            continue
        section.grouping = heading.get("data-part") is not None
        if section.grouping and whole_course:
            nesting.add(section, 0)
        elif section.grouping:
            beside.append(section)
            chapters, nesting = section.children, Nesting(section.children)
        elif (
            title is not None
            and heading.tag == title.tag
            and not (whole_course or is_whole or note.text("title"))
        ):
            nesting = Nesting(section.children)
            chapters.append(section)
        else:
            # A slide that only announces a section holds those after it, though its heading is as theirs.
            nesting.add(section, level - 0.5 * (heading.find("span[@data-divider]") is not None))
        glossary_level = level if section.glossary else None
    note.unit, note.units = unit, owners(body, unit, starts)
    absorb(note.units)
    return beside


def _box_of(element: Element) -> Element | None:
    for ancestor in element.iterancestors():
        if (
            ancestor.tag in ("blockquote", "details", "li", "dd", "td")
            or "aside" in ancestor.get("class", "").split()
        ):
            return ancestor
    return None
