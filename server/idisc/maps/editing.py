"""One map with its edits: applying them, adding to them, and following those that others add."""

from __future__ import annotations

import errno
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from idisc.edits import log
from idisc.edits.log import Log
from idisc.edits.operations import Edit, checked
from idisc.errors import QueryError
from idisc.maps import inputs
from idisc.maps.options import Options
from idisc.replies import editor
from topicmaps import TopicMap, TopicMapError
from topicmaps.courses.contents.generators import is_contents_file
from topicmaps.courses.folder import EDITS_SUFFIX
from topicmaps.courses.text import slug

if TYPE_CHECKING:
    from idisc.edits.draft import Draft
    from idisc.edits.original import Original
    from idisc.edits.suggestions import Pair
    from idisc.queries import MapQueries
    from idisc.queries.map_queries import Structure

Files = Mapping[str, bytes | Path] | None

_SETTLING_S = 1
_REPLACED = "The map's edits were replaced since you opened it. Reload the page, and make the edit again."


def edits_file(path: Path) -> Path:
    """In a course's folder, or beside a file."""
    if path.is_dir() or is_contents_file(path):
        return (path if path.is_dir() else path.parent).absolute() / f"course{EDITS_SUFFIX}"
    return path.absolute().with_name(path.name + EDITS_SUFFIX)


@dataclass(frozen=True)
class Revision:
    """What students get, and what only the editor knows of it."""

    queries: MapQueries
    files: Files
    log: Log
    hidden: frozenset[str] = frozenset()
    dismissed: frozenset[frozenset[str]] = frozenset()
    unhide: Callable[[], MapQueries] | None = None

    @cached_property
    def whole(self) -> MapQueries:
        """With the hidden topics."""
        return self.unhide() if self.unhide else self.queries

    def suggestions(self, threshold: float | None) -> editor.Suggestions:
        from idisc.edits.suggestions import suggest

        return suggest(self.queries, self._pairs, threshold)

    @cached_property
    def _pairs(self) -> list[Pair]:
        from idisc.edits.suggestions import candidates

        return candidates(self.queries, self.dismissed)


class EditedMap:
    """Whoever calls a method holds the `lock`, and shows the new `revision` before releasing it."""

    def __init__(self, path: Path, name: str, options: Options, file: Path | None = None) -> None:
        self._path, self._name, self._options = path, name, options
        self.file = file or edits_file(path)
        self.lock = threading.RLock()
        self.revision: Revision | None = None
        self._original: Original | None = None
        self._hierarchy = options.hierarchy
        self._stamp = inputs.stamp(self.file)

    @property
    def is_stale(self) -> bool:
        """Whether somebody else has changed the file."""
        return inputs.stamp(self.file) != self._stamp

    def open(self, topic_map: TopicMap, files: Files, revision: str) -> Revision:
        """With a new reading of the sources. Raises `TopicMapError`."""
        return self.open_both(topic_map, files, revision)[1]

    def open_both(
        self, topic_map: TopicMap, files: Files, revision: str, structure: Structure | None = None
    ) -> tuple[Revision, Revision]:
        """Without the edits, and with them. `structure` is that of the map without an edits file."""
        edits = self._read()
        self._hierarchy = self._options.hierarchy or edits.hierarchy
        if files is not None:
            files = {name: each for name, each in files.items() if not name.lower().endswith(EDITS_SUFFIX)}
        structure = None if edits.lines else structure
        unedited = Revision(self.queries_of(topic_map, files, revision, structure), files, Log())
        return unedited, self._edited(unedited, edits)

    def reopen(self, queries: MapQueries, files: Files) -> Revision:
        """With sources that have changed in part. Raises `TopicMapError`."""
        return self._edited(Revision(queries, files, Log()), self._read())

    def _edited(self, unedited: Revision, edits: Log) -> Revision:
        original = _original(unedited) if edits.events else None
        self.revision = self._build(original, edits) if original else unedited
        self._original = original
        return self.revision

    def follow(self) -> None:
        """Raises `QueryError`."""
        with self._explaining():
            if self.revision and (edits := self._read()).lines != self.revision.log.lines:
                self.revision = self._build(self._source(), edits)

    def submit(self, revision: str, given: Sequence[object]) -> list[str]:
        """All or nothing. Gives the ids of the new topics. Raises `QueryError`."""
        from idisc.edits.material import stored

        edits = [_with_id(checked(each)) for each in given]
        if any("file" in each and not stored.locate(self.file, each["file"]) for each in edits):
            raise QueryError("The server does not have this file. Send it again.")
        first = None
        if not inputs.stamp(self.file):
            # Locking makes the file, which edits that are refused should not.
            with self._explaining():
                first = self._attempt(Log(), revision, edits)
        with self._writing() as writer:
            made = first if first and not writer.log.lines else self._attempt(writer.log, revision, edits)
            self._commit(writer, "step", *made)
        return [each["id"] for each in edits if each["op"] == "add"]

    def _attempt(self, earlier: Log, revision: str, edits: list[Edit]) -> tuple[log.Step, Draft]:
        from idisc.edits import applying, clashes
        from idisc.edits.draft import Refusal

        if (unseen := earlier.since(revision)) is None:
            raise QueryError(_REPLACED, "out-of-date")
        draft, summaries = applying.replay(self._source(), earlier.done, self.file), []
        has_same_sources = revision.startswith(draft.original.revision)
        draft.is_exact = has_same_sources and not unseen
        for edit in edits:
            try:
                clashes.check(edit, draft, unseen)
                summaries.append(applying.perform(draft, edit))
            except Refusal as refusal:
                changed = QueryError(f"The map's files have changed meanwhile. {refusal}", "clash")
                has_gone = refusal.code == "no-such-topic" and not has_same_sources
                raise clashes.explain(refusal, unseen, changed if has_gone else refusal) from None
        more = f", and {len(edits) - 1} more" * (len(edits) > 1)
        return log.new_step(summaries[0] + more, edits), draft

    def travel(self, action: log.Action, revision: str | None) -> None:
        """Undo or redo. With a `revision`, never a step that its holder has not seen."""
        from idisc.edits import clashes

        nothing = QueryError(f"There is nothing to {action}.", "out-of-date")
        if not inputs.stamp(self.file):
            raise nothing
        with self._writing() as writer:
            if (unseen := [] if revision is None else writer.log.since(revision)) is None:
                raise QueryError(_REPLACED, "out-of-date")
            if unseen:
                raise clashes.clash(*unseen[-1])
            if not (steps := writer.log.done if action == "undo" else writer.log.undone):
                raise nothing
            self._commit(writer, action, steps[-1])

    @contextmanager
    def _writing(self) -> Iterator[log.Writer]:
        with self._explaining(), saving(), log.writing(self.file) as writer:
            yield writer

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except TopicMapError as error:
            is_damaged = error.problem.file == str(self.file)
            place = f"{self.file.name}, line {error.problem.line}: " * is_damaged
            raise QueryError(place + error.problem.message, "unreadable-map") from None

    def _commit(
        self, writer: log.Writer, action: log.Action, step: log.Step, draft: Draft | None = None
    ) -> None:
        edits = writer.log.extended(action, step, self._hierarchy)
        # Built first, so that no edit is saved with which the map does not open.
        revision = self._build(self._source(), edits, draft)
        revision.queries.scene()
        writer.save(edits)
        self.revision, self._stamp = revision, inputs.stamp(self.file)

    def _read(self) -> Log:
        """A text editor empties or removes a file to save it, which must not publish what that hides."""
        known = self.revision.log.lines if self.revision else ()
        while True:
            self._stamp = inputs.stamp(self.file)
            edits = log.read(self.file)
            if edits.lines[: len(known)] == known:
                return edits
            time.sleep(_SETTLING_S)
            if not self.is_stale:
                return edits

    def _source(self) -> Original:
        assert self.revision, "a map is edited only once it is open"
        self._original = self._original or _original(self.revision)
        return self._original

    def _build(self, original: Original, edits: Log, draft: Draft | None = None) -> Revision:
        from idisc.edits import applying

        def unhide() -> MapQueries:
            with self.lock:
                draft = applying.replay(original, edits.done, self.file)
                return self.queries_of(*applying.finish(draft, self.file, hiding=False), name)

        name = edits.revision(original.revision)
        draft = draft or applying.replay(original, edits.done, self.file)
        hidden = frozenset(topic.id for topic in draft.hidden)
        topic_map, files = applying.finish(draft, self.file)
        queries = self.queries_of(topic_map, files, name)
        return Revision(queries, files, edits, hidden, frozenset(draft.dismissed), unhide if hidden else None)

    def queries_of(
        self, topic_map: TopicMap, files: Files, revision: str, structure: Structure | None = None
    ) -> MapQueries:
        # So that a server can begin to read while it imports NumPy and VTK.
        from idisc.queries import MapQueries

        try:
            return MapQueries(
                topic_map,
                self._name,
                revision=revision,
                hierarchy=self._hierarchy,
                requires=self._options.requires,
                packed=files,
                structure=structure,
            )
        except TopicMapError as error:
            raise TopicMapError(error.problem.message, str(self._path)) from None


@contextmanager
def saving() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        reason = (
            "the server's disk is full"
            if is_full
            else f"the map's folder cannot be written ({error.strerror})"
        )
        raise QueryError(
            f"This was not saved, because {reason}. All earlier edits are safe.", "not-saved"
        ) from None


def _original(unedited: Revision) -> Original:
    from idisc.edits.original import Original

    return Original(unedited.queries, unedited.files)


def _with_id(edit: Edit) -> Edit:
    """With a random part, so that no heading that the sources gain later has the same."""
    if edit["op"] != "add" or "id" in edit:
        return edit
    words = slug(edit["name"])
    is_fit = words.isascii() and words[0].isalpha()
    return {**edit, "id": f"{words if is_fit else 'topic'}-{secrets.token_hex(3)}"}
