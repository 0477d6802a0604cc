"""Evaluates a design again after some inputs change, computing only what those inputs reach."""

from collections.abc import Collection, Iterable

from periksa.design.tables import Tables
from periksa.engine.columns import Column
from periksa.engine.evaluator import Evaluator
from periksa.language.expressions import Expr
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Over, Symbol, symbols_read


def affected(book: Book, changed: Iterable[Symbol], elements: Collection[Kind]) -> set[Symbol]:
    """Returns these inputs, and whatever reads them within these kinds of element."""
    found = set(changed)
    readers = [each for each in book.reads if isinstance(each, Symbol) and each.kind.element in elements]
    while more := {each for each in readers if each not in found and not found.isdisjoint(book.reads[each])}:
        found |= more
    return found


class Reusing(Evaluator):
    """Computes the `live` symbols afresh, and takes all the others from an earlier evaluator."""

    def __init__(self, earlier: Evaluator, tables: Tables, live: set[Symbol]) -> None:
        super().__init__(earlier.book, tables)
        self._earlier, self._live = earlier, live

    def as_before(self, node: Expr) -> Column:
        """Returns the value that a formula had before the change."""
        return self.borrow(self._earlier.evaluate(node), None)

    def reduce(self, node: Over) -> Column:
        if any(symbol in self._live for symbol, _ in symbols_read(node)):
            return super().reduce(node)
        return self.borrow(self._earlier.reduce(node), None)

    def compute(self, symbol: Symbol) -> Column:
        if symbol.link or symbol in self._live:
            return super().compute(symbol)
        return self.borrow(self._earlier.column(symbol), symbol)

    def borrow(self, column: Column, symbol: Symbol | None) -> Column:
        """Returns a column of the earlier evaluator on this one's rows. Override it where the rows differ."""
        return column
