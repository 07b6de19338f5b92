"""Saving a course with its material, and taking away the pages that the author has withdrawn."""

import gzip
import json
import os
import shutil
from contextlib import suppress
from hashlib import file_digest
from pathlib import Path
from urllib.parse import quote

import topicmaps
from topicmaps import psi
from topicmaps.atomic import replacing
from topicmaps.courses.course import Course
from topicmaps.courses.readers.registry import MATERIAL_SUFFIX, opening
from topicmaps.courses.vocabulary import ID_PREFIX
from topicmaps.errors import Problem, TopicMapError
from topicmaps.iris import local_path

LIST_NAME = "idisc-files"
"""In the material's folder, as JSON: `{"version": 1, "files": {PATH: SHA-256}}`."""
_VERSION = 1
_PAGE_MARK = b"""<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src"""


def save(course: Course, out: str | os.PathLike[str]) -> list[Problem]:
    """Writes the map to `out`, and its material to a folder beside it. Gives warnings on what is left there.

    The map comes after its files, so that it never refers to one that is not there.
    """
    out = Path(out)
    if out.resolve() in course.topic_map.files or not out.name.lower().endswith((".xtm", ".xtm.gz")):
        raise TopicMapError("A course is saved as XTM. Choose a name that ends in .xtm.", str(out))
    if out.is_dir():
        raise TopicMapError("This is a folder. Give the name of a file.", str(out))
    place = out.parent.resolve()
    try:
        earlier = _written_before(course, out, place)
        place.mkdir(parents=True, exist_ok=True)
        written = {place / name: _write(place / name, content) for name, content in course.files.items()}
        _write_lists(earlier | written, place)
        topicmaps.write(course.topic_map, out)
        kept, problems = _withdraw({path: each for path, each in earlier.items() if path not in written}, out)
        _write_lists(kept | written, place, {_material_folder(path, place) for path in earlier})
    except OSError as error:
        reason = "this is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror
        message = f"The course cannot be saved: {reason}. Choose another place."
        raise TopicMapError(message, str(error.filename or out)) from None
    return problems + _strays(kept | written, place)


def _write(target: Path, content: bytes | Path) -> str:
    target.parent.mkdir(parents=True, exist_ok=True)
    with replacing(target) as file:
        if isinstance(content, bytes):
            file.write(content)
        else:
            with content.open("rb") as original:
                shutil.copyfileobj(original, file)
    return _digest(target)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def _material_folder(path: Path, place: Path) -> Path:
    return place / path.relative_to(place).parts[0]


def _written_before(course: Course, out: Path, place: Path) -> dict[Path, str]:
    """With their digests. The earlier map may have had another title, and so another folder."""
    old = _text_of(out)
    own = {name.partition("/")[0] for name in course.files}
    found: dict[Path, str] = {}
    for folder in place.glob(f"*{MATERIAL_SUFFIX}"):
        if folder.name in own or _names(old, f"{folder.name}/"):
            has_list = (folder / LIST_NAME).is_file()
            found |= _listed(folder) if has_list else _unlisted(folder, out, old, course)
    return {path: digest for path, digest in found.items() if path.is_file() and path.resolve() == path}


def _listed(folder: Path) -> dict[Path, str]:
    try:
        listing = json.loads((folder / LIST_NAME).read_bytes())
        files = dict(listing["files"]) if listing["version"] == _VERSION else {}
        return {
            folder / name: str(each)
            for name, each in files.items()
            if folder in (folder / name).resolve().parents
        }
    except (ValueError, LookupError, TypeError):
        return {}


def _unlisted(folder: Path, out: Path, old: bytes, course: Course) -> dict[Path, str]:
    """A folder without a list: the earlier map names its files, none of which is younger than that map."""
    if f'id="{ID_PREFIX}this-course"'.encode() not in old:
        return {}
    try:
        occurrences = [each for topic in topicmaps.read(out).topics for each in topic.occurrences]
    except TopicMapError:
        return {}
    names = {path.name for path in course.topic_map.files} | {
        Path(each.file).name for each in course.left_out
    }
    found = {}
    for occurrence in occurrences:
        path = local_path(occurrence.value.partition("#")[0]) if occurrence.datatype == psi.ANY_URI else None
        if path and folder in path.parents and path.is_file() and path.stat().st_mtime <= out.stat().st_mtime:
            is_asset = psi.ASSET in occurrence.type.subject_identifiers
            if is_asset or path.name in names or _PAGE_MARK in opening(path):
                found[path] = _digest(path)
    return found


def _text_of(file: Path) -> bytes:
    try:
        return gzip.decompress(file.read_bytes()) if file.suffix.lower() == ".gz" else file.read_bytes()
    except (OSError, EOFError):
        return b""


def _names(text: bytes, name: str) -> bool:
    return any(f'"{spelling}'.encode() in text for spelling in (name, quote(name)))


def _withdraw(stale: dict[Path, str], out: Path) -> tuple[dict[Path, str], list[Problem]]:
    """What another map beside this one uses stays, and so does what the author has changed."""
    place = out.parent.resolve()
    others = [_text_of(path) for path in place.glob("*.xtm*") if path.name != out.name] if stale else []
    kept, problems = {}, []
    for path, digest in stale.items():
        if any(_names(text, path.relative_to(place).as_posix()) for text in others):
            kept[path] = digest
        elif _digest(path) != digest:
            message = "This is no longer part of the course, but you have changed it. Delete it yourself."
            problems.append(Problem(message, str(path), code="stale-file"))
        else:
            path.unlink()
            with suppress(OSError):
                for parent in path.parents[: len(path.relative_to(place).parts) - 2]:
                    parent.rmdir()
    return kept, problems


def _write_lists(files: dict[Path, str], place: Path, emptied: set[Path] | None = None) -> None:
    lists: dict[Path, dict[str, str]] = {folder: {} for folder in emptied or ()}
    for path, digest in sorted(files.items()):
        folder = _material_folder(path, place)
        lists.setdefault(folder, {})[path.relative_to(folder).as_posix()] = digest
    for folder, listed in lists.items():
        if listed:
            _write(folder / LIST_NAME, json.dumps({"version": _VERSION, "files": listed}, indent=1).encode())
        else:
            (folder / LIST_NAME).unlink(missing_ok=True)
            with suppress(OSError):
                folder.rmdir()


def _strays(known: dict[Path, str], place: Path) -> list[Problem]:
    """Pages from a build that kept no list cannot be told from the author's copies of them."""
    folders = {_material_folder(path, place) for path in known}
    pages = sorted(page for folder in folders for page in folder.rglob("*.html") if page not in known)
    pages = [page for page in pages if _PAGE_MARK in opening(page)]
    others = f" and {len(pages) - 1} more" * (len(pages) > 1)
    message = f"This page{others} may be left from an earlier build. Delete what you do not want published."
    return [Problem(message, str(page), code="stale-file") for page in pages[:1]]
