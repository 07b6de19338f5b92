import re

import pytest

import topicmaps
from topicmaps import psi

SHAPES = {
    "prefixed": lambda text: re.sub(r"<(/?)(?=\w)", r"<\1tm:", text).replace("xmlns=", "xmlns:tm="),
    "undeclared prefix": lambda text: re.sub(r' xmlns="[^"]*"', "", re.sub(r"<(/?)(?=\w)", r"<\1tm:", text)),
    "no namespaces": lambda text: re.sub(r' xmlns(:xlink)?="[^"]*"', "", text),
    "bare href": lambda text: re.sub(r' xmlns(:xlink)?="[^"]*"|xlink:(?=href)', "", text),
    "other link prefix": lambda text: text.replace("xlink:", "x:").replace(":xlink", ":x"),
    "absent dtd": lambda text: text.replace("?>", '?><!DOCTYPE topicMap PUBLIC "-//X//EN" "absent.dtd">'),
    "entities": lambda text: text.replace("Rhine", "&r;").replace(
        "?>", '?><!DOCTYPE t [<!ENTITY r "Rhine">]>'
    ),
    "comments": lambda text: text.replace("The R", "The<!-- <topicMap> --> <?x?><![CDATA[R]]>"),
    "wrapped": lambda text: text.replace("?>", "?><shelf><note/>") + "<note/></shelf>",
}


@pytest.mark.parametrize("rivers", ["rivers.xtm", "rivers-1.0.xtm"], indirect=True)
@pytest.mark.parametrize("shape", SHAPES)
def test_any_shape_of_xml_gives_the_same_map(rivers, read_text, canonical, shape):
    topic_map = read_text(SHAPES[shape](rivers.read_text(encoding="utf-8")))
    assert canonical(topic_map) == canonical(topicmaps.read(rivers))
    assert topic_map.warnings == []


def test_faults_are_grouped_with_their_lines_and_the_rest_is_kept(read_text, topics_of):
    topic_map = read_text(
        """
        <topic id="a"><name><value>One</value></name></topic>
        <topic id="a"><name><value>Two</value></name><colour/></topic>
        <topic id="b"><instanceOf><topicRef href="#x"/></instanceOf></topic>
        <association><role><topicRef href="#y"/></role></association>
        <topic><name><value>Three</value></name><name/></topic>
        """,
        xtm=2,
    )
    assert [name.value for topic in topic_map.topics for name in topic.names] == ["One", "Two", "Three"]
    assert topic_map.associations[0].type.subject_identifiers == [psi.XTM1_ASSOCIATION]
    assert sorted((each.line, each.message.partition(". ")[0]) for each in topic_map.warnings) == [
        (3, 'Duplicate topic id: "a"'),
        (3, "Unexpected content: <colour> in <topic>"),
        (4, 'Reference to an undefined topic, 2 times: "x" (line 4), "y" (line 5)'),
        (5, "Missing type, 2 times: <role> (line 5), <association> (line 5)"),
        (6, "Incomplete statement: <name> without <value>"),
        (6, "Topic without an id: no identifier of any kind"),
    ]
    assert not topics_of(topic_map)["x"].declared


def test_strict_reading_refuses_what_forgiving_reading_warns_of(read_text, refusal):
    text = '<topic id="a"/>\n<topic id="b"><subjectIdentity id="a"/></topic>'
    assert read_text(text, xtm=1).warnings[0].message.startswith('Duplicate id: "a"')
    assert refusal(text, xtm=1, strict=True).line == 2


def test_a_dtd_within_the_file_does_not_make_duplicate_ids_fatal(read_text):
    doctype = "<!DOCTYPE topicMap [<!ATTLIST topic id ID #REQUIRED>]>"
    (warning,) = read_text(doctype + '<topicMap><topic id="a"/><topic id="a"/></topicMap>').warnings
    assert warning.message.startswith("Duplicate topic id")


def test_lines_are_right_in_long_files(read_text):
    topic_map = read_text(
        "\n" * 70_000 + '<topic id="a">\n<name>\n<value>A</value></name></topic>\n<topic id="b"/>\n\n', xtm=2
    )
    assert [topic.line for topic in topic_map.topics if topic.declared] == [70_001, 70_004]


def test_malformed_xml_is_refused_with_its_line(refusal):
    problem = refusal('<topic id="a">\n<name><value>AT&T</value></name></topic>\n<topic id="b"/>', xtm=2)
    assert (problem.line, "not well-formed" in problem.message) == (2, True)


def test_xml_base_applies_to_its_element_alone(read_text):
    link = """<occurrence{}><instanceOf><topicRef xlink:href="#t"/></instanceOf>
        <resourceRef xlink:href="a"/></occurrence>"""
    based = link.format(' xml:base="http://example.org/x/"')
    inner, outer = read_text(f'<topic id="t">{based}{link.format("")}</topic>', xtm=1).topics[0].occurrences
    assert (inner.value, inner.type.item_identifiers) == (
        "http://example.org/x/a",
        ["http://example.org/x/#t"],
    )
    assert (outer.value[:5], outer.type.id) == ("file:", "t")


def test_xtm_1_merges_add_themes_and_follow_references(read_text, topics_of, tmp_path):
    (tmp_path / "names.ltm").write_text('[n = "N"]')
    (tmp_path / "kinds.ltm").write_text('[k = "K"]')
    text = """<mergeMap xlink:href="names.ltm"><topicRef xlink:href="#t"/></mergeMap>
        <topic id="t"><instanceOf><topicRef xlink:href="kinds.ltm#k"/></instanceOf></topic>"""
    topics = topics_of(read_text(text, xtm=1))
    assert topics["n"].names[0].scope == {topics["t"]}
    assert topics["t"].types[0].names[0].value == "K"


def test_xtm_1_class_instance_associations_are_types(read_text, topics_of):
    core = f'<subjectIndicatorRef xlink:href="{psi.XTM1_CORE}{{}}"/>'.format
    text = f"""<association><instanceOf>{core("class-instance")}</instanceOf>
        <member><roleSpec>{core("class")}</roleSpec><topicRef xlink:href="#k"/></member>
        <member><roleSpec>{core("instance")}</roleSpec><topicRef xlink:href="#t"/></member></association>"""
    assert [kind.id for kind in topics_of(read_text(text, xtm=1))["t"].types] == ["k"]


def test_markup_in_a_value_is_kept_and_written_back(read_text, tmp_path):
    markup = 'a &amp; <b xmlns="urn:h">bold</b> <i xmlns="">plain</i>'
    text = f"""<topic id="t"><occurrence><type><topicRef href="#t"/></type>
        <resourceData datatype="{psi.ANY_TYPE}">{markup}</resourceData></occurrence></topic>"""
    topicmaps.write(read_text(text, xtm=2), tmp_path / "copy.xtm")
    value = topicmaps.read(tmp_path / "copy.xtm").topics[0].occurrences[0].value
    assert value == markup.replace(' xmlns=""', "")


def test_a_bare_ampersand_is_refused_with_its_remedy(refusal):
    problem = refusal('\n<topic id="a"><name><value>Salt & water</value></name></topic>', xtm=2)
    assert ("Write & as &amp;" in problem.message, problem.line) == (True, 2)


def test_processing_instructions_are_passed_over_wherever_they_stand(tmp_path):
    topic = '<?a?><topic id="t{0}"><?b c?><name><value>Ro<?d?>se {0}</value></name><?e?></topic>'
    topics = "".join(map(topic.format, range(2000)))
    one = f'<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.0">{topics}<?f?></topicMap>'
    for text in (f'<?xml-stylesheet href="a.xsl"?>{one}<?g?>', f"<maps><?h?><map>{one}</map><?i?></maps>"):
        (tmp_path / "a.xtm").write_text(text, encoding="utf-8")
        topic_map = topicmaps.read(tmp_path / "a.xtm", strict=True)
        names = [name.value for each in topic_map.topics for name in each.names]
        assert names == [f"Rose {number}" for number in range(2000)]
