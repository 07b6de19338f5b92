"""Reads ZIP archives within limits: cartridges, slides and workbooks in memory, a course's folder to disk."""

import os
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from topicmaps.courses.encodings import evident_encoding, guessed_encoding
from topicmaps.courses.folder import Folder
from topicmaps.courses.text import portable
from topicmaps.errors import TopicMapError
from topicmaps.limits import MEGABYTE, PACKING_GRACE_BYTES, PACKING_RATIO, UNPACKED_BYTES

MOST_MEMBERS = 50_000
MARKUP_BYTES = 64 * MEGABYTE
"""One page or XML part, whose tree takes many times its size."""
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, RuntimeError)


class Archive:
    def __init__(self, zipped: zipfile.ZipFile, path: Path, folder: Folder) -> None:
        self._zipped, self._path = zipped, path
        self.room_bytes = UNPACKED_BYTES
        self.members: dict[str, zipfile.ZipInfo] = {}
        if len(zipped.infolist()) > MOST_MEMBERS:
            raise TopicMapError(
                f"The archive holds more than the limit of {MOST_MEMBERS:,} files.", str(path)
            )
        encoding = folder.encoding or _encoding_of_names(zipped.infolist())
        for member in zipped.infolist():
            name = unicodedata.normalize("NFC", _name_of(member, encoding).replace("\\", "/")).removeprefix(
                "./"
            )
            if re.search(r"^/|^\w:|(^|/)\.\.(/|$)", name):
                folder.warn(f'"{name}" points outside the archive, and is left out.', path)
            elif not name.endswith("/"):
                self.members[name] = member

    def read(self, name: str, *, is_parsed: bool = True) -> bytes:
        member = self.members[name]
        size = member.file_size
        markup = name.lower().endswith((".xml", ".html", ".htm", ".xhtml", ".svg", ".rels"))
        if size > max(PACKING_GRACE_BYTES, PACKING_RATIO * member.compress_size):
            raise self._too_large(name, f"{PACKING_RATIO} times its packed size")
        if markup and is_parsed and size > MARKUP_BYTES:
            raise self._too_large(name, f"{MARKUP_BYTES // MEGABYTE} MB for one page")
        if size > self.room_bytes:
            raise self._too_large(name, f"{UNPACKED_BYTES // MEGABYTE} MB for the whole archive")
        self.room_bytes -= size
        return b"".join(self.chunks(name))

    def chunks(self, name: str) -> Iterator[bytes]:
        """For a caller that has limits of its own."""
        member = self.members[name]
        # The other methods cannot be stopped at the declared size.
        if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            message = f'"{name}" is encrypted or packed in an unusual way. Make an ordinary ZIP archive.'
            raise TopicMapError(message, str(self._path))
        try:
            with self._zipped.open(member) as file:
                while chunk := file.read(MEGABYTE):
                    yield chunk
        except _DAMAGE:
            raise TopicMapError(
                f'"{name}" is damaged. Export or download the file again.', str(self._path)
            ) from None

    def _too_large(self, name: str, limit: str) -> TopicMapError:
        return TopicMapError(f'Unpacking "{name}" would exceed the limit of {limit}.', str(self._path))


@contextmanager
def open_archive(path: Path, folder: Folder, what: str) -> Iterator[Archive]:
    folder.watched[path] = None
    try:
        zipped = zipfile.ZipFile(path)
    except _DAMAGE as error:
        reason = (
            getattr(error, "strerror", None)
            or "it is cut short, protected by a password, or of another format"
        )
        raise TopicMapError(f"This cannot be read as {what}: {reason}. Save it again.", str(path)) from None
    with zipped:
        yield Archive(zipped, path, folder)


def check_limits(path: Path, folder: Folder, what: str) -> None:
    """For archives that a library unpacks whole."""
    with open_archive(path, folder, what) as archive:
        for name in archive.members:
            archive.read(name)


def unpack(path: Path, target: Path, folder: Folder) -> Path:
    """Writes an archive's files, and never links, below `target`. Gives the folder that holds them all."""
    with open_archive(path, folder, "a ZIP archive") as archive:
        names = [
            name for name in archive.members if not re.search(r"(^|/)(__MACOSX/|\.DS_Store$|\.git/)", name)
        ]
        if sum(archive.members[name].file_size for name in names) > UNPACKED_BYTES:
            message = f"The archive holds more than the limit of {UNPACKED_BYTES // MEGABYTE} MB."
            raise TopicMapError(f"{message} Unpack it, and give the folder.", str(path))
        target.mkdir()
        for name in names:
            file = target.joinpath(*(portable(part) if os.name == "nt" else part for part in name.split("/")))
            try:
                data = archive.read(name)
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(data)
            except TopicMapError as error:
                folder.warnings.append(error.problem)
            except (OSError, ValueError):
                folder.warn(f'"{name}" cannot be unpacked, and is left out. Rename it.', path)
    inside = list(target.iterdir())
    return inside[0] if len(inside) == 1 and inside[0].is_dir() and inside[0].name[0] != "." else target


def _encoding_of_names(members: list[zipfile.ZipInfo]) -> str:
    """Windows writes names in its own code page, and many tools UTF-8, without saying so."""
    names = b"\n".join(
        each.orig_filename.encode("cp437", "replace") for each in members if not each.flag_bits & 0x800
    )
    if evident_encoding(names):
        return "utf-8"
    runs = re.findall(rb"[\x80-\xff]+", names)
    if all(len(run) < 3 for run in runs) and not re.search(
        rb"[\x80-\xff][@-~][\x80-\xff][@-~][\x80-\xff]", names
    ):
        return "cp850"
    russian = all(re.fullmatch(rb"[\x80-\xaf\xe0-\xf1\xfc]+", run) for run in runs)
    return "cp866" if russian and not re.search(rb"[\x81-\x9f][@-~]", names) else guessed_encoding(names)


def _name_of(member: zipfile.ZipInfo, encoding: str) -> str:
    try:
        return (
            member.filename if member.flag_bits & 0x800 else member.filename.encode("cp437").decode(encoding)
        )
    except UnicodeError:
        return member.filename
