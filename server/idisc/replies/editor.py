"""The editor's replies, for instructors alone."""

from typing import Literal, NotRequired, TypedDict

from idisc.replies import Problem, Ref


class History(TypedDict):
    revision: str
    undo: str | None
    """What undoing would take back, such as: Rename “A” to “B”."""
    redo: str | None


class Edited(History):
    added: list[str]
    """The ids of the topics that the edits have added, in their order."""


class OutlineRow(TypedDict):
    id: str
    name: str
    parent: str | None
    kind: Literal["topic", "group"]
    """A group is generated. It cannot be edited, and nothing can be moved into it."""
    hidden: bool
    """True of the topic that was hidden. All below it is hidden with it."""
    found: bool
    term: bool


class EditorOutline(History):
    title: str
    types: list[Ref]
    """The association types that a link can have."""
    topics: list[OutlineRow]
    """In the disc's preorder, with the hidden ones."""


Directed = TypedDict("Directed", {"from": Ref, "to": Ref})


class EditorLink(Directed):
    type: Ref
    concepts: NotRequired[list[Ref]]
    """Of a found link: those through which one unit builds on the other."""


class Attachment(TypedDict):
    key: str
    name: str
    href: str | None
    """Null for a file that is not served, as that of a hidden topic."""


class EditorTopic(TypedDict):
    id: str
    name: str
    description: str
    attachments: list[Attachment]
    links: list[EditorLink]


class StoredFile(TypedDict):
    file: str


class Finding(Problem):
    topics: list[Ref]
    """Where to look. Empty for a fault of the sources."""


class Findings(TypedDict):
    findings: list[Finding]


class FoundConcept(Ref):
    home: Ref | None
    description: str
    mentions: int
    similar: list[Ref]
    """Concepts with much the same name, which it may be merged with."""


class FoundReview(TypedDict):
    concepts: list[FoundConcept]
    links: list[EditorLink]


class SuggestedLink(Directed):
    score: float
    shared: list[str]
    cluster: int
    spanning: bool
    """Whether it is part of its cluster's spanning tree."""


class Suggestions(TypedDict):
    threshold: float
    histogram: list[int]
    """How many unlinked pairs have a score in each twentieth of 0..1."""
    above: int
    """How many of them reach the threshold."""
    links: list[SuggestedLink]
    """Of those, a spanning tree and the strongest few of each cluster. The strongest comes first."""
