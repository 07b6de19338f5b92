import numpy as np
import pytest

from benchmarks.support.plain_distance import plain_distance
from generated_classes import MONDAY
from idisc.classes.paths import distance
from idisc.classes.paths.first_openings import as_path, first_openings, teaching_order
from idisc.classes.paths.log import DAY_S, Log, Topic

HOUR = 3600


def apart(one, other):
    steps = np.full((2, 26), -1)
    for row, path in zip(steps, (one, other), strict=True):
        for step, topics in enumerate(path.split("-")):
            row[[ord(topic) - ord("A") for topic in topics]] = step
    return distance.distances(steps)[0, 1]


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("A-BC-D", "D-BC-E", 3 / 4),
        ("A-B", "A-X", 1 / 2),
        ("ABC-D", "D-ABC", 1 / 2),
        ("A-B-C", "BC-A", 1),
        ("AB-CD", "ABCD", 2 / 3),
        ("A-D-BC", "B-AC-D", 5 / 6),
        ("D-AB-C", "CD-AB", 1 / 2),
        ("ABC-DEF-GHI-JKL", "GHI-JKL-ABC-DEF", 6 / 11),
        ("ABC-DEF-GHI-JKL", "AB-CD-EF-GH-IJ-KL", 5 / 33),
        ("A-BC-DEF-G", "DFG-AE-C-B", 6 / 7),
        ("A-B-C-D", "A-B-X-Y", 1 / 2),
        ("A-B-C-D", "W-X-Y-Z", 1),
        ("", "", 0),
        ("", "A", 1),
    ],
)
def test_the_worked_examples_come_out(one, other, expected):
    assert apart(one, other) == apart(other, one) == pytest.approx(expected, abs=1e-12)


def test_the_distance_is_no_metric():
    assert apart("AB", "ABCD") + apart("ABCD", "CD") == pytest.approx(2 / 3)
    assert apart("AB", "CD") == 1


@pytest.mark.parametrize("seed", range(5))
def test_the_matrix_agrees_with_the_formula_across_blocks(seed, monkeypatch):
    monkeypatch.setattr(distance, "_BLOCK_CELLS", 200)
    lots = np.random.default_rng(seed)
    steps = lots.integers(-3, 5, (12, 15)).clip(-1)
    steps[0] = -1
    paths = [{topic: step for topic, step in enumerate(row) if step >= 0} for row in steps.tolist()]
    expected = [[plain_distance(one, other) for other in paths] for one in paths]
    assert distance.distances(steps) == pytest.approx(np.array(expected), abs=1e-12)


def openings(events, interval):
    topic, time = np.array(events).T
    topics = [Topic(name, name) for name in "ABCD"]
    return first_openings(Log(["one"], topics, np.zeros(len(time), int), topic, MONDAY + time), interval)


def test_a_topic_lies_in_the_interval_in_which_it_was_first_opened():
    events = [(0, 8 * DAY_S), (3, 7 * DAY_S), (2, 6 * DAY_S + 23 * HOUR), (1, 2 * HOUR), (0, 0)]
    assert as_path(openings(events, "visit").steps[0]) == [[0], [1], [2], [3]]
    assert as_path(openings(events, "day").steps[0]) == [[0, 1], [2], [3]]
    assert as_path(openings(events, "week").steps[0]) == [[0, 1, 2], [3]]


def test_a_visit_ends_after_thirty_idle_minutes_and_any_event_keeps_it_going():
    found = openings([(0, 0), (0, 1700), (-1, 3400), (1, 5200), (2, 7001)], "visit")
    assert as_path(found.steps[0]) == [[0, 1], [2]]
    assert found.visits.tolist() == [2]


def test_order_is_apart_from_coverage():
    nan = np.nan
    times = np.array([[1, 2, 3, 4], [1, nan, nan, 2], [4, 3, 2, 1], [2, 1, 3, nan], [5, 5, nan, nan]])
    assert teaching_order(times) == pytest.approx([1, 1, 0, 2 / 3, nan], nan_ok=True)
