"""Why students cannot see a section or an activity."""

import json
from typing import Any

from topicmaps.courses import clock
from topicmaps.courses.readers.moodle.text import number
from topicmaps.courses.readers.portals.package import Xml, text_of

_RESTRICTED = "access to it is restricted"


def of_settings(settings: Xml) -> str | None:
    """Of a section.xml or a module.xml."""
    if text_of(settings, "visible") == "0" or number(settings, "deletioninprogress"):
        return "it is hidden"
    if text_of(settings, "visibleoncoursepage") == "0":
        return "it is not shown on the course page"
    written = text_of(settings, "availability") or text_of(settings, "availabilityjson")
    try:
        if written not in ("", "$@NULL@$") and _is_met(json.loads(written)) is not True:
            return _RESTRICTED
    except (ValueError, TypeError, AttributeError, KeyError):
        return _RESTRICTED
    # Before Moodle 2.7, each kind of condition had fields of its own.
    conditions = settings.xpath("availability_info/* | availability[*] | availability_field")
    over = number(settings, "availableuntil") > 0 and not is_ahead(settings, "availableuntil")
    if conditions or over or number(settings, "groupmembersonly") or is_ahead(settings, "availablefrom"):
        return _RESTRICTED
    return None


def _is_met(condition: dict[str, Any]) -> bool | None:
    """Whether every student meets it today. None if that depends on the student."""
    if "c" not in condition:
        if condition["type"] != "date":
            return None
        return bool(clock.is_ahead(condition["t"]) != (condition["d"] == ">="))
    results, operator = [_is_met(each) for each in condition["c"]], condition["op"]
    if not results:
        return True
    decisive = operator.endswith("|")
    result = decisive if decisive in results else None if None in results else not decisive
    return result if result is None else result != operator.startswith("!")


def of_roles(roles: Xml | None) -> str | None:
    """A teacher may take the right to view one activity away from a role."""
    for override in () if roles is None else roles.iterfind("role_overrides/override"):
        if text_of(override, "permission").startswith("-") and text_of(override, "capability").endswith(
            (":view", ":read")
        ):
            return _RESTRICTED
    return None


def of_lesson(lesson: Xml) -> str | None:
    if number(lesson, "usepassword"):
        return "it has a password"
    return _RESTRICTED if number(lesson, "dependency") or is_ahead(lesson, "available") else None


def is_ahead(settings: Xml, field: str) -> bool:
    return clock.is_ahead(number(settings, field))
