"""Writes the report for a terminal."""

import textwrap
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from periksa.audits.audit import Audit
from periksa.common.excel import SUFFIXES
from periksa.common.places import printable
from periksa.report.i18n import Language, language
from periksa.report.options import Options
from periksa.report.output.templates import fill
from periksa.report.views import answer_text, doubt_text, summary_tables, warnings
from periksa.report.views.clause_matrix import section_of
from periksa.report.views.hashes import hashes
from periksa.report.views.scope_text import scope_lines
from periksa.report.views.summary import Summary
from periksa.report.views.trace_choice import traced
from periksa.report.views.trace_lines import working

_GAP = "  "
_NARROWEST_COLUMN = 4
_MOST_TRACED = 30  # unless more are asked for


def write_text(audit: Audit, options: Options) -> str:
    """Returns the report as text of the width that the options give."""
    say = language(options.language)
    summary = Summary(audit, say, by_type=not audit.selection.elements)
    is_brief = not audit.selection.is_whole and len(summary.failures) + len(summary.errors) <= _MOST_TRACED
    trace = options.trace or ("failures" if is_brief else "worst")
    workings = (working(finding, summary.tracer.trace(finding), say) for finding in traced(summary, trace))
    context: dict[str, Any] = {
        "audit": audit,
        "summary": summary,
        "workings": workings,
        "trace": trace,
        "hashes": hashes(audit),
        "answers": answer_text.rows(audit.answers, say),
        "tallies": warnings.tallies(audit, say),
        "warnings": warnings.warnings(audit, say),
        "overall": warnings.overall(audit, say),
        "scope": scope_lines(audit, say),
        "doubts": doubt_text.shown(audit.doubts, audit.design, say),
        "accepted_doubts": doubt_text.shown(audit.accepted_doubts, audit.design, say),
        "is_workbook": bool(audit.design.files) and audit.design.files[0].suffix.lower() in SUFFIXES,
        "notes": warnings.notes(audit, say),
        "uncovered": [entry.cells for entry in summary_tables.uncovered(audit.uncovered, summary).entries],
        "asked_steel": summary_tables.asked_steel(summary),
        "recalled": _recalled(summary),
        "cited": summary.cited,
        "suggested": options.suggestion,
    }
    return fill_text("text/report.j2", say, options.width, templates=options.templates, **context)


def _recalled(summary: Summary) -> dict[str, dict[str, None]]:
    """Returns the sections of each standard that hold recalled rules, since their clauses would fill the screen."""
    sections: dict[str, dict[str, None]] = {}
    for (standard, clause, _), _ in summary_tables.unconfirmed(summary, "recalled").entries:
        sections.setdefault(standard, {})[section_of(clause)] = None
    return sections


def fill_text(template: str, say: Language, width: int, **context: Any) -> str:
    """Returns a text template filled in, with a `page` of that width to lay it out."""
    return fill(template, say, page=TextPage(width), **context)


class TextPage:
    """Keeps every line within the terminal, and users' text from steering it."""

    def __init__(self, width: int) -> None:
        self.width = width

    def wrap(self, text: str, indent: int = 0, hang: int = 2) -> str:
        """Returns text wrapped to the page, with the lines after the first indented by `hang` more."""
        margin = " " * min(indent, self.width // 2)
        return "\n".join(self._wrapped(text, self.width, initial_indent=margin, subsequent_indent=margin + " " * hang))

    def spread(self, left: str, right: str, indent: int = 0) -> str:
        """Returns `left` with `right` against the right margin, on its last line if there is room."""
        text = self.wrap(left, indent)
        room = self.width - len(text.rpartition("\n")[2]) - len(right)
        if not right or room < len(_GAP):
            return self.wrap(f"{left}{_GAP}{right}", indent)
        return f"{text}{' ' * room}{printable(right)}"

    def table(self, rows: Sequence[Sequence[str]], indent: int = 2, right: Sequence[int] = ()) -> str:
        """Returns rows in columns that fit the page. `right` lists the columns that are aligned to the right."""
        widths = self._column_widths(rows, indent)
        aligned = {at: str.rjust if at in right else str.ljust for at, width in enumerate(widths) if width}
        lines = []
        for row in rows:
            cells = [self._wrapped(row[at], widths[at]) for at in aligned]
            for parts in zip_longest(*cells, fillvalue=""):
                padded = (aligned[at](part, widths[at]) for at, part in zip(aligned, parts, strict=True))
                lines.append((" " * indent + _GAP.join(padded)).rstrip())
        return "\n".join(lines)

    def _column_widths(self, rows: Sequence[Sequence[str]], indent: int) -> list[int]:
        """Narrows the widest columns until the table fits. A word is broken only as a last resort."""
        columns = list(zip(*rows, strict=True))
        widths = [min(max(map(len, column)), self.width) for column in columns]
        longest_words = [max(map(len, " ".join(column).split()), default=0) for column in columns]
        room = self.width - indent - len(_GAP) * (sum(map(bool, widths)) - 1)
        while sum(widths) > room and max(widths) > _NARROWEST_COLUMN:
            widest = max(range(len(widths)), key=lambda at: (widths[at] > longest_words[at], widths[at]))
            widths[widest] -= 1
        return widths

    def beside(self, left: Sequence[str], right: Sequence[str], indent: int) -> str:
        """Returns two lists of lines, each in half of the page."""
        half = (self.width - indent - len(" | ")) // 2
        columns = [
            [part for line in side for part in self._wrapped(line, half, subsequent_indent="    ")]
            for side in (left, right)
        ]
        pairs = zip_longest(*columns, fillvalue="")
        return "\n".join(f"{' ' * indent}{first:{half}} │ {second}".rstrip() for first, second in pairs)

    def _wrapped(self, text: str, width: int, **indents: Any) -> list[str]:
        return textwrap.wrap(printable(text), width, break_on_hyphens=False, **indents)
