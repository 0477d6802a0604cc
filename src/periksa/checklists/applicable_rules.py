"""Finds which rules may apply to a building of which nothing is known but its system."""

import contextlib

import numpy as np

from periksa.audits.verdicts import judge
from periksa.common.arrays import Floats
from periksa.common.diagnostics import did_you_mean, error
from periksa.common.numbers import ValueFault
from periksa.design.tables import Catalogue, Table, Tables
from periksa.design.values import ValueReader
from periksa.engine.columns import Cause, Column, Reason
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.language.statements import Role
from periksa.rulebook.book import Book
from periksa.rulebook.symbols import BoundName, Over, Relation, Rule, Symbol
from periksa.rulebook.types import Words

_SYSTEM = "system"


def possible_rules(book: Book, system: str | None) -> list[Rule]:
    """Returns the rules that may apply: one is left out only if its condition is false whatever the design may be."""
    listed = {kind: Table(np.zeros(1, np.intp), names=[kind.short]) for kind in book.kinds.judged}
    evaluator = _Undesigned(book, Tables(book.kinds, listed, Catalogue()), system)
    with evaluating():
        asked = (rule for rule in book.rules if rule.role not in (Role.VALIDATE, Role.DOUBT))
        return [rule for rule in asked if judge(rule, evaluator).verdicts.any()]


class _Undesigned(Evaluator):
    """An evaluator in which one empty element stands for all of its kind.

    No default is taken, and no number of rows is known.
    """

    def __init__(self, book: Book, tables: Tables, system: str | None) -> None:
        systems = [symbol for symbol in book.names if symbol.input and symbol.name == _SYSTEM]
        pins = _pinned(systems, system, tables) if system else {}
        super().__init__(book, tables, strict=True, pins=pins)
        # Only a system that no member can have, such as a dual one, says through the rules what the members have.
        of_members = any(symbol.kind.element.parent for symbol in pins)
        self._known = set(pins if of_members or not pins else systems)

    def column(self, symbol: Symbol) -> Column:
        is_open = symbol.takes_given_value and symbol not in self._known
        return self._unknown() if is_open else super().column(symbol)

    def read(self, path: BoundName) -> Column:
        if not path.leaves_element:
            return super().read(path)
        values = self.column(path.symbol).values
        return self.columns.constant(values[0]) if (values == values[0]).all() else self._unknown()

    def reduce(self, node: Over) -> Column:
        over_none = {"any": 0, "all": 1}.get(node.function)
        if over_none is not None and (self.evaluate(node.term).values == over_none).all():
            return self.columns.constant(over_none)
        within = node.relation is Relation.WITHIN and node.source.element is node.target.element
        is_fixed = within and not any(kind.is_rows for kind in node.source.lineage)
        return super().reduce(node) if is_fixed else self._unknown()

    def _unknown(self) -> Column:
        return self.columns.unknown(Cause(Reason.MISSING, None))


def _pinned(systems: list[Symbol], written: str, tables: Tables) -> dict[Symbol, Floats]:
    pins, values = {}, ValueReader(tables.catalogue)
    for symbol in systems:
        with contextlib.suppress(ValueFault):  # each kind has its own systems, and one that takes it is enough
            pins[symbol] = np.full(len(tables[symbol.kind]), values.read(symbol, written), np.float64)
    if not pins:
        known = [word for symbol in systems if isinstance(symbol.type, Words) for word in symbol.type.words]
        raise error("checklist.unknown_system", system=written, help=did_you_mean(written, known, "common.one_of"))
    return pins
