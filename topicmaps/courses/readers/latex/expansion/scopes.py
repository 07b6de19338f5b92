"""TeX's groups, which limit how long a setting holds and how far a hidden stretch reaches."""

from collections.abc import Collection, MutableMapping
from dataclasses import dataclass, field
from typing import Any

from topicmaps.courses.readers.latex.tokens import Token


@dataclass
class _Diversion:
    opener: Token
    depth: int
    tokens: list[Token]
    stops: Collection[str]


@dataclass
class _Scope:
    name: str
    restored: list[tuple[MutableMapping[str, Any], str, Any]] = field(default_factory=list)


class Scopes:
    def __init__(self) -> None:
        self.output: list[Token] = []
        """Where typeset tokens go now: to the document, or to a box that may never be shown."""
        self.document = self.output
        self.diverted: list[list[Token]] = []
        self.open_diversions: list[_Diversion] = []
        self.is_global = False
        self._open: list[_Scope] = []

    def enter(self, name: str) -> None:
        self._open.append(_Scope(name))

    def leave(self, name: str) -> None:
        """An environment's end closes all that is open within it. A stray brace closes nothing."""
        last = len(self._open) - 1
        for index in range(last, -1 if name != "{" else max(last - 1, -1), -1):
            if self._open[index].name == name:
                for scope in reversed(self._open[index:]):
                    for table, key, value in reversed(scope.restored):
                        table[key] = value
                del self._open[index:]
                while self.open_diversions and self.open_diversions[-1].depth > index:
                    self._resume()
                return

    def assign(self, table: MutableMapping[str, Any], key: str, value: Any) -> None:
        """A change holds to the end of its group. A new name stays, as its group may be an unknown hook's."""
        if key in table and self._open and not self.is_global:
            self._open[-1].restored.append((table, key, table[key]))
        table[key], self.is_global = value, False

    def divert(self, opener: Token, box: list[Token] | None = None, stops: Collection[str] = ()) -> None:
        """Keeps what follows out of the document, up to the end of this group or a command of `stops`."""
        self.output = [] if box is None else box
        self.diverted.append(self.output)
        self.open_diversions.append(_Diversion(opener, len(self._open), self.output, stops))

    def meet(self, command: str) -> None:
        last = self.open_diversions[-1]
        if command in last.stops and last.depth == len(self._open):
            self._resume()

    def _resume(self) -> None:
        self.open_diversions.pop()
        self.output = self.open_diversions[-1].tokens if self.open_diversions else self.document
