"""Values that are worked out when first asked for, once, however many threads ask."""

from collections.abc import Callable, Hashable
from threading import Condition
from typing import Generic, TypeVar

from cachetools import LRUCache, cached

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Lazy(Generic[Value]):
    def __init__(self, make: Callable[[], Value]) -> None:
        self._get = cached({}, condition=Condition())(make)

    def __call__(self) -> Value:
        return self._get()


class Cache(Generic[Key, Value]):
    """Keeps the `most` recently used values. Making one value does not hold up the others."""

    def __init__(self, make: Callable[[Key], Value], most: int) -> None:
        self._get = cached(LRUCache(most), condition=Condition())(make)

    def __call__(self, key: Key) -> Value:
        return self._get(key)
