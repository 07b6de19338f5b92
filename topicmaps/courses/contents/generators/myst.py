"""MyST (myst.yml) and Jupyter Book (_toc.yml)."""

from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents, Entry, listed_page, paths_of, pruned
from topicmaps.courses.contents.generators import settings as config
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.contents.shape import unwrapped
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import NOTE_SUFFIXES
from topicmaps.courses.text import slug, unnumbered

_BRANCHES = ("parts", "chapters", "sections", "subtrees", "entries", "children")


def find(directory: Path, folder: Folder) -> Contents | None:
    file, myst = config.load_table(directory, folder, "myst.yml")
    project = config.table(myst, "project")
    for name in config.items(myst, "extends"):
        if "://" not in str(name):
            project = config.table(config.load_table(directory, folder, str(name))[1], "project") | project
    settings = myst or config.load_table(directory, folder, "_config.yml")[1]
    excluded = config.items(project, "exclude") + config.items(settings, "exclude_patterns")
    config.hide(config.matching(excluded, directory, anchored=True), "the book's settings exclude it", folder)
    toc = project.get("toc")
    if not toc:
        file, toc = config.load(directory, folder, "_toc.yml")

    def listed(node: Any) -> list[Entry]:
        if isinstance(node, list):
            return _with_flat_parts([(item, listed(item)) for item in node])
        if not isinstance(node, dict):
            return [Entry(listed_page(node, directory, folder, file))] if isinstance(node, str) else []
        if glob := config.text(node, "glob") or config.text(node, "pattern"):
            paths = config.matching(
                [glob, *(glob + suffix for suffix in NOTE_SUFFIXES)], directory, anchored=True
            )
            return [
                Entry(path) for path in paths if path.suffix in NOTE_SUFFIXES and not folder.is_hidden(path)
            ]
        name = config.text(node, "file")
        if config.is_on(node, "hidden") and myst and (path := listed_page(name, directory, folder, file)):
            folder.hide(path, "the table of contents marks it hidden")
        children = listed([node[key] for key in _BRANCHES if key in node])
        title = next(
            (text for key in ("caption", "title", "part", "header") if (text := config.text(node, key))), ""
        )
        return [Entry(listed_page(name, directory, folder, file), config.title(title), children)]

    found = pruned(listed(toc), set()) if toc else unwrapped(Plain(folder, directory).below(directory))
    home = listed_page(config.text(toc, "root"), directory, folder, file)
    first = found[0].path if found and isinstance(toc, list) else None
    if first and first.stem.lower() in ("index", "intro", "readme", "landing", "home", "welcome"):
        home, found = first, found[0].children + found[1:]
    title = (
        config.text(project, "title") or config.text(settings, "title") or config.text(myst, "site", "title")
    )
    language = config.text(settings, "sphinx", "config", "language") or config.text(settings, "language")
    contents = Contents(directory, found, config.title(title), language, front_page=home, settings=settings)
    contents.only_listed = bool(myst and toc) or config.is_on(settings, "only_build_toc_files")
    if myst:
        contents.published = {path: slug(unnumbered(path.stem.replace("-", " "))) for path in paths_of(found)}
        contents.published |= {home: ""} if home else {}
    return contents


def _with_flat_parts(nodes: list[tuple[Any, list[Entry]]]) -> list[Entry]:
    """In Jupyter Book's first format, a header holds what follows it."""
    found: list[Entry] = []
    part = found
    for node, entries in nodes:
        if config.text(node, "header"):
            found += entries
            part = entries[0].children
        else:
            part += entries
    return found
