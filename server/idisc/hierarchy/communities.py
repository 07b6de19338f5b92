"""Topics that belong together by their associations, where no hierarchy says so."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from idisc.graph.graph import Graph, Numbers, distinct, numbers

_SEED = 13250
_ROLES_MOST = 12
_EDGES_FOR_LOUVAIN = 3000
"""Larger graphs are first shrunk to about this size, since NetworkX takes seconds for each ten thousand."""


def detect(graph: Graph, members: Sequence[int]) -> list[list[int]]:
    """Divide `members`, also by the associations that they have with other topics."""
    import networkx as nx

    by_id = numbers(sorted(range(graph.count), key=lambda number: graph.topics[number].id))
    label = np.argsort(by_id)
    ones, others = graph.pairs(_ROLES_MOST)
    # A hub, such as "female" among persons, says little about who belongs with whom.
    weights = 1 / np.sqrt(np.maximum(graph.degree[ones], graph.degree[others]))
    ones, others, weights = _merged(label[ones], label[others], weights, graph.count)

    random = np.random.default_rng(_SEED)
    for _ in range(40):
        if (ones < others).sum() <= _EDGES_FOR_LOUVAIN:
            break
        joined = _join(ones, others, weights, graph.count, random)
        if joined is None:
            break
        label = joined[label]
        ones, others, weights = _merged(joined[ones], joined[others], weights, graph.count)

    linked = np.isin(ones, ones[ones != others]) & (ones <= others)
    network = nx.Graph()
    halved = np.where(ones == others, weights / 2, weights)
    network.add_weighted_edges_from(
        zip(*(each[linked].tolist() for each in (ones, others, halved)), strict=True)
    )
    final = np.arange(graph.count)
    for community in nx.community.louvain_communities(network, seed=_SEED, threshold=1e-4) if network else ():
        final[list(community)] = min(community)

    found: dict[int, list[int]] = {}
    for member, community in zip(members, final[label[list(members)]].tolist(), strict=True):
        found.setdefault(community, []).append(member)
    return list(found.values())


def _merged(
    ones: Numbers, others: Numbers, weights: np.ndarray, count: int
) -> tuple[Numbers, Numbers, np.ndarray]:
    codes = ones * count + others
    edges = distinct(codes)
    summed = np.bincount(np.searchsorted(edges, codes), weights, len(edges))
    # Rounded, so that the order of the additions cannot tip a decision.
    return edges // count, edges % count, summed.round(9)


def _join(
    ones: Numbers, others: Numbers, weights: np.ndarray, count: int, random: np.random.Generator
) -> Numbers | None:
    """Let a random half of the nodes each join the neighbour in the other half that gains most modularity."""
    strength = np.bincount(ones, weights, count)
    gain = weights - strength[ones] * strength[others] / strength.sum()
    useful = np.flatnonzero((ones != others) & (gain > 0))
    if not len(useful):
        return None
    useful = useful[np.lexsort((-gain[useful], ones[useful]))]
    best = useful[np.diff(ones[useful], prepend=-1) != 0]
    moves = random.random(count) < 0.5
    best = best[moves[ones[best]] & ~moves[others[best]]]
    joined = np.arange(count)
    joined[ones[best]] = others[best]
    return joined
