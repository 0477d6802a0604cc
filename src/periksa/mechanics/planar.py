"""Finds the strength of a section bent in one plane, by strain compatibility.

Depths run from the compression face. Compression is positive, and so is a moment that compresses that face.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from periksa.common.arrays import Floats, Mask
from periksa.common.messages import Message
from periksa.mechanics.faults import SectionFault
from periksa.mechanics.materials import Materials, Reduction

Part = Literal["concrete", "steel", "displaced"]

_TOLERANCE = 1e-12  # on the axial force, as a share of the span from pure tension to the squash load
_SLACK = 100  # on the tolerance, for rounding
_MAX_STEPS = 100  # enough for bisection alone to exhaust a float


@dataclass(frozen=True, slots=True)
class Strip:
    """A rectangle of concrete between two depths."""

    width: float
    start: float
    end: float


@dataclass(frozen=True, slots=True)
class SteelLayer:
    """Bars at one depth. They displace concrete evenly over their diameter."""

    depth: float
    area: float
    diameter: float


@dataclass(frozen=True, slots=True)
class PlanarSection:
    """A beam or slab as strips of concrete and layers of steel."""

    strips: tuple[Strip, ...]
    layers: tuple[SteelLayer, ...]
    materials: Materials
    axis: float  # the depth at which P acts, and about which moments are taken

    def __post_init__(self) -> None:
        if not (self.strips and all(strip.width >= 0 and 0 <= strip.start <= strip.end for strip in self.strips)):
            raise SectionFault(Message("mechanics.no_concrete"))
        if not (self.layers and all(layer.area > 0 and layer.diameter > 0 for layer in self.layers)):
            raise SectionFault(Message("mechanics.no_steel"))
        if not all(0 < layer.depth < self.height for layer in self.layers):
            raise SectionFault(Message("mechanics.layer_outside"))

    @property
    def height(self) -> float:
        return max(strip.end for strip in self.strips)

    @property
    def dt(self) -> float:
        """Depth of the deepest layer, whose strain sets phi."""
        return max(layer.depth for layer in self.layers)


@dataclass(frozen=True, slots=True)
class PlanarContribution:
    """One line of a hand calculation. The forces sum to Pn, and force times arm to Mn."""

    part: Part
    area: float
    depth: float
    strain: float
    stress: float
    force: float
    arm: float


def neutral_axis(section: PlanarSection, P: Floats, reduction: Reduction) -> Floats:
    """Returns the depth c at which phi·Pn = P; NaN beyond pure tension or the squash load, or if none is verified.

    Where phi falls faster than Pn grows, several depths carry the same P; the one with the least phi·Mn is returned.
    """
    P = np.asarray(P, dtype=np.float64)
    curve = _axial_curve(section, reduction)
    if P.size > 1 and (P.flat[0] == P).all():
        return np.full(P.shape, curve.solve(P.flat[:1])[0])
    return curve.solve(P.ravel()).reshape(P.shape)


def is_beyond(section: PlanarSection, P: Floats, reduction: Reduction) -> Mask:
    """Tells which loads lie beyond pure tension or the squash load."""
    return _axial_curve(section, reduction).is_beyond(P)


def moment(section: PlanarSection, c: Floats) -> Floats:
    """Returns the nominal Mn about the section's axis. It can be negative under large tension with unequal steel."""
    c = np.asarray(c, dtype=np.float64)
    terms = _terms(section, c.ravel()).values()
    total: Floats = np.sum([(term.force * (section.axis - term.depth)).sum(axis=0) for term in terms], axis=0)
    return total.reshape(c.shape)


def axial_force(section: PlanarSection, c: Floats) -> Floats:
    """Returns the nominal Pn."""
    c = np.asarray(c, dtype=np.float64)
    total: Floats = np.sum([term.force.sum(axis=0) for term in _terms(section, c.ravel()).values()], axis=0)
    return total.reshape(c.shape)


def contributions(section: PlanarSection, c: float) -> list[PlanarContribution]:
    """Returns the forces behind `moment` and `axial_force` at one depth c, without parts outside the stress block."""
    lines = []
    for part, term in _terms(section, np.array([c])).items():
        strains = section.materials.strain(term.depth, np.array(c))
        columns = np.broadcast_arrays(term.area, term.depth, strains, term.stress, term.force)
        for area, depth, strain, stress, force in np.hstack(columns).tolist():
            if area > 0:
                lines.append(PlanarContribution(part, area, depth, strain, stress, force, section.axis - depth))
    return lines


class _Term(NamedTuple):
    """Areas under uniform stress: a row for each strip or layer, a column for each depth c."""

    area: Floats
    depth: Floats
    stress: Floats | float

    @property
    def force(self) -> Floats:
        return self.area * self.stress


class _Strips(NamedTuple):
    """Strips as column vectors, ready to broadcast against a row of block depths."""

    width: Floats
    start: Floats
    end: Floats

    def under_block(self, a: Floats, stress: float) -> _Term:
        edge = a.clip(self.start, self.end)
        return _Term(self.width * (edge - self.start), (self.start + edge) / 2, stress)

    def width_at(self, depth: Floats) -> Floats:
        width: Floats = (self.width * ((self.start < depth) & (depth < self.end))).sum(axis=0)
        return width


class _Geometry(NamedTuple):
    concrete: _Strips
    displaced: _Strips
    steel_area: Floats
    steel_depth: Floats


@lru_cache(maxsize=4096)
def _geometry(section: PlanarSection) -> _Geometry:
    strips = np.array([(strip.width, strip.start, strip.end) for strip in section.strips], dtype=np.float64)
    layers = np.array([(layer.depth, layer.area, layer.diameter) for layer in section.layers], dtype=np.float64)
    depth, area, diameter = layers.T[..., None]
    displaced = _Strips(area / diameter, depth - diameter / 2, depth + diameter / 2)
    return _Geometry(_Strips(*strips.T[..., None]), displaced, area, depth)


def _terms(section: PlanarSection, c: Floats) -> dict[Part, _Term]:
    concrete, displaced, area, depth = _geometry(section)
    materials = section.materials
    a = materials.beta1 * c
    return {
        "concrete": concrete.under_block(a, materials.block_stress),
        "steel": _Term(area, depth, materials.steel_stress(materials.strain(depth, c))),
        "displaced": displaced.under_block(a, -materials.block_stress),
    }


def _phi(section: PlanarSection, c: Floats, reduction: Reduction) -> Floats:
    return reduction.phi(-section.materials.strain(section.dt, c))


class _AxialCurve:
    """Phi·Pn against c, cut into pieces on which it is smooth and monotonic."""

    def __init__(self, section: PlanarSection, reduction: Reduction) -> None:
        self.section, self.reduction = section, reduction
        self.c = _breakpoints(section, reduction)
        self.coefficients = _coefficients(section, reduction, self.c)
        if not np.isfinite(self.coefficients).all():
            raise SectionFault(Message("mechanics.too_large"))
        if folds := _turning_points(self.c, self.coefficients):
            self.c = np.union1d(self.c, folds)
            self.coefficients = _coefficients(section, reduction, self.c)
        self.P = _phi(section, self.c, reduction) * axial_force(section, self.c)
        self.tolerance = _TOLERANCE * (self.P[-1] - self.P[0])
        rising = np.diff(self.P) > -self.tolerance
        turns = np.flatnonzero(rising[1:] != rising[:-1]) + 1
        self.branches = list(pairwise([0, *turns.tolist(), len(rising)]))

    def is_beyond(self, P: Floats) -> Mask:
        slack = _SLACK * self.tolerance  # a load that misses a limit by rounding alone is still on the curve
        beyond: Mask = (self.P[0] - slack > P) | (self.P[-1] + slack < P)
        return beyond

    def solve(self, P: Floats) -> Floats:
        P = np.where(self.is_beyond(P), np.nan, P.clip(self.P[0], self.P[-1]))
        c = np.full(P.shape, np.nan)
        for first, last in self.branches:
            low, high = sorted((self.P[first], self.P[last]))
            rows = np.flatnonzero((low <= P) & (high >= P))
            if rows.size == 0:
                continue
            found = self._solve_on_branch(first, last, P[rows])
            P[rows[np.isnan(found)]] = np.nan  # it may have been the weakest, so no later branch may stand in for it
            if first > 0:
                stronger = self._design_moment(found) > self._design_moment(c[rows])
                found = np.where(stronger, c[rows], found)
            c[rows] = found
        return c

    def _design_moment(self, c: Floats) -> Floats:
        return _phi(self.section, c, self.reduction) * moment(self.section, c)

    def _solve_on_branch(self, first: int, last: int, P: Floats) -> Floats:
        """Solves by Newton's method, bisecting where a step would leave the root's piece. An unsolved row is NaN."""
        sense = 1.0 if self.P[last] >= self.P[first] else -1.0
        nodes, levels = self.c[first : last + 1], sense * self.P[first : last + 1]
        piece = levels[1:-1].searchsorted(sense * P)
        low, high = nodes[piece], nodes[piece + 1]
        linear, constant, inverse, inverse_square = self.coefficients[:, first:last].take(piece, axis=1)
        constant = constant - P
        c: Floats = np.interp(sense * P, levels, nodes)
        excess = np.full(len(P), np.nan)
        with np.errstate(divide="ignore", invalid="ignore"):
            for remaining in reversed(range(_MAX_STEPS)):
                curved = inverse_square / c
                excess = linear * c + constant + (inverse + curved) / c
                unsolved = abs(excess) > self.tolerance
                if not (remaining and unsolved.any()):
                    break
                too_deep: Mask = sense * excess > 0
                low, high = np.where(too_deep, low, c), np.where(too_deep, c, high)
                step = c - excess / (linear - (inverse + 2 * curved) / (c * c))
                c = np.where(unsolved, np.where((low <= step) & (step <= high), step, (low + high) / 2), c)
        return np.where(abs(excess) <= _SLACK * self.tolerance, c, np.nan)


_axial_curve = lru_cache(maxsize=4096)(_AxialCurve)


def _breakpoints(section: PlanarSection, reduction: Reduction) -> Floats:
    """Returns the depths c at which a formula changes, from pure tension to the squash load."""
    materials = section.materials
    eps_cu, eps_y = materials.eps_cu, materials.eps_y
    edges = [edge for strip in section.strips for edge in (strip.start, strip.end)]
    edges += [layer.depth + side * layer.diameter / 2 for layer in section.layers for side in (-1, 1)]
    tensile_strains = [(layer.depth, eps) for layer in section.layers for eps in (-eps_y, eps_y)]
    tensile_strains += [(section.dt, reduction.eps_compression), (section.dt, reduction.eps_tension)]

    depths = {_TOLERANCE * section.height}  # pure tension, without dividing by zero
    depths |= {edge / materials.beta1 for edge in edges if edge > 0}
    depths |= {depth * eps_cu / (eps_cu + eps) for depth, eps in tensile_strains if eps_cu + eps > 0}
    if eps_y >= eps_cu:  # the steel cannot yield in compression, so the squash load is only approached
        depths |= {section.height * 4.0**power for power in range(1, 21)}
    return np.array(sorted(depths))


def _coefficients(section: PlanarSection, reduction: Reduction, breakpoints: Floats) -> Floats:
    """Returns, for each piece, the factors of c, 1, 1/c and 1/c² in phi·Pn = (p + q/c)(A + B·c + C/c)."""
    concrete, displaced, area, depth = _geometry(section)
    materials = section.materials
    c = (breakpoints[:-1] + breakpoints[1:]) / 2
    a = materials.beta1 * c
    elastic = abs(materials.strain(depth, c)) < materials.eps_y
    eps_t = -materials.strain(section.dt, c)

    B = materials.block_stress * materials.beta1 * (concrete.width_at(a) - displaced.width_at(a))
    C = -materials.Es * materials.eps_cu * (area * depth * elastic).sum(axis=0)
    A = axial_force(section, c) - B * c - C / c
    q = materials.eps_cu * section.dt * reduction.phi_slope(eps_t)
    p = reduction.phi(eps_t) - q / c
    return np.array([p * B, p * A + q * B, p * C + q * A, q * C])


def _turning_points(breakpoints: Floats, coefficients: Floats) -> list[float]:
    """Returns the depths inside a piece at which phi·Pn stops rising or falling."""
    points = []
    pieces = zip(pairwise(breakpoints.tolist()), coefficients.T.tolist(), strict=True)
    for (low, high), (linear, _, inverse, inverse_square) in pieces:
        # Each term of the slope is monotonic, so its ends bound it. That clears most pieces without a cubic.
        least_slope = linear - max(inverse / low**2, inverse / high**2)
        least_slope -= 2 * max(inverse_square / low**3, inverse_square / high**3)
        if least_slope < 0:
            roots = np.roots([linear, 0, -inverse, -2 * inverse_square])
            points += [float(root.real) for root in roots if root.imag == 0 and low < root.real < high]
    return points
