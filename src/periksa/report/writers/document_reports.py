"""Writes the compliance report as Markdown, HTML and PDF."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

from periksa.audits.audit import Audit
from periksa.audits.verdicts import Verdict
from periksa.report.citations import standard_and_clause
from periksa.report.options import Options
from periksa.report.output.pdf import fill_pdf
from periksa.report.output.templates import fill
from periksa.report.pictures import is_drawn
from periksa.report.pictures.canvas import Picture
from periksa.report.views.clause_matrix import in_order
from periksa.report.views.member_sheets import MemberSheet
from periksa.report.views.shared_traces import PaperCalculation
from periksa.report.writers.document import Report, Shown
from periksa.report.writers.text_report import fill_text

_WORKED_IN_HTML, _WORKED_IN_PDF = 2500, 300
_SHORT = 12  # findings that apply; sheets with no more share a section


def write_markdown(audit: Audit, options: Options) -> str:
    """Returns the report as Markdown, with the working of each failure unless `--trace` says otherwise."""
    report = Report(audit, replace(options, trace=options.trace or "failures"))
    # A working is set as the terminal sets it, which also compares well from one commit to the next.
    as_text = partial(fill_text, "text/working.j2", report.say, Options.width)
    return fill("md/report.md", report.say, options.templates, report=report, as_text=lambda w: as_text(working=w))


def write_html(audit: Audit, options: Options) -> str:
    """Returns the report as one page that loads nothing."""
    report = Report(audit, options, _WORKED_IN_HTML, on_paper=False)
    return fill("html/report.html", report.say, options.templates, report=report)


def write_pdf(audit: Audit, options: Options) -> bytes:
    """Returns the report as a PDF to sign."""
    report = Report(audit, options, _WORKED_IN_PDF)
    return fill_pdf("pdf/report.typ", report.say, options.templates, report=report, sections=sections(report))


class PrintedSection(NamedTuple):
    """A part of the PDF: one sheet, or several short ones of a kind."""

    heading: str
    sheets: list[MemberSheet]
    pictures: list[Picture]
    rows: list[tuple[str, Shown]]  # each with the name of its sheet
    by_hand: str  # the clauses that are left to a person, whose titles the opening has
    unlisted: list[str]  # their anchors
    worked: list[tuple[str, Shown]]


def sections(report: Report) -> Iterator[PrintedSection]:
    """Yields the PDF's sections, in which each step is set only once."""
    calculation = PaperCalculation(report.summary.tracer, report.say)
    for kind, same in groupby(report.sheets, lambda sheet: sheet.kind):
        sheets = list(same)
        if len(sheets) > 1 and not is_drawn(kind) and all(map(_is_short, sheets)):
            yield _section(f"{kind.declared.title(report.say.code)} ({len(sheets)})", sheets, report, calculation)
        else:
            yield from (_section(report.heading(sheet), [sheet], report, calculation) for sheet in sheets)


def _is_short(sheet: MemberSheet) -> bool:
    return not sheet.is_type and sum(each.finding.verdict != Verdict.NOT_APPLICABLE for each in sheet.listed) <= _SHORT


def _section(heading: str, sheets: list[MemberSheet], report: Report, calculation: PaperCalculation) -> PrintedSection:
    found = list[tuple[str, Shown]]()
    for sheet in sheets:
        calculation.start_sheet()
        found += ((report.say.element(sheet.name), each) for each in report.findings(sheet, calculation))
    rows: list[tuple[str, Shown]] = []
    by_hand: list[Shown] = []
    for name, each in found:
        verdict = each.listed.finding.verdict
        if verdict == Verdict.MANUAL and not each.figures and len(sheets) == 1:
            by_hand.append(each)
        elif verdict != Verdict.NOT_APPLICABLE:
            rows.append((name, each))
    pictures = [picture for sheet in sheets for picture in report.pictures(sheet)]
    unlisted = [each.listed.anchor for each in by_hand if not each.worked]
    with_line = {each.listed for _, each in found}  # the matrix also links to those that share another's line
    unlisted += (each.anchor for sheet in sheets for each in sheet.listed if each not in with_line)
    worked = [(name, each) for name, each in found if each.worked]
    return PrintedSection(heading, sheets, pictures, rows, _clauses(by_hand, report), unlisted, worked)


def _clauses(shown: list[Shown], report: Report) -> str:
    rules = (each.listed.finding.rule for each in shown)
    cited = dict.fromkeys(standard_and_clause(rule.declared, rule.origin, report.say) for rule in rules)
    by_standard = groupby(sorted(cited, key=lambda each: (each[0], in_order(each[1]))), lambda each: each[0])
    return "; ".join(f"{standard} {', '.join(clause for _, clause in same)}" for standard, same in by_standard)
