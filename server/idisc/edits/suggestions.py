"""Links that a map may lack: pairs of similar topics that nothing connects yet.

All pairs above a threshold would be a tangle. As in the ADVISE system, each cluster is shown by its
spanning tree and its strongest few further pairs.
"""

from collections import Counter
from collections.abc import Collection

import networkx as nx
import numpy as np

from idisc.graph.normalisation import fold
from idisc.queries import MapQueries
from idisc.replies import editor

Pair = tuple[int, int, float]
"""Two topics' numbers, the later one's first, and their similarity."""

_BINS = 20
_NEAREST = 8
_TOPICS_MOST = 3000
"""Of a larger map, the best-connected topics are compared with all others."""
_ROLES_MOST = 8
_FURTHER_IN_CLUSTER = 3
_PAIRS_AT_FIRST = 40
_LINKS_MOST = 1000


def candidates(queries: MapQueries, dismissed: Collection[frozenset[str]]) -> list[Pair]:
    """Each topic with its nearest, the most similar pair first."""
    graph, presented, similarity = queries.graph, queries.presented(), queries.similarity()
    tree = presented.tree
    orders = tree.order_of
    ends = orders + np.array(tree.sizes, np.intp)[orders]
    # "Exercises" is like every other "Exercises", which says nothing.
    known: dict[str, int] = {}
    names = np.array([known.setdefault(fold(label), len(known)) for label in presented.labels])
    eligible = similarity.content.copy()
    eligible[[number for number in graph.found if number < graph.count]] = False
    ones, others = graph.pairs(_ROLES_MOST)
    asked = np.flatnonzero(eligible)
    pairs: dict[tuple[int, int], float] = {}
    for number in asked[np.argsort(-graph.degree[asked], kind="stable")[:_TOPICS_MOST]].tolist():
        # The rings already relate a topic to those above and below it.
        apart = (orders >= ends[number]) | (ends <= orders[number])
        scores = similarity.scores(number) * (eligible & apart & (names != names[number]))
        scores[others[ones == number]] = 0
        nearest = np.argpartition(-scores, min(_NEAREST, graph.count - 1))[:_NEAREST]
        for other in nearest[scores[nearest] > 0].tolist():
            if frozenset((graph.topics[number].id, graph.topics[other].id)) not in dismissed:
                pair = (number, other) if orders[number] > orders[other] else (other, number)
                pairs[pair] = round(min(float(scores[other]), 1), 4)
    return sorted(((*pair, score) for pair, score in pairs.items()), key=lambda each: (-each[2], each[:2]))


def suggest(queries: MapQueries, pairs: list[Pair], threshold: float | None) -> editor.Suggestions:
    if threshold is None:
        threshold = int(100 * pairs[:_PAIRS_AT_FIRST][-1][2]) / 100 if pairs else 0
    above = [each for each in pairs if each[2] >= threshold]
    # The strongest come first, so this is Kruskal's algorithm.
    clusters, spanning = nx.utils.UnionFind(), set()
    for one, other, _ in above:
        if clusters[one] != clusters[other]:
            clusters.union(one, other)
            spanning.add((one, other))
    presented, topics = queries.presented(), queries.graph.topics
    numbers: dict[int, int] = {}
    further: Counter[int] = Counter()
    links: list[editor.SuggestedLink] = []
    for one, other, score in above:
        cluster, spans = numbers.setdefault(clusters[one], len(numbers)), (one, other) in spanning
        further[cluster] += not spans
        if (spans or further[cluster] <= _FURTHER_IN_CLUSTER) and len(links) < _LINKS_MOST:
            links.append(
                {
                    "from": presented.ref(topics[one]),
                    "to": presented.ref(topics[other]),
                    "score": score,
                    "shared": queries.similarity().shared(one, other),
                    "cluster": cluster,
                    "spanning": spans,
                }
            )
    histogram = np.histogram([score for _, _, score in pairs], _BINS, (0, 1))[0].tolist()
    return {"threshold": threshold, "histogram": histogram, "above": len(above), "links": links}
