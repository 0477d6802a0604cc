"""Offers the rules column sections, and the strength of any `section` under axial load and bending."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, get_args

from periksa.common.messages import Message
from periksa.mechanics import biaxial, shapes, uniaxial
from periksa.mechanics.compatibility import Contribution, contributions
from periksa.mechanics.faults import SectionFault
from periksa.mechanics.layers import Bars
from periksa.mechanics.materials import Materials, Reduction
from periksa.mechanics.section import Section
from periksa.rulebook.functions.signature import FORCE_TYPE, MATERIALS, MOMENT_TYPE, REDUCTION, SectionFunction
from periksa.rulebook.records import COUNT, DISTANCE
from periksa.rulebook.types import Record, Type, Words

SECTION = Record("section")
_BARS, _BENDING = Record("bars"), Words(get_args(uniaxial.Bending))


class _AxialLimits(NamedTuple):
    tension: float
    compression: float


def cage(bars: Bars, along_x: float, along_y: float, edge: float) -> shapes.Cage:
    """Returns bars set round a rectangle, with so many along each face and their centres `edge` inside it."""
    if not (along_x.is_integer() and along_y.is_integer()):
        raise SectionFault(Message("mechanics.face_not_whole"))
    return shapes.Cage((int(along_x), int(along_y)), tuple(bar.diameter for bar in bars.each), edge)


def _rectangular(
    b: float, h: float, bars: Bars, along_b: float, along_h: float, edge: float, materials: Materials
) -> Section:
    return shapes.rectangular_column(b, h, cage(bars, along_b, along_h, edge), materials)


def _circular(diameter: float, bars: Bars, edge: float, materials: Materials) -> Section:
    sizes = {bar.diameter for bar in bars.each}
    if len(sizes) != 1:
        raise SectionFault(Message("mechanics.ring_mixed_sizes"))
    return shapes.circular_column(diameter, len(bars.each), sizes.pop(), edge, materials)


def _axial_limits(section: Section, reduction: Reduction) -> _AxialLimits:
    return _AxialLimits(*biaxial.axial_limits(section, reduction))


def _solution(
    compute: Callable[..., Any],
    parameters: dict[str, Type],
    outputs: dict[str, tuple[str, Type]],
    is_beyond: Callable[..., Any] | None = None,
) -> dict[str, SectionFunction]:
    """Returns functions that each take one figure from a shared solution. A moment lists its forces in the trace."""

    def working(section: Section, *arguments: Any) -> list[Contribution]:
        solved = compute(section, *arguments)
        c, angle = solved.c.item(), solved.angle.item()
        return contributions(section, c, angle) if math.isfinite(c) else []

    per_row = tuple(name for name, of in parameters.items() if of in (FORCE_TYPE, MOMENT_TYPE))
    return {
        name: SectionFunction(
            {"section": SECTION, **parameters},
            of,
            compute,
            per_row,
            output,
            working if of == MOMENT_TYPE else None,
            is_beyond,
        )
        for name, (output, of) in outputs.items()
    }


_PLACING: dict[str, Type] = {"edge": DISTANCE, "materials": MATERIALS}
_RANGE: dict[str, Type] = {"P_low": FORCE_TYPE, "P_high": FORCE_TYPE, "bending": _BENDING}

FUNCTIONS = {
    "rectangular_column": SectionFunction(
        {"b": DISTANCE, "h": DISTANCE, "bars": _BARS, "along_b": COUNT, "along_h": COUNT, **_PLACING},
        SECTION,
        _rectangular,
    ),
    "circular_column": SectionFunction({"diameter": DISTANCE, "bars": _BARS, **_PLACING}, SECTION, _circular),
    **_solution(
        biaxial.strength,
        {"Pu": FORCE_TYPE, "Mx": MOMENT_TYPE, "My": MOMENT_TYPE, "reduction": REDUCTION},
        {
            "design_moment": ("phi_Mn", MOMENT_TYPE),
            "design_depth": ("c", DISTANCE),
            "design_angle": ("angle", COUNT),
            "design_strain": ("eps_t", COUNT),
            "design_phi": ("phi", COUNT),
        },
        lambda section, Pu, Mx, My, reduction: biaxial.is_beyond(section, Pu, reduction),
    ),
    **_solution(
        _axial_limits,
        {"reduction": REDUCTION},
        {"tension_limit": ("tension", FORCE_TYPE), "compression_limit": ("compression", FORCE_TYPE)},
    ),
    **_solution(
        uniaxial.nominal_moment,
        {"Pn": FORCE_TYPE, "bending": _BENDING},
        {"nominal_moment": ("Mn", MOMENT_TYPE), "nominal_depth": ("c", DISTANCE)},
        lambda section, Pn, bending: uniaxial.is_beyond(section, Pn),
    ),
    **_solution(
        uniaxial.largest_moment,
        _RANGE,
        {"largest_moment": ("Mn", MOMENT_TYPE), "load_at_largest_moment": ("P", FORCE_TYPE)},
    ),
    **_solution(
        uniaxial.smallest_moment,
        _RANGE,
        {"smallest_moment": ("Mn", MOMENT_TYPE), "load_at_smallest_moment": ("P", FORCE_TYPE)},
    ),
}
