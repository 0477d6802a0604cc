"""Mends one member: with more steel, then with less steel, and only then with a larger size."""

from typing import NamedTuple

import numpy as np

from periksa.common.arrays import Mask
from periksa.rulebook.symbols import Rule
from periksa.suggestions.candidate_batch import OPEN, OWN, Candidates
from periksa.suggestions.candidate_runner import CandidateRunner
from periksa.suggestions.criteria import CriterionState
from periksa.suggestions.descent import Descent, Scored, grid, sorted_by

_FEW_SIZES = 8


class Solution(NamedTuple):
    descent: Descent
    options: Candidates


def solve(runner: CandidateRunner, may_resize: bool) -> tuple[Solution | None, set[Rule]]:
    """Returns the lightest passing options, if any, and the rules that a missing input left undecided on the way.

    Where `may_resize` and nothing passes, the faults that cannot be mended are left, and the others are mended.
    """
    undecidable: set[Rule] = set()
    if not runner.variables:
        return None, undecidable
    wanted = np.ones(len(runner.criteria), np.bool_)
    as_given = np.full(len(runner.variables), OWN)
    is_new = any(variable.is_blank for variable in runner.variables)
    while is_new or (faults := _faults(runner, as_given, wanted)).any():
        descent = Descent(runner, wanted)
        closest = descent.mended(descent.start)
        if not closest.passes and wanted.all() and not _has_undecided_checks(runner):
            # Steel is taken away only where every check on it can be computed, so that none would have objected.
            reducing = Descent(runner, wanted, may_reduce=True)
            if (found := reducing.mended(closest.options)).passes:
                descent, closest = reducing, found
        if not closest.passes and may_resize:
            closest = _resized(descent, closest)
        if closest.passes:
            return Solution(descent, descent.lightened(closest).options), undecidable
        undecidable |= _undecided(runner, closest.options)
        if is_new or not may_resize:
            return None, undecidable
        stubborn = faults & _faults(runner, closest.options, wanted)
        if not stubborn.any():
            return None, undecidable
        wanted = wanted & ~stubborn
    solution = Solution(Descent(runner, wanted), as_given) if wanted.all() else None
    return solution, undecidable


def _undecided(runner: CandidateRunner, options: Candidates) -> set[Rule]:
    batch = runner.batch(options[None])
    missed = (each for each in runner.criteria if (faults := batch.faults(each)) and faults.amounts.any())
    judged = ((each.rule, each.judged(batch.evaluator)) for each in missed)
    return {rule for rule, found in judged if found and found.states.max() <= CriterionState.DOUBTED}


def _faults(runner: CandidateRunner, options: Candidates, wanted: Mask) -> Mask:
    runner.widened_by(options, wanted)
    faults: Mask = runner.faults(options[None], wanted)[0] > 0
    return faults


def _has_undecided_checks(runner: CandidateRunner) -> bool:
    checks, tables = runner.checks, runner.current.tables
    for criterion in checks.criteria:
        if criterion.rule.kind.element is checks.kind and (given := checks.as_given(criterion)):
            undecided = np.flatnonzero(np.isin(given.states, (CriterionState.UNKNOWN, CriterionState.DOUBTED)))
            if np.isin(tables.ancestor_of(given.kind, undecided, checks.kind), runner.member.rows).any():
                return True
    return False


def _resized(descent: Descent, closest: Scored) -> Scored:
    """Returns the least size that can be reinforced to pass. Among many, one that cannot rules out all within it."""
    runner, start = descent.runner, descent.start
    last = [at for at in range(len(start)) if at not in descent.free]
    undecided = start.copy()
    undecided[descent.free] = OPEN
    sizes = grid(undecided, last, descent.ranges)
    sizes = sizes[(sizes[:, last] != start[last]).any(axis=1)]
    if not len(sizes):
        return closest
    every = sizes[sorted_by(runner.costs(sizes))]
    sizes = every[descent.possible(every)]
    if not len(sizes):
        return _closest_of_the_impossible(descent, every, closest)
    one_by_one, stride = len(sizes) <= _FEW_SIZES, 1
    while len(sizes):
        # It takes ever longer strides until a size passes, and then halves what is left below that one.
        farthest = len(sizes) // 2 if closest.passes else len(sizes) - 1
        at = 0 if one_by_one else min(stride - 1, farthest)
        found = descent.mended(np.where(sizes[at] == OPEN, start, sizes[at]))
        if found.passes:
            closest, stride = found, len(sizes)
            sizes = sizes[:at]
        else:
            if not closest.passes and found.key[0] < closest.key[0]:
                closest = found
            within = (sizes[:, last] <= sizes[at, last]).all(axis=1)
            sizes = sizes[1:] if one_by_one else sizes[~within]
            stride *= 4
    return closest


def _closest_of_the_impossible(descent: Descent, sizes: Candidates, closest: Scored) -> Scored:
    """Mends the size that breaks the least, which shows the faults that no size can mend."""
    size = sizes[np.argmin(descent.runner.faults(sizes, descent.wanted).sum(axis=1))]
    found = descent.mended(np.where(size == OPEN, descent.start, size))
    return found if found.key[0] < closest.key[0] else closest
