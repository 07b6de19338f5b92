"""A forecast of final coverage, from the most similar students of an earlier class."""

import numpy as np

from idisc.classes.paths.distance import distances
from idisc.classes.paths.first_openings import first_openings
from idisc.classes.paths.log import DAY_S, Floats, Log
from idisc.classes.paths.periods import Term
from idisc.classes.paths.statistics import figure, histogram
from idisc.replies.paths import CoverageForecast, PathInterval

NEIGHBOURS = 40
_FEWEST_EARLIER = 20
_SHARED_TOPICS = 0.5


def forecast(
    log: Log, earlier: Log, interval: PathInterval, fewest: int
) -> tuple[CoverageForecast, Floats | None]:
    """With each student's forecast, if that is worth more than guessing the mean."""
    term = Term.of(log)
    day, size = term.last_day - term.first_day + 1, len(earlier.students)
    # With most of a small class as neighbours, every forecast would be its mean.
    neighbours = min(NEIGHBOURS, size // 2)
    reply: CoverageForecast = {
        "verdict": "too-few",
        "earlier": size if size >= fewest else 0,
        "day": day,
        "neighbours": neighbours if size >= fewest else 0,
        "error": None,
        "guess_error": None,
        "coverage": None,
        "histogram": None,
    }
    if size < _FEWEST_EARLIER:
        return reply, None
    earlier_term = Term.of(earlier)
    if not (aligned := _aligned(log, earlier)):
        return {**reply, "verdict": "other-topics"}, None
    if earlier_term.first_day + day > earlier_term.last_day:
        return {**reply, "verdict": "finished"}, None

    log, earlier = aligned
    outcomes = first_openings(earlier, interval).coverage
    then = first_openings(earlier.until((earlier_term.first_day + day) * DAY_S), interval)
    now = first_openings(log, interval)
    apart = distances(np.vstack([then.steps, now.steps]))[:, :size]
    # Each student of the earlier class is held out of their own forecast.
    np.fill_diagonal(apart, np.inf)
    predicted = np.maximum(_nearest_mean(apart, outcomes, neighbours), np.append(then.coverage, now.coverage))

    errors = np.abs(predicted[:size] - outcomes)
    guess_errors = np.abs((outcomes.sum() - outcomes) / (size - 1) - outcomes)
    reply |= {"error": figure(errors.mean()), "guess_error": figure(guess_errors.mean())}
    gains = guess_errors - errors
    # A gain within two standard errors may well be luck.
    if gains.mean() <= 2 * gains.std(ddof=1) / np.sqrt(size) + 1e-9:
        return {**reply, "verdict": "no-better"}, None
    own = predicted[size:]
    reply |= {"coverage": figure(own.mean()), "histogram": histogram("forecast", own, fewest)}
    return {**reply, "verdict": "better"}, own


def _nearest_mean(apart: Floats, outcomes: Floats, neighbours: int) -> Floats:
    """Those who tie for the last places share them, so that the students' order does not matter."""
    last = np.partition(apart, neighbours - 1, axis=1)[:, neighbours - 1, None]
    nearer, tied = apart < last, apart == last
    weights = nearer + tied * (neighbours - nearer.sum(axis=1, keepdims=True)) / tied.sum(
        axis=1, keepdims=True
    )
    return np.asarray(weights @ outcomes / neighbours)


def _aligned(log: Log, earlier: Log) -> tuple[Log, Log] | None:
    """Both with the same topics, which are matched by id or else by name."""
    by_id = {topic.id: number for number, topic in enumerate(log.topics)}
    by_name = {topic.name: number for number, topic in enumerate(log.topics)}
    topics, numbers = list(log.topics), []
    for topic in earlier.topics:
        number = by_id.get(topic.id, by_name.get(topic.name))
        # A map that was made from the log has only what has been opened so far.
        if number is None and not log.taught_order:
            number = len(topics)
            topics.append(topic)
        numbers.append(-1 if number is None else number)
    earlier = earlier.with_topics(topics, numbers)
    if np.isin(np.unique(log.topic[log.topic >= 0]), earlier.topic).mean() < _SHARED_TOPICS:
        return None
    return log.with_topics(topics, list(range(len(log.topics)))), earlier
