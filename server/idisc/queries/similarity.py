"""TF-IDF vectors of the topics' words, compared by their cosine (after the ADVISE system)."""

import re
from typing import Any
from zlib import crc32

import numpy as np

from idisc import replies
from idisc.graph.graph import Graph, Numbers, distinct, numbers, runs
from idisc.graph.names import Names
from idisc.graph.normalisation import fold
from idisc.graph.ontology import Ontology
from idisc.hierarchy.presented import PresentedMap
from idisc.queries import spring_layout
from idisc.queries.namesakes import Namesakes
from topicmaps import psi

_RESULTS = 10
_NEAREST = 14
_SHARED_WORDS = 5
_NAME_WEIGHT = 3
_ROLES_MOST = 8

# Chinese and Japanese have no spaces, so there each character is a word.
_IDEOGRAPHS = "\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_IDEOGRAPHS}]|[^\W_{_IDEOGRAPHS}]{{2,}}")
_STOP_WORDS = frozenset(
    re.findall(
        r"\w+",
        """about after all also an and any are as at be because been between both but by can could do does
        each for from had has have he her his how however if in into is it its may more most much no not of
        often on one only or other our she should since so some such than that the their them then there
        these they this those to too up us use used uses using very was we were what when where whether
        which while who why will with would you your""",
    )
)


def words(text: str) -> list[str]:
    return [word for word in _WORD.findall(fold(text)) if word not in _STOP_WORDS and not word.isdigit()]


def _placed(presented: PresentedMap, namesakes: Namesakes, number: int) -> replies.Located:
    placed = presented.placed(number)
    return {**placed, **namesakes.of(placed["order"])}


class Similarity:
    """The vectors are held twice, sparsely: by topic and by word."""

    def __init__(self, graph: Graph, names: Names, ontology: Ontology) -> None:
        self._graph = graph
        self.content = np.array(ontology.content, bool)
        known: dict[str, int] = {}

        def numbered(texts: list[str]) -> tuple[Numbers, Numbers]:
            """The words of all texts, and how many each text has."""
            found, lengths = [], []
            for text in texts:
                own = [known.setdefault(word, len(known)) for word in words(text)]
                found += own
                lengths.append(len(own))
            return numbers(found), numbers(lengths)

        topics = np.arange(graph.count)
        labels, label_lengths = numbered([names.label(topic, names.default) for topic in graph.topics])
        named, name_lengths = numbered([" ".join(names.searched(topic)) for topic in graph.topics])
        written, text_lengths = numbered(
            [
                " ".join([each.value for each in topic.occurrences if each.datatype == psi.STRING])
                for topic in graph.topics
            ]
        )
        self._words = list(known)
        width = max(len(known), 1)
        ones, others = graph.pairs(_ROLES_MOST)
        ones, others = np.divmod(distinct(ones * graph.count + others), max(graph.count, 1))
        borrowed = labels[runs((np.cumsum(label_lengths) - label_lengths)[others], label_lengths[others])]
        cells = np.concatenate(
            (
                np.tile(distinct(np.repeat(topics, name_lengths) * width + named), _NAME_WEIGHT),
                np.repeat(topics, text_lengths) * width + written,
                np.repeat(ones, label_lengths[others]) * width + borrowed,
            )
        )
        # Here a large map's server has its peak of memory.
        del ones, others, borrowed
        cells, counts = np.unique(cells, return_counts=True)
        rows, columns = (cells // width).astype(np.int32), (cells % width).astype(np.int32)
        del cells

        spread = np.bincount(columns, minlength=width)
        weights = (1 + np.log(counts)) * (1 + np.log((1 + graph.count) / (1 + spread)))[columns]
        weights = (weights / np.sqrt(np.bincount(rows, weights**2))[rows]).astype(np.float32)
        self._row_starts = np.searchsorted(rows, np.arange(graph.count + 1))
        self._row_words, self._row_weights = columns, weights
        self._row_counts = counts.astype(np.min_scalar_type(counts.max(initial=0)))
        by_word = np.argsort(columns, kind="stable")
        self._column_starts, self._column_lengths = np.cumsum(spread) - spread, spread
        self._column_topics, self._column_weights = rows[by_word], weights[by_word]

    def reply(self, presented: PresentedMap, namesakes: Namesakes, number: int) -> replies.Similar:
        scores = self.scores(number)
        eligible = self._eligible([number])
        candidates = np.flatnonzero(eligible & (scores > 0))
        if len(candidates) > _NEAREST:
            candidates = candidates[
                scores[candidates] >= np.partition(scores[candidates], -_NEAREST)[-_NEAREST]
            ]
        ranked = np.lexsort((presented.tree.order_of[candidates], -scores[candidates]))
        nearest = candidates[ranked[:_NEAREST]].tolist()

        shown = [number, *nearest]
        table = self._table(shown)
        places, edges = spring_layout.lay_out(table)
        different = self._different(number, scores, eligible, nearest[:_RESULTS])
        return {
            "results": [
                {
                    **_placed(presented, namesakes, each),
                    "score": round(float(scores[each]), 4),
                    "shared": self.shared(number, each),
                }
                for each in nearest[:_RESULTS]
            ],
            "different": None if different is None else presented.ref(self._graph.topics[different]),
            "nodes": [
                {**_placed(presented, namesakes, each), "x": x, "y": y}
                for each, (x, y) in zip(shown, places, strict=True)
            ],
            "edges": [[one, other, round(float(table[one, other]), 4)] for one, other in edges],
        }

    def pulls(self, presented: PresentedMap, namesakes: Namesakes, poles: list[int]) -> replies.Pulls:
        scores = np.array([self.scores(pole) for pole in poles]).reshape(len(poles), self._graph.count)
        scores *= self._eligible(poles)
        # The root favours what several have in common.
        weights = np.sqrt(scores / scores.max(axis=1, keepdims=True, initial=1e-9)).sum(axis=0).round(4)
        candidates = np.flatnonzero(weights)
        ranked = candidates[np.lexsort((presented.tree.order_of[candidates], -weights[candidates]))]
        # Half of the room is for each pole's own nearest, however little they have in common with the others.
        share = max(1, _NEAREST // 2 // max(1, len(poles)))
        own = np.argsort(-scores[:, ranked], axis=1, kind="stable")[:, :share].ravel().tolist()
        chosen = sorted(list(dict.fromkeys([*own, *range(min(_NEAREST, len(ranked)))]))[:_NEAREST])
        return {
            "poles": [_placed(presented, namesakes, pole) for pole in poles],
            "nodes": [
                {**_placed(presented, namesakes, each), "pulls": scores[:, each].round(4).tolist()}
                for each in ranked[chosen].tolist()
            ],
        }

    def bags(self) -> dict[str, Any]:
        """What the vectors are made of: the topics' words and their counts, topic by topic."""
        return {
            "words": self._words,
            "lengths": np.diff(self._row_starts).tolist(),
            "used": self._row_words.tolist(),
            "counts": self._row_counts.tolist(),
            "content": self.content.astype(int).tolist(),
        }

    def _eligible(self, asked: list[int]) -> np.ndarray:
        """The vocabulary is compared only with itself."""
        eligible = self.content.copy() if self.content[asked].all() else np.ones(self._graph.count, bool)
        eligible[asked] = False
        return eligible

    def _vector(self, number: int) -> tuple[np.ndarray, np.ndarray]:
        span = slice(self._row_starts[number], self._row_starts[number + 1])
        return self._row_words[span], self._row_weights[span]

    def scores(self, number: int) -> np.ndarray:
        own, weights = self._vector(number)
        lengths = self._column_lengths[own]
        cells = runs(self._column_starts[own], lengths)
        products = self._column_weights[cells] * np.repeat(weights, lengths)
        return np.bincount(self._column_topics[cells], products, self._graph.count).round(6)

    def _table(self, shown: list[int]) -> np.ndarray:
        vectors = [self._vector(each) for each in shown]
        used = distinct(np.concatenate([own for own, _ in vectors]))
        dense = np.zeros((len(shown), len(used)))
        for row, (own, weights) in enumerate(vectors):
            dense[row, np.searchsorted(used, own)] = weights
        return np.asarray(np.einsum("ik,jk->ij", dense, dense).round(6))

    def shared(self, one: int, other: int) -> list[str]:
        """The words that add most to their similarity."""
        (own, weights), (its, its_weights) = self._vector(one), self._vector(other)
        common, here, there = np.intersect1d(own, its, assume_unique=True, return_indices=True)
        ranked = np.argsort(-weights[here] * its_weights[there], kind="stable")
        return [self._words[word] for word in common[ranked[:_SHARED_WORDS]]]

    def _different(
        self, number: int, scores: np.ndarray, eligible: np.ndarray, similar: list[int]
    ) -> int | None:
        """One of the best-connected among the least similar, so that it is worth a visit."""
        candidates = np.flatnonzero(eligible)
        if not len(candidates):
            return None
        candidates = candidates[scores[candidates] == scores[candidates].min()]
        best = candidates[np.argsort(-self._graph.degree[candidates], kind="stable")[:20]]
        best = best[: max(1, np.count_nonzero(self._graph.degree[best]))]
        chosen = int(best[crc32(self._graph.topics[number].id.encode()) % len(best)])
        return None if chosen in similar[:1] else chosen
