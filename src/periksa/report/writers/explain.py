"""The tree of values behind one result."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from periksa.audits.findings import Finding
from periksa.audits.selection import Selection
from periksa.audits.trace import Step
from periksa.audits.tracer import Tracer
from periksa.audits.verdicts import judge
from periksa.common.diagnostics import did_you_mean, error
from periksa.common.messages import quoted
from periksa.design.design import Design
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.language.statements import Role
from periksa.report.citations import sole_standard
from periksa.report.i18n import Language, language
from periksa.report.options import Options
from periksa.report.views.trace_lines import Home, TraceLine, line, working
from periksa.report.writers.text_report import fill_text
from periksa.rulebook.kinds import Kind


class ExplainedStep(NamedTuple):
    depth: int
    line: TraceLine
    repeated: bool


def explain(design: Design, element: str, name: str, strict: bool, options: Options) -> str:
    say, book, tables = language(options.language), design.book, design.tables
    chosen = Selection(elements=[element]).element_rows(tables)
    kind, row = next((kind, int(rows.argmax())) for kind, rows in chosen.items() if rows.any())
    element = tables[kind].names[row]
    home = Home(element, standard=sole_standard(book))
    if rule := next(
        (each for each in book.rules if (each.id, each.kind.element) == (name, kind) and each.is_audited), None
    ):
        # Any rule can be explained, also on a member that is out of scope.
        evaluator = Evaluator(book, tables, strict and rule.role is not Role.DOUBT)
        with evaluating():
            outcome = judge(rule, evaluator)
        entries, tracer = np.flatnonzero(outcome.elements(tables) == row).tolist(), Tracer(evaluator)
        traces = [(each, tracer.trace(each)) for each in (Finding(outcome, at, book, tables) for at in entries)]
        trees = [(working(finding, trace, say), _tree(trace.reads, say, home)) for finding, trace in traces]
        return fill_text("text/explain.j2", say, options.width, trees=trees)
    tracer = Tracer(Evaluator(book, tables, strict))
    steps = list(_steps(design, tracer, kind, row, name))
    if not steps:
        known = [rule.id for rule in book.rules if rule.kind.element is kind]
        known += [symbol.name for symbol in book.names if symbol.kind.element is kind and not symbol.link]
        help = did_you_mean(name, known) or "`periksa rules list --quantities` shows them all"
        raise error(f"{quoted(name)} is not a rule or a quantity of a {kind.short}", help=help)
    return fill_text("text/explain.j2", say, options.width, trees=[(None, _tree(steps, say, home))])


def _steps(design: Design, tracer: Tracer, element: Kind, row: int, name: str) -> Iterator[Step]:
    """The value under that name; if it belongs to the element's zones or rows, its value in each."""
    tables, (place, _, within) = design.tables, name.partition(".")
    for kind in element.family():
        path = design.book.names.find(name, kind)
        narrowed = next((each for each in kind.visible if each.positions(place)), None) if not path else None
        path = path or (design.book.names.find(within, kind) if narrowed else None)
        if path and not path.symbol.link:
            for each in (tables.ancestors(kind, element) == row).nonzero()[0].tolist():
                if not narrowed or tables.positions(kind, each, narrowed) in narrowed.positions(place):
                    yield tracer.explain(path, kind, each)
            return


def _tree(steps: Iterable[Step], say: Language, home: Home) -> list[ExplainedStep]:
    branches, seen = [], set[Step]()
    pending = [(0, step) for step in reversed(dict.fromkeys(steps))]
    while pending:
        depth, step = pending.pop()
        branches.append(ExplainedStep(depth, line(step, say, home), step in seen))
        if step not in seen:
            seen.add(step)
            pending += [(depth + 1, read) for read in reversed(dict.fromkeys(step.reads))]
    return branches
