from math import pi, tau

import pytest

from idisc.disc.camera import Camera


@pytest.mark.parametrize("size", [(1280, 720), (390, 500), (3000, 300), (200, 2000)])
def test_the_whole_disc_fits_the_picture_and_fills_it_one_way(size):
    camera = Camera.fit(*size)
    xs, ys = zip(*(camera.project(tau * step / 360, 1, 0) for step in range(360)), strict=True)
    assert min(xs) > 0 and max(xs) < size[0] and min(ys) > 0 and max(ys) < size[1]
    assert max((max(xs) - min(xs)) / size[0], (max(ys) - min(ys)) / size[1]) > 0.9


def test_angles_run_clockwise_from_the_far_side():
    camera = Camera.fit(1000, 700)
    far, right, near = (camera.project(angle, 1, 0) for angle in (0, pi / 2, pi))
    assert far[1] < right[1] < near[1]
    assert right[0] > far[0] == pytest.approx(500)
