"""Associations that are taken from the text give the map that the parser alone gives."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import topicmaps
from topicmaps.formats.xtm.plain_associations import PlainAssociations
from topicmaps.packing import pack_map
from topicmaps.reading import file_bytes

ROOTS = {
    1: '<topicMap xmlns="http://www.topicmaps.org/xtm/1.0/" xmlns:xlink="http://www.w3.org/1999/xlink">',
    2: '<topicMap xmlns="http://www.topicmaps.org/xtm/" version="2.1">',
}
TOPICS = "".join(f'<topic id="t{number}"/>\n' for number in range(200))
ASSOCIATION = (
    '<association> <type><topicRef href="#t0"/></type> '
    '<role><type><topicRef href="#t1" /></type> <topicRef href="#t{}"/></role> '
    '<role><type><topicRef href="#t2"/></type><topicRef href="#t{}"></topicRef></role></association> '
)
VALUE = (
    '<topic id="v"><occurrence><type><topicRef href="#t3"/></type>'
    "<resourceData{}>{}</resourceData></occurrence></topic>"
)
PLACES = [
    "{}",
    "{}{}",
    "<!-- {} -->",
    "<?note {} ?>",
    "<unknown>{}</unknown>",
    "<association>{}</association>",
    VALUE.format("", "<![CDATA[{}]]>"),
    VALUE.format(' datatype="http://www.w3.org/2001/XMLSchema#anyType"', "{}"),
    '<topic id="elsewhere" xml:base="other.xtm"/>{}',
    "{}</topicMap>" + ROOTS[2] + "{}",
    "</topicMap>{}" + ROOTS[2],
    "{}<broken>",
]
CHANGES = [
    ("", ""),
    ("<role>", '<role reifier="#t5">'),
    ('"#t1"', '"#later"'),
    ('"#t1"', '"#t&#49;"'),
    ("<association>", '<association id="one">'),
    ("<role>", "<role><!-- a remark -->"),
]


def run(first, change=("", "")):
    written = [ASSOCIATION.format(first + each, first + 2 * each) for each in range(12)]
    written[6] = written[6].replace(*change, 1)
    return "".join(written)


def document(body, version=2, space="\n", prefix=""):
    text = f"<maps>{ROOTS[2]}{TOPICS}{body}</topicMap></maps>".replace("> ", f">{space}")
    if version == 1:
        text = re.sub(r"(?<=<role>)<type>(.*?)</type>", r"<roleSpec>\1</roleSpec>", text)
        text = text.replace("role>", "member>").replace("type>", "instanceOf>")
        text = text.replace(" href", " xlink:href").replace(ROOTS[2], ROOTS[1])
    if prefix:
        text = re.sub(r"<(/?)(?!maps)(?=\w)", rf"<\1{prefix}:", text).replace("xmlns=", f"xmlns:{prefix}=")
    return text


def outcome(path, strict):
    try:
        return pack_map(topicmaps.read(path, strict))
    except topicmaps.TopicMapError as error:
        return error.problem


@settings(max_examples=120)
@given(
    st.lists(st.tuples(st.sampled_from(PLACES), st.sampled_from(CHANGES)), min_size=1, max_size=4),
    st.sampled_from([1, 2]),
    st.sampled_from(["", "\n", "\r\n\t"]),
    st.sampled_from(["", "tm"]),
    st.booleans(),
)
def test_wherever_they_stand_the_map_and_its_lines_and_warnings_are_the_same(
    parts, version, space, prefix, strict
):
    body = "".join(place.replace("{}", run(30 * at, change)) for at, (place, change) in enumerate(parts))
    with TemporaryDirectory() as folder, patch.object(file_bytes, "PIECE_BYTES", 1500):
        path = Path(folder, "map.xtm")
        path.write_bytes(document(body + run(150), version, space, prefix).encode())
        quickly = outcome(path, strict)
        with patch.object(PlainAssociations, "runs", return_value=[]):
            assert quickly == outcome(path, strict)


@pytest.mark.parametrize("prefix", ["", "tm"])
@pytest.mark.parametrize("version", [1, 2])
def test_they_are_found_in_both_versions(read_text, monkeypatch, version, prefix):
    monkeypatch.setattr(file_bytes, "PIECE_BYTES", 1500)
    with patch.object(
        PlainAssociations, "add_inner", autospec=True, side_effect=PlainAssociations.add_inner
    ) as add:
        topic_map = read_text(document(run(3) + run(50), version, prefix=prefix))
    assert add.called
    assert [each.line for each in topic_map.associations] == list(range(201, 201 + 24 * 5, 5))


def test_an_attribute_that_a_dtd_supplies_counts_for_all_of_them(read_text, monkeypatch):
    monkeypatch.setattr(file_bytes, "PIECE_BYTES", 1500)
    dtd = '<!DOCTYPE maps [<!ATTLIST association reifier CDATA "#t199">]>'
    (warning,) = read_text(dtd + document(run(3))).warnings
    assert "11 times" in warning.message
