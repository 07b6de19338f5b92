"""Hugo: sections and bundles by their weights, in the default language."""

import re
from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents, Entry, paths_of
from topicmaps.courses.contents.generators import settings as config
from topicmaps.courses.contents.names import is_language
from topicmaps.courses.contents.order import by_front_matter, position_of, positioned_first
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.contents.shape import unwrapped
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import front_of
from topicmaps.courses.hiding import hiding_mark, is_to_come
from topicmaps.courses.left_out import TRANSLATION
from topicmaps.courses.readers.registry import entries, files_below, kind_of

_FORMATS = ("toml", "yaml", "yml", "json")


def find(directory: Path, folder: Folder) -> Contents | None:
    settings = _settings(directory, folder)
    language = config.text(settings, "defaultcontentlanguage") or "en"
    own = _lowered(config.table(settings, "languages", language))
    name = config.text(own, "contentdir") or config.text(settings, "contentdir") or "content"
    top = config.inside(directory / name, folder)
    if top is None or not settings:
        return None
    top = config.inside(top / language, folder) or top
    for path in entries(top.parent) if is_language(top.name) else ():
        if path != top and path.is_dir() and is_language(path.name):
            folder.leave_out(path, TRANSLATION)
    ignored = [str(each) for each in config.items(settings, "ignorefiles")]
    for path in files_below(top, underscored=True):
        front = front_of(path)
        if ignored and config.expresses(ignored, "/" + path.relative_to(directory).as_posix()):
            folder.hide(path, "ignoreFiles in Hugo's settings names it")
        elif is_to_come(front.get("date")) and not config.is_on(settings, "buildfuture"):
            folder.hide(path, "its date is still to come")
        if any(isinstance(each, dict) and hiding_mark(each) for each in config.items(front, "cascade")):
            folder.hide(path.parent, "its section's cascade hides it")
    pages = _Pages(folder, top, language, _menu_weights(own) or _menu_weights(settings))
    found = unwrapped(pages.below(top))
    title = config.title(config.text(own, "title") or config.text(settings, "title"))
    stated = config.text(settings, "languagecode") or config.text(settings, "defaultcontentlanguage")
    prefix = f"{language}/" * config.is_on(settings, "defaultcontentlanguageinsubdir")
    published = {path: prefix + _address(path, top) for path in paths_of(found)}
    home = pages.index(top)
    return Contents(top, found, title, stated, "folders", home, published, settings=settings)


def _settings(directory: Path, folder: Folder) -> dict[str, Any]:
    names = [f"{stem}.{ending}" for stem in ("hugo", "config") for ending in _FORMATS]
    default = directory / "config" / "_default"
    settings = config.load_table(directory, folder, *names)[1] | config.load_table(default, folder, *names)[1]
    languages = config.load_table(default, folder, *(f"languages.{ending}" for ending in _FORMATS))[1]
    names = [f"{stem}.{ending}" for stem in ("menus", "menu", "menus.en") for ending in _FORMATS]
    apart = {"languages": languages, "menus": config.load_table(default, folder, *names)[1]}
    return {key: table for key, table in apart.items() if table} | _lowered(settings)


def _menu_weights(settings: dict[str, Any]) -> dict[str, float]:
    """By the address or the path of each page that a menu names."""
    menus = config.table(settings, "menus") or config.table(settings, "menu")
    items = [_lowered(item) for name in menus for item in config.items(menus, name) if isinstance(item, dict)]
    return {
        (config.text(item, "pageref") or config.text(item, "url")).strip("/").removesuffix(".md").lower(): (
            _weight(item) or at + 1
        )
        for at, item in enumerate(items)
    }


def _weight(item: dict[str, Any]) -> float | None:
    weight = str(item.get("weight"))
    return (float(weight) or None) if re.fullmatch(r"-?\d{1,15}", weight) else None


def _lowered(settings: dict[str, Any]) -> dict[str, Any]:
    return {str(key).lower(): each for key, each in settings.items()}


def _address(path: Path, top: Path) -> str:
    front, stem = front_of(path), re.sub(r"\.[a-z]{2}(-\w+)?$", "", path.stem)
    parts = [*path.parent.relative_to(top).parts, *[stem] * (stem not in ("index", "_index"))]
    parts[-1:] = (
        [config.text(front, "slug")] if config.text(front, "slug") and stem != "_index" else parts[-1:]
    )
    return config.text(front, "url").lstrip("/") or "".join(f"{part}/" for part in parts).lower().replace(
        " ", "-"
    )


class _Pages(Plain):
    def __init__(self, folder: Folder, top: Path, language: str, weights: dict[str, float]) -> None:
        super().__init__(folder, top)
        self._language, self._weights = language.lower(), weights

    def takes(self, file: Path) -> bool:
        if kind_of(file) not in ("markdown", "notebook", "org", "restructuredtext") and not front_of(file):
            return False
        language = Path(file.stem).suffix[1:].lower()
        if is_language(language) and language != self._language:
            self.folder.leave_out(file, TRANSLATION)
            return False
        return True

    def index(self, directory: Path) -> Path | None:
        stems = [stem + ending for stem in ("_index", "index") for ending in ("", f".{self._language}")]
        own = [path for path in entries(directory) if path.stem.lower() in stems and kind_of(path)]
        return min(filter(self.folder.holds, own), key=lambda path: kind_of(path) == "html", default=None)

    def part(self, directory: Path) -> Entry | None:
        index = self.index(directory)
        if index and index.name.startswith("index"):
            # The other files of a leaf bundle are its resources, and no pages.
            if self.folder.is_hidden(index):
                self.folder.hide(directory, "its index is hidden")
                return None
            return Entry(index)
        return super().part(directory)

    def arrange(self, found: list[Entry], directory: Path) -> list[Entry]:
        return positioned_first(by_front_matter(found), self._position)

    def _position(self, entry: Entry) -> float | None:
        """A page's own weight, or else the one that it has in a menu."""
        front = front_of(entry.path) if entry.path else {}
        menus = config.table(front, "menus") or config.table(front, "menu")
        address = _address(entry.path or self.places[entry] / "_index.md", self.top).strip("/")
        weights = [
            position_of(entry.path, ("weight",)),
            *(_weight(menu) for menu in menus.values() if isinstance(menu, dict)),
            self._weights.get(address),
        ]
        return next(filter(None, weights), None)
