"""What a class that shows totals only may tell of a number of students."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from idisc.classes.privacy import FEWEST


def rounded(counts: ArrayLike) -> Any:
    """To the nearest five, and 0 below five.

    Withholding small figures alone would not do: the difference between two moments, or between a chapter
    and its sections, would give them away again.
    """
    counts = np.asarray(counts)
    return np.where(counts < FEWEST, 0, (counts + FEWEST // 2) // FEWEST * FEWEST)


def told(counts: ArrayLike, totals_only: bool) -> Any:
    """A `Headcount`, or lists of them in the shape of the array."""
    if not totals_only:
        return np.asarray(counts).tolist()
    shown = rounded(counts)
    return np.where(shown > 0, shown, np.array(None)).tolist()
