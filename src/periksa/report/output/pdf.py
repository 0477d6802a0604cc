"""Fills a Typst template and compiles it."""

from pathlib import Path
from typing import Any

from periksa.common.diagnostics import error
from periksa.common.files import file_error
from periksa.report.i18n import Language
from periksa.report.output.letterhead import letterhead
from periksa.report.output.templates import fill
from periksa.report.output.temporary import temporary_folder


def require_typst() -> None:
    """Refuses to go on unless Typst, which is an optional extra, can be imported."""
    try:
        import typst  # noqa: F401
    except ModuleNotFoundError as failure:
        raise error("report.no_typst") from failure
    except ImportError as failure:
        raise error("report.broken_typst", detail=str(failure)) from failure


def fill_pdf(template: str, say: Language, templates: Path | None = None, **context: Any) -> bytes:
    """Returns the PDF that a template makes.

    Typst sees one folder, which holds only the filled template and the letterhead, and uses only its own fonts.
    """
    require_typst()
    import typst

    source = fill(template, say, templates, **context)
    head = letterhead(templates)
    with temporary_folder() as folder:
        main = folder / "main.typ"
        main.write_text(source, encoding="utf-8", errors="replace")
        if head.image:
            (folder / head.image_name).write_bytes(head.image)
        try:
            return typst.compile(str(main), root=str(folder), ignore_system_fonts=True)
        except RuntimeError as failure:
            if templates is None:
                raise
            raise file_error("template.typst", templates, detail=str(failure)) from None
