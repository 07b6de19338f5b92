"""Plain data and topic maps as bytes, for a cache or another process. Unpacking runs no code from them.

A map is stored column by column, so that Python's built-in iterators do nearly all the work.
"""

from array import array
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import accumulate, chain, compress, count, islice, repeat
from operator import attrgetter
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple
from weakref import proxy

import msgpack

from topicmaps.errors import Problem
from topicmaps.model import Association, Name, Occurrence, Role, Topic, TopicMap, Variant

_PATH, _PROBLEM, _TUPLE = range(3)
_ROWS_AT_ONCE = 16
_ROWS_IN_A_TURN = 2000
"""No other thread runs within a built-in iterator, so a long column is gone through in turns."""
_SHORT_ITEMS = 64
_LONG_BYTES = 2**16
_BYTES_MARK = b"\xc6"
"""MessagePack's for long bytes. The library has no way to write only their header."""
_IDENTIFIERS = ("item_identifiers", "subject_identifiers", "subject_locators")


def pack(data: object) -> bytes:
    """What JSON holds, with bytes, tuples, paths and problems. Anything else is a TypeError."""
    return bytes(msgpack.packb(data, **_OPTIONS))


def pack_in_pieces(data: object) -> Iterator[bytes]:
    """The same, without a copy of the long bytes that short lists and dictionaries hold."""
    if type(data) is bytes and len(data) > _LONG_BYTES:
        yield from (_BYTES_MARK + len(data).to_bytes(4), data)
    elif type(data) is list and len(data) <= _SHORT_ITEMS:
        yield msgpack.Packer().pack_array_header(len(data))
        yield from chain.from_iterable(map(pack_in_pieces, data))
    elif type(data) is dict and len(data) <= _SHORT_ITEMS:
        yield msgpack.Packer().pack_map_header(len(data))
        yield from chain.from_iterable(map(pack_in_pieces, chain.from_iterable(data.items())))
    else:
        yield pack(data)


def unpack(packed: bytes | memoryview) -> Any:
    return msgpack.unpackb(packed, **_UNPACKING)


def unpack_pieces(pieces: Iterable[bytes]) -> Any:
    """The same, without holding all the bytes at once. None if they end too soon."""
    unpacker = msgpack.Unpacker(max_buffer_size=0, **_UNPACKING)
    for piece in pieces:
        unpacker.feed(piece)
        for data in unpacker:
            return data
    return None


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


_OPTIONS = {"default": _extension, "strict_types": True, "unicode_errors": "surrogatepass"}


def _extended(code: int, packed: bytes) -> object:
    value = unpack(packed)
    return Path(value) if code == _PATH else Problem(*value) if code == _PROBLEM else tuple(value)


_UNPACKING = {"ext_hook": _extended, "strict_map_key": False, "unicode_errors": "surrogatepass"}


def _listed(values: Iterable[Any]) -> list[Any]:
    listed: list[Any] = []
    rest = iter(values)
    while more := list(islice(rest, _ROWS_IN_A_TURN)):
        listed += more
    return listed


class _Writer:
    def __init__(self, topics: list[Topic]) -> None:
        self.columns: list[bytes] = []
        self.number = dict(zip(topics, count())).__getitem__

    def add(self, values: Iterable[object]) -> None:
        self.columns.append(pack(_listed(values)))

    def plain(self, items: Sequence[object], field: str) -> None:
        self.add(map(attrgetter(field), items))

    def topics(self, items: Sequence[object], field: str) -> None:
        self.add(map(self.number, map(attrgetter(field), items)))

    def shared(
        self, items: Sequence[object], field: str, show: Callable[[Any], object] | None = None
    ) -> None:
        """For the few values that many items have."""
        values = _listed(map(attrgetter(field), items))
        numbers = dict(zip(dict.fromkeys(values), count()))
        self.add(map(show, numbers) if show else numbers)
        self.add(map(numbers.__getitem__, values))

    def scopes(self, items: Sequence[object]) -> None:
        self.shared(items, "scope", lambda scope: list(map(self.number, scope)))

    def members(self, items: Sequence[object], field: str) -> list[Any]:
        """Writes how many each item has, and gives them all."""
        held = _listed(map(attrgetter(field), items))
        self.add(map(len, held))
        return _listed(chain.from_iterable(held))

    def marks(self, items: Sequence[Any]) -> None:
        """Reifiers and identifiers, which few statements have."""
        reified = compress(count(), map(attrgetter("reifier"), items))
        self.add([index, self.number(items[index].reifier)] for index in reified)
        identified = compress(count(), map(attrgetter("item_identifiers"), items))
        self.add([index, list(items[index].item_identifiers)] for index in identified)


class _Column(NamedTuple):
    rows: Callable[[int, int], Iterable[Any]]
    """Makes those from the first number up to the second."""
    reified: Iterable[int] = ()
    """The rows that hold a statement with a reifier, which must be able to point back to it."""


class _Reader:
    def __init__(self, columns: list[bytes], topics: list[Topic]) -> None:
        self._columns, self._topics = iter(columns), topics

    def values(self) -> Any:
        return unpack(next(self._columns))

    def later(self) -> Callable[[], Any]:
        return cache(partial(unpack, next(self._columns)))

    def plain(self) -> _Column:
        values = self.later()
        return _Column(lambda start, end: values()[start:end])

    def among(self, choices: Sequence[Any]) -> _Column:
        numbers = self.later()
        return _Column(lambda start, end: map(choices.__getitem__, numbers()[start:end]))

    def topics(self) -> _Column:
        return self.among(self._topics)

    def shared(self) -> _Column:
        return self.among(self.values())

    def scopes(self) -> _Column:
        return self.among([frozenset(map(self._topics.__getitem__, numbers)) for numbers in self.values()])

    def marks(self) -> tuple[_Column, _Column]:
        reifiers = {index: self._topics[number] for index, number in self.values()}
        identifiers = dict(self.values())
        return (
            _Column(lambda start, end: map(reifiers.get, range(start, end)), reifiers),
            _Column(lambda start, end: map(identifiers.get, range(start, end), repeat(()))),
        )


def _grouped(counts: Callable[[], list[int]], members: _Column) -> _Column:
    starts = cache(lambda: array("q", accumulate(counts(), initial=0)))

    def rows(start: int, end: int) -> Iterator[tuple[Any, ...]]:
        made = iter(members.rows(starts()[start], starts()[end]))
        return map(tuple, map(islice, repeat(made), counts()[start:end]))

    return _Column(rows, [bisect_right(starts(), index) - 1 for index in members.reified])


def _statements(kind: Callable[..., Any], *columns: _Column) -> _Column:
    reified = [index for column in columns for index in column.reified]

    def rows(start: int, end: int) -> Iterable[Any]:
        made = map(kind, *(column.rows(start, end) for column in columns))
        return _pointed_to(list(made)) if reified else made

    return _Column(rows, reified)


def _pointed_to(statements: list[Any]) -> list[Any]:
    for statement in filter(attrgetter("reifier"), statements):
        statement.reifier.reified = statement
    return statements


def _assign(items: Iterable[object], field: str, values: Iterable[object]) -> None:
    deque(map(setattr, items, repeat(field), values), maxlen=0)


class _Table:
    """Fills in the fields of a map's topics, or those of its associations. It keeps no column needlessly."""

    def __init__(self, items: list[Any], columns: dict[str, _Column]) -> None:
        self._items, self._columns = items, columns
        self._unfilled = {field: set(range(0, len(items), _ROWS_AT_ONCE)) for field in columns}
        self._lock = Lock()

    def fill_all(self) -> None:
        for field in list(self._columns):
            for start in range(0, len(self._items), _ROWS_IN_A_TURN):
                self._fill(field, start, min(start + _ROWS_IN_A_TURN, len(self._items)))
            del self._columns[field]

    def fill_around(self, field: str, row: int) -> None:
        with self._lock:
            if (start := row - row % _ROWS_AT_ONCE) in self._unfilled.get(field, ()):
                self._fill(field, start, min(start + _ROWS_AT_ONCE, len(self._items)))
                self._unfilled[field].remove(start)
                if not self._unfilled[field]:
                    del self._columns[field]

    def _fill(self, field: str, start: int, end: int) -> None:
        _assign(items := self._items[start:end], field, self._columns[field].rows(start, end))
        if field == "reifier":
            _pointed_to(items)

    def defer(self) -> None:
        # Weakly, or a cycle would keep the columns once the map is gone.
        _assign(self._items, "_table", repeat(proxy(self)))
        _assign(self._items, "_row", count())
        for field, column in list(self._columns.items()):
            for row in column.reified:
                self.fill_around(field, row)


def _filled_field(item: Any, field: str) -> Any:
    """Python calls this for a slot that is still empty."""
    if field in item.__dataclass_fields__:
        item._table.fill_around(field, item._row)
    return object.__getattribute__(item, field)


class _LazyTopic(Topic):
    __slots__ = ("_row", "_table")
    __getattr__ = _filled_field


class _LazyAssociation(Association):
    __slots__ = ("_row", "_table")
    __getattr__ = _filled_field


@dataclass(slots=True, eq=False, repr=False)
class _LazyMap(TopicMap):
    _tables: Sequence[_Table] = ()


def pack_map(topic_map: TopicMap) -> list[bytes]:
    topics, associations = topic_map.topics, topic_map.associations
    out = _Writer(topics)
    out.plain(topics, "id")
    for field in _IDENTIFIERS:
        out.add(out.members(topics, field))
    out.add(map(out.number, out.members(topics, "types")))

    names = out.members(topics, "names")
    out.plain(names, "value")
    out.topics(names, "type")
    out.scopes(names)
    variants = out.members(names, "variants")
    out.plain(variants, "value")
    out.shared(variants, "datatype")
    out.scopes(variants)
    out.marks(variants)
    out.marks(names)

    occurrences = out.members(topics, "occurrences")
    out.plain(occurrences, "value")
    out.shared(occurrences, "datatype")
    out.topics(occurrences, "type")
    out.scopes(occurrences)
    out.marks(occurrences)
    out.shared(occurrences, "file")
    out.plain(occurrences, "line")

    out.plain(topics, "declared")
    out.shared(topics, "file")
    out.plain(topics, "line")

    out.add([len(associations), topic_map.base, topic_map.warnings, topic_map.files])
    out.topics(associations, "type")
    roles = out.members(associations, "roles")
    out.topics(roles, "type")
    out.topics(roles, "player")
    out.marks(roles)
    out.scopes(associations)
    out.marks(associations)
    out.shared(associations, "file")
    out.plain(associations, "line")
    out.marks([topic_map])
    return out.columns


def unpack_map(columns: list[bytes], *, lazily: bool = False) -> TopicMap:
    """`lazily`, a topic or an association gets a field when that is first read, while the map is alive.

    That is quicker for a caller that will look at few of them, and slower for one that looks at all.
    """
    topics: list[Topic] = []
    read = _Reader(columns, topics)
    later, plain, shared, scopes, marks = read.later, read.plain, read.shared, read.scopes, read.marks
    ids = read.values()
    topics += map(object.__new__, repeat(_LazyTopic if lazily else Topic, len(ids)))
    _assign(topics, "id", ids)
    _assign(topics, "reified", repeat(None))

    # In the order in which `pack_map` wrote them.
    def variants() -> _Column:
        return _grouped(later(), _statements(Variant, plain(), shared(), scopes(), *marks()))

    of_topics = {field: _grouped(later(), plain()) for field in _IDENTIFIERS} | {
        "types": _grouped(later(), read.topics()),
        "names": _grouped(later(), _statements(Name, plain(), read.topics(), scopes(), variants(), *marks())),
        "occurrences": _grouped(
            later(),
            _statements(Occurrence, plain(), shared(), read.topics(), scopes(), *marks(), shared(), plain()),
        ),
        "declared": plain(),
        "file": shared(),
        "line": plain(),
    }
    association_count, base, warnings, files = read.values()
    associations = list(
        map(object.__new__, repeat(_LazyAssociation if lazily else Association, association_count))
    )
    of_associations = {
        "type": read.topics(),
        "roles": _grouped(later(), _statements(Role, read.topics(), read.topics(), *marks())),
        "scope": scopes(),
        **dict(zip(("reifier", "item_identifiers"), marks(), strict=True)),
        "file": shared(),
        "line": plain(),
    }
    (reifier,), (identifiers,) = (column.rows(0, 1) for column in marks())
    fields = (base, topics, associations, reifier, identifiers, warnings, files)
    tables = [_Table(topics, of_topics), _Table(associations, of_associations)]
    for table in tables:
        if lazily:
            table.defer()
        else:
            table.fill_all()
    topic_map = _LazyMap(*fields, tables) if lazily else TopicMap(*fields)
    _pointed_to([topic_map])
    return topic_map
