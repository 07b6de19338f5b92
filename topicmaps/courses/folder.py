"""The folder that a source lies in: the one place where its files are found, decoded and remembered."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from topicmaps.courses.text import printable
from topicmaps.errors import Problem, TopicMapError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# What text in another code page looks like when it is read as Western European.
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[¡-ÿ]{6}|[a-z][¡-¬¯³¹¼-¿ƒˆ‡†‰ŠŽŸ][a-z]|[\x80-\x9f]")


class Folder:
    def __init__(self, root: Path, *, is_published: bool = False) -> None:
        self.is_published = is_published
        """The material is on the web, so a file that is linked to need not be here."""
        self.root = root.resolve()
        self.warnings: list[Problem] = []
        self.watched: dict[Path, None] = {}
        self.left_out: dict[Path, str] = {}
        self._hidden: set[Path] = set()
        self._missing_pictures: dict[str, tuple[Path, int | None]] = {}

    def leave_out(self, path: Path, reason: str) -> None:
        """Records what is not on the disc. A package's item is `package / its name`."""
        self.left_out.setdefault(path, reason)

    def hide(self, path: Path, reason: str) -> None:
        """Records a file or folder that the author hid, which `find` then never gives."""
        if not self.is_included(path):
            self._hidden.add(path)
            self.leave_out(path, reason)

    def is_hidden(self, path: Path) -> bool:
        return not self._hidden.isdisjoint((path, *path.parents)) and not self.is_included(path)

    def hides(self, candidates: Iterable[Path]) -> bool:
        """Whether `find` gave nothing because the file is hidden, so that no warning is due."""
        return any(self.is_hidden(Path(os.path.normpath(candidate))) for candidate in candidates)

    def is_included(self, path: Path) -> bool:
        """Whether the author's `--include` overrules the hiding of this."""
        return False

    def warn(self, message: str, file: Path, line: int | None = None) -> None:
        self.warnings.append(Problem(message, str(file), line))

    def tell_hidden(self, slides: list[str], file: Path) -> None:
        if slides:
            listed = ", ".join(slides[:8]) + ", …" * (len(slides) > 8)
            self.warn(f"Hidden slides are left out until you show them: {listed}.", file)

    def miss_picture(self, name: str, file: Path, line: int | None = None) -> None:
        self._missing_pictures.setdefault(name, (file, line))

    def problems(self) -> list[Problem]:
        """The warnings, with one for all missing pictures: a book without its figures lacks hundreds."""
        problems = list(dict.fromkeys(self.warnings))
        if self._missing_pictures:
            name, (file, line) = next(iter(self._missing_pictures.items()))
            others = len(self._missing_pictures) - 1
            subject = f'The picture "{name}" ' + (f"and {others} more are" if others else "is")
            message = f"{subject} not in the course's folder as PNG, JPEG, GIF, WebP or SVG."
            problems.append(Problem(f"{message} Add what is missing, or correct the name.", str(file), line))
        return problems

    def holds(self, path: Path) -> bool:
        """Whether a path stays inside, links followed, and clear of hidden files such as `.git`."""
        try:
            parts = path.resolve().relative_to(self.root).parts
        except (ValueError, OSError, RuntimeError):
            return False
        return not any(part.startswith(".") and part != ".gitbook" for part in parts)

    def find(self, candidates: Iterable[Path]) -> Path | None:
        """The first candidate that is a file inside the folder."""
        for candidate in candidates:
            if self.holds(candidate):
                path = Path(os.path.normpath(candidate))
                self.watched[path] = None
                if self.is_hidden(path):
                    continue
                if path.is_relative_to(self.root) and self.holds(path) and os.path.isfile(path):  # noqa: PTH113 (it does not raise for overlong names)
                    return path
        return None

    def read(self, path: Path) -> bytes:
        self.watched[path] = None
        try:
            return path.read_bytes()
        except OSError as error:
            raise TopicMapError(f"The file cannot be read: {error.strerror}.", str(path)) from None

    def text(self, path: Path) -> str:
        return self.decode(self.read(path), path)

    def decode(self, data: bytes, file: Path, declared: str | None = None) -> str:
        encoding = _evident_encoding(data) or declared
        if encoding is None and _is_mostly_utf8(data):
            line = data.decode(errors="replace").partition("\ufffd")[0].count("\n") + 1
            self.warn("A byte here is not UTF-8, and was read as cp1252. Retype the letter.", file, line)
            escaped = data.decode(errors="surrogateescape")
            data, encoding = re.sub("[\udc80-\udcff]", _as_western, escaped).encode(), "utf-8"
        if encoding is None:
            encoding = _guessed_encoding(data)
            self.warn(
                f"The text is not UTF-8 and was read as {encoding}. If letters look wrong, save it as UTF-8.",
                file,
            )
        text = data.decode(encoding, "replace")
        if text.count("\0") > 8 and "\0" in text.strip("\0"):
            raise TopicMapError("This is not a text file. Save it as plain text in UTF-8.", str(file))
        return unicodedata.normalize("NFC", printable(re.sub(r"\r+\n|\r", "\n", text).replace("\f", " ")))


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for encoding, high, low in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high.count(0) > len(high) / 3 and low.count(0) <= len(low) / 20:
            return encoding
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    beyond_ascii = re.findall("[^\0-\x7f]", data.decode(errors="replace"))
    return beyond_ascii.count("\ufffd") < len(beyond_ascii) / 3


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _guessed_encoding(data: bytes) -> str:
    """Statistics go astray on a few accents among ASCII, so Western text is recognised first."""
    western = data.decode("cp1252", "replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    if re.fullmatch(r"(?:[\0-\x7f]*+[\uac00-\ud7af]){4,}+[\0-\x7f]*", data.decode("euc_kr", "replace")):
        return "cp949"
    from charset_normalizer import from_bytes

    usual = ["cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "koi8_r"]
    usual += ["mac_roman", "cp850", "cp932", "gb18030", "cp949", "big5", "euc_jp"]
    best = from_bytes(data, cp_isolation=usual).best()
    # Most Chinese in GBK is valid Korean too, but real Korean has few Chinese characters.
    if best and best.encoding == "cp949":
        hanja, hangul = (
            len(re.findall(f"[{span}]", str(best))) for span in ("\u4e00-\u9fff", "\uac00-\ud7af")
        )
        if hanja > hangul / 4:
            return "gb18030"
    return best.encoding if best else "cp1252"
