"""Docusaurus: its sidebars, written out or made from the folders."""

import posixpath
import re
from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents, Entry, paths_of, pruned
from topicmaps.courses.contents.generators import settings as config
from topicmaps.courses.contents.generators.javascript import Script
from topicmaps.courses.contents.order import position_of, positioned_first
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.contents.shape import unwrapped
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import front_of
from topicmaps.courses.readers.registry import files_below, kind_of
from topicmaps.courses.text import title_from_file

_SCRIPTS = (".js", ".ts", ".mjs", ".cjs")
_NUMBER = re.compile(r"^\d+\s*[-_.]+\s*(?=[^-_.\s\d])")


def find(directory: Path, folder: Folder) -> Contents | None:
    file = folder.find(directory / f"docusaurus.config{suffix}" for suffix in _SCRIPTS)
    script = Script(folder.text(file) if file else "")
    docs = next((each for each in script.values_of("docs") if isinstance(each, dict)), {})
    top = config.inside(directory / (config.text(docs, "path") or "docs"), folder)
    if top is None:
        return None
    config.hide(config.matching(config.items(docs, "exclude"), top), "the site's settings exclude it", folder)
    pages = _Pages(folder, top)
    names = [config.text(docs, "sidebarPath"), *(f"sidebars{suffix}" for suffix in (*_SCRIPTS, ".json"))]
    file = folder.find(directory / name for name in names if name)
    source = ("export default " * (file.suffix == ".json") + folder.text(file)) if file else ""
    sidebars = Script(source).exported()
    found = [
        Entry(
            None,
            title_from_file(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).removesuffix(" Sidebar")),
            pages.listed(each),
        )
        for name, each in (sidebars if isinstance(sidebars, dict) else {}).items()
    ]
    found = unwrapped(pruned(found, set()))
    if file and not found:
        message = "The sidebars cannot be told without running this, so the order is that of the folders."
        folder.warn(f"{message} Write them out as lists.", file)
    found = found or pages.below(top)
    route = docs["routeBasePath"] if isinstance(docs.get("routeBasePath"), str) else "docs"
    published = {path: f"{route.strip('/')}/{pages.address(path)}".lstrip("/") for path in paths_of(found)}
    title, language = (str(script.values_of(key)[0] or "") for key in ("title", "defaultLocale"))
    return Contents(top, found, title, language, published=published)


class _Pages(Plain):
    def __init__(self, folder: Folder, top: Path) -> None:
        super().__init__(folder, top)
        self._by_id = {self._id(path): path for path in files_below(top) if self.takes(path)}

    def takes(self, file: Path) -> bool:
        return kind_of(file) == "markdown"

    def _id(self, path: Path) -> str:
        parts = [_NUMBER.sub("", part) for part in path.relative_to(self.top).with_suffix("").parts]
        return "/".join([*parts[:-1], config.text(front_of(path), "id") or parts[-1]])

    def address(self, path: Path) -> str:
        place, _, name = self._id(path).rpartition("/")
        if slug := config.text(front_of(path), "slug"):
            return posixpath.normpath(posixpath.join("/", place, slug)).lstrip("/")
        is_index = path.stem.lower() in ("index", "readme", path.parent.name.lower())
        return f"{place}/{'' if is_index else name}".lstrip("/")

    def _category(self, directory: Path) -> dict[str, Any]:
        return config.load_table(
            directory, self.folder, *(f"_category_.{each}" for each in ("json", "yml", "yaml"))
        )[1]

    def part(self, directory: Path) -> Entry | None:
        part = None if directory.name.startswith("_") else super().part(directory)
        if part:
            part.title = config.text(self._category(directory), "label") or part.title
        return part

    def arrange(self, found: list[Entry], directory: Path) -> list[Entry]:
        def position(entry: Entry) -> float | None:
            place = self.places[entry]
            stated = config.text(self._category(place), "position") if place.is_dir() else ""
            if re.fullmatch(r"-?\d+(\.\d+)?", stated):
                return float(stated)
            own = position_of(entry.path, ("sidebar_position",))
            number = re.match(r"\d{1,9}", place.name) if _NUMBER.match(place.name) else None
            return own if own is not None else float(number[0]) if number else None

        return positioned_first(found, position)

    def listed(self, node: Any) -> list[Entry]:
        if isinstance(node, list):
            return [entry for item in node for entry in self.listed(item)]
        if isinstance(node, str):
            return [Entry(self._page(node))]
        if not isinstance(node, dict):
            return []
        kind, label = config.text(node, "type"), config.text(node, "label")
        if kind == "autogenerated":
            place = config.inside(self.top / config.text(node, "dirName"), self.folder)
            index = self.index(place) if place and place != self.top else None
            own = [Entry(index)] if index and not self.folder.is_hidden(index) else []
            return own + self.below(place) if place and place.is_relative_to(self.top) else []
        if kind == "category":
            return [Entry(self._page(config.text(node, "link", "id")), label, self.listed(node.get("items")))]
        if kind:
            return [Entry(self._page(config.text(node, "id")), label)] if kind == "doc" else []
        return [Entry(None, title, self.listed(items)) for title, items in node.items()]

    def _page(self, name: str) -> Path | None:
        path = self._by_id.get(name) or self._by_id.get(
            "/".join(_NUMBER.sub("", each) for each in name.split("/"))
        )
        self.folder.declared.update([path] if path else [])
        return path if path and self.folder.holds(path) else None
