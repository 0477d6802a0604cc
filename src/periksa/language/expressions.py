"""The syntax tree of a formula. Its value, its printed symbols and its substitution all come from this one tree."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from periksa.common.places import Span
from periksa.common.units import Unit


@dataclass(eq=False)
class Expr:
    span: Span
    operands: ClassVar[tuple[str, ...]] = ()

    def children(self) -> Iterator["Expr"]:
        for name in self.operands:
            operand = getattr(self, name)
            if isinstance(operand, tuple):
                yield from operand
            elif operand is not None:
                yield operand

    def walk(self) -> Iterator["Expr"]:
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += reversed(list(node.children()))

    def height(self) -> int:
        return 1 + max((child.height() for child in self.children()), default=0)

    def mapped(self, change: Callable[["Expr"], "Expr"]) -> "Expr":
        """A copy with `change` applied to each direct operand."""
        changed: dict[str, Any] = {}
        for name in self.operands:
            operand = getattr(self, name)
            if operand is not None:
                changed[name] = tuple(map(change, operand)) if isinstance(operand, tuple) else change(operand)
        return type(self)(**(vars(self) | changed)) if changed else self


@dataclass(eq=False)
class Number(Expr):
    digits: str
    unit: Unit

    @property
    def value(self) -> float:
        return float(self.digits) * self.unit.size


@dataclass(eq=False)
class Word(Expr):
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
    """`system is SRPMK`, `KDS in (D, E, F)`, `above is not none`."""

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
    operator: str
    terms: tuple[Expr, ...]
    operands = ("terms",)


@dataclass(eq=False)
class Call(Expr):
    function: str
    arguments: tuple[Expr, ...]
    labels: tuple[Name | None, ...] = ()
    operands = ("arguments",)


@dataclass(eq=False)
class Aggregate(Expr):
    """`max(abs(V) over force where P > 0 kN)`."""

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
