"""Finds reinforcement that passes for one size of a member, and then lightens it.

A small range is searched in full. A large one is first mended, a variable at a time, and then lightened until no
change of one variable or of two is any lighter.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from periksa.common.arrays import Floats, Mask, Rows
from periksa.suggestions.candidate_batch import OPEN, OWN, Candidates
from periksa.suggestions.candidate_runner import MOST_IN_FULL, CandidateRunner

_FIRST_CHUNK, _MOST_STALLS, _SPREAD = 12, 2, 20


class Scored(NamedTuple):
    options: Candidates
    key: tuple[float, ...]  # how far it is from passing, and then its costs

    @property
    def passes(self) -> bool:
        return self.key[0] == 0


class Descent:
    def __init__(self, trial: CandidateRunner, wanted: Mask, may_reduce: bool = False) -> None:
        self.trial, self.wanted, self._may_reduce = trial, wanted, may_reduce
        self._weights = np.ones(len(trial.criteria))
        self._watched = wanted & ~trial.is_costly  # a costly criterion joins once a candidate has missed it
        self.free = [at for at, variable in enumerate(trial.variables) if not variable.choice.declared.is_last]
        self.listed = self._lightest_first()
        self.ranges = self._without_the_impossible()
        self.start = np.array([OWN if OWN in options else options[0] for options in self.ranges], np.intp)
        self._is_small = math.prod(len(self.ranges[at]) for at in self.free) <= MOST_IN_FULL

    def mended(self, start: Candidates) -> Scored:
        """A candidate that passes on every row, or else the one that came closest."""
        self._overlooked(start)
        while True:
            found = self._best(grid(start, self.free, self.ranges)) if self._is_small else self._mend(start)
            if not found.passes or not self._overlooked(found.options):
                return found
            start = found.options

    def lightened(self, passing: Scored) -> Scored:
        while not self._is_small and (found := self._lighten(passing)) is not passing:
            if not self._overlooked(found.options):
                return found
            if (mended := self.mended(found.options)).passes and mended.key < passing.key:
                passing = mended
        return passing

    def possible(self, candidates: Candidates) -> Mask:
        """Those that break nothing, so far as their options are decided."""
        kept = np.ones(len(candidates), np.bool_)
        for costly in (False, True):
            if kept.any():
                kept[kept] = self._missed(candidates[kept], costly) == 0
        return kept

    def _overlooked(self, options: Candidates) -> bool:
        """Whether the candidate misses a criterion or a row that the search has left out, and now takes in."""
        widened = self.trial.widened_by(options, self.wanted)
        missed = self.trial.faults(options[None], self.wanted & ~self._watched)[0] > 0
        self._watched |= missed
        return widened or bool(missed.any())

    def _lightest_first(self) -> list[Rows]:
        ranges = [np.arange(variable.is_blank, len(variable.values)) for variable in self.trial.variables]
        tables = self._costs_of_each(np.array([options[0] for options in ranges]), ranges)
        orders = (sorted_by(costs) for costs in tables)
        return [
            options[order if self._may_reduce else order[costs[order, 0] == costs[:, 0].min()]]
            for options, costs, order in zip(ranges, tables, orders, strict=True)
        ]

    def _without_the_impossible(self) -> list[Rows]:
        """An option that fails whatever the others are, as a plain bar does, is never tried again."""
        undecided = np.full(len(self.listed), OPEN)
        alone = np.concatenate([grid(undecided, [at], self.listed) for at in range(len(self.listed))])
        kept = np.split(self._missed(alone, costly=False) == 0, np.cumsum(list(map(len, self.listed)))[:-1])
        return [options[each] if each.any() else options for options, each in zip(self.listed, kept, strict=True)]

    def _costs_of_each(self, start: Candidates, ranges: Sequence[Rows]) -> list[Floats]:
        costs = self.trial.costs(np.concatenate([grid(start, [at], ranges) for at in range(len(ranges))]))
        return np.split(costs, np.cumsum([len(options) for options in ranges])[:-1])

    def _mend(self, start: Candidates) -> Scored:
        """Where no move helps, what still fails is made to count for more."""
        self._weights[:] = 1
        best = closest = self._best(start[None])
        stubborn = self._watched
        for stall in range(_MOST_STALLS + 1):
            while not best.passes and (moved := self._sweep(best) or self._leap(best)):
                best = moved
            if best.passes:
                return best
            closest = closest if stall else best
            faults = self.trial.faults(best.options[None], self._watched)[0]
            missed = faults > 0
            if (stubborn := stubborn & missed).any() and stall:
                break
            self._weights[missed] *= 8 / np.minimum(faults[missed], 1)  # a narrow miss must outweigh wide ones too
            best = self._best(best.options[None])
        return closest

    def _sweep(self, start: Scored) -> Scored | None:
        best = start
        for at, floor in self._culprits(start):
            gain = start.key[0] - floor
            found = self._best(grid(best.options, [at], self.ranges), best, enough=best.key[0] - gain, sampled=True)
            if (best := found if found.key[0] < best.key[0] else best).passes:
                break
        return None if best is start else best

    def _leap(self, start: Scored) -> Scored | None:
        """Some changes help only together, as more legs do with more bars to hold."""
        spread = [_spread(each, _SPREAD) for each in self.ranges]
        pairs = [grid(start.options, pair, spread) for pair in combinations((at for at, _ in self._culprits(start)), 2)]
        found = self._best(np.concatenate(pairs), start, sampled=True) if pairs else start
        return found if found.key[0] < start.key[0] else None

    def _culprits(self, start: Scored) -> Iterator[tuple[int, float]]:
        """The variables that some fault depends on, each with the sum of the faults that do not."""
        probes = np.tile(start.options, (len(self.free), 1))
        probes[np.arange(len(self.free)), self.free] = OPEN
        floors = _rounded(self.trial.faults(probes, self._watched) @ self._weights).tolist()
        return ((at, floor) for at, floor in zip(self.free, floors, strict=True) if floor < start.key[0])

    def _lighten(self, start: Scored) -> Scored:
        best, before = start, None
        while best is not before:
            before = best
            for at in self.free:
                place = np.flatnonzero(self.ranges[at] == best.options[at])[0]
                if place:
                    best = self._best(grid(best.options, [at], {at: self.ranges[at][:place]}), best)
            if best is before:
                best = self._trade(best)
        return best

    def _trade(self, start: Scored) -> Scored:
        """Makes one variable lighter, and changes another to make up for it."""
        own = self.trial.costs(start.options[None])
        deltas = [costs - own for costs in self._costs_of_each(start.options, self.ranges)]
        lighter = {at: np.flatnonzero(precedes(deltas[at], np.zeros(own.shape[1]))) for at in self.free}
        moves = [(at, other, place) for at in self.free for other in self.free if other != at for place in lighter[at]]
        if not moves:
            return start
        probes = np.tile(start.options, (len(moves), 1))
        for probe, (at, other, place) in zip(probes, moves, strict=True):
            probe[at], probe[other] = self.ranges[at][place], OPEN
        trades = [start.options[None]]
        for index in np.flatnonzero(self.possible(probes)):
            at, other, place = moves[index]
            affordable = self.ranges[other][precedes(deltas[other], -deltas[at][place])]
            trades.append(grid(probes[index], [other], {other: affordable}))
        return self._best(np.concatenate(trades), start)

    def _best(
        self, candidates: Candidates, best: Scored | None = None, enough: float = 0, sampled: bool = False
    ) -> Scored:
        """Sections are solved last and a few at a time, for the candidates that could still come first.

        Where any gain will do, only the most promising and a `sampled` few of the rest are solved.
        """
        at_once = len(candidates) <= _FIRST_CHUNK or not (self._watched & self.trial.is_costly).any()
        faults, costs = self.trial.judged(candidates, self._watched & (at_once | ~self.trial.is_costly))
        missed = faults @ self._weights + (0 if self._may_reduce else costs[:, 0])
        keys = _rounded(np.column_stack([missed, costs]))
        order, size = sorted_by(keys), _FIRST_CHUNK
        while len(order := order[precedes(keys[order], np.array(best.key))] if best else order):
            if sampled and size > _FIRST_CHUNK:
                order = _spread(order[keys[order, 0] <= np.median(keys[order, 0])], _FIRST_CHUNK)
            chunk, order, size = order[:size], order[size:], 2 * size
            if not at_once:
                keys[chunk, 0] = _rounded(missed[chunk] + self._missed(candidates[chunk], costly=True))
            first = chunk[sorted_by(keys[chunk])[0]]
            if not best or tuple(keys[first]) < best.key:
                best = Scored(candidates[first], tuple(keys[first].tolist()))
                if best.key[0] <= max(enough, 0) * 1.000001:
                    break
        assert best
        return best

    def _missed(self, candidates: Candidates, costly: bool) -> Floats:
        wanted = self._watched & (self.trial.is_costly == costly)
        return self.trial.faults(candidates, wanted) @ self._weights if wanted.any() else np.zeros(len(candidates))


def grid(start: Candidates, varied: Sequence[int], ranges: Sequence[Rows] | dict[int, Rows]) -> Candidates:
    """The candidate with every combination of these variables' options."""
    axes = np.meshgrid(*(ranges[at] for at in varied), indexing="ij")
    candidates = np.tile(start, (axes[0].size if axes else 1, 1))
    for at, options in zip(varied, axes, strict=True):
        candidates[:, at] = options.ravel()
    return candidates


def sorted_by(keys: Floats) -> Rows:
    return np.lexsort(_rounded(keys).T[::-1])


def precedes(keys: Floats, other: Floats) -> Mask:
    """The rows that come before `other`, as the first column in which they differ says."""
    difference = _rounded(keys) - _rounded(other)
    first: Floats = difference[np.arange(len(keys)), np.argmax(difference != 0, axis=1)]
    return first < 0


def _spread(items: Rows, count: int) -> Rows:
    return items[np.unique(np.linspace(0, len(items) - 1, count).astype(np.intp))]


def _rounded(values: Floats) -> Floats:
    """Sums that differ only by the order of their terms are equal."""
    return values.astype(np.float32).astype(np.float64)
