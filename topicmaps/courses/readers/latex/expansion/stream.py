"""The tokens that are yet to be read, and the arguments that commands take from them."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from topicmaps.courses.folder import Folder
from topicmaps.courses.readers.latex.tokens import HIDDEN, LISTINGS, Token, source_of, tokenise
from topicmaps.errors import TopicMapError

_MOST_TOKENS = 4_000_000
_BOUNDS = ("eof", "rest")
_OVERLAY = re.compile(r"[\w\s:|,+.@()-]*")

Commands = dict[str, Callable[[Token], object]]


def each(names: str, obey: Callable[[Token], object]) -> Commands:
    return dict.fromkeys(names.split(), obey)


class Stream:
    def __init__(self, main: Path, folder: Folder) -> None:
        self.ahead: list[Token] = []
        """The next token is the last."""
        self.listings = dict.fromkeys(LISTINGS, True) | dict.fromkeys(HIDDEN, False)
        self.in_body = False
        self._main, self._folder = main, folder
        self._read_tokens = 0

    def warn(self, message: str, token: Token) -> None:
        self._folder.warn(message, token.file, token.line)

    def tokenise(self, text: str, file: Path, line: int = 1) -> list[Token]:
        tokens = tokenise(text, file, self.listings, line)
        self._read_tokens += len(tokens) + 20
        if self._read_tokens > _MOST_TOKENS:
            message = (
                f"With its includes the document exceeds {_MOST_TOKENS:,} words and signs. Build it in parts."
            )
            raise TopicMapError(message, str(self._main))
        return tokens

    def push(self, tokens: list[Token]) -> None:
        self.ahead.extend(reversed(tokens))

    def peek(self) -> Token | None:
        """The next token of this file."""
        return self.ahead[-1] if self.ahead and self.ahead[-1].kind not in _BOUNDS else None

    def skip_spaces(self) -> None:
        while self.ahead and self.ahead[-1].kind == "space":
            self.ahead.pop()

    def next_is(self, sign: str) -> bool:
        """If so, passes over the space before it."""
        for index in range(len(self.ahead) - 1, -1, -1):
            if self.ahead[index].kind != "space":
                if found := self.ahead[index].is_sign(sign):
                    del self.ahead[index + 1 :]
                return found
        return False

    def star(self) -> bool:
        return self.next_is("*") and bool(self.ahead.pop())

    def match(self, pattern: str) -> str:
        """Takes what a pattern matches at the start of the next word or sign."""
        self.skip_spaces()
        token = self.peek()
        if not token or token.kind not in ("text", "sign") or not (found := re.match(pattern, token.text)):
            return ""
        rest = token.text[found.end() :]
        self.ahead[-1:] = [token._replace(text=rest)] if rest else []
        return found[0]

    def token(self) -> Token | None:
        """One token as TeX counts them: a word gives its first letter."""
        if (token := self.peek()) is None:
            return None
        self.ahead.pop()
        if token.kind == "text" and len(token.text) > 1:
            self.ahead.append(token._replace(text=token.text[1:]))
            return token._replace(text=token.text[0])
        return token

    def argument(self) -> list[Token]:
        if self.next_is("{"):
            return self._enclosed("}")
        self.skip_spaces()
        token = None if self.next_is("}") else self.token()
        return [token] if token else []

    def braced(self) -> list[Token] | None:
        return self._enclosed("}") if self.next_is("{") else None

    def optional(self) -> list[Token] | None:
        return self._enclosed("]") if self.next_is("[") else None

    def name(self) -> str:
        return source_of(self.argument()).strip()

    def command_name(self) -> str:
        return self.name().lstrip("\\")

    def peek_between(self, opener: str, closer: str) -> list[Token]:
        """A short argument with its delimiters, which stays to be read."""
        if self.next_is(opener):
            for index in range(len(self.ahead) - 2, max(len(self.ahead) - 60, -1), -1):
                if self.ahead[index].is_sign(closer):
                    return self.ahead[index:][::-1]
        return []

    def peek_overlay(self) -> list[Token]:
        tokens = self.peek_between("<", ">")
        return tokens if _OVERLAY.fullmatch(source_of(tokens[1:-1])) else []

    def overlay(self) -> list[Token]:
        """Beamer's <2-> with its brackets, or nothing."""
        tokens = self.peek_overlay()
        del self.ahead[len(self.ahead) - len(tokens) :]
        return tokens

    def until(self, closes: Callable[[Token], bool]) -> list[Token] | None:
        """The tokens before one that closes them outside any braces, which is taken too."""
        tokens: list[Token] = []
        depth = 0
        while self.ahead and self.ahead[-1].kind not in _BOUNDS:
            token = self.ahead.pop()
            if depth <= 0 and closes(token):
                return tokens
            if token.kind == "sign":
                depth += (token.text == "{") - (token.text == "}")
            tokens.append(token)
        self.push(tokens)
        return None

    def environment(self, name: str) -> list[Token]:
        """The body of an environment that has begun. Its end stays to be read."""
        depth = 1

        def closes(token: Token) -> bool:
            nonlocal depth
            if token.kind in ("begin", "end") and token.text == name:
                depth += 1 if token.kind == "begin" else -1
            if depth == 0:
                self.ahead.append(token)
            return depth == 0

        return self.until(closes) or []

    def end_file(self) -> None:
        while self.ahead and self.ahead[-1].kind != "eof":
            self.ahead.pop()

    def _enclosed(self, closer: str) -> list[Token]:
        opener = self.ahead.pop()
        tokens = self.until(lambda token: token.text == closer and token.kind == "sign")
        if tokens is None:
            self.warn(f'This "{opener.text}" is never closed. Add a "{closer}".', opener)
        return tokens or []


def in_braces(tokens: Iterable[Token], place: Token, pair: str = "{}") -> list[Token]:
    return [place._replace(kind="sign", text=pair[0]), *tokens, place._replace(kind="sign", text=pair[1])]


def words(tokens: Iterable[Token] | None) -> list[str]:
    """The items of a list with commas."""
    return [word.strip() for word in source_of(tokens or []).split(",") if word.strip()]
