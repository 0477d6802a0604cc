"""Finds which boxes in space overlap, without comparing each with all the others."""

from typing import NamedTuple

import numpy as np

from periksa.common.arrays import Floats, Mask, Rows

_CELL = 2500.0  # mm, so that a storey is a cell or two high
_MOST_CELLS = 64  # along one side of a box


class AxisBoxes(NamedTuple):
    """Boxes along the global axes, each by two opposite corners. One with an unknown corner overlaps nothing."""

    low: Floats
    high: Floats

    @classmethod
    def between(cls, one: Floats, other: Floats) -> "AxisBoxes":
        return cls(np.minimum(one, other), np.maximum(one, other))

    def at(self, rows: Rows | Mask) -> "AxisBoxes":
        return AxisBoxes(self.low[rows], self.high[rows])

    def grown(self, margin: float | Floats) -> "AxisBoxes":
        return AxisBoxes(self.low - margin, self.high + margin)


def overlaps(first: AxisBoxes, second: AxisBoxes) -> tuple[Rows, Rows]:
    """Returns each pair of boxes that overlap or touch, as a row of `first` and a row of `second`."""
    first_rows, second_rows = _within_reach(first, second), _within_reach(second, first)
    one, other = _overlaps_on_grid(first.at(first_rows), second.at(second_rows))
    return first_rows[one], second_rows[other]


def spread(counts: Rows) -> tuple[Rows, Rows]:
    """Returns each row as many times as its count, and beside it 0, 1, 2 ... up to that count."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def _within_reach(boxes: AxisBoxes, others: AxisBoxes) -> Rows:
    """Returns the known boxes that overlap the one box around all the others."""
    low, high = np.fmin.reduce(others.low, initial=np.inf), np.fmax.reduce(others.high, initial=-np.inf)
    return np.flatnonzero(((boxes.low <= high) & (boxes.high >= low) & np.isfinite(boxes.high - boxes.low)).all(axis=1))


def _overlaps_on_grid(first: AxisBoxes, second: AxisBoxes) -> tuple[Rows, Rows]:
    longest = max((each.high - each.low).max(initial=0) for each in (first, second))
    cell = max(_CELL, longest / _MOST_CELLS)
    (ones, one_cells), (others, other_cells) = _cells(first, cell), _cells(second, cell)
    order = np.argsort(other_cells)
    begins, ends = (np.searchsorted(other_cells[order], one_cells, side) for side in ("left", "right"))
    entry, offset = spread(ends - begins)
    one, other = ones[entry], others[order[begins[entry] + offset]]
    low = np.maximum(first.low[one], second.low[other])
    meets = (low <= np.minimum(first.high[one], second.high[other])).all(axis=1)
    # Two boxes may share many cells. The pair counts in the one where their overlap begins.
    meets[meets] = _keys(np.floor(low[meets] / cell)) == one_cells[entry[meets]]
    return one[meets], other[meets]


def _cells(boxes: AxisBoxes, cell: float) -> tuple[Rows, Rows]:
    """Returns each box beside the key of each cell of the grid that it reaches."""
    first = np.floor(boxes.low / cell)
    sides = (np.floor(boxes.high / cell) - first + 1).astype(np.intp)
    box, number = spread(sides.prod(axis=1))
    number, x = np.divmod(number, sides[box, 0])
    z, y = np.divmod(number, sides[box, 1])
    return box, _keys(first[box] + np.stack([x, y, z], axis=1))


def _keys(cells: Floats) -> Rows:
    x, y, z = np.mod(cells, 1 << 20).astype(np.intp).T
    keys: Rows = x << 40 | y << 20 | z
    return keys
