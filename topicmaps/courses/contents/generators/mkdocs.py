"""MkDocs, with the plugins that order or exclude its pages."""

import re
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import INDEX_STEMS, Contents, Entry, listed_page, paths_of, pruned
from topicmaps.courses.contents.generators import settings as config
from topicmaps.courses.contents.generators.mdbook import summary
from topicmaps.courses.contents.names import is_language
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.folder import Folder
from topicmaps.courses.left_out import TRANSLATION
from topicmaps.courses.readers.registry import NOTE_SUFFIXES, entries, files_below, kind_of
from topicmaps.courses.text import title_from_file

_PAGES_FILES = (".nav.yml", ".pages", ".pages.yml")


def find(directory: Path, folder: Folder) -> Contents | None:
    file, settings = config.load_table(directory, folder, "mkdocs.yml", "mkdocs.yaml")
    if inherited := config.text(settings, "INHERIT"):
        settings = config.load_table(directory, folder, inherited)[1] | settings
    if not settings:
        return None
    stated = config.text(settings, "docs_dir")
    top = config.inside(directory / (stated or "docs"), folder)
    if top is None:
        top = config.inside(directory / "docs", folder) or _with_the_sources(directory, settings, folder)
        if stated:
            instead = folder.name_of(top) if top != folder.root else "the course's folder"
            message = f'docs_dir is "{stated}", which does not exist in the course\'s folder.'
            folder.warn(f"{message} Correct it, or make that folder. Read instead: {instead}.", file)
    plugins = _plugins(settings)
    _hide_excluded(top, settings, plugins, folder)
    language = config.text(settings, "theme", "language") or config.text(settings, "theme", "locale")
    pages = _Pages(folder, _default_language(top, plugins.get("i18n"), folder))
    if nav := settings.get("nav") or settings.get("pages"):
        found = pages.listed(nav, pages.top, file)
    elif "literate-nav" in plugins and (listing := folder.find([top / "SUMMARY.md"])):
        found = summary(listing, folder).entries
    else:
        found = pages.below(pages.top)
        found = pruned(found, set(config.matching(config.text(settings, "not_in_nav").split("\n"), top)))
    addresses = "files" if config.is_off(settings, "use_directory_urls") else "folders"
    title = config.title(config.text(settings, "site_name"))
    return Contents(pages.top, found, title, language, addresses, settings=settings)  # type: ignore[arg-type]


def _with_the_sources(directory: Path, settings: dict[str, Any], folder: Folder) -> Path:
    """Where a script makes the pages, the folder that holds most of what the navigation names."""
    stems = re.findall(r"([^'\"]+)\.md['\"]", str(settings.get("nav") or settings.get("pages")))
    places = [directory, *filter(None, (config.inside(path, folder) for path in entries(directory)))]

    def count(place: Path) -> int:
        own = {
            path.relative_to(place).with_suffix("").as_posix() for path in files_below(place, NOTE_SUFFIXES)
        }
        return len(own.intersection(stems))

    best = max((place for place in places if not folder.is_hidden(place) or place == directory), key=count)
    return best if 2 * count(best) > len(stems) else directory


def _plugins(settings: dict[str, Any]) -> dict[str, Any]:
    plugins: dict[str, Any] = {}
    for plugin in config.items(settings, "plugins"):
        plugins |= plugin if isinstance(plugin, dict) else {str(plugin): {}}
    return plugins


def _hide_excluded(top: Path, settings: dict[str, Any], plugins: dict[str, Any], folder: Folder) -> None:
    for key in ("exclude_docs", "draft_docs"):
        patterns = [re.sub(r"\s+#.*", "", line) for line in config.text(settings, key).split("\n")]
        config.hide(config.matching(patterns, top), f"{key} in mkdocs.yml names it", folder)
    globs = [str(each) for each in config.items(plugins, "exclude", "glob")]
    expressions = [str(each) for each in config.items(plugins, "exclude", "regex")]
    for path in files_below(top, underscored=True) if globs or expressions else ():
        name = path.relative_to(top).as_posix()
        if any(fnmatch(name, glob) for glob in globs) or config.expresses(expressions, name):
            folder.hide(path, "the exclude plugin in mkdocs.yml names it")


def _default_language(top: Path, plugin: Any, folder: Folder) -> Path:
    """With mkdocs-static-i18n, each language may have a folder."""
    languages = config.items(plugin, "languages")
    default = next((config.text(each, "locale") for each in languages if config.is_on(each, "default")), "")
    own = config.inside(top / (default or config.text(plugin, "default_language") or "-"), folder)
    for path in entries(top) if own else ():
        if path != own and path.is_dir() and is_language(path.name):
            folder.leave_out(path, TRANSLATION)
    return own or top


class _Pages(Plain):
    def takes(self, file: Path) -> bool:
        return kind_of(file) in ("markdown", "notebook")

    def part(self, directory: Path) -> Entry | None:
        settings = config.load_table(directory, self.folder, *_PAGES_FILES)[1]
        if config.is_on(settings, "hide"):
            self.folder.hide(directory, "its .pages file hides it")
            return None
        part = super().part(directory)
        if part:
            part.title = config.title(config.text(settings, "title")) or part.title
        return part

    def arrange(self, found: list[Entry], directory: Path) -> list[Entry]:
        file, settings = config.load_table(directory, self.folder, *_PAGES_FILES)
        if "desc" in (config.text(settings, "order"), config.text(settings, "sort", "direction")):
            found.reverse()
        nav = config.items(settings, "nav") or config.items(settings, "arrange")
        if not nav:
            return found
        known = {self.places[entry].name: entry for entry in found}
        arranged = self.listed([*nav, *["..."] * ("arrange" in settings)], directory, file, known=known)
        return pruned(arranged, {path for path in [self.index(directory)] if path and directory != self.top})

    def listed(
        self, nav: Any, directory: Path, file: Path, known: dict[str, Entry] | None = None
    ) -> list[Entry]:
        rests: list[tuple[Entry, str]] = []

        def convert(node: Any, title: str = "") -> list[Entry]:
            if isinstance(node, dict):
                return [
                    entry for key, each in node.items() for entry in convert(each, config.title(str(key)))
                ]
            if not isinstance(node, str):
                children = [entry for item in node or () for entry in convert(item)]
                first = children[0] if children else Entry(None)
                if title and first.path and first.path.stem.lower() in INDEX_STEMS and not first.title:
                    return [Entry(first.path, title, children[1:])]
                return [Entry(None, title, children)] if title else children
            if node.startswith("...") or "*" in node:
                rests.append(
                    (Entry(None, title), node.rpartition("|")[2].strip(". ").removeprefix("glob=") or "*")
                )
                return [rests[-1][0]]
            entry = (known or {}).get(node.strip("/"))
            if (
                entry is None
                and (place := config.inside(directory / node, self.folder))
                and place != directory
            ):
                is_below = directory in place.parents
                entry = (self.part(place) if is_below else None) or Entry(None, title_from_file(place.name))
            entry = entry or Entry(listed_page(node, directory, self.folder, file))
            entry.title = title or entry.title
            return [entry]

        found = convert(nav)
        for rest, glob in rests:
            remaining = list(known.values()) if known is not None else self.below(directory)
            taken = set(paths_of(found))
            remaining = [each for each in remaining if each not in found]
            others = {
                path
                for path in paths_of(remaining)
                if not fnmatch(path.relative_to(directory).as_posix(), glob.replace("**/", "*"))
            }
            rest.children = pruned(remaining, taken | others)
        return pruned(found, set())
