"""The order of resort for one member: more steel, then less steel, and only then a larger size."""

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


def solve(trial: CandidateRunner, may_resize: bool) -> tuple[Solution | None, set[Rule]]:
    """Where `may_resize` and nothing passes, the faults that cannot be mended are left, and the others are mended.

    Beside the solution are the rules that the closest candidates left undecided, for want of some input.
    """
    undecidable: set[Rule] = set()
    if not trial.variables:
        return None, undecidable
    wanted, as_given = np.ones(len(trial.criteria), np.bool_), np.full(len(trial.variables), OWN)
    is_new = any(variable.is_blank for variable in trial.variables)
    while is_new or (faults := _faults(trial, as_given, wanted)).any():
        descent = Descent(trial, wanted)
        closest = descent.mended(descent.start)
        if not closest.passes and wanted.all() and not _has_undecided_checks(trial):
            # Steel is taken away only where every check on it can be computed, so that none would have objected.
            reducing = Descent(trial, wanted, may_reduce=True)
            if (found := reducing.mended(closest.options)).passes:
                descent, closest = reducing, found
        if not closest.passes and may_resize:
            closest = _resized(descent, closest)
        if closest.passes:
            return Solution(descent, descent.lightened(closest).options), undecidable
        undecidable |= _undecided(trial, closest.options)
        if is_new or not may_resize or not (stubborn := faults & _faults(trial, closest.options, wanted)).any():
            return None, undecidable
        wanted = wanted & ~stubborn
    return Solution(Descent(trial, wanted), as_given) if wanted.all() else None, undecidable


def _undecided(trial: CandidateRunner, options: Candidates) -> set[Rule]:
    batch = trial.batch(options[None])
    missed = (each for each in trial.criteria if (faults := batch.faults(each)) and faults[1].any())
    judged = ((each.rule, each.judged(batch.evaluator)) for each in missed)
    return {rule for rule, found in judged if found and found.states.max() <= CriterionState.DOUBTED}


def _faults(trial: CandidateRunner, options: Candidates, wanted: Mask) -> Mask:
    trial.widened_by(options, wanted)
    faults: Mask = trial.faults(options[None], wanted)[0] > 0
    return faults


def _has_undecided_checks(trial: CandidateRunner) -> bool:
    scope, tables = trial.scope, trial.current.tables
    for criterion in scope.criteria:
        if criterion.rule.kind.element is scope.kind and (given := scope.as_given(criterion)):
            undecided = np.flatnonzero(np.isin(given.states, (CriterionState.UNKNOWN, CriterionState.DOUBTED)))
            if np.isin(tables.ancestor_of(given.kind, undecided, scope.kind), trial.member.rows).any():
                return True
    return False


def _resized(descent: Descent, closest: Scored) -> Scored:
    """The least size that can be reinforced to pass. Among many, one that cannot rules out all that fit within it."""
    trial, start = descent.trial, descent.start
    last = [at for at in range(len(start)) if at not in descent.free]
    undecided = start.copy()
    undecided[descent.free] = OPEN
    sizes = grid(undecided, last, descent.ranges)
    sizes = sizes[(sizes[:, last] != start[last]).any(axis=1)]
    if not len(sizes):
        return closest
    every = sizes = sizes[sorted_by(trial.costs(sizes))]
    sizes = sizes[descent.possible(sizes)]
    if not len(sizes):
        return _closest_of_the_impossible(descent, every, closest)
    one_by_one, stride = len(sizes) <= _FEW_SIZES, 1
    while len(sizes):
        at = 0 if one_by_one else min(stride - 1, len(sizes) // 2 if closest.passes else len(sizes) - 1)
        found = descent.mended(np.where(sizes[at] == OPEN, start, sizes[at]))
        if found.passes:
            closest, sizes, stride = found, sizes[:at], len(sizes)
        else:
            closest = closest if closest.passes or closest.key[0] <= found.key[0] else found
            within = (sizes[:, last] <= sizes[at, last]).all(axis=1)
            sizes, stride = sizes[1:] if one_by_one else sizes[~within], 4 * stride
    return closest


def _closest_of_the_impossible(descent: Descent, sizes: Candidates, closest: Scored) -> Scored:
    """The size that breaks the least shows which faults no size can mend."""
    size = sizes[np.argmin(descent.trial.faults(sizes, descent.wanted).sum(axis=1))]
    found = descent.mended(np.where(size == OPEN, descent.start, size))
    return found if found.key[0] < closest.key[0] else closest
