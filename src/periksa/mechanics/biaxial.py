"""Finds the design strength of a column or wall under P, Mx and My together.

Compression is positive. A positive Mx compresses the +y side, and a positive My the +x side.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from periksa.common.arrays import Floats, Mask, Rows
from periksa.mechanics.compatibility import angle_of, direction
from periksa.mechanics.materials import Reduction
from periksa.mechanics.search import locate
from periksa.mechanics.section import Section
from periksa.mechanics.surface import Surface, surface_of

_RING_POSITIONS, _RING_LEVELS = 25, 193
_BATCH = 20_000  # rows that are solved together, which bounds the memory


class Strength(NamedTuple):
    """One value for each force row.

    Where P is beyond `axial_limits`, `phi_Mn` is zero and the rest are NaN, so the row fails. Where no solution could
    be verified all are NaN, so it is in error.
    """

    phi_Mn: Floats  # the resultant capacity at that row's P, in the direction of its moment
    c: Floats
    angle: Floats  # of the neutral axis's normal, in radians from +y towards +x: 0 under +Mx, π/2 under +My
    eps_t: Floats
    phi: Floats


def strength(section: Section, P: Floats, Mx: Floats, My: Floats, reduction: Reduction) -> Strength:
    """Solves every row exactly. A row without moment is taken along +Mx, and a row with a NaN is NaN throughout.

    A row without moment makes no demand on `phi_Mn` even where that is zero: check its P against `axial_limits`.
    """
    forces = np.array(np.broadcast_arrays(P, Mx, My), dtype=np.float64)
    P, Mx, My = forces.reshape(3, -1)
    surface = surface_of(section, reduction)
    tension, compression = surface.axial_limits
    known = ~np.isnan(P) & np.isfinite(Mx) & np.isfinite(My)
    rows = np.flatnonzero(known & (tension < P) & (compression > P))

    result = np.full((len(Strength._fields), len(P)), np.nan)
    if section.free_rotation and rows.size:
        result[:, rows] = _at_weakest_rotation(surface, P[rows])
    else:
        samples, alike = _distinct(P[rows], Mx[rows], My[rows])
        for start in range(0, len(samples), _BATCH):
            batch = rows[samples[start : start + _BATCH]]
            moments = np.array([My[batch], Mx[batch]])
            moments[1, ~moments.any(axis=0)] = 1.0
            result[:, batch] = _along(surface, P[batch], moments)
        if len(samples) < len(rows):
            result[:, rows] = result[:, rows[alike]]
    result[0, known & is_beyond(section, P, reduction)] = 0.0
    return Strength(*result.reshape(len(result), *forces.shape[1:]))


def is_beyond(section: Section, P: Floats, reduction: Reduction) -> Mask:
    """Tells which loads lie at or beyond `axial_limits`. A limit that could not be found excludes none."""
    tension, compression = axial_limits(section, reduction)
    return (tension >= P) | (compression <= P)


def axial_limits(section: Section, reduction: Reduction) -> tuple[float, float]:
    """Returns the factored tension (negative) and compression that the section carries without moment.

    These are pure tension and the squash load if the steel is centred on the concrete, and less if it is not. One that
    the solver cannot find is NaN.
    """
    return surface_of(section, reduction).axial_limits


def _distinct(P: Floats, Mx: Floats, My: Floats) -> tuple[Rows, Rows]:
    """Returns the rows that need solving, and for each row the one of those that has its forces.

    The rows of a spectrum repeat each set of these three, with other shears and other moments at the far end.
    """
    rows = np.arange(len(P))
    # One sort brings equal rows together. Any that a coincidence of keys keeps apart are only solved twice.
    order = np.argsort(P + np.pi * Mx + np.e * My)
    is_new = np.ones(len(P), np.bool_)
    is_new[1:] = np.logical_or.reduce([np.diff(forces[order]) != 0 for forces in (P, Mx, My)])
    alike = np.empty_like(rows)
    alike[order] = order[np.maximum.accumulate(rows * is_new)]
    return np.flatnonzero(alike == rows), alike


def _along(surface: Surface, P: Floats, moments: Floats) -> Strength:
    """Returns the strength at each P, in the direction of its moment."""
    bearing, stage = locate(surface, P, surface.bearing_of(moments))
    normal, phi = surface.normal(bearing), surface.phi(stage)
    _, moment, c = surface.model.resultants(normal, stage)
    return Strength(phi * np.hypot(*moment), c, angle_of(normal), surface.model.eps_t(stage), phi)


def _at_weakest_rotation(surface: Surface, P: Floats) -> Floats:
    """Returns a ring's least strength at each P.

    Turning a ring under its load is the same as turning the load, so the load's own direction does not matter.
    """
    levels, weakest = _weakest_rotations(surface)
    above = levels.searchsorted(P).clip(1, len(levels) - 1)
    result = np.array(_along(surface, P, direction(np.nan_to_num(weakest[above]))))
    # Where the weakest position changes between two levels, it can pass through any other on the way.
    # One that is unknown is NaN, which differs from all.
    rows = np.flatnonzero(weakest[above - 1] != weakest[above])
    result[:, rows], _ = _weakest_of_all(surface, P[rows])
    return result


@lru_cache(maxsize=128)
def _weakest_rotations(surface: Surface) -> tuple[Floats, Floats]:
    """Returns levels of P, and at each the direction of load in which the ring is weakest."""
    levels = np.linspace(*surface.axial_limits, _RING_LEVELS)[1:-1]
    return levels, _weakest_of_all(surface, levels)[1]


def _weakest_of_all(surface: Surface, P: Floats) -> tuple[Floats, Floats]:
    """Returns, for each P, the ring's strength in its weakest position, and that position; NaN if one is unsolved."""
    rotations = np.linspace(0, surface.section.free_rotation, _RING_POSITIONS)
    loads, angles = np.meshgrid(P, rotations)
    found = np.reshape(_along(surface, loads.ravel(), direction(angles.ravel())), (len(Strength._fields), *loads.shape))
    weakest = found[0].argmin(axis=0)
    least = found[:, weakest, np.arange(len(P))]
    return least, np.where(np.isnan(least[0]), np.nan, rotations[weakest])
