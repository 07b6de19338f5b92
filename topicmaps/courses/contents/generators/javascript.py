"""Reads the literals in a JavaScript or TypeScript file of settings, without running it."""

import re
from typing import Any

_TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?(?:\*/|\Z)|(?P<token>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\.\.\.|[\w$.-]+|\S)""",
    re.DOTALL,
)
_CLOSING = {"[": "]", "{": "}", "(": ")"}
_MOST_STEPS = 2_000_000
_DEEPEST = 60


class Script:
    """What only running the script could tell is None."""

    def __init__(self, source: str) -> None:
        self._tokens = [match["token"] for match in _TOKEN.finditer(source) if match["token"]]
        self._steps = 0
        self._definitions: dict[str, int] = {}
        for at, token in enumerate(self._tokens[:-2]):
            following = self._tokens[at + 2 : at + 40]
            sign = "return" if token == "function" else "="
            if token in ("const", "let", "var", "function") and sign in following:
                self._definitions.setdefault(self._tokens[at + 1], at + 3 + following.index(sign))

    def exported(self) -> Any:
        for at, token in enumerate(self._tokens):
            if token == "module.exports" or self._tokens[at : at + 2] == ["export", "default"]:
                return self._value(at + 2, 0)[0]
        return None

    def values_of(self, key: str) -> list[Any]:
        """The value after each `key:`, wherever it stands, and last that of a constant of that name."""
        places = [
            at for at, token in enumerate(self._tokens[:-1]) if token == key and self._tokens[at + 1] == ":"
        ]
        return [self._value(at + 2, 0)[0] for at in places] + [self._named(key, 0)]

    def _named(self, name: str, depth: int) -> Any:
        return self._value(self._definitions[name], depth + 1)[0] if name in self._definitions else None

    def _at(self, at: int) -> str:
        self._steps += 1
        return self._tokens[at] if at < len(self._tokens) and self._steps < _MOST_STEPS else ""

    def _value(self, at: int, depth: int) -> tuple[Any, int]:
        token = self._at(at) if depth < _DEEPEST else ""
        if token in ("[", "{"):
            return self._collection(at, depth)
        if token[:1] in ("'", '"', "`") and token:
            return re.sub(r"\\(.)", r"\1", token[1:-1]), at + 1
        if token in ("true", "false") or token.isdecimal():
            return token, at + 1
        if token not in self._definitions and self._at(at + 1) == "(":
            # A wrapper such as defineConfig({…}) or require.resolve("…") gives its argument.
            return self._value(at + 2, depth + 1)[0], self._skip(at + 1, ",;")
        return self._named(token, depth), at + (token not in ",]})")

    def _collection(self, at: int, depth: int) -> tuple[Any, int]:
        closing, at = _CLOSING[self._tokens[at]], at + 1
        listed: list[Any] = []
        keyed: dict[str, Any] = {}
        while (token := self._at(at)) and token not in "]})":
            if token == "...":
                spread, at = self._value(at + 1, depth + 1)
                listed += spread if isinstance(spread, list) else []
                keyed |= spread if isinstance(spread, dict) else {}
            elif closing == "}" and self._at(at + 1) == ":":
                keyed[token.strip("'\"")], at = self._value(at + 2, depth + 1)
            else:
                found, at = self._value(at, depth + 1)
                listed.append(found)
                keyed[token] = found
            at = self._skip(at, ",")
            at += self._at(at) == ","
        return listed if closing == "]" else keyed, at + 1

    def _skip(self, at: int, ends: str) -> int:
        """The end of an expression."""
        level = 0
        while (token := self._at(at)) and (level or token not in (*ends, *_CLOSING.values())):
            level += (token in _CLOSING) - (token in _CLOSING.values())
            at += 1
        return at
