"""All distances between the paths of a large class, beside the formula in plain Python."""

import time
from collections.abc import Iterator
from statistics import median

import numpy as np

from benchmarks.options import CannotMeasure, Options
from benchmarks.support.plain_distance import plain_distance
from benchmarks.table import Peer, Row, Target
from idisc.classes.paths.distance import distances

_TOPICS = 200


def measure(options: Options) -> Iterator[Row]:
    students = options.choose(quick=200, usual=1000, long=1000)
    lots = np.random.default_rng(0)
    steps = np.arange(_TOPICS) // 10 + lots.integers(0, 5, (students, _TOPICS))
    steps[lots.random(steps.shape) > lots.uniform(0.5, 1, (students, 1))] = -1
    paths = [{topic: step for topic, step in enumerate(row) if step >= 0} for row in steps.tolist()]
    pairs = np.transpose(np.triu_indices(students, 1))
    sample = lots.choice(pairs, options.choose(quick=200, usual=3000, long=30_000), replace=False)

    ours_s, plain_s = [], []
    for _ in range(options.runs):
        began = time.perf_counter()
        apart = distances(steps)
        between = time.perf_counter()
        plain = [plain_distance(paths[one], paths[other]) for one, other in sample.tolist()]
        ours_s.append(between - began)
        plain_s.append((time.perf_counter() - between) * len(pairs) / len(sample))
        if not np.allclose(apart[*sample.T], plain):
            raise CannotMeasure("The distances differ from the formula's.")
    peer = Peer(f"plain Python, from {len(sample):,} of the pairs", median(plain_s))
    what = f"All distances, {students:,} students on {_TOPICS} topics"
    yield Row(what, median(ours_s), "s", peer, Target("≤", 0.01, of_ratio=True))
