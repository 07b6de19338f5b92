import pytest

import rivers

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
