"""Jekyll: pages, collections and posts, with the navigation of the usual themes."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents, Entry, paths_of, pruned, walk
from topicmaps.courses.contents.generators import generators_in
from topicmaps.courses.contents.generators import settings as config
from topicmaps.courses.contents.latex import chapters_of
from topicmaps.courses.contents.lectures import exports_elsewhere
from topicmaps.courses.contents.listed import as_listed
from topicmaps.courses.contents.order import position_of, positioned_first
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.contents.shape import unwrapped
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import front_of
from topicmaps.courses.hiding import day_of, hiding_mark, is_to_come
from topicmaps.courses.left_out import UNLISTED
from topicmaps.courses.readers.registry import entries, files_below, is_housekeeping, kind_of
from topicmaps.courses.text import title_from_file

_NAVIGATION = re.compile(r"(?i)nav|toc|menu|sidebar|docs|chapters|contents")
_POST = re.compile(r"(\d{4})-(\d\d)-(\d\d)-(.*)")
_STYLES = {
    "date": "/:categories/:year/:month/:day/:title:output_ext",
    "pretty": "/:categories/:year/:month/:day/:title/",
    "none": "/:categories/:title:output_ext",
}


def find(directory: Path, folder: Folder) -> Contents | None:
    _, settings = config.load_table(directory, folder, "_config.yml", "_config.yaml")
    top = config.inside(directory / config.text(settings, "source"), folder) or directory
    _hide_excluded(top, settings, folder)
    pages = _Pages(folder, top)
    found = pages.below(top)
    collections = _collections(top, settings, pages)
    found = (
        [*collections, *found]
        if len(paths_of(collections)) > len(paths_of(found))
        else [*found, *collections]
    )
    found = pruned(found, exports_elsewhere(found, folder, top))
    published = {path: _address(path, top, settings) for path in paths_of(found) if front_of(path)}
    if not published and _holds_a_book(found, top, folder):
        return None
    navigation = _by_data(found, top, published, folder) or _by_parents(found, folder)
    found = unwrapped(navigation) or as_listed(found, top, folder)
    title = config.title(config.text(settings, "title") or config.text(settings, "name"))
    language = config.text(settings, "lang") or config.text(settings, "locale").replace("_", "-")
    return Contents(top, found, title, language, published=published, settings=settings)


def _holds_a_book(found: list[Entry], top: Path, folder: Folder) -> bool:
    """Then settings without a page of their own only choose a theme for the README."""
    generators = {each.name for path in entries(top) if path.is_dir() for each in generators_in(path)}
    documents = [path for path in paths_of(found) if kind_of(path) == "latex"]
    return bool(generators - {"jekyll"}) or any(chapters_of(path, folder) for path in documents)


def _hide_excluded(top: Path, settings: dict[str, Any], folder: Folder) -> None:
    excluded = config.matching(config.items(settings, "exclude"), top, anchored=True)
    wanted = set(config.matching(config.items(settings, "include"), top))
    config.hide([path for path in excluded if path not in wanted], "_config.yml excludes it", folder)
    for default in config.items(settings, "defaults"):
        if not hiding_mark(config.table(default, "values")):
            continue
        kind = config.text(default, "scope", "type")
        scope = config.text(default, "scope", "path") or (f"_{kind}" if kind not in ("", "pages") else "*")
        paths = config.matching([scope], top, anchored=True)
        paths = [path for path in paths if front_of(path) and not config.is_on(front_of(path), "published")]
        config.hide(paths, "the defaults in _config.yml hide it", folder)


def _collections(top: Path, settings: dict[str, Any], pages: "_Pages") -> list[Entry]:
    folder = pages.folder
    place = config.inside(top / config.text(settings, "collections_dir"), folder) or top
    declared = config.table(settings, "collections") or {
        str(name): {"output": "true"} for name in config.items(settings, "collections")
    }
    found = []
    for name, collection in (declared | {"posts": {"output": "true"}}).items():
        directory = config.inside(place / f"_{name}", folder)
        if directory is None:
            continue
        if not config.is_on(collection, "output") and not pages.is_taught(directory):
            continue
        for path in files_below(directory) if not config.is_on(settings, "future") else ():
            if is_to_come(front_of(path).get("date") or path.name):
                folder.hide(path, "its date is still to come")
        children = _in_order(pages.below(directory), name, collection)
        index = pages.index(directory)
        index = index if index and not folder.is_hidden(index) else None
        title = config.text(settings, "just_the_docs", "collections", name, "name") or config.text(
            collection, "title"
        )
        if children:
            found.append(Entry(index, title or ("" if index else title_from_file(name)), children))
    return found


def _in_order(pages: list[Entry], name: str, collection: Any) -> list[Entry]:
    if name == "posts":
        pages.sort(key=lambda each: day_of(each.path and (front_of(each.path).get("date") or each.path.name)))
    if key := config.text(collection, "sort_by"):
        pages = positioned_first(pages, lambda each: position_of(each.path, (key,)))
    places = {str(file): at for at, file in enumerate(config.items(collection, "order"))}
    return positioned_first(pages, lambda each: places.get(each.path.name) if each.path else None)


class _Pages(Plain):
    def takes(self, file: Path) -> bool:
        return kind_of(file) != "html" or not is_housekeeping(file)

    def part(self, directory: Path) -> Entry | None:
        return (
            None if directory.name.startswith("_") and directory.name != "_posts" else super().part(directory)
        )

    def is_taught(self, directory: Path) -> bool:
        """A collection without pages of its own is shown on another page."""
        return bool(re.match(r"_(lectures|lessons|chapters|notes)", directory.name))


def _address(path: Path, top: Path, settings: dict[str, Any]) -> str:
    front, name = front_of(path), path.relative_to(top).with_suffix("")
    collection = next((part[1:] for part in name.parts[:-1] if part.startswith("_")), "")
    style = config.text(settings, "permalink")
    style = _STYLES.get(style or "date", style)
    ending = "/" if style.endswith("/") else ".html" if style.endswith(("_ext", ".html")) else ""
    within = name.as_posix().rpartition(f"_{collection}/")[2] if collection else name.as_posix()
    pattern = config.text(front, "permalink") or config.text(settings, "collections", collection, "permalink")
    pattern = pattern or (style if collection == "posts" else f"/:collection/:path{ending}")
    post = _POST.fullmatch(path.stem)
    year, month, day = (day_of(front.get("date") or path.name) or "--").split("-")
    title = config.text(front, "slug") or (post[4] if post else path.stem)
    categories = " ".join(map(str, config.items(front, "categories") or config.items(front, "category")))
    fields = {"collection": collection, "path": within, "name": path.stem, "title": title, "slug": title}
    fields |= {"year": year, "month": month, "day": day, "output_ext": ".html", "basename": path.stem}
    fields["categories"] = "/".join(categories.lower().split())
    address = re.sub(r":([a-z]+(?:_ext)?)", lambda match: fields.get(match[1], ""), pattern)
    return re.sub(r"(^|/)index(\.html|/)?$", r"\1", re.sub("/+", "/", address).lstrip("/"))


def _by_parents(found: list[Entry], folder: Folder) -> list[Entry]:
    """Just the Docs: a page names its parent by title, wherever it lies."""
    pages = [entry for entry in walk(found) if entry.path and front_of(entry.path).get("title")]
    fronts = {entry: front_of(entry.path) for entry in pages if entry.path}
    if not any("parent" in front for front in fronts.values()):
        return []
    by_title: dict[str, list[Entry]] = defaultdict(list)
    copies = {entry: Entry(entry.path, copies=entry.copies, is_listed=False) for entry in pages}
    for entry in pages:
        by_title[config.text(fronts[entry], "title")].append(entry)
    top: list[Entry] = []
    for entry in positioned_first(pages, lambda each: position_of(each.path, ("nav_order",))):
        front = fronts[entry]
        if config.is_on(front, "nav_exclude") and entry.path:
            folder.leave_out(entry.path, UNLISTED)
            continue
        named = [each for each in by_title[config.text(front, "parent")] if each is not entry]
        fitting = [
            each
            for each in named
            if config.text(fronts[each], "parent") == config.text(front, "grand_parent")
        ]
        parent = next(iter(fitting or named), None)
        is_circular = parent is not None and copies[parent] in walk([copies[entry]])
        (copies[parent].children if parent and not is_circular else top).append(copies[entry])
    return top + pruned(found, {entry.path for entry in pages if entry.path})


def _by_data(found: list[Entry], top: Path, published: dict[Path, str], folder: Folder) -> list[Entry]:
    """A list in _data, if it orders most of the pages."""
    pages: dict[str, Path] = {}
    for path in paths_of(found):
        for name in (published.get(path, ""), path.relative_to(top).as_posix().lstrip("_"), path.stem):
            pages.setdefault(_bare(name), path)
    pages.pop("", None)

    def listed(node: Any) -> list[Entry]:
        if isinstance(node, list):
            return [entry for item in node for entry in listed(item)]
        if not isinstance(node, dict):
            return [Entry(pages[_bare(node)])] if isinstance(node, str) and _bare(node) in pages else []
        links = [
            config.text(node, key) for key in ("url", "link", "href", "path", "file", "page", "id", "slug")
        ]
        path = next((pages[_bare(link)] for link in links if _bare(link) in pages), None)
        title = config.text(node, "title") or config.text(node, "name") or config.text(node, "text")
        return [
            Entry(
                path,
                config.title(title),
                listed([each for each in node.values() if not isinstance(each, str)]),
            )
        ]

    data = config.inside(top / "_data", folder)
    files = list(files_below(data, (".yml", ".yaml", ".json"))) if data else []
    lists = []
    for path in files:
        if data and _NAVIGATION.search(path.relative_to(data).as_posix()):
            content = config.load(path.parent, folder, path.name)[1]
            lists += [listed(each) for each in (content.values() if isinstance(content, dict) else [content])]
    best = pruned(max(lists, key=lambda each: len(set(paths_of(each))), default=[]), set())
    if 2 * len(set(paths_of(best))) <= len(published):
        return []
    return unwrapped(best) + pruned(found, set(paths_of(best)))


def _bare(address: str) -> str:
    return re.sub(r"(/index)?(\.html|\.md)?$", "", address.partition("#")[0].strip("/")).lower()
