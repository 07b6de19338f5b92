"""The time of day as readers see it, so that it is known until when a reading holds."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime, timedelta


@dataclass
class Validity:
    until_s: float = math.inf
    """When something is next released or withdrawn, in seconds since 1970."""
    is_repeatable: bool = True


_validity: ContextVar[Validity | None] = ContextVar("validity", default=None)


@contextmanager
def watched() -> Iterator[Validity]:
    token = _validity.set(validity := Validity())
    try:
        yield validity
    finally:
        _validity.reset(token)


def is_ahead(moment_s: float) -> bool:
    ahead = moment_s > time.time()
    if ahead and (validity := _validity.get()):
        validity.until_s = min(validity.until_s, moment_s)
    return ahead


def is_day_ahead(day: str) -> bool:
    """Of a local day as 2030-01-31, which need not be in the calendar."""
    today = date.fromtimestamp(time.time())
    midnight = datetime.combine(today + timedelta(1), datetime.min.time())
    return day > today.isoformat() and is_ahead(midnight.timestamp())


def ran_out() -> None:
    """A reader has met its time limit, which it may not do on a less busy machine."""
    if validity := _validity.get():
        validity.is_repeatable = False
