import json

import networkx
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import topicmaps
from topicmaps import atomic, psi
from topicmaps.model import Name, Occurrence, Topic

references = st.sampled_from(
    [
        "ii:#a",
        "ii:#b",
        "ii:#1",
        "ii:#é",
        "ii:other.xtm#a",
        "si:urn:x",
        "si:a b%2F",
        "sl:../up",
        "si:" + psi.TYPE,
    ]
)
texts = st.text(
    st.characters(codec="utf-8", exclude_categories=["Cc", "Cn"]) | st.sampled_from("<&\r\n\t"), max_size=8
)
links = st.text("ab/.#?%:[ é20", max_size=6)
identifiers = st.lists(st.sampled_from(["#a", "#b", "#c", "urn:x", "other.xtm#a"]), max_size=2)
scopes = st.lists(references, max_size=2)


def statements(required, **optional):
    marks = {"reifier": references, "item_identifiers": identifiers}
    return st.lists(st.fixed_dictionaries(required, optional=marks | optional), max_size=3)


def valued(**optional):
    datatypes = st.sampled_from([psi.STRING, psi.INTEGER, "urn:datatype"])
    return statements({"value": texts}, datatype=datatypes, scope=scopes, **optional) | statements(
        {"value": links, "datatype": st.just(psi.ANY_URI)}, scope=scopes, **optional
    )


topics = st.fixed_dictionaries(
    {"item_identifiers": identifiers, "subject_identifiers": identifiers},
    optional={
        "subject_locators": st.lists(links, max_size=1),
        "instance_of": scopes,
        "names": statements({"value": texts}, type=references, scope=scopes, variants=valued()),
        "occurrences": valued(type=references),
    },
)
roles = statements({"type": references, "player": references})
maps = st.fixed_dictionaries(
    {
        "topics": st.lists(topics, max_size=4),
        "associations": statements({"roles": roles}, type=references, scope=scopes),
    },
    optional={"reifier": references},
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow], max_examples=80)
@given(maps)
def test_any_map_reads_back_the_same(read_text, canonical, tmp_path, content):
    original = read_text(json.dumps({"version": "1.1", "item_type": "topicmap", **content}))
    for path in (tmp_path / "copy.xtm", tmp_path / "copy.jtm"):
        topicmaps.write(original, path)
        copy = topicmaps.read(path, strict=True)
        assert canonical(copy) == canonical(original)
        assert {topic.id for topic in copy.topics} == {topic.id for topic in original.topics}


@pytest.mark.parametrize("name", ["copy.xtm", "COPY.JTM", "copy.xtm.gz"])
def test_writing_is_repeatable_and_names_no_folder(rivers, canonical, tmp_path, name):
    path = tmp_path / name
    topicmaps.write(topicmaps.read(rivers), path)
    first = path.read_bytes()
    assert b"file:" not in first
    assert canonical(topicmaps.read(path, strict=True)) == canonical(topicmaps.read(rivers))
    topicmaps.write(topicmaps.read(rivers), path)
    assert path.read_bytes() == first


def test_a_map_made_by_hand_keeps_its_ids(tmp_path, topics_of):
    kind = Topic("note", subject_identifiers=["urn:note"])
    topic = Topic("1st", names=[Name("First", Topic(subject_identifiers=[psi.TOPIC_NAME]))])
    topic.occurrences = [Occurrence("text", psi.STRING, kind)]
    topicmaps.write(topicmaps.TopicMap(topics=[topic]), tmp_path / "map.xtm")
    copy = topics_of(topicmaps.read(tmp_path / "map.xtm", strict=True))
    assert (copy["1st"].names[0].value, copy["1st"].occurrences[0].type) == ("First", copy["note"])


def test_canonical_xtm_is_sorted_and_has_plain_numbers(read_text, tmp_path):
    topicmaps.write(read_text("b a: +01.50."), tmp_path / "map.cxtm")
    assert (tmp_path / "map.cxtm").read_text().replace("\n", "") == (
        '<topicMap><topic number="1"><itemIdentifiers><locator>#a</locator></itemIdentifiers></topic>'
        '<topic number="2"><itemIdentifiers><locator>#b</locator></itemIdentifiers><occurrence number="1">'
        f'<value>1.5</value><datatype>{psi.DECIMAL}</datatype><type topicref="1"></type></occurrence>'
        "</topic></topicMap>"
    )


def test_graphml_has_edges_for_pairs_and_nodes_for_other_associations(read_text, tmp_path):
    topicmaps.write(
        read_text('a isa k; - "A & <B>". r(p: a, q: b) s(p: a, q: b, p: c)'), tmp_path / "m.graphml"
    )
    graph = networkx.read_graphml(tmp_path / "m.graphml")
    assert graph.nodes["a"]["label"] == "A & <B>"
    assert graph.edges["a", "k"]["kind"] == "type"
    assert graph.edges["a", "b"] == {
        "label": "r",
        "kind": "association",
        "source_role": "p",
        "target_role": "q",
    }
    assert sorted(graph.successors("~2")) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("map.xtm", "U\\+0000"), ("map.ltm", "use one of .xtm"), ("no/map.jtm", "cannot be written")],
)
def test_a_failed_write_says_why_and_leaves_the_old_file(read_text, tmp_path, name, cause):
    topic_map = read_text('t - "\\u0000".', "map.xtm")
    with pytest.raises(topicmaps.TopicMapError, match=cause):
        topicmaps.write(topic_map, tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ['t - "\\u0000".']


def test_an_interrupted_write_leaves_the_old_file_whole(tmp_path):
    (tmp_path / "map").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic.replacing(tmp_path / "map") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_replacing_keeps_permissions_and_symbolic_links(tmp_path):
    (tmp_path / "map").touch(0o600)
    (tmp_path / "link").symlink_to("map")
    with atomic.replacing(tmp_path / "link") as file:
        file.write(b"new")
    assert ((tmp_path / "map").read_text(), (tmp_path / "map").stat().st_mode & 0o777) == ("new", 0o600)
