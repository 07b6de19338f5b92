"""The record of a class: what its instructors and its students send and get. Times are ms since 1970."""

from typing import Literal, TypedDict

ClassKind = Literal["link", "portal", "simulated", "imported"]
"""Nobody can join a simulated or an imported class."""

EventAction = Literal["selected", "opened", "done", "undone", "stuck", "unstuck"]


class Recording(TypedDict):
    """What a map's page says of its visitor, in the element's attribute `recording`."""

    instructor: str | None
    """The credential for the instructor's routes."""
    student: str | None
    """The credential of a portal's student, for the class `course`."""
    course: str | None
    """The id of the class of the portal's course that the visitor has come from."""


class ClassTerms(TypedDict):
    """What a student is told before joining."""

    id: str
    name: str
    """Empty if a portal has not named its course."""
    kind: ClassKind
    totalsOnly: bool
    keepDays: int


class ClassInfo(ClassTerms):
    map: str
    """The name of the map on which the class is shown."""
    link: str | None
    """For students to join by. Only a class of the kind "link" has one."""
    created: int
    students: int


class ClassList(TypedDict):
    classes: list[ClassInfo]
    """The newest first."""


class QrCode(TypedDict):
    path: str
    """The dark modules, as the `d` of an SVG path to fill."""
    size: int
    """The side of the view box, with the light margin that scanners need."""


class Membership(TypedDict):
    pseudonym: str
    joined: int
    epoch: str
    """Changes with each erasure and each new joining. What was meant for another epoch is refused."""
    stuck: list[str]
    """The topics on which the student has said so, and has neither taken it back nor finished since."""


class Invitation(ClassTerms):
    member: Membership | None
    """None unless the request's credential is that of a student who has joined."""


class StudentEvent(TypedDict):
    id: int
    """A random whole number below 2**53, which stays the same however often the event is sent."""
    topic: str
    action: EventAction
    at: int
    """By the browser's clock."""


class EventBatch(TypedDict):
    epoch: str
    sent: int
    """The browser's clock at this sending, by which the server corrects the events' times."""
    events: list[StudentEvent]
    """At most 500, the earliest first."""


class VainSearch(TypedDict):
    id: int
    """As an event's."""
    text: str


class SearchBatch(TypedDict):
    searches: list[VainSearch]
    """At most 500."""


class Receipt(TypedDict):
    """The whole batch is settled, and need not be sent again."""

    stored: int
    """The rest had been stored before, name no topic of the map, or are past the student's limit."""


class SyncedProgress(TypedDict):
    epoch: str
    version: int
    """Counts the savings. To save, give the version into which the browser's own record was merged."""
    record: str | None
    """The viewer's progress record, which the server does not read."""


class OwnEvent(TypedDict):
    topic: str
    action: EventAction
    time: str
    """ISO 8601, in UTC."""


class StudentData(TypedDict):
    """All that the server has of one student."""

    kind: Literal["i-disc class record"]
    format: int
    map: str
    terms: ClassTerms
    pseudonym: str
    joined: str
    events: list[OwnEvent]
    progress: str | None
