import re


def ids(topic_map):
    return [topic.id for topic in topic_map.topics]


def test_derived_ids_survive_edits_and_a_move(read_text, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    before = ids(read_text("<http://example.org/psi/rhine>. = <charts/a.pdf>."))
    after = ids(read_text('new. = <charts/a.pdf>. <http://example.org/psi/rhine> - "R".', "elsewhere/other"))
    assert re.fullmatch("rhine-[0-9a-f]{8}", before[0])
    assert set(before) < set(after)


def test_ids_are_unique_and_fit_into_a_url_path(read_text):
    chosen = ids(
        read_text("^<#a/b>. ^<#~c>. ^<#..>. ^<urn:one#t>. ^<urn:two#t>. ?. <urn:x>. = <urn:x>. </>.")
    )
    assert len(set(chosen)) == 9
    assert not any("/" in each or each[0] in "~." for each in chosen)


def test_the_maps_own_id_wins_over_that_of_a_merged_file(read_text, tmp_path):
    (tmp_path / "part.ltm").write_text("[shared] [extra]")
    assert ids(read_text('#MERGEMAP "part.ltm" [shared]'))[::2] == ["shared", "extra"]
