import codecs
import gzip

import pytest

import topicmaps
from topicmaps.reading import file_bytes

NAMED = {
    "xtm": '<?xml version="1.0" encoding="{}"?>\n<topicMap version="2.0" xmlns="http://www.topicmaps.org/xtm/">\n'
    '<topic id="t"><name><value>{}</value></name></topic></topicMap>',
    "ltm": '@"{}"\n\n[t = "{}"]',
    "ctm": '%encoding "{}"\n\nt - "{}".',
}
each_syntax = pytest.mark.parametrize("template", NAMED.values(), ids=NAMED)
SHAPES = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "gzipped utf-16": lambda text: gzip.compress(text.encode("utf-16")),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: f"\n \n{text}\n\n".encode(),
}


def name_in(topic_map):
    return topic_map.topics[0].names[0].value


@pytest.mark.parametrize("shape", SHAPES)
def test_any_way_of_saving_gives_the_same_map(rivers, read_text, canonical, shape):
    topic_map = read_text(SHAPES[shape](rivers.read_text(encoding="utf-8")))
    assert canonical(topic_map) == canonical(topicmaps.read(rivers))
    assert topic_map.warnings == []


@each_syntax
@pytest.mark.parametrize(
    ("declared", "actual", "name"),
    [
        ("ISO-8859-1", "latin-1", "Größe"),
        ("windows-1252", "cp1252", "“Œuvre” für 5 €"),
        ("KOI8-R", "koi8-r", "Река"),
        ("GBK", "gbk", "莱茵河"),
        ("GBK", "gbk", "联通"),
        ("GB2312", "gbk", "朱镕基"),
        ("Shift_JIS", "shift_jis", "ライン川の表"),
        ("Shift_JIS", "cp932", "①川"),
        ("EUC-KR", "euc-kr", "라인강"),
        ("Big5", "big5", "萊茵河"),
        ("ISO-2022-JP", "iso2022_jp", "ライン川"),
    ],
)
def test_a_declared_code_page_is_followed(read_text, template, declared, actual, name):
    topic_map = read_text(template.format(declared, name).encode(actual))
    assert (name_in(topic_map), topic_map.warnings) == (name, [])


@each_syntax
@pytest.mark.parametrize(
    ("declared", "actual", "name", "line"),
    [
        ("UTF-8", "cp1252", "Größe “x”", 3),
        ("US-ASCII", "utf-8", "Größe", 3),
        ("ISO-8859-1", "utf-8", "Größe", 3),
        ("ISO-8859-1", "cp1252", "5 €", 3),
        ("GBK", "utf-8", "莱茵河畔", 3),
        ("UTF-16", "utf-8", "Größe", 1),
        ("ISO-8859-1", "utf-8-sig", "Größe", 1),
    ],
)
def test_a_wrong_declaration_is_recovered_with_a_warning(read_text, template, declared, actual, name, line):
    topic_map = read_text(template.format(declared, name).encode(actual))
    assert name_in(topic_map) == name
    assert [warning.line for warning in topic_map.warnings] == [line]


@each_syntax
@pytest.mark.parametrize(
    ("declared", "actual", "name"),
    [("UTF-8", "gbk", "莱茵河"), ("UTF-8", "shift_jis", "ライン川"), ("EUC-KR", "latin-1", "ÿ ÿ")],
)
def test_bytes_that_cannot_be_recovered_are_refused_with_their_line(
    refusal, template, declared, actual, name
):
    problem = refusal(template.format(declared, name).encode(actual))
    assert (problem.line, "not valid in the encoding" in problem.message) == (3, True)


@each_syntax
@pytest.mark.parametrize("declared", ["klingon", "zlib", "unicode_escape", ""])
def test_an_unknown_encoding_is_named(refusal, template, declared):
    assert f'"{declared}" is unknown' in refusal(template.format(declared, "x")).message


@pytest.mark.parametrize("actual", ["latin-1", "utf-8"])
def test_ltm_without_a_declaration_is_latin_1_unless_it_is_utf_8(read_text, actual):
    topic_map = read_text('[t = "Größe"]'.encode(actual))
    assert (name_in(topic_map), topic_map.warnings) == ("Größe", [])


def test_another_script_read_as_latin_1_is_not_garbled_silently(read_text):
    assert "may be garbled" in read_text('[t = "Река"]'.encode("koi8-r")).warnings[0].message


@pytest.mark.parametrize("encoding", ["utf-8", "gbk", "utf-16"])
def test_characters_and_line_ends_may_straddle_two_pieces(read_text, monkeypatch, encoding):
    monkeypatch.setattr(file_bytes, "PIECE_BYTES", 101)
    topic_map = read_text(NAMED["ltm"].format(encoding, "河川\r\n" * 300).encode(encoding))
    assert (name_in(topic_map), topic_map.warnings) == ("河川\n" * 300, [])
