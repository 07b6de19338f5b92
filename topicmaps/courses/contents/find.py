"""Finds a folder's notes and their order: from a site generator's table of contents, or the files' names."""

import re
import tomllib
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from topicmaps.courses.contents.entries import INDEX_STEMS as _INDEX_STEMS
from topicmaps.courses.contents.entries import Contents, Entry
from topicmaps.courses.contents.entries import index_of as _index_of
from topicmaps.courses.contents.entries import listed_file as _listed
from topicmaps.courses.contents.obsidian import is_equipment
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import load_yaml as load_yaml
from topicmaps.courses.pages.prose import HEADINGS, Element, line_of, plain
from topicmaps.courses.readers.markdown.syntax import to_html
from topicmaps.courses.readers.registry import (
    DOCUMENT_SUFFIXES,
    NOTE_SUFFIXES,
    entries,
    is_housekeeping,
    latex_documents,
    remedy_for,
)
from topicmaps.courses.text import title_from_file


def find_contents(folder: Folder) -> Contents:
    for find in (_summary, _mkdocs, _lesson, _book, _sphinx):
        if (contents := find(folder)) and contents.entries:
            return contents
    return Contents(folder.root, _by_name(folder.root, folder))


def _sphinx(folder: Folder) -> Contents | None:
    if not Path(__file__).with_name("sphinx.py").exists():
        return None
    places = [folder.root / name for name in ("", "source", "docs", "doc", "docs/source", "doc/source")]
    find = import_module("topicmaps.courses.contents.sphinx").find
    return next((found for place in places if (found := find(place, folder))), None)


def _settings(folder: Folder, *names: str) -> tuple[Path, dict[str, Any]]:
    path = folder.find(folder.root / name for name in names)
    settings = load_yaml(folder.text(path), path, folder) if path else None
    return path or folder.root, settings if isinstance(settings, dict) else {}


def _text(settings: Any, key: str) -> str:
    value = settings.get(key) if isinstance(settings, dict) else None
    return value if isinstance(value, str) else ""


def _by_name(directory: Path, folder: Folder) -> list[Entry]:
    folder.watched[directory] = None
    index = _index_of(directory)
    found: list[Entry] = []
    mains = latex_documents(directory)
    for path in entries(directory):
        if not folder.holds(path):
            folder.warn("This is a link that leads out of the course's folder, and is left out.", path)
        elif is_equipment(path) or (path.stem.startswith("Untitled") and not path.stat().st_size):
            continue
        elif path.is_dir():
            own, children = _index_of(path), _by_name(path, folder)
            own = own if own and folder.holds(own) else None
            namesake = next((each for each in children if each.path and each.path.stem == path.name), None)
            if namesake and not own:
                children.remove(namesake)
                own = namesake.path
            if own or children:
                found.append(Entry(own, "" if own else title_from_file(path.name), children))
        elif path.suffix.lower() in (*NOTE_SUFFIXES, *DOCUMENT_SUFFIXES) or path in mains:
            exported = path.suffix.lower() == ".pptx" and path.with_suffix(".pdf").exists()
            if path == index or is_housekeeping(path) or exported:
                continue
            found.append(Entry(path))
        elif (remedy := remedy_for(path)) and path.suffix.lower() not in (".zip", ".txt"):
            if not any(path.with_suffix(suffix).exists() for suffix in DOCUMENT_SUFFIXES):
                folder.warn(f"This is left out. {remedy}", path)
    # A lone "docs" or "notes" folder is packaging, not a part of the course.
    if directory == folder.root and len(found) == 1 and found[0].path is None:
        return found[0].children
    return found


def _summary(folder: Folder) -> Contents | None:
    """mdBook and GitBook."""
    book: dict[str, Any] = {}
    if settings := folder.find([folder.root / "book.toml"]):
        try:
            table = tomllib.loads(folder.text(settings)).get("book")
            book = table if isinstance(table, dict) else {}
        except tomllib.TOMLDecodeError as error:
            folder.warn(f"This is not valid TOML, and is passed over: {error}.", settings)
    places = [folder.root / (_text(book, "src") or "src"), folder.root]
    file = folder.find(place / "SUMMARY.md" for place in places)
    # Where the file system ignores case, a chapter called summary.md answers to the name as well.
    if not file or "SUMMARY.md" not in (path.name for path in entries(file.parent)):
        return None

    def entry(element: Element) -> Entry:
        link = next(iter(element.xpath("self::a | a | p/a | strong/a | p/strong/a")), None)
        children = [entry(item) for item in element.xpath("ul/li | ol/li")]
        if link is None:
            return Entry(None, plain(element) or " ".join(map(plain, element.findall("p"))), children)
        name = unquote(link.get("href") or link.get("data-wiki") or "")
        return Entry(_listed(name, file.parent, folder, file, line_of(link)), plain(link), children)

    contents = Contents(file.parent, [], _text(book, "title"), _text(book, "language"))
    part = contents.entries
    for index, block in enumerate(to_html(folder.text(file))):
        if block.tag == "h1" and index == 0:
            if not re.fullmatch(r"summary|(table of )?contents", plain(block), re.IGNORECASE):
                contents.title = contents.title or plain(block)
        elif block.tag in HEADINGS:
            contents.entries.append(entry(block))
            part = contents.entries[-1].children
        elif block.tag == "hr":
            part = contents.entries
        elif block.tag == "p":
            contents.entries.extend(entry(link) for link in block.findall("a"))
        else:
            part.extend(entry(item) for item in block.findall("li"))
    return contents


def _mkdocs(folder: Folder) -> Contents | None:
    file, settings = _settings(folder, "mkdocs.yml", "mkdocs.yaml")
    top = (folder.root / (_text(settings, "docs_dir") or "docs")).resolve()
    if not settings or not folder.holds(top):
        return None
    top = top if top.is_dir() else folder.root

    def listed(node: Any, title: str = "") -> list[Entry]:
        if isinstance(node, str):
            if node.endswith("/") and (top / node).is_dir() and folder.holds(top / node):
                directory = (top / node).resolve()
                return [Entry(_index_of(directory), title, _by_name(directory, folder))]
            return [Entry(_listed(node, top, folder, file), title)]
        if isinstance(node, dict):
            return [entry for key, value in node.items() for entry in listed(value, str(key))]
        children = [entry for item in node or () for entry in listed(item)]
        if not title:
            return children
        first = children[0] if children else Entry(None)
        if first.path and first.path.stem.lower() in _INDEX_STEMS and not first.title:
            return [Entry(first.path, title, children[1:])]
        return [Entry(None, title, children)]

    return Contents(
        top,
        listed(settings.get("nav") or settings.get("pages")) or _by_name(top, folder),
        _text(settings, "site_name"),
        _text(settings.get("theme"), "language"),
        "files" if _text(settings, "use_directory_urls").lower() in ("false", "no") else "folders",
    )


def _lesson(folder: Folder) -> Contents | None:
    """The Carpentries, in the Workbench and in the older Jekyll layout."""
    file, settings = _settings(folder, "config.yaml", "config.yml", "_config.yml")
    places = [folder.root / name for name in ("episodes", "_episodes")]
    directory = next((place for place in places if place.is_dir() and folder.holds(place)), folder.root)
    names = settings.get("episodes") or settings.get("episode_order")
    if isinstance(names, list):
        episodes = [Entry(_listed(str(name), directory, folder, file)) for name in names]
    elif directory != folder.root and settings:
        episodes = _by_name(directory, folder)
    else:
        return None
    title, language = _text(settings, "title"), _text(settings, "lang")
    return Contents(
        folder.root, episodes, title, language, "flat folders" if directory.name == "_episodes" else "flat"
    )


def _book(folder: Folder) -> Contents | None:
    """Quarto and Jupyter Book."""
    file, settings = _settings(folder, "_quarto.yml", "_toc.yml")
    book = settings.get("book", settings)

    def listed(node: Any) -> list[Entry]:
        if isinstance(node, str):
            return [Entry(_listed(node, folder.root, folder, file))]
        if not isinstance(node, dict):
            return [entry for item in node for entry in listed(item)]
        children = listed(
            [node[key] for key in ("parts", "chapters", "sections", "appendices") if key in node]
        )
        if node is book:
            return children
        name, title = (
            _text(node, "file") or _text(node, "href"),
            _text(node, "caption") or _text(node, "title"),
        )
        if (part := _text(node, "part")).lower().endswith(NOTE_SUFFIXES):
            name, part = part, ""
        return [Entry(_listed(name, folder.root, folder, file), title or part, children)]

    if not isinstance(book, dict) or not book:
        return None
    title = _text(book, "title") or _text(_settings(folder, "_config.yml")[1], "title")
    return Contents(folder.root, listed(book), title, _text(settings, "lang"))
