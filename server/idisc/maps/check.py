"""The report behind `idisc check`."""

from typing import Any

from idisc.queries import MapQueries


def check(queries: MapQueries) -> dict[str, Any]:
    """`{topics, associations, occurrences, rings, warnings: [{message, file, line}]}`"""
    return queries.check_report()
