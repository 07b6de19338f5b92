"""A large map that comes with its indexes, from a worker or the cache, answers as one that is read here."""

import gc
import weakref
from contextlib import contextmanager
from unittest.mock import patch

import pytest

import garden
import topicmaps
from idisc.maps import loading, memory, reading
from idisc.maps.catalog import Catalog
from idisc.maps.disk_cache import DiskCache
from idisc.maps.editing import EditedMap
from idisc.maps.options import Options
from idisc.maps.workers import Workers
from idisc.queries import MapQueries, map_queries, storing
from idisc.web.transport.reply import to_json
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
def large(tmp_path, monkeypatch):
    monkeypatch.setenv("IDISC_CACHE", str(tmp_path / "cache"))
    path = tmp_path / "maps" / "herbs.ltm"
    path.parent.mkdir()
    lines = ['[rose = "Rose"]', '[secret = "Secret"]']
    for number in range(reading._LARGE_TOPICS):
        lines += [f'[h{number} : bed{number % 7} = "Herb {number}"]', f"likes(h{number} : one, rose : other)"]
    path.write_text("\n".join(lines))
    return path


@pytest.fixture
def built(monkeypatch):
    """The maps of which this process has built a graph."""
    maps, graph = [], map_queries.Graph
    monkeypatch.setattr(map_queries, "Graph", lambda topic_map: maps.append(1) or graph(topic_map))
    return maps


@contextmanager
def serving(path, **options):
    """Gives the map's entry, and the first scene that it had while the worker was at work."""
    catalog, early, read = Catalog([path], Options(**options)), [], Workers.read

    def noting(*arguments):
        packed = read(*arguments)
        early.append(catalog.entries[0].first_scene)
        return packed

    with patch.object(Workers, "read", noting):
        catalog.open()
        try:
            eventually(lambda: not catalog.entries[0].loading)
            yield catalog.entries[0], early
        finally:
            catalog.close()


def test_a_worker_indexes_a_large_map_and_shows_its_disc_before_handing_it_over(large, built):
    expected = loading.load(large, Options(no_cache=True))
    built.clear()
    with serving(large) as (entry, early):
        assert to_json(early) == to_json([expected.scene()])
        assert not built
        assert answers(entry.queries, 3) == answers(expected, 3)
    with serving(large) as (entry, early):
        assert not early
        assert not built
        assert entry.queries.search("herb 77") == expected.search("herb 77")


def test_a_worker_indexes_a_large_map_that_is_saved_even_without_a_cache(large, built):
    with serving(large, no_cache=True) as (entry, _):
        large.write_text(large.read_text().replace('"Rose"', '"Briar"'))
        eventually(lambda: entry.queries.search("briar")["total"])
    assert not built


def test_a_large_map_that_another_command_has_cached_gets_its_indexes_without_being_read_again(large, built):
    expected, cache = loading.load(large), DiskCache(large, Options())
    before = cache.get("map")
    built.clear()
    with serving(large) as (entry, _):
        assert not built
        assert entry.queries.search("herb 77") == expected.search("herb 77")
    after = cache.get("map")
    assert after["token"] == before["token"]
    assert (reading.lacks_indexes(before), reading.lacks_indexes(after)) == (True, False)


def test_a_large_map_with_edits_has_no_disc_before_they_are_applied(large):
    edited, read = EditedMap(large, "herbs", Options()), topicmaps.read(large)
    edited.submit(edited.open(read, None, "0" * 16).queries.revision, [{"op": "hide", "id": "secret"}])
    with serving(large) as (entry, early):
        assert early == [None]
        assert not entry.queries.search("secret")["total"]


def test_an_option_that_does_not_fit_a_large_map_is_told_as_for_a_small_one(large):
    with serving(large, hierarchy=("like",)) as (entry, _):
        assert entry.problem.file == str(large)
        assert "Did you mean “likes”?" in entry.problem.message
