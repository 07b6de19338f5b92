"""The folder that a source lies in: the one place where its files are found, decoded and remembered."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import wraps
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from pathspec import GitIgnoreSpec

from topicmaps.courses.encodings import (
    evident_encoding,
    guessed_encoding,
    is_mostly_utf8,
    readable,
    with_strays_as_western,
)
from topicmaps.courses.text import printable
from topicmaps.errors import Problem, TopicMapError

EDITS_SUFFIX = ".idisc-edits"
"""Of the file that keeps an instructor's edits. It is no source, and no material."""
EXCLUDED = "--exclude names it"


class LeftOut(NamedTuple):
    file: str
    """A file, a folder or a package's item, by its POSIX path in the course's folder."""
    reason: str


Call = list[Any] | None
"""A method's name, its arguments and its answer. None stands for something that cannot be repeated."""

_Method = TypeVar("_Method", bound=Callable[..., Any])
_RECORDED: set[str] = set()


def _recorded(method: _Method) -> _Method:
    """For each method by which a note's reader learns of files, or does more than warn."""
    _RECORDED.add(method.__name__)

    @wraps(method)
    def recorded(folder: "Folder", *arguments: Any, **named: Any) -> Any:
        if (calls := folder._calls) is None:
            return method(folder, *arguments, **named)
        listed = [list(each) if isinstance(each, Iterator) else each for each in arguments]
        folder._calls = None
        calls.append(None)
        try:
            answer = method(folder, *listed, **named)
        finally:
            folder._calls = calls
        calls[-1] = [method.__name__, listed, named, _brief(answer)]
        return answer

    return cast(_Method, recorded)


def _brief(answer: object) -> object:
    return sha256(answer).digest() if isinstance(answer, bytes) else answer


class Folder:
    def __init__(
        self,
        root: Path,
        *,
        is_published: bool = False,
        include: Iterable[str] = (),
        exclude: Iterable[str] = (),
        encoding: str | None = None,
    ) -> None:
        self.is_published = is_published
        """The material is on the web, so a file that is linked to need not be here."""
        self.root = root.resolve()
        self.encoding = encoding
        """Of text that is not Unicode, where the author has named it."""
        self.generator = ""
        """The tool that the author publishes with, such as "mkdocs"."""
        self.site_root = self.root
        """Where that tool's settings lie."""
        self.settings: dict[str, Any] = {}
        self.warnings: list[Problem] = []
        self.watched: dict[Path, None] = {}
        self.used: set[Path] = set()
        """The files that were read, or that a document names as part of itself."""
        self.lectures: dict[Path, None] = {}
        """The files that are on the disc, in their order."""
        self.declared: set[Path] = set()
        """The files that the author lists, whose purpose need not be guessed."""
        self.is_reading = False
        """The files are chosen, and what is looked for now is what they take in or link to."""
        self.withheld: set[Path] = set()
        self.left_out: dict[Path, str] = {}
        self.rules: list[Callable[[Path], tuple[Path, str] | None]] = []
        """Each gives the file itself or the folder around it that the author hid, and the reason."""
        self._choice = [list(include), list(exclude)]
        self._include, self._exclude = map(self._patterns, self._choice)
        self._hidden: set[Path] = set()
        self._names: dict[Path, dict[str, str]] = {}
        self._missing_pictures: dict[str, tuple[Path, int | None]] = {}
        self._unshowable_pictures: dict[str, tuple[Path, int | None]] = {}
        self._held: dict[Path, bool] = {}
        self._ways: dict[Path, tuple[Path, ...]] = {}
        self._calls: list[Call] | None = None

    def knowledge(self) -> list[Any]:
        """As plain data, what a reading has found out. The `rules` are not part of it."""
        paths = [list(each) for each in (self.used, self.declared, self.withheld, self._hidden)]
        return [self.root, self.is_published, self.encoding, self._choice, paths, self.root in self.watched]

    @classmethod
    def knowing(cls, knowledge: list[Any]) -> "Folder":
        root, is_published, encoding, (include, exclude), paths, is_whole = knowledge
        folder = cls(root, is_published=is_published, include=include, exclude=exclude, encoding=encoding)
        folder.used, folder.declared, folder.withheld, folder._hidden = map(set, paths)
        folder.is_reading, folder.watched = True, {root: None} if is_whole else {}
        return folder

    @contextmanager
    def recording(self) -> Iterator[list[Call]]:
        self._calls = []
        try:
            yield self._calls
        finally:
            self._calls = None

    def spoil_recording(self) -> None:
        """For a reader whose result depends on which notes were read before."""
        if self._calls is not None:
            self._calls.append(None)

    def answers_as_before(self, calls: list[Any]) -> bool:
        """Makes recorded calls again, up to the first whose answer differs."""
        try:
            return all(
                name in _RECORDED and _brief(getattr(self, name)(*arguments, **named)) == answer
                for name, arguments, named, answer in calls
            )
        except TopicMapError:
            return False

    def name_of(self, path: Path) -> str:
        return readable((path.relative_to(self.root) if path.is_relative_to(self.root) else path).as_posix())

    @_recorded
    def use(self, path: Path) -> None:
        """Records that a file is part of a document, and so neither a lecture nor left out."""
        self.used.add(path)
        self.watched[path] = None

    @_recorded
    def withhold(self, path: Path) -> None:
        """Records that a file is read, but holds more than may be published, and so is never copied."""
        self.withheld.add(path)

    @_recorded
    def leave_out(self, path: Path, reason: str) -> None:
        """Records what is not on the disc. A package's item is `package / its name`."""
        self.left_out.setdefault(path, reason)

    @_recorded
    def hide(self, path: Path, reason: str) -> None:
        """Records a file or folder that the author hid, which `find` then never gives."""
        if not self.is_included(path):
            self._hidden.add(path)
            self.left_out[path] = reason

    @_recorded
    def is_hidden(self, path: Path) -> bool:
        if self.is_excluded(path):
            self.leave_out(path, EXCLUDED)
            return True
        if self.is_included(path):
            return False
        if self._hidden and not self._hidden.isdisjoint((path, *path.parents)):
            return True
        if os.path.lexists(path) and (self.down_to(path) or path == self.root):
            for rule in self.rules:
                if verdict := rule(path):
                    self.watched[path] = None
                    self.leave_out(*verdict)
                    return True
            if path.is_symlink() and self.holds(path):
                return self.is_hidden(path.resolve())
        return False

    def hides(self, candidates: Iterable[Path]) -> bool:
        """Whether `find` gave nothing because the file is hidden, so that no warning is due."""
        return self.hidden_among(candidates) is not None

    @_recorded
    def hidden_among(self, candidates: Iterable[Path]) -> Path | None:
        paths = (Path(os.path.normpath(candidate)) for candidate in candidates)
        return next(filter(self.is_hidden, (self._on_disk(path) or path for path in paths)), None)

    def is_included(self, path: Path) -> bool:
        """Whether the author's `--include` overrules the hiding of this."""
        return self._matches(self._include, path)

    def is_excluded(self, path: Path) -> bool:
        return self._matches(self._exclude, path)

    @property
    def has_inclusions(self) -> bool:
        return self._include is not None

    def _patterns(self, patterns: Iterable[str]) -> GitIgnoreSpec | None:
        """As in .gitignore. A path that the shell has completed counts too."""
        lines = []
        for pattern in patterns:
            path = Path(pattern)
            if os.path.exists(path) and self.root in path.resolve().parents:  # noqa: PTH110 (it never raises)
                lines.append("/" + re.sub(r"[][*?]", r"\\\g<0>", self.name_of(path.resolve())))
            lines.append(readable(pattern).replace(os.sep, "/").removeprefix("./"))
        try:
            return GitIgnoreSpec.from_lines(lines) if lines else None
        except (ValueError, re.error) as error:
            raise TopicMapError(f"{error}. Give a name, a path or a pattern such as *.pdf.") from None

    def _matches(self, patterns: GitIgnoreSpec | None, path: Path) -> bool:
        if patterns is None or self.root not in path.parents:
            return False
        return patterns.match_file(self.name_of(path) + "/" * os.path.isdir(path))  # noqa: PTH112 (it never raises)

    def warn(self, message: str, file: Path, line: int | None = None, code: str = "source") -> None:
        self.warnings.append(Problem(message, str(file), line, code))

    def tell_hidden(self, slides: list[str], file: Path) -> None:
        if slides:
            listed = ", ".join(slides[:8]) + ", …" * (len(slides) > 8)
            self.warn(
                f"Hidden slides are left out until you show them: {listed}.", file, code="hidden-slides"
            )

    @_recorded
    def miss_picture(self, name: str, file: Path, line: int | None = None) -> None:
        self._missing_pictures.setdefault(name, (file, line))

    @_recorded
    def cannot_show_picture(self, name: str, file: Path, line: int | None = None) -> None:
        self._unshowable_pictures.setdefault(name, (file, line))

    def problems(self) -> list[Problem]:
        """The warnings, with one for all missing pictures: a book without its figures lacks hundreds."""
        problems = list(dict.fromkeys(self.warnings))
        missing = "not in the course's folder. Add what is missing, or correct the name."
        unshowable = "in a format that browsers cannot show. Save a PDF, PNG or SVG of the same name."
        for pictures, fault, code in (
            (self._missing_pictures, missing, "missing-picture"),
            (self._unshowable_pictures, unshowable, "unshowable-picture"),
        ):
            if pictures:
                name, (file, line) = next(iter(pictures.items()))
                others = len(pictures) - 1
                subject = f'The picture "{name}" ' + (f"and {others} more are" if others else "is")
                problems.append(Problem(f"{subject} {fault}", str(file), line, code))
        return [
            replace(each, message=readable(each.message), file=each.file and readable(each.file))
            for each in problems
        ]

    def restate(self, problems: list[Problem]) -> None:
        self.warnings, self._missing_pictures, self._unshowable_pictures = problems, {}, {}

    @_recorded
    def holds(self, path: Path) -> bool:
        """Whether a path stays inside, links followed, and clear of hidden files such as `.git`."""
        if path not in self._held:
            try:
                parts = path.resolve().relative_to(self.root).parts
                self._held[path] = not any(part.startswith(".") and part != ".gitbook" for part in parts)
            except (ValueError, OSError, RuntimeError):
                self._held[path] = False
        return self._held[path]

    def down_to(self, path: Path) -> tuple[Path, ...]:
        """The folders within the root that lead to a path, and that path. Nothing if it lies outside."""
        if path not in self._ways:
            is_inside = path != self.root and path.is_relative_to(self.root)
            self._ways[path] = (*self.down_to(path.parent), path) if is_inside else ()
        return self._ways[path]

    @_recorded
    def find(self, candidates: Iterable[Path]) -> Path | None:
        """The first candidate that is a file inside the folder, and not hidden."""
        absent = []
        for candidate in candidates:
            path = Path(os.path.normpath(candidate))
            if not (path.is_relative_to(self.root) and self.holds(candidate)):
                continue
            self.watched[path] = None
            if not os.path.isfile(path):  # noqa: PTH113 (it does not raise for overlong names)
                absent.append(path)
            elif self._gives(path):
                return path
        return next((path for path in map(self._on_disk, absent) if path and self._gives(path)), None)

    def _gives(self, path: Path) -> bool:
        if not self.holds(path) or self.is_hidden(path):
            return False
        self.use(path)
        return True

    def _on_disk(self, path: Path) -> Path | None:
        """The file as macOS or Windows would find it: whatever its Unicode normal form and its case."""
        if not path.is_relative_to(self.root):
            return None
        found = self.root
        for part in path.relative_to(self.root).parts:
            if found not in self._names:
                try:
                    names = sorted(each.name for each in found.iterdir())
                except (OSError, ValueError):
                    names = []
                loose = {readable(name).casefold(): name for name in names}
                self._names[found] = loose | {readable(name): name for name in names}
            known, wanted = self._names[found], readable(part)
            if (name := known.get(wanted) or known.get(wanted.casefold())) is None:
                return None
            found /= name
        return found if found.is_file() else None

    @_recorded
    def read(self, path: Path) -> bytes:
        self.use(path)
        try:
            return path.read_bytes()
        except OSError as error:
            raise TopicMapError(f"The file cannot be read: {error.strerror}.", str(path)) from None

    def text(self, path: Path) -> str:
        return self.decode(self.read(path), path)

    def decode(self, data: bytes, file: Path, declared: str | None = None) -> str:
        encoding = evident_encoding(data) or self.encoding or declared
        if encoding is None and is_mostly_utf8(data):
            line = data.decode(errors="replace").partition("\ufffd")[0].count("\n") + 1
            message = "A byte here is not UTF-8, and was read as cp1252. Retype the letter."
            self.warn(message, file, line, "encoding")
            data, encoding = with_strays_as_western(data), "utf-8"
        if encoding is None:
            encoding = guessed_encoding(data)
            remedy = "If letters look wrong, save it as UTF-8, or name its encoding with --encoding."
            self.warn(f"The text is not UTF-8 and was read as {encoding}. {remedy}", file, code="encoding")
        text = data.decode(encoding, "replace")
        if text.count("\0") > 8 and "\0" in text.strip("\0"):
            raise TopicMapError("This is not a text file. Save it as plain text in UTF-8.", str(file))
        text = re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text
        return unicodedata.normalize("NFC", printable(text.replace("\f", " ")))
