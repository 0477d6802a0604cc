"""The compliance report as Markdown, HTML and PDF."""

from dataclasses import replace
from functools import partial

from periksa.engine.audit import Audit
from periksa.report.document import Report
from periksa.report.options import Options
from periksa.report.paper import sections
from periksa.report.pdf import fill_pdf
from periksa.report.templates import fill
from periksa.report.text import fill_text

_WORKED_IN_HTML, _WORKED_IN_PDF = 2500, 300


def write_markdown(audit: Audit, options: Options) -> str:
    report = Report(audit, replace(options, trace=options.trace or "failures"))
    # A working is set as the terminal sets it, which also compares well from one commit to the next.
    as_text = partial(fill_text, "text/working.j2", report.say, Options.width)
    return fill("md/report.md", report.say, options.templates, report=report, as_text=lambda w: as_text(working=w))


def write_html(audit: Audit, options: Options) -> str:
    report = Report(audit, options, _WORKED_IN_HTML, on_paper=False)
    return fill("html/report.html", report.say, options.templates, report=report)


def write_pdf(audit: Audit, options: Options) -> bytes:
    report = Report(audit, options, _WORKED_IN_PDF)
    return fill_pdf("pdf/report.typ", report.say, options.templates, report=report, sections=sections(report))
