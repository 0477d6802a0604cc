"""Fingerprints each element: its own inputs, and what a rule reads from outside it.

Saved checklists hold these, so any change to how they are made turns every answer stale. A row's print is the sum of
those of its values and its children. So order does not count, and neither does whatever is left empty.
"""

import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from periksa.common.arrays import Floats
from periksa.design.design import Design
from periksa.engine.evaluator import Evaluator, evaluating
from periksa.language.expressions import Expr
from periksa.mechanics.layers import Bars
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import Kind
from periksa.rulebook.records import RECORDS
from periksa.rulebook.symbols import BoundName, Over, Relation, Rule, Symbol
from periksa.rulebook.types import NONE, Record, Reference, Type, Words

Prints = NDArray[np.uint64]
# Bits kept of a number: `40 cm` is `400 mm`, and a computed value is the same on another processor.
_GIVEN_BITS, _COMPUTED_BITS = 30, 17


def text_prints(texts: Iterable[str]) -> Prints:
    """Returns a fingerprint of each text."""
    digests = (hashlib.sha256(text.encode(errors="replace")).digest()[:8] for text in texts)
    return np.frombuffer(b"".join(digests), "<u8").astype(np.uint64)


def mixed(prints: Prints) -> Prints:
    """Scrambles prints by the finaliser of SplitMix64, so that changes cannot cancel in a sum. Zero stays zero."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        prints = (prints ^ (prints >> np.uint64(shift))) * np.uint64(factor)
    return prints


class InputPrints:
    """The fingerprints of one design's elements."""

    def __init__(self, design: Design) -> None:
        self._book, self._tables = design.book, design.tables
        self._evaluator = Evaluator(design.book, design.tables)  # its own, so that `--strict` changes no print
        self._own, self._read = cache(self._of_rows), cache(self._of_reading)

    def of(self, rule: Rule) -> Prints:
        """Returns a print for each element of the rule's kind."""
        element = rule.kind.element
        with evaluating():
            outside = (self._read(node, element) for node in _read_outside(rule, self._book))
            return sum(outside, self._own(element, True))

    def _of_rows(self, kind: Kind, follow: bool) -> Prints:
        """Returns a print for each row. With `follow`, another element's name stands for its inputs too."""
        table = self._tables[kind]
        prints = np.zeros(len(table), np.uint64)
        for symbol, values in table.given.items():
            if symbol.is_derived:
                continue
            each = self._of_values(values, symbol.type, _GIVEN_BITS)
            if follow and isinstance(symbol.type, Reference):
                named = values > NONE
                each[named] += self._own(symbol.type.kind, False)[values[named].astype(np.intp)]
            prints += np.where(np.isnan(values), np.uint64(0), mixed(each ^ text_prints([repr(symbol)])))
        for child in kind.children:
            np.add.at(prints, self._tables[child].parent, self._own(child, follow))
        labels = sum(self._labels(kind), np.zeros(len(table), np.uint64))
        return np.where(prints == 0, prints, mixed(prints + labels))

    def _labels(self, kind: Kind) -> Iterator[Prints]:
        """Yields what tells a row from its siblings: its place, load case, station, or position in an ordered list."""
        table = self._tables[kind]
        if kind.places:
            yield np.resize(text_prints(kind.places), len(table))
        for codes, names in ((table.cases, table.names), (table.stations, table.station_names)):
            if codes is not None:
                yield text_prints([*names, ""])[codes]
        if kind.is_rows and kind.is_ordered:
            order = np.argsort(table.parent, kind="stable")
            starts = np.searchsorted(table.parent[order], table.parent)
            yield mixed((np.argsort(order) - starts).astype(np.uint64))

    def _of_values(self, values: Floats, of: Type | None, bits: int) -> Prints:
        if not isinstance(of, Words | Record | Reference):
            mantissa, exponent = np.frexp(np.round(values, 9))
            rounded = np.ldexp(np.round(mantissa * 2**bits), exponent - bits) + 0.0
            return mixed(np.where(np.isnan(values), np.inf, rounded).view(np.uint64))
        codes, inverse = np.unique(np.nan_to_num(values, nan=NONE - 1), return_inverse=True)
        texts = (self._text(code, of) if code > NONE else str(code) for code in codes.tolist())
        return text_prints(texts)[inverse]

    def _text(self, code: float, of: Words | Record | Reference) -> str:
        if isinstance(of, Reference):
            return self._tables.element_name(of.kind, int(code))
        # A section has no lasting text. The inputs of the element that it belongs to speak for it.
        if isinstance(of, Record) and not RECORDS[of.name].is_notation:
            return ""
        value = self._tables.catalogue[code]
        return f"[{value}]" if isinstance(value, Bars) and value.pinned else str(value)

    def _of_reading(self, node: BoundName | Over, element: Kind) -> Prints:
        """Returns a print of the set of values that each element reads.

        It is of the set, because the kind that a column comes in depends on the other elements.
        """
        column, columns = self._evaluator.evaluate(node), self._evaluator.columns
        name, of = (repr(node.symbol), node.symbol.type) if isinstance(node, BoundName) else (node.function, None)
        each = mixed(self._of_values(column.values, of, _COMPUTED_BITS) ^ text_prints([name]))
        kind = columns.common((column.kind, element))
        each, owners = columns.lift(each, column.kind, kind), self._tables.ancestors(kind, element)
        distinct: Any = np.unique(each + mixed(owners.astype(np.uint64)), return_index=True)[1]
        prints = np.zeros(len(self._tables[element]), np.uint64)
        np.add.at(prints, owners[distinct], each[distinct])
        return prints


def _read_outside(rule: Rule, book: Book) -> list[BoundName | Over]:
    """Returns where the formulas behind a rule first read beyond its element: the building, a neighbour, a joint."""
    element = rule.kind.element
    found: list[BoundName | Over] = []
    seen: set[Symbol] = set()
    pending: list[Expr | Symbol] = [*rule.expressions(), *rule.shows]
    while pending:
        node = pending.pop()
        if isinstance(node, Symbol):
            if node not in seen:
                seen.add(node)
                pending += filter(None, book.definitions.get(node, ()))
                pending += (each for each in book.reads.get(node, ()) if each is node.owner or each.is_combination)
        elif isinstance(node, BoundName | Over) and _is_outside(node, element):
            found.append(node)
        else:
            pending += [node.symbol] if isinstance(node, BoundName) else node.children()
    return found


def _is_outside(node: BoundName | Over, element: Kind) -> bool:
    if isinstance(node, Over):
        return node.source.element is not element or node.relation not in (Relation.WITHIN, Relation.STATION)
    return node.leaves_element or (node.symbol.kind.element is not element and not node.symbol.is_combination)
