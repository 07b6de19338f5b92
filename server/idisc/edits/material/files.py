"""The material of one reading of the sources, with what has been worked out about it."""

import posixpath
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from html import unescape
from pathlib import Path
from typing import TypeVar, cast
from urllib.parse import unquote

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
        self._kept: dict[tuple[str, str], tuple[object, object]] = {}

    def kept(self, job: str, subject: str, make: Callable[[], _Value], given: object = None) -> _Value:
        """The last result of this job for this subject, if it was `given` the same."""
        if (job, subject) not in self._kept or self._kept[job, subject][0] != given:
            self._kept[job, subject] = given, make()
        return cast(_Value, self._kept[job, subject][1])

    def read(self, path: str) -> bytes:
        with suppress(OSError):
            content = self.files[path]
            return content.read_bytes() if isinstance(content, Path) else content
        return b""

    def references(self, path: str) -> set[Address]:
        return self.kept("scan", path, lambda: references(path, self.read(path))) if is_page(path) else set()
