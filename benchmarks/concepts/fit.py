"""Fits the weights by which concepts are found: `python -m benchmarks.concepts.fit BOOKS`."""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from benchmarks.concepts.books import BOOKS, Index, read
from topicmaps.courses import concepts
from topicmaps.courses.concepts.candidates import candidates
from topicmaps.courses.concepts.corpus import Corpus, passages_of
from topicmaps.courses.concepts.cues import Cues
from topicmaps.courses.outline import Outline

_RIDGE = 4
_HEADER = "# Written by benchmarks/concepts/fit.py. Each sign's weight with emphasis, and without.\n"


def weights(books: Sequence[tuple[Outline, Index]], *, with_emphasis: bool) -> dict[str, float]:
    """A logistic regression, by Newton's method, in which each book counts the same."""
    rows, is_entry, shares = [], [], []
    for outline, index in books:
        corpus = Corpus(passages_of(outline))
        cues = Cues(corpus)
        if not with_emphasis:
            cues.emphasised.clear()
        found = candidates(corpus, cues)
        rows += [each.signs | {"constant": 1} for each in found]
        is_entry += [bool(index.matches(corpus.language.name(each.tokens))) for each in found]
        shares += [2000 / len(found)] * len(found)
    signs = np.array([list(row.values()) for row in rows], float)
    fitted, ridge = np.zeros(signs.shape[1]), np.diag([_RIDGE] * (signs.shape[1] - 1) + [0])
    for _ in range(15):
        likely = 1 / (1 + np.exp(-signs @ fitted))
        gradient = signs.T @ (shares * (likely - is_entry)) + ridge @ fitted
        fitted -= np.linalg.solve((signs.T * (shares * likely * (1 - likely))) @ signs + ridge, gradient)
    return dict(zip(rows[0], fitted.tolist(), strict=True))


def write(books: Sequence[tuple[Outline, Index]]) -> None:
    emphatic, plain = weights(books, with_emphasis=True), weights(books, with_emphasis=False)
    lines = [f'"{sign}" = [{weight:.2f}, {plain[sign]:.2f}]\n' for sign, weight in emphatic.items()]
    Path(concepts.__file__).with_name("weights.toml").write_text(_HEADER + "".join(lines), "utf-8")


if __name__ == "__main__":
    write([read(Path(sys.argv[1], book.main)) for book in BOOKS if not book.is_held_out])
