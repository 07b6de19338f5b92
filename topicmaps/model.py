"""The Topic Maps data model (ISO 13250-2), as it stands after merging and duplicate removal.

Readers fill it through `topicmaps.reading.builder`. Constructs compare by identity. Every unscoped
type-instance association is held in `Topic.types`; it is an `Association` as well only if it has a
reifier or an identifier. `file` and `line` say where a construct was written, where that is known.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from topicmaps.errors import Problem


@dataclass(slots=True, eq=False)
class Topic:
    id: str = ""
    """Unique in the map: the id in the file where there is one, else derived from the topic's identity."""
    item_identifiers: Sequence[str] = ()
    subject_identifiers: Sequence[str] = ()
    subject_locators: Sequence[str] = ()
    types: Sequence[Topic] = ()
    names: Sequence[Name] = ()
    occurrences: Sequence[Occurrence] = ()
    reified: Reifiable | None = None
    declared: bool = False
    """False for a topic that the file only refers to, or that the standard implies."""
    file: str | None = None
    line: int | None = None

    def __repr__(self) -> str:
        # The generated form would follow types and reifiers through the whole map.
        return f"<Topic {self.id}>"


@dataclass(slots=True, eq=False)
class Variant:
    value: str
    datatype: str
    scope: frozenset[Topic]
    reifier: Topic | None = None
    item_identifiers: Sequence[str] = ()


@dataclass(slots=True, eq=False)
class Name:
    value: str
    type: Topic
    scope: frozenset[Topic] = frozenset()
    variants: Sequence[Variant] = ()
    reifier: Topic | None = None
    item_identifiers: Sequence[str] = ()


@dataclass(slots=True, eq=False)
class Occurrence:
    value: str
    """With the datatype `psi.ANY_URI`, an absolute IRI: relative links are resolved against the file's."""
    datatype: str
    type: Topic
    scope: frozenset[Topic] = frozenset()
    reifier: Topic | None = None
    item_identifiers: Sequence[str] = ()
    file: str | None = None
    line: int | None = None


@dataclass(slots=True, eq=False)
class Role:
    type: Topic
    player: Topic
    reifier: Topic | None = None
    item_identifiers: Sequence[str] = ()


@dataclass(slots=True, eq=False)
class Association:
    type: Topic
    roles: Sequence[Role]
    scope: frozenset[Topic] = frozenset()
    reifier: Topic | None = None
    item_identifiers: Sequence[str] = ()
    file: str | None = None
    line: int | None = None


@dataclass(slots=True, eq=False)
class TopicMap:
    """Topics and the associations between them."""

    base: str = ""
    """The IRI of the document that the map was read from."""
    topics: list[Topic] = field(default_factory=list)
    associations: list[Association] = field(default_factory=list)
    reifier: Topic | None = None
    item_identifiers: Sequence[str] = ()
    warnings: list[Problem] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    """Every file that was read or looked for: a change to one of them changes the map."""

    def __repr__(self) -> str:
        return f"<TopicMap of {len(self.topics)} topics and {len(self.associations)} associations>"


Reifiable = TopicMap | Association | Role | Name | Variant | Occurrence
