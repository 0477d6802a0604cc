"""Finds which of many boxes in space touch which others, without trying every pair."""

from typing import NamedTuple

import numpy as np

from periksa.common.arrays import Floats, Mask, Rows

_MOST_CELLS = 40  # along one side of a box
_MIXERS = np.array([73_856_093, 19_349_663, 83_492_791])  # primes; cells that share a key only add pairs to try


class Extents(NamedTuple):
    """Boxes along the global axes. Each corner is a row of x, y and z, and a box with a NaN touches nothing."""

    low: Floats
    high: Floats

    @classmethod
    def around(cls, one: Floats, other: Floats, margin: Floats | float = 0.0) -> "Extents":
        """Returns the box that holds each pair of points."""
        return cls(np.minimum(one, other) - margin, np.maximum(one, other) + margin)

    def at(self, rows: Rows | Mask) -> "Extents":
        return Extents(self.low[rows], self.high[rows])

    def grown(self, margin: float | Floats) -> "Extents":
        return Extents(self.low - margin, self.high + margin)


def touching(first: Extents, second: Extents) -> tuple[Rows, Rows]:
    """Returns the rows of each pair of boxes that touch."""
    first_rows, second_rows = _within_reach(first, second), _within_reach(second, first)
    one, other = _touching_on_grid(first.at(first_rows), second.at(second_rows))
    return first_rows[one], second_rows[other]


def _within_reach(boxes: Extents, others: Extents) -> Rows:
    """Returns the known boxes that overlap the one box around all the others."""
    low, high = np.fmin.reduce(others.low, initial=np.inf), np.fmax.reduce(others.high, initial=-np.inf)
    return np.flatnonzero(((boxes.low <= high) & (boxes.high >= low) & np.isfinite(boxes.high - boxes.low)).all(axis=1))


def _touching_on_grid(first: Extents, second: Extents) -> tuple[Rows, Rows]:
    if not (len(first.low) and len(second.low)):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    sizes = [each.high - each.low for each in (first, second)]
    usual = max(np.median(each.max(axis=1)) for each in sizes)
    # Floors are thin, so cells are lower than they are wide.
    cell = np.maximum(np.maximum(*(each.max(axis=0) for each in sizes)) / _MOST_CELLS, [usual, usual, usual / 2]) + 1
    (ones, one_cells), (others, other_cells) = _cells(first, cell), _cells(second, cell)
    order = np.argsort(other_cells)
    begin, end = (np.searchsorted(other_cells[order], one_cells, side) for side in ("left", "right"))
    entry, step = counted_out(end - begin)
    one, other = ones[entry], others[order][begin[entry] + step]
    for axis in (2, 0, 1):
        meets = first.low[:, axis][one] <= second.high[:, axis][other]
        meets &= second.low[:, axis][other] <= first.high[:, axis][one]
        one, other = one[meets], other[meets]
    pairs = np.sort(one * len(second.low) + other)
    return np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(second.low))


def counted_out(counts: Rows) -> tuple[Rows, Rows]:
    """Returns each row as many times as its count, and beside it 0, 1, 2 and so on."""
    rows = np.arange(len(counts)).repeat(counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def _cells(boxes: Extents, cell: Floats) -> tuple[Rows, Rows]:
    """Returns each box beside the key of each cell of a grid that it reaches."""
    with np.errstate(invalid="ignore"):
        first, last = (np.floor(corner / cell).astype(np.intp) for corner in boxes)
    counts = np.clip(last - first + 1, 1, _MOST_CELLS + 2)
    rows, step = counted_out(counts.prod(axis=1))
    keys = (first @ _MIXERS)[rows]
    for axis in range(3):
        step, along = np.divmod(step, counts[:, axis][rows])
        keys += along * _MIXERS[axis]
    return rows, keys
