"""The compliance report as a workbook, whose findings can be filtered and computed with."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from periksa.audits.audit import Audit
from periksa.audits.findings import Finding
from periksa.audits.verdicts import Outcome, Verdict, governing_rows
from periksa.common.units import data_unit
from periksa.report.citations import standard_and_clause
from periksa.report.i18n import Language, unit_text
from periksa.report.options import Options
from periksa.report.output.spreadsheet import SheetColumn, SheetValue, Spreadsheet, Styled, spreadsheet
from periksa.report.views import answer_text
from periksa.report.views.finding_text import comparison, errors, is_minimum
from periksa.report.views.member_sheets import RANKS, storey_of
from periksa.report.views.summary import Summary
from periksa.report.writers.document import Report
from periksa.report.writers.json_report import claim_data

MOST_FINDINGS = 30_000  # beyond this, only those that fail or govern are listed
_COUNTED = (Verdict.FAIL, Verdict.ERROR, Verdict.MISSING, Verdict.MANUAL, Verdict.PASS)
# The width and the style of each column, by the key of its heading.
_LOOKS = {
    **dict.fromkeys(("element", "type", "storey", "kind", "place", "case", "verdict", "standard"), (15, "")),
    **dict.fromkeys(("demand", "limit", "claimed", "computed"), (13, "figure")),
    **dict.fromkeys(("findings", "clause"), (12, "left")),
    **dict.fromkeys(("requirement", "meaning"), (60, "wrap")),
    **dict.fromkeys(("note", "assumptions", "elements"), (40, "")),
    **dict.fromkeys(("rule", "evidence", "input", "name"), (26, "")),
    "ratio": (9, "ratio"),
    "unit": (9, "centre"),
}
_FINDINGS = "element place verdict ratio standard clause requirement demand limit unit case note assumptions"
_FINDINGS += " kind type storey rule evidence"


def write_excel(audit: Audit, options: Options) -> bytes:
    report = Report(audit, replace(options, trace="none"))
    return spreadsheet(partial(_fill, report, options), report.say, report.stamp)


def _fill(report: Report, options: Options, book: Spreadsheet) -> None:
    audit, summary, say = report.audit, report.summary, report.say

    def columns(keys: str) -> list[SheetColumn]:
        return [SheetColumn(say(f"column.{key}"), *_LOOKS[key]) for key in keys.split()]

    findings = _listed(summary, audit.outcomes, options.trace == "all")
    _summary(report, options, book, len(findings))
    if doubts := [each for each in report.attention if each.key in ("doubts", "accepted_doubts")]:
        page = book.page("doubts", (22, 60, 28, 50))
        for listing in doubts:
            page.listing(listing)
    book.table("findings", columns(_FINDINGS), _finding_rows(findings, summary), frozen=2)
    counts = [SheetColumn(say(f"verdict.{verdict}").capitalize(), 11, "centre") for verdict in _COUNTED]
    members = columns("element kind type storey verdict ratio standard clause requirement") + counts
    book.table("members", members, _member_rows(summary), frozen=1)
    book.table("claims", columns("element name verdict claimed computed unit note"), _claim_rows(summary))
    missing = ((item.name, item.title, item.findings, summary.names(item)) for item in summary.missing)
    book.table("missing", columns("input meaning findings elements"), missing)
    widths = (15, 24, 55, 28, 45, 32)
    headings = [
        SheetColumn(say(f"column.{key}"), width, "wrap") for key, width in zip(answer_text.COLUMNS, widths, strict=True)
    ]
    book.table("answers", headings, answer_text.rows(audit.answers, say))
    advice = _listed(summary, [each.narrowed(each.verdicts == Verdict.FAIL) for each in audit.advice], True)
    book.table("advice", columns(_FINDINGS), _finding_rows(advice, summary), frozen=2)
    if suggested := [each for each in report.attention if each.key in ("suggestions", "suggestion_notes")]:
        page = book.page("suggestions", (36, 22, 18, 18, 60))
        for listing in suggested:
            page.listing(listing)
    page = book.page("basis", (30, 60, 70))
    page.line(report.summary.evidence)
    for listing in report.basis:
        page.listing(listing)


def _summary(report: Report, options: Options, book: Spreadsheet, listed: int) -> None:
    say, verdict, page = report.say, report.audit.verdict, book.page("summary", (28, 90))
    page.head(say("report.title"), report.title, options.templates)
    page.line(report.overall, f"title {verdict}")
    for warning in report.warnings:
        page.line(warning, "fail")
    for remark in report.remarks:
        page.line(remark)
    page.gap()
    for each, count in report.counts:
        page.cells([say(f"verdict.{each}"), count])
    page.gap()
    applicable = sum(count for each, count in report.counts if each != Verdict.NOT_APPLICABLE)
    page.line(say("sheet.some" if listed < applicable else "sheet.all", count=listed, total=applicable))
    page.gap()
    for particular in report.particulars:
        page.cells(particular)
    page.gap()
    for text in (report.summary.evidence, say("sheet.see_basis"), say("disclaimer")):
        page.line(text)


def _listed(summary: Summary, outcomes: list[Outcome], everything: bool) -> list[Finding]:
    """Worst first."""
    applicable = sum(np.count_nonzero(each.verdicts) for each in outcomes)
    is_abridged, chosen = not everything and applicable > MOST_FINDINGS, []
    for outcome in outcomes:
        entries = summary.telling(outcome) if is_abridged else np.arange(len(outcome.rows))
        chosen.append((outcome, entries[(outcome.verdicts[entries] != Verdict.NOT_APPLICABLE) | everything]))
    if not chosen:
        return []
    findings = [summary.audit.finding(each, entry) for each, entries in chosen for entry in entries.tolist()]
    verdicts = np.concatenate([each.verdicts[entries] for each, entries in chosen])
    severity = np.concatenate([each.severity[entries] for each, entries in chosen])
    return [findings[at] for at in np.lexsort((-severity, -verdicts))]


def _finding_rows(findings: list[Finding], summary: Summary) -> Iterator[list[SheetValue]]:
    say, assumed = summary.language, cache(lambda cause: summary.described(cause)[0])
    for finding in findings:
        declared, unit, verdict = finding.rule.declared, data_unit(finding.unit), finding.verdict
        sides = [None if side is None else side / unit.size for side in (finding.demand, finding.limit)]
        lacks = [say("claim_needs", names=", ".join(finding.missing))] if verdict == Verdict.MISSING else []
        notes = [*lacks, *(errors(finding, say) if verdict == Verdict.ERROR else ())]
        notes += [comparison(finding, say)] if is_minimum(finding) else []  # whose `limit` is what is provided
        yield [
            say.element(finding.element),
            say.place(finding.where or ""),
            *_result(finding, say),
            *sides,
            unit_text(unit),
            finding.case,
            "; ".join(filter(None, [*notes, answer_text.in_brief(finding.answer, say)])),
            "; ".join(dict.fromkeys(assumed(cause) for cause in finding.causes if not cause.reason.is_gap)),
            *_whose(finding, say),
            finding.rule.id,
            say(f"evidence.{declared.evidence_level}"),
        ]


def _result(finding: Finding, say: Language) -> list[SheetValue]:
    rule, verdict = finding.rule, str(finding.verdict)
    cited = [*standard_and_clause(rule.declared, rule.origin, say), rule.declared.title(say.code)]
    return [Styled(say(f"verdict.{verdict}"), verdict), finding.ratio, *cited]


def _whose(finding: Finding, say: Language) -> list[SheetValue]:
    kind = finding.rule.kind.element
    return [kind.declared.title(say.code), finding.type, storey_of(kind, finding.element)]


def _member_rows(summary: Summary) -> Iterator[list[SheetValue]]:
    """Each element with the finding that governs it, and how many it has of each verdict."""
    audit, say = summary.audit, summary.language
    for kind in audit.design.book.kinds.judged:
        if not (outcomes := [each for each in audit.outcomes if each.rule.kind.element is kind and len(each.rows)]):
            continue
        found, members = np.unique(np.concatenate(list(map(summary.elements, outcomes))), return_inverse=True)
        verdicts = np.concatenate([each.verdicts for each in outcomes])
        severity = np.concatenate([each.severity for each in outcomes])
        counts = np.zeros((len(found), len(Verdict)), np.intp)
        np.add.at(counts, (members, verdicts), 1)
        starts = np.cumsum([0, *(len(each.rows) for each in outcomes)])
        for at, counted in zip(governing_rows(members, len(found), RANKS[verdicts], severity), counts, strict=True):
            source = starts.searchsorted(at, "right") - 1
            if (worst := audit.finding(outcomes[source], at - starts[source])).verdict != Verdict.NOT_APPLICABLE:
                tally = (int(counted[verdict]) for verdict in _COUNTED)
                standing, *result = _result(worst, say)
                if worst.verdict < Verdict.MISSING and worst.element in summary.in_doubt:
                    standing = Styled(say("doubt.marked"), "missing")
                yield [say.element(worst.element), *_whose(worst, say), standing, *result, *tally]


def _claim_rows(summary: Summary) -> Iterator[list[SheetValue]]:
    say = summary.language
    for claim, computed in sorted(summary.claims, key=lambda each: (False, None, True).index(each.claim.agrees)):
        data, shade = claim_data(claim, summary.audit), {True: "pass", False: "fail", None: "missing"}[claim.agrees]
        is_known, is_number = claim.agrees is not None, isinstance(data["computed"], float)
        yield [
            say.element(claim.element),
            claim.claimed.name,
            Styled(say(f"sheet.claim.{shade}"), shade),
            data["claimed"],
            data["computed"] if is_number else computed if is_known else None,
            data["unit"],
            "" if is_known else computed,
        ]
