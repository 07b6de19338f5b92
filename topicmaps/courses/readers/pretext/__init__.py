"""PreTeXt: a book, an article or a slideshow, also under its old name MathBook XML."""

from html import escape
from pathlib import Path
from urllib.parse import quote

from lxml import etree

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Outline, Unit, without_apparatus
from topicmaps.courses.pages.prose import parse
from topicmaps.courses.pages.site import PICTURE_SUFFIXES, Site
from topicmaps.courses.readers.book import Book
from topicmaps.courses.readers.pretext.markup import DRAWINGS, Markup
from topicmaps.courses.readers.pretext.names import DIVISIONS, Names
from topicmaps.courses.readers.pretext.publication import Publication
from topicmaps.courses.readers.pretext.source import XML, Assembler, parse_file
from topicmaps.courses.readers.pretext.source import main_file as main_file
from topicmaps.courses.readers.xml_trees import replace
from topicmaps.courses.text import excerpt, slug, title_from_file
from topicmaps.errors import TopicMapError

_APPARATUS = (
    "titlepage",
    "bibinfo",
    "colophon",
    "dedication",
    "acknowledgement",
    "biography",
    "contributors",
    "solutions",
)
_GENERATED = ("index-list", "notation-list", "solution-list", "list-of")


def read(path: Path, folder: Folder, site: Site, outline: Outline) -> Unit:
    if path.name == "project.ptx":
        path = main_file(path.parent, folder) or path
    root = parse_file(path, folder)
    Assembler(folder).expand(root, [path])
    work = next(root.iter("book", "article", "slideshow", *DIVISIONS), None)
    if work is None:
        raise TopicMapError("There is no book or article here. Give the file that has <pretext>.", str(path))
    return _Work(root, work, path, folder, Book(path, folder, site, outline), site).read()


class _Work:
    def __init__(
        self, root: etree._Element, work: etree._Element, path: Path, folder: Folder, book: Book, site: Site
    ) -> None:
        self._work, self._path, self._folder, self._book = work, path, folder, book
        self._publication = Publication(path, folder)
        language = work.get(f"{XML}lang") or root.get(f"{XML}lang", "")
        site.language = site.language or language
        self._names = Names(root, language, self._publication)
        macros = "\n".join(each.text or "" for each in root.iter("macros"))
        self._publication.remove_unpublished(root)
        self._names.number(work)
        _remove_apparatus(work)
        self._anchors = {
            each: book.anchor(
                each.get(f"{XML}id") or each.get("label") or slug(each.findtext("title") or str(each.tag))
            )
            for each in work.iter(etree.Element)
            if each.get(f"{XML}id") or each.tag in DIVISIONS
        }
        self._markup = Markup(self._names, macros, self._anchors, self._picture)
        self._undrawn = 0

    def read(self) -> Unit:
        whole = Unit(self._markup.text(self._markup.title(self._work)) or title_from_file(self._path.stem))
        whole.excerpt = excerpt(
            " ".join(
                self._markup.text(self._markup.inside(each)) for each in self._work.iterfind(".//abstract/p")
            )
        )
        self._page(self._work, whole)
        whole.children = without_apparatus(whole.children)
        if self._undrawn:
            message = f"{self._undrawn} pictures have yet to be drawn. Run: pretext generate"
            self._folder.warn(message, self._path)
        return self._book.finish(whole)

    def _page(self, division: etree._Element, unit: Unit) -> None:
        headed: dict[str, Unit] = {}
        later: list[tuple[etree._Element, Unit]] = []
        body = parse(self._division(division, unit, 1, headed, later))
        if len(body) > 1 or not (unit.grouping or (division is self._work and later)):
            starts = {
                each: headed[each.get("id")] for each in body.iterchildren() if each.get("id") in headed
            }
            self._book.add_page(self._anchors.get(division, "index"), unit.title, body, unit, starts)
        for child, below in later:
            self._page(child, below)

    def _division(
        self,
        division: etree._Element,
        unit: Unit,
        level: int,
        headed: dict[str, Unit],
        later: list[tuple[etree._Element, Unit]],
    ) -> str:
        anchor, tag = self._anchors.get(division, "top"), f"h{min(level, 6)}"
        number = self._names.numbers.get(division)
        title = self._markup.title(division) or escape(unit.title)
        parts = [
            f'<{tag} id="{escape(anchor)}">',
            f'<span class="number">{number}</span> ' if number else "",
            title,
            f"</{tag}>",
        ]
        headed[anchor] = unit
        for child in division:
            if child.tag not in DIVISIONS:
                parts.append(self._markup.write(child))
                continue
            below = Unit(
                self._markup.text(self._markup.title(child)) or self._names.kind(child),
                label=child.get(f"{XML}id", ""),
                grouping=child.tag == "part",
                glossary=child.tag == "glossary",
            )
            unit.children.append(below)
            if self._work.tag == "book" and division.tag in ("book", "part", "chapter", "appendix"):
                later.append((child, below))
            else:
                parts.append(self._division(child, below, level + 1, headed, later))
        return "".join(parts)

    def _picture(self, image: etree._Element) -> str:
        external, generated = (
            self._publication.value("source/directories", name, f"../{usual}")
            for name, usual in (("external", "assets"), ("generated", "generated-assets"))
        )
        drawing = next((kind for each in image if (kind := etree.QName(each).localname) in DRAWINGS), None)
        if source := image.get("source"):
            if source.startswith(("http://", "https://")):
                return str(source)
            names = [f"{place}/{source}" for place in (external, ".", "..")]
        else:
            labels = [each.get(key) for each in (*image, image) for key in ("label", f"{XML}id")]
            places = (f"{generated}/{drawing}", "images", "../images")
            names = [f"{place}/{label}" for label in labels if label for place in places]
        for name in (name + suffix for name in names for suffix in (".svg", "", *PICTURE_SUFFIXES, ".pdf")):
            if self._folder.find([self._path.parent / name]):
                return quote(name)
        if source:
            self._folder.miss_picture(source, self._path)
        else:
            self._undrawn += 1
        return ""


def _remove_apparatus(work: etree._Element) -> None:
    """Also what PreTeXt fills in by itself, such as the index, and the wrappers that hold no text."""
    for listing in list(work.iter(*_GENERATED)):
        holder = listing.getparent()
        replace(holder if holder.tag in ("index", "index-part") or holder.find("p") is None else listing)
    for element in list(work.iter(*_APPARATUS)):
        replace(element)
    for matter in work.findall("frontmatter") + work.findall("backmatter") + work.findall("mainmatter"):
        replace(matter, children=[each for each in matter if each.tag != "title"])
