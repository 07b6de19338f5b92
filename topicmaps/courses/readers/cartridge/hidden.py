"""Why students cannot see a part of a cartridge: by the standard's marks, and by those that Canvas adds."""

import re
from collections.abc import Callable
from datetime import UTC, datetime

from lxml import etree, html

from topicmaps.courses import clock
from topicmaps.courses.readers.portals.package import Xml, text_of

LINK_ONLY = "Canvas hides it from the list of files"
"""Canvas keeps the pictures of its pages in such a folder, so a page may still show them."""
UNKNOWN = "its settings cannot be read"


def by_role(element: Xml) -> str | None:
    """Of an item or a resource. Moodle marks a hidden activity so, and Canvas a locked file."""
    roles = {
        text.strip().lower()
        for role in element.iterfind("{*}metadata//{*}intendedEndUserRole")
        for text in role.itertext()
    }
    if ({"instructor", "mentor", "teacher"} & roles and not {"learner", "student"} & roles) or element.get(
        "intendeduse"
    ) == "lessonplan":
        return "it is for instructors only"
    return "it is hidden" if element.get("isvisible") in ("false", "0") else None


def of_module(settings: Xml | None) -> str | None:
    """Of a module or one of its items."""
    if text_of(settings, "{*}locked") == "true":
        return "it is locked"
    return _by_fields(lambda name: text_of(settings, f"{{*}}{name}"))


def of_activity(root: Xml) -> str | None:
    """Of an assignment, a discussion or a quiz. One that is closed can still be read."""
    for settings in (root, *root.iterfind("{*}assignment"), *root.iterfind("{*}extensions/*")):
        if reason := _by_fields(lambda name, of=settings: text_of(of, f"{{*}}{name}")):  # type: ignore[misc]
            return reason
    return None


def of_page(data: bytes) -> str | None:
    head = re.split(rb"(?i)<body[\s>]", data, maxsplit=1)[0]
    if b"<meta" not in head.lower():
        return None
    try:
        fields = {each.get("name"): each.get("content", "") for each in html.fromstring(head).iter("meta")}
    except etree.ParserError:
        return None
    return _by_fields(lambda name: fields.get(name, ""))


def of_file(settings: Xml) -> str | None:
    """Of a file or a folder."""
    locks = _date(text_of(settings, "{*}lock_at"))
    if locks and not clock.is_ahead(locks.timestamp()):
        return f"it has been locked since {locks:%Y-%m-%d}"
    return of_module(settings) or (LINK_ONLY if text_of(settings, "{*}hidden") == "true" else None)


def _by_fields(field: Callable[[str], str]) -> str | None:
    if field("workflow_state") in ("unpublished", "deleted") or field("available") == "false":
        return "it is unpublished"
    if field("hide_from_students") == "true":
        return "it is hidden"
    if field("only_visible_to_overrides") == "true":
        return "it is assigned to some students only"
    for name in ("unlock_at", "delayed_post_at", "publish_at"):
        opens = _date(field(name))
        if opens and clock.is_ahead(opens.timestamp()):
            return f"it is locked until {opens:%Y-%m-%d}"
    return None


def _date(text: str) -> datetime | None:
    """Canvas writes UTC, mostly without saying so."""
    try:
        date = datetime.fromisoformat(text.removesuffix(" UTC"))
    except ValueError:
        return None
    return date if date.tzinfo else date.replace(tzinfo=UTC)
