"""The tools that publish a course, each known by its files. A module's `find` gives the table of contents."""

import os
import re
from pathlib import Path
from typing import NamedTuple


class Generator(NamedTuple):
    name: str
    module: str
    marks: str
    """A pattern for the names that show it in a folder. A second, after a space, must match too."""


_HERE = __name__
_GENERATORS = (
    Generator("pretext", f"{_HERE}.pretext", r"project\.ptx"),
    Generator("mdbook", f"{_HERE}.mdbook", r"SUMMARY\.md|book\.toml|\.gitbook\.ya?ml|_sidebar\.md"),
    Generator("mkdocs", f"{_HERE}.mkdocs", r"mkdocs\.ya?ml"),
    Generator("carpentries", f"{_HERE}.carpentries", r"_?episodes _?config\.ya?ml"),
    Generator("quarto", f"{_HERE}.quarto", r"_quarto\.ya?ml"),
    Generator("myst", f"{_HERE}.myst", r"myst\.yml|_toc\.yml"),
    Generator("bookdown", f"{_HERE}.bookdown", r"_bookdown\.yml|_site\.yml|_output\.yml|index\.Rmd"),
    Generator("docusaurus", f"{_HERE}.docusaurus", r"docusaurus\.config\.[cm]?[jt]s"),
    Generator("vitepress", f"{_HERE}.vitepress", r"\.vitepress|\.vuepress"),
    Generator("hugo", f"{_HERE}.hugo", r"hugo\.(toml|ya?ml|json)"),
    Generator("hugo", f"{_HERE}.hugo", r"config(\.toml|\.ya?ml)? content"),
    Generator("sphinx", "topicmaps.courses.contents.sphinx", r"conf\.py|index\.rst"),
    Generator("jekyll", f"{_HERE}.jekyll", r"_config\.ya?ml|_posts"),
)


def generators_in(directory: Path) -> list[Generator]:
    try:
        names = os.listdir(directory)  # noqa: PTH208 (only the names are wanted)
    except OSError:
        return []
    if "src" in names and (directory / "src" / "SUMMARY.md").exists():
        names.append("SUMMARY.md")
    listing = "\n".join(names)
    return [
        generator
        for generator in _GENERATORS
        if all(re.search(f"(?m)^({mark})$", listing) for mark in generator.marks.split())
    ]


def is_contents_file(path: Path) -> bool:
    """Whether naming this file means its whole site."""
    marks = (mark for generator in _GENERATORS for mark in generator.marks.split())
    return (
        path.stem != "index"
        and any(re.fullmatch(mark, path.name) for mark in marks)
        and bool(generators_in(path.parent))
    )
