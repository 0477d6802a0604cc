"""Turns the supports on the ruler of a model's lines into the spans between them."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np

from periksa.analysis.attach.frames.lines import Lines
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.export_rules.frames import frame_rules


class Support(IntEnum):
    """What holds the end of a span. Where several meet, the last in this list counts."""

    NONE = 0
    UNSEEN = 1  # the forces show a reaction, and the geometry nothing
    GIRDER = 2
    BEARING = 3  # a restraint, or a wall across the beam
    COLUMN = 4
    WALL = 5  # in the beam's plane


class Seats(NamedTuple):
    """Stretches of the ruler that are held. A span that ends at `low` or at `high` bears at that side's centre."""

    chain: Rows
    low: Floats
    high: Floats
    low_centre: Floats
    high_centre: Floats
    support: Rows

    @classmethod
    def around(cls, chain: Rows, centre: Floats, below: Floats | float, above: Floats | float, by: int) -> Self:
        return cls(chain, centre - below, centre + above, centre, centre, np.full(len(chain), by, np.intp))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def where(self, rows: Mask | Rows) -> "Seats":
        return Seats._make(column[rows] for column in self)

    def merged(self, lines: Lines) -> tuple["Seats", Rows]:
        """Returns them in order, with those that leave no span between them as one, and which of those each is in."""
        if not len(self.chain):
            return self, self.chain
        least = frame_rules().spans.least_clear
        begin, end = lines.low[lines.first[self.chain]], lines.high[lines.last[self.chain]]
        low = np.where(self.low - begin < least, begin, np.minimum(self.low, end))
        high = np.where(end - self.high < least, end, np.maximum(self.high, begin))
        order = np.argsort(low, kind="stable")
        is_first = np.concatenate([[True], low[order][1:] - np.maximum.accumulate(high[order])[:-1] >= least])
        firsts, group = np.flatnonzero(is_first), np.empty(len(order), np.intp)
        group[order] = np.cumsum(is_first) - 1
        support = np.maximum.reduceat(self.support[order], firsts)
        counts = self.support == support[group]

        def centre(extreme: np.ufunc, centres: Floats) -> Floats:
            return extreme.reduceat(np.where(counts, np.clip(centres, begin, end), np.nan)[order], firsts)

        faces = low[order][firsts], np.maximum.reduceat(high[order], firsts)
        centres = centre(np.fmin, self.low_centre), centre(np.fmax, self.high_centre)
        return Seats(self.chain[order][firsts], *faces, *centres, support), group


class Spans(NamedTuple):
    """Spans in their order on the ruler. Each pair of columns is for the low end and the high end."""

    chain: Rows
    reach: Floats  # of the forces that are its own: to the middle of a support, or to the end of the chain
    centre: Floats
    face: Floats
    support: Rows
    seat: Rows  # among the merged seats, or -1

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def clear(self) -> Floats:
        return self.face[:, 1] - self.face[:, 0]

    def where(self, rows: Mask | Rows) -> "Spans":
        return Spans._make(column[rows] for column in self)

    def at(self, marks: Floats) -> Rows:
        """Returns the span that reaches each mark."""
        return np.searchsorted(self.reach[:, 0], marks + 1e-3) - 1

    def neighbours(self) -> Rows:
        """Returns the span beyond each end, or -1."""
        found = np.full((len(self.chain), 2), -1)
        earlier = np.flatnonzero(self.chain[1:] == self.chain[:-1])
        found[earlier, 1], found[earlier + 1, 0] = earlier + 1, earlier
        return found


def spans_between(seats: Seats, chains: Rows, lines: Lines) -> Spans:
    """Returns the spans of these chains between merged seats. A chain that is held all along has one, of no length."""
    begin, end = lines.low[lines.first[chains]], lines.high[lines.last[chains]]
    first, last = (Seats.around(chains, marks, 0, 0, Support.NONE) for marks in (begin, end))
    every = Seats.joined([first, seats, last])
    seat = np.concatenate([np.full(len(chains), -1), np.arange(len(seats.chain)), np.full(len(chains), -1)])
    order = np.argsort(every.chain, kind="stable")
    every, seat = every.where(order), seat[order]

    is_pair = every.chain[1:] == every.chain[:-1]
    is_span = is_pair & (every.low[1:] > every.high[:-1])
    has_span = np.bincount(every.chain[1:][is_span], minlength=len(lines.first)) > 0
    is_first_pair = is_pair & np.concatenate([[True], ~is_pair[:-1]])[: len(is_pair)]
    before = np.flatnonzero(is_span | (is_first_pair & ~has_span[every.chain[1:]]))
    sides = np.stack([before, before + 1], axis=1)
    chain = every.chain[before]
    reach = ((every.low_centre + every.high_centre) / 2)[sides]
    for side, ends in enumerate((lines.low[lines.first], lines.high[lines.last])):
        is_outermost = np.diff(chain, prepend=-1, append=-1)[side:][: len(chain)] != 0
        reach[is_outermost, side] = ends[chain[is_outermost]]
    centre = np.stack([every.high_centre[before], every.low_centre[before + 1]], axis=1)
    face = np.stack([every.high[before], every.low[before + 1]], axis=1)
    return Spans(chain, reach, centre, face, every.support[sides], seat[sides])


def count_between(marks: Floats, low: Floats, high: Floats) -> Rows:
    """Returns how many of the marks lie in each stretch."""
    marks = np.sort(marks)
    return np.maximum(np.searchsorted(marks, high, "right") - np.searchsorted(marks, low), 0)  # type: ignore[no-any-return]
