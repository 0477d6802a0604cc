"""Runs the rules' `validate` items, which refuse a design that cannot be built."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from periksa.audits.findings import Finding
from periksa.audits.verdicts import Verdict, judge
from periksa.common.diagnostics import Problems
from periksa.common.messages import LANGUAGES, Joined, Message, Translated
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.language.statements import Role
from periksa.rulebook.symbols import Rule

_MOST_OF_ONE_RULE = 100


def validate(evaluator: Evaluator, rules: Iterable[Rule], problems: Problems) -> None:
    """Adds an error for each element that fails a `validate` item, with the item's own title and fix."""
    for finding in _failures(evaluator, rules):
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


def _failures(evaluator: Evaluator, rules: Iterable[Rule]) -> Iterator[Finding]:
    for rule in rules:
        if rule.role is Role.VALIDATE and len(evaluator.tables[rule.kind]):
            with evaluating():
                outcome = judge(rule, evaluator)
            entries = np.flatnonzero(outcome.verdicts == Verdict.FAIL)
            findings = (Finding(outcome, entry, evaluator.book, evaluator.tables) for entry in entries.tolist())
            yield from islice(_one_of_each_type(findings), _MOST_OF_ONE_RULE)


def _one_of_each_type(findings: Iterator[Finding]) -> Iterator[Finding]:
    seen = set[str]()
    for finding in findings:
        if not finding.type or finding.type not in seen:
            seen.add(finding.type)
            yield finding
