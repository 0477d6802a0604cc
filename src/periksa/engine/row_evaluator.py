"""Evaluates formulas on one row. Names keep the values that the whole table gave them."""

import math

import numpy as np

from periksa.engine.columns import Column, merged
from periksa.engine.evaluator import Evaluator
from periksa.engine.formulas import Formulas
from periksa.language.expressions import Expr
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import BoundName, Over, SamePlace, Symbol
from periksa.rulebook.types import NONE, Reference

_THIS_ROW = np.array([True])


class RowFormulas(Formulas):
    """One row of `kind`, as the `whole` evaluator sees it."""

    def __init__(self, whole: Evaluator, kind: Kind, row: int) -> None:
        super().__init__(whole.book, whole.columns, whole.strict)
        self.whole, self.kind, self.row = whole, kind, row
        self._rows: dict[Kind, int] = {}
        self._values: dict[Expr, float] = {}
        self._followed: dict[BoundName, list[tuple[Symbol, RowFormulas]]] = {}

    def value(self, node: Expr) -> float:
        """Returns a formula's value on this row, or NaN."""
        if node not in self._values:
            self._values[node] = float(self.evaluate(node).values[0])
        return self._values[node]

    def row_of(self, above: Kind) -> int:
        """Returns the row of `above` that this one belongs to."""
        if above not in self._rows:
            self._rows[above] = int(self.tables.ancestor_of(self.kind, self.row, above))
        return self._rows[above]

    def pick(self, column: Column) -> Column:
        """Returns a column's value and causes on this row alone."""
        picked = self.columns.constant(column.values[self.row_of(column.kind)])
        if not column.causes:
            return picked
        flagged = (cause for (cause, kind), mask in column.causes.items() if mask[self.row_of(kind)])
        return picked._replace(causes={(cause, picked.kind): _THIS_ROW for cause in flagged})

    def reduce(self, node: Over) -> Column:
        return self.pick(self.whole.reduce(node))

    def read(self, path: BoundName) -> Column:
        *passed, (symbol, last) = self.follow(path)
        column = last.pick(self.whole.column(symbol))
        if symbol is not path.symbol and column.values[0] == NONE:
            column = self.columns.failure("none")
        if not passed:
            return column
        return column._replace(
            causes=merged(*(at.pick(self.whole.column(hop)).causes for hop, at in passed), column.causes)
        )

    def follow(self, path: BoundName) -> list[tuple[Symbol, "RowFormulas"]]:
        """Returns each reference on the path with the row that holds it, and its symbol unless one leads nowhere."""
        if not path.hops:
            return [(path.symbol, self)]
        if path not in self._followed:
            self._followed[path] = self._follow(path)
        return self._followed[path]

    def _follow(self, path: BoundName) -> list[tuple[Symbol, "RowFormulas"]]:
        at, followed = self, []
        for hop in path.hops:
            if isinstance(hop, SamePlace):
                count = len(hop.target.places)
                at = RowFormulas(self.whole, hop.target, at.row * count + self.row_of(hop.own) % count)
                continue
            followed.append((hop, at))
            column = self.whole.column(hop)
            row = column.values[at.row_of(column.kind)]
            if math.isnan(row) or row == NONE:
                return followed
            assert isinstance(hop.type, Reference)
            at = RowFormulas(self.whole, hop.type.kind, int(row))
        return [*followed, (path.symbol, at)]
