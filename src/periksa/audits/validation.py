"""Runs the rules' `validate` items, which refuse a design that cannot be built."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from periksa.audits.findings import Finding
from periksa.audits.verdicts import Verdict, judge
from periksa.common.diagnostics import Problems
from periksa.common.messages import quoted
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.language.statements import Role
from periksa.rulebook.symbols import Rule

_MOST_OF_ONE_RULE = 100


def validate(evaluator: Evaluator, rules: Iterable[Rule], problems: Problems) -> None:
    for finding in _refusals(evaluator, rules):
        declared, unit = finding.rule.declared, finding.unit
        figures = ""
        if finding.demand is not None and finding.limit is not None:
            figures = (
                f" ({finding.demand / unit.size:.5g} against {finding.limit / unit.size:.5g} {unit.name}".rstrip() + ")"
            )
        problems.add(f"{quoted(finding.element)}: {declared.title('en')}{figures}", finding.span, declared.fix("en"))


def _refusals(evaluator: Evaluator, rules: Iterable[Rule]) -> Iterator[Finding]:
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
