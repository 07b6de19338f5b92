"""The shape of every reply: the contract between the server, the viewer and other programs.

This module has those that anybody may ask for. viewer/src/data/replies.ts is generated from the whole
package, by `python scripts/generate_viewer_types.py`, so no name may stand in two of its modules.
A node's `order` is its number in a preorder walk of the hierarchy.
"""

from typing import Literal, NotRequired, TypedDict

ErrorCode = Literal[
    "bad-request",
    "unsupported-pattern",
    "costly-pattern",
    "restricted",
    "expired",
    "preview-only",
    "launch-refused",
    "not-found",
    "no-such-map",
    "no-such-topic",
    "no-such-file",
    "timeout",
    "out-of-date",
    "too-large",
    "unreadable-map",
    "no-graphics",
    "busy",
    "failed",
    "not-offered",
    "loading",
    "read-only",
    "instructors-only",
    "clash",
    "cycle",
    "not-saved",
    "record-away",
    "no-such-class",
    "not-joined",
    "class-full",
    "promised",
    "totals-only",
    "unreadable-log",
]


class Failure(TypedDict):
    error: str
    """Fit to show. Its wording may change, unlike the code."""
    code: ErrorCode


class Problem(TypedDict):
    """Something wrong with a map's source."""

    message: str
    file: str | None
    line: int | None
    code: str


class Qualified(TypedDict):
    qualifier: NotRequired[str]
    """Tells a topic from others of its name, as its chapter does. Only in details and similar topics."""


class Ref(Qualified):
    id: str
    name: str
    found: NotRequired[bool]
    """True for a concept or association type that was found in the text, and absent for the author's own."""


class Located(Ref):
    order: int


class Place(Located):
    """A node of the hierarchy. Those below it are numbered `order + 1` to `order + size - 1`."""

    size: int


class Occurrence(TypedDict):
    """Has `href` or `value`. A link that is unsafe, or to a file that cannot be served, comes as a value."""

    type: str
    href: NotRequired[str]
    """Absolute, or `files/...` for a file beside the map, relative to the map's page."""
    value: NotRequired[str]
    scope: NotRequired[list[str]]


class Summary(TypedDict):
    name: str
    title: str
    topics: int
    associations: int


class ListedMap(Summary):
    revision: str


class MapList(TypedDict):
    maps: list[ListedMap]


class Status(TypedDict):
    revision: str
    """Empty until the map has been read once."""
    error: Problem | None


class LoadingNotice(TypedDict):
    """Comes in place of a scene, with the status 202."""

    text: str
    code: Literal["waiting", "reading"]
    fraction: float | None


class CheckReport(TypedDict):
    topics: int
    associations: int
    occurrences: int
    rings: int
    warnings: list[Problem]


class MapFacts(Summary):
    revision: str
    """Changes with the map's content, and is the same on every replica."""
    occurrences: list[Occurrence]
    """The material of the map itself."""
    course: bool
    """Whether the map has a teaching order."""
    prerequisites: bool
    """Whether any topic requires another."""
    arrangements: list[Ref]
    """What "Arrange by" offers; the first is the default."""
    arrangement: str
    languages: list[Ref]
    """The id of a language is its tag. Empty where no name is scoped by one."""
    language: str | None


class Sector(TypedDict):
    ring: int
    start: float
    """Radians, clockwise as seen from above."""
    end: float


class Content(Sector):
    kind: Literal["topic", "group", "range", "apron"]
    """An apron fills a ring beyond a run of childless topics. It has order -1 and size 0."""
    topics: int
    """Topics below it, drawn or not."""
    folded: bool
    associations: int
    """How many the topic itself takes part in. This is the one measure of how well connected it is."""


class Segment(Place, Content):
    parent: int
    """An index into the scene's segments, or -1."""
    tint: int
    """An index into the scene's tints."""
    main: NotRequired[bool]
    """True for a chapter or main branch, whose name is shown before all others."""


class LayoutSegment(Ref, Content):
    parent: str | None


class Layout(TypedDict):
    segments: list[LayoutSegment]


class Tint(TypedDict):
    """Colours as #rrggbb: at rest, and when active."""

    light: tuple[str, str]
    dark: tuple[str, str]


class Band(TypedDict):
    inner: float
    outer: float
    top: float
    sparse: NotRequired[bool]
    """True for a ring of a few deep topics. It stands beyond the rim, and its aprons are not drawn."""


class Mesh(TypedDict):
    """Little-endian arrays in base64; see `idisc.disc.mesh`."""

    points: str
    triangles: str
    tints: str
    shades: str


class Geometry(TypedDict):
    rings: list[Band]
    handle: Band
    tints: list[Tint]


class AssociationType(Ref):
    count: int
    """In the whole map."""
    roles: list[Ref]


Link = list[int]
"""Associations of one type between the same segments, merged: `[type, count, end, role, end, role, ...]`.

`type` indexes the scene's types and `role` that type's roles. An end is the index of the segment that is or
holds the player, or `-1 - i` for exit `i`.
"""


class Exit(Ref):
    """A main branch of the whole map, as the overview has it. Arcs leave an opened branch towards one."""

    angle: float


class Patch(Sector):
    """A piece of the small picture of the whole map."""

    order: int
    size: int
    tint: int


class Connected(Place):
    associations: int


class MeshlessScene(Geometry):
    format: Literal[1]
    map: MapFacts
    root: str | None
    """The opened branch, which is then segment 0, alone on ring 0."""
    trail: list[Place]
    """From the innermost ancestor of the root down to the root itself."""
    segments: list[Segment]
    """In preorder, then the aprons."""
    types: list[AssociationType]
    """The whole map's, so that an index means the same in every branch. The most frequent comes first."""
    links: list[Link]
    exits: list[Exit]
    overview: list[Patch]
    connected: list[Connected]
    """Up to ten topics below the root with the most associations, drawn or not. The best comes first."""


class Scene(MeshlessScene):
    mesh: Mesh


class Child(Place):
    topics: int
    """Topics below it."""
    associations: int
    term: bool
    """Whether it is met within its parent's text, as against being a lesson of its own."""


class Player(Located):
    role: str
    associations: int


Member = TypedDict("Member", {"from": NotRequired[Player]})
"""A group or range lists the associations of what it holds, and says whose each one is."""


class Association(Member):
    type: str
    role: str
    """The role that the topic plays."""
    others: list[Player]
    """The other players: none if it is unary, several if it is n-ary."""
    group: int
    """An index into the topic's `association_groups`."""
    scope: NotRequired[list[str]]
    concepts: NotRequired[list[Ref]]
    """Of a found association: the topics in its scope, through which one unit builds on the other."""


class AssociationGroup(TypedDict):
    """A topic's associations of one type in which it plays one role."""

    type: int
    """An index into the scene's types, as `role` is into that type's roles."""
    role: int
    wording: str
    """The association as worded from this topic's side, such as "used by"."""
    total: int


class Topic(Place):
    """`limit` and `offset` page the children and each association group, each on its own."""

    kind: Literal["topic", "group", "range"]
    names: list[str]
    parent: str | None
    """The parent's id, ranges aside."""
    trail: list[Place]
    """Every ancestor, innermost first, ranges too."""
    topics: int
    """Topics below it."""
    children: list[Child]
    """In the disc's order. A range's topics count as its parent's children too; ranges are not listed."""
    children_total: int
    types: list[Ref]
    associations: list[Association]
    association_groups: list[AssociationGroup]
    occurrences: list[Occurrence]
    home: str | None
    """The branch to open to see it, when the present one does not draw it; null for the whole map."""


class TopicBatch(TypedDict):
    """The details of the topics that somebody who looks at a scene may point at."""

    revision: str
    limit: int
    """Each topic comes as it does with this `limit`."""
    topics: list[Topic]
    final: bool
    """Whether the batch of any other scene would add nothing."""


class Hit(Located):
    path: list[str]
    """The names of its ancestors, innermost first, ranges aside."""
    matched: NotRequired[str]
    """The name that matched, where that is not `name`."""


class Found(TypedDict):
    total: int
    results: list[Hit]
    literal: bool
    """Whether the text was no valid pattern and was looked for as it stands."""
    counts: dict[str, int]
    """By id, for each segment drawn for `root` that is a hit or is folded over some: how many."""


class TextHit(Located):
    path: list[str]
    snippet: str
    """Plain text. Empty for a topic that has none."""
    marks: list[list[int]]
    """The start and end of each match in the snippet, in code points."""
    href: str | None
    """Opens the material at the passage, as an occurrence's does. Null for a text occurrence."""


class TextFound(TypedDict):
    total: int
    results: list[TextHit]
    """The best first, or for a regular expression in the disc's order."""
    corrected: str | None
    """The words that were searched, where one was taken for another."""
    suggestions: list[str]
    """What to try instead, where there is no hit."""


class Prerequisites(TypedDict):
    results: list[Ref]


class Guide(TypedDict):
    """What guidance needs of the whole map. The first three lists are indexed by `order`."""

    ids: list[str]
    names: list[str] | None
    """Only where the map has prerequisites."""
    sizes: list[int]
    qualifiers: dict[str, str]
    """By order, what tells namesakes apart. Only where there are `names`."""
    generated: list[int]
    """The orders of the groups and ranges."""
    found: list[int]
    """The orders of the concepts that were found in the text. They take no part in progress."""
    terms: list[int]
    """The orders of the terms that are met within a lesson's own page."""
    nested: bool
    """Whether a topic consists of those below it, as a chapter does of its sections."""
    requires: list[list[int]]
    """Pairs of orders: the dependent topic, then its prerequisite."""
    inherits: list[list[int]]
    """Pairs of orders: a topic, then one whose prerequisites it has too, inherited ones included."""


class Reading(TypedDict):
    """A topic that links to files beside the map."""

    id: str
    names: list[str]
    """The best first, in the map's own language, which is that of its material."""
    hrefs: list[str]
    term: bool
    """Whether its names are to be marked in the text."""
    section: bool
    """Whether the text from its link on is its own. A term is only met within a section."""


class Readings(TypedDict):
    topics: list[Reading]
    """In teaching order."""
    partial: NotRequired[bool]
    """True if they are only those of the file that was asked about, and the other terms without links."""


class SimilarTopic(Located):
    score: float
    shared: list[str]


class SimilarNode(Located):
    x: float
    y: float


class Pulled(Located):
    pulls: list[float]
    """Its similarity to each of the poles."""


class Pulls(TypedDict):
    poles: list[Located]
    """The topics that were asked about, without groups and ranges."""
    nodes: list[Pulled]
    """The topics that are nearest to them. Those that are near to several come first."""


class Similar(TypedDict):
    results: list[SimilarTopic]
    different: Ref | None
    """A topic that shares as little as possible with this one."""
    nodes: list[SimilarNode]
    """The topic and its nearest ones, laid out by the spring model within -1..1."""
    edges: list[list[float]]
    """Two indices into `nodes`, and their similarity."""
