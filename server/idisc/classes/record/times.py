"""Times, which the record keeps as milliseconds since 1970."""

import time
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from idisc.classes.paths.log import Ints

_Times = TypeVar("_Times", int, "Ints")

DAY_MS = 24 * 3600 * 1000

_START = datetime(1970, 1, 1, tzinfo=UTC)


def now_ms() -> int:
    return time.time_ns() // 1_000_000


def week_ms(time_ms: _Times) -> _Times:
    """The start of the Monday before, in UTC. 1970 began on a Thursday."""
    return time_ms - (time_ms + 3 * DAY_MS) % (7 * DAY_MS)


def iso(time_ms: int) -> str:
    return (_START + timedelta(milliseconds=time_ms)).isoformat("T", "milliseconds").replace("+00:00", "Z")
