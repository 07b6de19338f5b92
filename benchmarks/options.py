"""What a run measures on, and how thoroughly."""

from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

_T = TypeVar("_T")

FILES = {"xmltools": "xmltools-tm.xtm", "mondial": "mondial.xtm.gz", "freedb": "freedb.xtm.gz"}


class CannotMeasure(Exception):
    """A part cannot be measured here. The message says what to do."""


@dataclass(frozen=True)
class Options:
    maps: Path
    books: Path
    quick: bool
    long: bool

    def choose(self, *, quick: _T, usual: _T, long: _T) -> _T:
        return quick if self.quick else long if self.long else usual

    @property
    def runs(self) -> int:
        return self.choose(quick=1, usual=3, long=5)

    def map(self, name: str) -> Path:
        """The file of a real map, gzipped or not."""
        plain = self.maps / FILES[name].removesuffix(".gz")
        for path in (plain, plain.with_name(plain.name + ".gz")):
            if path.is_file():
                return path
        raise CannotMeasure(f"{self.maps} has no {FILES[name]}. Name the folder of maps with --maps.")
