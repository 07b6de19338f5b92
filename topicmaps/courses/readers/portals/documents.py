"""The text and the sections of the PDFs, decks and documents in a package.

The file itself stays what its item opens, exactly as the teacher published it.
"""

import posixpath
from pathlib import Path
from urllib.parse import unquote

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Nesting, Outline, Paragraph, Unit, descend
from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.prose import Element, absorb, owners, plain
from topicmaps.courses.pages.site import Site
from topicmaps.courses.readers.portals.package import Package
from topicmaps.courses.readers.portals.pages import addresses, unlink
from topicmaps.courses.readers.registry import Sort, reader_of

# The other readers' files lean on files beside them, or are as likely a worksheet's source as a lecture.
_WHOLE_IN_ONE_FILE = ("pdf", "powerpoint", "opendocument_slides", "word", "epub")
_MOST_NESTED_SECTIONS = 20
"""A longer document gives only its outermost sections, so that one handout does not take over the disc."""


class Documents:
    def __init__(self, package: Package, site: Site, outline: Outline) -> None:
        self._package, self._site, self._outline = package, site, outline
        self._root = package.scratch / "documents"
        self._waiting: dict[str, tuple[Unit, bytes | Path]] = {}

    def add(self, unit: Unit, name: str, content: bytes | Path) -> None:
        """`name` is the one under which the site has the file."""
        self._waiting.setdefault(name, (unit, content))

    def read(self) -> None:
        """Comes once the package's own units stand, so that their ids do not depend on it."""
        language = self._site.language
        for name, (unit, content) in self._waiting.items():
            path = self._root / name
            reader = reader_of(path)
            if not reader or reader.module not in _WHOLE_IN_ONE_FILE or ".." in Path(name).parts:
                continue
            found, module = Outline(""), reader.imported()
            read = module.read if reader.sort is Sort.LECTURE else module.load
            try:
                if not path.resolve().is_relative_to(self._root):
                    continue
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content if isinstance(content, bytes) else content.read_bytes())
                # A folder of its own, whose warnings would name a temporary file.
                folder = Folder(self._root)
                with self._site.undoing():
                    if reader.sort is Sort.LECTURE:
                        whole = read(path, folder, self._site, found)
                    else:
                        whole = self._note(name, unit.title, read(path, folder)[2])
            except Exception:  # Whatever is wrong with it, students can still download it.
                self._package.leave_out(f"The text of {posixpath.basename(name)}", "it cannot be read")
                continue
            self._adopt(unit, whole, found)
        self._site.language = language

    def settle(self) -> None:
        """Once the site is published: no file of the course may stay in the temporary folder."""
        for name, content in self._outline.files.items():
            if isinstance(content, Path) and content.is_relative_to(self._package.scratch):
                self._outline.files[name] = content.read_bytes()

    def _note(self, name: str, title: str, body: Element) -> Unit:
        remove_hidden(body)
        for element, attribute in addresses(body):
            if not element.get(attribute).startswith(("http://", "https://", "data:", "mailto:", "#")):
                unlink(element, attribute)
        page = self._site.add_page(posixpath.splitext(name)[0], title, body)
        whole = Unit(title, link=page.link())
        nesting, starts = Nesting(whole.children), {}
        for number, heading in enumerate(body.iter("h1", "h2", "h3"), 1):
            if text := plain(heading):
                heading.set("id", heading.get("id") or f"section-{number}")
                starts[heading] = Unit(text, link=page.link(heading.get("id")))
                nesting.add(starts[heading], int(heading.tag[1]))
        absorb(owners(body, whole, starts))
        return whole

    def _adopt(self, unit: Unit, whole: Unit, found: Outline) -> None:
        merged = [whole]
        # A lone section is the document over again.
        while len(merged[-1].children) == 1:
            merged.append(merged[-1].children[0])
        for each in merged:
            unit.prose += _prose_for(unit, each)
        if whole.link and _file(whole) != _file(unit) and not merged[-1].children:
            unit.more_links.append(whole.link)
        if unit.excerpt in ("", posixpath.basename(unquote(unit.link))):
            unit.excerpt = next((each.excerpt for each in merged if each.excerpt), unit.excerpt)
        sections = merged[-1].children
        homes = dict.fromkeys(merged, unit)
        if sum(1 for _ in descend(sections)) > _MOST_NESTED_SECTIONS:
            for section in sections:
                for each, _ in descend(section.children):
                    homes[each] = section
                    section.prose += _prose_for(section, each)
                section.children = []
        for each, _ in descend(sections):
            each.label, each.grouping = "", False
        unit.children += sections
        for mention in found.mentions:
            mention.unit = homes.get(mention.unit, mention.unit)
        self._outline.mentions += found.mentions
        self._outline.references += found.references


def _file(unit: Unit) -> str:
    return unit.link.partition("#")[0]


def _prose_for(unit: Unit, other: Unit) -> list[Paragraph]:
    """Another unit's paragraphs, whose anchors hold only in its own file."""
    return [each if _file(unit) == _file(other) else each._replace(anchor="") for each in other.prose]
