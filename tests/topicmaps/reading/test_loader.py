import gc
import os

import pytest

import topicmaps
from topicmaps import psi


def merging(*names):
    return "".join(f'<mergeMap href="{name}"/>' for name in names)


def test_the_library_offers_four_names():
    assert sorted(topicmaps.__all__) == ["TopicMap", "TopicMapError", "read", "write"]


def test_every_syntax_gives_the_same_map(rivers, topics_of):
    topic_map = topicmaps.read(rivers, strict=True)
    topics = topics_of(topic_map)
    rhine = topics["rhine"]
    assert topic_map.warnings == []
    assert len(topics) == 14
    assert topic_map.reifier is topics["atlas"]
    assert topics["atlas"].names[0].value == "Rivers & towns"
    assert rhine.subject_identifiers == ["http://example.org/psi/rhine"]
    assert topics["site"].subject_locators == ["http://example.org/rivers/"]
    assert rhine.types == [topics["river"]]
    assert [(name.value, name.scope) for name in rhine.names] == [
        ("The Rhine", set()),
        ("Rhein", {topics["german"]}),
    ]
    assert [(each.value, each.scope) for each in rhine.names[0].variants] == [
        ("Rhine, The", {topics["index"]})
    ]
    assert [(each.type.id, each.value, each.datatype) for each in rhine.occurrences] == [
        ("chart", rivers.parent.resolve().as_uri() + "/charts/rhine.pdf#page=4", psi.ANY_URI),
        ("note", "Fließt nach\nNorden", psi.STRING),
    ]
    (association,) = topic_map.associations
    assert (association.type.id, association.scope) == ("passes", {topics["today"]})
    assert [(role.type.id, role.player.id) for role in association.roles] == [
        ("river", "rhine"),
        ("town", "cologne"),
    ]
    assert topics["passage"].reified is association
    assert "rhine" in rivers.read_text(encoding="utf-8").splitlines()[rhine.line - 1]


@pytest.mark.parametrize("name", ["map", "MAP.XTM", "map.ltm", "map.ctm", "map.jtm", "a b#c%20ü.txt"])
def test_the_syntax_is_told_from_the_content(rivers, read_text, canonical, name):
    assert canonical(read_text(rivers.read_bytes(), name)) == canonical(topicmaps.read(rivers))


def test_the_extension_decides_only_between_ltm_and_ctm_of_associations_alone(read_text):
    assert read_text("knows(ann : friend)", "map.ltm").associations[0].roles[0].player.id == "ann"
    assert read_text("knows(ann : friend)", "map.ctm").associations[0].roles[0].player.id == "friend"
    assert read_text("knows(ann : friend) [ann]", "map.ctm").associations[0].roles[0].player.id == "ann"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"%PDF-1.7 ...", "a PDF document"),
        (b"PK\x03\x04....", "a zip archive"),
        (bytes(range(256)), "binary data"),
        (bytes(100), "binary data"),
        (b"<!DOCTYPE html>\n<html><body><p>Hello<br></body></html>", "an HTML page"),
        (b'<rdf:RDF xmlns:rdf="urn:r"/>', "RDF"),
        (b"<shelf><book/></shelf>", "XML with the root <shelf>"),
        (b'{"name": "package"}', "JSON"),
        (b"[1, 2]", "JSON"),
        (b"name,parent\nRhine,River\n", "not a topic map"),
        (b"# Notes\n\nRivers flow downhill.\n", "not a topic map"),
        (b"# Rivers\n## Rhine\n", "not a topic map"),
        (b"\x1f\x8b\x08\x00\x00", "truncated"),
        (b"\x1f\x8bnot gzip at all", "damaged"),
    ],
)
def test_what_is_no_map_gets_one_sentence_with_the_cause(refusal, content, cause):
    problem = refusal(content, "map.xtm")
    assert cause in problem.message
    assert ". " not in problem.message
    assert problem.file.endswith("map.xtm")


def test_a_truncated_file_is_called_so(rivers, refusal):
    content = rivers.read_bytes()
    for word in (b"Norden", b"The Rhine", b"page=4"):
        problem = refusal(content[: content.index(word) + 2], rivers.name)
        assert "truncated" in problem.message
        assert problem.line > 1


def test_a_missing_file_a_folder_and_a_pipe_are_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for path, cause in [("absent", "no such file"), (".", "a folder"), ("pipe", "not a regular file")]:
        with pytest.raises(topicmaps.TopicMapError, match=cause):
            topicmaps.read(tmp_path / path)


def test_progress_rises_to_one(read_text):
    fractions = []
    read_text("".join(f'<topic id="t{n}"/>' for n in range(20_000)), xtm=2, progress=fractions.append)
    assert len(fractions) > 3
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


def test_the_garbage_collector_runs_again_after_a_refusal(refusal):
    refusal("")
    assert gc.isenabled()


def test_merges_of_any_syntax_are_read_once_and_loops_end(read_text, tmp_path):
    (tmp_path / "b.ltm").write_text('#MERGEMAP "map" #MERGEMAP "c.ctm" [b = "B" @"urn:x"]')
    (tmp_path / "c.ctm").write_text(
        '%mergemap <b.ltm> http://psi.topicmaps.org/iso13250/ctm c <urn:x>; - "C".'
    )
    topic_map = read_text(merging("b.ltm", "c.ctm", "map"), xtm=2)
    assert [name.value for name in topic_map.topics[0].names] == ["B", "C"]
    assert [path.name for path in topic_map.files] == ["map", "b.ltm", "c.ctm"]
    assert topic_map.warnings == []


def test_a_missing_merge_is_a_warning_and_is_watched(read_text, refusal):
    topic_map = read_text("\n" + merging("later.xtm"), xtm=2)
    (warning,) = topic_map.warnings
    assert (warning.line, topic_map.files[-1].name) == (2, "later.xtm")
    assert "Missing file to merge: later.xtm" in warning.message
    assert "later.xtm" in refusal(merging("later.xtm"), xtm=2, strict=True).message


def test_an_error_in_a_merged_file_names_that_file(refusal, tmp_path):
    (tmp_path / "part.ltm").write_text("[a]\n[b = ]")
    problem = refusal(merging("part.ltm"), xtm=2)
    assert (problem.file, problem.line) == (str(tmp_path / "part.ltm"), 2)


@pytest.mark.parametrize("href", ["../private.ltm", "%2E%2E/private.ltm", "link.ltm", "{uri}"])
@pytest.mark.parametrize("template", ['#MERGEMAP "{}"', '#INCLUDE "{}"'])
def test_files_outside_the_folder_are_read_only_if_allowed(read_text, tmp_path, href, template):
    (tmp_path / "maps").mkdir()
    (tmp_path / "private.ltm").write_text("[private]")
    (tmp_path / "maps" / "link.ltm").symlink_to(tmp_path / "private.ltm")
    text = template.format(href.format(uri=(tmp_path / "private.ltm").as_uri()))
    guarded = read_text(text, "maps/map")
    assert guarded.topics == []
    assert "outside the map's folder" in guarded.warnings[0].message
    assert [topic.id for topic in read_text(text, "maps/map", merge_from=[tmp_path]).topics] == ["private"]
