"""Follows the links and prerequisites of notes: to other notes, headings, terms, pictures and downloads."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from urllib.parse import unquote

from topicmaps.courses.concepts.names import term_key
from topicmaps.courses.concepts.terms import boilerplate
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.addresses import EXTERNAL, Addresses, Hidden
from topicmaps.courses.notes.definitions import Definition
from topicmaps.courses.notes.index import add_index_terms
from topicmaps.courses.notes.labels import Labels, loose, marked
from topicmaps.courses.notes.note import Note, own_title
from topicmaps.courses.outline import Evidence, Mention, Node, Outline, Unit, descend
from topicmaps.courses.pages.prose import Element, around, line_of, outside_code, plain
from topicmaps.courses.pages.site import Site, show_missing
from topicmaps.courses.readers.registry import NOTE_SUFFIXES
from topicmaps.courses.text import Speller, sentence_at, title_from_file, unnumbered

_NAVIGATION = re.compile(r"\W*(next|previous|prev|back|home|up|top)( (page|chapter|to .*))?(:.*|\W*)", re.I)


@dataclass
class Target:
    link: str
    node: Node | None = None


class Linker:
    def __init__(
        self,
        outline: Outline,
        notes: dict[Path, Note],
        definitions: list[Definition],
        open_note: Callable[[Path], Note | None],
        site: Site,
        folder: Folder,
        top: Path,
    ) -> None:
        self._outline, self._notes, self._open, self._site = outline, notes, open_note, site
        self._folder, self._top = folder, top
        self._defined = {
            element: each.mention
            for each in definitions
            for element in each.element.iter()
            if element.tag != "a" or not element.get("href")
        }
        self._entries = {each.element: each.mention for each in definitions if each.mention.unit.glossary}
        self._terms: dict[str, Mention] = {}
        for each in sorted(definitions, key=lambda each: each.mention.evidence is not Evidence.GLOSSARY):
            for name in (each.mention.name, *each.mention.aliases):
                self._terms.setdefault(term_key(name), each.mention)
        self._by_name: dict[str, Note] = {}
        for spell in (self._file_names, self._titles):
            for note in notes.values():
                for name in spell(note):
                    self._by_name.setdefault(loose(name), note)
        routine = boilerplate(outline)
        self._sections: dict[str, Unit] = {}
        for unit, _ in descend(outline.units):
            if unit not in routine:
                self._sections.setdefault(loose(unnumbered(unit.title)), unit)
        self._addresses = Addresses(notes, folder, top)
        self._labels = Labels(notes, self._addresses)

    def follow_links(self) -> None:
        add_index_terms(self._outline, list(self._notes.values()))
        done = 0
        # A link may open a note that is not in the table of contents, whose links count in turn.
        while pending := list(self._notes.values())[done:]:
            done += len(pending)
            for note in pending:
                self._follow(note)

    def forget(self, note: Note) -> None:
        """Its anchors, since it has another text."""
        self._labels.forget(note)

    def name_references(self, note: Note) -> None:
        """Of a note that has a new text, before it is divided."""
        self._labels.forget(note)
        self._labels.name_references(note)

    def follow(self, note: Note) -> None:
        """The links of a note that has a new text."""
        add_index_terms(self._outline, [note])
        self._labels.forget(note)
        self._follow(note)

    def _follow(self, note: Note) -> None:
        self._labels.name_references(note)
        for frame in note.page.body.xpath(".//iframe[@src] | .//embed[@src] | .//object[@data]"):
            _link_to_embedded(frame)
        for element in list(note.page.body.iter("a")):
            self._link(note, element)
        for element in outside_code(note.page.body, "img", "video", "audio", "source"):
            self._embed(note, element)

    def follow_prerequisites(self) -> None:
        for note in list(self._notes.values()):
            for written in note.names("requires") + note.names("prerequisites") if note.unit else ():
                whole = self._required(note, written)
                for name in [written] if whole else filter(None, map(str.strip, re.split("[,;]", written))):
                    node = whole or self._required(note, name)
                    if node and note.unit:
                        self._outline.prerequisites.append((note.unit, node))
                        continue
                    message = f'The prerequisite "{name}" is not a note, heading or term of this course.'
                    self._folder.warn(f"{message} {self._speller.hint(name)}", note.path, note.line_of(name))

    @cached_property
    def _speller(self) -> Speller:
        stems = [note.path.stem for note in self._notes.values() if note.unit]
        titles = [unit.title for unit, _ in descend(self._outline.units)]
        return Speller([*stems, *(mention.name for mention in self._terms.values()), *titles])

    def _required(self, note: Note, name: str) -> Node | None:
        name = name.strip("[]\"' ").partition("|")[0]
        file, _, anchor = name.partition("#")
        with suppress(Hidden):
            if (path := self._addresses.file(note, file)) and (
                path in self._notes or path in self._site.lectures
            ):
                return self._at(path, anchor).node
        target = self._named(note, name)
        return target.node if target else None

    def _link(self, note: Note, element: Element) -> None:
        href = element.get("href")
        if href and href.startswith("www."):
            element.set("href", href := f"https://{href}")
        if href and EXTERNAL.match(href):
            return
        try:
            target = self._target(note, element)
        except Hidden:
            target = None
        if target is None:
            element.attrib.pop("href", None)
            return
        if target.link:
            element.set("href", target.link if EXTERNAL.match(target.link) else note.page.href(target.link))
        unit = note.units.get(element)
        if (
            unit is None
            or target.node is None
            or "footnote" in (element.get("class") or element.getparent().get("class", ""))
        ):
            return
        if unit.glossary:
            if entry := self._entry_of(element):
                self._outline.references.append((entry.name, target.node))
        elif isinstance(target.node, str):
            link = note.page.link(element.get("id")) if element.get("id") else unit.link
            self._outline.mentions.append(
                Mention(target.node, unit, Evidence.LINK, link, sentence_at(*around(element)))
            )
        elif not _NAVIGATION.fullmatch(plain(element)):
            self._outline.references.append((unit, target.node))

    def _target(self, note: Note, element: Element) -> Target | None:
        if (name := element.get("data-wiki")) is not None:
            return self._named(note, name) or self._unlisted(name) or self._new_term(note, element, name)
        if (name := element.get("data-term")) is not None:
            term = self._terms.get(term_key(name))
            return Target(term.link, term.name) if term else self._named(note, name) or Target("", name)
        if (name := element.get("data-ref")) is not None:
            return self._labelled(note, name)
        return self._addressed(note, element, href) if (href := element.get("href")) else None

    def _entry_of(self, element: Element) -> Mention | None:
        for block in element.iterancestors():
            for each in chain([block], block.itersiblings(preceding=True)):
                if each in self._entries:
                    return self._entries[each]
        return None

    def _new_term(self, note: Note, element: Element, name: str) -> Target | None:
        """A wiki link to a page that nobody has written names a term."""
        if "#" in name or element not in note.units:
            return None
        name = name.rpartition("/")[2] if name.endswith(NOTE_SUFFIXES) else name
        if re.search(r"\.(pdf|md|mp[34]|canvas|excalidraw)$", name):
            self._folder.warn(
                f'The link to "{name}" leads to no file of the course.', note.path, line_of(element)
            )
            return None
        return Target("", name)

    def _named(self, note: Note, written: str) -> Target | None:
        """What a wiki link or a prerequisite means: a note, else a term, else a heading or an anchor."""
        name, _, anchor = written.partition("#")
        other = self._by_name.get(loose(re.sub(r"(?i)\.md$", "", name))) if name.strip() else note
        term = self._terms.get(term_key(written))
        if other and not (term and (other is note or anchor == "" != written[len(name) :])):
            return self._within(other, anchor.rpartition("#")[2])
        if term:
            return Target(term.link, term.name)
        if unit := self._sections.get(loose(unnumbered(written))):
            return Target(unit.link, unit)
        return self._labelled(note, written)

    def _labelled(self, note: Note, label: str) -> Target | None:
        found = self._labels.find(label, note)
        return self._element(*found) if found else None

    def _unlisted(self, written: str) -> Target | None:
        name, _, anchor = written.partition("#")
        path = next(
            filter(None, (self._addresses.named(name + suffix) for suffix in (".md", "", ".ipynb"))), None
        )
        return self._at(path, anchor) if path else None

    def _addressed(self, note: Note, element: Element, href: str) -> Target | None:
        address, _, anchor = href.partition("#")
        name, anchor = unquote(address.partition("?")[0]), unquote(anchor)
        if not name:
            known = not anchor or self._anchor(note, anchor) is not None
            return (None if known else self._labelled(note, anchor)) or self._within(note, anchor)
        if path := self._addresses.file(note, name):
            return self._at(path, anchor)
        if target := self._labelled(note, name) if "/" not in name and "." not in name else None:
            return target
        if not self._addresses.is_folder(note, name):
            message = (
                f'The link to "{name}" leads to no file in the course\'s folder. Correct it, or add the file.'
            )
            self._folder.warn(message, note.path, line_of(element))
        return None

    def _at(self, path: Path, anchor: str) -> Target:
        """Raises Hidden."""
        if lecture := self._site.lectures.get(path):
            wanted = f"{lecture.link.partition('#')[0]}#{anchor}"
            unit = next((each for each, _ in descend([lecture]) if each.link == wanted), lecture)
            return Target(wanted if anchor.startswith("page=") else unit.link, unit)
        if path.suffix.lower() in NOTE_SUFFIXES and (note := self._open(path)):
            return self._within(note, anchor)
        if path.suffix.lower() in NOTE_SUFFIXES:
            raise Hidden
        link = self._attach(path)
        return Target(link + (f"#{anchor}" if anchor else ""))

    def _within(self, note: Note, anchor: str) -> Target:
        element = self._anchor(note, anchor) if anchor else None
        return Target(note.page.link(), note.unit) if element is None else self._element(note, element)

    def _anchor(self, note: Note, anchor: str) -> Element | None:
        if (element := self._labels.within(note, anchor)) is not None:
            return element
        entries = (each for each, entry in self._entries.items() if each in note.units and each.get("id"))
        return next((each for each in entries if loose(self._entries[each].name) == loose(anchor)), None)

    def _element(self, note: Note, element: Element) -> Target:
        link = note.page.link(element.get("id") or element.get("name"))
        if element in self._defined:
            return Target(link, self._defined[element].name)
        return Target(link, note.units.get(marked(element)))

    def _embed(self, note: Note, element: Element) -> None:
        address = element.get("data-wiki") or element.get("src", "")
        if not address or (EXTERNAL.match(address) and not element.get("data-wiki")):
            return
        name = element.get("data-wiki") or unquote(re.sub(r"[?#].*", "", address))
        try:
            path = self._addresses.picture(note, name)
            link = self._attach(path) if path else ""
        except Hidden:
            description = element.get("alt", "")
            element.attrib.clear()
            element.tag, element.text = "span", description
            return
        if link:
            element.set("src", note.page.href(link))
        else:
            self._folder.miss_picture(name, note.path, line_of(element))
            show_missing(element, name)

    def _attach(self, path: Path) -> str:
        """Raises Hidden for a file that holds more than may be published."""
        top = self._top if path.is_relative_to(self._top) else self._folder.root
        if link := self._site.attach(path, top, self._folder):
            return link
        raise Hidden

    def _file_names(self, note: Note) -> list[str]:
        relative = note.path.relative_to(self._folder.root).with_suffix("")
        return ["/".join(relative.parts[start:]) for start in range(len(relative.parts))]

    @staticmethod
    def _titles(note: Note) -> list[str]:
        titles = [note.page.title, own_title(note), note.text("id", "slug"), *note.names("aliases")]
        titles += [unnumbered(title) for title in titles]
        return [title for title in (*titles, title_from_file(note.path.stem)) if title]


def _link_to_embedded(frame: Element) -> None:
    """A page holds no frames, so a document of the course's that is shown in one is linked to."""
    address = frame.get("src") or frame.get("data")
    if address and not EXTERNAL.match(address):
        text = frame.get("title") or unquote(address).rpartition("/")[2]
        frame.attrib.clear()
        frame.tag, frame.text = "a", text
        frame.set("href", address)
