"""Reads one written value as the type that the rules declare for it."""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache, partial

from periksa.common.diagnostics import did_you_mean
from periksa.common.messages import quoted
from periksa.common.numbers import Decimals, Figure, ValueFault
from periksa.common.units import AREA, COMMON_UNITS, PLAIN, Unit, find_unit, unit
from periksa.design.notation import looks_like_bars, read_bars, read_spaced
from periksa.design.tables import Catalogue
from periksa.language.statements import Input
from periksa.rulebook.kinds import Kind
from periksa.rulebook.symbols import Symbol
from periksa.rulebook.types import FLAG, NONE, Measure, Record, Reference, Words

_TRUTHS = dict.fromkeys(("true", "yes", "ya", "benar"), 1.0) | dict.fromkeys(("false", "no", "tidak", "salah"), 0.0)
_NONES = ("none", "tidakada")
_OTHER_UNITS = tuple(map(unit, ("cm", "m", "mm", "%", "cm2", "kg/cm2", "N", "kgf", "Nmm", "kgf.m", "kg/m2", "kg/m3")))


@lru_cache(maxsize=4096)
def folded(word: str) -> str:
    """A word without the differences that typing makes: letter case, spaces, hyphens."""
    return re.sub(r"[\s_-]+", "", word.casefold())


def is_truth(text: str) -> bool:
    return folded(text) in _TRUTHS


def is_none(text: str) -> bool:
    return folded(text) in _NONES


@dataclass
class ValueReader:
    catalogue: Catalogue
    decimals: Decimals = field(default_factory=lambda: Decimals("."))
    elements: dict[Kind, dict[str, int]] = field(default_factory=dict)
    grades: dict[str, tuple[Symbol, float]] = field(default_factory=dict)  # those that were met, to report

    def read(self, symbol: Symbol, text: str) -> float:
        declared = symbol.input
        if is_none(text) and declared and (declared.optional or declared.none_means):
            return declared.none_means.value if declared.none_means else NONE
        match symbol.type:
            case Measure():
                value = self._measure(symbol, text)
                if declared:
                    _check_range(symbol, declared, value, text)
                return value
            case Words(words):
                return self.catalogue.code(_word(text, words, declared))
            case Record("bars"):
                return self.catalogue.code(read_bars(text))
            case Record("stirrups" | "mat"):
                return self.catalogue.code(read_spaced(text))
            case Reference(kind):
                return self._element(kind, text)
        if symbol.type != FLAG:
            raise ValueFault("cannot be written as one value", "give the values that it is made of")
        if not is_truth(text):
            raise ValueFault("is not true or false", "write `true` or `false`")
        return _TRUTHS[folded(text)]

    def figure(self, text: str, declared_unit: Unit) -> tuple[Figure, Unit]:
        figure = self.decimals.read(text)
        if not (written := find_unit(figure.rest) if figure.rest else declared_unit):
            fitting = [name for name in COMMON_UNITS if unit(name).dimension == declared_unit.dimension]
            fix = did_you_mean(figure.rest, fitting, "use one of") or _in_unit(declared_unit)
            raise ValueFault(f"has the unknown unit {quoted(figure.rest)}", fix)
        if written.dimension != declared_unit.dimension:
            cause = f"is {written.dimension.described()}, not {declared_unit.dimension.described()}"
            raise ValueFault(cause, _in_unit(declared_unit))
        return figure, written

    def _measure(self, symbol: Symbol, text: str) -> float:
        for prefix, steps in symbol.input.grades.items() if symbol.input else ():
            if grade := re.fullmatch(rf"{re.escape(prefix)}[ .-]{{0,3}}([0-9]{{2,4}})[AB]?", text, re.IGNORECASE):
                values = [int(grade[1]) * step.value for step in steps]
                self.grades[text] = symbol, next((each for each in values if is_plausible(symbol, each)), values[0])
                return self.grades[text][1]
        if symbol.unit.dimension == AREA and looks_like_bars(text):
            return sum(bar.area for bar in read_bars(text).each)
        figure, written = self.figure(text, symbol.unit)
        return figure.value * written.size

    def _element(self, kind: Kind, text: str) -> float:
        names = self.elements.get(kind, {})
        if text not in names:
            fix = did_you_mean(text, names) or f"add it under `{kind.key}`"
            raise ValueFault(f"is not one of the {kind.key} in this design", fix)
        return names[text]


def _word(text: str, words: tuple[str, ...], declared: Input | None) -> str:
    spellings = {folded(word): word for word in words}
    for word, aliases in declared.words if declared else ():
        spellings |= dict.fromkeys(map(folded, aliases), word.text)
    if folded(text) not in spellings:
        raise ValueFault("is not known", f"{did_you_mean(text, words)} the choices are {', '.join(words)}".strip())
    return spellings[folded(text)]


def is_plausible(symbol: Symbol, value: float) -> bool:
    assert symbol.input
    low, high = (bound.value for bound in symbol.input.bounds or ())
    return low <= float(f"{value / symbol.unit.size:.12g}") <= high


def _check_range(symbol: Symbol, declared: Input, value: float, text: str) -> None:
    assert declared.bounds
    low, high = (bound.value for bound in declared.bounds)
    plausible = partial(is_plausible, symbol)
    if declared.type.text == "count" and value != int(value):
        raise ValueFault("is not a whole number", "give a count")
    if plausible(value):
        return
    bare = value / symbol.unit.size
    others = [other for other in _OTHER_UNITS if other.dimension == symbol.unit.dimension and text[-1].isdigit()]
    fitting = [other for other in others if plausible(bare * other.size)]
    if low > 0:  # a wall of 4000 is more likely 4 m long than 40 m
        fitting.sort(key=lambda other: abs(math.log(bare * other.size / symbol.unit.size / math.sqrt(low * high))))
    meant = next(iter(fitting), None)
    if meant and (meant.dimension != PLAIN or high <= 1):
        fix = f"did you mean `{text} {meant.name}`?"
    else:
        fix = "check its sign" if plausible(-value) else "check the value and its unit"
    extent = f"{low:,.10g} to {high:,.10g} {symbol.unit.name}".strip().replace(",", " ")
    raise ValueFault(f"is outside the plausible range of {extent}", fix)


def _in_unit(wanted: Unit) -> str:
    return f"give it in {wanted.name}" if wanted.name else "leave the unit out"
