from itertools import chain

import pytest
from hypothesis import given
from hypothesis import strategies as st

from idisc.classes.monitoring.advice import advice
from idisc.classes.monitoring.figures import topic_students
from idisc.classes.record.schema import ACTIONS
from idisc.classes.record.times import DAY_MS
from idisc.cli.serve import EXAMPLE
from idisc.maps.loading import load

LESSONS = {
    "seeds": ["sowing", "thinning"],
    "care": ["cans", "hoses", "pruning"],
    "water": ["cans", "hoses"],
    **{lesson: [lesson] for lesson in ("sowing", "thinning", "cans", "hoses", "pruning", "harvest")},
}
HOLDS = {topic: {topic, *lessons} for topic, lessons in LESSONS.items()} | {
    "care": {"care", "water", *LESSONS["care"]}
}
MONDAY_MS = 4 * DAY_MS

histories = st.lists(
    st.tuples(
        st.sampled_from("ABC"),
        st.sampled_from([*LESSONS, "removed"]),
        st.sampled_from([*ACTIONS, "done", "done"]),
        st.integers(1, 20).map(lambda day: day * DAY_MS),
    ),
    max_size=60,
)


def by_id(figures, values):
    return dict(
        zip((figures.survey.course.tree.ids[order] for order in figures.cut.orders), values, strict=True)
    )


def plainly(events, student, topic, at_ms):
    """Whether a student has opened a topic, has done it and is stuck on it, by playing their events."""
    opened, done, stuck = set(), set(), set()
    for who, what, action, time_ms in sorted(events, key=lambda event: event[3]):
        if who == student and time_ms <= at_ms:
            opened |= {what} if action in ("opened", "done", "stuck") else set()
            done = done | {what} if action == "done" else done - {what} if action == "undone" else done
            stuck = (
                stuck | {what}
                if action == "stuck"
                else stuck - {what}
                if action in ("unstuck", "done")
                else stuck
            )
    return (
        bool(opened & HOLDS[topic]),
        topic in done or done >= set(LESSONS[topic]),
        bool(stuck & HOLDS[topic]),
    )


@given(histories, st.integers(0, 21), st.sampled_from([None, "care"]))
def test_every_view_agrees_with_playing_the_events_one_by_one(plants, figures_of, events, day, root):
    figures, at_ms = figures_of(plants, events, root), day * DAY_MS
    students, reply = figures.survey.history.pseudonyms, figures.at(at_ms)
    counted = by_id(figures, zip(reply["opened"], reply["done"], reply["stuck"], strict=True))
    states = {each: by_id(figures, figures.of_student(each, at_ms)["states"]) for each in students}
    for topic in counted.keys() & LESSONS.keys():
        held = {each: plainly(events, each, topic, at_ms) for each in students}
        assert counted[topic] == tuple(sum(each[at] for each in held.values()) for at in range(3))
        listed = topic_students(figures.survey, topic, at_ms)
        for student, (opened, done, stuck) in held.items():
            expected = "stuck" if stuck else "done" if done else "opened" if opened else "none"
            assert states[student][topic] == expected
            assert [state for state in listed if student in listed[state]] == [expected] * opened


@given(histories)
def test_each_frame_of_the_replay_has_the_figures_of_its_time(plants, figures_of, events):
    figures = figures_of(plants, events)
    replay = figures.replay()
    times = [event[3] for event in events if event[1] != "removed"]
    assert len(replay["times"]) <= 121
    assert (
        replay["times"][0] < min(times) <= max(times) <= replay["times"][-1] if times else not replay["times"]
    )
    for frame in range(len(replay["times"]) - 1, -1, -17):
        then = figures.at(replay["times"][frame])
        assert all(replay[key][frame] == then[key] for key in ("n", "opened", "done", "stuck"))


def test_the_replay_moves_each_student_with_their_latest_event(plants, figures_of):
    events = [
        ("A", "cans", "selected", 25_000),
        ("A", "sowing", "opened", 5000),
        ("B", "hoses", "done", 15_000),
    ]
    figures = figures_of(plants, events, "care")
    segments = by_id(figures, range(len(figures.cut.orders)))
    assert figures.replay()["places"] == [
        [-1, -1],
        [-1, -1],
        [-1, segments["hoses"]],
        [segments["cans"], segments["hoses"]],
    ]


def test_a_chapter_is_first_opened_in_the_week_of_its_earliest_section(plants, figures_of):
    days = [("A", "cans", 1), ("A", "hoses", 15), ("A", "cans", 20), ("B", "hoses", 7)]
    figures = figures_of(plants, [(who, what, "opened", MONDAY_MS + day * DAY_MS) for who, what, day in days])
    reply = figures.at(None)
    weeks = by_id(figures, reply["weeks"])
    assert (reply["first_week"], reply["week_count"]) == (MONDAY_MS, 3)
    assert [weeks[each] for each in ("care", "cans", "hoses", "seeds")] == [[1, 1], [1], [0, 1, 1], []]


def test_only_those_who_did_something_lately_are_present(plants, figures_of):
    events = [("A", "cans", "stuck", 0), ("B", "sowing", "opened", 0), ("B", "hoses", "selected", DAY_MS)]
    figures = figures_of(
        plants, [*events, ("B", "removed", "opened", DAY_MS + 1), ("C", "removed", "done", DAY_MS)]
    )
    reply = figures.presence(DAY_MS + 60_000)
    ids = [*(topic["id"] for topic in reply["topics"]), None]
    assert [
        (each["student"], ids[each["topic"]], each["present"], each["stuck"]) for each in reply["students"]
    ] == [
        ("A", "cans", False, True),
        ("B", "hoses", True, False),
        ("C", None, False, False),
    ]
    assert {id_ for id_, count in by_id(figures, reply["here"]).items() if count} == {
        "care",
        "water",
        "hoses",
    }


def test_a_folded_range_counts_each_student_once(draft, figures_of):
    for number in range(1500):
        draft.topic(f"t{number}", "plant")
    queries = draft.queries()
    events = [(who, f"t{number}", "opened", 1) for who in "AB" for number in range(0, 1500, 3)]
    opened = figures_of(queries, events).at(None)["opened"]
    folded = [at for at, each in enumerate(queries.scene()["segments"]) if each["kind"] == "range"]
    assert folded and {opened[at] for at in folded} == {2}


def test_the_terms_in_a_lesson_show_its_figures_and_need_no_marks_of_their_own(figures_of):
    queries = load(EXAMPLE)
    guide = queries.guide()
    parents = queries.presented().tree.parents
    lesson = parents[guide["terms"][-1]]
    chapter = parents[lesson]
    sections = [
        order for order, parent in enumerate(parents) if parent == chapter and order not in guide["terms"]
    ]
    figures = figures_of(queries, [("A", guide["ids"][order], "done", 1) for order in sections])
    done = by_id(figures, figures.at(None)["done"])
    assert [done[guide["ids"][order]] for order in (guide["terms"][-1], lesson, chapter)] == [1, 1, 1]


def opening(students, *topics):
    return [(f"S{who}", topic, "opened", at + 1) for who in students for at, topic in enumerate(topics)]


def test_the_short_list_names_what_is_skipped_hard_or_opened_too_early(plants, figures_of):
    events = [
        *opening(range(3), "sowing", "cans", "hoses", "pruning"),
        *opening([3], "harvest"),
        *opening([4], "cans", "thinning", "sowing", "hoses", "pruning"),
        *[(who, "cans", "stuck", 9) for who in ("S0", "S1", "S2")],
        ("S2", "cans", "done", 10),
    ]
    listed = advice(figures_of(plants, events).survey, [{"text": "compost", "count": 2}], None, False)
    assert [(each["topic"]["id"], each["students"], each["passed"]) for each in listed["skipped"]] == [
        ("thinning", 3, 4)
    ]
    assert [(each["topic"]["id"], each["students"]) for each in listed["stuck"]] == [("cans", 2)]
    assert [
        (each["topic"]["id"], each["prerequisite"]["id"], each["students"]) for each in listed["early"]
    ] == [
        ("thinning", "sowing", 1),
        ("care", "seeds", 1),
    ]
    assert listed["searches"] == [{"text": "compost", "count": 2}]


def test_what_one_or_two_students_leave_out_is_not_skipped_by_most(plants, figures_of):
    events = opening(range(2), "sowing", "cans", "hoses", "pruning")
    assert advice(figures_of(plants, events).survey, [], None, False)["skipped"] == []


@pytest.mark.parametrize(("count", "told"), [(1, None), (4, None), (5, 5), (7, 5), (8, 10), (23, 25)])
def test_totals_are_rounded_to_fives_and_withheld_below_five(plants, figures_of, count, told):
    figures = figures_of(plants, opening(range(count), "cans"), totals_only=True)
    reply = figures.at(None)
    assert (reply["n"], by_id(figures, reply["opened"])["care"], set(reply["stuck"])) == (told, told, {None})


def test_no_subtraction_of_totals_gives_one_student_away(plants, figures_of):
    """The sixth student differs from the others in everything, and changes no reply."""
    five = [*opening(range(5), "cans", "hoses", "pruning", "harvest"), ("S0", "cans", "selected", 9)]
    sixth = [("X", "thinning", "stuck", 2), ("X", "cans", "done", 3), ("X", "sowing", "opened", 4)]

    def replies(events, searches):
        figures = figures_of(plants, events, totals_only=True)
        return (
            figures.at(3),
            figures.replay(),
            figures.presence(10),
            advice(figures.survey, searches, None, True),
        )

    assert replies(five, []) == replies([*five, *sixth], [{"text": "my own words", "count": 4}])
    assert set(chain(*replies(five, [])[1]["opened"])) == {None, 5}


def test_the_slider_does_not_tell_when_fewer_than_five_were_at_work(plants, figures_of):
    early, late = ([("A", "cans", "opened", DAY_MS + hour * 3_600_000)] for hour in (1, 23))
    assert (
        figures_of(plants, early, totals_only=True).replay()
        == figures_of(plants, late, totals_only=True).replay()
    )
