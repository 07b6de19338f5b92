import pytest

from idisc.queries import MapQueries
from topicmaps import psi

LANGUAGE = "http://www.topicmaps.org/xtm/1.0/language.xtm#"


@pytest.mark.parametrize(
    ("wishes", "name"),
    [
        (None, "Florence"),
        ("it", "Firenze"),
        ("de-CH, it;q=0.8", "Florenz"),
        ("it;q=0.2, de;q=0.9", "Florenz"),
        ("sv, it", "Firenze"),
        ("en-US, en, de;q=0.5", "Florence"),
        ("nb-NO", "Firenze på norsk"),
        ("it;q=0, *, ;;q=x", "Florence"),
    ],
)
def test_names_follow_the_readers_languages(draft, wishes, name):
    draft.name("Florence", "Firenze", LANGUAGE + "it")
    draft.name("Florence", "Florenz", "http://psi.oasis-open.org/iso/639/#deu")
    draft.name("Florence", "Firenze på norsk", "Norwegian")
    draft.name("Florence", "FI", "abbreviation")
    queries = draft.queries()
    assert queries.topic("Florence", presentation=queries.presentation(None, wishes))["name"] == name
    assert [each["name"] for each in queries.scene()["map"]["languages"]] == [
        "Default",
        "Deutsch",
        "Italiano",
        "Norsk",
    ]


def test_a_map_without_languages_offers_none(draft):
    draft.name("a", "A", "short")
    queries = draft.queries()
    assert queries.presentation(None, "de") == queries.presentation(None, None)
    assert (queries.scene()["map"]["languages"], queries.scene()["map"]["language"]) == ([], None)


def test_a_display_variant_stands_in_for_its_name_and_a_sort_key_does_not(draft):
    draft["song"].names = []
    variants = [("yesterday, song", psi.SORT), ("Yesterday", psi.XTM1_DISPLAY, LANGUAGE + "en")]
    draft.name("song", "Yesterday (4711)", variants=variants)
    queries = draft.queries()
    assert (queries.topic("song")["name"], queries.topic("song")["names"]) == (
        "Yesterday",
        ["Yesterday (4711)"],
    )
    assert [queries.search(text)["total"] for text in ("4711", "^yesterday$", ", song")] == [1, 1, 0]


@pytest.mark.parametrize(
    ("identifier", "label"),
    [("http://example.org/wiki/Caf%C3%A9_society/", "Café society"), ("urn:x:birthDate", "birth Date")],
)
def test_a_nameless_topic_is_labelled_from_its_identifier(draft, identifier, label):
    topic = draft[identifier]
    queries = draft.queries()
    assert queries.topic(topic.id)["name"] == label
    assert queries.search(label)["total"] == 1


def test_a_word_that_all_identifiers_share_is_left_out(draft):
    topics = [draft[f"http://example.org/synset-walk-{index}"] for index in range(20)]
    assert draft.queries().topic(topics[3].id)["name"] == "walk 3"


def test_an_association_is_worded_from_the_topics_side(draft):
    draft.name("use", "used by", "used")
    draft.relate("use", used="expat", user="tdom")
    draft.relate("beats", winner="rock", loser="scissors")
    draft.relate("beats", winner="paper", loser="rock")
    queries = draft.queries()
    wordings = {
        key: [each["wording"] for each in queries.topic(key)["association_groups"]]
        for key in ("expat", "tdom", "rock")
    }
    assert wordings == {"expat": ["used by"], "tdom": ["use"], "rock": ["beats: loser", "beats: winner"]}


def test_unary_wide_and_reflexive_associations_are_listed_once_as_they_are(draft):
    draft.relate("unfinished", work="a")
    draft.relate("killed", victim="a", killer="b", weapon="c")
    draft.relate("admires", fan="a", idol="a")
    listed = {
        each["type"]: [other["id"] for other in each["others"]]
        for each in draft.queries().topic("a")["associations"]
    }
    assert listed == {"unfinished": [], "killed": ["b", "c"], "admires": ["a"]}
    assert sorted(len(link[2::2]) for link in draft.queries().scene()["links"]) == [1, 2, 3]


@pytest.mark.parametrize(
    ("name", "title"),
    [("art-of-noise", "Art of noise"), ("XML_tools-tm", "XML tools"), ("term-2025-26", "Term 2025-26")],
)
def test_a_map_without_a_title_is_called_after_its_file(draft, name, title):
    assert MapQueries(draft.map, name).summary()["title"] == title
