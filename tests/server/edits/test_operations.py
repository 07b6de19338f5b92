import json

import pytest
from click.testing import CliRunner

import garden
import optics
import topicmaps
from edited import Edited
from idisc.cli import main
from idisc.edits import review
from idisc.edits.material import stored
from idisc.errors import QueryError
from instructor import op

PLACES = """
#PREFIX h @"http://www.techquila.com/psi/hierarchy/#"
[in : h:hierarchical-relation-type] [area : h:superordinate-role-type] [spot : h:subordinate-role-type]
in(north : area, oslo : spot) in(north : area, umea : spot) in(south : area, rome : spot)
"""


@pytest.fixture
def plain(tmp_path):
    return Edited(garden.plant(tmp_path / "maps"))


def run(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result.stdout


def test_a_merged_topic_hands_over_its_name_children_material_and_links(plants):
    plants.edit(op("merge", "seeds.sowing", into="water.drought"), op("merge", "final-exam", into="water"))
    assert plants.queries.topic("water.drought")["names"] == ["Drought", "Sowing"]
    assert plants.links("water.drought") == {("refers to", "water.watering")}
    assert plants.children("water")[-1] == "final-exam.part-one"
    assert plants.queries.find("explains")["results"][0]["id"] == "water.drought"
    assert plants.queries.find("xylophone")["results"][0]["id"] == "water"


def test_merging_does_not_publish_what_is_hidden(plants):
    with pytest.raises(QueryError, match="merging would publish it"):
        plants.edit(op("hide", "final-exam"), op("merge", "final-exam.part-one", into="water"))


def test_links_of_a_new_type_and_prerequisites_come_and_go(plants):
    plants.edit(op("link", source="water", to="seeds", name="wakes"))
    (wakes,) = [each["id"] for each in review.link_types(plants.queries) if each["name"] == "wakes"]
    plants.edit(
        op("link", source="water", to="final-exam", type=wakes),
        op("link", source="water", to="seeds", type="_requires"),
        op("link", source="final-exam", to="water", type="_requires"),
    )
    assert [each["id"] for each in plants.queries.prerequisites("final-exam")["results"]] == [
        "seeds",
        "water",
    ]
    reason = (
        "“Seeds” cannot require “Final exam”, because “Final exam” requires “Water”, which requires “Seeds”."
    )
    with pytest.raises(QueryError, match=reason):
        plants.edit(op("link", source="seeds", to="final-exam", type="_requires"))
    with pytest.raises(QueryError, match="cannot be merged into “Seeds”, because “Final exam” requires"):
        plants.edit(op("merge", "final-exam", into="seeds"))
    plants.edit(op("unlink", source="water", to="seeds", type=wakes))
    assert plants.links("water") == {
        ("wakes", "final-exam"),
        ("requires", "seeds"),
        ("is needed for", "final-exam"),
    }


def test_found_concepts_are_kept_or_dropped_and_their_lessons_stay_whole(tmp_path):
    course = Edited(optics.write(tmp_path))
    files, found = course.files(), review.found(course.queries)["concepts"]
    assert {each["id"]: each["home"]["id"] for each in found}["term-focal-length"] == "lenses"
    course.edit(op("keep", "term-focal-length"), op("delete", "term-refractive-index"))
    assert "found" not in course.queries.topic("term-focal-length")
    assert course.links("term-focal-length") == {("is used in", "mirrors")}
    assert len(review.found(course.queries)["concepts"]) == len(found) - 2
    assert course.files() == files


def test_in_a_plain_map_untouched_topics_keep_their_order(plain):
    before, kinds = plain.children("plant"), [each["id"] for each in plain.queries.layout()["segments"]]
    plain.edit(op("delete", "aphid"), op("link", source="slug", to="rosemary", type="eats"))
    assert plain.children("plant") == before == ["möhre", "rose", "rosemary"]
    assert [each["id"] for each in plain.queries.layout()["segments"]] == [
        each for each in kinds if each != "aphid"
    ]
    plain.edit(op("reorder", "rosemary", before="möhre"))
    assert plain.children("plant") == ["rosemary", "möhre", "rose"]
    assert not plain.queries.scene()["map"]["course"]
    assert plain.queries.topic("rosemary")["occurrences"] == []


def test_a_move_is_said_in_the_maps_own_terms(plain, tmp_path):
    plain.edit(op("move", "rosemary", parent="pest"), op("move", "slug", parent="rose"))
    assert [each["id"] for each in plain.queries.topic("rosemary")["types"]] == ["pest"]
    assert (plain.children("rose"), plain.queries.topic("slug")["types"][0]["id"]) == (["slug"], "pest")

    (tmp_path / "places.ltm").write_text(PLACES)
    places = Edited(tmp_path / "places.ltm")
    places.edit(op("move", "umea", parent="south"))
    assert places.children("south") == ["rome", "umea"]
    assert {each.type.id for each in places.queries.graph.map.associations} == {"in"}
    with pytest.raises(QueryError, match="cannot go under"):
        places.edit(op("move", "south", parent="umea"))
    places.edit(op("link", source="oslo", to="south", type="in"))
    assert places.children("south") == ["rome", "umea", "oslo"]


@pytest.mark.parametrize(("source", "target"), [("slug", "rose"), ("rose", "slug")])
def test_topics_get_the_roles_that_their_kind_plays_whichever_way_a_link_is_drawn(plain, source, target):
    plain.edit(op("link", source=source, to=target, type="eats"))
    assert {each["role"] for each in plain.queries.topic("slug")["associations"]} == {"eater"}


def test_an_order_that_the_disc_would_not_show_is_refused(tmp_path):
    (tmp_path / "many.ltm").write_text("".join(f"[t{number} : thing]" for number in range(1200)))
    many = Edited(tmp_path / "many.ltm")
    for edit in (op("reorder", "t7"), op("add", name="New", parent="thing", before="t3")):
        with pytest.raises(QueryError, match="files them by the alphabet"):
            many.edit(edit)
    many.edit(op("move", "t9", parent="t1"), op("move", "t8", parent="t1"), op("reorder", "t8", before="t9"))
    assert many.children("t1") == ["t8", "t9"]


def test_what_was_hidden_in_a_chosen_hierarchy_stays_hidden_without_that_option(tmp_path):
    path = garden.plant(tmp_path / "maps")
    Edited(path, hierarchy=("eats:food",)).edit(op("hide", "möhre"))
    run("convert", path, tmp_path / "out.jtm")
    assert not {"möhre", "slug"} & {each.id for each in topicmaps.read(tmp_path / "out.jtm").topics}


def test_every_command_gives_the_edited_map(plants, tmp_path):
    course, out = plants.path, tmp_path / "out"
    run("build", course, "-o", out / "map.xtm")
    file = stored.store(plants.map.file, "sheet.txt", [b"Exercises"])
    plants.edit(
        op("rename", "water", name="Hydration"), op("hide", "final-exam"), op("attach", "water", file=file)
    )
    assert run("search", course, "Hydration").startswith("water\t")
    assert not run("search", course, "xylophone", "--text")
    assert json.loads(run("check", course, "--json", "--concepts", "marked"))["topics"] == 8
    run("export", course, "-o", tmp_path / "disc.svg")
    assert "Hydration" in (tmp_path / "disc.svg").read_text("utf-8")
    run("build", course, "-o", out / "map.xtm")
    written = {path.name: path.read_bytes() for path in out.rglob("*") if path.is_file()}
    assert b"Hydration" in written["map.xtm"] and written["sheet.txt"] == b"Exercises"
    assert not [
        name for name, content in written.items() if b"xylophone" in content or b"Final exam" in content
    ]


def test_a_converted_map_takes_its_attachments_along(plain, tmp_path):
    plain.edit(op("attach", "slug", file=stored.store(plain.map.file, "slug.txt", [b"slime"])))
    run("convert", plain.path, tmp_path / "out.xtm")
    assert Edited(tmp_path / "out.xtm").files() == {"slug.txt": b"slime"}


def test_a_file_from_a_later_release_is_refused_and_not_ignored(plants):
    plants.map.file.write_text('{"format": "i-Disc edits", "version": 2}\n')
    result = CliRunner().invoke(main, ["check", str(plants.path)])
    assert (
        result.exit_code == 1 and "course.idisc-edits:1: These edits were saved by a later" in result.output
    )
