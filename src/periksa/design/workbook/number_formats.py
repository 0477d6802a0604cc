"""Works out what an Excel number format shows beside a number: a unit, a sign, or nothing at all."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|[eE][-+]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "general", "@")
_WHITE = ("[white]", "[color2]", "[color 2]")

_Section = tuple[str, ...]


class Display(NamedTuple):
    """How a format shows one value."""

    prefix: str = ""
    suffix: str = ""
    places: int = 0  # the decimals that are always shown
    scale: float = 1  # 100 for a percentage, 0.001 for `0.0,`
    shows_value: bool = True
    is_white: bool = False


def display_of(code: str, value: float | None) -> Display:
    """Returns how a format shows a number, or text where `value` is None."""
    sections = _sections(code or "General")
    if value is None:
        return _display(sections[3]) if len(sections) > 3 else Display()
    numeric = sections[:3]
    usual = ["[>0]" if len(numeric) > 2 else "[>=0]", "[<0]"]
    for section, otherwise in zip(numeric[:-1], usual, strict=False):
        condition = next(filter(None, map(_CONDITION.fullmatch, (*section, otherwise))))
        if _COMPARISONS[condition[1]](value, float(condition[2])):
            return _display(section)
    return _display(numeric[-1])


@lru_cache(maxsize=256)
def _sections(code: str) -> tuple[_Section, ...]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return tuple(map(tuple, sections))


@lru_cache(maxsize=256)
def _display(section: _Section) -> Display:
    digits = [at for at, token in enumerate(section) if token.casefold() in _DIGITS]
    if not digits:
        return Display(shows_value=False)
    number, after = "".join(section[digits[0] : digits[-1] + 1]), section[digits[-1] + 1 :]
    commas = next((at for at, token in enumerate(after) if token != ","), len(after))
    places = re.search(r"\.(0+)", number)
    return Display(
        prefix="".join(map(_literal, section[: digits[0]])).strip(),
        suffix="".join(map(_literal, after[commas:])).strip(),
        places=len(places[1]) if places else 0,
        scale=100 ** section.count("%") / 1000**commas,
        is_white=any(token.casefold() in _WHITE for token in section),
    )


def _literal(token: str) -> str:
    """Returns the text that a token prints. Padding is a space, and `[$kN-421]` is a currency called kN."""
    if token.startswith("["):
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    if len(token) > 1 and token[0] in "_*":
        return " "
    return token.strip('"') if token.startswith('"') else token[-1].strip(".")
