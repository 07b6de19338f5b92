import asyncio
import gc
import os
import sys
import threading
import weakref

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer

import garden
from idisc.maps import loading
from idisc.maps.catalog import Catalog
from idisc.maps.workers import Workers
from idisc.web.security.rate_limit import RateLimiter
from idisc.web.server import assemble
from idisc.web.settings import Settings
from idisc.web.transport.wsgi_bridge import LOADING_HEADER, WsgiBridge
from servers import eventually, run_async


@pytest.fixture
def held(tmp_path, monkeypatch):
    """A map that takes long to load, held up here for as long as the test likes."""
    release, read = threading.Event(), Workers.read

    def slowly(workers, path, options, progress, *more, **named):
        if path.stem == "huge":
            progress(0.4 / loading.READING_SHARE)
            release.wait()
        return read(workers, path, options, progress, *more, **named)

    monkeypatch.setattr(Workers, "read", slowly)
    small = garden.plant(tmp_path / "maps")
    huge = small.with_stem("huge")
    huge.write_text(garden.xtm(" " * 3_000_000), encoding="utf-8")
    catalog = Catalog([huge, small], loading.Options())
    _, app = assemble(Settings(), catalog)
    catalog.open()
    eventually(lambda: catalog.get("garden").queries and catalog.get("huge").fraction)
    yield app, release
    release.set()
    catalog.close()


def test_the_list_of_maps_waits_for_the_first_instead_of_being_empty(tmp_path):
    catalog = Catalog([garden.plant(tmp_path / "maps")], loading.Options())
    reply = assemble(Settings(), catalog)[1].test_client().get("/api/maps/")
    assert (reply.status_code, reply.headers[LOADING_HEADER]) == (503, "1")


def test_a_loading_map_shows_its_progress_and_does_not_hold_up_the_others(held):
    app, release = held
    client = app.test_client()
    scene = client.get("/api/maps/huge/scene")
    assert (scene.status_code, scene.json) == (
        202,
        {"text": "Reading huge…", "code": "reading", "fraction": 0.4},
    )
    assert client.get("/maps/huge/").status_code == 200
    assert 'value="0.4"' in client.get("/").text
    assert client.get("/api/maps/garden/topics/rose").status_code == 200
    assert client.get("/healthz").status_code == 503
    release.set()
    eventually(lambda: client.get("/healthz").status_code == 200)
    assert client.get("/api/maps/huge/scene").status_code == 200


def test_a_page_of_results_is_capped(held, monkeypatch):
    monkeypatch.setattr("idisc.web.api.json_routes.MAX_PAGE_ITEMS", 1)
    found = held[0].test_client().get("/api/maps/garden/search?q=^rose&limit=999").json
    assert (found["total"], len(found["results"])) == (2, 1)


def test_queries_wait_for_a_loading_map_without_taking_the_threads_of_others(held):
    app, release = held

    async def ask():
        host = web.Application()
        host.router.add_route("*", "/{path:.*}", WsgiBridge(app, Settings(), RateLimiter(1000)).handle)
        async with TestClient(TestServer(host)) as client:
            waiting = [asyncio.ensure_future(client.get("/api/maps/huge/topics/rose")) for _ in range(30)]
            await asyncio.sleep(0.1)
            assert (await client.get("/api/maps/garden/topics/rose")).status == 200
            assert not any(request.done() for request in waiting)
            release.set()
            return {reply.status for reply in await asyncio.gather(*waiting)}

    assert run_async(ask()) == {200}


@pytest.fixture
def client_of():
    catalogs = []

    def start(path):
        catalogs.append(catalog := Catalog([path], loading.Options()))
        client = assemble(Settings(), catalog)[1].test_client()
        catalog.open()
        eventually(lambda: catalog.started)
        return client

    yield start
    for catalog in catalogs:
        catalog.close()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_maps_whose_file_names_are_not_utf8_are_listed_and_open(tmp_path, client_of):
    for name, text in ((b"K\xfcche.xtm", garden.xtm()), (b"K\xfcche.ltm", "[a]"), (b"b\xf6se.xtm", "<")):
        (tmp_path / os.fsdecode(name)).write_text(text, encoding="utf-8")
    client = client_of(tmp_path)
    assert client.get("/").status_code == 200
    names = [each["name"] for each in client.get("/api/maps").json["maps"]]
    assert len(names) == 2
    for name in names:
        assert client.get(f"/maps/{name}/").status_code == 200
        assert client.get(f"/api/maps/{name}/scene").status_code == 200


@pytest.mark.parametrize("served", ["current", "current/optics", "current/garden.xtm"])
def test_a_link_that_is_switched_to_a_new_release_is_followed(tmp_path, client_of, served):
    for release in ("Old", "New"):
        (tmp_path / release / "optics").mkdir(parents=True)
        (tmp_path / release / "garden.xtm").write_text(garden.xtm(title=release), encoding="utf-8")
        (tmp_path / release / "optics/index.md").write_text(f"# {release}\n\n## Rays\n\n## Waves\n")
    (tmp_path / "current").symlink_to("Old")
    client = client_of(tmp_path / served)

    def titles():
        return {each["name"]: each["title"] for each in client.get("/api/maps").json["maps"]}

    before = titles()
    assert set(before.values()) == {"Old"}
    (tmp_path / "next").symlink_to("New")
    (tmp_path / "next").replace(tmp_path / "current")
    eventually(lambda: titles() == dict.fromkeys(before, "New"), timeout_s=20)


def test_a_course_behind_a_link_is_named_after_the_target_that_it_had_at_the_start(tmp_path, client_of):
    for release in ("optics-2024", "optics-2025"):
        (tmp_path / release).mkdir()
        (tmp_path / release / "index.md").write_text(f"# {release}\n\n## Rays\n\n## Waves\n")
    (tmp_path / "current").symlink_to("optics-2024")
    client = client_of(tmp_path / "current")

    def shown():
        return client.get("/api/maps/optics-2024/scene").json["map"]

    assert shown()["title"] == "optics-2024"
    (tmp_path / "next").symlink_to("optics-2025")
    (tmp_path / "next").replace(tmp_path / "current")
    eventually(lambda: shown()["title"] == "optics-2025", timeout_s=20)
    assert shown()["name"] == "optics-2024"


def test_a_course_whose_last_note_becomes_a_draft_is_no_longer_served(tmp_path):
    note = tmp_path / "optics" / "lenses.md"
    note.parent.mkdir()
    note.write_text("# Lenses\n\nRays meet.\n", encoding="utf-8")
    catalog = Catalog([note.parent], loading.Options(concepts="marked"))
    client = assemble(Settings(), catalog)[1].test_client()
    catalog.open()
    try:
        eventually(lambda: client.get("/api/maps/optics/topics/lenses").status_code == 200)
        note.write_text("---\ndraft: true\n---\n# Lenses\n\nRays meet.\n", encoding="utf-8")
        eventually(lambda: client.get("/api/maps/optics/topics/lenses").status_code >= 400)
        assert client.get("/maps/optics/files/lenses-material/lenses.html").status_code >= 400
        assert client.get("/api/maps").status_code == 200
    finally:
        catalog.close()


def test_a_map_that_is_opened_again_shows_its_disc_before_it_is_unpacked(tmp_path, client_of, monkeypatch):
    path = garden.plant(tmp_path / "maps")
    cold = client_of(path).get("/api/maps/garden/scene").json
    monkeypatch.delattr(Workers, "read")
    catalog = Catalog([path], loading.Options())
    client = assemble(Settings(), catalog)[1].test_client()
    catalog.begin()
    try:
        eventually(lambda: catalog.get("garden").first_scene)
        assert client.get("/api/maps/garden/scene?lang=auto").json == cold
        assert client.get("/api/maps/garden/status").json["revision"] == cold["map"]["revision"]
        for other in ("root=rose", "by=type"):
            assert client.get(f"/api/maps/garden/scene?{other}").status_code == 202
    finally:
        catalog.open()
        eventually(lambda: catalog.started)
        catalog.close()
    assert client.get("/api/maps/garden/scene").json == cold


def test_a_former_revision_is_freed_without_a_pass_of_the_collector(tmp_path):
    (tmp_path / "rays.md").write_text("# Rays\n\nA **ray** is a line.\n\n## Waves\n\nRays bend.\n")
    queries = loading.load(tmp_path)
    queries.warm()
    for ask in (queries.scene, queries.guide, lambda: queries.search("ray"), lambda: queries.topic("waves")):
        ask()
    graph = weakref.ref(queries.graph)
    gc.disable()
    try:
        queries = ask = None
        assert graph() is None
    finally:
        gc.enable()
