"""The formats of a report. Each writer is imported only when it is asked for."""

from collections.abc import Callable
from importlib import import_module

from periksa._collector import without_collection
from periksa.engine.audit import Audit
from periksa.language.diagnostics import did_you_mean, error, quoted
from periksa.report.options import TRACES, Options

_WRITERS = {
    "text": "text.write_text",
    "json": "data.write_json",
    "md": "pages.write_markdown",
    "html": "pages.write_html",
    "pdf": "pages.write_pdf",
    "xlsx": "excel.write_excel",
}


def render(audit: Audit, format: str, options: Options) -> str | bytes:
    for what, word, known in (("format", format, _WRITERS), ("choice of traces", options.trace or "all", TRACES)):
        if word not in known:
            raise error(f"{quoted(word)} is not a {what}", help=did_you_mean(word, known, "use one of"))
    module, function = _WRITERS[format].split(".")
    writer: Callable[[Audit, Options], str | bytes] = getattr(import_module(f"periksa.report.{module}"), function)
    with without_collection():
        return writer(audit, options)
