"""The readable form of a course: sanitised pages with navigation, and the files they need."""

import posixpath
import re
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from html import escape
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, unquote_to_bytes

from lxml import html

from topicmaps.courses.folder import Folder
from topicmaps.courses.outline import Outline, Unit, descend
from topicmaps.courses.pages.accessibility import make_accessible
from topicmaps.courses.pages.downloads import holds_hidden
from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.prose import HEADINGS, Element, parse, plain
from topicmaps.courses.pages.sanitise import clean_html, clean_svg
from topicmaps.courses.text import portable, title_from_file, unused

PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp", ".avif")
HTML_SUFFIXES = (".html", ".htm", ".xhtml")
# A browser would run these as documents, and there is no sanitiser for them.
_SHOWN_AS_TEXT = (
    *HTML_SUFFIXES,
    ".xml",
    ".xsl",
    ".xslt",
    ".xht",
    ".shtml",
    ".mht",
    ".mhtml",
    ".svgz",
    ".svg",
)
_DATA_URI = re.compile(r"data:image/(png|jpe?g|gif|svg|webp|avif|bmp)[^,]*?(;base64)?,", re.IGNORECASE)
_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src * data: blob: file:; media-src * blob: file:"
)


@dataclass(eq=False)
class Page:
    name: str
    title: str
    body: Element
    language: str = ""

    def link(self, anchor: str | None = None) -> str:
        return quote(self.name) + (f"#{quote(anchor)}" if anchor else "")

    def href(self, link: str) -> str:
        """A link of the outline's, as this page must write it."""
        name, mark, anchor = link.partition("#")
        if unquote(name) == self.name and anchor:
            return mark + anchor
        return posixpath.relpath(f"/{name}", f"/{posixpath.dirname(quote(self.name))}") + mark + anchor


class Site:
    def __init__(self, language: str = "") -> None:
        self.language = language
        self.lectures: dict[Path, Unit] = {}
        """The unit that each deck, PDF or book has become, to which a link to its file leads."""
        self._pages: list[Page] = []
        self._files: dict[str, bytes | Path] = {}
        self._links: dict[str, str] = {}
        self._taken: set[str] = set()
        self._around: dict[Page, tuple[Page | None, Page | None, Page | None]] = {}
        """Of each published page: the table of contents, the page before it and the page after it."""

    def add_page(self, stem: str, title: str, body: Element) -> Page:
        page = Page(self._free_name(stem, ".html"), title, body)
        self._pages.append(page)
        return page

    def withdraw(self, page: Page) -> None:
        self._pages.remove(page)

    @contextmanager
    def undoing(self) -> Iterator[None]:
        """Takes back the pages and files of a reading that fails."""
        before = self._state()
        try:
            yield
        except Exception:
            self._pages, self._files, self._links, self._taken = before
            raise

    def _state(self) -> tuple[list[Page], dict[str, bytes | Path], dict[str, str], set[str]]:
        return list(self._pages), dict(self._files), dict(self._links), set(self._taken)

    def add_file(self, name: str, content: bytes | Path) -> str:
        """The link to a picture or download."""
        if name not in self._links:
            stem, suffix = posixpath.splitext(name)
            drawing = None
            if suffix.lower() == ".svg":
                drawing = clean_svg(content if isinstance(content, bytes) else content.read_bytes())
            if drawing is None and suffix.lower() in _SHOWN_AS_TEXT:
                stem, suffix = name, ".txt"
            stored = self._free_name(stem, suffix)
            self._files[stored] = drawing or content
            self._links[name] = quote(stored)
        return self._links[name]

    def attach(self, path: Path, top: Path, folder: Folder) -> str:
        """The link to a file of the author's, which becomes a page if it is HTML.

        Empty if a copy would give away what the file hides.
        """
        name = path.relative_to(top).as_posix()
        folder.watched[path] = None
        if name not in self._links and holds_hidden(path, folder):
            reason = "seems to hold solutions, notes or comments, so no copy is offered"
            folder.leave_out(path, f"it {reason}")
            folder.warn(f"This file {reason}. --include offers it as it is.", path, code="left-out")
            return ""
        if path.suffix.lower() not in HTML_SUFFIXES:
            return self.add_file(name, path)
        if name not in self._links:
            body = import_module("topicmaps.courses.readers.html").load(path, folder)[2]
            remove_hidden(body)
            self._links[name] = self.add_page(
                posixpath.splitext(name)[0], title_from_file(path.stem), body
            ).link()
        return self._links[name]

    def _free_name(self, stem: str, suffix: str) -> str:
        """Distinct even where the file system ignores case, and inside the material's folder."""
        parts = [part for part in stem.replace("\\", "/").split("/") if part.strip(". ")]
        stem = "/".join(portable(part.lstrip(".")) for part in parts) or "page"
        suffix = suffix and "." + portable(suffix[1:])
        wanted = (stem + suffix).lower()
        return stem + unused(wanted, self._taken).removeprefix(wanted) + suffix

    def publish(self, outline: Outline) -> None:
        """Fills in the outline's files, and its link to the table of contents."""
        outline.language = self.language or outline.language
        self.language = outline.language or (_language_of(outline) if self._pages else "")
        by_link = {page.link(): page for page in self._pages}
        linked = (by_link.get(unit.link.partition("#")[0]) for unit, _ in descend(outline.units))
        sequence = [page for page in dict.fromkeys(linked) if page]
        contents = None
        if len(sequence) > 1:
            contents = self.add_page("contents", outline.title, parse(""))
            introduction = f"<p>{escape(outline.excerpt)}</p>" if outline.excerpt else ""
            contents.body = parse(
                f'{introduction}<div class="contents">{_list(outline.units, contents, 2)}</div>'
            )
        if not outline.link and (start := contents or next(iter(sequence), None)):
            outline.link = start.link()
        places = {page: index for index, page in enumerate(sequence)}
        for page in self._pages:
            index = places.get(page)
            before = sequence[index - 1] if index else None
            after = sequence[index + 1] if index is not None and index + 1 < len(sequence) else None
            self._around[page] = contents, before, after
            outline.files[page.name] = self._written(page, outline.title)
        outline.files.update(self._files)

    def _written(self, page: Page, course: str) -> bytes:
        self._store_pictures(page)
        return self._render(page, course, *self._around[page]).encode()

    def write(self, page: Page, course: str) -> None:
        """A published page again, with the text that it has now."""
        self._files[page.name] = self._written(page, course)

    def knowledge(self) -> list[Any]:
        """As plain data, once published: the names of all pages and files, and nothing that is in them."""
        pages = [
            [page.name, page.title, page.language, [each and each.name for each in around]]
            for page, around in self._around.items()
        ]
        originals = {name: each for name, each in self._files.items() if isinstance(each, Path)}
        lectures = [[path, [unit.link for unit, _ in descend([top])]] for path, top in self.lectures.items()]
        return [self.language, pages, originals, self._links, list(self._taken), lectures]

    @classmethod
    def knowing(cls, knowledge: list[Any]) -> tuple["Site", dict[str, Page]]:
        """With its pages by name, which are empty."""
        language, listed, originals, links, taken, lectures = knowledge
        site, empty = cls(language), parse("")
        pages = {name: Page(name, title, empty, tag) for name, title, tag, _ in listed}
        for name, _, _, (contents, before, after) in listed:
            site._around[pages[name]] = pages.get(contents), pages.get(before), pages.get(after)
        site._files, site._links, site._taken = originals, links, set(taken)
        for path, (link, *parts) in lectures:
            site.lectures[path] = Unit("", link=link, children=[Unit("", link=each) for each in parts])
        return site, pages

    @contextmanager
    def on_trial(self) -> Iterator[Callable[[], dict[str, bytes] | None]]:
        """Takes back all that is added within. The function gives that, or None for an author's file."""
        before = pages, known, _, _ = self._state()

        def added() -> dict[str, bytes] | None:
            new = {name: self._files[name] for name in self._files.keys() - known.keys()}
            made = {name: each for name, each in new.items() if isinstance(each, bytes)}
            return made if len(made) == len(new) and pages == self._pages else None

        try:
            yield added
        finally:
            self._pages, self._files, self._links, self._taken = before

    def _store_pictures(self, page: Page) -> None:
        """A picture that a reader gave as a data: URI becomes a file, so that the page stays light."""
        for picture in page.body.iter("img"):
            if picture.get("src", "").lower().endswith(".pdf"):
                self._draw_figure(picture, page)
            elif match := _DATA_URI.match(picture.get("src", "")):
                data = unquote_to_bytes(picture.get("src")[match.end() :])
                try:
                    data = b64decode(data + b"==") if match[2] else data
                except ValueError:
                    show_missing(picture, "picture")
                    continue
                name = f"pictures/{sha256(data).hexdigest()[:16]}.{match[1].lower()}"
                picture.set("src", page.href(self.add_file(name, data)))

    def _draw_figure(self, picture: Element, page: Page) -> None:
        """Browsers show no PDF in the place of a picture."""
        from topicmaps.courses.pages.figures import pdf_figure

        name = posixpath.normpath(posixpath.join(posixpath.dirname(page.name), unquote(picture.get("src"))))
        if name in self._files and (figure := pdf_figure(self._files[name])):
            picture.set("src", page.href(self.add_file(f"{name}.png", figure.png)))
            picture.set("width", picture.get("width") or str(figure.width))
        else:
            show_missing(picture, name)

    def _render(
        self, page: Page, course: str, contents: Page | None, before: Page | None, after: Page | None
    ) -> str:
        _adapt(page.body)
        first = next(page.body.iter(*HEADINGS), None)
        titled = first is not None and (first.tag == "h1" or plain(first) == page.title)
        heading = "" if titled else f"<h1>{escape(page.title)}</h1>"
        make_accessible(page.body, under_title=not titled)
        content = clean_html(html.tostring(page.body, encoding="unicode"))
        home = escape(course)
        if contents and contents is not page:
            home = f'<a href="{page.href(contents.link())}">{home}</a>'
        steps = "".join(
            f'<a rel="{relation}" href="{page.href(other.link())}">{escape(other.title)}</a>'
            for relation, other in (("prev", before), ("next", after))
            if other
        )
        tag = page.language or self.language
        language = (
            f' lang="{tag.replace("_", "-")}"' if re.fullmatch(r"(?a)[A-Za-z]{2,3}([-_]\w+)*", tag) else ""
        )
        title = page.title if page.title == course else f"{page.title} · {course}"
        return (
            f'<!doctype html>\n<html{language}>\n<head>\n<meta charset="utf-8">\n'
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{escape(title)}</title>\n<style>\n{_style()}</style>\n</head>\n<body>\n"
            + (f"<header>{home}</header>\n" if page.title != course else "")
            + f'<main dir="auto">\n{heading}{content}\n</main>\n'
            + _on_this_page(page)
            + (f"<footer>{steps}</footer>\n" if steps else "")
            + "</body>\n</html>\n"
        )


def _language_of(outline: Outline) -> str:
    """Screen readers and hyphenation need one, though few authors declare it."""
    from topicmaps.courses.concepts.languages import detect

    units = [unit for unit, _ in descend(outline.units)]
    return detect(text for unit in units for text in (unit.title, *(each.text for each in unit.prose))).tag


def show_missing(picture: Element, name: str) -> None:
    """Puts a picture's description in its place."""
    text = picture.get("alt") or posixpath.basename(name)
    picture.attrib.clear()
    picture.tag, picture.text = "span", text
    picture.set("class", "missing")


def _adapt(body: Element) -> None:
    """Keeps what the sanitiser would drop without a trace: old-style anchors and embedded players."""
    for anchor in body.iterfind(".//a[@name]"):
        anchor.set("id", anchor.get("id") or anchor.get("name"))
    for frame in list(body.iter("iframe", "embed")):
        address = frame.get("src", "")
        if address.startswith(("https://", "http://", "//")):
            text = frame.get("title") or address
            frame.attrib.clear()
            frame[:] = []
            frame.tag, frame.text = "a", text
            frame.set("href", f"https:{address}" if address.startswith("//") else address)
    for spacer in list(body.iter("p", "h1", "h2", "h3", "h4")):
        bare = all(
            each.tag in ("span", "br", "strong", spacer.tag) and not each.get("id") for each in spacer.iter()
        )
        if bare and not spacer.text_content().strip():
            spacer.drop_tree()
    for player in body.iter("video", "audio"):
        player.set("controls", "")


def _list(units: list[Unit], page: Page, depth: int) -> str:
    items = []
    for unit in units:
        text = escape(unit.title)
        if unit.link:
            href = unit.link if "://" in unit.link else page.href(unit.link)
            text = f'<a href="{escape(href)}">{text}</a>'
        below = depth if unit.grouping else depth - 1
        items.append(f"<li>{text}{_list(unit.children, page, below) if below else ''}</li>")
    return f"<ul>{''.join(items)}</ul>" if items else ""


def _on_this_page(page: Page) -> str:
    headings = [each for each in page.body.iterchildren("h2", "h3") if each.get("id") and plain(each)]
    if len(headings) < 2:
        return ""
    links = "".join(
        f'<a class="{each.tag}" href="#{quote(each.get("id"))}">{escape(plain(each))}</a>'
        for each in headings
    )
    return f"<nav>{links}</nav>\n"


@cache
def _style() -> str:
    return files("topicmaps.courses.pages").joinpath("page.css").read_text("utf-8")
