"""Places a few topics in the plane by the spring model: similar ones attract, and all repel."""

import numpy as np

_STEPS = 120
_SPRINGS_EACH = 2
_REPULSION = 0.35


def lay_out(similarity: np.ndarray) -> tuple[list[list[float]], list[tuple[int, int]]]:
    """Points within -1..1, the first at the centre, and the pairs that springs join."""
    count = len(similarity)
    if count == 1:
        return [[0.0, 0.0]], []
    others = np.where(np.eye(count, dtype=bool), 0, similarity)
    joined = np.zeros((count, count), bool)
    joined[0] = True
    np.put_along_axis(
        joined[1:], np.argsort(-others[1:], axis=1, kind="stable")[:, :_SPRINGS_EACH], True, axis=1
    )
    joined = (joined | joined.T) & (others > 0)
    lengths = 2.2 - 1.5 * others / max(others.max(), 1e-9)

    # A fixed spiral to start from gives the same picture each time.
    points = np.sqrt(np.arange(count)) * np.exp(2.4j * np.arange(count))
    for step in range(_STEPS):
        towards = points[None, :] - points[:, None]
        distance = np.maximum(np.abs(towards), 0.05)
        pull = joined * np.log(distance / lengths) - _REPULSION / distance**2
        force = (pull * towards / distance).sum(axis=1)
        points += 0.3 * (1 - step / _STEPS) * force / np.maximum(np.abs(force), 1)

    points -= points[0]
    plane = np.column_stack((points.real, points.imag))
    pairs = [(one, other) for one, other in np.argwhere(np.triu(joined)).tolist()]
    return (plane / np.abs(plane).max()).round(3).tolist(), pairs
