"""The bytes of a file, piece by piece: unpacked if it is gzip, and never more than the limits allow."""

import gzip
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from topicmaps import limits
from topicmaps.errors import TopicMapError
from topicmaps.limits import Budget

# Small enough for the tree of one piece to stay in the processor's cache.
PIECE_BYTES = 64 * 1024
_GZIP = b"\x1f\x8b"


def pieces(
    path: Path, name: str, budget: Budget, progress: Callable[[float], None] | None = None
) -> Iterator[bytes]:
    try:
        if path.is_dir():
            raise TopicMapError("This is a folder, not a topic map file.", name)
        # Opening a pipe or a device could wait for ever.
        if path.exists() and not path.is_file():
            raise TopicMapError("This is not a regular file.", name)
        with path.open("rb") as file:
            yield from _read(file, name, budget, progress)
    except FileNotFoundError:
        raise TopicMapError("There is no such file.", name) from None
    except EOFError:
        raise TopicMapError("The gzip file is truncated; copy or download it again.", name) from None
    except (gzip.BadGzipFile, zlib.error):
        raise TopicMapError("The gzip file is damaged; copy or download it again.", name) from None
    except OSError as error:
        raise TopicMapError(f"The file cannot be read: {error.strerror or error}.", name) from None


def _read(
    file: BinaryIO, name: str, budget: Budget, progress: Callable[[float], None] | None
) -> Iterator[bytes]:
    size_bytes = os.fstat(file.fileno()).st_size
    packed = file.read(2) == _GZIP
    if packed:
        # The trailer states the unpacked size. It may lie, but if it is large, counting first is
        # far quicker than parsing up to the limit.
        file.seek(max(0, size_bytes - 4))
        if int.from_bytes(file.read(4), "little") > budget.left_bytes:
            for _ in _counted(file, True, name, Budget()):
                pass
    elif size_bytes > budget.left_bytes:
        raise _too_large(name)
    reported = 0.0
    for piece in _counted(file, packed, name, budget):
        yield piece
        fraction = min(1.0, file.tell() / max(1, size_bytes))
        if progress and fraction - reported >= 0.01:
            progress(reported := fraction)


def _counted(file: BinaryIO, packed: bool, name: str, budget: Budget) -> Iterator[bytes]:
    file.seek(0)
    stream = gzip.GzipFile(fileobj=file) if packed else file
    total_bytes = 0
    while piece := stream.read(PIECE_BYTES):
        total_bytes += len(piece)
        budget.left_bytes -= len(piece)
        if budget.left_bytes < 0:
            raise _too_large(name)
        if total_bytes > max(limits.PACKING_GRACE_BYTES, limits.PACKING_RATIO * file.tell()):
            raise TopicMapError(
                f"The gzip file unpacks to more than {limits.PACKING_RATIO} times its size, which is the "
                "limit; unpack it yourself if you trust it.",
                name,
            )
        yield piece


def member_pieces(archive: zipfile.ZipFile, member: str, name: str, budget: Budget) -> Iterator[bytes]:
    info = archive.getinfo(member)
    budget.left_bytes -= info.file_size
    if budget.left_bytes < 0:
        raise _too_large(name)
    if info.file_size > max(limits.PACKING_GRACE_BYTES, limits.PACKING_RATIO * info.compress_size):
        message = (
            f"The archive unpacks to more than {limits.PACKING_RATIO} times its size, which is the limit."
        )
        raise TopicMapError(message, name)
    # The other methods cannot be stopped at the declared size.
    if info.flag_bits & 1 or info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise TopicMapError("The archive is encrypted or packed in an unusual way; save it again.", name)
    try:
        with archive.open(info) as file:
            while piece := file.read(PIECE_BYTES):
                yield piece
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError):
        raise TopicMapError("The ZIP archive is damaged; copy or download it again.", name) from None


def _too_large(name: str) -> TopicMapError:
    megabytes = limits.MAP_BYTES // limits.MEGABYTE
    return TopicMapError(
        f"The map is larger than the limit of {megabytes:,} MB; split it into several.", name
    )
