"""The edits file: a line of JSON for each step, undo and redo. Lines are only ever added.

So a crash or a full disk can at worst leave half a line. That was never acknowledged, and is ignored.
"""

import errno
import json
import os
import secrets
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from hashlib import sha256
from io import FileIO
from pathlib import Path
from typing import Any, Literal

from idisc.edits.operations import Edit, checked
from idisc.errors import QueryError
from topicmaps.errors import TopicMapError

_FORMAT, _VERSION = "i-Disc edits", 1
_LOCKED_BYTE = 2**30
"""Windows keeps others from reading what is locked, so the lock lies beyond the file's end."""

Action = Literal["step", "undo", "redo"]


@dataclass(frozen=True, eq=False)
class Step:
    """Edits that were made together, and are undone together."""

    id: str
    summary: str
    edits: Sequence[Edit]
    line: int = 0


@dataclass(frozen=True)
class Log:
    lines: tuple[bytes, ...] = ()
    hierarchy: tuple[str, ...] = ()
    """The `--hierarchy` in which the map was edited. What lies below a hidden topic depends on it."""
    events: list[tuple[Action, Step]] = field(default_factory=list)

    @cached_property
    def _stacks(self) -> tuple[list[Step], list[Step]]:
        done: list[Step] = []
        undone: list[Step] = []
        for action, step in self.events:
            source, target = (done, undone) if action == "undo" else (undone, done)
            if action == "step":
                undone.clear()
                done.append(step)
            elif step in source:
                source.remove(step)
                target.append(step)
        return done, undone

    @property
    def done(self) -> list[Step]:
        return self._stacks[0]

    @property
    def undone(self) -> list[Step]:
        return self._stacks[1]

    def revision(self, of_sources: str) -> str:
        """From content alone, so that replicas agree. It also tells which events its holder has seen."""
        return (
            f"{of_sources}-{len(self.events)}-{self._digest(len(self.events))}" if self.events else of_sources
        )

    def since(self, revision: str) -> list[tuple[Action, Step]] | None:
        """What has happened after a revision. None if that is none of this file's."""
        sources, _, rest = revision.partition("-")
        count, _, digest = rest.partition("-")
        if not rest:
            return self.events if len(sources) == 16 else None
        is_known = count.isascii() and count.isdigit() and len(count) < 10 and int(count) <= len(self.events)
        return self.events[int(count) :] if is_known and digest == self._digest(int(count)) else None

    def extended(self, action: Action, step: Step, hierarchy: tuple[str, ...]) -> "Log":
        header = {"format": _FORMAT, "version": _VERSION} | ({"hierarchy": hierarchy} if hierarchy else {})
        lines = self.lines or (_line(header),)
        record: dict[str, Any] = {action: step.id, "time": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"}
        if action == "step":
            record |= {"summary": step.summary, "edits": step.edits}
            step = Step(step.id, step.summary, step.edits, len(lines) + 1)
        return Log((*lines, _line(record)), self.hierarchy or hierarchy, [*self.events, (action, step)])

    def _digest(self, count: int) -> str:
        seen = [(action, step.id, step.edits) for action, step in self.events[:count]]
        return sha256(json.dumps(seen, sort_keys=True).encode()).hexdigest()[:12]


def new_step(summary: str, edits: Sequence[Edit]) -> Step:
    return Step(secrets.token_hex(4), summary, edits)


def _line(record: object) -> bytes:
    return json.dumps(record, ensure_ascii=False).encode() + b"\n"


def read(file: Path) -> Log:
    """Raises `TopicMapError`, since a map without its edits would show what they hide."""
    try:
        return _parse(file.read_bytes(), file)
    except (FileNotFoundError, NotADirectoryError):
        return Log()
    except OSError as error:
        if error.errno == errno.ENAMETOOLONG:
            return Log()
        raise TopicMapError(f"The map's edits cannot be read: {error.strerror}.", str(file)) from None


def _parse(content: bytes, file: Path) -> Log:
    lines = content.splitlines(keepends=True)
    steps: dict[str, Step] = {}
    events: list[tuple[Action, Step]] = []
    hierarchy: tuple[str, ...] | None = None
    for number, line in enumerate(lines, 1):
        try:
            record = json.loads(line) if line.strip() else None
        except (ValueError, RecursionError):
            # A step that reaches its end was spoilt by hand, and must not be lost.
            if number == len(lines) and not line.endswith((b"\n", b"]}")):
                lines.pop()
                break
            record = "no JSON"
        try:
            match record:
                case None:
                    pass
                case _ if hierarchy is None:
                    hierarchy = _header(record)
                case {"step": str(id_), "edits": list(edits)}:
                    steps[id_] = Step(id_, str(record.get("summary", "")), list(map(checked, edits)), number)
                    events.append(("step", steps[id_]))
                case {"undo": str(id_)} | {"redo": str(id_)}:
                    events += [("undo" if "undo" in record else "redo", steps[id_])] if id_ in steps else []
                case _:
                    raise QueryError("This line is no step, undo or redo. Mend it, or delete it.")
        except QueryError as error:
            raise TopicMapError(str(error), str(file), number) from None
    return Log() if hierarchy is None else Log(tuple(lines), hierarchy, events)


def _header(record: object) -> tuple[str, ...]:
    if not isinstance(record, dict) or record.get("format") != _FORMAT:
        raise QueryError(f'The first line must be {{"format": "{_FORMAT}", "version": {_VERSION}}}.')
    if record.get("version") != _VERSION:
        raise QueryError("These edits were saved by a later release of i-Disc. Upgrade to open them.")
    hierarchy = record.get("hierarchy")
    return tuple(map(str, hierarchy)) if isinstance(hierarchy, list) else ()


class Writer:
    """The file while nobody else, in this process or another, can add to it."""

    def __init__(self, stream: FileIO, file: Path) -> None:
        self._stream, self._file = stream, file
        stream.seek(0)
        self.log = _parse(stream.readall(), file)

    def save(self, extended: Log) -> None:
        """Returns once the new lines are on the disk. After an OSError, the file is as it was."""
        size = sum(map(len, self.log.lines))
        ended = not size or self.log.lines[-1].endswith(b"\n")
        rest = b"\n" * (not ended) + b"".join(extended.lines[len(self.log.lines) :])
        try:
            self._stream.truncate(size)
            while rest:
                rest = rest[self._stream.write(rest) :]
            os.fsync(self._stream.fileno())
            if not size:
                sync_folder(self._file.parent)
        except OSError:
            with suppress(OSError):
                self._stream.truncate(size)
            raise


@contextmanager
def writing(file: Path) -> Iterator[Writer]:
    with file.open("a+b", buffering=0) as stream:
        # The system releases the lock when the file is closed, or its process is killed.
        if sys.platform == "win32":
            import msvcrt

            stream.seek(_LOCKED_BYTE)
            msvcrt.locking(stream.fileno(), msvcrt.LK_LOCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX)
        yield Writer(stream, file)


def sync_folder(folder: Path) -> None:
    """So that a new file's name outlasts a power cut too. Not every system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
