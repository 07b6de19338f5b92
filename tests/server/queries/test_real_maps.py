import json

import pytest

SMALL = [
    *("xmltools-tm.xtm", "GCL-2-1.xtm", "JillsMusic.xtm", "jill.xtm", "tm-standards.xtm", "tmworld.xtm"),
    *("pokemon.ltm", "art-of-noise.xtm", "wordnet-entailment.xtm"),
]
LARGE = ["ItalianOpera.xtm", "opera-missing-merges.xtm", "mondial.xtm.gz", "royal92.xtm.gz", "freedb.xtm.gz"]


def by_name(queries, name):
    return queries.search(name)["results"][0]["id"]


def test_xmltools_gives_the_answers_counted_independently(real):
    queries = real("maps/xmltools-tm.xtm")
    report = queries.check_report()
    assert (report["topics"], report["associations"], report["rings"]) == (602, 919, 3)
    products = [each for each in queries.layout()["segments"] if each["parent"] == "TMTT_Product"]
    assert len(products) == queries.topic("TMTT_Product")["children_total"] == 234
    leaders = [(each["name"], each["associations"]) for each in products[:4]]
    assert leaders == [("expat", 20), ("4Suite", 17), ("Xerces Java", 17), ("libxml", 16)]
    expat = queries.topic("P_expat")
    assert (expat["names"], len(expat["occurrences"]), len(expat["associations"])) == (
        ["expat", "XMLTok"],
        8,
        20,
    )
    assert ("used by", 16) in [(each["wording"], each["total"]) for each in expat["association_groups"]]
    assert queries.search("^xerces")["total"] == 3


@pytest.mark.parametrize("name", SMALL)
def test_a_small_map_is_drawn_whole(real, assert_sound, name):
    queries = real(f"maps/{name}")
    assert not any(each["folded"] for each in assert_sound(queries))
    for arrangement in json.loads(json.dumps(queries.scene()))["map"]["arrangements"]:
        assert_sound(queries, presentation=queries.presentation(arrangement["id"], None))


@pytest.mark.parametrize("name", LARGE)
def test_any_topic_of_a_large_map_is_at_most_four_clicks_away(real, assert_sound, name):
    queries = real(f"maps/{name}")
    wedges = [each for each in assert_sound(queries) if each["folded"]]
    for _ in range(3):
        # A wedge that is drawn whole when opened leads no further.
        opened = [each for each in wedges if each["topics"] > 200 or each["kind"] != "range"]
        wedges = [each for wedge in opened for each in assert_sound(queries, wedge["id"]) if each["folded"]]
    assert not wedges


@pytest.mark.parametrize(
    ("name", "arrangement", "topic", "path"),
    [
        (
            "xmltools-tm.xtm",
            "category › subcategory › software product",
            "expat",
            ["Parsers and engines", "XML parsers"],
        ),
        ("mondial.xtm.gz", "Contained in", "Freiburg im Breisgau", ["Germany", "Baden Wurttemberg"]),
    ],
)
def test_a_map_can_be_arranged_by_its_unmarked_tree(real, name, arrangement, topic, path):
    queries = real(f"maps/{name}")
    [by] = [each["id"] for each in queries.scene()["map"]["arrangements"] if each["name"] == arrangement]
    assert (
        queries.search(topic, presentation=queries.presentation(by, None))["results"][0]["path"][-2:] == path
    )


@pytest.mark.parametrize(("name", "subject"), [("JillsMusic.xtm", "Track"), ("GCL-2-1.xtm", "Concept")])
def test_an_editors_map_shows_its_subject(real, name, subject):
    segments = real(f"maps/{name}").layout()["segments"]
    widths = {each["name"]: each["end"] - each["start"] for each in segments if each["topics"]}
    assert widths[subject] > 4
    assert widths["Vocabulary"] < 0.7


def test_metacademy_gives_the_prerequisites_counted_independently(real, assert_sound):
    queries = real("courses/metacademy.csv")
    assert (queries.summary()["topics"], len(queries.guide()["requires"])) == (392, 964)
    assert all(each["kind"] == "group" for each in assert_sound(queries) if each["ring"] == 0)
    names = [each["name"] for each in queries.prerequisites(by_name(queries, "Bayes' rule"))["results"]]
    assert names == ["probability", "conditional probability"]
    counts = [
        len(queries.prerequisites(by_name(queries, name))["results"])
        for name in ("backpropagation", "Kalman filter")
    ]
    assert counts == [14, 40]
