"""Keeps Python's garbage collector off the maps. One pass over a large map would stall every request."""

from __future__ import annotations

import gc
import threading
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from topicmaps import TopicMap, garbage_collection

if TYPE_CHECKING:
    from idisc.graph.graph import Graph

_MANY_OBJECTS = 100_000
_STALE_SHARE = 0.25
_PATIENCE_S = 60


@contextmanager
def building() -> Iterator[None]:
    """If much is made in here, the collector's routine passes never walk it."""
    with garbage_collection.paused():
        yield
        # Freezing also keeps the connections that are open now from ever being collected.
        if gc.get_count()[0] > _MANY_OBJECTS:
            gc.freeze()


class _Revision(NamedTuple):
    graph: weakref.ref[Graph]
    topic_map: TopicMap
    since_s: float


class FormerRevisions:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: list[_Revision] = []
        self._uncollected_topics = 0

    def add(self, graph: Graph) -> None:
        """Its map is freed once the graph is gone, through which alone requests reach it."""
        with self._lock:
            self._waiting.append(_Revision(weakref.ref(graph), graph.map, time.monotonic()))

    def free(self, served_topics: int) -> None:
        with self._lock:
            waiting, self._waiting = self._waiting, []
        while waiting:
            graph, topic_map, since_s = revision = waiting.pop()
            if graph() is None:
                _take_apart(topic_map)
            elif time.monotonic() - since_s > _PATIENCE_S:
                self._uncollected_topics += len(topic_map.topics)
            else:
                with self._lock:
                    self._waiting.append(revision)
            del topic_map, revision
        # What is held in a cycle takes a full pass after all, so that waits until it is worth it.
        if self._uncollected_topics > served_topics * _STALE_SHARE:
            self._uncollected_topics = 0
            gc.unfreeze()
            gc.collect()
            gc.freeze()


def _take_apart(topic_map: TopicMap) -> None:
    """Piece by piece, so that other threads run meanwhile, and without leaving a cycle."""
    while topic_map.associations:
        topic_map.associations.pop()
    while topic_map.topics:
        topic = topic_map.topics.pop()
        topic.types, topic.names, topic.occurrences, topic.reified = (), (), (), None
