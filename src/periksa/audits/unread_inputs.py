"""Finds the inputs that a design gives and no rule reads, so that none is accepted and then silently ignored."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from periksa.audits.findings import input_name
from periksa.audits.verdicts import Outcome, Verdict
from periksa.common.arrays import Mask, Rows
from periksa.design.design import Design
from periksa.design.naming import ElementRows
from periksa.engine.columns import Cause, Reason
from periksa.engine.evaluator import Evaluator
from periksa.language.expressions import Expr
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Symbol, symbols_read
from periksa.rulebook.types import GROUP


class UnreadInput(NamedTuple):
    name: str
    elements: list[str]  # empty for one of the design's `defaults`


def unread_inputs(
    design: Design, outcomes: Sequence[Outcome], evaluator: Evaluator, computed: set[Symbol], in_scope: ElementRows
) -> list[UnreadInput]:
    """Returns the inputs that nothing reads. `computed` holds every symbol that the audit asked for."""
    tables = design.tables
    read = _elements_reading(design, outcomes, evaluator, computed)
    from_defaults = {symbol for symbols in design.defaults.values() for symbol in symbols}
    unwritten = from_defaults | design.supplied
    unread = [
        UnreadInput(key, []) for key, symbols in design.defaults.items() if symbols and read.keys().isdisjoint(symbols)
    ]
    for kind in (kind for element in design.book.kinds.elements for kind in element.family()):
        for symbol, values in tables[kind].given.items():
            if symbol in unwritten or symbol.is_derived or symbol.type == GROUP or symbol.is_load_case:
                continue
            ignored = np.zeros(len(tables[kind.element]), np.bool_)
            ignored[tables.ancestors(kind, kind.element)[~np.isnan(values)]] = True
            ignored &= in_scope[kind.element]
            if symbol.takes_given_value:
                ignored &= ~read.get(symbol, np.False_)
            if names := [tables[kind.element].names[row] for row in np.flatnonzero(ignored).tolist()]:
                unread.append(UnreadInput(input_name(Cause(Reason.ABSENT, symbol)), names))
    return unread


def _elements_reading(
    design: Design, outcomes: Sequence[Outcome], evaluator: Evaluator, computed: set[Symbol]
) -> dict[Symbol, Mask]:
    """Returns, for each symbol, the elements for which it lies behind a rule that applies, or behind a claim."""
    book, tables = design.book, design.tables
    read: dict[Symbol, Mask] = {}
    # A branch that no row takes reads nothing, though it lies behind its rule.
    for_a_person = (path.symbol for each in outcomes if not each.rule.requirements for path in each.rule.shows)
    asked_for = book.behind(for_a_person) | computed

    def mark(symbols: Iterable[Symbol], element: Kind, rows: Rows | slice | int) -> None:
        if isinstance(rows, np.ndarray) and not len(rows):
            return
        for symbol in book.behind(symbols) & asked_for:
            own = symbol.kind.element
            if symbol not in read:
                read[symbol] = np.zeros(len(tables[own]), np.bool_)
            read[symbol][rows if own is element else slice(None)] = True

    for outcome in outcomes:
        rule, element = outcome.rule, outcome.rule.kind.element
        concerned: Rows | slice = slice(None)
        if rule.applies:
            mark(_read_by([rule.applies]), element, concerned)
            applies = evaluator.evaluate(rule.applies)
            concerned = np.flatnonzero(evaluator.columns.reduced(applies.values != 0, applies.kind, element))
        mark(_read_by(requirement.when for requirement in rule.requirements), element, concerned)
        rows = outcome.rows[outcome.verdicts != Verdict.NOT_APPLICABLE]
        mark(book.reads[rule], element, tables.ancestor_of(rule.reported_kind, rows, element))
    claimed: dict[tuple[Kind, int], list[Symbol]] = defaultdict(list)
    for claim in design.claims:
        claimed[claim.kind, claim.row] += [path.symbol for path in claim.paths]
    for (kind, row), symbols in claimed.items():
        mark(symbols, kind, row)
    return read


def _read_by(expressions: Iterable[Expr | None]) -> list[Symbol]:
    return [symbol for part in expressions if part for symbol, _ in symbols_read(part)]
