"""Judges one rule on all its rows, and finds the row that governs each finding."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from periksa.audits.answers.answer import Answer
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.tables import Tables
from periksa.engine.columns import Cause, Column, Columns, Reason, merged, only, repeated
from periksa.engine.formulas import Formulas
from periksa.language.expressions import Compare, Expr, Logic
from periksa.language.statements import Requirement
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Rule

_OUT_OF_SCOPE = -1


class Verdict(IntEnum):
    """The result of a finding, in rising order: the worst governs."""

    NOT_APPLICABLE = 0
    PASS = 1
    MANUAL = 2
    MISSING = 3
    ERROR = 4
    FAIL = 5

    def __str__(self) -> str:
        return self.name.lower()


@dataclass(eq=False)
class Outcome:
    """One rule's findings as arrays, with an entry for each of `rows`, which are rows of its reported kind."""

    rule: Rule
    rows: Rows
    verdicts: NDArray[np.int8]
    severity: Floats  # the ratio; without one, infinite for a failure and minus infinite otherwise
    demand: Floats
    limit: Floats
    comparison: Rows  # into `comparisons`, or -1
    requirement: Rows  # the one that governs
    governing: Rows  # a row of that requirement's entry in `kinds`
    comparisons: list[Compare]
    kinds: list[Kind]
    causes: dict[Cause, Mask]
    answers: dict[int, Answer] = field(default_factory=dict, init=False)  # a reviewer's, by entry

    def elements(self, tables: Tables) -> Rows:
        """Returns the element that each entry is about."""
        reported = self.rule.reported_kind
        return tables.ancestors(reported, reported.element)[self.rows]

    def narrowed(self, kept: Mask) -> "Outcome":
        """Returns the outcome with these entries alone."""
        if kept.all():
            return self
        arrays: dict[str, Any] = {name: each[kept] for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        causes = {cause: mask[kept] for cause, mask in self.causes.items() if mask[kept].any()}
        return replace(self, **arrays, causes=causes)


class Weighed(NamedTuple):
    """A requirement's truth on each row, with the sides and the number of the comparison that decides it."""

    truth: Column
    demand: Floats
    limit: Floats
    comparison: Rows


class _Part(NamedTuple):
    """One requirement, reduced to the rows that are reported."""

    kind: Kind
    arrays: dict[str, NDArray[Any]]  # by the names of an outcome's fields
    causes: dict[Cause, Mask]


def judge(rule: Rule, formulas: Formulas) -> Outcome:
    """Returns a rule's findings on every element, each from its worst row and requirement."""
    columns, reported = formulas.columns, rule.reported_kind
    applies = formulas.evaluate(rule.applies) if rule.applies else columns.constant(1)
    comparisons: list[Compare] = []
    requirements = rule.requirements if (applies.values != 0).any() else ()
    parts = [_judged(rule, applies, each, formulas, comparisons) for each in requirements or (None,)]

    size = len(columns.tables[reported])
    stacked = {name: np.concatenate([part.arrays[name] for part in parts]) for name in parts[0].arrays}
    findings = np.tile(np.arange(size), len(parts))
    chosen = governing_rows(findings, size, stacked["verdicts"], stacked["severity"])
    arrays: dict[str, Any] = {name: each[chosen] for name, each in stacked.items()}
    undecided = (arrays["verdicts"] == Verdict.MISSING) | (arrays["verdicts"] == Verdict.ERROR)
    causes: dict[Cause, Mask] = {}
    for part in parts:
        for cause, mask in part.causes.items():
            causes[cause] = causes.get(cause, False) | (mask & undecided if cause.reason.is_gap else mask)
    arrays |= {"rows": np.arange(size), "requirement": chosen // max(size, 1)}
    outcome = Outcome(rule, **arrays, comparisons=comparisons, kinds=[part.kind for part in parts], causes=causes)
    if rule.needs:
        _ask_for_needs(outcome)
    return outcome.narrowed(outcome.verdicts != _OUT_OF_SCOPE)


def _ask_for_needs(outcome: Outcome) -> None:
    """Makes an unmet obligation `missing`: the building may well have what the design leaves out."""
    unmet = outcome.verdicts == Verdict.FAIL
    outcome.verdicts[unmet] = Verdict.MISSING
    outcome.demand[:] = outcome.limit[:] = np.nan
    outcome.severity[:] = -np.inf
    outcome.comparison[:] = -1
    if unmet.any():
        for symbol in outcome.rule.needs:
            cause = Cause(Reason.MISSING, symbol)
            outcome.causes[cause] = outcome.causes.get(cause, False) | unmet


def governing_rows(groups: Rows, count: int, *keys: NDArray[Any]) -> Rows:
    """Returns, for each group, its first row with the greatest keys. No group may be empty."""
    if len(groups) == count:
        return groups.argsort()
    starts = np.flatnonzero(np.concatenate([groups[:1] >= 0, groups[1:] != groups[:-1]]))
    rows = _best_of_runs(starts, len(groups), keys)
    # Rows come in runs of one group, so only the best of each run needs sorting.
    rows = rows[np.argsort(groups[rows], kind="stable")]
    starts = np.searchsorted(groups[rows], np.arange(count))
    return rows[_best_of_runs(starts, len(rows), [key[rows] for key in keys])]


def _best_of_runs(starts: Rows, size: int, keys: Sequence[NDArray[Any]]) -> Rows:
    """Returns the first row with the greatest keys in each of the runs that begin at `starts`."""
    if len(starts) == size:
        return starts
    sizes, leading = np.diff(starts, append=size), None
    for key in keys:
        if (least := key.min()) != key.max():
            key = key if leading is None else np.where(leading, key, least)
            best = key == np.maximum.reduceat(key, starts).repeat(sizes)
            leading = best if leading is None else leading & best
    if leading is None:
        return starts
    rows = np.flatnonzero(leading)
    return rows[np.searchsorted(rows, starts)]


def _judged(
    rule: Rule, applies: Column, requirement: Requirement | None, formulas: Formulas, comparisons: list[Compare]
) -> _Part:
    """Judges one requirement, or a rule that has none, and keeps the worst row of each finding."""
    columns, reported = formulas.columns, rule.reported_kind
    if requirement and requirement.when:
        applies = columns.logic("and", applies, formulas.evaluate(requirement.when))
    if requirement and (applies.values != 0).any():
        weighed = weigh(requirement.holds, formulas, comparisons)
    else:
        weighed = _bare(columns.constant(1))
    kind = judged_kind(rule, applies, weighed.truth, columns)
    holds, demand, limit, comparison = _lifted(weighed, kind, columns)

    applicable = columns.lift(applies.values != 0, applies.kind, kind)
    if_met = Verdict.PASS if rule.requirements else Verdict.MANUAL
    verdicts = np.where(holds == 1, np.int8(if_met), np.int8(Verdict.ERROR))
    verdicts[(holds == 0) & columns.lift(applies.values == 1, applies.kind, kind)] = Verdict.FAIL
    verdicts[~applicable] = Verdict.NOT_APPLICABLE
    causes = merged(applies.causes, columns.where(weighed.truth.causes, applies.kind, applies.values != 0))
    if rule.within:
        places = rule.within[0]
        inside = columns.tables.in_places(rule, places)
        verdicts[columns.lift(~inside, places, kind)] = _OUT_OF_SCOPE
        causes = columns.where(causes, places, inside)
    undecided = verdicts == Verdict.ERROR
    gaps = columns.where(only(causes, lambda cause: cause.reason.is_gap), kind, undecided)
    if gaps:
        lacking = columns.flagged(only(gaps, lambda cause: cause.reason is Reason.MISSING), kind)
        faulty = columns.flagged(only(gaps, lambda cause: cause.reason is Reason.ERROR), kind)
        verdicts[undecided & lacking & ~faulty] = Verdict.MISSING

    severity = _severity(demand, limit, holds)
    size = len(columns.tables[reported])
    rows = governing_rows(columns.tables.ancestors(kind, reported), size, verdicts, severity)
    flags: dict[Cause, Mask] = {}
    for (cause, own), mask in merged(only(causes, lambda cause: not cause.reason.is_gap), gaps).items():
        flags[cause] = flags.get(cause, False) | columns.reduced(mask, own, reported)
    arrays = {"verdicts": verdicts, "severity": severity, "demand": demand, "limit": limit, "comparison": comparison}
    return _Part(kind, {name: each[rows] for name, each in arrays.items()} | {"governing": rows}, flags)


def judged_kind(rule: Rule, applies: Column, truth: Column, columns: Columns) -> Kind:
    """Returns the coarsest kind on whose rows a requirement of the rule can be judged."""
    places = [rule.within[0]] if rule.within else []
    return columns.common((applies.kind, truth.kind, rule.reported_kind, *places))


def _severity(demand: Floats, limit: Floats, holds: Floats) -> Floats:
    severity = demand / limit
    if (unrated := ~(limit > 0) | np.isnan(demand)).any():
        severity[unrated] = np.where(holds[unrated] == 0, np.inf, -np.inf)
    return severity


def _bare(truth: Column) -> Weighed:
    nothing = repeated(np.nan, len(truth.values))
    return Weighed(truth, nothing, nothing, repeated(-1, len(truth.values)))


def _lifted(weighed: Weighed, kind: Kind, columns: Columns) -> list[NDArray[Any]]:
    return [columns.lift(each, weighed.truth.kind, kind) for each in (weighed.truth.values, *weighed[1:])]


def weigh(node: Expr, formulas: Formulas, comparisons: list[Compare]) -> Weighed:
    """Returns a requirement's truth, with the demand and limit that decide it. It adds to `comparisons`."""
    if isinstance(node, Compare) and node.operator != "==":
        truth, demand, limit = formulas.compare(node)
        comparisons.append(node)
        return Weighed(truth, demand, limit, repeated(len(comparisons) - 1, len(demand)))
    if not isinstance(node, Logic):
        return _bare(formulas.evaluate(node))
    result, *others = [weigh(term, formulas, comparisons) for term in node.terms]
    for other in others:
        result = _joined(node.operator, result, other, formulas.columns)
    return result


def _joined(operator: str, first: Weighed, second: Weighed, columns: Columns) -> Weighed:
    """Joins two operands. Of those that agree with the result, `and` is as bad as its worst, `or` as its best."""
    truth = columns.logic(operator, first.truth, second.truth)
    first_holds, *first_figures = _lifted(first, truth.kind, columns)
    second_holds, *second_figures = _lifted(second, truth.kind, columns)
    sign = 1 if operator == "and" else -1

    def rank(holds: Floats, demand: Floats, limit: Floats) -> Floats:
        agrees = np.nan_to_num(holds - truth.values) == 0
        return np.where(agrees, np.nan_to_num(sign * demand / limit, nan=-1e300), -np.inf)

    takes_first = rank(first_holds, *first_figures[:2]) >= rank(second_holds, *second_figures[:2])
    is_decided = ~np.isnan(truth.values)  # then an unknown operand has no say
    takes_first &= ~(is_decided & np.isnan(first_holds))
    takes_first |= is_decided & np.isnan(second_holds)
    figures = (np.where(takes_first, *pair) for pair in zip(first_figures, second_figures, strict=True))
    return Weighed(truth, *figures)
