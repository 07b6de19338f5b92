"""One node of the slice of the hierarchy that a disc shows."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["topic", "group", "range"]
"""A group is generated ("Vocabulary", a community); a range holds some of a parent's many children."""


@dataclass(frozen=True, slots=True)
class SliceNode:
    """Nodes come as a list in preorder, siblings clockwise. All a node's children are in it, or none."""

    id: str
    name: str
    kind: Kind
    parent: int
    """The parent's index in the list, or -1 on the innermost ring."""
    ring: int
    topics: int
    """How many topics lie below it in the whole hierarchy, itself not counted."""
    folded: bool
    """Whether it has children that the slice leaves out."""
    branch: int
    """The number of its main branch in the whole map, which gives its hue; -1 for grey."""
    found: bool = False
    """Whether it is a concept found in its parent's text, which gives way to what the author wrote."""
    associations: int = 0
