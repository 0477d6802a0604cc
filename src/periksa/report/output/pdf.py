"""Fills a Typst template and compiles it."""

import tempfile
from pathlib import Path
from typing import Any

from periksa.common.diagnostics import error
from periksa.report.i18n import Language
from periksa.report.output.letterhead import letterhead
from periksa.report.output.templates import fill


def fill_pdf(template: str, say: Language, templates: Path | None = None, **context: Any) -> bytes:
    """Typst sees one folder, which holds only the filled template and the letterhead, and uses only its own fonts."""
    try:
        import typst
    except ImportError:
        help = "install the extra `pdf` (`pip install typst` does it), or write HTML and print it from a browser"
        raise error("a PDF needs the package typst, which is not installed", help=help) from None
    source, head = fill(template, say, templates, **context), letterhead(templates)
    with tempfile.TemporaryDirectory(prefix="periksa-") as folder:
        main = Path(folder, "main.typ")
        main.write_text(source, encoding="utf-8", errors="replace")
        if head.image:
            Path(folder, head.image_name).write_bytes(head.image)
        try:
            return typst.compile(str(main), root=folder, ignore_system_fonts=True)
        except RuntimeError as failure:
            if templates is None:
                raise
            message = f"the letterhead or a template in {templates} is broken: Typst says: {failure}"
            raise error(message, help="mend the file, or take it out of the folder to use the built-in one") from None
