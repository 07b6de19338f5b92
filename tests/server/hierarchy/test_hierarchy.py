import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from topicmaps import TopicMapError, psi

ONTOPOLY = "http://psi.ontopia.net/ontology/"


def path(queries, id_, **presentation):
    return [place["name"] for place in queries.topic(id_, **presentation)["trail"]]


def children(queries, id_):
    return [child["id"] for child in queries.topic(id_)["children"]]


def library(draft):
    """Two rooms, each with two shelves of three books."""
    for shelf in range(4):
        draft.topic(f"shelf{shelf}", "shelf")
        draft.relate("stands-in", shelf=f"shelf{shelf}", room=draft.topic(f"room{shelf // 2}").id)
        for book in range(3):
            draft.relate("lies-on", book=draft.topic(f"book{shelf}{book}", "book").id, shelf=f"shelf{shelf}")
    draft.topic("room0", "room")
    draft.topic("room1", "room")


def test_untyped_types_get_a_generic_ring_and_vocabulary_its_own_wedge(draft, assert_sound):
    library(draft)
    queries = draft.queries()
    assert path(queries, "book00") == ["Topic types", "book"]
    assert path(queries, "lies-on") == ["Vocabulary", "Association types"]
    assert queries.summary()["topics"] == 23
    assert [each["kind"] for each in assert_sound(queries) if each["ring"] == 0] == ["group", "group"]


def test_siblings_sort_by_children_then_associations_then_name(draft):
    for key in ("beta", "Gamma", "Alpha", "linked", "fertile"):
        draft.topic(key, "thing")
    draft.topic("child", "fertile")
    draft.relate("likes", who="linked", what="child")
    assert children(draft.queries(), "thing") == ["fertile", "linked", "Alpha", "beta", "Gamma"]


def test_parents_come_from_the_option_then_the_mark_then_supertypes_then_types(draft):
    for key in "abcd":
        draft.topic(key, "type")
    for key in "abc":
        draft.subtype(key, "supertype")
    draft.mark("marked", "up", "down")
    for key in "ab":
        draft.relate("marked", up="broader", down=key)
    draft.relate("asked", whole="named", part="a")
    queries = draft.queries(hierarchy=["asked"])
    assert [queries.topic(key)["parent"] for key in "abcd"] == ["named", "broader", "supertype", "type"]


def test_the_most_specific_parent_wins_and_the_other_becomes_an_arc(draft):
    draft.mark("in", "up", "down")
    for down, up in (("city", "country"), ("city", "province"), ("province", "country")):
        draft.relate("in", up=up, down=down)
    queries = draft.queries()
    assert path(queries, "city") == ["country", "province"]
    scene = queries.scene()
    [link] = scene["links"]
    assert {scene["segments"][end]["id"] for end in link[2::2]} == {"city", "country"}


def test_a_second_type_becomes_an_arc_but_not_an_association(draft):
    draft.topic("verdi", "person", "composer")
    draft.topic("boito", "person")
    queries = draft.queries()
    scene = queries.scene()
    assert queries.topic("verdi")["parent"] == "composer"
    assert [scene["segments"][end]["id"] for end in scene["links"][0][2::2]] == ["verdi", "person"]
    assert scene["map"]["associations"] == 0


def test_cycles_and_self_typed_topics_have_one_place_each(draft, assert_sound):
    draft.topic("self", "self")
    for child, parent in ("ab", "bc", "ca"):
        draft.subtype(child, parent)
    queries = draft.queries()
    assert {"self", "a", "b", "c"} <= {each["id"] for each in assert_sound(queries)}
    assert len(queries.scene()["links"]) == 1


def test_ten_thousand_levels_fold_and_open(draft, assert_sound):
    for level in range(10_000):
        draft.subtype(f"t{level + 1}", f"t{level}")
    queries = draft.queries()
    assert [each["id"] for each in assert_sound(queries)] == ["t0", "t1", "t2", "t3", "t4"]
    deepest = queries.topic("t10000")
    assert len(deepest["trail"]) == 10_000
    assert "t10000" in {each["id"] for each in assert_sound(queries, deepest["home"])}
    assert queries.search("t10000")["total"] == 1
    assert queries.check_report()["warnings"] == []


def test_an_editors_topics_go_to_a_small_wedge(draft, assert_sound):
    for index in range(200):
        draft.topic(f"{ONTOPOLY}field{index}", ONTOPOLY + "system-topic")
    for type_ in ("album", "track"):
        draft.topic(type_, ONTOPOLY + "topic-type")
        for index in range(5):
            draft.topic(f"{type_}{index}", type_)
    queries = draft.queries()
    assert path(queries, "album0") == ["Topic types", "album"]
    [wedge] = [each for each in assert_sound(queries) if each["name"] == "Vocabulary"]
    assert wedge["topics"] == 202
    assert wedge["end"] - wedge["start"] < 0.55


def test_a_course_keeps_its_order_and_hides_its_vocabulary(draft):
    for key, within in (("z", None), ("z2", "z"), ("z1", "z"), ("lone", None), ("a", None), ("a1", "a")):
        draft.teach(key, within)
    queries = draft.queries()
    scene = queries.scene()
    assert [each["id"] for each in scene["segments"] if each["order"] >= 0] == [
        "z",
        "z2",
        "z1",
        "lone",
        "a",
        "a1",
    ]
    assert queries.summary() == {"name": "test", "title": "course", "topics": 6, "associations": 0}
    assert scene["map"]["course"]
    assert queries.topic("z")["occurrences"] == []


def test_a_map_without_hierarchy_is_grouped_by_community(draft):
    for hub in ("sun", "star"):
        for index in range(8):
            draft.relate("near", one=hub, other=f"{hub}{index}")
            draft.relate("near", one=f"{hub}{index}", other=f"{hub}{(index + 1) % 8}")
    draft.relate("near", one="sun0", other="star0")
    queries = draft.queries()
    for hub in ("sun", "star"):
        group = queries.topic(queries.topic(hub)["parent"])
        assert (group["kind"], group["name"], group["id"][0]) == ("group", hub, "~")
        assert {child["id"] for child in group["children"]} == {hub, *(f"{hub}{index}" for index in range(8))}


def test_a_large_graph_keeps_its_communities_together(draft, assert_sound):
    chance = random.Random(1)
    for village in range(20):
        for _ in range(300):
            draft.relate(
                "knows", one=f"v{village}-{chance.randrange(60)}", other=f"v{village}-{chance.randrange(60)}"
            )
        draft.relate("knows", one=f"v{village}-0", other=f"v{(village + 1) % 20}-1")
    queries = draft.queries()
    groups = [each["id"] for each in assert_sound(queries) if each["id"].startswith("~group")]
    assert len(groups) == 20
    assert all(len({child.partition("-")[0] for child in children(queries, group)}) == 1 for group in groups)


def test_types_that_form_a_tree_are_offered_alone_and_chained(draft):
    library(draft)
    queries = draft.queries()
    offered = {each["name"]: each["id"] for each in queries.scene()["map"]["arrangements"]}
    assert list(offered) == ["Type", "room › shelf › book", "lies-on", "stands-in"]
    presentation = queries.presentation(offered["room › shelf › book"], None)
    assert path(queries, "book21", presentation=presentation) == ["room", "room1", "shelf2"]
    assert queries.scene(None, presentation)["map"]["arrangement"] == "stands-in,lies-on"
    assert (
        queries.presentation("gone", None)
        == queries.presentation(offered["Type"], None)
        == queries.presentation(None, None)
    )


def test_the_option_chains_types_and_can_name_the_parents_role(draft):
    library(draft)
    assert path(draft.queries(hierarchy=["STANDS-IN", "lies-on:shelf"]), "book21") == [
        "room",
        "room1",
        "shelf2",
    ]
    assert draft.queries(hierarchy=["lies-on:book"]).topic("shelf0")["parent"] == "book00"


def test_a_type_can_be_named_by_its_subject_identifier(draft):
    draft.relate("http://example.org/in", up="a", down="b")
    assert draft.queries(hierarchy=["http://example.org/in:up"]).topic("b")["parent"] == "a"


@pytest.mark.parametrize(
    ("asked", "message"),
    [("lies-in", "Did you mean “lies-on”.*“stands-in”"), ("lies-on:room", "no role “room”.*“book”")],
)
def test_a_wrong_name_gets_the_candidates(draft, asked, message):
    library(draft)
    with pytest.raises(TopicMapError, match=message):
        draft.queries(hierarchy=[asked])


def test_an_empty_map_has_an_empty_disc(draft):
    queries = draft.queries()
    assert queries.scene()["segments"] == []
    assert queries.search(".")["total"] == queries.search("a")["total"] == 0
    assert queries.check_report() == {
        "topics": 0,
        "associations": 0,
        "occurrences": 0,
        "rings": 0,
        "warnings": [],
    }
    queries.warm()


KEYS = st.sampled_from([*"abcdefghijklmnopqrstuvwx", "in", "up", ONTOPOLY + "x", psi.TOPIC_NAME])
STATEMENTS = st.tuples(st.sampled_from(["type", "subtype", "in", "near", "three", "one"]), KEYS, KEYS, KEYS)


@given(st.lists(STATEMENTS, max_size=50, unique=True), st.randoms())
def test_any_map_gives_a_sound_disc_whatever_its_order(new_draft, assert_sound, statements, chance):
    def build(statements):
        draft = new_draft()
        draft[ONTOPOLY + "x"], draft[psi.TOPIC_NAME]
        draft.mark("in", "up", "down")
        for kind, one, other, third in statements:
            if kind == "type" and draft[other] not in draft[one].types:
                draft.topic(one, other)
            elif kind == "subtype":
                draft.subtype(one, other)
            elif kind != "type":
                roles = [("up", one), ("down", other), ("by", third)][: {"three": 3, "one": 1}.get(kind, 2)]
                draft.relate(kind, *roles)
        return draft.queries()

    queries = build(statements)
    segments = assert_sound(queries)
    assert segments == build(chance.sample(statements, len(statements))).layout()["segments"]
    for id_ in queries.guide()["ids"][::5]:
        assert_sound(queries, id_)
        scene = queries.scene(id_)
        assert all(
            -len(scene["exits"]) <= end < len(scene["segments"]) for x in scene["links"] for end in x[2::2]
        )
        assert queries.topic(id_)["id"] == id_
        assert id_ not in [each["id"] for each in queries.similar(id_)["results"]]
    for arrangement in queries.scene()["map"]["arrangements"]:
        assert_sound(queries, presentation=queries.presentation(arrangement["id"], None))
    assert queries.check_report()["topics"] == queries.summary()["topics"]


def test_the_authors_association_types_come_before_an_editors(draft):
    for index in range(3):
        draft.relate(ONTOPOLY + "has-field", owner="album", field=f"field{index}")
    draft.relate("recorded", band="beatles", work="help")
    assert [each["name"] for each in draft.queries().scene()["types"]] == ["recorded", "has field"]


def test_the_children_of_a_single_root_are_the_main_branches(draft):
    for field in ("art", "law"):
        draft.subtype(field, "concept")
        for index in range(5):
            draft.subtype(f"{field}{index}", field)
    branches = {piece.id: piece.branch for piece in draft.queries().drawing().nodes}
    assert [branches[key] for key in ("concept", "art", "art4", "law", "law0")] == [-1, 0, 0, 1, 1]
