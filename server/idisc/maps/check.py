"""The report behind `idisc check`."""

from typing import Any

from idisc.queries import MapQueries
from topicmaps.courses import Course


def check(queries: MapQueries, course: Course | None = None) -> dict[str, Any]:
    """`{topics, associations, occurrences, rings, warnings, read: [file], left_out: [{file, reason}]}`"""
    return {
        **queries.check_report(),
        "read": list(course.read) if course else [],
        "left_out": [each._asdict() for each in course.left_out] if course else [],
    }
