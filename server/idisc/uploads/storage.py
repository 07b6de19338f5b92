"""The folder of uploads. It alone says which maps there are, so that replicas can share it.

    NAME/map.json      the record, which names the version that is shown
    NAME/published     there while students may see the map
    NAME/map.idisc-edits
    NAME/VERSION/      the files of one upload
    .incoming/VERSION/ files that are still arriving

The folder of a deleted map stays, empty, so that its links and passes never lead to somebody else's.
"""

import json
import os
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from itertools import count
from pathlib import Path

from idisc.edits.log import sync_folder
from topicmaps.atomic import replacing
from topicmaps.courses.folder import EDITS_SUFFIX
from topicmaps.courses.text import portable, slug

_FORMAT, _VERSION = "i-Disc upload", 1
_RECORD, _PUBLISHED, _REPLACED, _INCOMING = "map.json", "published", ".replaced", ".incoming"
_UPLOAD = re.compile("[0-9a-f]{16}")
_HANDOVER_S = 60
"""For so long a replaced version stays, as other replicas show it until they have read the new one."""
_ABANDONED_S = 24 * 3600


@dataclass(frozen=True)
class Record:
    upload: str
    """The folder of the version that is shown."""
    source: str
    """The map or course, by its POSIX path in that folder."""
    course: str | None
    """The key of the portal's course that it belongs to."""
    left_out: list[list[str]]
    """The files that were not unpacked, each with the reason."""
    warnings: Sequence[str] = ()
    """About the step from the former version."""


class Storage:
    """Any method may raise `OSError`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        (self.folder / _INCOMING).mkdir(parents=True, exist_ok=True)

    def names(self) -> list[str]:
        return [each.name for each in self.folder.iterdir() if is_name(each.name)]

    def record(self, name: str) -> Record | None:
        """Raises `ValueError` for one that this release cannot read."""
        try:
            content = json.loads((self.folder / name / _RECORD).read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            return None
        match content:
            case {"format": str(kind), "version": int(version)} if kind == _FORMAT and version > _VERSION:
                raise ValueError("a later release of i-Disc has saved it. Upgrade to open it.")
            case {
                "upload": str(upload),
                "source": str(source),
                "course": str() | None as course,
                "left_out": list(left_out),
            }:
                return Record(upload, source, course, left_out, content.get("warnings", ()))
        raise ValueError(f"its {_RECORD} is damaged.")

    def edits_file(self, name: str) -> Path:
        """Outside the versions, so that the edits outlast them."""
        return self.folder / name / f"map{EDITS_SUFFIX}"

    def is_published(self, name: str) -> bool:
        return (self.folder / name / _PUBLISHED).exists()

    def set_published(self, name: str, is_published: bool) -> None:
        marker = self.folder / name / _PUBLISHED
        if is_published:
            marker.touch()
        else:
            marker.unlink(missing_ok=True)
        sync_folder(marker.parent)

    def new_upload(self) -> Path:
        upload = self.folder / _INCOMING / secrets.token_hex(8)
        # Readers obey the .gitignore files up to the nearest repository, which must not be the operator's.
        (upload / ".git").mkdir(parents=True)
        return upload

    def reserve(self, title: str, is_taken: Callable[[str], object]) -> str:
        """A name that no map has or has had. Only one replica can make its folder."""
        plain = portable(slug(title))
        for number in count(1):
            name = plain if number == 1 else f"{plain}-{number}"
            with suppress(FileExistsError):
                if not is_taken(name):
                    (self.folder / name).mkdir()
                    break
        return name

    def commit(self, name: str, record: Record) -> None:
        if former := self.record(name):
            with suppress(FileNotFoundError):
                (self.folder / name / former.upload / _REPLACED).touch()
        content = {"format": _FORMAT, "version": _VERSION, **asdict(record)}
        with replacing(self.folder / name / _RECORD) as file:
            file.write(json.dumps(content, indent=2).encode())
        for folder in (self.folder / name, self.folder):
            sync_folder(folder)

    def delete(self, name: str) -> None:
        (self.folder / name / _RECORD).unlink(missing_ok=True)
        for each in list((self.folder / name).iterdir()):
            if each.is_dir():
                shutil.rmtree(each, ignore_errors=True)
            else:
                each.unlink(missing_ok=True)

    def used_bytes(self) -> int:
        total = 0
        for folder, _, names in os.walk(self.folder):
            for name in names:
                with suppress(OSError):
                    total += Path(folder, name).lstat().st_size
        return total

    def tidy(self) -> None:
        """Removes the versions that were replaced, and what a crash has left behind."""
        for upload in self._unused():
            marker = upload / _REPLACED
            dated, patience_s = (marker, _HANDOVER_S) if marker.exists() else (upload, _ABANDONED_S)
            with suppress(OSError):
                if time.time() - dated.stat().st_mtime > patience_s:
                    shutil.rmtree(upload)

    def _unused(self) -> Iterator[Path]:
        for name in (_INCOMING, *self.names()):
            with suppress(OSError, ValueError):
                uploads = [each for each in (self.folder / name).iterdir() if _UPLOAD.fullmatch(each.name)]
                record = self.record(name)
                yield from (each for each in uploads if not record or each.name != record.upload)


def is_name(name: str) -> bool:
    return bool(re.fullmatch(r"[\w-]{1,120}", name))
