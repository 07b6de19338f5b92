"""Means and histograms of values that some students lack, and their forms in a reply."""

import base64
import math

import numpy as np
from numpy.typing import ArrayLike

from idisc.classes.paths.log import Floats
from idisc.replies.paths import PathHistogram, PathMeasure

_BINS = 20


def mean_of(values: Floats, fewest: int = 1) -> Floats:
    """Down the rows, NaN aside. It is NaN itself where fewer than `fewest` values are known."""
    known = np.count_nonzero(~np.isnan(values), axis=0)
    return np.where(known >= fewest, np.nansum(values, axis=0) / np.maximum(known, 1), np.nan)


def figure(value: float | Floats) -> float | None:
    return None if math.isnan(value) else round(float(value), 4)


def figures(values: Floats) -> list[float | None]:
    return [figure(value) for value in values.tolist()]


def packed(values: ArrayLike) -> str:
    return base64.b64encode(np.rint(values).clip(0, 255).astype(np.uint8).tobytes()).decode()


def round_step(least: float) -> float:
    """The next of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def round_edges(values: Floats, least_step: float = 0) -> Floats:
    """Of about 20 bins."""
    step = round_step(max(np.ptp(values) / (1.5 * _BINS), least_step) or 1)
    first = math.floor(values.min() / step)
    return (np.arange(first, max(first + 1, math.ceil(values.max() / step)) + 1) * step).round(9)


def histogram(measure: PathMeasure, values: Floats, fewest: int) -> PathHistogram | None:
    """Bins with fewer than `fewest` are merged, since the total would give away one that is withheld."""
    values = values[~np.isnan(values)]
    if len(values) < fewest:
        return None
    if measure == "visits":
        # The last edge lies above the most, or its bin would hold one whole number more than the others.
        edges = round_edges(np.append(values, values.max() + 1), 1)
    elif measure == "grade":
        edges = round_edges(values, 0)
    else:
        edges = np.linspace(0, 1, _BINS + 1).round(9)
    if fewest > 1:
        edges = _merged(edges, np.histogram(values, edges)[0].tolist(), fewest)
    counts = np.histogram(values, edges)[0].tolist()
    return {"measure": measure, "n": len(values), "edges": edges.tolist(), "counts": counts}


def _merged(edges: Floats, counts: list[int], fewest: int) -> Floats:
    kept, held, left = [0], 0, sum(counts)
    for edge, count in enumerate(counts[:-1], 1):
        held, left = held + count, left - count
        if held >= fewest and left >= fewest:
            kept.append(edge)
            held = 0
    return edges[[*kept, len(counts)]]
