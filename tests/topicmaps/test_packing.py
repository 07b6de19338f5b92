from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

import topicmaps
from idisc.cli.serve import EXAMPLE
from topicmaps import courses
from topicmaps.errors import Problem
from topicmaps.model import Topic
from topicmaps.packing import pack, pack_in_pieces, pack_map, unpack, unpack_map, unpack_pieces

EVERYTHING = """
#TOPICMAP ~ about
[rose : flower plant = "Rose"; "rose"; "Rose!" / en ~ naming ("Rosa" / la ~ variation)
    %"http://example.org/rose.png" @"http://example.org/rose"]
{rose, height, [[2 m]]} / garden ~ measure
{rose, page, "rose.html"}
eats(aphid : eater ~ part, rose : food) / summer garden ~ meal
eats(slug : eater, rose : food, nobody : witness)
"""


def spelled(value, is_reference=False):
    """Every field of the model, so that one which is added and not packed shows."""
    if isinstance(value, Topic) and is_reference:
        return value.id
    if is_dataclass(value):
        return {
            field.name: spelled(getattr(value, field.name), field.name != "topics")
            if field.name != "reified"
            else (
                type(value.reified).__name__.removeprefix("_Lazy").removeprefix("Topic"),
                value.reified and value.reified.reifier is value,
            )
            for field in fields(value)
            if field.name != "_tables"
        }
    if isinstance(value, frozenset):
        return sorted(each.id for each in value)
    return [spelled(each, is_reference) for each in value] if isinstance(value, list | tuple) else value


def survives(topic_map):
    columns = unpack(pack(pack_map(topic_map)))
    return spelled(unpack_map(columns)) == spelled(unpack_map(columns, lazily=True)) == spelled(topic_map)


def test_a_map_with_every_construct_comes_back_the_same(tmp_path):
    (tmp_path / "all.ltm").write_text('#VERSION "1.3"' + EVERYTHING, encoding="utf-8")
    topic_map = topicmaps.read(tmp_path / "all.ltm")
    assert len({type(topic.reified) for topic in topic_map.topics}) == 7
    assert survives(topic_map)


def test_a_course_and_an_empty_map_come_back_the_same():
    assert survives(courses.build(EXAMPLE, concepts="marked").topic_map)
    assert survives(topicmaps.TopicMap())


def test_the_maps_of_the_conformance_suite_come_back_the_same(real_data):
    compared = 0
    for path in sorted((real_data / "cxtm").glob("**/in/*.xtm")):
        try:
            topic_map = topicmaps.read(path)
        except topicmaps.TopicMapError:
            continue
        assert survives(topic_map), path
        compared += 1
    assert compared > 100


def test_plain_data_keeps_its_types_and_other_objects_are_refused():
    data = {"a": [Path("b\udcfc"), (1, None), b"c", Problem("d", "e", 2, "f")], 3: True}
    assert unpack(pack(data)) == data
    with pytest.raises(TypeError):
        pack({print})


def test_data_that_is_packed_in_pieces_is_the_same_and_its_long_bytes_are_not_copied():
    long = bytes(range(256)) * 300
    data = {"map": [b"", long, (long, 1)], 2: list(range(100)), "files": {Path("a"): None, "b": {}}}
    pieces = list(pack_in_pieces(data))
    assert b"".join(pieces) == pack(data)
    assert any(piece is long for piece in pieces)
    assert unpack_pieces(pieces) == data
    assert unpack_pieces(pieces[:-1]) is None
