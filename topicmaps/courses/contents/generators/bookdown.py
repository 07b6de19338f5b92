"""bookdown, and R Markdown's websites."""

import re
from pathlib import Path
from typing import Any

from topicmaps.courses.contents.entries import Contents, Entry, index_of, listed_page, paths_of, pruned
from topicmaps.courses.contents.generators import settings as config
from topicmaps.courses.contents.names import private_purpose
from topicmaps.courses.contents.plain import Plain
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import front_of
from topicmaps.courses.left_out import COPY
from topicmaps.courses.readers.registry import entries, files_below, opening


def find(directory: Path, folder: Folder) -> Contents | None:
    # A script may choose among settings for several editions.
    editions = [path.name for path in entries(directory) if re.fullmatch(r"_bookdown.+\.yml", path.name)]
    editions = [name for name in editions if not private_purpose(directory / name.replace("bookdown", ""))]
    editions.sort(key=lambda name: not re.search("production|html|web", name))
    file, settings = config.load_table(directory, folder, "_bookdown.yml", *editions, "_site.yml")
    index = index_of(directory)
    front = front_of(index) if index else {}
    if (
        file == directory
        and "bookdown" not in str((front.get("site"), front.get("output")))
        and not (directory / "_output.yml").exists()
    ):
        return None
    output = config.inside(directory / config.text(settings, "output_dir"), folder)
    if output and output != directory:
        folder.leave_out(output, COPY)
    if file.name == "_site.yml" and "bookdown" not in config.text(front, "site"):
        return _website(directory, file, settings, folder)
    names = config.items(settings, "rmd_files", "html") or config.items(settings, "rmd_files")
    paths = [
        path
        for name in names
        if isinstance(name, str) and (path := listed_page(name, directory, folder, file))
    ]
    if not paths:
        paths = (
            [index, *_by_name(directory, settings, folder)]
            if index
            else _by_name(directory, settings, folder)
        )
        folder.declared.update(paths)
    paths = [path for path in dict.fromkeys(paths) if not folder.is_hidden(path)]
    # The index gives the book's title, and is a chapter only if it has a heading.
    headings = {path: _first_heading(path) for path in paths}
    found = [
        Entry(path, headings[path].partition("{")[0].strip() if path == index else "")
        for path in paths
        if path != index or headings[path]
    ]
    title, language = config.title(config.text(front, "title")), config.text(front, "lang")
    published = {path: _address(each) for path, each in headings.items() if each and path != index}
    return Contents(
        directory, found, title, language, "flat", published=published, only_listed=True, settings=settings
    )


def _by_name(directory: Path, settings: dict[str, Any], folder: Folder) -> list[Path]:
    names = [""] if config.is_on(settings, "rmd_subdir") else config.items(settings, "rmd_subdir")
    places = [place for name in names if (place := config.inside(directory / str(name), folder))]
    paths = [*entries(directory), *(path for place in places for path in files_below(place))]
    return [
        path
        for path in paths
        if path.suffix.lower() == ".rmd" and not path.name.startswith(("_", "README")) and folder.holds(path)
    ]


def _first_heading(path: Path) -> str:
    text = re.sub(r"(?ms)^```.*?^```|\A---.*?^---", "", opening(path, 100_000).decode(errors="replace"))
    heading = re.search(r"(?m)^# +(?!\((?:PART|APPENDIX))(.+)", text)
    return heading[1] if heading else ""


def _address(heading: str) -> str:
    """A chapter's page is named by the id of its heading."""
    stated = re.search(r"\{[^{}]*#([\w:.-]+)", heading)
    words = re.sub(r"[^\w\s.-]", "", heading.partition("{")[0]).lower().split()
    return (stated[1] if stated else re.sub(r"^[\W\d_]+", "", "-".join(words)) or "section") + ".html"


def _website(directory: Path, file: Path, settings: dict[str, Any], folder: Folder) -> Contents:
    excluded = config.matching(config.items(settings, "exclude"), directory)
    config.hide([path for path in excluded if path.suffix.lower() != ".rmd"], "_site.yml excludes it", folder)

    def listed(nodes: list[Any]) -> list[Entry]:
        return [
            Entry(
                listed_page(config.text(node, "href"), directory, folder, file),
                config.title(config.text(node, "text")),
                listed(config.items(node, "menu")),
            )
            for node in nodes
        ]

    found = listed(config.items(settings, "navbar", "left") + config.items(settings, "navbar", "right"))
    rest = Plain(folder, directory).below(directory)
    others = {path for path in paths_of(rest) if path.suffix.lower() not in (".rmd", ".md")}
    found += pruned(rest, others | set(paths_of(found)))
    title = config.text(settings, "navbar", "title") or config.text(settings, "title")
    return Contents(directory, pruned(found, set()), config.title(title), settings=settings)
