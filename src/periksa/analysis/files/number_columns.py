"""Columns of numbers from text, and the decimal mark that a file turns out to use.

A file is read once, before its mark is known. So `1.250` is first taken as 1¼ and flagged, and is multiplied by a
thousand at the end if the file's other numbers show that its dots group thousands.
"""

import contextlib
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from periksa.common.arrays import Floats, Mask
from periksa.common.diagnostics import error
from periksa.common.messages import quoted
from periksa.common.numbers import Decimals, ValueFault, is_ambiguous, mark_shown_by

Bytes = NDArray[np.uint8]

_POWERS = 10.0 ** np.arange(16)
_GROUPING_SPACE = re.compile(r"(?<=[0-9])[ \xa0\u202f](?=[0-9]{3}(?![0-9]))")


class Figures(NamedTuple):
    values: Floats  # NaN for an empty cell
    doubts: Bytes  # the mark, as a byte, of each number that could be read both ways; else 0
    shown: set[str]  # marks that some number can only have been written with


@lru_cache(maxsize=4096)
def read_figure(text: str) -> tuple[float, int, str | None]:
    """One number's value, its doubtful mark as a byte, and the mark that it shows."""
    text = _GROUPING_SPACE.sub("", text)
    doubt = ("," if "," in text else ".") if is_ambiguous(text) else None
    figure = Decimals(doubt).read(text)
    if figure.rest:
        raise ValueFault("is not a number", "")
    return figure.value, ord(doubt) if doubt else 0, mark_shown_by(text)


def read_plain_figures(cells: Bytes, lengths: Bytes) -> tuple[Figures, Mask]:
    """Numbers from rows of bytes padded with zeros, and which of them are too unusual for this fast way."""
    by_place = np.ascontiguousarray(cells.T)
    digits = by_place - np.uint8(ord("0"))
    is_digit = digits < 10
    is_comma = by_place == ord(",")
    is_mark = is_comma | (by_place == ord("."))
    # Up to 15 digits the whole number and the power of ten are exact, so their quotient is the nearest float.
    values = np.zeros(len(cells))
    for factor, digit in zip(is_digit * np.uint8(9) + np.uint8(1), digits * is_digit, strict=True):
        values *= factor
        values += digit
    count, marks = is_digit.sum(0, np.uint8), is_mark.sum(0, np.uint8)
    mark_at = (is_mark * np.arange(len(by_place), dtype=np.uint8)[:, None]).sum(0, np.uint8)
    decimals = (lengths - np.uint8(1) - mark_at) * marks
    negative = by_place[0] == ord("-")
    plain = (count + marks + negative == lengths) & (marks <= 1) & (decimals >= marks) & (count > 0) & (count <= 15)
    values /= _POWERS[decimals * plain]
    np.negative(values, out=values, where=negative)
    values[lengths == 0] = np.nan

    leading_zero = np.where(negative, by_place[1], by_place[0]) == ord("0")
    doubtful = plain & (decimals == 3) & (count > 3) & (count <= 6) & ~leading_zero
    has_comma = is_comma.any(0)
    telling = plain & (marks == 1) & ~doubtful
    shown = {mark for mark, rows in ((",", has_comma), (".", ~has_comma)) if (telling & rows).any()}
    doubts = np.where(has_comma, np.uint8(ord(",")), np.uint8(ord("."))) * doubtful

    unusual = ~plain & (lengths > 0)
    if unusual.any():
        _read_scientific(cells, unusual & (marks <= 1), count, values, unusual)
    return Figures(values, doubts, shown), unusual


def _read_scientific(cells: Bytes, wanted: Mask, count: Bytes, values: Floats, unusual: Mask) -> None:
    """SAP2000 writes every near-zero with an exponent, and scripts write 17 digits: too many to take one by one."""
    rows = np.flatnonzero(wanted)
    chosen = cells[rows]
    usable = np.isin(chosen, np.frombuffer(b"\x000123456789.,+-eE", np.uint8)).all(1)
    usable &= ((chosen | 32) == ord("e")).any(1) | (count[rows] > 15)
    rows, chosen = rows[usable], chosen[usable]
    chosen[chosen == ord(",")] = ord(".")
    with contextlib.suppress(ValueError), np.errstate(over="ignore"):
        values[rows] = chosen.view(f"S{cells.shape[1]}").ravel().astype(np.float64)
        unusual[rows] = ~np.isfinite(values[rows])


@dataclass
class Marks:
    """What one file has shown of its decimal mark."""

    given: str | None
    never_grouped: bool = False  # model files have no thousands marks, so nothing in them is in doubt
    shown: set[str] = field(default_factory=set)
    first_doubt: tuple[str, str] | None = None  # its place and its text

    def thousands_mark(self) -> int | None:
        """The mark, as a byte, that groups thousands in the doubtful numbers."""
        if not self.first_doubt or self.never_grouped:
            return None
        # The file's own evidence comes first: one `decimal` setting serves files from several machines.
        mark = next(iter(self.shown)) if len(self.shown) == 1 else self.given
        if not mark:
            place, text = self.first_doubt
            why = "the file uses both decimal marks" if self.shown else "nothing else in the file says which"
            raise error(
                f"{place}: {quoted(text)} could be {text.replace(',', '.')} or {re.sub('[.,]', '', text)}, and {why}",
                help="say which with --decimal point or --decimal comma, or `decimal:` in the design",
            )
        return ord("," if mark == "." else ".")
