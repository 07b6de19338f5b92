import pytest

from topicmaps import psi


@pytest.mark.parametrize(
    ("written", "value", "datatype"),
    [
        ("-12", "-12", psi.INTEGER),
        ("1.5", "1.5", psi.DECIMAL),
        ("2001-02-03", "2001-02-03", psi.DATE),
        ("2001-02-03T04:05:06Z", "2001-02-03T04:05:06Z", psi.DATE_TIME),
        ("http://example.org/a;b.html", "http://example.org/a;b.html", psi.ANY_URI),
        ('"a\\t\\"\\U01F600"', 'a\t"😀', psi.STRING),
        ('"x"^^<urn:type>', "x", "urn:type"),
    ],
)
def test_literals_have_their_datatypes(read_text, written, value, datatype):
    (occurrence,) = read_text(f"t o: {written}.").topics[0].occurrences
    assert (occurrence.value, occurrence.datatype) == (value, datatype)


def test_a_named_wildcard_is_one_topic_for_each_call(read_text):
    topic_map = read_text('def make() ?x - "A". ?x - "B". end make() make()')
    assert [len(topic.names) for topic in topic_map.topics if topic.declared] == [2, 2]


def test_ako_and_embedded_topics_make_a_supertype(read_text):
    (association,) = read_text('dog ako [- "Animal"].').associations
    assert association.type.subject_identifiers == [psi.SUPERTYPE_SUBTYPE]
    assert association.roles[1].player.names[0].value == "Animal"


def test_an_included_file_brings_its_templates_even_twice(read_text, topics_of, tmp_path):
    (tmp_path / "part.ctm").write_text("def named($t, $n) $t - $n. end")
    topic_map = read_text('%include <part.ctm> %include <part.ctm> t named("T").')
    assert topics_of(topic_map)["t"].names[0].value == "T"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('t - "A"\n- "B".', 'needs ";" or "."'),
        ("t.\nx:y.", 'prefix "x" is unknown'),
        ("t.\n$x.", "no parameter"),
        ("t.\nmissing(t)", 'No template "missing"'),
        ("def f() end\ndef f() end", "defined twice"),
        ("def f($x) $x. end\nf(1)", "A topic is needed"),
        ('t.\nt - "\\q".', "no valid escape"),
    ],
)
def test_an_error_names_its_cause_and_line(refusal, text, cause):
    problem = refusal(text, "map.ctm")
    assert (problem.line, cause in problem.message) == (2, True)


def test_a_template_from_an_unread_include_names_that_include(refusal):
    message = refusal("%include <http://example.org/t.ctm>\nriver has-name(plain).", "a.ctm").message
    assert "http://example.org/t.ctm, which was not fetched" in message
    assert "beside the map" in message
