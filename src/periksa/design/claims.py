"""Reads the figures that someone's calculation report prints, each with the quantity that recomputes it."""

from collections.abc import Iterator
from typing import NamedTuple

from periksa.common.diagnostics import Problems, did_you_mean
from periksa.common.messages import quoted
from periksa.common.numbers import ValueFault
from periksa.design.naming import kind_name
from periksa.design.tree import Entry, Mapping, Node, Scalar, is_blank
from periksa.design.values import ValueReader
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import BoundName
from periksa.rulebook.types import Measure, Words


class Claimed(NamedTuple):
    """One printed figure of one element."""

    kind: Kind
    row: int
    name: str
    text: str
    paths: tuple[BoundName, ...]  # two for `support.x`; none where the chosen edition has no such quantity
    value: float = float("nan")
    last_digit: float = 0


class ClaimReader(NamedTuple):
    """Reads what elements have under `claims`."""

    book: Book
    values: ValueReader
    problems: Problems
    other_edition: bool  # the design was written for another, whose quantities this one may lack

    def read(self, kind: Kind, row: int, written: Entry) -> Iterator[Claimed]:
        for name, key, node in named_claims("", written):
            if not name or not isinstance(node, Scalar):
                self.problems.add("claim.not_one_value", node.span)
            elif paths := self._paths(name, kind):
                try:
                    yield Claimed(kind, row, name, node.text, paths, *self._value(paths[0], node.text))
                except ValueFault as fault:
                    self.problems.add_error(fault.at(node.span, subject=quoted(f"{name}: {node.text}")))
            elif self.other_edition:
                yield Claimed(kind, row, name, node.text, ())
            else:
                help = did_you_mean(name, self._names(kind))
                self.problems.add("claim.unknown_quantity", key.span, name=name, kind=kind_name(kind), help=help)

    def _paths(self, name: str, kind: Kind) -> tuple[BoundName, ...]:
        """Returns the quantities that a name stands for: one for each place of a subset."""
        head, dot, tail = name.partition(".")
        names = [name]
        for child in kind.children:
            if dot and (place := child.spellings().get(head)):
                names = [f"{child.places[position]}.{tail}" for position in child.positions(place)]
        paths = (self.book.names.find(each, kind) for each in names)
        return tuple(path for path in paths if path and not path.symbol.link)

    def _value(self, path: BoundName, text: str) -> tuple[float, float]:
        """Returns the claimed value, and the size of its last printed digit."""
        if isinstance(path.symbol.type, Measure):
            figure, unit = self.values.figure(text, path.symbol.unit)
            return figure.value * unit.size, figure.last_digit * unit.size
        try:
            return self.values.read(path.symbol, text), 0
        except ValueFault:
            if not isinstance(path.symbol.type, Words):
                raise
            return self.values.catalogue.code(text), 0  # a word that the rules never give simply disagrees

    def _names(self, kind: Kind) -> list[str]:
        own = [name for name, symbol in self.book.names.of(kind).items() if not symbol.link]
        return own + [
            f"{place}.{name}" for child in kind.children for name in self._names(child) for place in child.places
        ]


def named_claims(name: str, entry: Entry) -> Iterator[tuple[str, Scalar, Node]]:
    """Yields each claim under an entry as its dotted name, its key and its value."""
    if isinstance(entry.value, Mapping):
        for inner in entry.value.entries:
            yield from named_claims(f"{name}.{inner.key.text}".lstrip("."), inner)
    elif not is_blank(entry.value):
        yield name, *entry
