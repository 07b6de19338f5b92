"""Occurrences as people get them, and the files beside a map that they may open."""

import posixpath
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit
from weakref import proxy

from idisc import replies
from idisc.cache import Lazy
from idisc.errors import NotFound
from idisc.graph.graph import Graph
from topicmaps import iris, psi
from topicmaps.courses.folder import EDITS_SUFFIX
from topicmaps.model import Occurrence, Topic

_SAFE_PREFIXES = ("http://", "https://", "ftp://", "ftps://", "mailto:", "tel:")
_PLAIN_PATH = re.compile(r"([\w%~/.-]+)(?:#.*)?")


class Occurrences:
    """`packed` has a course's files by relative path; without it they are looked for beside the map."""

    def __init__(self, graph: Graph, packed: Mapping[str, bytes | Path] | None) -> None:
        self._graph = graph
        self._packed = packed
        self._unlisted = graph.subject(psi.POSITION, psi.RANK, psi.ASSET, psi.COURSE_VOCABULARY + "version")
        self._folder_on_disk = (iris.local_path(graph.map.base, graph.map.base) or Path()).parent
        folder = graph.map.base.rpartition("/")[0] + "/"
        self._folder = folder if iris.relative_path(graph.map.base, f"{folder}a") == "a" else None
        me = proxy(self)
        self._referred = Lazy(lambda: {path for _, _, path in me.local() if _is_inside(path)})

    def listed(self, topic: Topic, label: Callable[[Topic], str]) -> list[replies.Occurrence]:
        listed = []
        for occurrence in topic.occurrences:
            if occurrence.type not in self._unlisted:
                reply = self._reply(occurrence, label(occurrence.type))
                if occurrence.scope:
                    reply["scope"] = sorted(map(label, occurrence.scope))
                listed.append(reply)
        return listed

    def loose(self, topic: Topic) -> list[bool]:
        """For each of a topic's links to a file that no revision follows, whether it opens just now."""
        links = (each.value for each in topic.occurrences if each.datatype == psi.ANY_URI)
        paths = filter(None, map(self._relative, links)) if self._packed is None else ()
        return [self._locate(path) is not None for path in paths if _is_inside(path)]

    def count(self) -> int:
        return sum(
            each.type not in self._unlisted for topic in self._graph.everything for each in topic.occurrences
        )

    def file(self, path: str) -> Path | bytes:
        found = self._locate(path) if self._packed is not None or path in self._referred() else None
        if found is None:
            raise NotFound(f"This map has no material “{path[:200]}”.", "no-such-file")
        return found

    def files(self) -> list[str]:
        paths = self._referred() if self._packed is None else self._packed
        return sorted(path for path in paths if self._locate(path) is not None)

    def local(self, topics: Iterable[Topic] | None = None) -> Iterator[tuple[Topic, Occurrence, str]]:
        """Each link to a local file, with its path from the map's folder, inside it or not."""
        for topic in self._graph.everything if topics is None else topics:
            for occurrence in topic.occurrences:
                if occurrence.datatype == psi.ANY_URI and (path := self._relative(occurrence.value)):
                    yield topic, occurrence, path

    def published(self, topics: Iterable[Topic] | None = None) -> Iterator[tuple[Topic, Occurrence, str]]:
        """Those of the local links that are listed, and open."""
        opens = cache(lambda path: self._locate(path) is not None)
        return (each for each in self.local(topics) if each[1].type not in self._unlisted and opens(each[2]))

    def obstacle(self, path: str) -> str | None:
        """Why a local link does not open: it is "missing", "hidden" or "outside"."""
        if self._locate(path) is not None:
            return None
        if path.startswith("../"):
            return "outside"
        if not _is_inside(path):
            return "hidden"
        try:
            return (
                "outside" if self._packed is None and (self._folder_on_disk / path).is_file() else "missing"
            )
        except (OSError, ValueError):
            return "missing"

    def _reply(self, occurrence: Occurrence, type_: str) -> replies.Occurrence:
        value = occurrence.value
        if occurrence.datatype != psi.ANY_URI:
            return {"type": type_, "value": value}
        if value.strip().lower().startswith(_SAFE_PREFIXES):
            return {"type": type_, "href": value.strip()}
        path = self._relative(value)
        if path is None:
            return {"type": type_, "value": value}
        parts = urlsplit(value)
        suffix = (f"?{parts.query}" if parts.query else "") + (f"#{parts.fragment}" if parts.fragment else "")
        if self._locate(path) is not None:
            return {"type": type_, "href": f"files/{quote(path)}{suffix}"}
        # A path from the root would tell every reader where the server keeps the map.
        shown = posixpath.basename(path) if path.startswith("../../") else path
        return {"type": type_, "value": shown + suffix}

    def _relative(self, iri: str) -> str | None:
        # Most links are to the web or lead straight down from the map's folder, and a large map has many.
        if iri[:5].lower() != "file:":
            return None
        if self._folder and iri.startswith(self._folder):
            plain = _PLAIN_PATH.fullmatch(iri, len(self._folder))
            if plain and _is_inside(path := unquote(plain[1])):
                return path
        return iris.relative_path(self._graph.map.base, iri)

    def _locate(self, path: str) -> Path | bytes | None:
        if self._packed is not None:
            found = self._packed.get(path)
            return None if isinstance(found, Path) and not found.is_file() else found
        if not _is_inside(path):
            return None
        try:
            folder = self._folder_on_disk.resolve()
            file = (folder / path).resolve()
            return file if _is_inside(file.relative_to(folder).as_posix()) and file.is_file() else None
        except (OSError, ValueError, RuntimeError):
            return None


def _is_inside(path: str) -> bool:
    """Hidden files stay hidden: a map that lies in a home folder must not publish its keys."""
    if path.lower().endswith(EDITS_SUFFIX):
        return False
    enclosed = "/" + path.replace("\\", "/") + "/"
    return "/." not in enclosed and "//" not in enclosed
