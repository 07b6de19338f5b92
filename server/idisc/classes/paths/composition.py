"""Trimm, Rheingans and desJardins' composition of many trajectories into one picture.

A trajectory is a row with the height in each of the picture's columns, and NaN before it begins and after it
has stopped. Heights are in cells, as distances are.
"""

from dataclasses import dataclass

import numpy as np

from idisc.classes.paths.log import Floats, Ints


@dataclass(frozen=True, slots=True)
class Composed:
    """Grids. All but the counts are NaN in an empty cell."""

    counts: Ints
    means: Floats
    spreads: Floats
    woven: Floats


class Frame:
    """For each cell, the nearest point of an average line, and how far above or below that the cell lies."""

    def __init__(self, average: Floats, height: int) -> None:
        self.average = average
        self.shape = height, len(average)
        known = np.flatnonzero(~np.isnan(average))
        rows, columns = (axis.ravel() for axis in np.indices(self.shape))
        self.nearest = np.full(len(rows), -1)
        self.offsets = np.zeros(len(rows))
        if len(known):
            squares = (rows[:, None] - average[known]) ** 2 + (columns[:, None] - known) ** 2
            self.nearest = known[squares.argmin(axis=1)]
            self.offsets = np.copysign(np.sqrt(squares.min(axis=1)), rows - average[self.nearest])
            # The line's ends would otherwise fan out over a time at which nobody was there.
            self.nearest[(columns < known[0]) | (columns > known[-1])] = -1

    def compose(self, trajectories: Floats, values: Floats, batch: int = 1) -> Composed:
        """A cell takes whole batches of contributors, so that no two cells differ by just a few."""
        size = len(self.nearest)
        counts, (means, spreads, woven) = np.zeros(size, np.int64), np.full((3, size), np.nan)
        lots = np.random.default_rng(0).random(size)
        for column in np.unique(self.nearest[self.nearest >= 0]):
            here = np.flatnonzero(self.nearest == column)
            present = ~np.isnan(trajectories[:, column])
            for side in (1, -1):
                reach = side * (trajectories[present, column] - self.average[column])
                outermost = np.argsort(-reach, kind="stable")
                carried = values[present][outermost]
                cells = here[(self.offsets[here] >= 0) == (side > 0)]
                # A trajectory that passes through a cell reaches it.
                count = np.searchsorted(-reach[outermost], 0.5 - np.abs(self.offsets[cells]), "right")
                count -= count % batch
                cells, count = cells[count > 0], count[count > 0]
                counts[cells] = count
                means[cells] = carried.cumsum()[count - 1] / count
                spreads[cells] = np.sqrt(
                    ((carried**2).cumsum()[count - 1] / count - means[cells] ** 2).clip(0)
                )
                woven[cells] = carried[(lots[cells] * count).astype(int)]
        return Composed(
            counts.reshape(self.shape), *(each.reshape(self.shape) for each in (means, spreads, woven))
        )


def trajectories_of(positions: Floats, width: int, height: int) -> Floats:
    """From teaching positions by period. A trajectory runs straight across idle periods."""
    periods = np.linspace(0, positions.shape[1] - 1, width)
    trajectories = np.full((len(positions), width), np.nan)
    for row, trajectory in zip(positions, trajectories, strict=True):
        active = np.flatnonzero(~np.isnan(row))
        within = (periods >= active[0] - 0.5) & (periods <= active[-1] + 0.5)
        trajectory[within] = np.interp(periods[within], active, row[active] * (height - 1))
    return trajectories


def thirds(average: Floats) -> Floats:
    """The angles of a line's three parts, in degrees."""
    known = np.flatnonzero(~np.isnan(average))
    if len(known) < 2:
        return np.zeros(3)
    cuts = np.linspace(known[0], known[-1], 4)
    return np.degrees(np.arctan2(np.diff(np.interp(cuts, known, average[known])), np.diff(cuts)))


def slope_distances(angles: Floats) -> Floats:
    return np.asarray(np.sqrt(((angles[:, None] - angles) ** 2).mean(axis=2)))
