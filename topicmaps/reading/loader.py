"""Read a map, and the files that it merges or includes."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

from topicmaps import formats, garbage_collection, iris, limits
from topicmaps.formats import concept_maps
from topicmaps.model import TopicMap
from topicmaps.reading import decoding, faults, file_bytes, merging, sniffing
from topicmaps.reading.builder import UNSCOPED, Builder, Scope
from topicmaps.reading.document import Document

# The share of the time that parsing takes; merging and duplicate removal take the rest.
_PARSING_SHARE = 0.9


def read(
    path: str | os.PathLike[str],
    strict: bool = False,
    *,
    merge_from: Iterable[str | os.PathLike[str]] = (),
    progress: Callable[[float], None] | None = None,
) -> TopicMap:
    """Read a map in XTM, LTM, JTM or CTM, or a concept map, gzipped or not. The content tells which.

    Faults that leave the map readable are listed in its `warnings`; with `strict`, those that the
    standard forbids are refused instead. Merges may read files under the map's own folder and under
    the folders in `merge_from`. `progress` is called now and then with a fraction from 0 to 1.

    Raises `TopicMapError` if the map cannot be read.
    """
    if isinstance(merge_from, str | os.PathLike):
        merge_from = [merge_from]
    with garbage_collection.paused():
        topic_map = _Loader(Path(path), strict, merge_from, progress).read()
    if progress:
        progress(1.0)
    return topic_map


class _Loader:
    def __init__(
        self,
        path: Path,
        strict: bool,
        folders: Iterable[str | os.PathLike[str]],
        progress: Callable[[float], None] | None,
    ) -> None:
        absolute = _real(path.parent) / path.name
        self._builder = Builder(absolute.as_uri(), faults.Report(strict))
        self._budget = limits.Budget()
        self._main = Document(self, self._builder, self._budget, absolute, str(path), absolute.as_uri())
        self._folders = [absolute.parent, *map(_real, folders)]
        self._progress = progress
        self._waiting = deque([self._main])
        self._merged = {(_real(absolute), UNSCOPED)}
        self._files = {absolute: None}
        self._opened = 0
        self._read_before: set[Path] = set()
        self._reread_bytes = 0

    def read(self) -> TopicMap:
        # Merges wait their turn instead of nesting, so a long chain of them needs no stack.
        while self._waiting:
            self._read(self._waiting.popleft())
        self._builder.file = self._main.name
        formats.adapt(self._main)
        self._builder.map.files = list(self._files)
        # It points back here, and that cycle would keep the builder's indexes until the next collection.
        del self._main
        return merging.finish(self._builder)

    def merge(self, source: Document, iri: str, line: int | None, themes: Scope = UNSCOPED) -> None:
        document = self._find(source, iri, line)
        if document is None:
            return
        document.themes |= themes
        key = (_real(document.path), document.themes)
        if key not in self._merged:
            self._merged.add(key)
            self._count(source, line)
            self._waiting.append(document)

    def merge_if_present(self, source: Document, iri: str) -> None:
        path = iris.local_path(iri, self._main.iri)
        if path and self._may_read(path):
            self._files[path] = None
            if _is_file(path):
                self.merge(source, iri, None)

    def include(
        self, source: Document, iri: str, line: int | None, read: Callable[[Document, str], None]
    ) -> bool:
        document = self._find(source, iri, line)
        if document is None:
            return False
        self._count(source, line)
        if len(source.lineage()) > limits.INCLUDE_DEPTH:
            raise source.error(f"Includes are nested deeper than the limit of {limits.INCLUDE_DEPTH}.", line)
        self._builder.file = document.name
        read(document, _whole(document, self._text(document)))
        self._builder.file = source.name
        return True

    def _find(self, source: Document, iri: str, line: int | None) -> Document | None:
        """The document at `iri`, unless it may not be read, is missing, or would close a loop."""
        path = iris.local_path(iri, self._main.iri)
        shown = iris.relative(source.iri, iri)
        if path is None:
            self._builder.fault(faults.REMOTE_MERGE, shown, line)
        elif not self._may_read(path):
            self._builder.fault(faults.OUTSIDE_MERGE, shown, line)
        else:
            self._files[path] = None
            if not _is_file(path):
                self._builder.fault(faults.MISSING_MERGE, shown, line)
            elif not any(_is_same(path, earlier.path) for earlier in source.lineage()):
                name = Path(self._main.name).parent / os.path.relpath(path, self._main.path.parent)
                return replace(source, path=path, name=str(name), iri=path.as_uri(), parent=source)
        return None

    def _may_read(self, path: Path) -> bool:
        return any(map(_real(path).is_relative_to, self._folders))

    def _count(self, source: Document, line: int | None) -> None:
        self._opened += 1
        if self._opened > limits.MERGED_FILES:
            message = f"The map merges or includes more files than the limit of {limits.MERGED_FILES}."
            raise source.error(message, line)

    def _text(self, document: Document) -> Iterator[str]:
        progress = self._show_progress if document is self._main else None
        pieces = file_bytes.pieces(document.path, document.name, self._budget, progress)
        head = next(pieces, b"")
        sniffing.refuse_binary(head, document.name)
        pieces = chain([head], pieces)
        if _real(document.path) in self._read_before:
            pieces = self._reread(document, pieces)
        self._read_before.add(_real(document.path))
        return decoding.decode(pieces, document.name, self._builder.report)

    def _reread(self, document: Document, pieces: Iterator[bytes]) -> Iterator[bytes]:
        for piece in pieces:
            self._reread_bytes += len(piece)
            if self._reread_bytes > limits.REREAD_BYTES:
                megabytes = limits.REREAD_BYTES // limits.MEGABYTE
                raise document.error(
                    f"Files are read again beyond the limit of {megabytes} MB; merge each once."
                )
            yield piece

    def _show_progress(self, fraction: float) -> None:
        if self._progress:
            self._progress(fraction * _PARSING_SHARE)

    def _read(self, document: Document) -> None:
        self._builder.file = document.name
        layered = False
        for layer, pieces in formats.layers(document):
            layered = True
            self._parse(layer, decoding.decode(pieces, document.name, self._builder.report))
        if not layered:
            self._parse(document, self._text(document))

    def _parse(self, document: Document, text: Iterator[str]) -> None:
        blank_lines = 0
        for head in text:
            if head.strip():
                break
            blank_lines = min(blank_lines + head.count("\n"), limits.ELEMENT_BYTES)
        else:
            # An empty file is a valid map in LTM and CTM, but far more often a save that failed.
            if self._builder.report.strict and document.path.suffix.lower() in (".ltm", ".ctm"):
                return
            raise document.error("The file is empty.")
        # A second piece, so that whatever starts at the very end of the first can be recognised.
        head = "\n" * blank_lines + head + next(text, "")
        if read_concepts := concept_maps.reader_for(document, head):
            read_concepts(document, _whole(document, chain([head], text)))
        elif sniffing.is_xml(head):
            formats.read_xml(document, head, text)
        else:
            formats.read_text(document, _whole(document, chain([head], text)))


def _whole(document: Document, text: Iterable[str]) -> str:
    parts = []
    size = 0
    for part in text:
        parts.append(part)
        size += len(part)
        if size > limits.TEXT_BYTES:
            megabytes = limits.TEXT_BYTES // limits.MEGABYTE
            raise document.error(f"The file is larger than the limit of {megabytes} MB; use XTM or split it.")
    document.budget.template_steps_allowed += size * limits.TEMPLATE_STEPS_PER_CHARACTER
    return "".join(parts)


def _real(path: str | os.PathLike[str]) -> Path:
    # Unlike Path.resolve, this does not raise on a loop of symbolic links.
    return Path(os.path.realpath(path))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _is_same(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return False
