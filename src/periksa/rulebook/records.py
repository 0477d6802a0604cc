"""Lists the values that have fields: the bar notations of a design file, and what the section functions build."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from periksa.common.units import AREA, LENGTH, PLAIN
from periksa.mechanics.layers import BarLayout, Bars, width_of
from periksa.mechanics.section import gross_properties
from periksa.rulebook.types import FLAG, Measure, Type

COUNT, DISTANCE, SURFACE = Measure(PLAIN), Measure(LENGTH), Measure(AREA)
_INERTIA = Measure(AREA.power(2))


class RecordField(NamedTuple):
    """A field that a rule may read, such as the `area` of bars."""

    type: Type
    read: Callable[[Any], float | None]  # None where the notation leaves it out
    of_none: float | None = None  # its value when the record is `none`, if it has one


@dataclass(frozen=True)
class RecordType:
    """The fields of one type of record. A design file can write one that `is_notation`."""

    fields: dict[str, RecordField] = field(default_factory=dict)
    empty: object = None  # what a function receives for `none`
    is_notation: bool = False

    @property
    def is_printed(self) -> bool:
        """Whether a trace prints the value, as it does bars. A section has no short form, so its formula stands."""
        return self.is_notation or isinstance(self.empty, BarLayout)


def _spaced(count_name: str) -> RecordType:
    fields = {
        count_name: RecordField(COUNT, lambda bars: bars.count, 0),
        "db": RecordField(DISTANCE, lambda bars: bars.bar.diameter, 0),
        "bar_area": RecordField(SURFACE, lambda bars: bars.bar.area, 0),
        "s": RecordField(DISTANCE, lambda bars: bars.spacing),
        "plain": RecordField(FLAG, lambda bars: bars.bar.plain, False),
        "mesh": RecordField(FLAG, lambda bars: bars.bar.form == "M", False),
    }
    return RecordType(fields, is_notation=True)


def _gross(name: str, of: Type) -> RecordField:
    return RecordField(of, lambda section: getattr(gross_properties(section), name))


RECORDS = {
    "bars": RecordType(
        {
            "area": RecordField(SURFACE, lambda bars: sum(bar.area for bar in bars.each), 0),
            "count": RecordField(COUNT, lambda bars: len(bars.each), 0),
            "db_max": RecordField(DISTANCE, lambda bars: max(bar.diameter for bar in bars.each), 0),
            "db_min": RecordField(DISTANCE, lambda bars: min(bar.diameter for bar in bars.each)),
            "plain": RecordField(FLAG, lambda bars: any(bar.plain for bar in bars.each), False),
            "pinned": RecordField(FLAG, lambda bars: bars.pinned, True),
            "layers": RecordField(COUNT, lambda bars: len(bars.layers), 0),
        },
        empty=Bars(),
        is_notation=True,
    ),
    "stirrups": _spaced("legs"),
    "mat": _spaced("layers"),
    "layout": RecordType(
        {
            "layers": RecordField(COUNT, lambda layout: len(layout.layers), 0),
            "centroid": RecordField(DISTANCE, lambda layout: layout.centroid, 0),
            "depth": RecordField(DISTANCE, lambda layout: layout.depth, 0),
            "outer_count": RecordField(COUNT, lambda layout: len(layout.layers[0]), 0),
            "outer_db": RecordField(DISTANCE, lambda layout: min(bar.diameter for bar in layout.layers[0])),
            "tightest_count": RecordField(COUNT, lambda layout: len(layout.tightest), 0),
            "tightest_width": RecordField(DISTANCE, lambda layout: width_of(layout.tightest), 0),
        },
        empty=BarLayout(),
    ),
    "materials": RecordType(),
    "reduction": RecordType(),
    "wall_end": RecordType(),
    "planar_section": RecordType({"dt": RecordField(DISTANCE, lambda section: section.dt)}),
    "section": RecordType(
        {
            "area": _gross("area", SURFACE),
            "steel_area": RecordField(SURFACE, lambda section: section.steel_area),
            **{name: _gross(name, _INERTIA) for name in ("Ix", "Iy")},
            **{name: _gross(name, DISTANCE) for name in ("x_positive", "x_negative", "y_positive", "y_negative")},
        }
    ),
}
