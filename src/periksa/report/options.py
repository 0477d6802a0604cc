"""How a report is asked for."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from periksa.report.summary import Summary

if TYPE_CHECKING:
    from periksa.report.suggestions import SuggestionView
    from periksa.search.suggestion import Suggestion

TRACES = ("none", "worst", "failures", "all")


@dataclass(frozen=True)
class Options:
    language: str = "en"
    trace: str | None = None  # one of TRACES; each format has its own default
    width: int = 100
    templates: Path | None = None  # an office's letterhead and templates
    suggestion: "Suggestion | None" = None


def suggested(summary: Summary, options: Options) -> "SuggestionView | None":
    if not options.suggestion:
        return None
    from periksa.report.suggestions import SuggestionView

    return SuggestionView(options.suggestion, summary.language)
