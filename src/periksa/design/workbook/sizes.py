"""Reads a pair of sizes in one cell, such as `300 x 600`, `30/60` or `30 x 60 cm`."""

import re
from collections.abc import Sequence

from periksa.common.diagnostics import error
from periksa.common.numbers import DIGITS, bare_readings
from periksa.design.typed.limits import limits
from periksa.design.workbook.cells import Cell, with_unit
from periksa.design.workbook.figures import fits
from periksa.rulebook.symbols import Symbol

_SIZES = rf"({DIGITS})\s*([mc]?m)?\s*[x×*/]\s*({DIGITS})\s*([mc]?m)?"
_PAIR = re.compile(rf"\(?{_SIZES}(?:\)\s*([mc]?m)?)?", re.IGNORECASE)
NAME_AND_SIZE = re.compile(rf"(.+?) \(?({_SIZES.replace('*/', '')})\)?", re.IGNORECASE)


def split_size(cell: Cell, text: str, unit: str) -> tuple[str, ...]:
    """Returns the two sizes. One without a unit takes the other's, or else `unit`."""
    if not (found := _PAIR.fullmatch(text)):
        raise error("workbook.not_a_size", cell.span, text=text)
    first, first_unit, second, second_unit, last_unit = found.groups()
    unit = last_unit or unit
    return with_unit(first, first_unit or second_unit or unit), with_unit(second, second_unit or first_unit or unit)


def only_unit(sizes: Sequence[str], symbols: Sequence[Symbol]) -> str:
    """Returns cm or m for bare sizes that are impossible in their own unit and ordinary in that one, or nothing."""
    numbers = [min(bare_readings(size), default=0) for size in sizes]
    if min(numbers) <= 0 or max(numbers) > limits("sizes")["most_aspect"] * min(numbers):
        return ""
    pairs = list(zip(symbols, sizes, strict=True))
    units = (unit for unit in ("", "cm", "m") if all(fits(symbol, with_unit(size, unit)) for symbol, size in pairs))
    return next(units, "")


def is_wider_than_deep(sizes: Sequence[str]) -> bool:
    """Tells whether the first of two sizes in one unit is the larger."""
    (first, _, unit), (second, _, other_unit) = (size.partition(" ") for size in sizes)
    return unit == other_unit and max(bare_readings(first), default=0) > max(bare_readings(second), default=0)
