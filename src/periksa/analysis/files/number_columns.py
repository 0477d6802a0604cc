"""Reads columns of numbers from text, and finds the decimal mark that a file uses.

A file is read once, before its mark is known. So `1.250` is first taken as 1¼ and flagged as ambiguous, and is
multiplied by a thousand at the end if the file's other numbers show that its dots group thousands.
"""

import contextlib
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from periksa.common.arrays import Floats, Mask
from periksa.common.diagnostics import InputError, error
from periksa.common.numbers import Decimals, ValueFault, is_ambiguous, mark_shown_by
from periksa.common.places import Place

Bytes = NDArray[np.uint8]

# Up to this many, the whole number and the power of ten are exact, so their quotient is the nearest float.
_MOST_DIGITS = 15
_POWERS = 10.0 ** np.arange(_MOST_DIGITS + 1)
_SCIENTIFIC_BYTES = np.frombuffer(b"\x000123456789.,+-eE", np.uint8)
_LOWER_CASE_BIT = 32
_GROUPING_SPACE = re.compile(r"(?<=[0-9])[ \xa0\u202f](?=[0-9]{3}(?![0-9]))")


class NumberColumn(NamedTuple):
    """The numbers of one column in a batch of rows, and what they say of the decimal mark."""

    values: Floats  # NaN for an empty cell
    ambiguous: Bytes  # the mark, as a byte, of each number that could be read both ways; else 0
    shown: set[str]  # marks that some number can only have been written with


class AmbiguousCell(NamedTuple):
    """A cell such as `1.250`. Its value is the smaller of its two readings."""

    place: Place
    heading: str
    text: str
    value: float


@dataclass
class DecimalMarks:
    """What one file has shown of its decimal mark."""

    given: str | None
    never_grouped: bool = False  # model files have no thousands marks, so nothing in them is ambiguous
    shown: set[str] = field(default_factory=set)
    first_ambiguous: AmbiguousCell | None = None

    def thousands_mark(self) -> int | None:
        """Returns the mark, as a byte, that groups thousands in the ambiguous numbers. Refuses to guess it."""
        if not self.first_ambiguous or self.never_grouped:
            return None
        # The file's own evidence comes first: one `decimal` setting serves files from several machines.
        decimal_mark = next(iter(self.shown)) if len(self.shown) == 1 else self.given
        if not decimal_mark:
            raise self._unsettled(self.first_ambiguous)
        return ord("," if decimal_mark == "." else ".")

    def _unsettled(self, cell: AmbiguousCell) -> InputError:
        return error(
            "export.both_marks" if self.shown else "export.ambiguous_number",
            cell.place,
            text=cell.text,
            heading=cell.heading,
            small=cell.value,
            large=round(cell.value * 1000),
        )


@lru_cache(maxsize=4096)
def read_number(text: str) -> tuple[float, int, str | None]:
    """Returns a number's value, its mark as a byte if it is ambiguous, and the decimal mark that it shows."""
    text = _GROUPING_SPACE.sub("", text)
    ambiguous_mark = None
    if is_ambiguous(text):
        ambiguous_mark = "," if "," in text else "."
    figure = Decimals(ambiguous_mark).read(text)
    if figure.rest:
        raise ValueFault("number.not_a_number")
    return figure.value, ord(ambiguous_mark) if ambiguous_mark else 0, mark_shown_by(text)


def read_plain_numbers(cells: Bytes, lengths: Bytes) -> tuple[NumberColumn, Mask]:
    """Returns the numbers in rows of bytes padded with zeros, and which are too unusual for this fast way.

    A plain number is digits with at most one mark among them, and perhaps a minus sign.
    """
    by_position = np.ascontiguousarray(cells.T)
    digits = by_position - np.uint8(ord("0"))
    is_digit = digits < 10
    is_comma = by_position == ord(",")
    is_mark = is_comma | (by_position == ord("."))
    is_negative = by_position[0] == ord("-")

    digit_count = is_digit.sum(0, np.uint8)
    mark_count = is_mark.sum(0, np.uint8)
    mark_at = (is_mark * np.arange(len(by_position), dtype=np.uint8)[:, None]).sum(0, np.uint8)
    decimals = (lengths - np.uint8(1) - mark_at) * mark_count
    is_plain = digit_count + mark_count + is_negative == lengths
    is_plain &= (mark_count <= 1) & (decimals >= mark_count)
    is_plain &= (digit_count > 0) & (digit_count <= _MOST_DIGITS)

    values = _whole_numbers(digits, is_digit)
    values /= _POWERS[decimals * is_plain]
    np.negative(values, out=values, where=is_negative)
    values[lengths == 0] = np.nan

    has_leading_zero = np.where(is_negative, by_position[1], by_position[0]) == ord("0")
    reads_both_ways = is_plain & (decimals == 3) & (digit_count > 3) & (digit_count <= 6) & ~has_leading_zero
    has_comma = is_comma.any(0)
    shows_mark = is_plain & (mark_count == 1) & ~reads_both_ways
    shown = {mark for mark, rows in ((",", has_comma), (".", ~has_comma)) if (shows_mark & rows).any()}
    ambiguous = np.where(has_comma, np.uint8(ord(",")), np.uint8(ord("."))) * reads_both_ways

    unusual = ~is_plain & (lengths > 0)
    if unusual.any():
        _read_scientific(cells, unusual & (mark_count <= 1), digit_count, values, unusual)
    return NumberColumn(values, ambiguous, shown), unusual


def _whole_numbers(digits: Bytes, is_digit: Mask) -> Floats:
    """Returns the number that the digits of each cell spell, passing over its other bytes."""
    values = np.zeros(digits.shape[1])
    factors = is_digit * np.uint8(9) + np.uint8(1)  # 10 at a digit, and 1 elsewhere
    for factor, digit in zip(factors, digits * is_digit, strict=True):
        values *= factor
        values += digit
    return values


def _read_scientific(cells: Bytes, wanted: Mask, digit_count: Bytes, values: Floats, unusual: Mask) -> None:
    """Fills in the `values` that have an exponent or many digits, and takes them out of `unusual`.

    SAP2000 writes every near-zero with an exponent, and scripts write 17 digits: too many to take one by one.
    """
    rows = np.flatnonzero(wanted)
    chosen = cells[rows]
    has_exponent = ((chosen | _LOWER_CASE_BIT) == ord("e")).any(1)
    usable = np.isin(chosen, _SCIENTIFIC_BYTES).all(1) & (has_exponent | (digit_count[rows] > _MOST_DIGITS))
    rows, chosen = rows[usable], chosen[usable]
    chosen[chosen == ord(",")] = ord(".")
    # If one is no number they all stay unusual, and the slow way names the cell.
    with contextlib.suppress(ValueError), np.errstate(over="ignore"):
        values[rows] = chosen.view(f"S{cells.shape[1]}").ravel().astype(np.float64)
        unusual[rows] = ~np.isfinite(values[rows])
