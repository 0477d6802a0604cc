"""Finds the factor that takes a column of an export to N, mm, s and radians."""

import math
import re
from typing import NamedTuple

from periksa.analysis.files.headers import NO_UNIT
from periksa.analysis.files.known_tables import MASS, KnownColumn
from periksa.common.numbers import ValueFault
from periksa.common.units import FORCE, LENGTH, PLAIN, TIME, Dimension, find_unit

_ANGLES = dict.fromkeys(("", "deg", "degree", "degrees", "°"), math.pi / 180) | {"rad": 1.0, "radians": 1.0}
# Elsewhere these words are forces. A mass of 1 N s²/mm is a tonne.
_MASSES = {"kg": 1e-3, "ton": 1.0, "tonne": 1.0, "t": 1.0, "lb": 0.45359237e-3}
_TEMPERATURES = ("c", "f")


class UnitSystem(NamedTuple):
    """The force and length units that govern a whole file, with their sizes in N and mm."""

    names: tuple[str, ...]
    force: float
    length: float

    def size(self, dimension: Dimension) -> float:
        """Returns the size of its unit of that dimension."""
        return float(self.force**dimension.force * self.length**dimension.length)


def unit_system(text: str) -> UnitSystem:
    """Reads units such as `kN, m`, `tonf-m` or `Kip, in, F`, or raises `ValueFault`."""
    words = [word for word in re.split(r"[-\s,;.·]+", text) if word]
    if len(words) == 3 and words[2].casefold() in _TEMPERATURES:
        words.pop()
    units = {unit.dimension: unit for unit in map(find_unit, words) if unit}
    if len(words) != 2 or set(units) != {FORCE, LENGTH}:
        raise ValueFault("export.not_a_unit_system")
    force, length = units[FORCE], units[LENGTH]
    return UnitSystem((force.name, length.name), force.size, length.size)


def scale(column: KnownColumn, written: str, system: UnitSystem | None) -> float | None:
    """Returns the size of the unit written over a column, or else the system's. None if it needs one and has none."""
    assert column.dimension is not None
    if written.casefold() in NO_UNIT:
        written = ""
    if column.name == "angle":
        if written.casefold() not in _ANGLES:
            raise ValueFault("export.not_an_angle_unit")
        return _ANGLES[written.casefold()]
    if column.dimension == MASS and written.strip("()[]").casefold() in _MASSES:
        return _MASSES[written.strip("()[]").casefold()]
    if written:
        unit = find_unit(written.strip("()[]"))
        if not unit or unit.dimension != column.dimension:
            raise ValueFault("export.wrong_unit", dimension=column.dimension)
        return unit.size
    if column.dimension in (PLAIN, TIME):
        return 1.0
    return system.size(column.dimension) if system else None
