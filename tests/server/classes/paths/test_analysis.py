import base64
import json
from dataclasses import replace

import numpy as np
import pytest

from generated_classes import MONDAY, four_groups, in_step, log_of
from idisc.classes.paths.analysis import analyse
from idisc.classes.paths.log import DAY_S, Grades, Topic

GRADES = Grades("Final", np.repeat([2.0, 5, 7, 9], 24) + np.tile(np.arange(24) / 24, 4))


def grid(packed):
    return np.frombuffer(base64.b64decode(packed), np.uint8)


@pytest.fixture(scope="module")
def graded():
    return log_of(four_groups("low", 0), grades=GRADES)


def test_students_come_group_by_group_with_their_own_figures(graded):
    found = analyse(graded)["analysis"]
    assert [student["group"] for student in found["students"]] == np.repeat(range(4), 24).tolist()
    assert all(each["grade"] == round(GRADES.values[int(each["name"][8:])], 4) for each in found["students"])
    assert all(group["path"] == found["students"][group["central"]]["path"] for group in found["groups"])
    heat = grid(found["heat_map"]["cells"]).reshape(96, 96)
    assert heat[:24, :24].max() < heat[:24, 24:].min()
    assert found["between"][0][1] == pytest.approx(heat[:24, 24:48].mean() / 255, abs=0.002)


def test_small_multiples_divide_the_class_by_group_and_by_grade(graded):
    pictures = analyse(graded)["analysis"]["compositions"]
    assert (pictures["value"], pictures["low"], pictures["high"]) == ("grade", 2, 10)
    for parts in (pictures["by_group"], pictures["by_grade"]):
        assert sorted(member for part in parts for member in part["members"]) == list(range(96))
    lowest, highest = (grid(pictures["by_grade"][end]["difference"]["values"]) for end in (0, -1))
    assert lowest[lowest < 255].mean() < 2 < 4 < highest[highest < 255].mean()


def test_the_summary_tells_who_follows_the_lecture_who_fell_quiet_and_what_was_passed_over():
    weeks = np.tile(np.arange(8), (10, 1))
    weeks[:2], weeks[2, 3:], weeks[3:, 1] = weeks[:2, ::-1], -1, -1
    found = analyse(log_of(weeks))["analysis"]
    summary = found["summary"]
    assert summary["in_order"]["count"] == 8
    assert [found["students"][each]["name"] for each in summary["quiet"]["members"]] == ["Student 2"]
    assert summary["least_opened"] == [1]
    assert found["periods"]["starts"][:2] == ["2026-09-07", "2026-09-14"]
    assert found["periods"]["active"] == [10, 3, 10, 9, 9, 9, 9, 9]


def test_stops_are_marked_only_once_they_have_happened():
    weeks = np.tile(np.arange(8), (10, 1))
    weeks[:6, 4:] = -1
    assert analyse(log_of(weeks))["analysis"]["compositions"]["whole"]["stopped"] == (3, None)


def test_a_stray_visit_years_later_does_not_stretch_the_term(graded):
    late = replace(graded, time=np.append(graded.time[:-1], MONDAY + 900 * DAY_S))
    assert len(analyse(late)["analysis"]["periods"]["starts"]) == 8


def test_totals_only_gives_no_student_and_no_figure_for_fewer_than_five(graded):
    rare = replace(
        graded, topics=[*graded.topics, Topic("rare", "Rare")], topic=np.append(graded.topic[:-1], 60)
    )
    reply = analyse(rare, totals_only=True)
    found, text = reply["analysis"], json.dumps(reply, allow_nan=False)
    assert "Student" not in text and text.count('"members": []') == text.count('"members"')
    assert [reply["topics"][each]["opened"] for each in (0, 59, 60)] == [95, 95, None]
    assert found["heat_map"] is None and found["compositions"]["whole"]["woven"] is None
    assert [group["central"] for group in found["groups"]] == [None] * 4
    assert all(min(each["counts"]) >= 5 and sum(each["counts"]) == 96 for each in found["histograms"])
    shares = grid(found["compositions"]["whole"]["shares"])
    assert set(shares) <= {int(np.ceil(255 * count / 96)) for count in range(0, 96, 5)}


@pytest.mark.parametrize(
    ("weeks", "options", "lacking", "n"),
    [
        (np.full((3, 6), -1), {}, "students", 0),
        (np.zeros((2, 6), int), {}, "students", 2),
        (np.zeros((4, 6), int), {"totals_only": True}, "students", None),
        (np.zeros((9, 2), int), {}, "topics", 9),
    ],
)
def test_too_little_is_explained(weeks, options, lacking, n):
    reply = analyse(log_of(weeks), **options)
    assert (reply["lacking"], reply["n"], reply["analysis"]) == (lacking, n, None)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_any_small_class_gives_a_reply_that_json_can_hold(seed):
    lots = np.random.default_rng(seed)
    students, topics = lots.integers(5, 30), lots.integers(3, 12)
    weeks = lots.integers(-lots.integers(1, 4), lots.choice([1, 2, 9, 200]), (students, topics)).clip(-1)
    weeks[:5, :3] = 0
    grades = Grades("Mark", lots.choice([np.nan, 1, lots.choice([1, 1e6, -0.001])], students))
    earlier = log_of(in_step(25, topics, seed), chapter=2)
    options = {
        "roll_up": bool(seed % 5 == 0 and topics > 5),
        "totals_only": seed % 2 == 0,
        "earlier": earlier,
    }
    reply = analyse(log_of(weeks, chapter=2, grades=grades), ["visit", "day", "week"][seed % 3], **options)
    assert json.loads(json.dumps(reply, allow_nan=False))["n"] >= 5


def forecast(now, earlier, days=21):
    earlier = log_of(earlier, start=MONDAY - 364 * DAY_S)
    return analyse(log_of(now).until(MONDAY + days * DAY_S), earlier=earlier)["analysis"]["forecast"]


def two_ways(students):
    """Those who begin with the second chapter will open only half of the course."""
    weeks = np.tile(np.arange(40) // 5, (students, 1))
    weeks[::2, :10], weeks[::2, 20:] = weeks[::2, 9::-1], -1
    return weeks


def test_the_forecast_is_the_mean_outcome_of_the_forty_nearest():
    found = forecast(two_ways(10), two_ways(100))
    assert (found["verdict"], found["neighbours"], found["coverage"]) == ("better", 40, 0.75)
    # Over- and underestimates do not cancel.
    assert (found["error"], found["guess_error"]) == (0, pytest.approx(0.2525, abs=1e-4))


def test_a_forecast_that_is_no_better_than_the_mean_is_not_given():
    weeks = np.tile(np.arange(40) // 5, (100, 1))
    weeks[::2, 20:] = -1
    found = forecast(weeks[:10], weeks)
    assert (found["verdict"], found["coverage"], found["histogram"]) == ("no-better", None, None)
    assert found["error"] == pytest.approx(found["guess_error"])


def test_there_is_no_forecast_without_a_fitting_earlier_class():
    assert forecast(two_ways(10), two_ways(19))["verdict"] == "too-few"
    assert forecast(two_ways(10), two_ways(100), days=99)["verdict"] == "finished"
    other = log_of(two_ways(100))
    other = replace(other, topics=[Topic(f"x{each}", f"Other {each}") for each in range(40)])
    assert analyse(log_of(two_ways(10)), earlier=other)["analysis"]["forecast"]["verdict"] == "other-topics"


def test_after_a_course_only_those_who_stopped_long_before_the_others_count_as_stopped():
    weeks = np.tile([0, 1, 2, 3, 4, 5, -1], (10, 1))
    weeks[0, 2:], weeks[1, 6] = -1, 20
    found = analyse(log_of(weeks))["analysis"]
    assert found["summary"]["ended"] == "2026-10-12"
    assert [found["students"][each]["name"] for each in found["summary"]["quiet"]["members"]] == ["Student 0"]
