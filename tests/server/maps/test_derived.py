"""A large map that comes from the cache with its indexes answers as it did when it was read."""

import gc
import weakref

import pytest

import garden
import topicmaps
from idisc.maps import catalog as catalogs
from idisc.maps import indexing, memory
from idisc.maps.catalog import Catalog
from idisc.maps.options import Options
from idisc.queries import MapQueries, map_queries, storing
from servers import eventually
from topicmaps.packing import pack, pack_map, unpack, unpack_map


def answers(queries, most=20):
    facts = queries.scene()["map"]
    shown = [queries.presentation(by=each["id"]) for each in facts["arrangements"][:2]]
    shown += [queries.presentation(lang=each["id"]) for each in facts["languages"][:2]]
    ids = queries.guide()["ids"]
    ids = ids[:: len(ids) // most + 1]
    return [
        [(queries.topic(each), queries.similar(each), queries.prerequisites(each)) for each in ids],
        [queries.search(pattern) for pattern in ("a", "^[a-m].*e$", "(?s)o.")],
        [queries.scene(None, each) for each in shown],
        [queries.scene(ids[0]), queries.guide(), queries.check_report(), queries.find("the rose")],
        len(pack_map(queries.graph.map)),
    ]


def restored(queries):
    columns, indexes = unpack(pack([pack_map(queries.graph.map), storing.store(queries)]))
    topic_map = unpack_map(columns, lazily=True)
    return MapQueries(topic_map, queries.name, structure=storing.restore(indexes, topic_map))


@pytest.mark.parametrize("name", ["ItalianOpera.ltm", "art-of-noise.xtm", "xmltools-tm.xtm"])
def test_real_maps_answer_the_same_from_stored_indexes(real_data, name):
    queries = MapQueries(topicmaps.read(real_data / "maps" / name), name)
    assert answers(restored(queries)) == answers(queries)


def test_a_restored_map_is_freed_without_the_garbage_collector(tmp_path):
    queries = restored(MapQueries(topicmaps.read(garden.plant(tmp_path)), "garden"))
    queries.warm()
    (former := memory.FormerRevisions()).add(queries.graph)
    tables = [weakref.ref(each) for each in queries.graph.map._tables]
    gc.disable()
    try:
        del queries
        former.free(0)
        assert [each() for each in tables] == [None, None]
    finally:
        gc.enable()


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """Opens a map as a new server would that takes it for large, and tells whether it built a graph."""
    monkeypatch.setenv("IDISC_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(map_queries, "_COURSE_TOPICS_MOST", 0)
    monkeypatch.setattr(indexing, "_FIRST_PICTURE_S", 0)
    built, indexed, graph = [], [], map_queries.Graph
    monkeypatch.setattr(map_queries, "Graph", lambda topic_map: built.append(1) or graph(topic_map))
    monkeypatch.setattr(catalogs, "index_later", lambda *given: indexed.append(indexing._index(*given)))

    def open_once(path):
        built.clear()
        indexed.clear()
        catalog = Catalog([path], Options())
        catalog.open()
        try:
            eventually(lambda: indexed)
        finally:
            catalog.close()
        return answers(catalog.entries[0].queries), bool(built)

    return open_once


def test_indexes_come_from_the_cache_unless_they_are_damaged_or_stale(opened, tmp_path):
    path = garden.plant(tmp_path / "maps")
    cold, _ = opened(path)
    assert opened(path) == (cold, False)
    (file,) = (tmp_path / "cache").glob("*-indexes.*")
    sound = file.read_bytes()
    file.write_bytes(sound[:-9])
    assert opened(path) == (cold, True)
    assert opened(path) == (cold, False)

    path.write_text(path.read_text("utf-8").replace("Rose", "Briar"), encoding="utf-8")
    changed, _ = opened(path)
    file.write_bytes(sound)
    assert opened(path) == (changed, True)
    assert changed != cold
