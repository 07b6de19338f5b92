"""A backup's files. Only those of the areas that published texts belong to can be had, so no user's can."""

import posixpath
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from topicmaps.courses.readers.moodle.text import field, number
from topicmaps.courses.readers.portals.package import Package
from topicmaps.courses.text import fold, natural


class Area(NamedTuple):
    """Where Moodle keeps the files of one text or one activity."""

    context: str
    component: str
    name: str
    item: str = "0"


class File(NamedTuple):
    path: str
    stored: str
    is_main: bool


class Files:
    def __init__(self, package: Package, top: str) -> None:
        self._package = package
        self._areas: dict[Area, dict[str, File]] = defaultdict(dict)
        self._contents: dict[str, bytes | Path | None] = {}
        listing = package.optional_xml(posixpath.join(top, "files.xml"))
        for each in () if listing is None else listing.iterfind("file"):
            if (name := field(each, "filename")) != ".":
                area = Area(*(field(each, key) for key in ("contextid", "component", "filearea", "itemid")))
                path, digest = (field(each, "filepath") + name).lstrip("/"), field(each, "contenthash")
                stored = posixpath.join(top, "files", digest[:2], digest)
                self._areas[area][fold(path)] = File(path, stored, number(each, "sortorder") > 0)

    def of(self, area: Area) -> list[File]:
        return sorted(self._areas.get(area, {}).values(), key=lambda file: natural(file.path))

    def find(self, area: Area, path: str) -> File | None:
        return self._areas.get(area, {}).get(fold(posixpath.normpath(path).lstrip("/")))

    def is_present(self, file: File) -> bool:
        """A backup may be made without files, or only refer to one in a repository."""
        return file.stored in self._package.names

    def content(self, file: File) -> bytes | Path | None:
        if file.stored not in self._contents:
            present = self.is_present(file)
            self._contents[file.stored] = self._package.content(file.stored, file.path) if present else None
        return self._contents[file.stored]
