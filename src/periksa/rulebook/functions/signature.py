"""Describes a function of the mechanics as the rules see it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from periksa.common.units import FORCE, MOMENT, STRESS
from periksa.rulebook.types import Measure, Record, Type

FORCE_TYPE, MOMENT_TYPE, STRESS_TYPE = Measure(FORCE), Measure(MOMENT), Measure(STRESS)
MATERIALS, REDUCTION = Record("materials"), Record("reduction")


@dataclass(frozen=True)
class SectionFunction:
    """A function that a rule may call on sections: its parameters, its result, and the code behind it.

    `compute` runs once for each distinct set of arguments; those named in `per_row` arrive as arrays. It returns an
    array, or one object where the result is a record (None for `none`), and raises SectionFault where the arguments
    describe nothing that can exist. Functions that share a `compute` and differ in `output`, the attribute that they
    take from its result, share one solution. `working` lists the forces behind one row.
    A row that is NaN is one that the solver could not verify, unless `is_beyond` says that its load is too great.
    """

    parameters: dict[str, Type]
    result: Type
    compute: Callable[..., Any]
    per_row: tuple[str, ...] = ()
    output: str | None = None
    working: Callable[..., Sequence[Any]] | None = None
    is_beyond: Callable[..., Any] | None = None
