"""How likely an author would be to put a phrase in their index.

The signs are weighed by a logistic regression. `python -m benchmarks.concepts.fit` writes the weights,
from books with an index, in two columns: for text whose emphasis points at terms, and for text without any.
"""

import tomllib
from functools import cache
from importlib.resources import files
from math import exp

from topicmaps.courses.concepts.candidates import Candidate
from topicmaps.courses.concepts.corpus import Corpus
from topicmaps.courses.concepts.cues import Cues

# Distinct emphasised phrases for each thousand tokens. Textbooks have two to eight; slides may have fifty.
_LEAST_EMPHASIS = 1
_MOST_EMPHASIS = 12
_TRUST_ON_SLIDES = 0.3


@cache
def _weights() -> dict[str, list[float]]:
    return tomllib.loads(files(__package__).joinpath("weights.toml").read_text("utf-8"))


def likelihoods(
    found: list[Candidate], corpus: Corpus, cues: Cues, *, is_terse: bool
) -> dict[Candidate, float]:
    density = 1000 * len(cues.emphasised) / len(corpus.tokens)
    trust = min(1, density / _LEAST_EMPHASIS, _MOST_EMPHASIS / (density or 1))
    if is_terse:
        trust = min(trust, _TRUST_ON_SLIDES)
    weights = {sign: trust * pair[0] + (1 - trust) * pair[1] for sign, pair in _weights().items()}

    def likelihood(candidate: Candidate) -> float:
        odds = weights["constant"] + sum(weights[sign] * value for sign, value in candidate.signs.items())
        # Rounded, because the last digits of a logarithm differ between machines.
        return round(1 / (1 + exp(-odds)), 6)

    return {candidate: likelihood(candidate) for candidate in found}
