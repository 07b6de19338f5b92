"""The distance between two paths, as its formula reads. A path gives the interval of each of its topics."""

from itertools import combinations


def plain_distance(one: dict[int, int], other: dict[int, int]) -> float:
    if not one and not other:
        return 0
    shared = [topic for topic in one if topic in other]
    weight = 2 * len(shared) / (len(one) + len(other))
    pairs = len(shared) * (len(shared) - 1) // 2
    differing = sum(
        (one[a] < one[b]) != (other[a] < other[b]) or (one[a] == one[b]) != (other[a] == other[b])
        for a, b in combinations(shared, 2)
    )
    return weight * (differing / pairs if pairs else 0) + 1 - weight
