"""The components of combined rows: each load case's value, times its factors."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from periksa.common.arrays import Mask, Rows
from periksa.design.tables import CombinedBlock, LoadSum, Tables
from periksa.engine.columns import Cause, Column, Reason
from periksa.engine.formulas import Formulas
from periksa.rulebook.combinations import Term
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import BoundName, Definition, Symbol


class Summed(NamedTuple):
    column: Column
    rows: Mask  # those that the sum speaks for


def sum_of(symbol: Symbol, tables: Tables) -> LoadSum | None:
    """A field of a component, such as `V.earthquake`, is a part of the same sum."""
    return tables[symbol.kind].sums.get(symbol.owner or symbol)


def terms_in(symbol: Symbol, block: CombinedBlock, tables: Tables) -> Iterator[tuple[Term, bool]]:
    """The terms that count towards the symbol, each with its sign, and whether only its magnitude is known."""
    cases = tables.kinds.cases
    wanted: Collection[str] = cases.under(symbol.field_name) if symbol.owner else list(cases)
    for term in block.terms:
        if term.case in wanted:
            unsigned = bool(block.loads) and cases.has(term.case, "unsigned")
            flipped = unsigned and (symbol.owner or symbol).name in block.flipped
            yield term._replace(sign=-term.sign) if flipped else term, unsigned


def block_at(symbol: Symbol, row: int, formulas: Formulas) -> tuple[CombinedBlock, Symbol | None] | None:
    """The combination that gives the symbol its value in this row, and the unfactored component that it sums."""
    source, blocks = sum_of(symbol, formulas.tables) or LoadSum(None, [])
    for block in blocks:
        if block.rows.start <= row < block.rows.stop:
            own = block._replace(loads={case: rows[[row - block.rows.start]] for case, rows in block.loads.items()})
            return (block, source) if np.any(_spoken_for(symbol, source, own, formulas)) else None
    return None


def summed(symbol: Symbol, formulas: Formulas) -> Summed:
    tables, kind = formulas.tables, symbol.kind
    source, blocks = sum_of(symbol, tables) or LoadSum(None, [])
    values, rows = np.zeros(len(tables[kind])), np.zeros(len(tables[kind]), np.bool_)
    causes: dict[tuple[Cause, Kind], Mask] = defaultdict(lambda: np.zeros(len(rows), np.bool_))
    factor = cache(formulas.evaluate)
    for block in blocks:
        if not np.any(spoken_for := _spoken_for(symbol, source, block, formulas)):
            continue
        rows[block.rows] = spoken_for
        for term, unsigned in terms_in(symbol, block, tables):
            parts = [_picked(factor(each), kind, block.rows, tables) for each in term.factors]
            if source:
                unfactored = formulas.read(BoundName(source.span, source.name, (), source))
                parts.append(_picked(unfactored, source.kind, block.loads[term.case], tables, unsigned))
            product: Any = term.sign
            for part, flags in parts:
                product = product * part
                for cause, flagged in flags:
                    causes[cause, kind][block.rows] |= flagged
            values[block.rows] += product
    values[~rows] = np.nan
    return Summed(Column(kind, values, {tag: mask for tag, mask in causes.items() if mask.any()}), rows)


def with_sums(symbol: Symbol, formulas: Formulas, listed: Callable[[], Column]) -> Column:
    """The sum on the rows that are combined, and what is `listed` on the others."""
    column, rows = summed(symbol, formulas)
    if rows.all() or not rows.any():
        return column if rows.any() else listed()
    return formulas.columns.select(Column(symbol.kind, rows.astype(np.float64), {}), column, listed())


def share(symbol: Symbol, formulas: Formulas) -> Column:
    """What some load cases add to a component. Of a listed row, or without those cases, it is unknown and not zero."""
    assert symbol.kind.loads
    loads = formulas.book.names.of(symbol.kind.loads)[symbol.kind.loads.short]
    return with_sums(symbol, formulas, lambda: formulas.columns.unknown(Cause(Reason.MISSING, loads)))


def _spoken_for(symbol: Symbol, source: Symbol | None, block: CombinedBlock, formulas: Formulas) -> Mask | bool:
    """Where no case gives a component that has a default or a formula of its own, that takes over."""
    if symbol.owner:
        return not block.loads.keys().isdisjoint(formulas.book.kinds.cases.under(symbol.field_name))
    if not source or formulas.book.definitions[symbol][:2] == Definition()[:2]:
        return True
    if (given := formulas.tables[source.kind].given.get(source)) is None:
        return False
    return np.logical_or.reduce([~np.isnan(given[rows]) for rows in block.loads.values()])  # type: ignore[no-any-return]


def _picked(
    column: Column, kind: Kind, rows: Rows | slice, tables: Tables, magnitude: bool = False
) -> tuple[Any, list[tuple[Cause, Any]]]:
    """A column's values and causes on some rows of `kind`."""

    def at(values: Any, own: Kind) -> Any:
        if len(values) == 1:
            return values[0]
        return values[rows] if own is kind else values[tables.ancestors(kind, own)[rows]]

    values = at(column.values, column.kind)
    flags = [(cause, at(mask, own)) for (cause, own), mask in column.causes.items()]
    return np.abs(values) if magnitude else values, flags
