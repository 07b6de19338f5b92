"""What of a folder is on the disc, what is not, and why."""

import os
from collections.abc import Iterable
from pathlib import Path

from topicmaps.courses.contents import names
from topicmaps.courses.folder import Folder, LeftOut
from topicmaps.courses.readers.registry import (
    entries,
    files_below,
    is_housekeeping,
    kind_of,
    package_of,
    reader_of,
    remedy_for,
)
from topicmaps.formats.concept_maps import is_concept_map

CONTENTS = "it is the table of contents"
COPY = "it is a lecture in another format"
EDITION = "it is another edition of a document"
EQUIPMENT = "it belongs to the author's tools"
FIGURE = "it is a figure or an attachment"
HOUSEKEEPING = "it is about the folder, not the subject"
PAGE = "it is a page without a lesson's text"
TABLE = "it is a table or a map, which is read only by itself"
UNDERSCORE = "its name starts with _"
_ROUTINE = {CONTENTS, COPY, EDITION, EQUIPMENT, FIGURE, HOUSEKEEPING, PAGE, TABLE, UNDERSCORE}

BESIDE = "it lies beside the book or site that is the course"
FRAGMENT = "no document that is read takes it in"
GUESSED = "its name suggests"
IGNORED = ".gitignore names it"
LINKED = "it is only linked to, so it has a page but no topic"
OTHER_TERM = "it seems to be the same course in another term"
OUTSIDE = "it is a link that leads out of the folder"
STRAY = "it seems to be none of the lectures that are listed or numbered"
SUPERSEDED = "its folder's name suggests old material"
TRANSLATION = "it seems to be a translation"
UNLISTED = "the table of contents does not list it"
UNREADABLE = "it cannot be read"


def account_for_the_rest(directory: Path, folder: Folder) -> None:
    """Gives a reason for every file that a reader could have read, and none has."""
    holders, pending = _holders(folder), entries(directory, underscored=True)
    while pending:
        path = pending.pop()
        if path in folder.lectures or (path in folder.left_out and path not in holders):
            continue
        if path.is_dir():
            pending += (
                entries(path, underscored=True) if path in holders or not folder.is_hidden(path) else []
            )
        elif (
            path in folder.used
            or path.suffix.lower() == ".zip"
            or not (kind_of(path) or package_of(path) or is_concept_map(path))
        ):
            continue
        elif not folder.is_hidden(path):
            folder.leave_out(path, _reason(path, folder))


def _reason(path: Path, folder: Folder) -> str:
    above = [each for each in path.parents if folder.root in each.parents]
    if not kind_of(path):
        return TABLE
    if is_housekeeping(path):
        return HOUSEKEEPING
    if any(each.name.startswith("_") for each in above):
        return UNDERSCORE
    if any(map(names.holds_figures, above)):
        return FIGURE
    if any(map(names.holds_tooling, above)) or (
        path.name.startswith("publication") and kind_of(path) == "pretext"
    ):
        return EQUIPMENT
    if kind_of(path) in ("html", "pdf") and any(each.stem == path.stem for each in folder.lectures):
        return COPY
    return FRAGMENT if kind_of(path) in ("latex", "pretext") else UNLISTED


def left_out(folder: Folder) -> list[LeftOut]:
    """Without what has found a use since, and without folders that hold nothing to read."""
    found, holders = [], _holders(folder)
    for path, reason in folder.left_out.items():
        if path in folder.lectures or (reason in (FIGURE, UNDERSCORE, EQUIPMENT) and path in folder.used):
            continue
        if reason == HOUSEKEEPING and path in folder.used:
            continue
        if path in holders or (os.path.isfile(path) and not (reader_of(path) or remedy_for(path))):  # noqa: PTH113
            continue
        if path.is_relative_to(folder.root) and os.path.isdir(path):  # noqa: PTH112 (it never raises)
            files = [file for file in files_below(path, underscored=True) if file not in folder.used]
            if not any(map(reader_of, files)) and not (
                reason.startswith(GUESSED) and files and path.parent == folder.root
            ):
                continue
        elif (
            kind_of(path)
            and is_housekeeping(path)
            and not path.name.startswith("_")
            and path.parent == folder.root
        ):
            reason = HOUSEKEEPING
        found.append(LeftOut(folder.name_of(path), reason))
    return sorted(found)


def _holders(folder: Folder) -> set[Path]:
    return {each for inner in {path.parent for path in folder.lectures} for each in (inner, *inner.parents)}


def passed_over(files: Iterable[LeftOut]) -> list[LeftOut]:
    """Those that an author may miss on the disc."""
    return [each for each in files if each.reason not in _ROUTINE]


def warn_of_guesses(folder: Folder) -> None:
    """The viewer shows warnings, so these name nothing."""
    reasons = [each.reason for each in left_out(folder)]
    ignored = [
        file
        for path, reason in folder.left_out.items()
        if reason == IGNORED and not names.holds_tooling(path) and not path.name.startswith("_")
        for file in (files_below(path) if path.is_dir() else [path])
        if kind_of(file) not in ("", "html") and not is_housekeeping(file)
    ]
    stems = {path.stem for path in folder.lectures}
    unlisted = reasons.count(UNLISTED) + reasons.count(LINKED)
    for count, subject in (
        (
            sum(each.startswith(GUESSED) for each in reasons),
            "seems by its name to be solutions, drafts or for teachers",
        ),
        (reasons.count(SUPERSEDED), "seems by its name to be old"),
        (reasons.count(OTHER_TERM), "seems to be from another term"),
        (reasons.count(TRANSLATION), "seems to be a translation"),
        (reasons.count(STRAY), "seems to be none of the listed or numbered lectures"),
        (reasons.count(BESIDE), "lies beside the book or site"),
        (sum(path.stem not in stems for path in ignored), ".gitignore names"),
        (unlisted if unlisted > len(folder.lectures) else 0, "the table of contents does not list"),
    ):
        if count:
            amount = "1 file or folder" if count == 1 else f"{count} files or folders"
            remedy = "`idisc check` lists it, and --include takes it in."
            folder.warn(f"What {subject} is left out ({amount}). {remedy}", folder.root, code="left-out")
