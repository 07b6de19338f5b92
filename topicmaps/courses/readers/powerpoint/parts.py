"""The XML parts of a PowerPoint file, and their relations."""

import posixpath
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from topicmaps.courses.archive import Archive
from topicmaps.courses.readers.decks.xml import Node, read_xml


class Relation(NamedTuple):
    kind: str
    target: str
    """The name of a part, or an address."""
    is_external: bool


class Part(NamedTuple):
    root: Node
    relations: dict[str, Relation]

    def targets(self, kind: str) -> list[str]:
        return [each.target for each in self.relations.values() if each.kind == kind]

    def relation(self, element: Node | None, attribute: str = "id") -> Relation | None:
        """The one that an attribute such as r:id or r:embed names."""
        items = () if element is None else element.items()
        return self.relations.get(next((value for key, value in items if key.endswith(f"}}{attribute}")), ""))


class Parts:
    def __init__(self, archive: Archive, path: Path) -> None:
        self._archive, self._path = archive, path
        self._parts: dict[str, Part] = {}
        self._media: dict[str, bytes] = {}

    def __getitem__(self, name: str) -> Part:
        """An absent part is an empty one."""
        if name not in self._parts:
            directory, file = posixpath.split(name)
            relations = {}
            for each in self._root(posixpath.join(directory, "_rels", f"{file}.rels")):
                target, is_external = each.get("Target", ""), each.get("TargetMode") == "External"
                if not is_external:
                    target = posixpath.normpath(posixpath.join("/", directory, unquote(target))).lstrip("/")
                relations[each.get("Id", "")] = Relation(
                    each.get("Type", "").rpartition("/")[2], target, is_external
                )
            self._parts[name] = Part(self._root(name), relations)
        return self._parts[name]

    def _root(self, name: str) -> Node:
        return read_xml(self._archive.read(name) if name in self._archive.members else None, name, self._path)

    def related(self, part: Part, kind: str) -> Part:
        return self[next(iter(part.targets(kind)), "absent")]

    def media(self, name: str) -> bytes | None:
        if name not in self._media and name in self._archive.members:
            self._media[name] = self._archive.read(name)
        return self._media.get(name)


def setting(element: Node | None, path: str, attribute: str, default: str = "") -> str:
    """An attribute of the first element at a path, whatever its namespace."""
    found = None if element is None else element.find(path)
    items = () if found is None else found.items()
    return next((value for key, value in items if key.rpartition("}")[2] == attribute), default)


def number(text: str | None, default: float = 0) -> float:
    try:
        value = float(text or "")
    except ValueError:
        return default
    return value if abs(value) < 1e15 else default


def is_on(value: str | None) -> bool:
    return value in ("1", "true", "on")
