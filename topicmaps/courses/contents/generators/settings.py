"""Reads a generator's settings, whatever their shape, and obeys its patterns."""

import json
import os
import tomllib
from contextlib import suppress
from html import unescape
from pathlib import Path
from typing import Any

from pathspec import GitIgnoreSpec

from topicmaps.courses.encodings import readable
from topicmaps.courses.folder import Folder
from topicmaps.courses.front_matter import load_yaml
from topicmaps.courses.hiding import valid_patterns
from topicmaps.courses.pages.prose import parse, plain
from topicmaps.courses.readers.registry import files_below

_MOST_VALUES = 200_000


def load(directory: Path, folder: Folder, *names: str) -> tuple[Path, Any]:
    """The first of these files, and its content. Settings may have a name that starts with a dot."""
    for path in (directory / name for name in names):
        folder.watched[path] = None
        if path.is_file() and path.resolve().is_relative_to(folder.root):
            return path, _parsed(path, folder)
    return directory, None


def load_table(directory: Path, folder: Folder, *names: str) -> tuple[Path, dict[str, Any]]:
    path, content = load(directory, folder, *names)
    return path, content if isinstance(content, dict) else {}


def _parsed(path: Path, folder: Folder) -> Any:
    source = folder.text(path)
    if path.suffix not in (".toml", ".json"):
        content = load_yaml(source, path, folder)
        if _is_endless(content):
            folder.warn("This repeats itself too often through YAML's aliases, and is passed over.", path)
            return None
        return content
    try:
        return tomllib.loads(source) if path.suffix == ".toml" else json.loads(source)
    except ValueError as error:
        folder.warn(f"This is not valid {path.suffix[1:].upper()}, and is passed over: {error}.", path)
        return None


def _is_endless(content: Any) -> bool:
    pending = [content]
    for _ in range(_MOST_VALUES):
        if not pending:
            return False
        value = pending.pop()
        pending += value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return True


def value(settings: Any, *keys: str) -> Any:
    """The value at a path of keys, if there is one."""
    for key in keys:
        settings = settings.get(key) if isinstance(settings, dict) else None
    return settings


def text(settings: Any, *keys: str) -> str:
    found = value(settings, *keys)
    return "" if found is None or isinstance(found, dict | list) else str(found)


def items(settings: Any, *keys: str) -> list[Any]:
    """A list, of which a single value may stand in place."""
    found = value(settings, *keys)
    return found if isinstance(found, list) else [found] if found else []


def table(settings: Any, *keys: str) -> dict[str, Any]:
    found = value(settings, *keys)
    return found if isinstance(found, dict) else {}


def is_on(settings: Any, *keys: str) -> bool:
    return text(settings, *keys).lower() in ("true", "yes", "on")


def is_off(settings: Any, *keys: str) -> bool:
    return text(settings, *keys).lower() in ("false", "no", "off")


def title(markup: str) -> str:
    """A title as the generator shows it, which may be written in HTML."""
    return " ".join((plain(parse(markup)) if "</" in markup or "<br" in markup else unescape(markup)).split())


def inside(path: Path, folder: Folder) -> Path | None:
    """A folder that the settings name, if it is in the course's."""
    return path.resolve() if folder.holds(path) and os.path.isdir(path) else None  # noqa: PTH112 (it never raises)


def matching(patterns: list[Any], directory: Path, *, anchored: bool = False) -> list[Path]:
    """The files that such patterns as those of .gitignore name."""
    lines = [str(each).strip().removeprefix("./") for each in patterns if isinstance(each, str)]
    lines = valid_patterns(["/" + line.lstrip("/") if anchored else line for line in lines if line])
    if not lines:
        return []
    spec = GitIgnoreSpec.from_lines(lines)
    return [
        path
        for path in files_below(directory, underscored=True)
        if spec.match_file(readable(path.relative_to(directory).as_posix()))
    ]


def hide(paths: list[Path], reason: str, folder: Folder) -> None:
    for path in paths:
        folder.hide(path, reason)


def expresses(expressions: list[str], name: str) -> bool:
    """Whether one of an author's regular expressions is found in a name. RE2 cannot be made to hang."""
    import re2

    options = re2.Options()
    options.log_errors = False
    for expression in expressions:
        with suppress(re2.error):
            if re2.search(expression, readable(name), options):
                return True
    return False
