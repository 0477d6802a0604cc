"""Numbers as people write them, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from periksa.common.diagnostics import Span, error, quoted

MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
DIGITS = r"[0-9][0-9.,]{0,40}|[.,][0-9]{1,20}"
_NUMBER = re.compile(rf"([-+−–]?)\s*({DIGITS})(?:[eE]([-+]?[0-9]{{1,3}}))?\s*(.*)", re.DOTALL)
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WELL_FORMED = {
    ".": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.([0-9]*))?"),
    ",": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,([0-9]+))?"),
}


class ValueFault(ValueError):
    """Text that cannot be the value asked for. The reader that holds its place adds the file and the line or cell."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause)
        self.cause, self.fix = cause, fix


class Figure(NamedTuple):
    value: float
    last_digit: float  # the size of one unit in its last printed place
    rest: str  # what follows the number, usually a unit


def mark_called(word: str, span: Span | None = None) -> str:
    if not (mark := MARKS.get(word.strip().casefold())):
        raise error(f"{quoted(word)} is not a decimal mark", span, "write `point` or `comma`")
    return mark


def is_ambiguous(text: str) -> bool:
    """Whether the text starts with a number such as 1.250, which is 1¼ to some and 1250 to others."""
    match = _NUMBER.fullmatch(text.strip())
    return bool(match and not match[3] and _AMBIGUOUS.fullmatch(match[2]))


@lru_cache(maxsize=4096)
def mark_shown_by(text: str) -> str | None:
    """The decimal mark that this number can only have been written with, if there is just one."""
    match = _NUMBER.fullmatch(text.strip())
    possible = [mark for mark, form in _WELL_FORMED.items() if match and form.fullmatch(match[2])]
    return possible[0] if len(possible) == 1 else None


@dataclass(frozen=True)
class Decimals:
    """How one file writes its numbers. Without a `mark`, those that could be read both ways are refused."""

    mark: str | None = None

    @classmethod
    def shown_by(cls, texts: Iterable[str]) -> "Decimals":
        marks = {mark for text in texts if (mark := mark_shown_by(text))}
        return cls(marks.pop() if len(marks) == 1 else None)

    def read(self, text: str) -> Figure:
        match = _NUMBER.fullmatch(text.strip())
        if not match:
            raise ValueFault("is not a number", "write it like `400` or `0.85`")
        sign, digits, exponent, rest = match.groups()
        mark = mark_shown_by(text) or (self.mark if is_ambiguous(text) else "," if "," in digits else ".")
        if not mark:
            whole = re.sub("[.,]", "", digits)
            cause = f"could be {digits.replace(',', '.')} or {whole}, and nothing else in the file says which"
            raise ValueFault(cause, "add `decimal: point` or `decimal: comma` to the design")
        if not (form := _WELL_FORMED[mark].fullmatch(digits)):
            raise ValueFault("is not a number", "use one decimal mark, and thousands marks only in threes")
        plain = digits.replace("," if mark == "." else ".", "").replace(",", ".")
        value = float(f"{'-' if sign not in '+' else ''}{plain}e{exponent or 0}")
        if not math.isfinite(value):
            raise ValueFault("is too large", "check its exponent")
        return Figure(value, float(f"1e{int(exponent or 0) - len(form[1] or '')}"), rest.strip())
