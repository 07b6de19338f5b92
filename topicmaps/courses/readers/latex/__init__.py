"""LaTeX: a book, an article or Beamer slides, read from its main file."""

import re
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Evidence, Mention, Outline, Unit, without_apparatus
from topicmaps.courses.pages.prose import HEADINGS, Element, absorb, around, owners, parse, plain
from topicmaps.courses.pages.site import Page, Site
from topicmaps.courses.readers.latex.commands import LEVELS
from topicmaps.courses.readers.latex.expansion import Expander
from topicmaps.courses.readers.latex.flow import Block, Flow, paragraphs, presented
from topicmaps.courses.readers.latex.index import Entry, add_terms, parse_entry
from topicmaps.courses.readers.latex.pictures import find_picture, show_picture
from topicmaps.courses.readers.latex.tokens import Cursor, Group, Item, Token, to_tree
from topicmaps.courses.readers.latex.typesetting import Typesetter
from topicmaps.courses.text import sentence_at, slug, title_from_file, unnumbered, unused
from topicmaps.errors import TopicMapError

_BACKGROUNDS = ("colorbox", "fcolorbox", "cellcolor", "rowcolor", "pagecolor", "tcolorbox", "setbeamercolor")
_NAMING_REFERENCES = ("autoref", "cref", "crefrange", "vref", "fullref")


def read(path: Path, folder: Folder, site: Site, outline: Outline) -> Unit:
    document = _Document(path, folder, site, outline)
    whole = document.whole
    if not whole.children and not whole.prose:
        message = (
            "The document has no chapters, sections, frames or text. Give the file with \\documentclass."
        )
        raise TopicMapError(message, str(path))
    add_terms(outline, document.entries)
    return whole


class _Document:
    def __init__(self, main: Path, folder: Folder, site: Site, outline: Outline) -> None:
        self._main, self._folder, self._site, self._outline = main, folder, site, outline
        self._expander = expander = Expander(main, folder)
        tokens = expander.expand()
        start = next((at for at, token in enumerate(tokens) if token[:2] == ("begin", "document")), 0)
        levels = {LEVELS.get(token.text) for token in tokens[start:] if token.kind == "command"}
        self._setter = setter = Typesetter(expander.theorems, 0 if 0 in levels else 1)
        setter.has_backgrounds = any(token.text in _BACKGROUNDS for token in tokens)
        for at, token in enumerate(tokens[:start]):
            if token.kind == "command" and token.text in ("title", "subtitle", "hypersetup", "graphicspath"):
                setter.flow(_command_alone(tokens[at : min(at + 2000, start)]))
        flow = presented(setter.flow(to_tree(tokens[start:])))
        folder.tell_hidden([f"frame {number}" for number in expander.hidden_frames], main)
        for token in setter.white_text[:1]:
            message = "White text is left out, as something hidden. Give it another colour to show it."
            folder.warn(message, token.file, token.line)
        taught = without_apparatus(setter.sections.units)
        title = setter.titles["title"] or setter.titles["pdftitle"]
        self.whole = Unit(title or title_from_file(main.stem), children=taught)
        self.whole.subtitle = setter.titles["subtitle"]
        outline.language = outline.language or expander.language
        self._hidden_labels = {key for key, _ in expander.hidden_names("label")}
        self.entries: list[tuple[Entry, Mention]] = []
        self._places: dict[str, tuple[str, Unit]] = {}
        pages = {page: self._survey(page, first) for page, first in self._pages(flow)}
        for page, units in pages.items():
            self._follow(page, units)
            absorb(units)
            self._find_terms(page, units)
        self.whole.link = self.whole.link or next((page.link() for page in pages), "")
        self._pass_over_hidden_files()

    def _picture_places(self, token: Token) -> list[Path]:
        folders = self._setter.picture_folders
        return [place / folder for place in self._expander.places(token) for folder in folders]

    def _pass_over_hidden_files(self) -> None:
        """What only a hidden part includes must not be taken for a lecture of its own."""
        for name, token in self._expander.hidden_names("includegraphics", "includepdf"):
            find_picture(name, self._picture_places(token), self._folder)
        for name, token in self._expander.hidden_names("input", "include", "subfile"):
            places = self._expander.places(token)
            self._folder.find(place / (name + ending) for place in places for ending in (".tex", ""))

    def _pages(self, flow: Flow) -> list[tuple[Page, Unit]]:
        """A page for each chapter, or else one for the document."""
        stretches: list[tuple[Unit, Flow]] = [(self.whole, [])]
        for piece in flow:
            if isinstance(piece, Block) and piece.opens_page:
                stretches.append((piece.opens_page, []))
            stretches[-1][1].append(piece)
        pages = []
        for unit, pieces in stretches:
            body = parse(paragraphs(pieces))
            if unit is not self.whole or len(stretches) == 1 or body.xpath(".//*[@data-unit or @data-entry]"):
                own = self._folder.name_of(self._main.with_suffix(""))
                stem = own if unit is self.whole else slug(unnumbered(unit.title))
                pages.append((self._site.add_page(stem, unit.title, body), unit))
                unit.link = pages[-1][0].link()
        return pages

    def _survey(self, page: Page, first: Unit) -> dict[Element, Unit]:
        starts = {
            each: self._setter.sections.headed[int(each.get("data-unit"))]
            for each in page.body.iterfind(".//*[@data-unit]")
        }
        for element, unit in starts.items():
            unit.link = unit.link or page.link(element.get("id"))
        units = owners(page.body, first, starts)
        for element in page.body.iterfind(".//*[@data-label]"):
            key, unit = element.get("data-label"), units[element]
            self._places[key] = unit.link if unit.label == key else page.link(element.get("id")), unit
        return units

    def _follow(self, page: Page, units: dict[Element, Unit]) -> None:
        for element in page.body.iterfind(".//a[@data-reference]"):
            key, token = self._setter.references[int(element.get("data-reference"))]
            if key not in self._places:
                message = f'The label "{key}" is not defined. Add \\label{{{key}}}, or correct the reference.'
                if key not in self._hidden_labels and token.text != "hyperlink":
                    self._folder.warn(message, token.file, token.line)
                element.text = element.text or "?"
                continue
            (link, target), label = self._places[key], self._setter.sections.labels[key]
            element.set("href", page.href(link))
            self._outline.references.append((units[element], target))
            if not element.text and len(element) == 0:
                named = f"{label.kind} " if token.text.lower() in _NAMING_REFERENCES else ""
                by_title = not label.number or token.text == "nameref" or "page" in token.text
                element.text = f"“{target.title}”" if by_title else named + label.number
                heading = next(element.iterancestors(*HEADINGS), None)
                if heading is not None and heading.get("data-unit"):
                    units[heading].title = plain(heading)
        for element in page.body.findall(".//img[@data-picture]"):
            picture = self._setter.pictures[int(element.get("data-picture"))]
            show_picture(
                element, picture, self._picture_places(picture.token), page, self._folder, self._site
            )

    def _find_terms(self, page: Page, units: dict[Element, Unit]) -> None:
        """Index entries; in a document without any, what its definitions emphasise."""
        taken = {element.get("id") for element in page.body.iterfind(".//*[@id]")}
        emphasised = ".//div[@class='aside definition']/p[not(@class)]/*[self::em or self::strong]"
        for element in page.body.xpath(".//*[@data-entry]" if self._setter.entries else emphasised):
            if number := element.get("data-entry"):
                entry = parse_entry(self._setter.entries[int(number)], self._setter.text)
            else:
                entry = Entry([plain(element)] if 0 < len(plain(element).split()) <= 5 else [], "", [])
            if not entry.levels:
                continue
            element.set("id", unused(f"term-{slug(' '.join(entry.levels))}", taken))
            excerpt = _sentence_for(entry, *around(element))
            mention = Mention("", units[element], Evidence.LINK, page.link(element.get("id")), excerpt)
            self.entries.append((entry, mention))


def _sentence_for(entry: Entry, paragraph: str, offset: int) -> str:
    """Authors put an entry after its words, before them, or at the end of their paragraph."""
    spoken = " ".join(reversed(", ".join(entry.levels).split(", ")))
    for name in (spoken, *reversed(entry.levels)):
        places = [match.start() for match in re.finditer(rf"(?i)(?<!\w){re.escape(name)}", paragraph)]
        if places:
            near = [place for place in places if abs(place + len(name) - offset) < 20]
            return sentence_at(paragraph, (near or places)[0])
    return sentence_at(paragraph, max(offset - 2, 0)) if len(paragraph.split()) > 3 else ""


def _command_alone(tokens: list[Token]) -> list[Item]:
    """The first command with its arguments, without the rest of the preamble."""
    items = to_tree(tokens)
    cursor = Cursor(items[1:])
    cursor.options()
    return [items[0], Group("{", cursor.argument())]
