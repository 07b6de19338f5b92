import pytest

import rivers
from idisc.maps import loading
from idisc.queries import map_queries

PORTAL = "https://portal.example"


@pytest.fixture(scope="module")
def server(serve, tmp_path_factory):
    return serve(rivers.write(tmp_path_factory.mktemp("pane") / "rivers"), "--embed-origin", PORTAL)


def test_readings_come_in_teaching_order_and_a_term_begins_no_section(server):
    topics = server.get("/api/maps/rivers/readings").json()["topics"]
    assert [(each["names"][0], each["section"], each["term"]) for each in topics[:4]] == [
        ("Sources", True, False),
        ("Springs", True, False),
        ("aquifer", False, True),
        ("Glaciers", True, False),
    ]
    assert topics[-1]["hrefs"][0].endswith("floods.pdf#page=3")


def test_a_large_map_gives_the_readings_of_one_file_and_the_names_of_all_terms(tmp_path, monkeypatch):
    queries = loading.load(rivers.write(tmp_path / "rivers"))
    every = queries.readings()["topics"]
    href = every[0]["hrefs"][0]
    assert queries.file_to_read(path := href.removeprefix("files/")) is None
    monkeypatch.setattr(map_queries, "_BATCH_TOPICS_MOST", 0)
    own = [each for each in every if each["hrefs"][0].startswith(href)]
    terms = [each | {"hrefs": []} for each in every if each["term"] and each not in own]
    assert terms
    assert queries.readings(queries.file_to_read(path)) == {"topics": own + terms, "partial": True}
    assert not any(each["hrefs"] for each in queries.readings(queries.file_to_read("none.html"))["topics"])


@pytest.mark.parametrize(("origin", "may_read"), [(PORTAL, True), ("https://other.example", False)])
def test_material_can_be_fetched_by_the_sites_that_may_embed_it(server, origin, may_read):
    href = server.get("/api/maps/rivers/readings").json()["topics"][0]["hrefs"][0]
    reply = server.get(f"/maps/rivers/{href}", headers={"Origin": origin})
    assert reply.headers.get("Access-Control-Allow-Origin") == (origin if may_read else None)


@pytest.mark.parametrize("kind", ["page", "pdf"])
def test_a_frame_has_no_origin_runs_one_script_and_may_be_held_by_a_sandboxed_viewer(server, kind):
    reply = server.get(f"/i-disc-frame-{kind}.html")
    policy = reply.headers["Content-Security-Policy"]
    assert policy.startswith("sandbox allow-scripts")
    assert "allow-same-origin" not in policy
    assert "frame-ancestors" not in policy
    assert "script-src 'sha256-" in reply.text[:400]
