"""The formats of a report. Each writer is imported only when it is asked for."""

from collections.abc import Callable
from importlib import import_module

from periksa._collector import without_collection
from periksa.audits.audit import Audit
from periksa.common.diagnostics import did_you_mean, error
from periksa.common.messages import quoted
from periksa.report.options import TRACES, Options

_WRITERS = {
    "text": "text_report.write_text",
    "json": "json_report.write_json",
    "md": "document_reports.write_markdown",
    "html": "document_reports.write_html",
    "pdf": "document_reports.write_pdf",
    "xlsx": "excel_report.write_excel",
}


def render(audit: Audit, format: str, options: Options) -> str | bytes:
    for what, word, known in (("format", format, _WRITERS), ("choice of traces", options.trace or "all", TRACES)):
        if word not in known:
            raise error(f"{quoted(word)} is not a {what}", help=did_you_mean(word, known, "use one of"))
    module, function = _WRITERS[format].split(".")
    writers = import_module(f"periksa.report.writers.{module}")
    writer: Callable[[Audit, Options], str | bytes] = getattr(writers, function)
    with without_collection():
        return writer(audit, options)
