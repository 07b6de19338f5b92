"""Classes whose groups are known, after the generator in Sahann's dissertation."""

import numpy as np

from idisc.classes.paths.log import DAY_S, Log, Topic

NOISE = {"low": (0.7, 0.2, 0.1), "middle": (0.5, 0.3, 0.2), "high": (0.3, 0.4, 0.3)}
MONDAY = 20_703 * DAY_S
"""7 September 2026."""


def four_groups(noise, seed, *, topics=60, pool=60, intervals=8, variants=24):
    """The weeks in which each student first opens each topic, or -1. The groups come one after the other."""
    lots = np.random.default_rng(seed)
    rows = []
    for _ in range(4):
        path = np.full(pool, -1)
        path[lots.permutation(pool)[:topics]] = np.arange(topics) * intervals // topics
        moves = lots.choice(3, (variants, pool), p=NOISE[noise]) * lots.choice([-1, 1], (variants, pool))
        rows.append(np.where(path < 0, -1, (path + moves).clip(0, intervals - 1)))
    return np.vstack(rows)


def in_step(students, topics, seed):
    """All keep roughly to the lecture, skip a little, and stop sooner or later."""
    lots, weeks, shape = np.random.default_rng(seed), min(topics, 10), (students, topics)
    rows = (np.arange(topics) * weeks // topics + lots.choice([-1, 0, 0, 0, 1, 2], shape)).clip(0, weeks - 1)
    rows[np.arange(topics) > lots.beta(2, 1, (students, 1)) * topics * 1.1] = -1
    rows[lots.random(shape) > lots.uniform(0.7, 1, (students, 1))] = -1
    rows[:, 0] = 0
    return rows


def shuffled(weeks, seed):
    """Each student's topics and weeks are drawn anew."""
    return np.random.default_rng(seed).permuted(weeks, axis=1)


def log_of(weeks, *, chapter=10, start=MONDAY, **more):
    """A week's topics are opened in one visit, in teaching order."""
    weeks = np.asarray(weeks)
    student, topic = np.nonzero(weeks >= 0)
    topics = [
        Topic(f"t{each}", f"Topic {each}", Topic(f"c{each // chapter}", f"Chapter {each // chapter}"))
        for each in range(weeks.shape[1])
    ]
    time = start + weeks[student, topic] * 7 * DAY_S + 9 * 3600 + topic
    return Log([f"Student {each}" for each in range(len(weeks))], topics, student, topic, time, **more)
