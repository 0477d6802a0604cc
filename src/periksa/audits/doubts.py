"""Gathers the reasons to distrust an input: from the rules, from the readers of files, and from the reviewer."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from periksa.audits.answers.answer import Answer, Effect, ItemScope, Stale, Tick, lapsed
from periksa.audits.findings import Finding
from periksa.audits.verdicts import Outcome, Verdict
from periksa.common.places import Place
from periksa.design.design import Design, FileDoubt
from periksa.design.naming import ElementRows, fits
from periksa.design.reasons import Accepted
from periksa.rulebook.kinds import BUILDING


class Doubt(NamedTuple):
    """A reason to distrust an input. It keeps the audit from passing until it is `accepted`."""

    code: str
    element: str
    type: str
    source: Finding | FileDoubt | Answer
    accepted: Accepted | None = None

    @property
    def place(self) -> Place | None:
        if isinstance(self.source, FileDoubt):
            return self.source.diagnostic.place
        return self.source.span.place if self.source.span else None


def of_rules(outcomes: Iterable[Outcome], design: Design, with_errors: bool) -> Iterator[Doubt]:
    """Yields a doubt for each requirement that is false; `with_errors`, also for each that cannot be computed."""
    for outcome in outcomes:
        raised = outcome.verdicts >= (Verdict.ERROR if with_errors else Verdict.FAIL).value
        for entry in np.flatnonzero(raised).tolist():
            finding = Finding(outcome, entry, design.book, design.tables)
            yield Doubt(outcome.rule.id, finding.element, finding.type, finding)


def of_files(design: Design, in_scope: ElementRows) -> Iterator[Doubt]:
    """Yields the doubts that the readers of files raised about elements in scope."""
    for each in (each for each in design.doubts if in_scope[each.kind][each.row]):
        table = design.tables[each.kind]
        yield Doubt(each.diagnostic.code, table.names[each.row], table.types[each.row] if table.types else "", each)


def of_reviewer(answers: Sequence[Answer]) -> Iterator[Doubt]:
    """Yields a doubt for each `no` that fails no finding, as on a document. Editing the member does not shed it."""
    current = (each for each in answers if not each.stale and each.effect is Effect.NONE)
    # A stale `no` on a manual item reopens that item instead.
    stale = (each for each in lapsed(answers) if each.stale is not Stale.MEMBER_GONE and not each.failed_its_item)
    refusals = {each.key.subject: each for each in (*stale, *current) if each.tick is Tick.NO and each.rule}
    for (_, rule, scope, name), answer in refusals.items():
        yield Doubt(f"review.{rule}", name or BUILDING, name if scope is ItemScope.TYPE else "", answer)


def with_acceptance(doubt: Doubt, accepted: Iterable[Accepted]) -> Doubt:
    """Returns the doubt with the first of the design's acceptances that names it."""
    names = [name for name in (doubt.element, doubt.type) if name]
    named = (each for each in accepted if each.code == doubt.code and any(fits(name, each.element) for name in names))
    return doubt._replace(accepted=next(named, None))
