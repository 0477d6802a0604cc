"""Runs the rules' `validate` items, which refuse a design that cannot be built."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from periksa.audits.findings import Finding
from periksa.audits.verdicts import Outcome, Verdict, judge
from periksa.common.diagnostics import Problems
from periksa.common.messages import LANGUAGES, Joined, Message, Translated
from periksa.design.tables import Tables
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.language.statements import Role
from periksa.rulebook.symbols import Rule

_MOST_OF_ONE_RULE = 100


def validate(
    evaluator: Evaluator, rules: Iterable[Rule], problems: Problems, as_typed: Tables | None = None
) -> list[Rule]:
    """Adds an error for each element that fails a `validate` item, with the item's own title and fix.

    `as_typed` are the same tables without a model's values. An element that fails only with those values is no slip of
    the typist's and is not refused: the items that such elements fail are returned, for the audit to report.
    """
    book, tables = evaluator.book, evaluator.tables
    without_model = Evaluator(book, as_typed) if as_typed else None
    misfits = []
    for rule in (rule for rule in rules if rule.role is Role.VALIDATE and len(tables[rule.kind])):
        failed = refused = _failures(rule, evaluator)
        if without_model and len(failed.rows):
            refused = failed.narrowed(np.isin(failed.rows, _failures(rule, without_model).rows))
        if len(refused.rows) < len(failed.rows):
            misfits.append(rule)
        findings = (Finding(refused, entry, book, tables) for entry in range(len(refused.rows)))
        for finding in islice(_one_of_each_type(findings), _MOST_OF_ONE_RULE):
            _refuse(finding, problems)
    return misfits


def _failures(rule: Rule, evaluator: Evaluator) -> Outcome:
    with evaluating():
        outcome = judge(rule, evaluator)
    return outcome.narrowed(outcome.verdicts == Verdict.FAIL)


def _refuse(finding: Finding, problems: Problems) -> None:
    declared = finding.rule.declared
    title = Translated({language: declared.title(language) for language in LANGUAGES})
    problems.add(
        "invalid.value",
        finding.span,
        element=finding.element,
        rule=finding.rule.id,
        fault=Joined(" ", [title, _figures(finding)]),
        help=Translated({language: declared.fix(language) for language in LANGUAGES}),
    )


def _figures(finding: Finding) -> Message | str:
    """Returns the two sides that were compared, or nothing if the item compares none."""
    if finding.demand is None or finding.limit is None:
        return ""
    unit = finding.unit
    demand, limit = float(finding.demand / unit.size), float(finding.limit / unit.size)
    if not unit.name:
        return Message("invalid.numbers", demand=demand, limit=limit)
    return Message("invalid.measures", demand=demand, limit=limit, unit=unit.name)


def _one_of_each_type(findings: Iterator[Finding]) -> Iterator[Finding]:
    seen = set[str]()
    for finding in findings:
        if not finding.type or finding.type not in seen:
            seen.add(finding.type)
            yield finding
