"""Settings in YAML or TOML, at the head of a note or in a file of their own."""

import json
import re
import tomllib
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import yaml

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import MARKDOWN_SUFFIXES, opening
from topicmaps.errors import TopicMapError

_FRONT_BYTES = 200_000
_DEEPEST = 200
_DEEP_LINE = re.compile(rf"[-?: ]{{{_DEEPEST}}}")
_FRONT_MATTER = re.compile(
    r"\s*(?:---[ \t]*\n(.*?\n)??(?:---|\.\.\.)|\+\+\+[ \t]*\n(.*?\n)\+\+\+)[ \t]*(?:\n|\Z)", re.S
)
_EXCLUDING = re.compile(r"(?m)^[\s-]*(exclude\w*|drafts?|draft_docs|ignoreFiles|published|render|hide)\s*:")
_JSON_FRONT_MATTER = re.compile(r'\{\s*".*?^\}[ \t]*(?:\n|\Z)', re.S | re.M)
"""Hugo's third spelling."""
_BARE_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?(?:\w+: .*\n)+")
"""Pelican's settings stand between no lines of dashes."""


def split_front_matter(text: str, path: Path, folder: Folder) -> tuple[dict[str, Any], str, str]:
    """The settings under lower-case keys, the same as written, and the rest with its lines' numbers kept."""
    match = _FRONT_MATTER.match(text)
    front = _front_matter(match, path, folder) if match else None
    if not match and (match := _JSON_FRONT_MATTER.match(text)):
        with suppress(ValueError, RecursionError):
            front = json.loads(match[0], parse_int=str, parse_float=str)
    if not match or not isinstance(front, dict):
        return {}, "", text
    keys = {str(key).lower(): value for key, value in front.items()}
    return keys, match[0], "\n" * match[0].count("\n") + text[match.end() :]


def front_of(path: Path) -> dict[str, Any]:
    """A look at a text's front matter, for its marks and order. The text's reader reports its faults."""
    if path.suffix.lower() not in (*MARKDOWN_SUFFIXES, ".html", ".htm"):
        return {}
    try:
        status = path.stat()
    except OSError:
        return {}
    return _front_of(path, status.st_mtime_ns, status.st_size) if path.is_file() else {}


@lru_cache(maxsize=4096)
def _front_of(path: Path, *_stamp: int) -> dict[str, Any]:
    data = opening(path, _FRONT_BYTES)
    if header := _BARE_HEADER.match(data):
        status = re.search(rb"(?im)^status: *(\w+)", header[0])
        return {"status": status[1].decode()} if status else {}
    if not data.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith((b"---", b"+++", b"{")):
        return {}
    quiet = Folder(path.parent)
    try:
        return split_front_matter(quiet.decode(data, path), path, quiet)[0]
    except (TopicMapError, RecursionError):
        return {}


def _front_matter(match: re.Match[str], path: Path, folder: Folder) -> Any:
    if match[2]:
        try:
            return tomllib.loads(match[2])
        except tomllib.TOMLDecodeError as error:
            folder.warn(f"The front matter is not valid TOML, and is passed over: {error}.", path, 1)
            return {}
    text = match[1] or ""
    if not text.strip():
        return {}
    if not re.search(r"(?m)\A(\s*#.*\n)*\s*[\w\"' -]+:", text):
        return None
    front = _yaml(text, path, folder, 2)
    # One unquoted colon in a title should not cost the note its other settings.
    return dict(re.findall(r"(?m)^([\w-]+):[ \t]*(.*?)[ \t]*$", text)) if front is None else front


def load_yaml(text: str, file: Path, folder: Folder) -> Any:
    """A file of settings. A slip in it must not publish what it excludes."""
    settings = _yaml(text, file, folder, 1)
    if settings is not None or not _EXCLUDING.search(text):
        return settings
    settings = {}
    for block in re.split(r"(?m)^(?=\w)", text):
        if isinstance(part := _yaml(block, file, Folder(folder.root), 1), dict):
            settings |= part
        elif key := _EXCLUDING.search(block):
            message = f'This is not valid YAML, so it is not known what "{key[1]}" keeps back. Correct it.'
            raise TopicMapError(message, str(file), text.count("\n", 0, text.index(block)) + 1)
    return settings


def parse_yaml(text: str) -> Any:
    """Every scalar stays text, so "title: 1.10" and "no" survive, and tags construct nothing."""
    # libyaml is ten times as fast. But it takes tabs differently, overflows its stack on deep nesting, and
    # words faults less well.
    if yaml.__with_libyaml__ and "\t" not in text and not _may_nest_deeply(text):
        with suppress(yaml.YAMLError, ValueError):
            return yaml.load(text, Loader=yaml.CBaseLoader)
    return yaml.load(text, Loader=yaml.BaseLoader)


def _may_nest_deeply(text: str) -> bool:
    return text.count("[") + text.count("{") > _DEEPEST or bool(_DEEP_LINE.search(text))


def _yaml(text: str, file: Path, folder: Folder, first_line: int) -> Any:
    try:
        return parse_yaml(text)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        folder.warn(
            f"This is not valid YAML ({getattr(error, 'problem', None) or 'unreadable'}). "
            "Put quotes around a value that holds a colon, and indent with spaces.",
            file,
            mark.line + first_line if mark else None,
        )
        return None
