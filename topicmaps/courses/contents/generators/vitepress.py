"""VitePress and VuePress, whose sidebar is a literal in their settings."""

import posixpath
from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents, Entry, listed_page, paths_of, pruned
from topicmaps.courses.contents.generators import settings as config
from topicmaps.courses.contents.generators.javascript import Script
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.contents.shape import unwrapped
from topicmaps.courses.folder import Folder
from topicmaps.courses.text import title_from_file


def find(directory: Path, folder: Folder) -> Contents | None:
    files = sorted(
        path for stem in ("config", "sidebar", "theme") for path in directory.glob(f".v*press/{stem}.*[jt]s")
    )
    files = [path for path in files if path.is_file() and path.resolve().is_relative_to(folder.root)]
    if not files:
        return None
    script = Script("\n".join(map(folder.text, files)))
    source = script.values_of("srcDir")[0]
    top = (config.inside(directory / source, folder) if isinstance(source, str) else None) or directory
    excluded = script.values_of("srcExclude")[0]
    config.hide(
        config.matching(excluded if isinstance(excluded, list) else [], top), "srcExclude names it", folder
    )

    def page(base: str, link: str) -> Path | None:
        name = link if link.startswith("/") or "://" in link else posixpath.join(base, link)
        return listed_page(name.rstrip("/") or "/index", top, folder, files[0])

    def listed(node: Any, base: str) -> list[Entry]:
        if isinstance(node, str):
            return [Entry(page(base, node))] if node not in ("auto", "structure") else []
        if isinstance(node, list):
            if len(node) == 2 and all(isinstance(each, str) for each in node) and " " in node[1]:
                return [Entry(page(base, node[0]), node[1])]
            return [entry for item in node for entry in listed(item, base)]
        if not isinstance(node, dict):
            return []
        if all(key.startswith("/") for key in node):
            return [
                Entry(None, title_from_file(key.strip("/")) if key != "/" else "", listed(each, key))
                for key, each in node.items()
            ]
        link = config.text(node, "link") or config.text(node, "path")
        within = posixpath.join(base, config.text(node, "base") or config.text(node, "prefix"))
        children = listed(node.get("items") or node.get("children"), within)
        title = config.title(config.text(node, "text") or config.text(node, "title"))
        return [Entry(page(base, link) if link else None, title, children)]

    sidebars = (pruned(listed(each, "/"), set()) for each in script.values_of("sidebar"))
    found = next(filter(paths_of, sidebars), None) or Plain(folder, top).below(top)
    title, language = (
        each if isinstance(each := script.values_of(key)[0], str) else "" for key in ("title", "lang")
    )
    return Contents(top, unwrapped(found), title, language)
