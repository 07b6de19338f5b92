"""The files of a portal's export, be it a ZIP archive, a tar archive or a folder."""

import gzip
import posixpath
import shutil
import tarfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeAlias

from lxml import etree

from topicmaps.courses.archive import MARKUP_BYTES, MOST_MEMBERS, Archive, open_archive
from topicmaps.courses.folder import Folder
from topicmaps.courses.text import tidy
from topicmaps.errors import TopicMapError
from topicmaps.formats.xml_parsing import without_html_entities
from topicmaps.limits import MEGABYTE, PACKING_GRACE_BYTES, PACKING_RATIO, UNPACKED_BYTES

Xml: TypeAlias = etree._Element

TAR_BYTES = 4_000 * MEGABYTE
"""What a tar archive may take in the temporary folder. Unlike ZIP, it cannot be read in parts."""


class Package:
    def __init__(self, source: Path, folder: Folder, scratch: Path, archive: Archive | None) -> None:
        self.source, self.folder = source, folder
        self.scratch = scratch
        """A temporary folder, which is gone once the course is read."""
        self._archive = archive
        self._room_bytes = UNPACKED_BYTES
        self._withheld = 0
        self._paths = {} if archive else self._listed() if source.is_dir() else self._untarred()
        self.names = (archive.members if archive else self._paths).keys()

    def top(self, manifest: str, remedy: str) -> str:
        """The name of the outermost file that is called so."""
        found = [name for name in self.names if posixpath.basename(name).lower() == manifest]
        if not found:
            raise TopicMapError(f"There is no {manifest} in it. {remedy}", str(self.source))
        return min(found, key=len)

    def read(self, name: str) -> bytes:
        if self._archive:
            return self._archive.read(name)
        if self.source.is_dir():
            return self.folder.read(self._paths[name])
        if name.endswith(".xml") and self._paths[name].stat().st_size > MARKUP_BYTES:
            message = f'"{name}" exceeds the limit of {MARKUP_BYTES // MEGABYTE} MB for one page.'
            raise TopicMapError(f"{message} Export the course without users' data.", str(self.source))
        return self._paths[name].read_bytes()

    def content(self, name: str, shown: str) -> bytes | Path | None:
        """A file to publish as it is. None, with a warning, if there is no room for it."""
        if self.source.is_dir():
            self.folder.use(self._paths[name])
            return self._paths[name]
        if self._archive:
            fits = self._archive.members[name].compress_size <= self._archive.room_bytes * 0.8
        else:
            size = self._paths[name].stat().st_size
            fits = size <= self._room_bytes
            self._room_bytes -= size * fits
        if not fits:
            self.warn(
                f'"{shown}" exceeds the limit for unpacking. To have it, build from the unpacked folder.'
            )
        return self.read(name) if fits else None

    def xml(self, name: str) -> Xml:
        # Latin-1 leaves every byte as it is, whatever the encoding.
        data = without_html_entities(self.read(name).lstrip(b" \r\n\t").decode("latin-1")).encode("latin-1")
        try:
            return etree.fromstring(data, etree.XMLParser(resolve_entities=False))
        except etree.XMLSyntaxError as error:
            message = f'"{name}" is not well-formed XML: {error.msg}. Export the course again.'
            raise TopicMapError(message, str(self.source), code="malformed-part") from None

    def optional_xml(self, name: str) -> Xml | None:
        """A part whose fault costs only that part."""
        try:
            return self.xml(name) if name in self.names else None
        except TopicMapError as error:
            if error.problem.code != "malformed-part":
                raise
            self.folder.warnings.append(error.problem)
            return None

    def warn(self, message: str, code: str = "source") -> None:
        self.folder.warn(message, self.source, code=code)

    def withholds(self, title: str, reason: str | None) -> bool:
        """Whether an item stays out, for this reason or by `--exclude`. `--include` overrules the reason."""
        path = self._item(title)
        if reason and not self.folder.is_included(path):
            self._withheld += path not in self.folder.left_out
            self.folder.leave_out(path, reason)
            return True
        return self.folder.is_hidden(path)

    def leave_out(self, title: str, reason: str) -> None:
        self.folder.leave_out(self._item(title), reason)

    def report_withheld(self) -> None:
        if self._withheld:
            items = "item is" if self._withheld == 1 else "items are"
            self.warn(
                f"{self._withheld} hidden, locked or unpublished {items} left out. idisc check lists them.",
                "hidden-items",
            )

    def _item(self, title: str) -> Path:
        return self.source / (tidy(title).replace("/", "∕").replace("\\", "∖").strip(". ")[:80] or "Untitled")

    def _listed(self) -> dict[str, Path]:
        self.folder.watched[self.source] = None
        paths = (
            path for path in sorted(self.source.rglob("*")) if path.is_file() and self.folder.holds(path)
        )
        return {path.relative_to(self.source).as_posix(): path for path in paths}

    def _untarred(self) -> dict[str, Path]:
        """Members are stored under numbers, so that no name or link in the archive decides where they go."""
        self.folder.use(self.source)
        paths: dict[str, Path] = {}
        limit = min(TAR_BYTES, max(PACKING_GRACE_BYTES, PACKING_RATIO * self.source.stat().st_size))
        try:
            with (
                gzip.open(self.source) as stream,
                tarfile.open(fileobj=_Limited(stream, limit, self.source), mode="r|") as archive,  # type: ignore[call-overload]
            ):
                for number, member in enumerate(archive):
                    if number > MOST_MEMBERS:
                        message = f"The archive holds more than the limit of {MOST_MEMBERS:,} files."
                        raise TopicMapError(message, str(self.source))
                    if member.isreg() and not member.issparse():
                        path = paths[posixpath.normpath(member.name)] = self.scratch / str(number)
                        with path.open("wb") as file:
                            shutil.copyfileobj(archive.extractfile(member), file)
        except (tarfile.TarError, EOFError, OSError, zlib.error) as error:
            reason = getattr(error, "strerror", None) or "it is cut short, or of another format"
            message = f"The archive cannot be unpacked: {reason}. Export or download it again."
            raise TopicMapError(message, str(self.source)) from None
        return paths


class _Limited:
    """Counts what gzip gives, since a header's sizes may lie and a header itself may be huge."""

    def __init__(self, stream: gzip.GzipFile, limit_bytes: int, source: Path) -> None:
        self._stream, self._limit_bytes, self._source = stream, limit_bytes, source

    def read(self, size: int) -> bytes:
        if self._stream.tell() > self._limit_bytes:
            raise TopicMapError(
                f"Unpacking it would exceed the limit of {self._limit_bytes // MEGABYTE:,} MB. "
                "If you trust it, unpack it yourself and give the folder.",
                str(self._source),
            )
        return self._stream.read(size)


@contextmanager
def open_package(source: Path, folder: Folder, what: str) -> Iterator[Package]:
    with ExitStack() as stack:
        zipped = not source.is_dir() and not _is_gzip(source)
        archive = stack.enter_context(open_archive(source, folder, what)) if zipped else None
        yield Package(source, folder, Path(stack.enter_context(TemporaryDirectory())).resolve(), archive)


def _is_gzip(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(2) == b"\x1f\x8b"
    except OSError:
        return False


def text_of(element: Xml | None, path: str) -> str:
    return "" if element is None else tidy(element.findtext(path) or "")
