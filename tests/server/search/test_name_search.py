import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from idisc.errors import QueryError
from idisc.graph.normalisation import fold
from idisc.search import name_search

NAMES = [
    "Xerces C++",
    "Xerces Java",
    "La Bohème",
    "Straße",
    "Grønmo",
    "Bayes’ rule",
    "a (b",
    "Ὀδυσσεύς",
    "東京",
    "서울",
    "R2",
]


@pytest.fixture(scope="module")
def queries(new_draft):
    draft = new_draft()
    for index, name in enumerate(NAMES):
        draft.topic(f"t{index:02}", name=name)
    draft.name("t02", "Bohemians")
    return draft.queries()


@pytest.mark.parametrize(
    ("pattern", "names"),
    [
        ("^XERCES", ["Xerces C++", "Xerces Java"]),
        ("boheme", ["La Bohème"]),
        ("BOHÈME$", ["La Bohème"]),
        ("bohe\u0300m.", ["La Bohème"]),
        ("h[èé]me", ["La Bohème"]),
        ("gr[à-ÿ]n", ["Grønmo"]),
        ("stra(ß)e|gronmo", ["Grønmo", "Straße"]),
        ("bayes' rule", ["Bayes’ rule"]),
        ("οδυσσευς", ["Ὀδυσσεύς"]),
        ("^..$", ["R2", "東京", "서울"]),
        (r"^\S\d\z", ["R2"]),
        (r"(?-im)\AR2", ["R2"]),
        (r"\Qc++", ["Xerces C++"]),
        ("", []),
    ],
)
def test_patterns_ignore_case_and_accents(queries, pattern, names):
    found = queries.search(pattern)
    assert [hit["name"] for hit in found["results"]] == names
    assert not found["literal"]


@pytest.mark.parametrize(
    "pattern", [r"\+\sxerces", r"\+\nx", r"(?s)\+.x", r"\+[^a]x", r"\+\Wx", r"\+\Cx", "+\nx"]
)
def test_no_match_spans_two_names(queries, pattern):
    assert queries.search(pattern)["total"] == 0


@pytest.mark.parametrize(("text", "total"), [("C++", 1), ("a (b", 1), ("x)|(y", 0), ("\\", 0), ("[", 0)])
def test_what_is_no_pattern_is_looked_for_as_it_stands(queries, text, total):
    found = queries.search(text)
    assert (found["literal"], found["total"]) == (True, total)


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("(?<=a)b", "Look-behind"),
        ("a(?!b)", "Look-ahead"),
        (r"(a)\1", "back-reference"),
        (r"\pL{1000}", "too large"),
        ("a" * 1001, "at most 1,000"),
    ],
)
def test_what_is_not_supported_is_named(queries, pattern, message):
    with pytest.raises(QueryError, match=message):
        queries.search(pattern)


def test_a_search_that_runs_out_of_time_is_stopped(queries, monkeypatch):
    monkeypatch.setattr(name_search, "TIME_LIMIT_S", -1)
    with pytest.raises(QueryError, match="too long"):
        queries.search("(a*)*b{900}")


def test_a_hit_says_which_other_name_matched(queries):
    assert queries.search("bohemians")["results"][0]["matched"] == "Bohemians"
    assert "matched" not in queries.search("bohem")["results"][0]


def test_whole_names_come_before_beginnings_before_the_rest(draft):
    for name in ("a tree", "tree rotation", "tree"):
        draft.topic(name, "term")
    found = draft.queries().search("Tree", limit=2, offset=0)
    assert [hit["name"] for hit in found["results"]] == ["tree", "tree rotation"]
    assert (found["total"], found["results"][0]["path"]) == (3, ["term"])


def test_a_single_letter_is_ranked_like_longer_text(draft):
    for name in ("a q", "q a", "q", "z"):
        draft.topic(name, "term")
    assert [hit["name"] for hit in draft.queries().search("Q")["results"]] == ["q", "q a", "a q"]


PIECES = st.sampled_from([*"abs2 .^$|", "e*", "r+", "[a-e]", "[^e]", r"\d", "(e|s)", "x?", "c.*"])


@given(st.lists(PIECES, min_size=1, max_size=4).map("".join).filter(str.strip))
def test_hits_are_those_of_matching_each_folded_name_on_its_own(queries, pattern):
    names = {id_: map(fold, queries.topic(id_)["names"]) for id_ in queries.guide()["ids"]}
    expected = {id_ for id_, own in names.items() if any(re.search(pattern, name) for name in own)}
    assert {hit["id"] for hit in queries.search(pattern)["results"]} == expected


@given(st.text(st.sampled_from("\\[]^-(){}?*+|.:QEpé\u0301ßa1,<=\x00\ud800") | st.characters(), max_size=8))
def test_any_text_gets_hits_or_a_message(queries, text):
    try:
        assert queries.search(text)["total"] <= len(NAMES)
    except QueryError as error:
        assert "not supported" in str(error)
