"""Follows the links and prerequisites of notes: to other notes, headings, terms, pictures and downloads."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from urllib.parse import unquote

from topicmaps.courses.concepts.terms import boilerplate, term_key
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.definitions import Definition
from topicmaps.courses.notes.note import Note, own_title
from topicmaps.courses.outline import Evidence, Mention, Node, Outline, Unit, descend
from topicmaps.courses.pages.prose import Element, around, line_of, outside_code, plain
from topicmaps.courses.pages.site import Site, show_missing
from topicmaps.courses.readers.registry import NOTE_SUFFIXES, files_below
from topicmaps.courses.text import Speller, fold, sentence_at, slug, title_from_file, unnumbered

_EXTERNAL = re.compile(r"[a-zA-Z][\w+.-]*:|//")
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
        open_note: Callable[[Path], Note],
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
                    self._by_name.setdefault(_loose(name), note)
        routine = boilerplate(outline)
        self._sections: dict[str, Unit] = {}
        for unit, _ in descend(outline.units):
            if unit not in routine:
                self._sections.setdefault(_loose(unnumbered(unit.title)), unit)
        self._anchors: dict[Note, dict[str, Element]] = {}

    def follow_links(self) -> None:
        done = 0
        # A link may open a note that is not in the table of contents, whose links count in turn.
        while pending := list(self._notes.values())[done:]:
            done += len(pending)
            for note in pending:
                for element in outside_code(note.page.body, "a", "img", "video", "audio", "source"):
                    if element.tag == "a":
                        self._link(note, element)
                    else:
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
        if (path := self._file(note, file)) and path in self._notes:
            return self._within(self._notes[path], anchor).node
        target = self._named(note, name)
        return target.node if target else None

    def _link(self, note: Note, element: Element) -> None:
        if (name := element.get("data-wiki")) is not None:
            target = self._named(note, name) or self._unlisted(name) or self._new_term(note, element, name)
        elif (href := element.get("href")) and not _EXTERNAL.match(href):
            target = self._addressed(note, element, href)
        else:
            return
        if target is None:
            element.attrib.pop("href", None)
            return
        if target.link:
            element.set("href", target.link if _EXTERNAL.match(target.link) else note.page.href(target.link))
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

    def _entry_of(self, element: Element) -> Mention | None:
        for block in element.iterancestors():
            for each in chain([block], block.itersiblings(preceding=True)):
                if each in self._entries:
                    return self._entries[each]
        return None

    def _new_term(self, note: Note, element: Element, name: str) -> Target | None:
        """A wiki link to a page that nobody has written names a term."""
        if "#" in name or element.get("data-optional") is not None or element not in note.units:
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
        other = self._by_name.get(_loose(re.sub(r"(?i)\.md$", "", name))) if name.strip() else note
        term = self._terms.get(term_key(written))
        if other and not (term and (other is note or anchor == "" != written[len(name) :])):
            return self._within(other, anchor.rpartition("#")[2])
        if term:
            return Target(term.link, term.name)
        if unit := self._sections.get(_loose(unnumbered(written))):
            return Target(unit.link, unit)
        return self._anywhere(written)

    def _anywhere(self, anchor: str) -> Target | None:
        holder = self._holders.get(_loose(anchor))
        return self._within(holder, anchor) if holder else None

    @cached_property
    def _holders(self) -> dict[str, Note]:
        """The first note that has each anchor."""
        return {anchor: note for note in reversed(self._notes.values()) for anchor in self._anchors_of(note)}

    def _unlisted(self, written: str) -> Target | None:
        name, _, anchor = written.partition("#")
        path = self._files.get(fold(name.rpartition("/")[2]) + ".md") or self._files.get(
            fold(name.rpartition("/")[2])
        )
        return self._at(path, anchor) if path else None

    def _addressed(self, note: Note, element: Element, href: str) -> Target | None:
        address, _, anchor = href.partition("#")
        name, anchor = unquote(address.partition("?")[0]), unquote(anchor)
        if not name:
            known = _loose(anchor) in self._anchors_of(note)
            return (None if known else self._anywhere(anchor)) or self._within(note, anchor)
        if path := self._file(note, name):
            return self._at(path, anchor)
        if target := self._anywhere(name) if "/" not in name and "." not in name else None:
            return target
        message = (
            f'The link to "{name}" leads to no file in the course\'s folder. Correct it, or add the file.'
        )
        self._folder.warn(message, note.path, line_of(element))
        return None

    def _file(self, note: Note, name: str) -> Path | None:
        """The file behind a link, which may be written for the published site rather than the folder."""
        if not name:
            return None
        name = name.replace("\\", "/")
        stem = re.sub(r"(/index)?\.html?$|/$", "", name)
        endings = [*NOTE_SUFFIXES, ".Rmd", "/index.md", "/README.md"]
        places = [self._top, self._folder.root] if name.startswith("/") else [note.path.parent, self._top]
        for place in places:
            spellings = [name, *(stem + ending for ending in endings)]
            candidates = [place / spelling.lstrip("/") for spelling in spellings]
            if path := self._folder.find(candidates[1:] + candidates[:1] if stem != name else candidates):
                return path
        last = stem.rpartition("/")[2]
        if not self._folder.holds(note.path.parent / name.lstrip("/")) and stem == name:
            return None
        namesakes = [each.path for each in self._notes.values() if last in (each.path.stem, each.path.name)]
        return namesakes[0] if len(namesakes) == 1 else None

    def _at(self, path: Path, anchor: str) -> Target:
        if path.suffix.lower() in NOTE_SUFFIXES:
            return self._within(self._open(path), anchor)
        return Target(self._attach(path) + (f"#{anchor}" if anchor else ""))

    def _within(self, note: Note, anchor: str) -> Target:
        anchors = self._anchors_of(note)
        element = anchors.get(anchor, anchors.get(_loose(anchor))) if anchor else None
        if element is None:
            return Target(note.page.link(), note.unit)
        link = note.page.link(element.get("id") or element.get("name"))
        if element in self._defined:
            return Target(link, self._defined[element].name)
        marks_next = element.get("class") == "target" and element.getnext() is not None
        return Target(link, note.units.get(element.getnext() if marks_next else element))

    def _anchors_of(self, note: Note) -> dict[str, Element]:
        if note not in self._anchors:
            anchors = self._anchors[note] = {}
            for element in note.page.body.xpath(".//*[@id] | .//a[@name]"):
                name = element.get("id") or element.get("name") or ""
                anchors[name] = element
                anchors.setdefault(_loose(name), element)
            for element in note.page.body.xpath(".//*[@id][self::h1 or self::h2 or self::h3 or self::h4]"):
                anchors.setdefault(_loose(plain(element)), element)
            for element in note.units:
                if element in self._entries and element.get("id"):
                    anchors.setdefault(_loose(self._entries[element].name), element)
        return self._anchors[note]

    def _embed(self, note: Note, element: Element) -> None:
        name = element.get("data-wiki") or unquote(re.sub(r"[?#].*", "", element.get("src", "")))
        if not name or _EXTERNAL.match(name):
            return
        places = (note.path.parent, self._top, self._folder.root / "static", self._folder.root / "episodes")
        path = self._folder.find(place / name.replace("\\", "/").lstrip("/") for place in places)
        if path := path or self._files.get(fold(name.rpartition("/")[2])):
            element.set("src", note.page.href(self._attach(path)))
        else:
            self._folder.miss_picture(name, note.path, line_of(element))
            show_missing(element, name)

    def _attach(self, path: Path) -> str:
        top = self._top if path.is_relative_to(self._top) else self._folder.root
        return self._site.attach(path, top, self._folder)

    @cached_property
    def _files(self) -> dict[str, Path]:
        """Obsidian finds a file by its name alone. A single note's folder may be anybody's home, though."""
        if self._folder.root not in self._folder.watched:
            return {}
        return {
            fold(path.name): path
            for path in reversed(list(files_below(self._top)))
            if self._folder.holds(path)
        }

    def _file_names(self, note: Note) -> list[str]:
        relative = note.path.relative_to(self._folder.root).with_suffix("")
        return ["/".join(relative.parts[start:]) for start in range(len(relative.parts))]

    @staticmethod
    def _titles(note: Note) -> list[str]:
        titles = [note.page.title, own_title(note), note.text("id", "slug"), *note.names("aliases")]
        titles += [unnumbered(title) for title in titles]
        return [title for title in (*titles, title_from_file(note.path.stem)) if title]


def _loose(name: str) -> str:
    """Equal for a heading and for the anchor that any site generator makes of it."""
    return slug(name).replace("-", "")
