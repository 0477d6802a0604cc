"""The formats of a checklist."""

from functools import partial

from periksa.audits.answers.answer import Tick
from periksa.checklists.items import Checklist, ChecklistLine
from periksa.common.diagnostics import did_you_mean, error
from periksa.common.messages import quoted
from periksa.report.i18n import Language, language
from periksa.report.options import Options
from periksa.report.output.pdf import fill_pdf
from periksa.report.output.templates import fill
from periksa.report.views import answer_text
from periksa.report.views.summary_tables import Listing, ListingRow
from periksa.report.writers.text_report import fill_text

_FORMATS = ("text", "xlsx", "pdf", "html", "md")


def check_format(format: str) -> None:
    if format not in _FORMATS:
        raise error(
            f"{quoted(format)} is not a format of a checklist", help=did_you_mean(format, _FORMATS, "use one of")
        )


def write_checklist(checklist: Checklist, format: str, options: Options) -> str | bytes:
    say, templates = language(options.language), options.templates
    if format == "xlsx":
        from periksa.checklists.write_workbook import write_workbook

        return write_workbook(checklist, say, templates)
    others = Listing(
        "other_answers", answer_text.COLUMNS, list(map(ListingRow, answer_text.rows(checklist.others, say)))
    )
    closing = [others, *checklist.basis] if others.entries else checklist.basis
    context = {"checklist": checklist, "closing": closing, "ticks": list(Tick), "notes": partial(_notes, say)}
    if format == "text":
        return fill_text("text/checklist.j2", say, options.width, templates=templates, **context)
    if format == "pdf":
        return fill_pdf("pdf/checklist.typ", say, templates, **context)
    return fill(f"{format}/checklist.{format}", say, templates, **context)


def _notes(say: Language, line: ChecklistLine) -> str:
    """What was carried over to a line, for its place for a remark."""
    return "; ".join(answer_text.in_brief(each, say) for each in (line.answer, *line.earlier) if each)
