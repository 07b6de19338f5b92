"""What an instructor is told of an upload: what was read, what was left out, and what to mend."""

from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import TypedDict

from idisc.maps.entry import Entry
from idisc.queries.problems import without_folders
from idisc.uploads.storage import Record
from topicmaps.courses.encodings import readable
from topicmaps.courses.folder import EDITS_SUFFIX
from topicmaps.courses.left_out import UNREADABLE
from topicmaps.courses.readers.registry import files_below, remedy_for
from topicmaps.courses.sources import sole_package
from topicmaps.errors import Problem

_UNUSED = "it is no lecture material, and nothing links to it"
_EDITS = "an uploaded map has only the edits that are made here, so hide again what these hid"


class LeftOut(TypedDict):
    file: str
    reason: str


class Report(TypedDict):
    read: list[str]
    left_out: list[LeftOut]
    warnings: list[str]


def report(entry: Entry, record: Record) -> Report:
    assert entry.queries
    root = entry.path if entry.path.is_dir() else entry.path.parent
    left_out, warnings = dict(entry.left_out), [entry.problem] if entry.problem else []
    for warning in entry.queries.warnings:
        file = Path(warning.file or "")
        if root in file.parents and left_out.get(_name(file, root)) == UNREADABLE:
            left_out[_name(file, root)] = warning.message
        # That one only counts the files which are listed here.
        elif warning.code != "left-out":
            warnings.append(warning)
    read = list(entry.read_files) or [_name(each, root) for each in entry.queries.files if each.is_file()]
    left_out |= _never_opened(entry, root, {*read, *left_out})
    reasons = (*record.left_out, *left_out.items())
    return {
        "read": read,
        "left_out": [{"file": file, "reason": reason} for file, reason in reasons],
        "warnings": [*record.warnings, *(told(each, root) for each in warnings)],
    }


def _never_opened(entry: Entry, root: Path, listed: set[str]) -> dict[str, str]:
    """A reader accounts only for files that it could read, but somebody has sent the others too."""
    queries = entry.queries
    assert queries
    material = map(queries.material, queries.materials())
    used = {*queries.files, *(each for each in material if isinstance(each, Path))}
    # A portal's unpacked export accounts for its items, and not for the files that hold them.
    is_package = entry.path.is_dir() and sole_package(entry.path)
    found = {}
    for file in files_below(root):
        name = PurePosixPath(_name(file, root))
        if file.name.endswith(EDITS_SUFFIX):
            found[str(name)] = _EDITS
        elif not is_package and file not in used and listed.isdisjoint(map(str, (name, *name.parents))):
            found[str(name)] = remedy_for(file) or _UNUSED
    return found


def told(problem: Problem, root: Path) -> str:
    """With files named as their author knows them, and not by where the server keeps them."""
    message = problem.message.replace(str(root), root.name)
    if problem.file and root in Path(problem.file).parents:
        return readable(str(replace(problem, message=message, file=_name(Path(problem.file), root))))
    is_whole = problem.file and root.is_relative_to(problem.file)
    return readable(message if is_whole else str(without_folders(replace(problem, message=message))))


def _name(file: Path, root: Path) -> str:
    return readable(file.relative_to(root).as_posix())
