"""Defines the syntax tree of a formula, from which its value, its printed symbols and its substitution all come."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from periksa.common.places import Span
from periksa.common.units import Unit


@dataclass(eq=False)
class Expr:
    """A node of a formula. `operands` names the fields that hold the nodes below it."""

    span: Span
    operands: ClassVar[tuple[str, ...]] = ()

    def children(self) -> Iterator["Expr"]:
        """Yields its direct operands."""
        for name in self.operands:
            operand = getattr(self, name)
            if isinstance(operand, tuple):
                yield from operand
            elif operand is not None:
                yield operand

    def walk(self) -> Iterator["Expr"]:
        """Yields it and every node below it, each before its operands."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(list(node.children()))

    def height(self) -> int:
        """Returns the number of nodes on the longest way down from it, itself included."""
        return 1 + max((child.height() for child in self.children()), default=0)

    def mapped(self, change: Callable[["Expr"], "Expr"]) -> "Expr":
        """Returns a copy with `change` applied to each direct operand."""
        changed: dict[str, Any] = {}
        for name in self.operands:
            operand = getattr(self, name)
            if operand is not None:
                changed[name] = tuple(map(change, operand)) if isinstance(operand, tuple) else change(operand)
        return type(self)(**(vars(self) | changed)) if changed else self


@dataclass(eq=False)
class Number(Expr):
    """A number as it was written, with its unit."""

    digits: str
    unit: Unit

    @property
    def value(self) -> float:
        """Its size in N, mm and s."""
        return float(self.digits) * self.unit.size


@dataclass(eq=False)
class Word(Expr):
    """A word as a value, such as `"interior"`."""

    text: str


@dataclass(eq=False)
class Name(Expr):
    text: str


@dataclass(eq=False)
class Negative(Expr):
    operand: Expr
    operands = ("operand",)


@dataclass(eq=False)
class Binary(Expr):
    operator: str
    left: Expr
    right: Expr
    operands = ("left", "right")


@dataclass(eq=False)
class Compare(Expr):
    operator: str
    left: Expr
    right: Expr
    operands = ("left", "right")


@dataclass(eq=False)
class Is(Expr):
    """A test of a word: `system is SRPMK`, `KDS in (D, E, F)`, `above is not none`."""

    subject: Expr
    words: tuple[Name, ...]
    negated: bool = False
    operands = ("subject",)


@dataclass(eq=False)
class Not(Expr):
    operand: Expr
    operands = ("operand",)


@dataclass(eq=False)
class Logic(Expr):
    """Terms that are all joined by `and`, or all by `or`."""

    operator: str
    terms: tuple[Expr, ...]
    operands = ("terms",)


@dataclass(eq=False)
class Call(Expr):
    """A call of a function. `labels` holds the name of each argument that is given by name."""

    function: str
    arguments: tuple[Expr, ...]
    labels: tuple[Name | None, ...] = ()
    operands = ("arguments",)


@dataclass(eq=False)
class Aggregate(Expr):
    """A reduction over rows: `max(abs(V) over force where P > 0 kN)`."""

    function: str
    term: Expr
    over: Name
    by: Name | None
    where: Expr | None
    operands = ("term", "where")


@dataclass(eq=False)
class Cases(Expr):
    """The value beside the first true condition; the last value has no condition."""

    values: tuple[Expr, ...]
    conditions: tuple[Expr, ...]
    operands = ("conditions", "values")
