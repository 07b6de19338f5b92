"""The report behind `idisc check`."""

from typing import Any

from idisc.atlas import Atlas


def check(atlas: Atlas) -> dict[str, Any]:
    """`{topics, associations, occurrences, rings, warnings: [{message, file, line}]}`"""
    return atlas.review()
