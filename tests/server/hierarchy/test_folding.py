import random
from string import ascii_lowercase

import pytest

from idisc.errors import NotFound, QueryError
from idisc.hierarchy import ranges


def fill(draft, extra=()):
    """8,000 songs by 100 bands; band 0 has half of them."""
    chance = random.Random(2)
    for band in range(100):
        draft.topic(f"band{band}", "band")
    for song in range(8000):
        draft.topic(f"song{song}", "song", name="".join(chance.choices(ascii_lowercase, k=7)))
        draft.relate("plays", song=f"song{song}", band=f"band{song % 2 * chance.randrange(100)}")
    for name in extra:
        draft.topic(name, "song")
    return draft.queries()


@pytest.fixture(scope="module")
def large(new_draft):
    return fill(new_draft())


def test_a_large_map_shows_the_important_children_and_ranges_of_the_rest(large, assert_sound):
    segments = assert_sound(large)
    bands = [each for each in segments if each["parent"] == "band"]
    assert bands[0]["id"] == "band0"
    assert [each["kind"] for each in bands] == ["topic"] * 8 + ["range"] * 2
    songs = [each for each in segments if each["parent"] == "song"]
    assert len(songs) == 24
    assert all(each["folded"] and each["id"][0] == "~" and "/" not in each["id"] for each in songs)


def test_a_long_course_shows_its_chapters_and_not_just_their_ranges(draft, assert_sound):
    for chapter in range(80):
        draft.teach(f"chapter{chapter}")
        for section in range(20):
            draft.teach(f"section{chapter}.{section}", within=f"chapter{chapter}")
    drawn = {each["id"] for each in assert_sound(draft.queries())}
    assert drawn >= {f"chapter{chapter}" for chapter in range(80)}


def test_a_name_tells_which_range_holds_it(large):
    for song in range(0, 8000, 41):
        topic = large.topic(f"song{song}")
        assert topic["parent"] == "song"
        for place in topic["trail"][2:]:
            first, _, last = place["name"].lower().partition(" – ")
            assert first <= topic["name"] and topic["name"][: len(last or first)] <= (last or first)


def test_opening_a_topics_home_draws_it(large, assert_sound):
    topic = large.topic("song77")
    assert "song77" in {each["id"] for each in assert_sound(large, topic["home"])}
    assert large.scene(topic["home"])["trail"][-1]["id"] == topic["home"]
    assert large.topic("band0")["home"] is None


def test_most_range_ids_survive_an_edit(large, new_draft):
    before, after = (set(queries.guide()["ids"]) for queries in (large, fill(new_draft(), ["new", "other"])))
    generated = {id_ for id_ in before if id_.startswith("~")}
    assert len(generated & after) > 0.9 * len(generated)


def test_arcs_into_wedges_merge_and_lose_no_association(large):
    links = large.scene()["links"]
    assert len(links) <= 24 * 10
    assert sum(link[1] for link in links) == 8000


def test_arcs_that_leave_a_branch_point_at_the_main_branch(large):
    scene = large.scene("song")
    [exit_] = scene["exits"]
    [band] = [each for each in large.scene()["segments"] if each["id"] == "band"]
    assert exit_ == {"id": "band", "name": "band", "angle": pytest.approx((band["start"] + band["end"]) / 2)}
    assert all(-1 in link[2::2] for link in scene["links"])
    assert all(patch["tint"] < len(scene["tints"]) for patch in scene["overview"])


def test_very_many_wide_links_are_sent_as_pairs(draft):
    chance = random.Random(3)
    for index in range(3500):
        draft.relate("deal", **{role: draft.topic(f"{role}{chance.randrange(99)}").id for role in "abc"})
        draft.topic(f"{'abc'[index % 3]}{index % 99}")
    links = draft.queries().scene()["links"]
    assert {len(link) for link in links} == {6}
    assert sum(link[1] for link in links) == 2 * 3500


def test_a_hubs_lists_are_paged(large):
    first, second = (large.topic("band0", limit=10, offset=offset) for offset in (0, 10))
    assert first["association_groups"][0]["total"] > 4000
    assert first["associations"] + second["associations"] == large.topic("band0", limit=20)["associations"]
    songs = large.topic("song", limit=5, offset=7998)
    assert (len(songs["children"]), songs["children_total"]) == (2, 8000)


def test_a_range_lists_its_topics_and_their_associations(large):
    wedge = large.topic(large.topic("song77")["trail"][2]["id"], limit=1000)
    assert wedge["children_total"] == wedge["topics"] == wedge["association_groups"][0]["total"]
    assert {each["from"]["id"] for each in wedge["associations"]} == {
        each["id"] for each in wedge["children"]
    }


def test_a_group_lists_an_association_between_its_members_once(draft):
    draft.relate("entails", premise="snore", conclusion="sleep")
    draft.relate("entails", conclusion="sleep", premise="dream")
    queries = draft.queries()
    group = queries.topic(queries.topic("sleep")["parent"])
    pairs = {(each["from"]["id"], each["others"][0]["id"]) for each in group["associations"]}
    assert [each["total"] for each in group["association_groups"]] == [2]
    assert pairs in ({("snore", "sleep"), ("dream", "sleep")}, {("sleep", "snore"), ("sleep", "dream")})


def test_folded_wedges_count_their_hits(large):
    found = large.search("a")
    assert sum(found["counts"].values()) == found["total"]
    inside = large.search("a", root="band")
    assert (inside["total"], sum(inside["counts"].values())) == (found["total"], 101)


def test_a_long_chapter_is_cut_into_runs_in_teaching_order(draft):
    draft.teach("chapter")
    for index in range(1200, 0, -1):
        draft.teach(f"t{index}", "chapter")
    segments = draft.queries().layout()["segments"]
    assert [each["name"] for each in segments[1:3]] == ["t1200 – t1151", "t1150 – t1101"]


def test_topics_with_one_name_still_get_ranges_of_their_own(draft, assert_sound):
    for index in range(1300):
        draft.topic(f"t{index}", name="Untitled")
    assert [each["name"] for each in assert_sound(draft.queries())[:2]] == ["Untitled", "Untitled (2)"]


def test_a_thousand_topics_are_drawn_whole(draft, assert_sound):
    for index in range(499):
        draft.relate("with", one=f"a{index}", other=f"b{index}")
    assert not any(each["folded"] for each in assert_sound(draft.queries()))


def test_range_names_are_as_short_as_tells_them_apart():
    keys = [f"{stem}{index:02}" for stem in ("ab", "ba", "br", "bu", "ca", "cz") for index in range(25)]
    assert [name for _, _, name in ranges.alphabetical(keys)] == ["A – Ba", "Br – Bu", "C"]


def test_bad_requests_are_refused(large):
    with pytest.raises(NotFound, match="no topic “nothing”"):
        large.scene("nothing")
    with pytest.raises(QueryError, match="negative"):
        large.topic("song", offset=-1)


def test_a_scene_lists_its_best_connected_topics_even_where_they_are_folded_away(large):
    counts = {f"band{band}": len(large.topic(f"band{band}")["associations"]) for band in range(1, 100)}
    first, *others = large.scene()["connected"]
    assert first["id"] == "band0"
    assert [each["associations"] for each in others] == sorted(counts.values(), reverse=True)[:9]
    assert all(counts[each["id"]] == each["associations"] for each in others)
    assert {each["id"][:4] for each in large.scene("song")["connected"]} == {"song"}


def test_numbers_are_sorted_and_ranged_as_numbers(draft):
    for number in range(1, 1201):
        draft.topic(f"t{number}", name=f"{number:,}")
    queries = draft.queries()
    wedges = [each for each in queries.layout()["segments"] if each["kind"] == "range"]
    ends = [int(end) for each in wedges for end in each["name"].split(" – ")]
    assert (ends[0], ends[-1], ends) == (1, 1200, sorted(ends))
    assert [after - before for before, after in zip(ends[1::2], ends[2::2], strict=False)] == [1] * 23
    assert [each["name"] for each in queries.topic(wedges[0]["id"])["children"][8:11]] == ["9", "10", "11"]


def test_a_range_keeps_its_numbers_whole_and_their_signs():
    names = [f"Part {part}.{number}" for part in (2, 10) for number in range(1, 51)]
    keys = [ranges.by_number(ranges.filed_under(name.lower())) for name in names]
    assert keys == sorted(keys)
    assert [name for _, _, name in ranges.alphabetical(keys)] == ["Part 2", "Part 10"]


def test_a_heading_that_every_chapter_has_is_not_among_the_best_connected(draft):
    draft.teach("heaps")
    for chapter in range(6):
        draft.teach(f"exercises{chapter}")
        draft.topic(f"exercises{chapter}", name="Exercises")
        draft.relate("uses", user=f"exercises{chapter}", used="heaps")
    assert [each["name"] for each in draft.queries().scene()["connected"]] == ["heaps"]
