"""From the files that arrived to a map or a course. It runs as a process of its own, within limits."""

import json
import subprocess
import sys
import time
from dataclasses import asdict
from pathlib import Path
from typing import Any

from idisc.errors import QueryError
from idisc.maps.limits import Limits, enforced
from idisc.uploads.files import FileWriter
from topicmaps.courses.archive import open_archive
from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.registry import opening, package_of
from topicmaps.courses.sources import is_source, not_one_course, sources_in
from topicmaps.courses.text import portable
from topicmaps.errors import TopicMapError

ARRIVED = "course"
"""The folder that the files arrive in. Loose files that have no title take theirs from it."""
_SEARCHED_BYTES = 16_000_000
_SETTINGS = (".gitignore", ".obsidian")


def unpack(upload: Path, room_bytes: int, refusal: str, limits: Limits) -> tuple[str, list[list[str]]]:
    """The source's path in the upload, and the files that were left out with the reasons.

    Raises `QueryError`, `TopicMapError` or `OSError`.
    """
    command = [sys.executable, "-P", "-m", __name__, str(upload), str(room_bytes), refusal]
    with (
        subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process,
        enforced(limits, process.pid, time.monotonic()),
    ):
        output = process.communicate()[0]
    match json.loads(output or "null"):
        case ["source", source, left_out]:
            return source, left_out
        case ["refused", message, code]:
            raise QueryError(message, code)
        case ["problem", problem]:
            raise TopicMapError(**problem)
        case ["disk", number, reason]:
            raise OSError(number, reason)
    raise TopicMapError("Unpacking this failed. Make the archive again, or upload the folder itself.")


def _answer(upload: Path, room_bytes: int, refusal: str) -> list[Any]:
    try:
        left_out = _unzip(upload / ARRIVED, FileWriter(upload / ARRIVED, room_bytes, refusal))
        return ["source", _source(upload / ARRIVED).relative_to(upload).as_posix(), left_out]
    except QueryError as error:
        return ["refused", str(error), error.code]
    except TopicMapError as error:
        return ["problem", asdict(error.problem)]
    except OSError as error:
        return ["disk", error.errno, error.strerror]


def _unzip(arrived: Path, writer: FileWriter) -> list[list[str]]:
    """Among other files an archive is their attachment, and a portal's export is read as it is."""
    files, left_out = _visible(arrived), []
    if not all(file.suffix.lower() == ".zip" and file.is_file() and not package_of(file) for file in files):
        return []
    for file in files:
        folder = Folder(arrived)
        with open_archive(file, folder, "a ZIP archive") as archive:
            for name in archive.members:
                writer.write(f"{portable(file.stem)}/{name}", archive.chunks(name))
        left_out += [[file.name, each.message] for each in folder.warnings]
        file.unlink()
    return left_out


def _visible(folder: Path) -> list[Path]:
    return sorted(each for each in folder.glob("*") if not each.name.startswith("."))


def _source(folder: Path) -> Path:
    inside = _visible(folder)
    if not inside:
        raise TopicMapError("There is no file in this upload. Choose a file, a folder or a ZIP archive.")
    # A folder with settings or rules of its own is the course, whatever else it holds.
    is_wrapper = len(inside) == 1 and not any((folder / name).exists() for name in _SETTINGS)
    if len(inside) == 1 and inside[0].is_dir() and (is_wrapper or not is_source(folder)):
        return _source(inside[0])
    if is_wrapper:
        return inside[0]
    if is_source(folder):
        return folder
    found = _main_maps(sources_in(folder))
    if len(found) > 1:
        listed = ", ".join(each.name for each in found[:5]) + ", …" * (len(found) > 5)
        raise TopicMapError(f"This holds several maps or courses: {listed}. Upload each by itself.")
    if not found:
        raise not_one_course(folder)
    return found[0]


def _main_maps(sources: list[Path]) -> list[Path]:
    """Without the maps that another one names, as it does to merge them."""
    named = set()
    for each in sources:
        text = opening(each, _SEARCHED_BYTES)
        named |= {other for other in sources if other != each and other.name.encode(errors="replace") in text}
    return [each for each in sources if each not in named] or sources


if __name__ == "__main__":
    print(json.dumps(_answer(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3])))
