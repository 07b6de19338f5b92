import numpy as np
import pytest

from idisc.classes.paths.composition import Frame, slope_distances, thirds, trajectories_of

FLAT = np.repeat([[100.0], [200], [300], [400]], 9, axis=1)
VALUES = np.array([2.0, 3, 3, 4])


@pytest.mark.parametrize(("y", "values"), [(375, [4]), (275, [3, 4]), (225, [2, 3]), (125, [2])])
def test_a_cell_takes_the_trajectories_on_its_side_that_lie_at_least_as_far_out(y, values):
    composed = Frame(FLAT.mean(axis=0), 500).compose(FLAT, VALUES)
    assert composed.counts[y].tolist() == [len(values)] * 9
    assert composed.means[y] == pytest.approx(np.mean(values))
    assert composed.spreads[y] == pytest.approx(np.std(values))
    assert set(composed.woven[y - 20 : y + 20].ravel()) == set(values)


def test_nothing_lies_beyond_the_outermost_trajectory():
    composed = Frame(FLAT.mean(axis=0), 500).compose(FLAT, VALUES)
    assert np.flatnonzero(composed.counts.any(axis=1))[[0, -1]].tolist() == [100, 400]


def test_a_cell_is_measured_from_its_nearest_point_on_a_sloping_line():
    average = np.arange(40.0)
    early = np.where(np.arange(40) <= 20, average + 8, np.nan)
    composed = Frame(average, 60).compose(early[None], np.ones(1))
    # Both are 7 away from the line. Their nearest points lie in the columns 19 and 23.
    assert (composed.counts[24, 14], composed.counts[28, 18]) == (1, 0)


def test_a_trajectory_crosses_idle_weeks_and_ends_with_the_last_active_one():
    line = trajectories_of(np.array([[0, np.nan, 1, np.nan, np.nan]]), 5, 11)[0]
    assert line == pytest.approx([0, 5, 10, np.nan, np.nan], nan_ok=True)


def test_slopes_are_compared_by_the_angles_of_their_thirds():
    angles = np.array([thirds(np.arange(31.0)), thirds(np.arange(31.0).clip(0, 20))])
    assert angles == pytest.approx(np.array([[45, 45, 45], [45, 45, 0]]))
    assert slope_distances(angles)[0, 1] == pytest.approx(25.98, abs=0.005)
