"""Concepts and links that were found in the text: the replies say so, and they give way to the author's."""

import pytest

import optics
from idisc.maps.loading import Options, load
from topicmaps import psi
from topicmaps.errors import TopicMapError


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return load(optics.write(tmp_path_factory.mktemp("found")))


def found_in(items):
    return {each["name"] for each in items if each.get("found")}


def book(draft, chapters, sections, found):
    """Every other section has `found` concepts."""
    for chapter in range(chapters):
        draft.teach(f"c{chapter}")
        for section in (f"c{chapter}s{number}" for number in range(sections)):
            draft.teach(section, f"c{chapter}")
            for concept in (f"{section}f{number}" for number in range(found * (section[-1] in "02468"))):
                draft.topic(concept, psi.TERM, psi.FOUND)
                draft.teach(concept, section)
    return draft.queries()


def test_every_reply_says_which_concepts_and_links_were_found(course):
    concepts = {"focal length", "refractive index"}
    scene, guide = course.scene(), course.guide()
    assert found_in(scene["segments"]) == found_in(course.layout()["segments"]) == concepts
    assert found_in(scene["types"]) == {"Mentions", "Builds on"}
    assert found_in(course.topic("lenses")["children"]) == {"focal length"}
    assert found_in(course.search("e")["results"]) == concepts
    assert found_in(course.find("focal length")["results"]) == {"focal length"}
    assert course.topic("term-focal-length")["found"] and "found" not in course.topic("lenses")
    assert {guide["ids"][order] for order in guide["found"]} == {"term-focal-length", "term-refractive-index"}


def test_a_hint_names_its_concepts_and_is_no_prerequisite(course):
    [hint] = [each for each in course.topic("mirrors")["associations"] if each["type"] == "Builds on"]
    assert hint["concepts"] == [{"id": "term-focal-length", "name": "focal length", "found": True}]
    assert course.prerequisites("mirrors")["results"] == course.guide()["requires"] == []


def test_hints_cannot_be_made_prerequisites(tmp_path):
    with pytest.raises(TopicMapError, match="only hints"):
        load(optics.write(tmp_path), Options(requires="Builds on"))


def test_nothing_waits_for_a_found_concept(draft):
    draft.topic("concept", psi.TERM, psi.FOUND)
    draft.teach("concept")
    draft.teach("lesson", requires=["concept"])
    assert draft.queries().guide()["requires"] == []


def test_sections_keep_their_angles_and_most_of_their_depth(new_draft, assert_sound):
    plain, rich = book(new_draft(), 6, 4, 0), book(new_draft(), 6, 4, 5)
    angles = [
        [each[edge] for each in assert_sound(queries) if each["kind"] == "topic" and "found" not in each]
        for edge in ("start", "end")
        for queries in (plain, rich)
    ]
    assert angles[1] == pytest.approx(angles[0]) and angles[3] == pytest.approx(angles[2])
    *_, sections, concepts = (ring["outer"] - ring["inner"] for ring in rich.scene()["rings"])
    assert concepts < sections / 4


def test_a_found_concept_lies_within_its_section(new_draft):
    segments = {each["id"]: each for each in book(new_draft(), 6, 4, 5).layout()["segments"]}
    concepts = [each for each in segments.values() if "found" in each]
    assert len(concepts) == 60
    for each in concepts:
        assert (
            segments[each["parent"]]["start"]
            <= each["start"]
            < each["end"]
            <= segments[each["parent"]]["end"]
        )


def test_on_a_full_disc_the_found_concepts_fold_and_every_section_stays(draft, assert_sound):
    queries = book(draft, 10, 70, 3)
    segments = assert_sound(queries)
    assert sum(each["kind"] == "topic" for each in segments) == 710
    assert not found_in(segments) and not queries.guide()["generated"]
    assert "c0s0f0" in found_in(assert_sound(queries, queries.topic("c0s0f0")["home"]))
