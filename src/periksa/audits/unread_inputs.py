"""Finds the inputs that a design gives and no rule reads, so that none is accepted and then silently ignored."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from periksa.audits.findings import input_name
from periksa.audits.verdicts import Outcome
from periksa.common.arrays import Mask, Rows
from periksa.design.design import Design
from periksa.design.naming import ElementRows
from periksa.engine.blocks import all_of, any_of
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
    """Returns, for each given input, the elements for which it lies behind a rule that applies, or behind a claim."""
    book, tables = design.book, design.tables
    # A branch that no row takes reads nothing, though it lies behind its rule.
    for_a_person = (path.symbol for each in outcomes if not each.rule.requirements for path in each.rule.shows)
    asked_for = book.behind(for_a_person) | computed

    # Most rules apply to the same elements, and the graph is followed once for all of those.
    alike: dict[tuple[Kind, bytes], set[Symbol]] = defaultdict(set)
    for symbols, element, rows in _readings(design, outcomes, evaluator):
        alike[element, rows.tobytes()].update(symbols)
    read: dict[Symbol, Mask] = {}
    given = asked_for & {symbol for kind in book.kinds for symbol in tables[kind].given}
    given |= asked_for & {symbol for symbols in design.defaults.values() for symbol in symbols}
    for (element, packed), symbols in alike.items():
        rows = np.frombuffer(packed, np.bool_)
        for symbol in book.behind(symbols) & given if any_of(rows) else ():
            own = symbol.kind.element
            if symbol not in read:
                read[symbol] = np.zeros(len(tables[own]), np.bool_)
            read[symbol] |= rows if own is element else True
    return read


def _readings(
    design: Design, outcomes: Sequence[Outcome], evaluator: Evaluator
) -> Iterator[tuple[Iterable[Symbol], Kind, Mask]]:
    """Yields what each rule and claim reads directly, with the elements for which it does."""
    tables = design.tables
    everyone = {kind: np.ones(len(tables[kind]), np.bool_) for kind in design.book.kinds.judged}

    def among(element: Kind, rows: Rows | int) -> Mask:
        chosen = np.zeros(len(everyone[element]), np.bool_)
        chosen[rows] = True
        return chosen

    for outcome in outcomes:
        rule, element = outcome.rule, outcome.rule.kind.element
        concerned = among(element, outcome.elements(tables)[outcome.applicable])
        yield design.book.reads[rule], element, concerned
        if all_of(concerned):
            continue
        tested = everyone[element]
        conditions = [requirement.when for requirement in rule.requirements if requirement.when]
        if rule.applies:
            yield _read_by(rule.applies), element, tested
            if conditions:
                applies = evaluator.evaluate(rule.applies)
                tested = evaluator.columns.reduced(applies.values != 0, applies.kind, element)
        yield from ((_read_by(condition), element, tested) for condition in conditions)
    for claim in design.claims:
        yield [path.symbol for path in claim.paths], claim.kind, among(claim.kind, claim.row)


@lru_cache(maxsize=10_000)
def _read_by(condition: Expr) -> tuple[Symbol, ...]:
    return tuple(symbol for symbol, _ in symbols_read(condition))
