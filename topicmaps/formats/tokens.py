"""A cursor over the tokens of LTM or CTM, which words their syntax errors."""

from collections.abc import Iterator
from contextlib import contextmanager

from topicmaps import limits
from topicmaps.errors import TopicMapError
from topicmaps.reading.document import Document
from topicmaps.reading.faults import excerpt

Token = tuple[str, str, int]
"""Kind, text and line. The kind of a punctuation mark is the mark itself."""

END = "end of file"
UNCLOSED = "unclosed"
"""The kind of the opening mark of a string or comment that never ends."""


class Tokens:
    def __init__(self, document: Document, syntax: str, tokens: Iterator[Token]) -> None:
        self._document = document
        self._syntax = syntax
        self._tokens = tokens
        self._depth = 0
        self._pushed: list[Token] = []
        self.kind, self.text, self.line = END, "", 1
        self.following = next(tokens, (END, "", 1))
        self.advance()

    def advance(self) -> str:
        """Move on, returning the text of the token that is left behind."""
        text = self.text
        self.kind, self.text, self.line = self.following
        self.following = self._pushed.pop() if self._pushed else next(self._tokens, (END, "", self.line))
        return text

    def split(self, first: Token, second: Token, third: Token) -> None:
        """Put three tokens in the place of the current one."""
        self._pushed += [self.following, third]
        self.kind, self.text, self.line = first
        self.following = second

    def accept(self, kind: str) -> bool:
        found = self.kind == kind
        if found:
            self.advance()
        return found

    def take(self, kind: str, wanted: str = "") -> str:
        if self.kind != kind:
            raise self.expected(wanted or f'"{kind}"')
        return self.advance()

    def expected(self, wanted: str) -> TopicMapError:
        if self.kind == END:
            return self.error(f"The file is truncated: it ends where {self._syntax} needs {wanted}.")
        if self.kind == UNCLOSED:
            return self.error(f"The file is truncated, or the {self.text} that opens here is never closed.")
        return self.error(f'{self._syntax} needs {wanted} here, not "{excerpt(self.text)}".')

    def error(self, message: str) -> TopicMapError:
        return self._document.error(message, self.line)

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self.error(f"Topics are nested deeper than the limit of {limits.NESTING}.")
        yield
        self._depth -= 1


def join_surrogates(text: str) -> str | None:
    """Escapes may spell one character as a UTF-16 pair. None if half of a pair stands alone."""
    try:
        return text.encode("utf-16", "surrogatepass").decode("utf-16")
    except UnicodeDecodeError:
        return None
