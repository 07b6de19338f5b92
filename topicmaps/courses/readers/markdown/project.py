"""The site generator that a note is written for, and the settings that bear on what the note shows."""

import re
import tomllib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import yaml

from topicmaps.courses.contents.obsidian import vault_of
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import parse_yaml
from topicmaps.courses.pages.macros import Macros
from topicmaps.errors import TopicMapError

# The first of these that a folder has decides: Jupyter Book has a _config.yml too, and Hugo's name is common.
_MARKS = [
    (generator, re.compile(names))
    for generator, names in (
        ("quarto", r"_quarto\.ya?ml"),
        ("bookdown", r"_bookdown\.ya?ml|_site\.yml|index\.Rmd"),
        ("myst", r"myst\.yml|_toc\.yml|conf\.py"),
        ("mkdocs", r"mkdocs\.ya?ml"),
        ("docusaurus", r"docusaurus\.config\.\w+"),
        ("mdbook", r"book\.toml"),
        ("hugo", r"hugo\.(toml|ya?ml|json)|config\.toml|archetypes"),
        ("jekyll", r"_config\.ya?ml"),
        ("marp", r"\.marprc(\.\w+)?|marp\.config\.\w+"),
        ("reveal", r"reveal(-md)?\.json5?"),
    )
]
_SETTINGS = {
    "quarto": ["_quarto.yml", "_quarto.yaml"],
    "bookdown": ["_output.yml"],
    "myst": ["_config.yml", "myst.yml"],
    "mkdocs": ["mkdocs.yml", "mkdocs.yaml"],
    "mdbook": ["book.toml"],
    "hugo": [
        f"{place}{name}.{suffix}"
        for place in ("", "config/_default/")
        for name in ("config", "hugo")
        for suffix in ("toml", "yaml", "yml")
    ],
    "jekyll": ["_config.yml", "_config.yaml"],
}
_PREAMBLES = ("preamble.sty", "macros.tex", "_macros.tex", "_macros.qmd")
_STYLESHEET_KEYS = ("css", "extra_css", "additional-css", "html_css_files")
_FALSE = {"false", "no", "off", "f", "null", "nil", "none", "~"}


@dataclass
class Project:
    root: Path
    generator: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    macros: Macros = field(default_factory=Macros)
    profiles: list[str] = field(default_factory=list)
    data: dict[Path, Any] = field(default_factory=dict)
    """Those of Jekyll's data files that have been read."""
    undecided: set[str] = field(default_factory=set)
    """The conditions that the author has been warned of."""
    stylesheets: list[str] = field(default_factory=list)
    setup: str = ""
    """The R code and Markdown that bookdown reads before every chapter."""


_known: WeakKeyDictionary[Folder, dict[Path, Project]] = WeakKeyDictionary()
_vaults: WeakKeyDictionary[Folder, dict[Path, bool]] = WeakKeyDictionary()


def project_of(directory: Path, folder: Folder) -> Project:
    known = _known.setdefault(folder, {})
    if directory not in known:
        try:
            names = [path.name for path in directory.iterdir()]
        except OSError:
            names = []
        generator = next((each for each, mark in _MARKS if any(map(mark.fullmatch, names))), "")
        if not generator and "content" in names and {"config", "config.yaml", "config.yml"} & {*names}:
            generator = "hugo"
        inner = directory != folder.root and directory.is_relative_to(folder.root)
        outer = project_of(directory.parent, folder) if inner else None
        # A folder of a site may well have its own index.Rmd or conf.py.
        weak = outer is not None and outer.generator and generator in ("bookdown", "myst")
        project = outer if outer and (weak or not generator) else _read(directory, generator, folder)
        if "_metadata.yml" in names:
            own = read_settings(directory / "_metadata.yml", folder)
            project = replace(project, settings=merged(project.settings, own))
        if project is not outer:
            places = (
                project.root / name
                for name in ("", str(project.settings.get("docs_dir") or "docs"), "_static")
            )
            project.stylesheets = stylesheets_in(project.settings, list(places), folder)
        known[directory] = project
    return known[directory]


def is_in_vault(directory: Path, folder: Folder) -> bool:
    known = _vaults.setdefault(folder, {})
    if directory not in known:
        known[directory] = bool(vault_of(directory / "note"))
    return known[directory]


def _read(root: Path, generator: str, folder: Folder) -> Project:
    project = Project(root, generator)
    for name in _SETTINGS.get(generator, ()):
        project.settings = merged(project.settings, read_settings(root / name, folder))
    if generator == "quarto":
        groups = listed(lookup(project.settings, "profile.group"))
        groups = groups if all(isinstance(group, list) for group in groups) else [groups]
        chosen = listed(lookup(project.settings, "profile.default"))
        chosen += [group[0] for group in groups if group and not any(each in group for each in chosen)]
        project.profiles = [str(name) for name in chosen]
        more = [f"_quarto-{name}.yml" for name in project.profiles]
        for name in [*listed(project.settings.get("metadata-files")), *more]:
            project.settings = merged(project.settings, read_settings(root / str(name), folder))
        project.settings["_variables"] = read_settings(root / "_variables.yml", folder)
    elif generator == "hugo":
        for suffix in ("toml", "yaml"):
            own = read_settings(root / f"config/_default/params.{suffix}", folder)
            project.settings = merged(project.settings, {"params": own})
    elif generator == "bookdown":
        project.setup = quiet_text(root / "index.Rmd", folder)
        scripts = read_settings(root / "_bookdown.yml", folder).get("before_chapter_script")
        project.setup += "".join(quiet_text(root / str(name), folder) for name in listed(scripts))
        project.macros.learn(project.setup)
    elif generator == "myst" and (root / "conf.py").is_file():
        from topicmaps.courses.readers.restructuredtext.project import project_in

        sphinx = project_in(root, folder)
        project.settings["sphinx"], project.macros = {"config": sphinx.values}, sphinx.macros.copy()
    for name in _PREAMBLES:
        project.macros.learn(quiet_text(root / name, folder))
    learn_macros(project.settings, project.macros, root, folder)
    return project


def learn_macros(settings: Any, macros: Macros, place: Path, folder: Folder, depth: int = 0) -> None:
    """Finds them wherever a generator's settings or a note's front matter may define them."""
    for key, value in settings.items() if isinstance(settings, dict) and depth < 7 else ():
        if str(key).lower() in ("macros", "math") and isinstance(value, dict):
            for name, meaning in value.items():
                body = next(iter(listed(meaning.get("macro") if isinstance(meaning, dict) else meaning)), "")
                macros.define(str(name), str(body))
        elif re.search(r"header|before.body|preamble", str(key)):
            for item in listed(value):
                text = str(item.get("text") or item.get("file") or "" if isinstance(item, dict) else item)
                macros.learn(text if "\\" in text else quiet_text(place / text, folder))
        else:
            learn_macros(value, macros, place, folder, depth + 1)


def stylesheets_in(settings: Any, places: list[Path], folder: Folder, depth: int = 0) -> list[str]:
    """The author's own, whose rules may hide solutions, wherever settings or front matter name them."""
    sheets = []
    for key, value in settings.items() if isinstance(settings, dict) and depth < 5 else ():
        if key in _STYLESHEET_KEYS:
            names = [name.lstrip("/") for name in listed(value) if isinstance(name, str)]
            sheets += [quiet_text(place / name, folder) for name in names for place in places]
        else:
            sheets += stylesheets_in(value, places, folder, depth + 1)
    return sheets


def quiet_text(path: Path, folder: Folder) -> str:
    """A file of settings, or nothing. Whoever reads the table of contents reports what is wrong with it."""
    try:
        return (
            folder.read(path).decode("utf-8-sig", "replace") if path.is_file() and folder.holds(path) else ""
        )
    except (OSError, ValueError, TopicMapError):
        return ""


def read_settings(path: Path, folder: Folder) -> dict[str, Any]:
    settings = parse_settings(quiet_text(path, folder), toml=path.suffix == ".toml")
    return settings if isinstance(settings, dict) else {}


def parse_settings(text: str, *, toml: bool = False) -> Any:
    """None if it is faulty. YAML's scalars stay text."""
    try:
        return tomllib.loads(text) if toml else parse_yaml(text) if text else None
    except (yaml.YAMLError, tomllib.TOMLDecodeError, RecursionError):
        return None


def merged(outer: dict[str, Any], inner: dict[str, Any], depth: int = 0) -> dict[str, Any]:
    result = dict(outer)
    for key, value in inner.items():
        both = isinstance(value, dict) and isinstance(result.get(key), dict) and depth < 7
        result[key] = merged(result[key], value, depth + 1) if both else value
    return result


def lookup(settings: Any, dotted: str) -> Any:
    for key in dotted.split("."):
        settings = settings.get(key, settings.get(key.lower())) if isinstance(settings, dict) else None
    return settings


def listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list) else [] if value in (None, "") else [value]


def is_on(value: Any) -> bool:
    return bool(value) and not (isinstance(value, str) and value.strip().lower() in _FALSE)
