import pytest

from topicmaps import psi


def test_sort_and_display_names_are_variants(read_text):
    (name,) = read_text('[t = "The ""A"""; "A"; "\\ud83d\\ude00"]').topics[0].names
    assert name.value == 'The "A"'
    assert [
        (each.value, *(theme.subject_identifiers[0] for theme in each.scope)) for each in name.variants
    ] == [
        ("A", psi.XTM1_SORT),
        ("😀", psi.XTM1_DISPLAY),
    ]


def test_an_included_file_shares_its_ids_and_a_merged_one_does_not(read_text, tmp_path):
    (tmp_path / "part.ltm").write_text('[t = "Part"]')
    assert len(read_text('#INCLUDE "part.ltm" [t = "Main"]').topics[0].names) == 2
    assert len(read_text('#MERGEMAP "part.ltm" [t = "Main"]').topics[0].names) == 1


def test_baseuri_applies_to_links_but_not_to_fragments(read_text):
    topic_map = read_text('#BASEURI "http://example.org/a/" [t @"b" @"#c"]')
    assert topic_map.topics[0].subject_identifiers == ["http://example.org/a/b", topic_map.base + "#c"]


def test_a_scope_ends_before_the_next_association(read_text):
    assert [len(each.scope) for each in read_text("[a] r(a : p) / x y s(a : p)").associations] == [2, 0]


def test_a_colon_without_spaces_is_read_as_a_type_with_a_warning(read_text):
    topic_map = read_text("[rhine:river] r(rhine:subject)")
    assert topic_map.topics[0].types[0].id == "river"
    assert topic_map.associations[0].roles[0].type.id == "subject"
    assert topic_map.warnings[0].message.startswith("Unknown prefix, 2 times")


def test_an_undefined_player_is_reported_but_an_undefined_type_is_not(read_text):
    (warning,) = read_text("[a : kind]\nr(a : p, typo : q)").warnings
    assert (warning.line, warning.message.partition(".")[0]) == (2, 'Reference to an undefined topic: "typo"')


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[a]\n[b = c]", 'LTM needs a name in quotation marks here, not "c".'),
        ("[a]\n#COLOUR", "LTM has no directive #COLOUR; remove it."),
        ('[a]\n[b = "\\ud800"]', "A \\u escape gives only half of a character; correct it."),
    ],
)
def test_a_syntax_error_says_what_is_needed_and_where(refusal, text, message):
    problem = refusal(text)
    assert (problem.line, problem.message) == (2, message)
