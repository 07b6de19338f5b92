import numpy as np
import pytest

from generated_classes import NOISE, four_groups, in_step, log_of, shuffled
from idisc.classes.paths import comparison
from idisc.classes.paths.analysis import analyse
from idisc.classes.paths.comparison import compare
from topicmaps.errors import TopicMapError

FOUR = [list(range(first, first + 24)) for first in range(0, 96, 24)]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("noise", NOISE)
def test_four_generated_groups_are_recovered_with_no_setting(noise, seed):
    assert sorted(compare(log_of(four_groups(noise, seed))).groups) == FOUR


@pytest.mark.parametrize("noise", NOISE)
def test_groups_that_only_swap_two_chapters_are_told_apart_though_another_lies_far_off(noise):
    chapters = np.repeat([(0, 1, 2, 3), (1, 0, 2, 3), (0, 1, 3, 2), (3, 2, 1, 0)], 24, axis=0)
    weeks = (chapters.repeat(15, axis=1) * 15 + np.arange(60) % 15) // 5
    lots = np.random.default_rng(0)
    moves = lots.choice(3, weeks.shape, p=NOISE[noise]) * lots.choice([-1, 1], weeks.shape)
    assert sorted(compare(log_of((weeks + moves).clip(0))).groups) == FOUR


@pytest.mark.parametrize("noise", NOISE)
def test_a_shuffled_class_has_no_groups(noise):
    assert compare(log_of(shuffled(four_groups(noise, 0, pool=80), 1))).groups == []


@pytest.mark.parametrize(("students", "topics"), [(30, 8), (100, 60), (300, 30), (200, 5)])
def test_students_who_only_stop_sooner_or_later_make_no_groups(students, topics):
    assert [compare(log_of(in_step(students, topics, seed))).groups for seed in range(3)] == [[], [], []]


def test_two_small_groups_of_equal_paths_are_found_and_a_loner_is_in_neither():
    forwards = np.arange(8)
    weeks = [*[forwards] * 6, *[forwards[::-1]] * 5, [-1, -1, -1, 0, -1, -1, -1, -1]]
    assert compare(log_of(weeks)).groups == [[0, 1, 2, 3, 4, 5], [6, 7, 8, 9, 10]]


def test_a_class_that_all_goes_one_way_has_no_groups():
    assert compare(log_of(np.tile(np.arange(8), (30, 1)))).groups == []


def test_groups_are_described_by_the_chapters_that_set_them_apart():
    weeks = np.tile(np.arange(40) // 10, (48, 1))
    weeks[20:36, 30:], weeks[20:36, :30] = 0, weeks[20:36, :30] + 1
    weeks[36:, 10:20] = -1
    groups = analyse(log_of(weeks))["analysis"]["groups"]
    told = [{(trait["kind"], *trait["names"]) for trait in group["traits"]} for group in groups]
    assert [group["count"] for group in groups] == [20, 16, 12]
    assert {("early", "Chapter 3"), ("order",)} <= told[1]
    assert {("skips", "Chapter 1"), ("coverage",)} <= told[2]
    assert groups[1]["path"][0] == list(range(30, 40))


def test_a_class_too_large_to_compare_by_topic_is_rolled_up_or_refused(monkeypatch):
    monkeypatch.setattr(comparison, "_MAX_WORK", (200 * 10) ** 2)
    compared = compare(log_of(four_groups("low", 0)))
    assert compared.rolled_up and len(compared.log.topics) == 6
    with pytest.raises(TopicMapError, match="too many to compare"):
        compare(log_of(four_groups("low", 0), chapter=1))
