"""Turns candidates into rows: a few elements of a design, repeated once for each candidate."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from periksa.common.arrays import Mask, Rows
from periksa.design.tables import Table, Tables
from periksa.engine.columns import Column
from periksa.engine.evaluator import Evaluator
from periksa.engine.incremental import Reusing
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import NONE, Reference


class Excerpt:
    """Some elements with their places, and some of their listed rows: one for each parent at the least."""

    def __init__(
        self, tables: Tables, members: Rows, judged: Rows, chosen: Mapping[Kind, Rows], whole: Collection[Kind] = ()
    ) -> None:
        """Takes the `chosen` rows, in order. Of the kinds in `whole`, the chosen elements keep every row."""
        self.tables, self._members, self._judged = tables, members, judged
        self.rows: dict[Kind, Rows] = {}  # for each of its rows, the design's
        self.parents: dict[Kind, Rows] = {}
        self._own: dict[Kind, Mask] = {}
        for element in (kind for kind in chosen if kind.is_element):
            self.rows[element], self.parents[element] = chosen[element], np.zeros(len(chosen[element]), np.intp)
            for kind in list(element.family())[1:]:
                assert kind.parent
                above = self.rows[kind.parent]
                if kind.is_rows:
                    rows = np.flatnonzero(np.isin(tables[kind].parent, above))
                    if kind not in whole:
                        first = np.unique(tables[kind].parent[rows], return_index=True)[1]
                        rows = np.union1d(rows[first], chosen.get(kind, rows[:0]))
                else:
                    count = len((kind.partner or kind).places)
                    rows = (above[:, None] * count + np.arange(count)).ravel()
                self.rows[kind], self.parents[kind] = rows, np.searchsorted(above, tables[kind].parent[rows])

    def __len__(self) -> int:
        return max(len(rows) for kind, rows in self.rows.items() if not kind.combined_into)

    def own(self, kind: Kind) -> Mask:
        """Returns the rows of the elements that are being changed, and not of those that only stand beside them."""
        if kind not in self._own:
            self._own[kind] = np.isin(self.tables.ancestor_of(kind, self.rows[kind], kind.element), self._members)
        return self._own[kind]

    def judged(self, kind: Kind) -> Mask:
        """Returns the rows of the changed elements that have all their neighbours here. The others are neighbours."""
        return np.isin(self.tables.ancestor_of(kind, self.rows[kind], kind.element), self._judged)


class Copies(Tables):
    """The excerpt, `count` times over. Every other kind keeps the design's own rows."""

    def __init__(self, excerpt: Excerpt, count: int, inputs: Iterable[Symbol]) -> None:
        design = self._design = excerpt.tables
        self.kinds, self.catalogue, self.excerpt = design.kinds, design.catalogue, excerpt
        self.sources = {kind: np.tile(rows, count) for kind, rows in excerpt.rows.items()}
        self._ancestors, self._tables = {}, {kind: design[kind] for kind in design.kinds}
        for kind, parents in excerpt.parents.items():
            stride = len(excerpt.rows[kind.parent]) if kind.parent in excerpt.rows else 0
            self._tables[kind] = Table((np.arange(count)[:, None] * stride + parents).ravel())
        for symbol in inputs:
            if (given := design[symbol.kind].given.get(symbol)) is not None:
                self[symbol.kind].given[symbol] = given[self.sources[symbol.kind]]

    def ancestors(self, kind: Kind, above: Kind) -> Rows:
        return super().ancestors(kind, above) if kind in self.sources else self._design.ancestors(kind, above)


class CopiesEvaluator(Reusing):
    """An evaluator of copies, in which an input is unknown on its `open` rows.

    What fails in spite of that fails whatever the input's value may be.
    """

    says_why = False  # nobody reads it, and a cause for each candidate would slow every operator

    def __init__(self, earlier: Evaluator, copies: Copies, live: set[Symbol], open: Mapping[Symbol, Mask]) -> None:
        super().__init__(earlier, copies, live)
        self.copies, self._open = copies, open

    def compute(self, symbol: Symbol) -> Column:
        column = super().compute(symbol)
        if symbol not in self._open:
            return column
        rows = Column(symbol.kind, self._open[symbol].astype(np.float64), {})
        return self.columns.select(rows, self.columns.failure("undefined"), column)

    def borrow(self, column: Column, symbol: Symbol | None) -> Column:
        values = self._copied(column.values, column.kind)
        kept = self.copies.excerpt.rows
        if symbol and isinstance(symbol.type, Reference) and symbol.type.kind in kept and column.kind in kept:
            copy = np.arange(len(values)) // max(len(kept[column.kind]), 1)
            targets = kept[symbol.type.kind]
            values = np.where(values > NONE, np.searchsorted(targets, values) + copy * len(targets), values)
        # Assumptions are for reports. Only `given` reads one, and only that of the input itself.
        causes = {
            (cause, kind): copied
            for (cause, kind), mask in column.causes.items()
            if (cause.reason.is_gap or cause.symbol is symbol) and (copied := self._copied(mask, kind)).any()
        }
        return Column(column.kind, values, causes)

    def _copied(self, values: Any, kind: Kind) -> Any:
        return values[self.copies.sources[kind]] if kind in self.copies.sources else values
