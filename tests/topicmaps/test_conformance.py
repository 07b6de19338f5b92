"""The Topic Maps conformance suite, and other people's maps."""

import pytest
from lxml import etree

import topicmaps

CASES = {
    "xtm1": (90, 3),
    "xtm2": (113, 11),
    "xtm21": (36, 2),
    "ltm": (80, 24),
    "ctm": (231, 42),
    "jtm": (144, 10),
    "jtm11": (8, 4),
}
SMALL_MAPS = [
    "GCL-2-1.xtm",
    "ItalianOpera.ltm",
    "ItalianOpera.xtm",
    "JillsMusic.xtm",
    "art-of-noise.jtm",
    "art-of-noise.xtm",
    "jill.xtm",
    "opera-duplicate-ids.xtm",
    "opera-missing-merges.xtm",
    "opera.ctm",
    "pokemon.ltm",
    "tm-standards.xtm",
    "tmworld.xtm",
    "wordnet-entailment.xtm",
    "xmltools-tm.xtm",
]


def cases(real_data, syntax, folder):
    return sorted((real_data / "cxtm" / syntax / folder).glob(f"*.{syntax[:3]}"))


@pytest.fixture(scope="module")
def schema(real_data):
    return etree.RelaxNG(etree.parse(real_data / "specs" / "xtm2.rng"))


@pytest.mark.parametrize("syntax", CASES)
def test_every_valid_case_matches_its_baseline_and_survives_writing(real_data, canonical, tmp_path, syntax):
    paths = cases(real_data, syntax, "in")
    assert len(paths) == CASES[syntax][0]
    for path in paths:
        topic_map = topicmaps.read(path, strict=True)
        baseline = (path.parent.parent / "baseline" / f"{path.name}.cxtm").read_bytes().decode()
        assert canonical(topic_map) == baseline, path.name
        # One case holds U+0000, which XML cannot.
        for copy in ("copy.jtm",) if "\0" in baseline else ("copy.jtm", "copy.xtm"):
            topicmaps.write(topic_map, tmp_path / copy)
            assert canonical(topicmaps.read(tmp_path / copy, strict=True)) == baseline, (path.name, copy)


@pytest.mark.parametrize("syntax", CASES)
def test_every_invalid_case_is_refused(real_data, syntax):
    paths = cases(real_data, syntax, "invalid")
    assert len(paths) == CASES[syntax][1]
    for path in paths:
        with pytest.raises(topicmaps.TopicMapError):
            topicmaps.read(path, strict=True)
            pytest.fail(f"{path.name} was accepted")


@pytest.mark.parametrize("name", SMALL_MAPS)
def test_a_real_map_survives_writing_as_valid_xtm_and_as_jtm(real_data, canonical, schema, tmp_path, name):
    original = topicmaps.read(real_data / "maps" / name)
    expected = canonical(original)
    for path in (tmp_path / "copy.xtm", tmp_path / "copy.jtm"):
        topicmaps.write(original, path)
        copy = topicmaps.read(path, strict=True)
        assert canonical(copy).splitlines() == expected.splitlines()
        assert {topic.id for topic in copy.topics} == {topic.id for topic in original.topics}
    schema.assertValid(etree.parse(tmp_path / "copy.xtm"))


@pytest.mark.parametrize(
    ("name", "topics", "associations"),
    [("xmltools-tm.xtm", 602, 919), ("mondial.xtm.gz", 5972, 16010), ("royal92.xtm.gz", 7591, 13266)],
)
def test_real_maps_have_their_known_sizes(real_data, name, topics, associations):
    topic_map = topicmaps.read(real_data / "maps" / name)
    assert sum(topic.declared for topic in topic_map.topics) == topics
    assert len(topic_map.associations) == associations
    assert topic_map.warnings == []


def test_hundreds_of_duplicate_ids_make_one_warning(real_data):
    (warning,) = topicmaps.read(real_data / "maps" / "opera-duplicate-ids.xtm").warnings
    assert warning.message.startswith("Duplicate id, 479 times")
