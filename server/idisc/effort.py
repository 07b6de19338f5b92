"""How long a piece of work may take where it runs.

A server tries each query where only short work is allowed. Code that is about to take longer says so with
`need`, which ends the attempt, and the server starts the query again where such work belongs. So a query must
change nothing but caches. Outside a server, everything is allowed.
"""

from collections.abc import Callable
from contextvars import ContextVar
from enum import IntEnum
from typing import TypeVar

_T = TypeVar("_T")

_QUICK_ITEMS, _ORDINARY_ITEMS = 300, 3000


class Effort(IntEnum):
    NONE = 0
    """Handing over what is ready."""
    QUICK = 1
    """A few milliseconds, without waiting for anything."""
    ORDINARY = 2
    """Some tens of milliseconds, or more if the result is kept."""
    INDEXING = 3
    """Building an index that a map needs once, or waiting for it."""
    COSTLY = 4
    """Up to the time limit of a query, and again for each."""


class Exceeded(BaseException):
    """No `Exception`, so that it passes the handlers of errors, Flask's among them."""

    def __init__(self, needed: Effort) -> None:
        self.needed = needed


_allowed = ContextVar("allowed", default=Effort.COSTLY)


def need(effort: Effort) -> None:
    if effort > _allowed.get():
        raise Exceeded(effort)


def need_for_listing(items: int) -> None:
    """For a reply with about this many topics or associations in it."""
    if items > _QUICK_ITEMS:
        need(Effort.COSTLY if items > _ORDINARY_ITEMS else Effort.ORDINARY)


def attempt(work: Callable[[], _T], allowed: Effort) -> _T | Effort:
    """The work's result, or the greater effort that it needs."""
    before = _allowed.set(allowed)
    try:
        return work()
    except Exceeded as exceeded:
        return exceeded.needed
    finally:
        _allowed.reset(before)
