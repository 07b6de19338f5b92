import re
from urllib.parse import quote

import garden


def test_one_bad_file_in_a_folder_does_not_stop_the_others(garden_server):
    maps = garden_server.get("/api/maps").json()["maps"]
    assert [entry["name"] for entry in maps] == ["garden", "garden-xtm-gz", "Küche & Hof #1"]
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
