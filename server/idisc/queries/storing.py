"""A map's indexes as plain data, to hand over and to cache. They name topics and associations by number.

Restoring gives fields to objects of the classes listed here, and runs nothing that the data name.
"""

from dataclasses import fields, is_dataclass
from functools import cache
from itertools import count
from typing import Any

import numpy as np

from idisc.graph.graph import Graph, Kind
from idisc.graph.names import Names
from idisc.graph.ontology import Ontology
from idisc.graph.relations import Relation
from idisc.hierarchy.arrangements import Arrangement
from idisc.hierarchy.groups import Group, Hierarchy
from idisc.hierarchy.presented import PresentedMap
from idisc.hierarchy.tree import Tree
from idisc.queries.map_queries import MapQueries, Structure
from idisc.queries.topic_details import TopicDetails
from idisc.search.bit_parallel import Bitstreams
from idisc.search.name_search import NameSearch
from topicmaps.model import Association, Topic, TopicMap
from topicmaps.packing import pack, unpack

_CLASSES: list[type] = [Graph, Kind, Names, Ontology, Relation, Hierarchy, Group, Tree, PresentedMap]
_CLASSES += [Arrangement, NameSearch, Bitstreams, TopicDetails]
"""Fields that hold a function are left out. Their object gets them again, as in `__setstate__`."""
_COLLECTIONS: dict[str, type] = {each.__name__: each for each in (list, tuple, set, frozenset)}
_PLAIN = {type(None), bool, int, float, str, bytes}


def store(queries: MapQueries) -> list[Any]:
    """Of a map that is no course. Raises `TypeError` for a field that is not data."""
    return _Writer(queries.graph.map).each(list(queries.indexed()))


def restore(stored: list[Any], topic_map: TopicMap) -> Structure:
    """For another unpacking of the same map."""
    return Structure(*_Reader(topic_map).each(stored))


class _Writer:
    def __init__(self, topic_map: TopicMap) -> None:
        self._numbers: dict[object, int] = dict(zip(topic_map.topics, count()))
        self._numbers.update(zip(topic_map.associations, count()))
        self._seen = {id(topic_map): 0}

    def each(self, values: list[Any]) -> list[Any]:
        """A long list has values of one sort, which are not looked at one by one."""
        sorts = set(map(type, values))
        if sorts <= _PLAIN:
            return ["plain", pack(values)]
        for name, sort in (("topics", Topic), ("associations", Association)):
            if all(issubclass(each, sort) for each in sorts):
                return [name, pack(list(map(self._numbers.__getitem__, values)))]
        if sorts == {tuple} and set(map(len, values)) == {2}:
            return ["pairs", [self.each([pair[side] for pair in values]) for side in (0, 1)]]
        return ["mixed", list(map(self._one, values))]

    def _one(self, value: Any) -> list[Any]:
        sort = type(value)
        if sort in _PLAIN or isinstance(value, Topic | Association):
            return ["single", self.each([value])]
        if sort in _COLLECTIONS.values():
            return [sort.__name__, self.each(list(value))]
        if sort is dict:
            return ["dict", self.each(list(value)), self.each(list(value.values()))]
        if sort is np.ndarray and value.ndim == 1:
            return ["array", value.dtype.str, (narrow := _narrowed(value)).dtype.str, narrow.tobytes()]
        if id(value) in self._seen:
            return ["seen", self._seen[id(value)]]
        if sort not in _CLASSES:
            raise TypeError(f"{sort.__name__} cannot be stored")
        held = (
            {each.name: getattr(value, each.name) for each in fields(value)}
            if is_dataclass(value)
            else value.__getstate__()
        )
        state = self._one({name: each for name, each in held.items() if not callable(each)})
        self._seen[id(value)] = len(self._seen)
        return ["object", _CLASSES.index(sort), state]


class _Reader:
    def __init__(self, topic_map: TopicMap) -> None:
        self._items: dict[str, list[Any]] = {
            "topics": topic_map.topics,
            "associations": topic_map.associations,
        }
        self._seen: list[object] = [topic_map]
        self._unpacked = cache(unpack)
        """Equal lists then share their values, as they did before they were stored."""

    def each(self, stored: list[Any]) -> list[Any]:
        match stored:
            case ["plain", packed]:
                return list(self._unpacked(packed))
            case ["pairs", sides]:
                return list(zip(*map(self.each, sides), strict=True))
            case ["mixed", values]:
                return list(map(self._one, values))
        return list(map(self._items[stored[0]].__getitem__, self._unpacked(stored[1])))

    def _one(self, stored: list[Any]) -> Any:
        match stored:
            case ["single", values]:
                return self.each(values)[0]
            case ["dict", keys, values]:
                return dict(zip(self.each(keys), self.each(values), strict=True))
            case ["array", dtype, narrow, content]:
                return np.frombuffer(content, narrow).astype(dtype, copy=False)
            case ["seen", number]:
                return self._seen[number]
            case ["object", number, state]:
                self._seen.append(made := _object(_CLASSES[number], self._one(state)))
                return made
        return _COLLECTIONS[stored[0]](self.each(stored[1]))


def _narrowed(array: np.ndarray) -> np.ndarray:
    if array.dtype.kind != "i":
        return array
    return array.astype(np.min_scalar_type(min(int(array.min(initial=0)), -1 - int(array.max(initial=0)))))


def _object(sort: type, state: dict[str, Any]) -> object:
    if is_dataclass(sort):
        return sort(**state)
    made: Any = object.__new__(sort)
    getattr(made, "__setstate__", vars(made).update)(state)
    return made
