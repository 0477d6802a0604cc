"""What a solution changes in the design, and the rules that made it do so."""

from typing import NamedTuple

import numpy as np

from periksa.language.statements import Role
from periksa.rulebook.symbols import Rule, Symbol
from periksa.suggestions.candidate_batch import OWN
from periksa.suggestions.descent import grid
from periksa.suggestions.fix_member import Solution
from periksa.suggestions.variables import Member

_LIGHTER_TRIED = 4


class Change(NamedTuple):
    symbol: Symbol
    offsets: tuple[int, ...]  # its rows, among those that one element has of its kind
    before: float  # NaN where the design gave nothing
    after: float
    drivers: tuple[Rule, ...]  # the checks that fail without it
    is_resort: bool  # a size, or what follows from one


class Fix(NamedTuple):
    member: Member
    changes: list[Change]
    weight: Symbol
    weight_before: float  # zero where it is unknown
    weight_after: float
    takes_steel_away: bool


def fix_of(solution: Solution) -> Fix:
    trial = solution.descent.trial
    batch = trial.batch(np.stack([np.full_like(solution.options, OWN), solution.options]))
    changes: dict[tuple[Symbol, tuple[int, ...]], Change] = {}
    for at, drivers in _drivers(solution).items():
        variable = trial.variables[at]
        for symbol in (variable.symbol, *variable.choice.followers):
            before, after = batch.given(symbol)[:, variable.offsets[0]].tolist()
            if before != after and not np.isnan(after):
                before = float(variable.values[OWN]) if symbol is variable.symbol else before
                change = Change(symbol, variable.offsets, before, after, drivers, variable.choice.declared.is_last)
                changes.setdefault((symbol, variable.offsets), change)
    costs, weight = batch.costs(), trial.scope.goal.shows[-1].symbol
    before, after = costs[:, len(trial.scope.goal.shows)].tolist()
    before *= not any(variable.is_blank for variable in trial.variables)
    return Fix(trial.member, list(changes.values()), weight, before, after, bool(costs[1, 0] > 0))


def _drivers(solution: Solution) -> dict[int, tuple[Rule, ...]]:
    """What fails if one change is undone. Of a new value, what fails with those that are a little lighter."""
    descent, options = solution
    trial, undone = descent.trial, {}
    for at in np.flatnonzero(options != OWN).tolist():
        place = int(np.flatnonzero(descent.listed[at] == options[at])[0])
        lighter = descent.listed[at][max(place - _LIGHTER_TRIED, 0) : place + 1]
        undone[at] = lighter if trial.variables[at].is_blank else np.array([OWN])
    if not undone:
        return {}
    faults = trial.faults(np.concatenate([grid(options, [at], undone) for at in undone]), descent.wanted)
    drivers = {}
    for at, own in zip(undone, np.split(faults, np.cumsum(list(map(len, undone.values())))[:-1]), strict=True):
        worst = own.max(axis=0)
        rules = (trial.criteria[index].rule for index in np.argsort(-worst, kind="stable") if worst[index])
        drivers[at] = tuple(dict.fromkeys(rule for rule in rules if rule.role is Role.CHECK))
    return drivers
