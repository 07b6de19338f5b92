"""Turn a file's bytes into text with "\\n" line ends, whatever its encoding, and never garble it silently."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

from topicmaps.errors import TopicMapError
from topicmaps.reading import faults, sniffing

# UTF-32 comes first, because its little-endian mark begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_UNMARKED = (
    (re.compile(rb"(?:[\t-~]\0\0\0){2}"), "utf-32-le"),
    (re.compile(rb"(?:\0\0\0[\t-~]){2}"), "utf-32-be"),
    (re.compile(rb"(?:[\t-~]\0){2}"), "utf-16-le"),
    (re.compile(rb"(?:\0[\t-~]){2}"), "utf-16-be"),
)
# XML's, LTM's and CTM's declarations. The last two may follow comments.
_DECLARATION = re.compile(
    rb"""\s*+(?: <\?xml\s[^>]*?encoding\s*=\s*["']
               | (?:/\*.*?\*/\s*+)*+ @\s*"
               | (?:\#\(.*?\)\#\s*+ | \#(?!\()[^\r\n]*+\s*+)*+ %encoding\s*"
             ) ([^"'\r\n]*)""",
    re.VERBOSE | re.DOTALL,
)
_ALIASES = {"x-sjis": "shift_jis", "windows-31j": "cp932", "windows-874": "cp874", "x-gbk": "gbk"}
_ALIASES |= {"windows-949": "cp949", "macintosh": "mac-roman", "x-euc-jp": "euc_jp", "ucs-2": "utf-16"}
# Windows writes its larger code page under the name of the standard one.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949", "big5": "cp950"}
_DOUBLE_BYTE = {*_SUPERSETS, *_SUPERSETS.values(), "euc_jp"}
_NOT_FOR_FILES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "undefined"}
_ASCII = b'<?xml encoding="@%">'

_LONE_RETURN = re.compile("\r(?!\n)")
_UNDECODED = re.compile("[\udc80-\udcff]+")
_CONTROLS = re.compile("[\x80-\x9f]")
# How UTF-8, and the long runs of other scripts, look when they are read as Western text.
_NOT_WESTERN = re.compile("[ÂÃ][\x80-\xbf]|â[\x80€]|[\x80-\x9f\xa1-\xff]{4,}|(?:[\x81-\x90][@-\xfc]){3}")
# Western text has accented letters singly or in pairs; other scripts have them in long runs.
_FOREIGN_RUN = re.compile(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){3}")


def decode(pieces: Iterator[bytes], name: str, report: faults.Report) -> Iterator[str]:
    head = next(pieces, b"")
    decoder = _Decoder(name, report)
    head = decoder.begin(head)
    for piece in chain([head], pieces):
        yield decoder.decode(piece, final=False)
    yield decoder.decode(b"", final=True)


class _Decoder:
    def __init__(self, name: str, report: faults.Report) -> None:
        self._name = name
        self._report = report
        self._line = 1
        # By the letter of CTM, "\r\n" in a string is part of its value.
        self._newlines = io.IncrementalNewlineDecoder(None, translate=not report.strict)
        self._doubted = False
        """Whether the declared code page has yet to be held against bytes beyond ASCII."""
        self._implied = False
        """Whether the code page is only LTM's default, which a file in UTF-8 does not contradict."""
        self._use("utf-8")

    def begin(self, head: bytes) -> bytes:
        """Choose the encoding, and return `head` without its byte-order mark."""
        for mark, encoding in _MARKS:
            if head.startswith(mark):
                self._use(encoding)
                head = head[len(mark) :]
                declared = _DECLARATION.match(head)
                if declared and declared[1].lower() not in (b"utf-8", b"utf8"):
                    self._report.add(faults.WRONG_DECLARATION, declared[1].decode("latin-1"), self._name, 1)
                return head
        for pattern, encoding in _UNMARKED:
            if pattern.match(head):
                self._use(encoding)
                return head
        if declared := _DECLARATION.match(head):
            self._declare(declared[1].decode("latin-1"))
        elif _is_ltm(head.decode("latin-1")):
            self._use("iso8859-1")
            self._doubted = self._implied = True
        return head

    def _declare(self, label: str) -> None:
        try:
            encoding = codecs.lookup(_ALIASES.get(label.lower(), label)).name
            if encoding in _NOT_FOR_FILES:
                raise LookupError(label)
            fits = _ASCII.decode(encoding, "replace") == _ASCII.decode()
        except (LookupError, ValueError):
            message = f'The encoding "{faults.excerpt(label)}" is unknown; save the file as UTF-8.'
            raise TopicMapError(message, self._name, 1) from None
        if not fits:
            self._report.add(faults.WRONG_DECLARATION, label, self._name, 1)
        elif not encoding.startswith("utf-8"):
            self._use(encoding)
            self._doubted = True

    def _use(self, encoding: str) -> None:
        self._encoding = encoding
        self._codec = codecs.getincrementaldecoder(encoding)()

    def decode(self, piece: bytes, final: bool) -> str:
        if self._doubted and not piece.isascii():
            self._doubted = False
            self._prefer_utf8(piece)
        pending = self._codec.getstate()[0]
        try:
            text = self._codec.decode(piece, final)
        except UnicodeError:
            text = self._recover(pending + piece, final)
        if self._encoding in ("iso8859-1", "cp1252") and not text.isascii():
            text = self._check_western(text)
        text = self._newlines.decode(text, final)
        if "\r" in text:
            text = _LONE_RETURN.sub("\n", text)
        self._line += text.count("\n")
        return text

    def _prefer_utf8(self, piece: bytes) -> None:
        """Text in a code page is hardly ever valid UTF-8, so if it is, the declaration is out of date."""
        try:
            text = codecs.getincrementaldecoder("utf-8")().decode(piece)
        except UnicodeDecodeError:
            return
        beyond = re.findall("[^\0-\x7f]", text)
        if not beyond:
            return
        # A few double-byte characters can pass for UTF-8 by chance, but then spell no likely text.
        few = self._encoding in _DOUBLE_BYTE and len(beyond) < 8
        if few and any("\xff" < character < "\u0800" or character < "\xc0" for character in beyond):
            return
        line = self._line_at(text, text.index(beyond[0]))
        if self._implied:
            self._use("utf-8")
        elif self._report.strict:
            self._report.add(faults.SUSPECT_BYTES, self._encoding, self._name, line)
        else:
            self._report.add(faults.WRONG_DECLARATION, self._encoding, self._name, line)
            self._use("utf-8")

    def _recover(self, data: bytes, final: bool) -> str:
        if self._encoding in _SUPERSETS:
            self._use(_SUPERSETS[self._encoding])
        else:
            self._use(self._encoding)
        try:
            return self._codec.decode(data, final)
        except UnicodeDecodeError as error:
            before = data[: error.start].decode(self._encoding, "replace")
            line = self._line_at(before, len(before))
            if final and len(data) < 4:
                message = "The file is truncated: it ends in the middle of a character."
                raise TopicMapError(message, self._name, line) from None
        if self._encoding not in ("utf-8", "ascii"):
            raise self._refusal(line)
        self._use("utf-8")
        self._codec.errors = "surrogateescape"
        text = self._codec.decode(data, final)
        self._codec.errors = "strict"
        return self._as_windows(text)

    def _as_windows(self, text: str) -> str:
        """Read the bytes that were no UTF-8 as Windows-1252, if they look like it."""
        parts = []
        line, end = self._line, 0
        for run in _UNDECODED.finditer(text):
            parts.append(text[end : run.start()])
            line += _count_lines(parts[-1])
            end = run.end()
            around = text[max(0, run.start() - 1) : end + 6].encode(errors="surrogateescape")
            parts.append(run[0].encode(errors="surrogateescape").decode("cp1252", "replace"))
            if "\ufffd" in parts[-1] or _FOREIGN_RUN.search(around):
                raise self._refusal(line)
            self._report.add(faults.WRONG_BYTES, f'"{parts[-1]}"', self._name, line)
        return "".join(parts) + text[end:]

    def _check_western(self, text: str) -> str:
        if found := _NOT_WESTERN.search(text):
            line = self._line_at(text, found.start())
            self._report.add(faults.SUSPECT_BYTES, f'"{found[0]}"', self._name, line)
        elif not self._report.strict and (found := _CONTROLS.search(text)):
            # Latin-1 has control characters where Windows has its quotation marks and dashes.
            text = _CONTROLS.sub(lambda c: c[0].encode("latin-1").decode("cp1252", "ignore") or c[0], text)
            line = self._line_at(text, found.start())
            self._report.add(faults.WRONG_BYTES, f'"{text[found.start()]}"', self._name, line)
        return text

    def _line_at(self, text: str, offset: int) -> int:
        return self._line + _count_lines(text[:offset])

    def _refusal(self, line: int) -> TopicMapError:
        return TopicMapError(
            f"The bytes here are not valid in the encoding {self._encoding.upper()}; "
            "save the file as UTF-8 or declare its true encoding.",
            self._name,
            line,
        )


def _is_ltm(head: str) -> bool:
    return not sniffing.is_json(head) and (sniffing.is_ltm(head) or sniffing.may_be_ltm(head))


def _count_lines(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n")
