"""The factor that takes a column to N, mm, s and radians."""

import math
import re
from typing import NamedTuple

from periksa.analysis.files.headers import NO_UNIT
from periksa.analysis.files.known_tables import KnownColumn
from periksa.common.numbers import ValueFault
from periksa.common.units import FORCE, LENGTH, PLAIN, TIME, Dimension, find_unit

_ANGLES = dict.fromkeys(("", "deg", "degree", "degrees", "°"), math.pi / 180) | {"rad": 1.0, "radians": 1.0}
UNITS_FIX = "give its force and length units, such as `kN, m`, with --units or `units:` under `analysis:`"


class System(NamedTuple):
    """The force and length units that govern a whole file."""

    name: str
    force: float
    length: float

    def size(self, dimension: Dimension) -> float:
        return float(self.force**dimension.force * self.length**dimension.length)


def unit_system(text: str) -> System:
    """`kN, m`, `tonf-m` or `Kip, in, F`."""
    words = [word for word in re.split(r"[-\s,;.·]+", text) if word]
    if len(words) == 3 and words[2].casefold() in ("c", "f"):
        words.pop()
    units = {unit.dimension: unit for unit in map(find_unit, words) if unit}
    if len(words) != 2 or set(units) != {FORCE, LENGTH}:
        raise ValueFault("is not a force unit and a length unit", "write it like `kN, m`, `tonf, m` or `N, mm`")
    return System(f"{units[FORCE].name}, {units[LENGTH].name}", units[FORCE].size, units[LENGTH].size)


def scale(field: KnownColumn, written: str, system: System | None) -> float | None:
    """None if the column needs a unit and has none."""
    assert field.dimension is not None
    written = "" if written.casefold() in NO_UNIT else written
    if field.name == "angle":
        if written.casefold() not in _ANGLES:
            raise ValueFault("is not a unit of angle", "write `deg`")
        return _ANGLES[written.casefold()]
    if not written:
        return 1.0 if field.dimension in (PLAIN, TIME) else system.size(field.dimension) if system else None
    unit = find_unit(written.strip("()[]"))
    if not unit or unit.dimension != field.dimension:
        raise ValueFault(f"is not a unit for {field.dimension.described()}", "correct it, or export the table again")
    return unit.size
