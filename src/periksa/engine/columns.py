"""Holds a value for each row of a kind, with the reasons why some are unknown or rest on an assumption.

An unknown value is NaN. Values and reasons both stay at the coarsest kind that they vary over, so a beam's assumptions
cost nothing for each of its thousand force rows.
"""

from collections.abc import Callable, Iterable
from enum import Enum
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from periksa.common.arrays import Floats, Mask
from periksa.common.messages import Message
from periksa.design.tables import Tables
from periksa.rulebook.kinds import Kind, Kinds
from periksa.rulebook.symbols import Symbol

_SHORT = 1000


class Reason(Enum):
    """Why a value is unknown, or what it takes for granted."""

    MISSING = "missing"
    ERROR = "error"
    DEFAULT = "default"  # an input took its declared default
    ABSENT = "absent"  # a rule went on without an input that was not given
    ASSUMED = "assumed"  # a quantity's own `assumed when`
    CHANGED = "changed"  # under a revision, a value whose rule the revision changes

    __hash__ = object.__hash__  # that of Enum is written in Python, and causes are hashed at every operator

    @property
    def is_gap(self) -> bool:
        """Whether it leaves a value unknown."""
        return self in (Reason.MISSING, Reason.ERROR)


class Cause(NamedTuple):
    """A reason, and the input or quantity in which it arises."""

    reason: Reason
    symbol: Symbol | None  # None for an error, until the quantity that it lies in is known
    detail: str = ""  # of a missing input, its places; of an error, what went wrong
    why: Message | None = None  # of a section that cannot be solved


Causes = dict[tuple[Cause, Kind], Mask]


class Column(NamedTuple):
    """A value for each row of `kind`, and for each cause the rows that it touches."""

    kind: Kind
    values: Floats
    causes: Causes


def merged(*parts: Causes) -> Causes:
    """Returns all these causes, joining the rows of those that occur twice."""
    causes: Causes = {}
    for part in parts:
        if not causes:
            causes = dict(part)
            continue
        for tag, mask in part.items():
            if (earlier := causes.setdefault(tag, mask)) is not mask:
                causes[tag] = earlier | mask
    return causes


def only(causes: Causes, keep: Callable[[Cause], bool]) -> Causes:
    """Returns the causes that `keep` accepts."""
    return {tag: mask for tag, mask in causes.items() if keep(tag[0])}


def reworded(causes: Causes, change: Callable[[Cause], Cause]) -> Causes:
    """Returns the causes with `change` applied to each."""
    return merged(*({(change(cause), kind): mask} for (cause, kind), mask in causes.items()))


def caused(cause: Cause, kind: Kind, mask: Mask) -> Causes:
    """Returns one cause on the masked rows, or none if there are no such rows."""
    return {(cause, kind): mask} if mask.any() else {}


def repeated(value: Any, count: int) -> NDArray[Any]:
    """Returns the value `count` times, as an array that must not be written to.

    A view saves memory on a long column, and takes far longer to make than a short copy.
    """
    return np.asarray(value).repeat(count) if count < _SHORT else np.broadcast_to(value, count)


@lru_cache(maxsize=10_000)
def _common(kinds: Kinds, first: Kind, second: Kind) -> Kind:
    both = (each for each in kinds if first in each.lineage and second in each.lineage)
    return min(both, key=lambda each: len(each.lineage))


class Columns:
    """Brings columns of different kinds together, and combines them in three-valued logic."""

    def __init__(self, tables: Tables) -> None:
        self.tables, self._building = tables, tables.kinds.building
        self._buildings = len(tables[self._building])

    def constant(self, value: float) -> Column:
        """Returns a column with one value for each building."""
        return Column(self._building, np.array([value] * self._buildings, np.float64), {})

    def everywhere(self, cause: Cause) -> Causes:
        """Returns a cause that touches every row."""
        return {(cause, self._building): np.ones(self._buildings, np.bool_)}

    def unknown(self, cause: Cause) -> Column:
        """Returns a column that is unknown on every row, for this cause."""
        return self.constant(np.nan)._replace(causes=self.everywhere(cause))

    def failure(self, detail: str) -> Column:
        """Returns a column that is in error on every row. `detail` is a key of the translations' `errors` table."""
        return self.unknown(Cause(Reason.ERROR, None, detail))

    def common(self, kinds: Iterable[Kind]) -> Kind:
        """Returns the coarsest kind whose rows can read all of these."""
        found = self._building
        for kind in kinds:
            if kind not in found.lineage:
                found = kind if found in kind.lineage else _common(self.tables.kinds, found, kind)
        return found

    def lift(self, values: NDArray[Any], source: Kind, kind: Kind) -> NDArray[Any]:
        """Returns the values of the rows of `source`, repeated for the rows of `kind` within them."""
        if source is kind:
            return values
        if len(values) == 1:
            return repeated(values, len(self.tables[kind]))
        return values.take(self.tables.ancestors(kind, source))

    def at(self, column: Column, kind: Kind) -> Floats:
        """Returns the column's value on each row of `kind`."""
        return column.values if column.kind is kind else self.lift(column.values, column.kind, kind)

    def where(self, causes: Causes, kind: Kind, rows: Mask) -> Causes:
        """Returns the causes on these rows alone."""
        if not causes or rows.all():
            return causes
        if not rows.any():
            return {}
        kept = []
        for (cause, own), mask in causes.items():
            both = self.common((own, kind))
            kept.append(caused(cause, both, self.lift(mask, own, both) & self.lift(rows, kind, both)))
        return merged(*kept)

    def flagged(self, causes: Causes, kind: Kind) -> Mask:
        """Returns the rows of `kind` that have any of the causes."""
        rows = np.zeros(len(self.tables[kind]), np.bool_)
        for (_, own), mask in causes.items():
            rows |= self.reduced(mask, own, kind)
        return rows

    def reduced(self, mask: Mask, source: Kind, kind: Kind) -> Mask:
        """Returns the rows of `kind` that lie in, or hold, one of these rows."""
        both = self.common((source, kind))
        mask = self.lift(mask, source, both)
        if both is kind:
            return mask
        rows = np.zeros(len(self.tables[kind]), np.bool_)
        rows[self.tables.ancestors(both, kind)[mask]] = True
        return rows

    def settled(self, column: Column) -> Column:
        """Returns the column without the missing inputs and errors of rows that turned out not to need them."""
        gaps = self.where(only(column.causes, lambda cause: cause.reason.is_gap), column.kind, np.isnan(column.values))
        return column._replace(causes=merged(only(column.causes, lambda cause: not cause.reason.is_gap), gaps))

    def apply(self, function: Callable[..., Any], *operands: Column, fault: str = "range") -> Column:
        """Applies a function row by row. Where known operands give no finite result, the error is `fault`."""
        kind = self.common(operand.kind for operand in operands)
        arguments = [self.at(operand, kind) for operand in operands]
        values = np.asarray(function(*arguments), np.float64)
        causes = merged(*(operand.causes for operand in operands))
        if not (finite := np.isfinite(values)).all():
            unknown = np.logical_or.reduce([np.isnan(argument) for argument in arguments])
            causes = merged(causes, caused(Cause(Reason.ERROR, None, fault), kind, ~finite & ~unknown))
            values = np.where(finite & ~unknown, values, np.nan)
        return Column(kind, values, causes)

    def logic(self, operator: str, first: Column, second: Column) -> Column:
        """Returns `first and second`, or `first or second`.

        `false and unknown` is false, and `true or unknown` is true. The operand that decides gives its causes.
        """
        decisive = float(operator == "or")
        kind = self.common((first.kind, second.kind))
        by_first, by_second = first.values == decisive, second.values == decisive
        first_rows, second_rows = self.lift(by_first, first.kind, kind), self.lift(by_second, second.kind, kind)
        undecided = np.minimum(self.at(first, kind), self.at(second, kind))  # equal, unless one is unknown
        causes = merged(
            self.where(first.causes, kind, first_rows | ~second_rows), self.where(second.causes, first.kind, ~by_first)
        )
        return Column(kind, np.where(first_rows | second_rows, decisive, undecided), causes)

    def select(self, condition: Column, then: Column, otherwise: Column) -> Column:
        """Returns `then` where the condition is true, `otherwise` where it is false, and unknown elsewhere."""
        kind = self.common((condition.kind, then.kind, otherwise.kind))
        taken, passed = condition.values == 1, condition.values == 0
        values = np.where(self.lift(taken, condition.kind, kind), self.at(then, kind), self.at(otherwise, kind))
        causes = [condition.causes, self.where(then.causes, condition.kind, taken)]
        causes.append(self.where(otherwise.causes, condition.kind, passed))
        if (unknown := np.isnan(condition.values)).any():
            values[self.lift(unknown, condition.kind, kind)] = np.nan
            wanted = only(merged(then.causes, otherwise.causes), lambda cause: cause.reason is Reason.MISSING)
            causes.append(self.where(wanted, condition.kind, unknown))
        return Column(kind, values, merged(*causes))

    def filled(self, column: Column, fallback: Callable[[], Column]) -> Column:
        """Returns the column, with the fallback and its causes wherever it has no value."""
        lacking = np.isnan(column.values)
        if not lacking.any():
            return column
        if lacking.all():
            return fallback()
        return self.select(Column(column.kind, lacking.astype(np.float64), {}), fallback(), column)
