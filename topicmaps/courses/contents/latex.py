"""Which LaTeX documents of a folder are taught: one edition of a book, or each lecture."""

import re
from pathlib import Path

from topicmaps.courses.contents.names import is_chore
from topicmaps.courses.folder import Folder
from topicmaps.courses.left_out import EDITION, EQUIPMENT, FIGURE, HOUSEKEEPING
from topicmaps.courses.readers.registry import entries, kind_of, opening

_TAKEN_IN = re.compile(
    r"\\(?:\w*(?:input|include|import)\w*(?<!graphics)|subfile)\*?((?:\s*\{[^{}]*\}){1,2})"
)
_DIVISION = re.compile(r"\\(chapter|section)\*?\s*[{[]|\\begin\{frame\}")
_MOST_FILES = 300


def choose_documents(mains: list[Path], folder: Folder) -> list[Path]:
    parts = {path: _parts(path, folder) for path in mains}
    order = sorted(mains, key=lambda path: (not _is_named_main(path), -len(parts[path]), len(path.stem)))
    chosen: list[Path] = []
    for path in order:
        own = parts[path].keys() - {path}
        if folder.is_included(path):
            chosen.append(path)
        elif is_chore(path) and chosen:
            folder.leave_out(path, HOUSEKEEPING)
        elif "$body$" in _text(path):
            # Pandoc pours a text into it.
            folder.leave_out(path, EQUIPMENT)
        elif _binds_notes(path):
            folder.leave_out(path, EDITION)
        elif any(path in parts[other] for other in chosen):
            folder.use(path)
        elif _is_example(path, parts):
            folder.leave_out(path, FIGURE)
        elif any(
            own and 2 * len(own & parts[other].keys()) > len(own) and _is_wrapper(path) for other in chosen
        ):
            folder.leave_out(path, EDITION)
        else:
            chosen.append(path)
    return chosen


def chapters_of(main: Path, folder: Folder) -> int:
    """How many chapters a book has. None, if it is a lecture or an article."""
    parts = _parts(main, folder)
    chapters = sum(len(re.findall(r"\\chapter\s*[{[]", text)) for text in parts.values())
    is_deck = "{beamer}" in parts[main]
    return chapters or (0 if is_deck or len(parts) < 4 else len(parts) - 1)


def taken_in_by(main: Path, folder: Folder) -> set[Path]:
    return _parts(main, folder).keys() - {main}


def _is_example(path: Path, parts: dict[Path, dict[Path, str]]) -> bool:
    """A much longer document prints its source or its pages, or links to its source."""
    size = sum(map(len, parts[path].values()))
    stem = re.escape(path.stem)
    shown = re.compile(rf"[{{/]{stem}\.tex\}}|\\includegraphics(\[.*\])?\{{{stem}(\.pdf)?\}}")
    return any(
        path not in texts and len(text) > 4 * size and path.stem in text and shown.search(text)
        for texts in parts.values()
        for text in texts.values()
    )


def _binds_notes(path: Path) -> bool:
    """It takes in LaTeX that has yet to be made from the notes or notebooks beside it."""
    stems = {each.stem for each in entries(path.parent) if kind_of(each) in ("markdown", "notebook")}
    wanted = {Path(name.strip("{} \n")).stem for name in _TAKEN_IN.findall(_text(path))}
    return 2 * len(wanted & stems) > max(len(wanted), 2)


def _is_named_main(path: Path) -> bool:
    return path.stem.lower() in ("main", "book", "master", path.parent.name.lower())


def _is_wrapper(path: Path) -> bool:
    return len(_DIVISION.findall(_text(path))) < 4 or "\\chapter" in _text(path)


def _text(path: Path) -> str:
    return re.sub(r"(?<!\\)%.*", "", opening(path, 3_000_000).decode(errors="replace"))


def _parts(main: Path, folder: Folder) -> dict[Path, str]:
    """The document's files that hold chapters, sections or frames. A glance, without TeX's expansion."""
    texts, pending = {main: _text(main)}, [main]
    while pending and len(texts) < _MOST_FILES:
        file = pending.pop()
        for arguments in _TAKEN_IN.findall(texts[file]):
            first, *second = re.findall(r"\{\s*([^{}]*?)\s*\}", arguments)
            spellings = [first, *(f"{first}/{each}" for each in second), *second]
            for path in (place / name for name in spellings for place in (main.parent, file.parent)):
                path = path if path.suffix == ".tex" else Path(f"{path}.tex")
                if folder.holds(path) and (path := path.resolve()) not in texts and (text := _text(path)):
                    texts[path] = text
                    pending.append(path)
    return {
        path: text
        for path, text in texts.items()
        if path == main
        or (_DIVISION.search(text) and not re.search(r"\\usepackage|\\AtBeginSection", text))
        or ("\\begin{document}" in text and _DIVISION.search(text.partition("\\begin{document}")[2]))
    }
