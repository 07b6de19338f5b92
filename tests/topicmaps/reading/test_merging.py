import pytest

from topicmaps import psi

TMDM = "%prefix tm http://psi.topicmaps.org/iso13250/model/\n"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("<urn:x>", "<urn:x>"),
        ("= <urn:x>", "= <urn:x>"),
        ("^ <urn:x>", "^ <urn:x>"),
        ("<urn:x>", "^ <urn:x>"),
        ("<http://example.org/K%C3%B6ln>", "<http://example.org/Köln>"),
    ],
)
def test_topics_that_share_an_identifier_become_one_under_the_first_id(read_text, topics_of, first, second):
    topic_map = read_text(f'r(p: b) a {first}; - "A". b {second}; - "B"; - "A". r(p: a)')
    merged = topics_of(topic_map)["a"]
    assert [name.value for name in merged.names] == ["A", "B"]
    assert [each.roles[0].player for each in topic_map.associations] == [merged]
    assert "b" not in topics_of(topic_map)


def test_a_subject_locator_is_no_subject_identifier(read_text):
    assert len(read_text("a <urn:x>. b = <urn:x>.").topics) == 2


def test_merging_themes_and_types_reveals_duplicates(read_text, topics_of):
    text = 't isa a; isa b; - "N" @a ("V" @v); - "N" @b ("V" @v)("W" @v); a: "O"; b: "O". a ^<#b>.'
    topic = topics_of(read_text(text))["t"]
    assert (len(topic.types), len(topic.names), len(topic.occurrences)) == (1, 1, 1)
    assert [variant.value for variant in topic.names[0].variants] == ["V", "W"]


def test_associations_are_equal_whatever_the_order_of_their_roles(read_text):
    topic_map = read_text("r(p: a, q: b) r(q: b, p: a, p: a) r(p: a, q: b) @s r(p: b, q: a)")
    assert [len(each.roles) for each in topic_map.associations] == [2, 2, 2]


def test_reified_duplicates_merge_their_reifiers_with_a_warning(read_text, topics_of):
    topic_map = read_text('a. x - "X". y - "Y".\nr(p: a) ~x\nr(p: a) ~y\ns(p: x) s(p: y)', strict=True)
    reifier = topics_of(topic_map)["x"]
    assert [name.value for name in reifier.names] == ["X", "Y"]
    assert [each.reifier for each in topic_map.associations] == [reifier, None]
    (warning,) = topic_map.warnings
    assert (warning.line, '"x" and "y"' in warning.message) == (3, True)


def test_a_shared_reifier_keeps_its_first_statement(read_text, refusal):
    text = 't - "A" ~x;\n- "B" ~x.'
    topic_map = read_text(text)
    assert [bool(name.reifier) for name in topic_map.topics[0].names] == [True, False]
    assert topic_map.warnings[0].message.startswith("One topic reifies several things")
    assert refusal(text, strict=True).line == 1


def test_type_instance_associations_become_types_unless_scoped(read_text, topics_of):
    typed = "tm:type-instance(tm:type: k, tm:instance: {})"
    topic_map = read_text(f"{TMDM}{typed.format('a')} {typed.format('b')} @s {typed.format('c')} ~x")
    assert [len(topics_of(topic_map)[each].types) for each in "abc"] == [1, 0, 1]
    assert [each.roles[1].player.id for each in topic_map.associations] == ["b", "c"]


def test_a_variant_without_its_own_theme_is_kept(read_text):
    topic_map = read_text('t - "N" @a ("V" @a).')
    (variant,) = topic_map.topics[0].names[0].variants
    assert [psi.UNSPECIFIED] in [theme.subject_identifiers for theme in variant.scope]
    assert len(topic_map.warnings) == 1


def test_long_chains_of_types_and_of_merges_need_no_stack(read_text, canonical, topics_of):
    deep = read_text("".join(f"[t{n} : t{n + 1}]" for n in range(10_000)))
    assert canonical(deep).count("<association ") == 10_000
    assert repr(topics_of(deep)["t0"]) == "<Topic t0>"
    chain = read_text("".join(f'[t{n} @"urn:{n}" @"urn:{n + 1}"]' for n in range(10_000)))
    assert [topic.id for topic in chain.topics] == ["t0"]
