"""Readings kept in the user's cache folder. Whatever is wrong with that folder, it only costs time."""

import os
import secrets
import sys
import zlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

import idisc
import topicmaps
from idisc.maps import inputs
from idisc.maps.options import Options
from topicmaps.courses import is_source
from topicmaps.packing import pack_in_pieces, unpack

MOST_BYTES = 1_000_000_000
_ENTRY_SHARE = 0.9
"""One entry leaves room for the small ones that belong to it."""
_FORMAT = b"i-Disc cache 1\n"
_SUFFIX = ".idisc-cache"
"""Only such files are ever deleted, whichever folder the user names."""
_CHECKSUM_BYTES = 4


class DiskCache:
    """The entries of one source, as read with these options by this very program."""

    def __init__(self, path: Path, options: Options) -> None:
        self._folder: Path | None = None
        with suppress(OSError, RuntimeError):
            # Messages name the path as it was given, and patterns may be paths.
            is_relative = not path.is_absolute() or options.include or options.exclude
            folders = [os.path.realpath(each) for each in (*options.merge_from, options.folder or path)]
            source = (str(path), os.path.realpath(path), Path.cwd() if is_relative else None)
            self._key = ascii((source, options, folders, _program()))
            self._folder = None if options.no_cache else _folder_for(path, options)

    def get(self, kind: str) -> Any:
        """None if there is no sound entry."""
        if not self._folder:
            return None
        file = self._file(self._folder, kind)
        try:
            content = memoryview(file.read_bytes())
        except OSError:
            return None
        start = len(_FORMAT) + _CHECKSUM_BYTES
        if content[:start] != _header(file, [content[start:]]):
            return None
        with suppress(OSError):
            os.utime(file)
        try:
            return unpack(content[start:])
        except (ValueError, TypeError):
            return None

    def put(self, kind: str, value: object) -> None:
        if not self._folder:
            return
        pieces = list(pack_in_pieces(value))
        if (size_bytes := sum(map(len, pieces))) > MOST_BYTES * _ENTRY_SHARE:
            return
        file = self._file(self._folder, kind)
        draft = self._folder / f"{secrets.token_hex(8)}{_SUFFIX}"
        with suppress(OSError):
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
            _make_room(self._folder, size_bytes)
            # What was read may hold notes that their author has hidden.
            with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as out:
                out.writelines((_header(file, pieces), *pieces))
            draft.replace(file)
        with suppress(OSError):
            draft.unlink()

    def clear(self) -> None:
        if self._folder:
            with suppress(OSError):
                for file in self._folder.glob(self._file(self._folder, "*").name):
                    file.unlink()

    def _file(self, folder: Path, kind: str) -> Path:
        return folder / f"{sha256(self._key.encode()).hexdigest()[:32]}-{kind}{_SUFFIX}"


def _header(file: Path, pieces: Iterable[bytes | memoryview]) -> bytes:
    checksum = zlib.crc32(file.name.encode())
    for piece in pieces:
        checksum = zlib.crc32(piece, checksum)
    return _FORMAT + checksum.to_bytes(_CHECKSUM_BYTES)


def _folder_for(path: Path, options: Options) -> Path | None:
    """None if it may have come with the course, or if somebody else can write to it."""
    folder = Path(os.environ.get("IDISC_CACHE") or user_cache_path("idisc", appauthor=False))
    course = (options.folder or (path if path.is_dir() else path.parent)).resolve()
    # A file that lies in the home folder does not make a course of all that is there.
    is_in_home = not path.is_dir() and Path.home().resolve().is_relative_to(course)
    has_folder = not is_in_home and (path.is_dir() or is_source(path))
    if has_folder and any(each.is_relative_to(course) for each in (folder.absolute(), folder.resolve())):
        return None
    if sys.platform != "win32" and folder.exists():
        status = folder.stat()
        if status.st_uid != os.getuid() or status.st_mode & 0o002:
            return None
    return folder


def _make_room(folder: Path, wanted_bytes: int) -> None:
    """Deletes what has not been used for longest."""
    stamps = [(stamp, file) for file in folder.glob(f"*{_SUFFIX}") if (stamp := inputs.stamp(file))]
    for (_, size_bytes, *_), file in sorted(stamps, reverse=True):
        wanted_bytes += size_bytes
        if wanted_bytes > MOST_BYTES:
            with suppress(OSError):
                file.unlink()


@cache
def _program() -> str:
    """A version number would miss an edit in a checkout, and an upgrade of Python or of a library."""
    own = [
        (path, (inputs.stamp(path) or ())[:2])
        for package in (topicmaps, idisc)
        for path in inputs.below(package.__path__[0])
        if path.endswith((".py", ".toml", ".css")) and f"{os.sep}static{os.sep}" not in path
    ]
    libraries = {each.name for folder in sys.path if folder for each in Path(folder).glob("*.dist-info")}
    return sha256(ascii((sys.version, sorted(own), sorted(libraries))).encode()).hexdigest()
