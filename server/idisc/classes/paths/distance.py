"""Sahann's distance between two paths, for all pairs of students at once.

It is no metric, so nothing that uses it may assume the triangle inequality.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from idisc.classes.paths.first_openings import UNOPENED
from idisc.classes.paths.log import Floats, Ints

_BLOCK_CELLS = 4_000_000
"""Bounds the memory, and keeps every sum exact in single precision."""


def distances(steps: Ints) -> Floats:
    opened = (steps != UNOPENED).astype(np.float64)
    shared = opened @ opened.T
    sizes = opened.sum(axis=1)
    both_sizes = sizes[:, None] + sizes
    weight = np.divide(2 * shared, both_sizes, out=np.ones_like(shared), where=both_sizes > 0)
    pairs = shared * (shared - 1) / 2
    differing = pairs - _agreeing(steps[:, opened.sum(axis=0) > 1], pairs)
    position = np.divide(differing, pairs, out=np.zeros_like(pairs), where=pairs > 0)
    result: Floats = weight * position + (1 - weight)
    np.fill_diagonal(result, 0)
    return result


def _agreeing(steps: Ints, pairs: Floats) -> Floats:
    """For each two students, on how many pairs of topics they agree.

    A pair's three orders are put at the corners of a triangle around zero: (±√3, -1) for before and after,
    and (0, 2) for together. Equal corners multiply to 4 and others to -2, so matrix products do the counting.
    """
    products = np.zeros_like(pairs)
    for signs, ties in _pair_orders(steps):
        products += 3 * (signs @ signs.T) + ties @ ties.T
    return (products + 2 * pairs) / 6


def _pair_orders(steps: Ints) -> Iterator[tuple[NDArray[np.float32], NDArray[np.float32]]]:
    """Blocks with a column for each pair of topics, and zero where a student has not opened both."""
    by_topic = np.ascontiguousarray(steps.T, np.int32)
    opened = by_topic != UNOPENED
    earlier, later = np.triu_indices(len(by_topic), 1)
    block = max(1, min(_BLOCK_CELLS // max(1, len(steps)), _BLOCK_CELLS // 8))
    for start in range(0, len(earlier), block):
        one, other = earlier[start : start + block], later[start : start + block]
        both = (opened[one] & opened[other]).view(np.int8)
        signs = np.sign(by_topic[one] - by_topic[other]).astype(np.int8) * both
        ties = 2 * both - 3 * np.abs(signs)
        yield signs.astype(np.float32).T, ties.astype(np.float32).T
