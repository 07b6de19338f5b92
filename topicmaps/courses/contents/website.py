"""A folder of web pages: in the order of the links on its index page, or of its "next" links."""

import re
from collections import Counter
from copy import copy
from pathlib import Path
from urllib.parse import unquote

from topicmaps.courses.contents.entries import Contents, Entry, paths_of
from topicmaps.courses.folder import Folder
from topicmaps.courses.notes.addresses import EXTERNAL
from topicmaps.courses.pages.hidden import remove_hidden
from topicmaps.courses.pages.prose import HEADINGS, Element, plain
from topicmaps.courses.pages.site import HTML_SUFFIXES
from topicmaps.courses.readers.html.document import language_of, parse_page, title_of
from topicmaps.courses.readers.html.navigation import STEP
from topicmaps.courses.readers.registry import Sort, files_below, is_housekeeping, reader_of
from topicmaps.courses.text import is_placeholder, tidy
from topicmaps.errors import TopicMapError

_INDEXES = [f"{stem}{suffix}" for stem in ("index", "default") for suffix in HTML_SUFFIXES]
_CONTENTS = re.compile(r"(?i)toc|(table.?of.?)?contents?|sommaire|inhalt|menu")
_APPARATUS = re.compile(
    r"(?i)genindex|py-modindex|search|404|blank|colophon|impressum|privacy|licen[cs]e|sitemap"
)
_NEXT = re.compile(r"(?i)\W*(next|suivante?|weiter|siguiente|avanti|далее|次へ|下一[页章节])\b")
_MENUS = (
    "ancestor::*[self::nav or self::header or self::footer"
    " or (not(self::body or self::html) and (contains(@class, 'nav') or contains(@id, 'nav')))]"
)


def find(directory: Path, folder: Folder) -> Contents | None:
    index = next((directory / name for name in _INDEXES if (directory / name).is_file()), None)
    if index is None or not folder.find([index]):
        return None
    site, used = _Site(directory, folder, index), copy(folder.used)
    entries = site.entries()
    # Following the links does not yet make their files a part of anything.
    folder.used = used
    lectures = [
        path
        for path in files_below(directory)
        if (reader := reader_of(path)) and reader.sort is not Sort.PACKAGE
        if not (is_housekeeping(path) or folder.is_hidden(path) or _APPARATUS.fullmatch(path.stem))
    ]
    # A page's source or PDF may lie beside it.
    reached = {path.with_suffix("") for path in site.seen}
    missed = [path for path in lectures if path.with_suffix("") not in reached]
    pages = [path for path in paths_of(entries) if path.suffix.lower() in HTML_SUFFIXES]
    if len(pages) < 2 or len(missed) > len(site.seen):
        return None
    root = site.page(index)
    headings = [plain(each) for each in root.iter("h1") if plain(each)]
    title = headings[0] if len(headings) == 1 else title_of(root)
    return Contents(
        directory, entries, "" if is_placeholder(title) else title, language_of(root), front_page=index
    )


class _Site:
    def __init__(self, top: Path, folder: Folder, index: Path) -> None:
        self._top, self._folder, self._index = top, folder, index
        self._pages: dict[Path, Element] = {}
        self._words: dict[Path, str] = {}
        self.seen = {index}

    def page(self, path: Path) -> Element:
        if path not in self._pages:
            try:
                self._pages[path] = parse_page(self._folder.read(path), path, self._folder)
            except TopicMapError:
                # That is reported when its page is made.
                self._pages[path] = parse_page(b"", path, self._folder)
            remove_hidden(self._pages[path].find("body"))
        return self._pages[path]

    def entries(self) -> list[Entry]:
        listings = [self._index]
        for link, path in self._links(self._index):
            if path.suffix in HTML_SUFFIXES and (link.tag != "a" or _CONTENTS.fullmatch(path.stem)):
                listings.append(path)
                self.seen.update([path] if _CONTENTS.fullmatch(path.stem) else [])
        fullest = max(listings, key=lambda each: len({path for _, path in self._links(each)}))
        self.seen.add(fullest)
        entries = self._listed(fullest)
        if fullest != self._index:
            entries += self._listed(self._index)
        self._follow(entries)
        # A cover may lead to the real index.
        if len(entries) == 1 and entries[0].children:
            entries = entries[0].children
        self._name_namesakes(entries)
        return entries

    def _links(self, page: Path) -> list[tuple[Element, Path]]:
        found = []
        for link in self.page(page).xpath(
            "//a[@href] | //frame | //link[@rel='next'] | //meta[contains(@content, '=')][@http-equiv]"
        ):
            address = (
                link.get("href") or link.get("src") or link.get("content", "").partition("=")[2].strip("'\"")
            )
            name = unquote(re.sub(r"[?#].*", "", address)).strip()
            if not name or EXTERNAL.match(name):
                continue
            wanted = (self._top if name[0] == "/" else page.parent) / name.lstrip("/")
            candidates = (
                [wanted] if wanted.suffix else [Path(f"{wanted}.html"), *(wanted / each for each in _INDEXES)]
            )
            path = self._folder.find(candidates)
            reader = reader_of(path) if path else None
            if (
                path
                and reader
                and reader.sort is not Sort.PACKAGE
                and not _APPARATUS.fullmatch(path.stem)
                and not is_housekeeping(path)
            ):
                found.append((link, path))
        return found

    def _listed(self, page: Path, within: Path | None = None) -> list[Entry]:
        """Nested lists make sections, and headings parts. The site's menu comes after the page's own list."""
        links = [
            (link, path)
            for link, path in self._links(page)
            if link.tag != "link" and (within is None or path.is_relative_to(within))
        ]
        own = [(link, path) for link, path in links if not link.xpath(_MENUS)]
        if len({path for _, path in own}) * 2 >= len({path for _, path in links}):
            links = own + links
        found: list[Entry] = []
        known: dict[Path, Entry] = {}
        items: dict[Element, Entry] = {}
        parts: dict[Element | None, list[Entry]] = {}
        for link, path in links:
            holders = list(link.iterancestors("li"))
            if path in self.seen:
                # A short table of contents may come before the full one.
                if holders and path in known:
                    items.setdefault(holders[0], known[path])
                continue
            self.seen.add(path)
            entry, self._words[path] = Entry(path), tidy(link.text_content())
            known[path] = entry
            if above := next((items[each] for each in holders[1:] if each in items), None):
                above.children.append(entry)
            else:
                found.append(entry)
                parts.setdefault(_part_of(link), []).append(entry)
            items.update({holders[0]: entry} if holders and holders[0] not in items else {})
        named = [part for heading, part in parts.items() if heading is not None]
        if len(named) < 2 or sum(map(len, named)) < 2 * len(named):
            return found
        return [
            each
            for heading, part in parts.items()
            for each in (part if heading is None else [Entry(None, plain(heading), part)])
        ]

    def _follow(self, entries: list[Entry]) -> None:
        """Adds the pages of a subfolder's index or a chapter's list, and those that only "next" leads to."""
        for entry in entries:
            if entry.path and entry.path.suffix.lower() in HTML_SUFFIXES:
                listed = {
                    path
                    for link, path in self._links(entry.path)
                    if link.xpath("ancestor::*[self::li or self::td or self::dt]") and not link.xpath(_MENUS)
                }
                if entry.path.name in _INDEXES or len(listed - self.seen) > 1:
                    entry.children += self._listed(entry.path, entry.path.parent)
                if entry.children:
                    self._follow(entry.children)
                if (following := self._next(entry.path)) and following not in self.seen:
                    self.seen.add(following)
                    entries.insert(entries.index(entry) + 1, Entry(following))
            else:
                self._follow(entry.children)

    def _next(self, page: Path) -> Path | None:
        for link, path in self._links(page):
            words = link.text_content() + " ".join(link.xpath("img/@alt | @title"))
            if link.get("rel") == "next" or _NEXT.match(words):
                return path
        return None

    def _name_namesakes(self, entries: list[Entry]) -> None:
        """Where every page is headed by the site's name, the words of the link tell them apart."""
        titles = {}
        for entry in entries:
            self._name_namesakes(entry.children)
            if entry.path and entry.path.suffix.lower() in HTML_SUFFIXES:
                root = self.page(entry.path)
                headings = [each for each in root.iter(*HEADINGS) if plain(each) and not each.xpath(_MENUS)]
                titles[entry.path] = (
                    plain(min(headings, key=lambda each: each.tag)) if headings else title_of(root)
                )
        counts, words = Counter(titles.values()), Counter(self._words.values())
        for entry in entries:
            if entry.path in titles and (counts[titles[entry.path]] > 1 or not titles[entry.path]):
                text = self._words.get(entry.path, "")
                entry.title = (
                    text if words[text] == 1 and not STEP.fullmatch(text) else title_of(self.page(entry.path))
                )


def _part_of(link: Element) -> Element | None:
    if link.xpath(f"{_MENUS} | ancestor::*[self::h1 or self::h2 or self::h3 or self::h4]"):
        return None
    headings = link.xpath("preceding::*[self::h2 or self::h3][1]")
    return headings[0] if headings and plain(headings[0]) else None
