"""The public Python interface. Its fields are those of the JSON report, in the same units."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Literal, TypeVar, overload

from periksa.audits.audit import Audit as _Audit
from periksa.audits.doubts import Doubt as _Doubt
from periksa.audits.findings import Finding as _Finding
from periksa.audits.loading import load_design
from periksa.audits.selection import Selection
from periksa.checklists.read_answers import read_answers
from periksa.common.diagnostics import InputError
from periksa.design.design import Design as _Design
from periksa.report.i18n import language
from periksa.report.options import Options
from periksa.report.views.answer_text import answer_data
from periksa.report.views.doubt_text import doubt_data
from periksa.report.views.scope_text import scope_data
from periksa.report.views.summary import Summary
from periksa.report.writers import formats
from periksa.report.writers.json_report import claim_data, finding_data, step_data

__all__ = [
    "Answer",
    "Audit",
    "Claim",
    "Design",
    "Doubt",
    "Finding",
    "InputError",
    "Scope",
    "Step",
    "audit",
    "load",
    "render",
]

_Record = TypeVar("_Record", "Step", "Finding", "Claim", "Answer", "Doubt", "Scope")
_Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Step:
    name: str
    value: float | bool | str | None
    unit: str
    element: str
    where: str | None
    source: str
    clause: str | None
    formula: str | None
    substitution: str | None


@dataclass(frozen=True)
class Answer:
    element: str | None
    type: str | None
    rule: str
    title: str
    answer: str | None
    name: str
    date: str
    remark: str
    effect: str
    stale: str | None


@dataclass(frozen=True)
class Finding:
    element: str
    type: str | None
    where: str | None
    rule: str
    title: str
    standard: str
    clause: str
    evidence: str
    verdict: str
    demand: float | None
    limit: float | None
    unit: str
    ratio: float | None
    case: str | None
    missing: list[str]
    assumptions: list[str]
    errors: list[str]
    answer: Answer | None
    _trace: Callable[[], list[Step]] = field(repr=False, compare=False)

    @property
    def trace(self) -> list[Step]:
        """Every input and quantity behind the finding, in order of evaluation."""
        return self._trace()


@dataclass(frozen=True)
class Claim:
    element: str
    name: str
    claimed: float | str
    computed: float | bool | str | None
    unit: str
    agrees: bool | None


@dataclass(frozen=True)
class Doubt:
    code: str
    element: str
    type: str | None
    where: str | None
    place: str
    text: str
    fix: str
    reason: str | None


@dataclass(frozen=True)
class Scope:
    audited: dict[str, int]
    not_audited: list[str]
    out_of_scope: list[dict[str, str]]
    idle_standards: list[str]
    members_only: bool


class Design:
    """What `load` returns."""

    def __init__(self, design: _Design) -> None:
        self._design = design
        self.project: str = design.project
        self.standards: list[str] = [edition.name.text for edition in design.book.editions]


class Audit:
    """What `audit` returns."""

    def __init__(self, audit: _Audit) -> None:
        self._audit, self._summary = audit, Summary(audit, language("en"))
        self.verdict: str = str(audit.verdict)
        self.claims: list[Claim] = [_record(Claim, claim_data(claim, audit)) for claim in audit.claims]
        self.answers: list[Answer] = [_record(Answer, answer_data(each, language("en"))) for each in audit.answers]

    @cached_property
    def findings(self) -> list[Finding]:
        return list(map(self._finding, self._audit.findings()))

    @cached_property
    def advice(self) -> list[Finding]:
        return list(map(self._finding, self._audit.findings(advice=True)))

    @cached_property
    def scope(self) -> Scope:
        return _record(Scope, scope_data(self._audit))

    @cached_property
    def doubts(self) -> list[Doubt]:
        """Those that are open, and keep the audit from passing."""
        return list(map(self._doubt, self._audit.doubts))

    @cached_property
    def accepted_doubts(self) -> list[Doubt]:
        return list(map(self._doubt, self._audit.accepted_doubts))

    def _doubt(self, doubt: _Doubt) -> Doubt:
        return _record(Doubt, doubt_data(doubt, self._audit.design, self._summary.language))

    def _finding(self, finding: _Finding) -> Finding:
        data = finding_data(finding, self._summary)
        answer = data["answer"] and _record(Answer, data["answer"])
        return _record(Finding, data | {"answer": answer, "_trace": partial(self._trace, finding)})

    def _trace(self, finding: _Finding) -> list[Step]:
        steps = self._audit.tracer.trace(finding).steps
        return [_record(Step, step_data(step, self._summary.language)) for step in steps]


def load(path: _Path, *, standards: str | Iterable[str] = (), rules: _Path | Iterable[_Path] = ()) -> Design:
    """Reads a design file. `standards` replace its editions, and `rules` are folders of revisions or overlays."""
    folders = [rules] if isinstance(rules, str | os.PathLike) else rules
    return Design(load_design(Path(path), _listed(standards), [Path(folder) for folder in folders]))


def audit(
    design: Design,
    *,
    clauses: str | Iterable[str] = (),
    elements: str | Iterable[str] = (),
    strict: bool = False,
    answers: _Path | None = None,
) -> Audit:
    """`answers` is a checklist's workbook that a reviewer has filled in."""
    given = () if answers is None else read_answers(Path(answers))
    return Audit(_Audit(design._design, Selection(_listed(clauses), _listed(elements)), strict, answers=given))


@overload
def render(
    audit: Audit,
    format: Literal["text", "json", "md", "html"] = ...,
    *,
    lang: str = ...,
    trace: str | None = ...,
    templates: _Path | None = ...,
) -> str: ...
@overload
def render(
    audit: Audit,
    format: Literal["pdf", "xlsx"],
    *,
    lang: str = ...,
    trace: str | None = ...,
    templates: _Path | None = ...,
) -> bytes: ...
def render(
    audit: Audit, format: str = "text", *, lang: str = "en", trace: str | None = None, templates: _Path | None = None
) -> str | bytes:
    """`templates` is a folder with an office's letterhead and templates."""
    folder = None if templates is None else Path(templates)
    return formats.render(audit._audit, format, Options(lang, trace, templates=folder))


def _listed(names: str | Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _record(record: type[_Record], data: dict[str, Any]) -> _Record:
    return record(**{each.name: data[each.name] for each in fields(record)})
