"""Judges designs under two editions, and sets their findings side by side."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from periksa.audits.findings import Finding
from periksa.audits.scope import AuditScope
from periksa.audits.validation import validate
from periksa.audits.verdicts import Outcome, Verdict
from periksa.common.arrays import Rows
from periksa.common.diagnostics import Diagnostic, InputError, Problems, Severity
from periksa.design.design import Design
from periksa.design.tables import Tables
from periksa.diffs.causes import CauseFinder, ChangeMarkingEvaluator
from periksa.diffs.rule_changes import Diff, DiffSubject, RuleKey, Status, key_of
from periksa.diffs.stacking import stacked
from periksa.engine.combinations.add_rows import combine
from periksa.engine.combinations.factors import factor_columns
from periksa.engine.evaluator import Evaluator
from periksa.language.statements import Role
from periksa.rulebook.book import Book
from periksa.rulebook.functions.arithmetic import TOLERANCE
from periksa.rulebook.symbols import Rule

EFFECTS = ("failing", "undecided", "mended", "flipped", "moved")  # of a change on a finding, worst first
_Place = tuple[int, str, str | None]  # the design, the element, and where in it
_Results = tuple[NDArray[Any], ...]  # the rows, verdicts and severities of an outcome


class FindingState(NamedTuple):
    """What a finding comes to under one edition."""

    clause: str
    verdict: str
    ratio: float | None
    missing: list[str]


class FindingChange(NamedTuple):
    """One finding, before and after. It has no state under an edition that lacks its rule."""

    element: str
    where: str | None
    rule: str
    is_advice: bool
    old: FindingState | None
    new: FindingState | None
    causes: list[str]

    @property
    def verdicts(self) -> tuple[str | None, str | None]:
        return self.old and self.old.verdict, self.new and self.new.verdict

    @property
    def flips(self) -> bool:
        return self.verdicts[0] != self.verdicts[1]

    @property
    def effect(self) -> str:
        old, new = self.verdicts
        if not self.flips or self.is_advice:
            return "flipped" if self.flips else "moved"
        if new in ("missing", "error", "doubt"):
            return "undecided"
        if new == "fail":
            return "failing"
        return "mended" if old == "fail" else "flipped"


class DesignImpact(NamedTuple):
    """One line of the ranking."""

    path: Path
    effects: Counter[str]
    project: str = ""
    failures: tuple[int, int] = (0, 0)  # before and after, among the checks that the revision reaches
    worst: float | None = None  # the greatest ratio among the new failures
    diagnostics: tuple[Diagnostic, ...] = ()  # why it could not be audited, or else a warning
    traceback: str = ""  # where one of those is a fault of Periksa's own

    @property
    def is_unread(self) -> bool:
        return any(each.severity is Severity.ERROR for each in self.diagnostics)

    def printed(self, language: str) -> str:
        """Returns its diagnostics as a terminal shows them."""
        return str(InputError(*self.diagnostics).in_language(language))

    @property
    def rank(self) -> tuple[object, ...]:
        """A key that sorts the worst hit first."""
        worsened = self.failures[1] - self.failures[0]
        return (
            -self.effects["failing"],
            -(self.worst or 0),
            -self.effects["undecided"],
            -worsened,
            self.path,
        )


class Impact(NamedTuple):
    """All that a comparison finds for one design, with the files that were read for it."""

    design: DesignImpact
    changes: list[FindingChange]
    files: list[Path]


def compared(before: Sequence[Design], after: Sequence[Design]) -> list[Impact]:
    """Returns the impact on each design.

    `before` and `after` are the same designs as two books read them, before their loads are combined. A fault in one
    refuses them all.
    """
    diff = _diff(before[0].book, after[0].book)
    old, new = (ChangeMarkingEvaluator(designs[0].book, _combined(designs), diff) for designs in (before, after))
    _validate(before, old, old.book.rules)
    has_misfits = any(design.misfits for design in before)
    _validate(after, new, (rule for rule in new.book.rules if has_misfits or diff.status(key_of(rule))))
    # A check that no change reaches comes out the same, so it is not judged at all.
    reached = (key for key in diff.pairs if key.is_rule and diff.status(key) not in (None, Status.RENUMBERED))
    was, now = AuditScope(before, old), AuditScope(after, new)
    judged = {key: (_judged(diff.pairs[key][0], old, was), _judged(diff.pairs[key][1], new, now)) for key in reached}
    causes = CauseFinder(diff, old, new)
    changes: list[list[FindingChange]] = [[] for _ in after]
    for key, (first, second) in judged.items():
        for building, change in _changes(key, first, second, causes):
            changes[building].append(change)
    were = _failures([first for first, _ in judged.values()], old)
    are = _failures([second for _, second in judged.values()], new)
    return [_summed_up(*each) for each in zip(after, changes, zip(were, are, strict=True), strict=True)]


def _validate(designs: Sequence[Design], evaluator: Evaluator, rules: Iterable[Rule]) -> None:
    problems, has_model = Problems(), any(design.as_typed for design in designs)
    as_typed = stacked([design.as_typed or design.tables for design in designs]) if has_model else None
    misfits = validate(evaluator, rules, problems, as_typed)
    problems.raise_any()
    for design in designs:
        design.misfits = misfits


@lru_cache(maxsize=8)
def _diff(old: Book, new: Book) -> Diff:
    return Diff(old, new)


def _combined(designs: Sequence[Design]) -> Tables:
    problems, uncombined = Problems(), Evaluator(designs[0].book, stacked([design.tables for design in designs]))
    for design, factors in zip(designs, factor_columns(uncombined), strict=True):
        combine(design, problems, factors)
    problems.raise_any()
    return stacked([design.tables for design in designs])


def _judged(rule: DiffSubject | None, evaluator: Evaluator, scope: AuditScope) -> Outcome | None:
    if not isinstance(rule, Rule) or not (rule.is_audited or rule in scope.misfits.failures):
        return None
    outcome = scope.judged(rule, evaluator)
    if outcome and outcome.rule.role is Role.DOUBT:  # one that is not raised is nothing to report
        return outcome.narrowed(outcome.verdicts == Verdict.FAIL)
    return outcome


def _buildings(outcome: Outcome, evaluator: Evaluator) -> Rows:
    return evaluator.tables.buildings(outcome.rule.reported_kind)[outcome.rows]


def _failures(outcomes: list[Outcome | None], evaluator: Evaluator) -> list[int]:
    counts = np.zeros(len(evaluator.tables[evaluator.book.kinds.building]), np.intp)
    for outcome in outcomes:
        if outcome and outcome.rule.role in (Role.CHECK, Role.VALIDATE):
            np.add.at(counts, _buildings(outcome, evaluator), outcome.verdicts == Verdict.FAIL)
    return list(counts.tolist())


def _summed_up(design: Design, changes: list[FindingChange], failures: tuple[int, int]) -> Impact:
    changes.sort(key=lambda change: (EFFECTS.index(change.effect), -round((change.new and change.new.ratio) or 0, 9)))
    worst = next((change.new.ratio for change in changes if change.effect == "failing" and change.new), None)
    effects = Counter(change.effect for change in changes)
    return Impact(DesignImpact(design.files[0], effects, design.project, failures, worst), changes, design.files)


def _changes(
    key: RuleKey, first: Outcome | None, second: Outcome | None, causes: CauseFinder
) -> Iterator[tuple[int, FindingChange]]:
    """Yields each finding of one rule that changes, with the number of its design."""
    unchanged: set[int] = set()
    if first and second and first.rule.reported_kind.name == second.rule.reported_kind.name:
        if _alike(_results(first), _results(second)):
            return
        unchanged = _only_renamed(first, second, causes)
    before, after = _findings(first, causes.old), _findings(second, causes.new)
    for place in after | before:
        building, element, where = place
        if building in unchanged:
            continue
        pair = before.get(place), after.get(place)
        old, new = (finding and _state(finding) for finding in pair)
        if _differ(old, new):
            found = [finding for finding in pair if finding]
            is_advice = found[-1].rule.role is Role.ADVICE
            yield building, FindingChange(element, where, key.name, is_advice, old, new, causes.of(key, found))


def _results(outcome: Outcome) -> _Results:
    return outcome.rows, outcome.verdicts, outcome.severity


def _alike(first: _Results, second: _Results) -> bool:
    return all(np.array_equal(old, new, equal_nan=True) for old, new in zip(first, second, strict=True))


def _only_renamed(first: Outcome, second: Outcome, causes: CauseFinder) -> set[int]:
    """Returns the designs whose results are the same, where the editions name the elements differently.

    A combination is named by its factors. A new name alone is no change, whatever the other designs of a stack do.
    """
    old, new = causes.old, causes.new
    if old.tables[first.rule.kind.element].names == new.tables[second.rule.kind.element].names:
        return set()
    designs = range(len(new.tables[new.book.kinds.building]))
    return {at for at in designs if _alike(_results_in(at, first, old), _results_in(at, second, new))}


def _results_in(design: int, outcome: Outcome, evaluator: Evaluator) -> _Results:
    """Returns the results of one design of a stack, with its rows numbered as they would be if it stood alone."""
    buildings = evaluator.tables.buildings(outcome.rule.reported_kind)
    own = buildings[outcome.rows] == design
    return outcome.rows[own] - buildings.searchsorted(design), outcome.verdicts[own], outcome.severity[own]


def _findings(outcome: Outcome | None, evaluator: Evaluator) -> dict[_Place, Finding]:
    if not outcome:
        return {}
    findings = (Finding(outcome, entry, evaluator.book, evaluator.tables) for entry in range(len(outcome.rows)))
    buildings = _buildings(outcome, evaluator).tolist()
    return {(at, each.element, each.where): each for at, each in zip(buildings, findings, strict=True)}


def _state(finding: Finding) -> FindingState:
    clause = finding.rule.declared.clause or ""
    if finding.is_doubt:
        return FindingState(clause, "doubt", None, [])
    return FindingState(clause, str(finding.verdict), finding.ratio, sorted(finding.missing))


def _differ(old: FindingState | None, new: FindingState | None) -> bool:
    if not (old and new):
        return any(state and state.verdict != str(Verdict.NOT_APPLICABLE) for state in (old, new))
    if old.verdict != new.verdict or old.ratio is None or new.ratio is None:
        return (old.verdict, old.ratio) != (new.verdict, new.ratio)
    return not math.isclose(old.ratio, new.ratio, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
