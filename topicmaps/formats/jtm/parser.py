"""Parse the JSON of a JTM file, noting the line on which each topic and association starts."""

import json
import re
from typing import Any

from topicmaps.reading import sniffing
from topicmaps.reading.document import Document

Lines = dict[int, int]
"""The line of each top-level item, by the item's `id()`."""

_SPACE = re.compile(r"[ \t\r\n]*")
_LAST_WORD = re.compile(r"[\w\\]{0,6}\s*")


def parse(document: Document, text: str) -> tuple[dict[str, Any], Lines]:
    parser = _Parser(text, document.builder.report.strict)
    try:
        if parser.peek() != "{":
            raise document.error(f"This is JSON, but not {sniffing.EXPECTED}.")
        return parser.document(), parser.lines
    except RecursionError:
        raise document.error("The JSON is nested deeper than the limit.", parser.line()) from None
    except json.JSONDecodeError as error:
        ends_here = error.msg != "Extra data" and _LAST_WORD.fullmatch(text, error.pos)
        if ends_here or error.msg.startswith("Unterminated"):
            message = "The file is truncated: it ends in the middle of the JSON."
        else:
            cause = error.msg.removesuffix(" at")
            message = f"The JSON is not well-formed ({cause}); correct it at column {error.colno}."
        raise document.error(message, error.lineno) from None


class _Parser:
    """Walks the two outer levels itself, because the standard decoder tells no positions."""

    def __init__(self, text: str, strict: bool) -> None:
        self._text = text
        self._at = 0
        self._counted, self._line = 0, 1
        self._decoder = json.JSONDecoder(parse_int=str, parse_float=str, strict=strict)
        self.lines: Lines = {}

    def line(self) -> int:
        self._line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line

    def peek(self) -> str:
        if space := _SPACE.match(self._text, self._at):
            self._at = space.end()
        return self._text[self._at : self._at + 1]

    def _accept(self, mark: str) -> bool:
        found = self.peek() == mark
        self._at += found
        return found

    def _take(self, mark: str) -> None:
        if not self._accept(mark):
            raise json.JSONDecodeError(f"Expecting '{mark}'", self._text, self._at)

    def _value(self) -> Any:
        self.peek()
        line = self.line()
        value, self._at = self._decoder.raw_decode(self._text, self._at)
        if isinstance(value, dict):
            self.lines[id(value)] = line
        return value

    def _array(self) -> list[Any]:
        items: list[Any] = []
        while not self._accept("]"):
            if items:
                self._take(",")
            items.append(self._value())
        return items

    def document(self) -> dict[str, Any]:
        members: dict[str, Any] = {}
        self._take("{")
        while not self._accept("}"):
            if members:
                self._take(",")
            if self.peek() != '"':
                raise json.JSONDecodeError("Expecting a name in double quotes", self._text, self._at)
            key = self._value()
            self._take(":")
            members[key] = self._array() if self._accept("[") else self._value()
        if self.peek():
            raise json.JSONDecodeError("Extra data", self._text, self._at)
        return members
