import pytest

from idisc.maps import loading

MAP = """@"utf-8"
[city = "City"] [country = "Country"] [river = "River"]
[spain : country = "Spain"] [argentina : country = "Argentina"]
[c1 : city = "Córdoba"] [c2 : city = "Córdoba"] [madrid : city = "Madrid"]
[j1 : country = "Jordan"] [j2 : river = "Jordan"]
[t1 : river = "Twin"] [t2 : river = "Twin"]
trades(c1 : seller, spain : buyer) trades(c2 : seller, argentina : buyer) trades(madrid : seller, c2 : buyer)
trades(j1 : seller, argentina : buyer) trades(spain : seller, argentina : buyer)
"""


@pytest.fixture(scope="module")
def queries(tmp_path_factory):
    path = tmp_path_factory.mktemp("namesakes") / "world.ltm"
    path.write_text(MAP, encoding="utf-8")
    return loading.load(path)


@pytest.mark.parametrize(
    "expected",
    [
        {"j1": "Country", "j2": "River"},
        {"c1": "Spain", "c2": "Argentina"},
        {"t1": "#1", "t2": "#2"},
        {"madrid": None},
    ],
    ids=["by their parents", "by their partners", "by a number", "not where the name is unique"],
)
def test_namesakes_are_told_apart(queries, expected):
    assert {id_: queries.topic(id_).get("qualifier") for id_ in expected} == expected


def test_children_and_partners_come_with_their_qualifiers_and_counts(queries):
    children = queries.topic("city")["children"]
    assert [(each["id"], each.get("qualifier"), each["associations"]) for each in children] == [
        ("c2", "Argentina", 2),
        ("c1", "Spain", 1),
        ("madrid", None, 1),
    ]
    [partner] = queries.topic("madrid")["associations"][0]["others"]
    assert (partner["qualifier"], partner["associations"]) == ("Argentina", 2)
