import re
from urllib.parse import quote

import pytest

import garden


def test_one_bad_file_in_a_folder_does_not_stop_the_others(garden_server):
    maps = garden_server.get("/api/maps").json()["maps"]
    assert [entry["name"] for entry in maps] == ["garden", "garden-xtm-gz", "Küche & Hof #1"]
    assert maps[0].pop("revision")
    assert maps[0] == {"name": "garden", "title": garden.TITLE, "topics": 12, "associations": 3}
    assert "broken.xtm" in garden_server.log


def test_a_bad_file_explains_itself_without_the_servers_folders(garden_server):
    reply = garden_server.get("/api/maps/broken/layout")
    assert reply.status_code == 422
    assert re.match(r"broken\.xtm:\d+: ", reply.json()["error"])


def test_a_second_edition_of_a_map_goes_by_its_own_name(garden_server):
    facts = garden_server.get("/api/maps/garden-xtm-gz/scene").json()["map"]
    assert (facts["name"], facts["title"]) == ("garden-xtm-gz", "Packed")


def test_the_layout_has_children_one_ring_beyond_their_parent(garden_server):
    segments = {
        segment["id"]: segment for segment in garden_server.get("/api/maps/garden/layout").json()["segments"]
    }
    assert segments["rose"]["parent"] == "plant"
    assert segments["rose"]["ring"] == segments["plant"]["ring"] + 1
    opened = garden_server.get("/api/maps/garden/layout?root=pest").json()["segments"]
    assert {segment["id"] for segment in opened} == {"pest", "aphid", "slug"}


def test_search_is_paged(garden_server):
    pages = [
        garden_server.get(f"/api/maps/garden/search?q=^rose&limit=1&offset={at}").json() for at in (0, 1)
    ]
    assert [page["total"] for page in pages] == [2, 2]
    assert {hit["id"] for page in pages for hit in page["results"]} == {"rose", "rosemary"}


def test_names_and_ids_beyond_ascii_are_found(garden_server):
    assert garden_server.get(f"/api/maps/{quote('Küche & Hof #1')}/topics/möhre").json()["name"] == "Möhre"


def test_the_batch_of_details_is_what_each_topic_gives_alone(garden_server):
    batch = garden_server.get("/api/maps/garden/details").json()
    scene = garden_server.get("/api/maps/garden/scene").json()
    assert (batch["revision"], batch["final"]) == (scene["map"]["revision"], True)
    drawn = {segment["id"] for segment in scene["segments"] if segment["kind"] != "apron"}
    assert drawn <= {topic["id"] for topic in batch["topics"]}
    for topic in batch["topics"]:
        assert topic == garden_server.get(f"/api/maps/garden/topics/{topic['id']}?limit=50").json()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The garden without its slides, and a course and a map that are too large for one batch."""
    folder = garden.plant(tmp_path_factory.mktemp("site") / "maps").parent
    (folder / "slides.pdf").unlink()
    rows = [f"Part {at}," for at in range(7)] + [f"Unit {at},Part {at // 15}" for at in range(105)]
    rows += [f"Term {at},Unit {at // 20}" for at in range(2100)]
    (folder / "course.csv").write_text("\n".join(["Topic,Parent", *rows]), encoding="utf-8")
    plants = "".join(garden.topic(f"plant{at}", f"Plant {at}", "plant") for at in range(2100))
    (folder / "field.xtm").write_text(garden.xtm(plants), encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def server(serve, folder):
    return serve(*(folder / name for name in ("garden.xtm", "course.csv", "field.xtm")))


def test_a_large_course_has_a_batch_for_each_scene_and_a_large_map_none(server):
    assert server.get("/api/maps/field/details").json()["topics"] == []
    part = server.get("/api/maps/course/search?q=^Part 3$").json()["results"][0]["id"]
    for root in ("", part):
        batch = server.get(f"/api/maps/course/details?root={root}").json()
        drawn = server.get(f"/api/maps/course/layout?root={root}").json()["segments"]
        assert {topic["id"] for topic in batch["topics"]} == {
            each["id"] for each in drawn if each["kind"] != "apron"
        }
        assert not batch["final"]


def test_a_file_that_is_added_later_is_linked_at_once(server, folder):
    def links():
        return [each.get("href") for each in server.get("/api/maps/garden/topics/rose").json()["occurrences"]]

    assert "files/slides.pdf" not in links()
    assert "rose" not in [topic["id"] for topic in server.get("/api/maps/garden/details").json()["topics"]]
    (folder / "slides.pdf").write_bytes(b"%PDF-1.4")
    assert "files/slides.pdf" in links()
