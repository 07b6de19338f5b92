"""Plain data and topic maps as bytes, for a cache or another process. Unpacking runs no code from them.

A map is stored column by column, so that Python's built-in iterators do nearly all the work.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, compress, count, islice, repeat
from operator import attrgetter
from pathlib import Path
from typing import Any

import msgpack

from topicmaps.errors import Problem
from topicmaps.model import Association, Name, Occurrence, Role, Topic, TopicMap, Variant

_PATH, _PROBLEM, _TUPLE = range(3)
_IDENTIFIERS = ("item_identifiers", "subject_identifiers", "subject_locators")


def pack(data: object) -> bytes:
    """What JSON holds, with bytes, tuples, paths and problems. Anything else is a TypeError."""
    return bytes(msgpack.packb(data, default=_extension, strict_types=True, unicode_errors="surrogatepass"))


def unpack(packed: bytes | memoryview) -> Any:
    return msgpack.unpackb(packed, ext_hook=_extended, strict_map_key=False, unicode_errors="surrogatepass")


def _extension(value: object) -> object:
    if isinstance(value, Path):
        return msgpack.ExtType(_PATH, pack(str(value)))
    if isinstance(value, Problem):
        return msgpack.ExtType(_PROBLEM, pack([value.message, value.file, value.line, value.code]))
    if isinstance(value, tuple):
        return msgpack.ExtType(_TUPLE, pack(list(value)))
    if isinstance(value, str):
        # As lxml's, which also know where they were found.
        return str.__str__(value)
    raise TypeError(f"{type(value).__name__} cannot be packed")


def _extended(code: int, packed: bytes) -> object:
    value = unpack(packed)
    return Path(value) if code == _PATH else Problem(*value) if code == _PROBLEM else tuple(value)


class _Writer:
    def __init__(self, topics: list[Topic]) -> None:
        self.columns: list[bytes] = []
        self.number = dict(zip(topics, count())).__getitem__

    def add(self, values: Iterable[object]) -> None:
        self.columns.append(pack(list(values)))

    def plain(self, items: Sequence[object], field: str) -> None:
        self.add(map(attrgetter(field), items))

    def topics(self, items: Sequence[object], field: str) -> None:
        self.add(map(self.number, map(attrgetter(field), items)))

    def shared(
        self, items: Sequence[object], field: str, show: Callable[[Any], object] | None = None
    ) -> None:
        """For the few values that many items have."""
        values = list(map(attrgetter(field), items))
        numbers = dict(zip(dict.fromkeys(values), count()))
        self.add(map(show, numbers) if show else numbers)
        self.add(map(numbers.__getitem__, values))

    def scopes(self, items: Sequence[object]) -> None:
        self.shared(items, "scope", lambda scope: list(map(self.number, scope)))

    def members(self, items: Sequence[object], field: str) -> list[Any]:
        """Writes how many each item has, and gives them all."""
        held = list(map(attrgetter(field), items))
        self.add(map(len, held))
        return list(chain.from_iterable(held))

    def marks(self, items: Sequence[Any]) -> None:
        """Reifiers and identifiers, which few statements have."""
        reified = compress(count(), map(attrgetter("reifier"), items))
        self.add([index, self.number(items[index].reifier)] for index in reified)
        identified = compress(count(), map(attrgetter("item_identifiers"), items))
        self.add([index, list(items[index].item_identifiers)] for index in identified)


class _Reader:
    def __init__(self, columns: list[bytes]) -> None:
        self._columns = iter(columns)
        self.all_topics: list[Topic] = []

    def plain(self) -> Any:
        return unpack(next(self._columns))

    def topics(self) -> Iterator[Topic]:
        return map(self.all_topics.__getitem__, self.plain())

    def shared(self) -> Iterator[Any]:
        return map(self.plain().__getitem__, self.plain())

    def scopes(self) -> Iterator[frozenset[Topic]]:
        scopes = [frozenset(map(self.all_topics.__getitem__, numbers)) for numbers in self.plain()]
        return map(scopes.__getitem__, self.plain())

    def marked(self, items: Iterable[Any]) -> list[Any]:
        items = list(items)
        for index, number in self.plain():
            items[index].reifier = self.all_topics[number]
            self.all_topics[number].reified = items[index]
        for index, identifiers in self.plain():
            items[index].item_identifiers = identifiers
        return items


def _grouped(counts: list[int], members: Iterable[Any]) -> Iterator[tuple[Any, ...]]:
    return map(tuple, map(islice, repeat(iter(members)), counts))


def pack_map(topic_map: TopicMap) -> list[bytes]:
    topics, associations = topic_map.topics, topic_map.associations
    out = _Writer(topics)
    out.plain(topics, "id")
    for field in _IDENTIFIERS:
        out.add(out.members(topics, field))
    out.plain(topics, "declared")
    out.shared(topics, "file")
    out.plain(topics, "line")
    out.add(map(out.number, out.members(topics, "types")))

    names = out.members(topics, "names")
    variants = out.members(names, "variants")
    out.plain(variants, "value")
    out.shared(variants, "datatype")
    out.scopes(variants)
    out.marks(variants)
    out.plain(names, "value")
    out.topics(names, "type")
    out.scopes(names)
    out.marks(names)

    occurrences = out.members(topics, "occurrences")
    out.plain(occurrences, "value")
    out.shared(occurrences, "datatype")
    out.topics(occurrences, "type")
    out.scopes(occurrences)
    out.shared(occurrences, "file")
    out.plain(occurrences, "line")
    out.marks(occurrences)

    roles = out.members(associations, "roles")
    out.topics(roles, "type")
    out.topics(roles, "player")
    out.marks(roles)
    out.topics(associations, "type")
    out.scopes(associations)
    out.shared(associations, "file")
    out.plain(associations, "line")
    out.marks(associations)

    out.add([topic_map.base, topic_map.warnings, topic_map.files])
    out.marks([topic_map])
    return out.columns


def unpack_map(columns: list[bytes]) -> TopicMap:
    """Takes the columns in the order in which `pack_map` wrote them."""
    read = _Reader(columns)
    plain, shared, scopes = read.plain, read.shared, read.scopes
    none, empty = repeat(None), repeat(())
    ids, identifiers = plain(), [_grouped(plain(), plain()) for _ in _IDENTIFIERS]
    topics = list(map(Topic, ids, *identifiers, empty, empty, empty, none, plain(), shared(), plain()))
    read.all_topics = topics
    types = _grouped(plain(), read.topics())

    name_counts = plain()
    variants = _grouped(plain(), read.marked(map(Variant, plain(), shared(), scopes())))
    names = _grouped(name_counts, read.marked(map(Name, plain(), read.topics(), scopes(), variants)))
    occurrences = _grouped(
        plain(),
        read.marked(
            map(Occurrence, plain(), shared(), read.topics(), scopes(), none, empty, shared(), plain())
        ),
    )
    for topic, its_types, its_names, its_occurrences in zip(topics, types, names, occurrences, strict=True):
        topic.types, topic.names, topic.occurrences = its_types, its_names, its_occurrences

    roles = _grouped(plain(), read.marked(map(Role, read.topics(), read.topics())))
    associations = read.marked(
        map(Association, read.topics(), roles, scopes(), none, empty, shared(), plain())
    )
    base, warnings, files = plain()
    topic_map = TopicMap(base, topics, associations, warnings=warnings, files=files)
    read.marked([topic_map])
    return topic_map
