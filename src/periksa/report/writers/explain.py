"""Writes the tree of values behind one result."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from periksa.audits.audit import Audit
from periksa.audits.findings import Finding
from periksa.audits.selection import Selection
from periksa.audits.trace import Step, Trace
from periksa.audits.tracer import Tracer
from periksa.audits.verdicts import judge
from periksa.common.diagnostics import did_you_mean, error
from periksa.design.design import Design
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.language.statements import Role
from periksa.report.citations import sole_standard
from periksa.report.i18n import Language, kind_title, language
from periksa.report.options import Options
from periksa.report.views.trace_lines import Home, TraceLine, Working, line, working
from periksa.report.writers.text_report import fill_text
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Rule


class ExplainedStep(NamedTuple):
    depth: int
    line: TraceLine
    repeated: bool


def explain(audit: Audit, element: str, name: str, options: Options) -> str:
    """Returns the tree behind a rule or a quantity of one element, as strictly as the audit took its inputs."""
    return explain_design(audit.design, element, name, audit.strict, options)


def explain_design(design: Design, element: str, name: str, strict: bool, options: Options) -> str:
    """Returns the same tree without an audit, computing only what the tree holds."""
    say = language(options.language)
    chosen = Selection(elements=[element]).element_rows(design.tables)
    kind, row = next((kind, int(rows.argmax())) for kind, rows in chosen.items() if rows.any())
    home = Home(design.tables[kind].names[row], standard=sole_standard(design.book))
    rules = (rule for rule in design.book.rules if rule.id == name and rule.kind.element is kind and rule.is_audited)
    trees: list[tuple[Working | None, list[ExplainedStep]]]
    if rule := next(rules, None):
        traces = _traces(design, rule, row, strict)
        trees = [(working(finding, trace, say), _tree(trace.reads, say, home)) for finding, trace in traces]
    elif steps := list(_steps(design, kind, row, name, strict)):
        trees = [(None, _tree(steps, say, home))]
    else:
        known = [rule.id for rule in design.book.rules if rule.kind.element is kind]
        known += [symbol.name for symbol in design.book.names if symbol.kind.element is kind and not symbol.link]
        raise error("report.nothing_to_explain", name=name, kind=kind_title(kind), help=did_you_mean(name, known))
    return fill_text("text/explain.j2", say, options.width, trees=trees)


def _traces(design: Design, rule: Rule, row: int, strict: bool) -> Iterator[tuple[Finding, Trace]]:
    """Yields the element's findings under a rule. It is judged anew, so a member out of scope has them too."""
    evaluator = Evaluator(design.book, design.tables, strict and rule.role is not Role.DOUBT)
    with evaluating():
        outcome = judge(rule, evaluator)
    tracer = Tracer(evaluator)
    for entry in np.flatnonzero(outcome.elements(design.tables) == row).tolist():
        finding = Finding(outcome, entry, design.book, design.tables)
        yield finding, tracer.trace(finding)


def _steps(design: Design, element: Kind, row: int, name: str, strict: bool) -> Iterator[Step]:
    """Yields the value under that name; if it belongs to the element's zones or rows, its value in each."""
    tables, names = design.tables, design.book.names
    tracer = Tracer(Evaluator(design.book, tables, strict))
    place, _, rest = name.partition(".")
    for kind in element.family():
        path = names.find(name, kind)
        # In a name such as `left.Ve`, the first part may be a place of this kind or of one above it.
        placed = None if path else next((each for each in kind.visible if each.positions(place)), None)
        if placed:
            path = names.find(rest, kind)
        if path and not path.symbol.link:
            for each in np.flatnonzero(tables.ancestors(kind, element) == row).tolist():
                if not placed or tables.positions(kind, each, placed) in placed.positions(place):
                    yield tracer.explain(path, kind, each)
            return


def _tree(steps: Iterable[Step], say: Language, home: Home) -> list[ExplainedStep]:
    """Returns the steps depth first. What lies behind a step is listed only where that step first appears."""
    branches = []
    seen: set[Step] = set()
    pending = [(0, step) for step in reversed(dict.fromkeys(steps))]
    while pending:
        depth, step = pending.pop()
        branches.append(ExplainedStep(depth, line(step, say, home), step in seen))
        if step not in seen:
            seen.add(step)
            pending += [(depth + 1, read) for read in reversed(dict.fromkeys(step.reads))]
    return branches
