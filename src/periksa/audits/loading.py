"""Reads a design and refuses it, with every fault at once, unless it is sound."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from periksa.audits.validation import validate
from periksa.common.diagnostics import Problems
from periksa.common.files import Progress
from periksa.design.analysis_hook import Attached
from periksa.design.design import Design
from periksa.design.reader import read_design
from periksa.engine.combinations.add_rows import combine
from periksa.engine.evaluator import Evaluator
from periksa.rulebook.loading import Loader, load_book


def load_design(
    path: Path,
    standards: Sequence[str] = (),
    rules: Sequence[Path] = (),
    progress: Progress | None = None,
    text: str | None = None,
) -> Design:
    """`progress` is told the bytes of the analysis exports that are read so far, and the bytes in all."""
    problems = Problems()
    with problems.caught():
        design = read_uncombined(path, standards, rules, problems, progress=progress, text=text)
        if not problems:  # a row that was refused would look like a load case left out
            combine(design, problems)
        validate(Evaluator(design.book, design.tables), design.book.rules, problems)
    problems.raise_any()
    return design


def read_uncombined(
    path: Path,
    standards: Sequence[str],
    rules: Sequence[Path],
    problems: Problems,
    load: Loader = load_book,
    progress: Progress | None = None,
    text: str | None = None,
) -> Design:
    def attach(*written: Any) -> Attached:
        from periksa.analysis.attach.attachment import Attachment

        return Attachment(*written, folder=path.parent, problems=problems, progress=progress)

    return read_design(path, standards, rules, problems, load, attach, text)
