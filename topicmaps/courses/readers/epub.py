"""EPUB 2 and 3: the spine gives the pages, and the navigation the units."""

import posixpath
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from lxml import etree

from topicmaps.courses.archive import Archive, open_archive
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.addresses import EXTERNAL
from topicmaps.courses.notes.note import is_glossary
from topicmaps.courses.outline import Nesting, Outline, Unit, descend, without_apparatus
from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.pages.site import PICTURE_SUFFIXES, Page, Site, show_missing
from topicmaps.courses.readers.book import Book
from topicmaps.courses.readers.html.document import parse_page, remove_styled_away, title_of
from topicmaps.courses.readers.html.formulas import set_formulas
from topicmaps.courses.text import slug, tidy, title_from_file
from topicmaps.errors import TopicMapError

_APPARATUS = {
    "cover",
    "titlepage",
    "title-page",
    "halftitlepage",
    "toc",
    "copyright-page",
    "colophon",
    "imprint",
    "index",
    "dedication",
    "loi",
    "lot",
}
_NOT_TOPICS = ("aside", "blockquote", "li", "td", "figure", "details", "nav")


@dataclass
class _Document:
    name: str
    title: str
    body: Element
    is_linear: bool
    starts: dict[Element, Unit] = field(default_factory=dict)
    anchors: dict[str, Element] = field(default_factory=dict)


def read(path: Path, folder: Folder, site: Site, outline: Outline) -> Unit:
    with open_archive(path, folder, "an EPUB") as archive:
        return _Epub(archive, path, folder, site, Book(path, folder, site, outline)).read()


def _resolve(address: str, beside: str) -> tuple[str, str]:
    name, _, anchor = address.partition("#")
    joined = posixpath.normpath(posixpath.join(posixpath.dirname(beside), unquote(name))) if name else beside
    return tidy(joined), unquote(anchor)


class _Epub:
    def __init__(self, archive: Archive, path: Path, folder: Folder, site: Site, book: Book) -> None:
        self._archive, self._path, self._folder, self._site, self._book = archive, path, folder, site, book
        self._documents: dict[str, _Document] = {}
        self._contents: dict[str, bytes] = {}

    def read(self) -> Unit:
        rootfile = self._xml("META-INF/container.xml").find(".//{*}rootfile")
        name = "" if rootfile is None else rootfile.get("full-path", "")
        package = self._xml(name)
        items = {item.get("id"): item for item in package.iterfind("{*}manifest/{*}item")}
        files = {key: _resolve(item.get("href", ""), name)[0] for key, item in items.items()}
        spine = {
            files[key]: each.get("linear") != "no"
            for each in package.iterfind("{*}spine/{*}itemref")
            if (key := each.get("idref")) in files
        }
        self._refuse_if_locked(list(spine))
        whole = Unit(tidy(package.findtext(".//{*}title") or "") or title_from_file(self._path.stem))
        self._site.language = self._site.language or tidy(package.findtext(".//{*}language") or "")
        navigation = next(
            (files[key] for key, item in items.items() if "nav" in item.get("properties", "").split()), ""
        )
        ncx = next((files[key] for key, item in items.items() if "dtbncx" in item.get("media-type", "")), "")
        apparatus = {
            _resolve(each.get("href", ""), name)[0]
            for each in package.iterfind("{*}guide/{*}reference")
            if each.get("type") in _APPARATUS and "#" not in each.get("href", "")
        }
        for member, is_linear in spine.items():
            if member not in apparatus or len(spine) == 1:
                self._open(member, is_linear)
        if not self._documents:
            raise TopicMapError("The EPUB has no pages with text.", str(self._path))
        whole.children = self._from_nav(navigation) or self._from_ncx(ncx)
        self._add_headings(whole)
        whole.children = without_apparatus(whole.children)
        self._add_pages(whole)
        return self._book.finish(whole)

    def _bytes(self, name: str) -> bytes:
        if name not in self._contents and name in self._archive.members:
            self._contents[name] = self._archive.read(name)
        return self._contents.get(name, b"")

    def _xml(self, name: str) -> etree._Element:
        try:
            return (
                etree.fromstring(
                    self._bytes(name).lstrip(), etree.XMLParser(resolve_entities=False, recover=True)
                )
                .getroottree()
                .getroot()
            )
        except (etree.XMLSyntaxError, AttributeError):
            raise TopicMapError(
                f'This EPUB lacks a sound "{name or "package file"}". Export it again.', str(self._path)
            ) from None

    def _refuse_if_locked(self, spine: list[str]) -> None:
        """Fonts alone are encrypted in many books that are free to read."""
        if self._bytes("META-INF/encryption.xml"):
            locked = {
                unquote(each.get("URI", ""))
                for each in self._xml("META-INF/encryption.xml").iter("{*}CipherReference")
            }
            if not locked.isdisjoint(spine):
                message = (
                    "This EPUB is protected by DRM, and cannot be read. Ask its publisher for a copy without."
                )
                raise TopicMapError(message, str(self._path))

    def _open(self, name: str, is_linear: bool) -> None:
        if name not in self._archive.members:
            self._folder.warn(f'The page "{name}" is missing from the EPUB. Export it again.', self._path)
            return
        root = parse_page(self._bytes(name), self._path, self._folder)
        remove_styled_away(
            root, lambda address: self._bytes(_resolve(address, name)[0]).decode(errors="replace")
        )
        set_formulas(root)
        body = root.find("body")
        remove_hidden(body)
        for element in list(body.iter()):
            kinds = set(element.get("epub:type", "").split())
            if kinds & _APPARATUS and element is body:
                return
            if element.tag in ("nav", "script", "style") or kinds & _APPARATUS:
                element.drop_tree()
            elif "pagebreak" in kinds:
                element.text = None
            elif element.tag == "svg" and (image := element.find(".//image")) is not None:
                element.tag, element[:] = "img", []
                element.set("src", image.get("xlink:href") or image.get("href", ""))
            elif "noteref" in kinds:
                element.classes.add("footnote-ref")
            elif element.tag == "aside":
                element.classes.add("aside")
        if body.text_content().strip() or body.find(".//img") is not None:
            anchors = {
                each.get("id") or each.get("name"): each for each in body.xpath(".//*[@id] | .//a[@name]")
            }
            self._documents[name] = _Document(name, title_of(root), body, is_linear, anchors=anchors)

    def _from_nav(self, name: str) -> list[Unit]:
        def units(holder: Element) -> list[Unit]:
            return [
                unit
                for item in holder.xpath("*[self::ol or self::ul][not(@hidden)]/li[not(@hidden)]")
                for label in item.xpath("a | span")[:1]
                for unit in self._entry(label.text_content(), label.get("href"), name, units(item))
            ]

        navs = list(parse_page(self._bytes(name), self._path, self._folder).iter("nav"))
        contents = [nav for nav in navs if "toc" in nav.get("epub:type", "toc").split()]
        return units(contents[0]) if contents else []

    def _from_ncx(self, name: str) -> list[Unit]:
        def units(holder: etree._Element) -> list[Unit]:
            return [
                unit
                for point in holder.iterchildren("{*}navPoint")
                for content in point.findall("{*}content")[:1]
                for unit in self._entry(
                    point.findtext("{*}navLabel/{*}text") or "", content.get("src"), name, units(point)
                )
            ]

        return (
            [unit for each in self._xml(name).iter("{*}navMap") for unit in units(each)]
            if self._bytes(name)
            else []
        )

    def _entry(self, title: str, address: str | None, beside: str, children: list[Unit]) -> list[Unit]:
        unit = Unit(tidy(title), children=children, glossary=is_glossary(tidy(title)))
        name, anchor = _resolve(address or "", beside)
        document = self._documents.get(name) if address else None
        if document is None or (
            anchor and anchor not in document.anchors and anchor != document.body.get("id")
        ):
            unit.grouping = True
            return [unit] if children else []
        heading = _heading_at(document.anchors.get(anchor, document.body), document.body)
        # A part may lead to the same place as its first chapter, which was entered before it.
        unit.grouping = document.starts.setdefault(heading, unit) is not unit
        return [unit] if children or not unit.grouping else []

    def _add_headings(self, whole: Unit) -> None:
        """Where the navigation names chapters only, or nothing, their headings are their sections."""
        listed = any(unit.children for unit, parent in descend(whole.children) if not unit.grouping)
        unlisted = not whole.children
        nesting, level = Nesting(whole.children), ""
        for document in (each for each in self._documents.values() if each.is_linear):
            for heading in document.body.iter(*HEADINGS):
                if unit := document.starts.get(heading):
                    is_open = not (unit.children or unit.glossary or listed)
                    nesting, level = (
                        Nesting(unit.children if is_open else []),
                        heading.tag if is_open else "h7",
                    )
                elif (
                    plain(heading)
                    and next(heading.iterancestors(*_NOT_TOPICS), None) is None
                    and (unlisted or (level and (level < heading.tag < "h5" or level == "h6")))
                ):
                    document.starts[heading] = Unit(plain(heading))
                    nesting.add(document.starts[heading], int(heading.tag[1]))

    def _add_pages(self, whole: Unit) -> None:
        linked = self._join()
        current = whole
        for document in self._documents.values():
            if not (document.is_linear or document.starts or document.name in linked):
                self._folder.leave_out(
                    self._path / document.name, "it is outside the reading order, and nothing links to it"
                )
                continue
            starts = {
                each: document.starts[each]
                for each in document.body.iter(*HEADINGS)
                if each in document.starts
            }
            for heading, unit in starts.items():
                heading.set("id", heading.get("id") or self._book.anchor(slug(unit.title)))
            opener = next(iter(starts), None)
            opens = (
                opener is not None and not "".join(opener.xpath("preceding::text()[ancestor::body]")).strip()
            )
            first = starts[opener] if opens else current
            title = next((unit.title for unit in starts.values()), document.title or first.title)
            stem = posixpath.splitext(posixpath.basename(document.name))[0]
            on_disc = document.is_linear or starts
            page = self._book.add_page(stem, title, document.body, first if on_disc else None, starts)
            self._add_pictures(document, page)
            current = next(reversed(starts.values()), current) if document.is_linear else current

    def _join(self) -> set[str]:
        """Makes references of the links between pages, and gives the pages that are linked to."""
        labels: dict[Element, str] = {}
        linked = set()
        for document in self._documents.values():
            for link in document.body.findall(".//a[@href]"):
                if EXTERNAL.match(link.get("href")):
                    continue
                name, anchor = _resolve(link.attrib.pop("href"), document.name)
                other = self._documents.get(name)
                if other is None or (anchor and anchor not in other.anchors) or not (len(link) or link.text):
                    continue
                target = other.anchors[anchor] if anchor else _heading_at(other.body, other.body)
                # A section's anchor precedes its heading, and so would belong to the section before.
                target = next((each for each in target.iter(*HEADINGS) if each in other.starts), target)
                if target not in labels:
                    labels[target] = self._book.anchor(f"ref-{len(labels)}")
                    target.attrib.pop("name", None)
                    target.set("id", labels[target])
                link.set("data-ref", labels[target])
                linked |= {name} - {document.name}
        return linked

    def _add_pictures(self, document: _Document, page: Page) -> None:
        for picture in list(document.body.iter("img", "object", "video", "audio", "source")):
            address = picture.get("src") or picture.get("data") or ""
            if not address or EXTERNAL.match(address):
                continue
            name = _resolve(address, document.name)[0]
            if name in self._archive.members and name.lower().endswith(PICTURE_SUFFIXES):
                picture.tag, picture.text, picture[:] = "img", None, []
                self._book.show(
                    picture, page.href(self._site.add_file(f"{self._path.stem}/{name}", self._bytes(name)))
                )
            elif picture.tag == "img":
                self._folder.miss_picture(name, self._path)
                show_missing(picture, name)
            else:
                picture.drop_tag()


def _heading_at(place: Element, body: Element) -> Element:
    """The heading that a link leads to. Where the text there has none, an empty one is put in."""
    found = place.xpath(
        "ancestor-or-self::*[self::h1 or self::h2 or self::h3 or self::h4 or self::h5 or self::h6]"
    )
    if not found:
        texts = place.xpath(
            "(descendant::text()[normalize-space()] | following::text()[normalize-space()][1])[1]"
        )
        holder = (
            (texts[0].getparent().getparent() if texts[0].is_tail else texts[0].getparent())
            if texts
            else body
        )
        found = [each for each in (holder, *holder.iterancestors()) if each.tag in HEADINGS]
    if found:
        return found[0]
    block = next(place.iterancestors("p"), place)
    before = next(iter(body), None) if block is body else block.getprevious()
    if before is not None and before.tag == "h6" and not re.search(r"\S", before.text_content()):
        return before
    marker = body.makeelement("h6")
    body.insert(0, marker) if block is body else block.addprevious(marker)
    return marker
