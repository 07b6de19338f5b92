"""Figures, their targets, and the Markdown table of them."""

from dataclasses import dataclass
from operator import ge, le, lt
from typing import Literal

HEAD = "| What | i-Disc | Peer | Ratio | Target | Result |\n|---|--:|---|--:|---|---|"
_COMPARISONS = {"≤": le, "<": lt, "≥": ge}


@dataclass(frozen=True)
class Peer:
    name: str
    figure: float


@dataclass(frozen=True)
class Target:
    comparison: Literal["≤", "<", "≥"]
    limit: float
    of_ratio: bool = False
    """Whether the limit is on the ratio to the peer, or on the figure itself."""


@dataclass(frozen=True)
class Row:
    what: str
    figure: float
    unit: str = ""
    peer: Peer | None = None
    target: Target | None = None

    @property
    def ratio(self) -> float | None:
        return self.figure / self.peer.figure if self.peer and self.peer.figure else None

    @property
    def missed(self) -> bool:
        if not self.target:
            return False
        value = self.ratio if self.target.of_ratio else self.figure
        return value is None or not _COMPARISONS[self.target.comparison](value, self.target.limit)

    def __str__(self) -> str:
        peer, target = self.peer, self.target
        cells = (
            self.what.replace("|", r"\|"),
            _format(self.figure, self.unit),
            f"{_format(peer.figure, self.unit)}, {peer.name}" if peer else "",
            "" if self.ratio is None else _format(self.ratio),
            f"{target.comparison} {target.limit:g} {'×' if target.of_ratio else self.unit}" if target else "",
            ("**missed**" if self.missed else "met") if target else "",
        )
        return "| " + " | ".join(cell.strip() for cell in cells) + " |"


def _format(figure: float, unit: str = "") -> str:
    if abs(figure) < 0.1:
        return f"{figure:.2g} {unit}".strip()
    digits = 0 if abs(figure) >= 100 or figure == int(figure) else 1 if abs(figure) >= 10 else 2
    return f"{figure:,.{digits}f} {unit}".strip()
