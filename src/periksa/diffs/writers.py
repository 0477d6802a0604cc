"""Writes a comparison piece by piece, so that the impact on hundreds of designs is never in memory at once."""

from collections.abc import Iterable, Iterator
from typing import Any

from periksa.common.diagnostics import did_you_mean, error
from periksa.common.messages import quoted
from periksa.diffs.impact import EFFECTS, DesignImpact, FindingChange
from periksa.diffs.rule_changes import STATUSES, DiffSubject, RuleChange
from periksa.diffs.view import DiffLine, DiffView
from periksa.report.i18n import Language
from periksa.report.maths.plain import plain
from periksa.report.output.templates import stream
from periksa.report.writers.json_report import FORMAT, json_lines
from periksa.report.writers.text_report import TextPage

_TEMPLATES = {"text": "text/diff.j2", "md": "md/diff.md", "html": "html/diff.html"}
_FORMATS = (*_TEMPLATES, "json")


def check_format(format: str) -> None:
    if format not in _FORMATS:
        raise error(f"{quoted(format)} is not a format of a diff", help=did_you_mean(format, _FORMATS, "use one of"))


def write_diff(comparison: DiffView, format: str, say: Language, width: int) -> Iterator[str]:
    if format == "json":
        return _json(comparison, say)
    return stream(_TEMPLATES[format], say, diff=comparison, page=TextPage(width))


def _json(comparison: DiffView, say: Language) -> Iterator[str]:
    ranking = comparison.ranking
    head = {
        "format": FORMAT,
        "old": comparison.old.name,
        "new": comparison.new.name,
        "unreviewed": comparison.drafts.total(),
        "counts": {status: comparison.counts[status] for status in STATUSES},
    }
    lists: dict[str, Iterable[object]] = {
        "changes": (_change(change, comparison, say) for change in comparison.changes),
        "designs": (_design(standing, ranking.shifts(standing)) for standing in ranking.audited),
        "errors": ({"file": str(standing.path), "error": standing.error} for standing in ranking.unread),
    }
    return json_lines(head, lists)


def _change(change: RuleChange, comparison: DiffView, say: Language) -> dict[str, Any]:
    old, new = comparison.formulas(change)
    return {
        "rule": change.name,
        "status": change.status,
        "type": change.role,
        "title": change.declared.title(say.code),
        "for": change.kinds,
        "old": _side(change.old, old),
        "new": _side(change.new, new),
        "reaches": sorted(change.reaches),
        "through": sorted(change.through),
    }


def _side(subject: DiffSubject | None, lines: list[DiffLine]) -> dict[str, Any] | None:
    if not (subject and subject.declared):
        return None
    formula = [plain(line.box) for line in lines]
    return {"clause": subject.declared.clause, "evidence": subject.declared.evidence, "formula": formula}


def _design(standing: DesignImpact, shifts: list[FindingChange]) -> dict[str, Any]:
    return {
        "file": str(standing.path),
        "project": standing.project,
        "failures": dict(zip(("old", "new"), standing.failures, strict=True)),
        "counts": {effect: standing.effects[effect] for effect in EFFECTS},
        "findings": [
            {
                "element": shift.element,
                "where": shift.where,
                "rule": shift.rule,
                "advice": shift.is_advice,
                "effect": shift.effect,
                "old": shift.old and shift.old._asdict(),
                "new": shift.new and shift.new._asdict(),
                "causes": shift.causes,
            }
            for shift in shifts
        ],
    }
