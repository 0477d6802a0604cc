"""Finds the members of a model that cannot be built as their types describe them, and keeps them from passing."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from periksa.audits.verdicts import Outcome, Verdict, judge
from periksa.common.arrays import Mask
from periksa.design.naming import ElementRows
from periksa.design.tables import Tables
from periksa.engine.columns import Cause, Reason
from periksa.engine.evaluator import Evaluator
from periksa.rulebook.symbols import Rule
from periksa.rulebook.types import NONE, Reference

BUILDABLE = "buildable_member"  # the vocabulary's name for what their other findings lack


class Misfits:
    """The failures of some `validate` items. They are judged anew, since a suggestion may have mended them."""

    def __init__(self, rules: Iterable[Rule], evaluator: Evaluator) -> None:
        self._book, self._tables = evaluator.book, evaluator.tables
        self.failures: dict[Rule, Outcome] = {}
        unbuildable: ElementRows = {}
        for rule in dict.fromkeys(rules):
            outcome = judge(rule, evaluator)
            if (fails := outcome.verdicts == Verdict.FAIL).any():
                self.failures[rule] = outcome = outcome.narrowed(fails)
                element = rule.kind.element
                rows = unbuildable.setdefault(element, np.zeros(len(self._tables[element]), np.bool_))
                rows[outcome.elements(self._tables)] = True
        self._barred = _with_referrers(unbuildable, self._tables)

    def judged(self, rule: Rule, evaluator: Evaluator) -> Outcome:
        """Returns a rule's findings. What would pass on a section that cannot exist, or errs on it, is `missing`."""
        if rule in self.failures:
            return self.failures[rule]
        outcome = judge(rule, evaluator)
        if rule.needs or rule.kind.element not in self._barred:
            return outcome
        is_barred = self._barred[rule.kind.element][outcome.elements(self._tables)]
        return self._withheld(outcome, is_barred & np.isin(outcome.verdicts, (Verdict.PASS, Verdict.ERROR)))

    def _withheld(self, outcome: Outcome, entries: Mask) -> Outcome:
        if not entries.any():
            return outcome
        lacking = Cause(Reason.MISSING, self._book.names.shipped(self._book.kinds.building, BUILDABLE))
        return replace(
            outcome,
            verdicts=np.where(entries, np.int8(Verdict.MISSING), outcome.verdicts),
            severity=np.where(entries, -np.inf, outcome.severity),
            demand=np.where(entries, np.nan, outcome.demand),
            limit=np.where(entries, np.nan, outcome.limit),
            causes={cause: left for cause, mask in outcome.causes.items() if (left := mask & ~entries).any()}
            | {lacking: entries},
        )


def _with_referrers(elements: ElementRows, tables: Tables) -> ElementRows:
    """Returns these elements with those that name them, as a joint names the beams whose bars it reads."""
    found = {kind: rows.copy() for kind, rows in elements.items()}
    for kind in tables.kinds if elements else ():
        for symbol, values in tables[kind].given.items():
            if isinstance(symbol.type, Reference) and symbol.type.kind in elements:
                naming = np.flatnonzero(values > NONE)
                naming = naming[elements[symbol.type.kind][values[naming].astype(np.intp)]]
                rows = found.setdefault(kind.element, np.zeros(len(tables[kind.element]), np.bool_))
                rows[tables.ancestor_of(kind, naming, kind.element)] = True
    return found
