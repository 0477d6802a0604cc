"""Offers the rules the layout of bars, and bending in one plane."""

from collections import Counter
from dataclasses import replace

from periksa.common.messages import Message
from periksa.mechanics import planar
from periksa.mechanics.faults import SectionFault
from periksa.mechanics.layers import BarLayout, Bars, pack
from periksa.mechanics.materials import NOMINAL, Materials, Reduction
from periksa.rulebook.functions.signature import (
    FORCE_TYPE,
    MATERIALS,
    MOMENT_TYPE,
    REDUCTION,
    STRESS_TYPE,
    SectionFunction,
)
from periksa.rulebook.records import COUNT, DISTANCE, SURFACE
from periksa.rulebook.types import Record

_LAYOUT, _SECTION = Record("layout"), Record("planar_section")


def _pack(bars: Bars, width: float, clear: float, gap: float) -> BarLayout | None:
    if min(clear, gap) < 0:
        raise SectionFault(Message("mechanics.bars_overlap"))
    return pack(bars, width, clear, gap) if bars.layers else None


def _beam_section(
    b: float,
    h: float,
    bf: float,
    hf: float,
    edge: float,
    tension: BarLayout,
    compression: BarLayout,
    materials: Materials,
) -> planar.PlanarSection:
    placed = [(h - edge - offset, bar) for bar, offset in tension.offsets()]
    placed += [(edge + offset, bar) for bar, offset in compression.offsets()]
    if min(b, bf, h) <= 0:
        raise SectionFault(Message("mechanics.sides_not_positive"))
    if not 0 <= hf <= h:
        raise SectionFault(Message("mechanics.flange_too_thick", hf=hf, h=h))
    layers = [
        planar.SteelLayer(depth, count * bar.area, bar.diameter) for (depth, bar), count in Counter(placed).items()
    ]
    flanged = hf > 0 and bf != b
    strips = [planar.Strip(bf, 0, hf), planar.Strip(b, hf, h)] if flanged else [planar.Strip(b, 0, h)]
    return planar.PlanarSection(
        tuple(strip for strip in strips if strip.end > strip.start),
        tuple(sorted(layers, key=lambda layer: layer.depth)),
        materials,
        axis=h / 2,
    )


def _with_steel(section: planar.PlanarSection, area: float, depth: float) -> planar.PlanarSection:
    """Returns the section with more steel, in bars that are taken to be as large as its deepest."""
    added = planar.SteelLayer(depth, area, section.layers[-1].diameter)
    return replace(section, layers=tuple(sorted((*section.layers, added), key=lambda layer: layer.depth)))


FUNCTIONS = {
    "pack": SectionFunction(
        {"bars": Record("bars"), "width": DISTANCE, "clear": DISTANCE, "gap": DISTANCE}, _LAYOUT, _pack
    ),
    "materials": SectionFunction(
        {"block_stress": STRESS_TYPE, "beta1": COUNT, "eps_cu": COUNT, "fy": STRESS_TYPE, "Es": STRESS_TYPE},
        MATERIALS,
        Materials,
    ),
    "reduction": SectionFunction(
        dict.fromkeys(("phi_compression", "phi_tension", "eps_compression", "eps_tension"), COUNT), REDUCTION, Reduction
    ),
    "beam_section": SectionFunction(
        dict.fromkeys(("b", "h", "bf", "hf", "edge"), DISTANCE)
        | {"tension": _LAYOUT, "compression": _LAYOUT, "materials": MATERIALS},
        _SECTION,
        _beam_section,
    ),
    "with_steel": SectionFunction({"section": _SECTION, "area": SURFACE, "depth": DISTANCE}, _SECTION, _with_steel),
    "neutral_axis": SectionFunction(
        {"section": _SECTION, "Pn": FORCE_TYPE},
        DISTANCE,
        lambda section, Pn: planar.neutral_axis(section, Pn, NOMINAL),
        per_row=("Pn",),
        is_beyond=lambda section, Pn: planar.is_beyond(section, Pn, NOMINAL),
    ),
    "factored_neutral_axis": SectionFunction(
        {"section": _SECTION, "Pu": FORCE_TYPE, "reduction": REDUCTION},
        DISTANCE,
        planar.neutral_axis,
        per_row=("Pu",),
        is_beyond=planar.is_beyond,
    ),
    "moment": SectionFunction(
        {"section": _SECTION, "c": DISTANCE}, MOMENT_TYPE, planar.moment, per_row=("c",), working=planar.contributions
    ),
}
