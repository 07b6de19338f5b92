"""How a map or a course is to be read."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class Options:
    hierarchy: tuple[str, ...] = ()
    """`TYPE[:PARENT_ROLE]` for each association type that gives parents, the strongest first."""
    requires: str | None = None
    """`TYPE[:ROLE]`: the association type that means "requires", and the prerequisite's role."""
    merge_from: tuple[Path, ...] = ()
    base_url: str | None = None
    strict: bool = False
    folder: Path | None = None
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    encoding: str | None = None
    concepts: Literal["auto", "marked"] = "auto"
    no_cache: bool = False
