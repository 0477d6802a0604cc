"""The forces in a section, as a table."""

import math
import operator
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from periksa.language.units import unit
from periksa.report.language import Language, unit_text

_UNITS = {"area": "mm2", "strain": "", "stress": "MPa", "force": "kN"}  # the other columns are lengths
_COLUMNS = ("area", "depth", "strain", "stress", "force", "arm", "x", "y")


def force_table(contributions: Sequence[Any], say: Language) -> list[list[str]]:
    """The names of its columns, their units, and then each material from the compressed face down."""
    if not contributions:
        return []
    columns = {name: unit(_UNITS.get(name, "mm")) for name in _COLUMNS if hasattr(contributions[0], name)}
    table = [["", *(say(f"forces.{name}") for name in columns)], ["", *map(unit_text, columns.values())]]
    materials: dict[str, dict[float, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for each in contributions:
        materials[each.part][round(each.depth, 6)].append(each)
    for material, levels in materials.items():
        for depth in sorted(levels):
            values = (_together(levels[depth], name) / shown.size for name, shown in columns.items())
            table.append([say(f"forces.{material}"), *(say.number(v) if math.isfinite(v) else "" for v in values)])
    return table


def _together(parts: Sequence[Any], name: str) -> float:
    """Bars at one depth share a row: their areas and forces add up, and act at their centroid."""
    values, areas = [float(getattr(each, name)) for each in parts], [abs(float(each.area)) for each in parts]
    if name in ("area", "force") or len(parts) == 1:
        return round(sum(values), 9)
    return round(sum(map(operator.mul, values, areas)) / sum(areas), 9)
