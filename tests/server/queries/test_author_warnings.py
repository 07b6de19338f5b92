from idisc.maps.check import check


def messages(draft):
    return [warning["message"] for warning in check(draft.queries())["warnings"]]


def test_a_sound_map_has_counts_and_no_warnings(draft):
    draft.topic("a", "thing")
    draft.topic("b", "thing")
    draft.relate("likes", who="a", whom="b")
    draft.occurrence("a", "text")
    assert check(draft.queries()) == {
        "topics": 7,
        "associations": 1,
        "occurrences": 1,
        "rings": 2,
        "warnings": [],
        "read": [],
        "left_out": [],
    }


def test_hierarchy_cycles_are_spelled_out_with_a_line(draft):
    draft.subtype("a", "b")
    draft.subtype("b", "a")
    draft.topic("self", "self")
    draft["a"].file, draft["a"].line = "map.xtm", 7
    [warning] = check(draft.queries())["warnings"]
    assert "(2): “a” is under “b”, which is under “a”; “self” is under itself." in warning["message"]
    assert (warning["file"], warning["line"]) == ("map.xtm", 7)


def test_many_cases_of_one_fault_make_one_short_message(draft):
    for index in range(100):
        draft.topic(f"t{index}")
    [message] = messages(draft)
    assert message.startswith("Unconnected topics (100): “t0”; ")
    assert "and 95 more" in message


def test_only_siblings_are_reported_for_sharing_a_name(draft):
    draft.topic("one", "city", name="Paris")
    draft.topic("two", "city", name="PARIS")
    draft.topic("three", "hero", name="Paris")
    [message] = messages(draft)
    assert "same name (1): “Paris” 2 times under “city”." in message


def test_prerequisite_cycles_and_late_prerequisites_are_reported(draft):
    draft.teach("a", requires=["b"])
    draft.teach("b", requires=["a"])
    draft.teach("c", requires=["a"])
    cycle, late = messages(draft)
    assert "cycles (1): “a” requires “b”, which requires “a”." in cycle
    assert "too late (1): “a” requires “b”, which comes later." in late
