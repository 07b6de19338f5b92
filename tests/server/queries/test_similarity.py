from math import dist, log, sqrt

import pytest


def test_similarity_agrees_with_a_worked_example(draft):
    for name in ("binary tree", "binary heap", "hash table"):
        draft.topic(name)
    draft.occurrence("binary heap", "A tree in a tree's array.", "urn:idisc:psi:description")
    draft.relate(
        "urn:idisc:psi:uses", ("urn:idisc:psi:user", "hash table"), ("urn:idisc:psi:used", "binary tree")
    )

    def vector(**counts):
        topics_with = {"binary": 3, "tree": 3, "hash": 2, "table": 2, "heap": 1, "array": 1}
        raw = {
            word: (1 + log(count)) * (1 + log(4 / (1 + topics_with[word]))) for word, count in counts.items()
        }
        return {word: weight / sqrt(sum(each**2 for each in raw.values())) for word, weight in raw.items()}

    tree = vector(binary=3, tree=3, hash=1, table=1)
    others = [vector(hash=3, table=3, binary=1, tree=1), vector(binary=3, heap=3, tree=2, array=1)]
    results = draft.queries().similar("binary tree")["results"]
    assert [each["id"] for each in results] == ["hash table", "binary heap"]
    for result, other in zip(results, others, strict=True):
        assert result["score"] == pytest.approx(
            sum(tree[word] * other.get(word, 0) for word in tree), abs=1e-4
        )
    assert results[1]["shared"] == ["binary", "tree"]


def test_the_spring_map_keeps_like_with_like_and_is_the_same_each_time(draft):
    for name in (
        "red tree",
        "red tree node",
        "red tree leaf",
        "red wine",
        "red wine cask",
        "red wine cork",
        "salt",
    ):
        draft.topic(name)
    draft.topic("red")
    similar = draft.queries().similar("red")
    assert similar == draft.queries().similar("red")
    assert similar["different"]["id"] == "salt"
    at = {node["id"]: (node["x"], node["y"]) for node in similar["nodes"]}
    assert at["red"] == (0, 0)
    assert all(abs(value) <= 1 for point in at.values() for value in point)
    assert dist(at["red tree node"], at["red tree"]) < dist(at["red tree node"], at["red wine"])
    assert min(dist(at[one], at[other]) for one in at for other in at if one != other) > 0.15


def test_a_topic_without_words_in_common_has_no_similar_ones(draft):
    draft.topic("x")
    similar = draft.queries().similar("x")
    assert (similar["results"], similar["different"], len(similar["nodes"])) == ([], None, 1)


def test_each_pinned_topic_pulls_the_others_by_its_similarity_to_them(draft):
    for name in ("red", "wine", "red wine", "red tree", "wine cask", "salt"):
        draft.topic(name)
    queries = draft.queries()
    reply = queries.pulls("red\nwine")
    assert [each["id"] for each in reply["poles"]] == ["red", "wine"]
    pulls = {each["id"]: each["pulls"] for each in reply["nodes"]}
    scores = [
        {each["id"]: each["score"] for each in queries.similar(id_)["results"]} for id_ in ("red", "wine")
    ]
    assert pulls == {
        id_: [each.get(id_, 0) for each in scores] for id_ in ("red wine", "red tree", "wine cask")
    }
    assert reply["nodes"][0]["id"] == "red wine"
