"""Offers the rules wall sections, built up from what stands at each end."""

from dataclasses import dataclass, replace

from periksa.mechanics import shapes
from periksa.mechanics.flanges import Flange, with_flange
from periksa.mechanics.layers import Bars, SpacedBars
from periksa.mechanics.materials import Materials
from periksa.mechanics.section import Section
from periksa.rulebook.functions.columns import SECTION, cage
from periksa.rulebook.functions.signature import MATERIALS, SectionFunction
from periksa.rulebook.records import COUNT, DISTANCE
from periksa.rulebook.types import FLAG, Record, Type

_END, _MAT = Record("wall_end"), Record("mat")
_WEB: dict[str, Type] = {"bars": _MAT, "curtains": COUNT, "edge": DISTANCE}


@dataclass(frozen=True)
class _End:
    zone: shapes.WallEnd
    flange: Flange | None = None


def _caged(end: _End, bars: Bars, across: float, along: float, edge: float) -> _End:
    return replace(end, zone=replace(end.zone, cage=cage(bars, across, along, edge)))


def _flanged(
    end: _End, reach: float, thickness: float, both_sides: bool, bars: SpacedBars | None, curtains: float
) -> _End:
    # How far apart the curtains lie hardly changes the strength, so they take the quarter points and need no cover.
    spread = _curtains(bars, curtains, thickness / 4) if bars else None
    return replace(end, flange=Flange(end.zone.width / 2, reach, thickness, both_sides, spread))


def _curtains(bars: SpacedBars, count: float, edge: float) -> shapes.WebBars:
    return shapes.WebBars(bars.bar.diameter, bars.spacing, int(count), edge)


def _section(
    lw: float, t: float, bars: SpacedBars, curtains: float, edge: float, first: _End, second: _End, materials: Materials
) -> Section:
    zones = (first.zone if first.zone.length else None, second.zone if second.zone.length else None)
    section = shapes.wall(lw, t, _curtains(bars, curtains, edge), materials, zones)
    if first.flange:
        section = with_flange(section, first.flange, first.flange.thickness / 2)
    if second.flange:
        section = with_flange(section, second.flange, lw - second.flange.thickness / 2)
    return section


FUNCTIONS = {
    "wall_end": SectionFunction(
        {"length": DISTANCE, "width": DISTANCE}, _END, lambda length, width: _End(shapes.WallEnd(length, width))
    ),
    "caged_end": SectionFunction(
        {"end": _END, "bars": Record("bars"), "across": COUNT, "along": COUNT, "edge": DISTANCE}, _END, _caged
    ),
    "flanged_end": SectionFunction(
        {"end": _END, "reach": DISTANCE, "thickness": DISTANCE, "both_sides": FLAG, "bars": _MAT, "curtains": COUNT},
        _END,
        _flanged,
    ),
    "ends_alike": SectionFunction({"first": _END, "second": _END}, FLAG, lambda first, second: first == second),
    "wall_section": SectionFunction(
        {"lw": DISTANCE, "t": DISTANCE, **_WEB, "first": _END, "second": _END, "materials": MATERIALS},
        SECTION,
        _section,
    ),
}
