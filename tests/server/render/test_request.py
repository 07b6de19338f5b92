from contextlib import suppress
from math import inf, nan, tau

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frames import prisms, request
from idisc.errors import QueryError
from idisc.render.request import MOST_SAMPLES, read

SLOT = (0, 0.01, 0.5, 0.8, 0, 0.03)


@pytest.mark.parametrize(
    "wrong",
    [
        {"theme": "sepia"},
        {"encoding": ["sharp"]},
        {"width": 0},
        {"height": "200"},
        {"turn": nan},
        {"scale": inf},
        {"root": 7},
        {"prisms": "not base64"},
        {"prisms": "größe"},
        {"prisms": "AAAA"},
        {"prisms": prisms((0, nan, 0.5, 0.8, 0, 0.03))},
        {"prisms": prisms((0, 1e9, 0, 0, 0, 0))},
        {"prisms": prisms((0, 0.01, 0.5, 50, 0, 0.03))},
        {"prisms": prisms(*[(0, tau, 0, 1, 0, 0.03)] * 20)},
        {"prisms": prisms(*[(0, 0, 0, 0, 0, 0)] * 6001)},
    ],
    ids=lambda wrong: str(wrong)[:40],
)
def test_a_frame_that_is_malformed_or_too_costly_is_refused(wrong):
    with pytest.raises(QueryError, match="cannot draw a frame"):
        read(request(**wrong))


@given(
    st.integers(1, 100_000),
    st.integers(1, 100_000),
    st.floats(0.01, 2000),
    st.sampled_from(["rough", "sharp", "lossless"]),
)
def test_a_frame_of_any_size_is_capped(width, height, scale, encoding):
    spec = read(request(width=width, height=height, scale=scale, encoding=encoding)).spec
    assert 1 <= min(spec.pixels) <= max(spec.pixels) <= 4096
    assert spec.pixels[0] * spec.pixels[1] * spec.oversampling**2 <= MOST_SAMPLES


def test_a_moving_frame_is_cheaper_than_one_at_rest():
    rough, sharp = (read(request(width=1920, height=1080, encoding=kind)).spec for kind in ("rough", "sharp"))
    assert (sharp.pixels, sharp.oversampling) == ((1920, 1080), 2)
    assert (rough.pixels, rough.oversampling) == ((1333, 750), 1)


@given(
    st.sampled_from([*request(), "prisms", "viewer", "revision"]),
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.binary() | st.lists(st.text()),
)
def test_any_value_is_either_taken_or_refused(key, value):
    with suppress(QueryError):
        assert read(request(prisms=prisms(SLOT)) | {key: value}).spec.pixels
