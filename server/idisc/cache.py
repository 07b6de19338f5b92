"""Values that are worked out when first asked for, once, however many threads ask.

An object that holds one lets `make` refer to it only by `weakref.proxy`. A cycle would keep a former revision
of its map in memory until the garbage collector's next full pass, which stalls the server.
"""

from collections.abc import Callable, Hashable
from threading import Condition
from typing import Generic, TypeVar

from cachetools import LRUCache, cached

from idisc.effort import Effort, need

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Lazy(Generic[Value]):
    def __init__(self, make: Callable[[], Value]) -> None:
        self._made: dict[Hashable, Value] = {}
        self._get = cached(self._made, key=tuple, condition=Condition())(make)

    def __call__(self) -> Value:
        if self._made:
            return self._made[()]
        need(Effort.INDEXING)
        return self._get()


class Cache(Generic[Key, Value]):
    """Keeps the `most` recently used values. Making one value does not hold up the others."""

    def __init__(self, make: Callable[[Key], Value], most: int) -> None:
        self._made: LRUCache[Key, Value] = LRUCache(most)
        self._get = cached(self._made, key=lambda key: key, condition=Condition())(make)

    def __call__(self, key: Key) -> Value:
        if key not in self._made:
            need(Effort.ORDINARY)
        return self._get(key)
