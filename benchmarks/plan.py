"""What a run measures on, and how thoroughly."""

from dataclasses import dataclass
from pathlib import Path

FILES = {"xmltools": "xmltools-tm.xtm", "mondial": "mondial.xtm.gz", "freedb": "freedb.xtm.gz"}


class Unable(Exception):
    """A part cannot be measured here. The message says what to do."""


@dataclass(frozen=True)
class Plan:
    maps: Path
    quick: bool

    @property
    def runs(self) -> int:
        return 1 if self.quick else 5

    def map(self, name: str) -> Path:
        """The file of a real map, gzipped or not."""
        plain = self.maps / FILES[name].removesuffix(".gz")
        for path in (plain, plain.with_name(plain.name + ".gz")):
            if path.is_file():
                return path
        raise Unable(f"{self.maps} has no {FILES[name]}. Name the folder of maps with --maps.")
