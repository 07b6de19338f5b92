import pytest

from topicmaps import TopicMapError, psi


def needed(queries, id_):
    return [each["id"] for each in queries.prerequisites(id_)["results"]]


def test_prerequisites_come_in_an_order_to_learn_them(draft):
    draft.teach("sets")
    draft.teach("limits")
    draft.teach("chance", requires=["sets"])
    draft.teach("density", requires=["chance", "limits", "sets"])
    queries = draft.queries()
    assert needed(queries, "density") == ["sets", "limits", "chance"]
    assert needed(queries, "sets") == []
    assert queries.guide()["requires"] == [[2, 0], [3, 0], [3, 1], [3, 2]]


def test_a_section_inherits_from_its_chapter_and_a_chapter_needs_what_its_sections_do(draft):
    draft.teach("sets")
    draft.teach("limits")
    draft.teach("chance", requires=["sets"])
    draft.teach("events", "chance")
    draft.teach("density", "chance", requires=["limits", "events"])
    queries = draft.queries()
    assert needed(queries, "events") == ["sets"]
    assert needed(queries, "density") == ["sets", "limits", "events"]
    assert needed(queries, "chance") == ["sets", "limits"]


def test_outside_a_course_nothing_is_inherited(draft):
    draft.topic("rose", "plant")
    draft.relate(psi.REQUIRES, (psi.DEPENDENT, "plant"), (psi.PREREQUISITE, "soil"))
    assert (needed(draft.queries(), "plant"), needed(draft.queries(), "rose")) == (["soil"], [])


def test_the_guide_names_inherited_prerequisites_once(draft):
    basics = [f"basic{index}" for index in range(200)]
    draft.teach("chapter", requires=basics)
    for index in range(200):
        draft.teach(f"section{index}", "chapter")
    queries = draft.queries()
    assert sorted(needed(queries, "section7")) == sorted(basics)
    assert (len(queries.guide()["requires"]), len(queries.guide()["inherits"])) == (200, 200)


def test_the_guide_lists_the_terms_that_lie_in_the_page_of_their_unit(draft):
    draft.teach("groups")
    draft.occurrence("groups", "groups.html", "page", datatype=psi.ANY_URI)
    for key, kind, link in (
        ("coset", psi.TERM, "groups.html#coset"),
        ("term-papers", psi.SECTION, "groups.html#papers"),
        ("orbit", psi.TERM, "orbit.html"),
    ):
        draft.topic(key, kind)
        draft.teach(key, within="groups")
        draft.occurrence(key, link, "page", datatype=psi.ANY_URI)
    guide = draft.queries().guide()
    assert [guide["ids"][order] for order in guide["terms"]] == ["coset"]


def test_a_cycle_of_prerequisites_ends_and_leaves_the_topic_out(draft):
    for key, other in ("ab", "bc", "ca"):
        draft.teach(key, requires=[other])
    assert needed(draft.queries(), "a") == ["c", "b"]


def test_a_long_chain_of_prerequisites_needs_no_stack(draft):
    for index in range(3000):
        draft.teach(f"t{index + 1}", "all", requires=[f"t{index}"])
    assert needed(draft.queries(), "t3000") == [f"t{index}" for index in range(3000)]


def test_an_option_names_a_foreign_type_and_the_prerequisites_role(draft):
    draft.relate("builds-on", roof="b", base="a")
    assert not draft.queries().scene()["map"]["prerequisites"]
    assert needed(draft.queries(requires="builds-on:base"), "b") == ["a"]
    with pytest.raises(TopicMapError, match=r"builds-on:ROLE\. The roles are “roof”, “base”"):
        draft.queries(requires="builds-on")


def test_a_role_called_prerequisite_need_not_be_named(draft):
    draft.relate("dependency", dependent="b", prerequisite="a")
    assert needed(draft.queries(requires="dependency"), "b") == ["a"]
