"""The report for a terminal."""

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
_MOST_TRACED = 30  # unless more are asked for


def write_text(audit: Audit, options: Options) -> str:
    say = language(options.language)
    summary = Summary(audit, say, by_type=not audit.selection.elements)
    is_brief = not audit.selection.is_whole and len(summary.failures) + len(summary.errors) <= _MOST_TRACED
    trace = options.trace or ("failures" if is_brief else "worst")
    workings = (working(finding, audit.tracer.trace(finding), say) for finding in traced(summary, trace))
    context = {"audit": audit, "summary": summary, "workings": workings, "trace": trace, "hashes": hashes(audit)}
    context |= {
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
        "recalled": _recalled(summary),
        "cited": summary.cited,
        "suggested": options.suggestion,
    }
    return fill_text("text/report.j2", say, options.width, templates=options.templates, **context)


def _recalled(summary: Summary) -> dict[str, dict[str, None]]:
    """The sections of each standard, since the clauses themselves would fill the screen."""
    sections: dict[str, dict[str, None]] = {}
    for (standard, clause, _), _ in summary_tables.unconfirmed(summary, "recalled").entries:
        sections.setdefault(standard, {})[section_of(clause)] = None
    return sections


def fill_text(template: str, say: Language, width: int, **context: Any) -> str:
    return fill(template, say, page=TextPage(width), **context)


class TextPage:
    """Keeps every line within the terminal, and users' text from steering it."""

    def __init__(self, width: int) -> None:
        self.width = width

    def wrap(self, text: str, indent: int = 0, hang: int = 2) -> str:
        margin = " " * min(indent, self.width // 2)
        return "\n".join(self._wrapped(text, self.width, initial_indent=margin, subsequent_indent=margin + " " * hang))

    def spread(self, left: str, right: str, indent: int = 0) -> str:
        """`right` against the right margin, on the last line if there is room."""
        text = self.wrap(left, indent)
        room = self.width - len(text.rpartition("\n")[2]) - len(right)
        if not right or room < len(_GAP):
            return self.wrap(f"{left}{_GAP}{right}", indent)
        return f"{text}{' ' * room}{printable(right)}"

    def table(self, rows: Sequence[Sequence[str]], indent: int = 2, right: Sequence[int] = ()) -> str:
        """The widest columns give way, and wrap, until the table fits. A word is broken only as a last resort."""
        widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
        widths = [min(width, self.width) for width in widths]
        words = [max(map(len, " ".join(column).split()), default=0) for column in zip(*rows, strict=True)]
        while indent + sum(width + len(_GAP) for width in widths if width) - len(_GAP) > self.width and max(widths) > 4:
            widths[max(range(len(widths)), key=lambda at: (widths[at] > words[at], widths[at]))] -= 1
        lines = []
        for row in rows:
            cells = [
                (at, width, self._wrapped(cell, width))
                for at, (cell, width) in enumerate(zip(row, widths, strict=True))
                if width
            ]
            for line in range(max(len(parts) for _, _, parts in cells)):
                aligned = (
                    f"{''.join(parts[line : line + 1]):{'>' if at in right else '<'}{width}}"
                    for at, width, parts in cells
                )
                lines.append((" " * indent + _GAP.join(aligned)).rstrip())
        return "\n".join(lines)

    def beside(self, left: Sequence[str], right: Sequence[str], indent: int) -> str:
        """Two lists of lines, each in half of the page."""
        half = (self.width - indent - len(" | ")) // 2
        columns = [
            [part for line in side for part in self._wrapped(line, half, subsequent_indent="    ")]
            for side in (left, right)
        ]
        pairs = zip_longest(*columns, fillvalue="")
        return "\n".join(f"{' ' * indent}{first:{half}} │ {second}".rstrip() for first, second in pairs)

    def _wrapped(self, text: str, width: int, **indents: Any) -> list[str]:
        return textwrap.wrap(printable(text), width, break_on_hyphens=False, **indents)
