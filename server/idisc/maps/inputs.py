"""The files that a reading depends on, and whether they are still the same."""

import os
import re
import stat
import time
from collections.abc import Iterable, Iterator, Mapping
from hashlib import file_digest, sha256
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

Stamp = tuple[int, int, int, int] | None

_SMALL_BYTES = 256_000
_MOST_SMALL_FILES = 3000
"""Among more, files that are not known to be used are judged by their stamps alone."""
_COARSEST_CLOCK_NS = 2_000_000_000
"""Within this time of a change, a file system may give another change the same stamp."""
# Editors, ours too, and file managers write these all the time, and no reader looks at them.
_SCRATCH = re.compile(
    r"\..*\.sw\w|\.#.*|#.*#|~\$.*|\.~lock\..*|.*~|\.DS_Store|workspace(-mobile)?\.json"
    r"|.*\.idisc-(edits|attachments)"
)
_NOT_ENTERED = re.compile(
    r"\.(git|hg|svn|idea|ipynb_checkpoints)|\.?venv|node_modules|__pycache__|site-packages"
)
HIDING = (".gitignore", ".git/info/exclude", ".git/index")
"""In the folders around a course, these decide which of its files are read."""
DIALECT = (".obsidian/app.json",)
"""And this decides how its notes are parsed."""


class State(NamedTuple):
    stamp: Stamp
    digest: bytes
    """Of a file's content, or of the names in a folder. Empty for a large file that was not read."""
    is_settled: bool
    """Whether any later change will change the stamp."""

    def equals(self, other: "State") -> bool:
        return self.digest == other.digest if self.digest and other.digest else self.stamp == other.stamp


Inputs = dict[str, State]


def to_plain(states: Inputs) -> list[list[Any]]:
    return [[name, list(stamp or ()), *rest] for name, (stamp, *rest) in states.items()]


def from_plain(plain: list[list[Any]]) -> Inputs:
    return {name: State(tuple(stamp) or None, *rest) for name, stamp, *rest in plain}


def stamp(path: str | Path) -> Stamp:
    try:
        status = os.stat(path)  # noqa: PTH116 (it takes text, which is faster)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino, status.st_ctime_ns


def survey(paths: Iterable[str], known: Mapping[str, State], *, whole: bool = False) -> Inputs:
    """Files whose stamps are `known` are not read again. Large ones are read only if `whole`."""
    paths = list(paths)
    most_bytes = inf if whole else _SMALL_BYTES if len(paths) <= _MOST_SMALL_FILES else 0
    return {path: _state(path, known.get(path), most_bytes) for path in paths}


def are_unchanged(inputs: Inputs) -> bool:
    return all(
        _state(path, known, inf if known.digest else 0).equals(known) for path, known in inputs.items()
    )


def _state(path: str, known: State | None, most_bytes: float) -> State:
    now = stamp(path)
    if known and known.is_settled and known.stamp == now and (known.digest or most_bytes < inf):
        return known
    is_settled = not now or time.time_ns() - max(now[0], now[3]) > _COARSEST_CLOCK_NS
    return State(now, _digest(Path(path), most_bytes) if now else b"absent", is_settled)


def _digest(path: Path, most_bytes: float) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            digest = sha256(ascii(sorted(each.name for each in _listing(str(path)))).encode())
        elif stat.S_ISREG(status.st_mode) and status.st_size <= most_bytes:
            with path.open("rb") as file:
                digest = file_digest(file, "sha256")
        else:
            return b""
    except OSError:
        return b"unreadable"
    return digest.digest()


def _listing(folder: str) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return [each for each in entries if not _SCRATCH.fullmatch(each.name)]
    except (OSError, ValueError):
        return []


def below(folder: str, *, deep: bool = True) -> Iterator[str]:
    """A folder and all in it that a reader might look at."""
    pending = [folder]
    while pending:
        yield (current := pending.pop())
        for each in _listing(current):
            if not each.is_dir(follow_symlinks=False):
                yield each.path
            elif deep and not _NOT_ENTERED.fullmatch(each.name):
                pending.append(each.path)


def around(folder: Path, names: tuple[str, ...]) -> Iterator[str]:
    return (str(each / name) for each in (folder, *folder.parents) for name in names)
