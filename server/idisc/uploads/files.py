"""Writes an upload's files. Whatever their names say, they are plain files within its folder."""

import errno
import os
import re
from collections.abc import Iterable
from pathlib import Path

from idisc.errors import QueryError
from topicmaps.courses.archive import MOST_MEMBERS
from topicmaps.courses.text import portable
from topicmaps.limits import MEGABYTE

_DEEPEST = 40
_LITTER = {".git", "__MACOSX", ".DS_Store"}
_BAD_NAME = (errno.EEXIST, errno.ENOTDIR, errno.EISDIR, errno.ENAMETOOLONG, errno.EINVAL, errno.EILSEQ)


class FileWriter:
    def __init__(self, folder: Path, room_bytes: int, refusal: str) -> None:
        """`refusal` tells of the limit that `room_bytes` comes from."""
        self._folder, self._room_bytes, self._refusal = folder, room_bytes, refusal
        self._count = 0

    def write(self, name: str, chunks: Iterable[bytes]) -> None:
        """Raises `QueryError`, or `OSError` if the disk is at fault."""
        parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".")]
        if not parts or ".." in parts or len(parts) > _DEEPEST:
            raise QueryError(f"“{name[:200]}” is no name of a file within the upload. Rename it.")
        if not _LITTER.isdisjoint(parts):
            return
        self._count += 1
        if self._count > MOST_MEMBERS:
            raise QueryError(f"An upload may hold at most {MOST_MEMBERS:,} files.", "too-large")
        file = self._folder.joinpath(*(map(portable, parts) if os.name == "nt" else parts))
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            out = file.open("xb")
        except (OSError, ValueError) as error:
            if isinstance(error, OSError) and error.errno not in _BAD_NAME:
                raise
            raise QueryError(f"“{name[:200]}” comes twice, or cannot be a file's name. Rename it.") from None
        with out:
            for chunk in chunks:
                self._room_bytes -= len(chunk)
                if self._room_bytes < 0:
                    raise QueryError(self._refusal, "too-large")
                out.write(chunk)
            out.flush()
            os.fsync(out.fileno())


def megabytes(size_bytes: int) -> str:
    return f"{size_bytes // MEGABYTE:,} MB"
