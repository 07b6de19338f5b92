"""Quarto's books and websites, under the default profile."""

from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents, Entry, listed_page, paths_of, pruned
from topicmaps.courses.contents.generators import settings as config
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.contents.shape import unwrapped
from topicmaps.courses.folder import Folder
from topicmaps.courses.left_out import COPY
from topicmaps.courses.readers.registry import NOTE_SUFFIXES, kind_of

_PUBLIC_PROFILES: tuple[str, ...] = ("student", "students", "public", "book", "web", "html")


def find(directory: Path, folder: Folder) -> Contents | None:
    file, settings = config.load_table(directory, folder, "_quarto.yml", "_quarto.yaml")
    settings = _with_profiles(settings, directory, folder)
    book, site = config.table(settings, "book"), config.table(settings, "website")
    output = config.inside(directory / config.text(settings, "project", "output-dir"), folder)
    if output and output != directory:
        folder.leave_out(output, COPY)
    render = [str(each) for each in config.items(settings, "project", "render")]
    excluded = config.matching([each[1:] for each in render if each.startswith("!")], directory)
    config.hide([path for path in excluded if kind_of(path)], "_quarto.yml does not render it", folder)
    drafts = config.matching(config.items(site, "drafts"), directory, anchored=True)
    config.hide(drafts, "_quarto.yml lists it among the drafts", folder)

    pages = _Pages(folder, directory, file, output, [each for each in render if not each.startswith("!")])
    if book:
        found = pages.listed([book.get("chapters"), book.get("appendices")])
    else:
        sidebars = config.items(site, "sidebar")
        found = unwrapped(pruned(pages.listed(sidebars), set()))
        navbar = pages.listed([config.value(site, "navbar", side) for side in ("left", "right")])
        found += pruned(navbar, set(paths_of(found)))
        # A site publishes every page, and often lists its lectures only on a page of its own.
        found += pruned(pages.below(directory), set(paths_of(found)))
    title = config.title(config.text(book or site, "title") or config.text(settings, "project", "title"))
    return Contents(
        directory, found, title, config.text(settings, "lang"), only_listed=bool(book), settings=settings
    )


def _with_profiles(settings: dict[str, Any], directory: Path, folder: Folder) -> dict[str, Any]:
    groups = config.items(settings, "profile", "group")
    firsts = [group[0] for group in groups if group and isinstance(group, list)] or groups[:1]
    active = [str(each) for each in config.items(settings, "profile", "default") or firsts]
    for name in config.items(settings, "metadata-files"):
        settings = _merged(settings, config.load_table(directory, folder, str(name))[1])
    profiles = {
        path.stem.removeprefix("_quarto-"): config.load_table(directory, folder, path.name)[1]
        for path in sorted(directory.glob("_quarto-*.y*ml"))
    }
    if not active and not settings.keys() & {"book", "website"}:
        active = [name for name in _PUBLIC_PROFILES if name in profiles][:1]
    for name in active:
        settings = _merged(settings, profiles.get(name, {}))
    for name, profile in profiles.items():
        for page in _pages_named(profile) - _pages_named(settings):
            if (directory / page).is_file():
                folder.hide(directory / page, f"only the profile {name} has it")
    return settings


def _merged(first: Any, second: Any) -> Any:
    if isinstance(first, dict) and isinstance(second, dict):
        return first | {key: _merged(first.get(key), each) for key, each in second.items()}
    if isinstance(first, list) and isinstance(second, list):
        return first + [each for each in second if each not in first]
    return second


def _pages_named(node: Any) -> set[str]:
    if isinstance(node, str):
        return (
            {node} if node.lower().endswith((".qmd", ".md", ".ipynb", ".rmd")) and len(node) < 200 else set()
        )
    values = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
    return {name for each in values for name in _pages_named(each)}


class _Pages(Plain):
    def __init__(self, folder: Folder, top: Path, file: Path, output: Path | None, render: list[str]) -> None:
        super().__init__(folder, top)
        self._file, self._output = file, output if output != top else None
        self._rendered = set(config.matching(render, top)) if render else None

    def takes(self, file: Path) -> bool:
        if kind_of(file) in ("markdown", "notebook"):
            return self._rendered is None or file in self._rendered
        return kind_of(file) != "html"

    def part(self, directory: Path) -> Entry | None:
        if config.is_on(config.load_table(directory, self.folder, "_metadata.yml")[1], "draft"):
            self.folder.hide(directory, "its _metadata.yml says draft: true")
        return (
            None if directory == self._output or self.folder.is_hidden(directory) else super().part(directory)
        )

    def listed(self, node: Any) -> list[Entry]:
        if isinstance(node, list):
            return [entry for item in node for entry in self.listed(item)]
        if isinstance(node, str):
            return self._named(node)
        if not isinstance(node, dict):
            return []
        if "auto" in node:
            return self._named("auto" if config.is_on(node, "auto") else config.text(node, "auto"))
        children = self.listed([node.get(key) for key in ("chapters", "contents", "menu")])
        name = config.text(node, "file") or config.text(node, "href")
        title = next(
            (text for key in ("part", "section", "text", "title") if (text := config.text(node, key))), ""
        )
        if title.lower().endswith(NOTE_SUFFIXES):
            name, title = title, ""
        return [Entry(listed_page(name, self.top, self.folder, self._file), config.title(title), children)]

    def _named(self, name: str) -> list[Entry]:
        if not name.strip("-"):
            return []
        if name == "auto":
            return self.below(self.top)
        if "*" in name or config.inside(self.top / name, self.folder):
            wanted = set(config.matching([name], self.top, anchored=True))
            found = self.below(self.top)
            return unwrapped(pruned(found, set(paths_of(found)) - wanted))
        return [Entry(listed_page(name, self.top, self.folder, self._file))]
