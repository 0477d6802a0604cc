"""Chooses which findings show their working."""

from collections.abc import Iterator

from periksa.audits.findings import Finding
from periksa.audits.verdicts import Verdict
from periksa.common.units import FORCE, LENGTH, MOMENT
from periksa.report.views.member_sheets import MemberSheet, SheetFinding
from periksa.report.views.summary import Summary

_CROWDED = 1500  # beyond this many findings, those that do not apply are listed without their reason
_STRENGTHS = (FORCE, MOMENT, FORCE.times(LENGTH.power(-1)))


def traced(summary: Summary, trace: str) -> Iterator[Finding]:
    """Yields the findings that `--trace` asks for. `failures` takes the worst of each group."""
    if trace == "all":
        yield from summary.audit.findings()
    elif trace != "none":
        groups = [*summary.failures, *summary.errors]
        yield from (group.worst for group in (groups[:1] if trace == "worst" else groups))


def on_a_page(sheets: list[MemberSheet]) -> list[SheetFinding]:
    """Returns the findings to work on an HTML page, worst first."""
    listed = [each for sheet in sheets for each in sheet.listed]
    return _worst_first([each for each in listed if each.finding.verdict or len(listed) <= _CROWDED])


def on_paper(sheets: list[MemberSheet], pictured: set[str]) -> list[SheetFinding]:
    """Returns the findings to work on paper, worst first.

    For each sheet, that is each rule that fails or weighs a force or a moment. Then once, where it governs, each other
    rule that is some sheet's closest pass or is `pictured`.
    """
    chosen, others = list[SheetFinding](), list[SheetFinding]()
    for sheet in sheets:
        computed = [each for each in sheet.listed if each.finding.rule.requirements]  # an answer has no working
        passes = [each for each in computed if each.finding.verdict == Verdict.PASS]
        wanted = [each for each in computed if each.finding.verdict in (Verdict.FAIL, Verdict.ERROR)]
        chosen += _governing(wanted + [each for each in passes if each.finding.unit.dimension in _STRENGTHS])
        others += (each for each in passes if each is passes[0] or each.finding.rule.id in pictured)
    shown = {each.finding.rule for each in chosen}
    return _worst_first(chosen + _governing([each for each in others if each.finding.rule not in shown]))


def _governing(listed: list[SheetFinding]) -> list[SheetFinding]:
    """Returns the worst finding of each rule."""
    return list({each.finding.rule: each for each in reversed(_worst_first(listed))}.values())


def _worst_first(listed: list[SheetFinding]) -> list[SheetFinding]:
    return sorted(listed, key=lambda each: each.rank, reverse=True)
