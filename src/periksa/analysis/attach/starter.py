"""Makes the entries with which a design starts from an analysis model: its exports, its load cases and its types."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from periksa.analysis.attach.case_mapping import cases_to_map, still_to_map
from periksa.analysis.attach.settings import seen_from
from periksa.analysis.attach.starter_types import schedule_of
from periksa.analysis.reading import read_exports
from periksa.common.diagnostics import Diagnostic, error
from periksa.common.files import Progress
from periksa.common.messages import Joined, Message
from periksa.design.model_keys import ANALYSIS
from periksa.rulebook.book import Book


def start_from_exports(
    exports: Sequence[Path], design: Path, book: Book, units: str | None, decimal: str | None, progress: Progress
) -> tuple[dict[str, Any], list[Diagnostic]]:
    """Returns the entries for a design to be saved as `design`, and notes on what its author must still do."""
    model = read_exports(exports, units, decimal, progress)
    types, notes = schedule_of(model, book)
    if not types:
        raise error("init.no_sections", causes=Joined("; ", [Message("init.none_in_use"), *notes]))
    cases = cases_to_map(model, book.kinds.cases)
    if unmapped := [name for name, load in cases.items() if not load]:
        notes.append(still_to_map(unmapped, book.kinds.cases))
    files = list(dict.fromkeys(seen_from(design, export) for export in exports))
    settings = {"files": files, "units": units, "cases": cases}
    return {ANALYSIS: {key: value for key, value in settings.items() if value}, **types}, notes
