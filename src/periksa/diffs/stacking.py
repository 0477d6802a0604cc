"""Joins designs into one set of tables, with a row of the building for each, so that a rule runs once for them all."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain

import numpy as np

from periksa.common.arrays import Floats, Rows
from periksa.design.tables import PLACEHOLDER, Catalogue, LoadSum, Table, Tables
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import NONE, Record, Reference, Words


def stacked(designs: Sequence[Tables]) -> Tables:
    """Returns the tables of designs that one book has read, as one set.

    A stack is for judging: it has no spans, and cannot be traced.
    """
    return designs[0] if len(designs) == 1 else _Stack(designs).tables()


class _Stack:
    def __init__(self, designs: Sequence[Tables]) -> None:
        self._designs, self._kinds, self._catalogue = designs, designs[0].kinds, Catalogue()
        self._starts = {kind: _starts(len(design[kind]) for design in designs) for kind in self._kinds}
        self._codes = np.array([self._catalogue.code(item) for design in designs for item in design.catalogue], np.intp)
        self._first_codes = _starts(len(design.catalogue) for design in designs)

    def tables(self) -> Tables:
        return Tables(self._kinds, {kind: self._table(kind) for kind in self._kinds}, self._catalogue)

    def _table(self, kind: Kind) -> Table:
        parts = [design[kind] for design in self._designs]
        owners = np.arange(len(parts)).repeat([len(part) for part in parts])
        table = Table(np.concatenate([part.parent for part in parts]), sums=self._sums(kind, parts))
        table.parent += self._starts[kind.parent or kind][owners]
        table.names = [name for part in parts for name in part.names]
        for symbol in dict.fromkeys(chain.from_iterable(part.given for part in parts)):
            columns = [part.given[symbol] if symbol in part.given else np.full(len(part), np.nan) for part in parts]
            table.given[symbol] = self._renumbered(np.concatenate(columns), symbol, owners)
        if kind.is_rows:
            cases = np.concatenate([_or_zeros(part.cases, part) for part in parts])
            first_names = _starts(len(part.names) for part in parts)
            table.cases = np.where(cases == PLACEHOLDER, cases, cases + first_names[owners])
            table.stations = np.concatenate([_or_zeros(part.stations, part) for part in parts])
        return table

    def _renumbered(self, values: Floats, symbol: Symbol, owners: Rows) -> Floats:
        """Returns values in the stack's numbering, as each design counts its own rows, words and bars."""
        numbered = values > NONE
        if isinstance(symbol.type, Reference):
            values[numbered] += self._starts[symbol.type.kind][owners[numbered]]
        elif isinstance(symbol.type, Words | Record):
            values[numbered] = self._codes[values[numbered].astype(np.intp) + self._first_codes[owners[numbered]]]
        return values

    def _sums(self, kind: Kind, parts: list[Table]) -> dict[Symbol, LoadSum]:
        sums: dict[Symbol, LoadSum] = {}
        for at, part in enumerate(parts):
            start, first_load = int(self._starts[kind][at]), self._starts[kind.loads or kind][at]
            for symbol, (source, blocks) in part.sums.items():
                sums.setdefault(symbol, LoadSum(source, [])).blocks.extend(
                    block._replace(
                        rows=slice(block.rows.start + start, block.rows.stop + start),
                        loads={case: rows + first_load for case, rows in block.loads.items()},
                    )
                    for block in blocks
                )
        return sums


def _starts(sizes: Iterable[int]) -> Rows:
    return np.array(list(accumulate(sizes, initial=0)), np.intp)


def _or_zeros(numbers: Rows | None, table: Table) -> Rows:
    return np.zeros(len(table), np.intp) if numbers is None else numbers
