"""What a person types into the search box, as a pattern for folded names, one to a line."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

import re2

from idisc.effort import Effort, need
from idisc.errors import QueryError
from idisc.graph.normalisation import fold

LENGTH_MOST = 1000
TIME_LIMIT_S = 0.5
_PROGRAM_MOST = 20_000
_LARGE = re.compile(r"\{[0-9]*,?[0-9]{2}|.{100}")
_SLOW_TO_COMPILE = re.compile(r"\{|\\[pP]|[^\x00-\x7f]-")
"""Counted repeats, and large classes of characters."""

SET = r"\[\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]\\])*\]"
_TOKEN = re.compile(
    rf"(?P<set>{SET})"
    r"""| \\Q(?P<quoted>.*?)(?:\\E|\Z)
    | \(\?(?P<flags>[imsU]*(?:-[imsU]+)?)(?P<close>[:)])
    | \(\?(?:<[=!]|[=!>(]|P=) | \\[pPx]\{[^}]*\} | \\[0-7]{3} | \\k[<{'] | \\. | .""",
    re.VERBOSE | re.DOTALL,
)
_UNSUPPORTED = {
    **dict.fromkeys(("(?<=", "(?<!"), "Look-behind"),
    **dict.fromkeys(("(?=", "(?!"), "Look-ahead"),
    **dict.fromkeys(("(?P=", "\\k<", "\\k{", "\\k'", *(f"\\{n}" for n in range(1, 10))), "A back-reference"),
    "(?>": "An atomic group",
    "(?(": "A conditional group",
}
_ANCHORS = {"\\A": "^", "\\z": "$", "\\Z": "$"}
_SPECIAL = frozenset("\\.+*?()|[]{}^$")


@dataclass(frozen=True, slots=True)
class Pattern:
    text: bytes | None
    """The folded text to look for, where no regular expression is needed."""
    runs: Any = None
    """Otherwise an RE2 that matches whole lines with a hit, as many in a row as there are."""
    source: str = ""
    """And the pattern for one hit, in RE2's syntax."""
    literal: bool = False
    """Whether it was no valid pattern."""


def check_length(typed: str) -> None:
    if len(typed) > LENGTH_MOST:
        raise QueryError(f"A search can be at most {LENGTH_MOST:,} characters long.", "costly-pattern")


def too_slow() -> QueryError:
    return QueryError("This pattern takes too long on this map. Try a simpler one.", "costly-pattern")


def compile_pattern(typed: str) -> Pattern:
    check_length(typed)
    typed = re.sub(r"\s", " ", normalize("NFC", typed.encode(errors="replace").decode()))
    text = fold(typed).encode()
    if _SPECIAL.isdisjoint(typed):
        return Pattern(text)
    if _LARGE.search(typed):
        need(Effort.COSTLY)
    if _SLOW_TO_COMPILE.search(typed):
        need(Effort.ORDINARY)
    tokens = list(_TOKEN.finditer(typed))
    source = "".join(map(_translate, tokens))
    try:
        # \C is any byte, and the only way past the end of a name.
        if any(token[0] == "\\C" for token in tokens):
            return Pattern(text, literal=True)
        re2.compile(source.encode(), _options())
        runs = re2.compile(f"(?m)(?:^.*(?:{source}).*$\\C)+".encode(), _options())
    except re2.error as error:
        if "too large" not in str(error):
            return Pattern(text, literal=True)
        runs = None
    if runs is None or runs.programsize > _PROGRAM_MOST:
        raise QueryError("This pattern is too large. Use smaller repeat counts.", "costly-pattern")
    return Pattern(None, runs, source)


def first_match(typed: str) -> Callable[[bytes, int, int], Any]:
    """Finds a pattern between two offsets of folded lines. An invalid one is looked for as it stands."""
    need(Effort.COSTLY)
    pattern = compile_pattern(typed)
    source = pattern.source if pattern.text is None else _escaped(pattern.text.decode())
    options = _options()
    options.longest_match = False
    return re2.compile(f"(?m){source}".encode(), options).search  # type: ignore[no-any-return]


def members(one: str, alphabet: str) -> list[bool]:
    """Which characters of `alphabet` a pattern for one character matches."""
    wanted = [False] * len(alphabet)
    for run in re2.compile(f"(?:{one})+", _options()).finditer(alphabet):
        start, end = run.span()
        wanted[start:end] = [True] * (end - start)
    return wanted


def _options() -> Any:
    options = re2.Options()
    options.case_sensitive = False
    options.never_nl = options.never_capture = options.longest_match = True
    options.log_errors = False
    # The library keeps its last 128 patterns, each with up to this many bytes.
    options.max_mem = 1 << 20
    return options


def _translate(token: re.Match[str]) -> str:
    text = token[0]
    if text in _UNSUPPORTED:
        message = f"{_UNSUPPORTED[text]}, as in “{text}”, is not supported in a search."
        raise QueryError(message, "unsupported-pattern")
    if token["quoted"] is not None:
        return _escaped(fold(token["quoted"]))
    if token["set"]:
        return _with_folded_members(text)
    if token["close"]:
        # Case is always ignored, and a name is always one line.
        return "(?:" if token["close"] == ":" else "(?i)"
    if text.isascii():
        return _ANCHORS.get(text, text)
    return f"(?:{_escaped(fold(text[-1]))})" if fold(text[-1]) else ""


def _escaped(text: str) -> str:
    return "".join(f"\\x{{{ord(letter):x}}}" for letter in text)


def _with_folded_members(members: str) -> str:
    """`[éè]` has to match the "e" that those letters have become."""
    letters = {letter for letter in members if not letter.isascii()}
    for low, high in re.findall(r"([^\x00-\x7f])-([^\x00-\x7f])", members):
        letters.update(map(chr, range(ord(low), min(ord(high), ord(low) + 512))))
    folded = sorted({each for letter in letters for each in fold(letter)} - letters)
    start = 2 if members.startswith("[^") else 1
    rest = members[start:]
    rest = "\\" + rest if rest[0] in "]-" and len(rest) > 1 else rest
    return members[:start] + _escaped("".join(folded)) + rest
