"""The compositions of a class, of its groups and of its bands of grades, all on one scale."""

import numpy as np
from sklearn.cluster import DBSCAN

from idisc.classes.paths.composition import Composed, Frame, slope_distances, thirds, trajectories_of
from idisc.classes.paths.log import Floats, Ints
from idisc.classes.paths.statistics import figures, mean_of, packed, round_edges, round_step
from idisc.classes.privacy import FEWEST
from idisc.replies.paths import Composition, CompositionDifference, Compositions

WIDTH, HEIGHT = 144, 84
_MOST_GROUPS = 12
_MOST_BANDS = 5
_LIKE_SLOPES = 8
"""In degrees."""
_EMPTY = 255


def compositions(
    positions: Floats, coverage: Floats, grades: Floats | None, groups: list[Ints], fewest: int
) -> Compositions:
    """Trajectories carry grades if most students have one, and else their coverage."""
    graded = np.flatnonzero(~np.isnan(grades)) if grades is not None else np.empty(0, np.int64)
    has_grades = len(graded) >= max(FEWEST, len(coverage) / 2)
    values = grades if grades is not None and has_grades else coverage
    everybody = graded if has_grades else np.arange(len(values))
    low, high = round_edges(values[everybody])[[0, -1]].tolist() if has_grades else (0.0, 1.0)
    composer = _Composer(positions, (values - low) / (high - low), everybody, fewest, high - low)

    parts = [(number, np.intersect1d(group, everybody)) for number, group in enumerate(groups[:_MOST_GROUPS])]
    by_group: list[Composition] = [
        {**composer.part(members), "group": number} for number, members in parts if len(members) >= fewest
    ]
    by_grade: list[Composition] = [
        {**composer.part(members), "grades": band}
        for band, members in (_bands(values, everybody) if has_grades else [])
    ]
    return {
        "width": WIDTH,
        "height": HEIGHT,
        "value": "grade" if has_grades else "coverage",
        "low": low,
        "high": high,
        "whole": composer.alone(everybody),
        "by_group": _with_slope_groups(by_group),
        "by_grade": _with_slope_groups(by_grade),
    }


def _bands(grades: Floats, students: Ints) -> list[tuple[tuple[float, float], Ints]]:
    """About equally large, between round numbers, and none with fewer than five."""
    edges, own = round_edges(grades[students]), grades[students]
    size = max(FEWEST, len(students) / _MOST_BANDS)
    cuts, done = [float(edges[0])], 0
    for edge in edges[1:-1].tolist():
        below = int(np.count_nonzero(own < edge))
        if min(below - done, len(own) - below) >= max(FEWEST, size / 2) and below >= size * (len(cuts) - 0.2):
            cuts.append(edge)
            done = below
    band = np.searchsorted(cuts, own, "right") - 1
    cuts.append(float(edges[-1]))
    bands = [((cuts[each], cuts[each + 1]), students[band == each]) for each in range(len(cuts) - 1)]
    return bands if len(bands) > 1 else []


def _with_slope_groups(parts: list[Composition]) -> list[Composition]:
    if not parts:
        return parts
    apart = slope_distances(np.array([part["angles"] for part in parts]))
    labels = DBSCAN(eps=_LIKE_SLOPES, min_samples=1, metric="precomputed").fit_predict(apart).tolist()
    return [{**part, "slope_group": label} for part, label in zip(parts, labels, strict=True)]


class _Composer:
    """The values lie within 0..1, which stands for the range `extent`."""

    def __init__(
        self, positions: Floats, values: Floats, everybody: Ints, fewest: int, extent: float
    ) -> None:
        self._trajectories = trajectories_of(positions, WIDTH, HEIGHT)
        self._last = positions.shape[1] - 1 - np.isnan(positions[:, ::-1]).argmin(axis=1)
        self._periods = positions.shape[1]
        self._values, self._fewest, self._extent = values, fewest, extent
        self._size = len(everybody)
        self._frame = self._frame_of(everybody)
        self._whole = self._compose(self._frame, everybody)

    def alone(self, members: Ints) -> Composition:
        frame = self._frame_of(members)
        composed = self._compose(frame, members)
        return {
            "group": None,
            "grades": None,
            "n": len(members),
            "members": [] if self._fewest > 1 else members.tolist(),
            "average": figures(frame.average / (HEIGHT - 1)),
            "shares": packed(np.ceil(255 * composed.counts / len(members))),
            "means": packed(255 * np.nan_to_num(composed.means)),
            "spreads": packed(510 * np.nan_to_num(composed.spreads)),
            "woven": None if self._fewest > 1 else packed(255 * np.nan_to_num(composed.woven)),
            "stopped": (self._stopped(members, 0.5), self._stopped(members, 0.9)),
            "angles": thirds(frame.average).round(2).tolist(),
            "slope_group": 0,
            "difference": None,
        }

    def part(self, members: Ints) -> Composition:
        return {**self.alone(members), "difference": self._difference(members)}

    def _frame_of(self, members: Ints) -> Frame:
        return Frame(mean_of(self._trajectories[members], self._fewest), HEIGHT)

    def _compose(self, frame: Frame, members: Ints) -> Composed:
        return frame.compose(self._trajectories[members], self._values[members], self._fewest)

    def _stopped(self, members: Ints, share: float) -> float | None:
        """None while so many are still at work in the last period."""
        period = int(np.quantile(self._last[members], share, method="inverted_cdf"))
        is_told = self._fewest == 1 or np.count_nonzero(self._last[members] <= period) >= self._fewest
        return period if period < self._periods - 1 and is_told else None

    def _difference(self, members: Ints) -> CompositionDifference:
        part, whole = self._compose(self._frame, members), self._whole
        shares = np.where(whole.counts > 0, part.counts / len(members) - whole.counts / self._size, np.nan)
        share_step, value_step = 0.1, round_step(self._extent / 20)
        return {
            "shares": _seven_classes(shares / share_step),
            "share_step": share_step,
            "values": _seven_classes((part.means - whole.means) * self._extent / value_step),
            "value_step": value_step,
        }


def _seven_classes(steps: Floats) -> str:
    return packed(np.where(np.isnan(steps), _EMPTY, np.rint(steps).clip(-3, 3) + 3))
