"""How a report is asked for."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from periksa.report.views.summary_tables import Listing

TRACES = ("none", "worst", "failures", "all")


class Suggested(Protocol):
    """What a report shows of a suggestion, already in the report's language."""

    def listings(self) -> list[Listing]: ...

    def data(self) -> dict[str, Any]: ...


@dataclass(frozen=True)
class Options:
    language: str = "en"
    trace: str | None = None  # one of TRACES; each format has its own default
    width: int = 100
    templates: Path | None = None  # an office's letterhead and templates
    suggestion: Suggested | None = None
