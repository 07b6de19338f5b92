"""The material of one reading of the sources, with what has been worked out about it."""

import posixpath
import re
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from html import unescape
from pathlib import Path
from typing import TypeVar, cast
from urllib.parse import unquote

from cachetools import LRUCache

_PAGES = (".html", ".htm", ".xhtml")
_REFERENCE = re.compile(rb"""\s(?:href|src|poster|data)\s*=\s*(?:"([^"]*)"|'([^']*)')""", re.IGNORECASE)

Address = tuple[str, str]
"""A file's path in the material, and a fragment."""
_Value = TypeVar("_Value")


def is_page(path: str) -> bool:
    return path.lower().endswith(_PAGES)


def address(page: str, reference: str) -> Address:
    name, _, fragment = reference.partition("#")
    name = unquote(name.partition("?")[0])
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), name)) if name else page, unquote(
        fragment
    )


def references(page: str, markup: bytes) -> set[Address]:
    found = {(double or single).decode(errors="replace") for double, single in _REFERENCE.findall(markup)}
    return {address(page, unescape(each)) for each in found if "://" not in each}


class Material:
    """Every edit makes the map anew, but seldom changes what is cut from a file."""

    def __init__(self, files: Mapping[str, bytes | Path]) -> None:
        self.files = files
        self._kept: LRUCache[Hashable, object] = LRUCache(4 * len(files) + 1)

    def kept(self, key: Hashable, make: Callable[[], _Value]) -> _Value:
        if key not in self._kept:
            self._kept[key] = make()
        return cast(_Value, self._kept[key])

    def read(self, path: str) -> bytes:
        with suppress(OSError):
            content = self.files[path]
            return content.read_bytes() if isinstance(content, Path) else content
        return b""

    def references(self, path: str) -> set[Address]:
        return self.kept(path, lambda: references(path, self.read(path))) if is_page(path) else set()
