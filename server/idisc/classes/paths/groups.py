"""Groups of students with like paths, by DBSCAN with a radius that is chosen from the data."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform
from sklearn.cluster import DBSCAN
from sklearn.metrics import silhouette_samples

from idisc.classes.paths.distance import distances as distances_of
from idisc.classes.paths.log import Floats, Ints
from idisc.classes.privacy import FEWEST

ENOUGH_STUDENTS = 2 * FEWEST
_RADII = 12
_DENSER = 3
_FURTHER = 1.75
"""A group is so much denser than the way to the next one, or so much further from it than from itself."""
_LEAST_SEPARATION = 0.1
_SHUFFLES = 5
_SHUFFLED_STUDENTS = 200
_ABOVE_SHUFFLED = 1.5
_KEPT_IN_PARTS = 0.9
"""A group gives way to its parts only if they hold this share of it."""


@dataclass(frozen=True, slots=True)
class Grouping:
    groups: list[Ints]
    """The members of each, the largest first."""
    radius: float | None = None
    """Within the whole class."""
    separation: float = 0
    """The mean silhouette, to which a student in no group adds nothing."""


def find_groups(steps: Ints, distances: Floats) -> Grouping:
    """The silhouette favours the widest gap, and so would take two groups that are neighbours for one."""
    points = max(FEWEST, len(distances) // 100)

    def parts(members: Ints) -> list[Ints]:
        least = _KEPT_IN_PARTS * len(members)
        within = _above_chance(steps[members], distances[np.ix_(members, members)], points, least).groups
        return [part for each in within for part in parts(members[each])] or [members]

    found = _above_chance(steps, distances, points)
    groups = [part for members in found.groups for part in parts(members)]
    return replace(found, groups=sorted(groups, key=len, reverse=True))


def _above_chance(steps: Ints, distances: Floats, points: int, least_grouped: float = 0) -> Grouping:
    """DBSCAN finds groups in anything at some radius, so they must stand out more than chance makes them."""
    best = _best_grouping(distances, points)
    if best.separation < _LEAST_SEPARATION or sum(map(len, best.groups)) < least_grouped:
        return Grouping([])
    lots = np.random.default_rng(0)
    for _ in range(_SHUFFLES):
        by_chance = _best_grouping(distances_of(_shuffled(steps, lots)), FEWEST).separation
        if best.separation < min(_ABOVE_SHUFFLED * by_chance, (1 + by_chance) / 2):
            return Grouping([])
    return best


def _shuffled(steps: Ints, lots: np.random.Generator) -> Ints:
    """Each topic keeps how often and how early it is opened, but no longer by whom."""
    ranks = np.array([np.unique(np.append(row, -1), return_inverse=True)[1][:-1] - 1 for row in steps])
    return lots.permuted(ranks, axis=0)[:_SHUFFLED_STUDENTS]


def _best_grouping(distances: Floats, points: int) -> Grouping:
    best = Grouping([])
    if len(distances) < 2 * points:
        return best
    density = _Density(distances, points)
    for radius in density.radii():
        groups = density.standing_apart(density.clusters(radius))
        if len(groups) > 1 and (separation := _separation(distances, groups)) > best.separation:
            best = Grouping(groups, radius, separation)
    return best


class _Density:
    """How DBSCAN's clusters appear and join as its radius grows."""

    def __init__(self, distances: Floats, points: int) -> None:
        self._distances, self._points = distances, points
        self._core = np.partition(distances, self._points - 1, axis=1)[:, self._points - 1]
        """The radius from which a student is a core point."""
        reach = np.maximum(distances, np.maximum(self._core[:, None], self._core))
        self._tree = hierarchy.linkage(squareform(reach, checks=False), "single")
        self._joined = squareform(hierarchy.cophenet(self._tree))
        """The radius from which two students are core points of one cluster."""

    def radii(self) -> list[float]:
        """Those just below which two clusters join. There, each is as large as it gets."""
        sizes = np.concatenate([np.ones(len(self._core)), self._tree[:, 3]])
        smaller = sizes[self._tree[:, :2].astype(int)].min(axis=1)
        largest = np.argsort(-smaller, kind="stable")[: min(_RADII, np.count_nonzero(smaller > 1))]
        return [radius for radius in np.unique(self._tree[largest, 2] - 1e-9).tolist() if radius > 0]

    def clusters(self, radius: float) -> list[Ints]:
        found = DBSCAN(eps=radius, min_samples=self._points, metric="precomputed").fit(self._distances)
        labels, cores = found.labels_, found.core_sample_indices_
        if labels.max() < 1:
            return []
        # DBSCAN gives a student at the border of two clusters to whichever it came to first.
        border = np.setdiff1d(np.flatnonzero(labels >= 0), cores)
        own_cores = [cores[labels[cores] == label] for label in range(labels.max() + 1)]
        apart = [self._distances[np.ix_(border, each)].mean(axis=1) for each in own_cores]
        labels[border] = np.argmin(apart, axis=0)
        clusters = (np.flatnonzero(labels == label) for label in range(len(own_cores)))
        return [members for members in clusters if len(members) >= self._points]

    def standing_apart(self, clusters: list[Ints]) -> list[Ints]:
        """Without the lumps that any even spread has, such as that of students who stop sooner or later."""
        peaks = [members[self._core[members].argmin()] for members in clusters]
        kept = []
        for members, peak in zip(clusters, peaks, strict=True):
            joins = min((self._joined[peak, other] for other in peaks if other != peak), default=0)
            crowd = np.count_nonzero(self._distances[np.ix_(members, members)] < joins, axis=1).max()
            if crowd >= _DENSER * self._points or joins > _FURTHER * np.median(self._core[members]):
                kept.append(members)
        return kept


def _separation(distances: Floats, groups: list[Ints]) -> float:
    members = np.concatenate(groups)
    labels = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    silhouettes = silhouette_samples(distances[np.ix_(members, members)], labels, metric="precomputed")
    return float(silhouettes.sum() / len(distances))


def central(distances: Floats, members: Ints) -> int:
    return int(members[distances[np.ix_(members, members)].sum(axis=1).argmin()])


def sorted_students(distances: Floats, groups: list[Ints]) -> Ints:
    """Group by group and then the rest, each with like paths side by side."""
    rest = np.setdiff1d(np.arange(len(distances)), np.concatenate([np.empty(0, int), *groups]))
    return np.concatenate([_seriated(distances, members) for members in [*groups, rest]])


def _seriated(distances: Floats, members: Ints) -> Ints:
    if len(members) < 3:
        return members
    tree = hierarchy.linkage(squareform(distances[np.ix_(members, members)], checks=False), "average")
    return members[np.asarray(hierarchy.leaves_list(tree), np.int64)]
