"""Builds the design interaction surface of one section: its axial limits, and a coarse chart of starting values.

Directions here are *bearings*: angles measured after the section is stretched to have the same inertia about every
axis. An elastic section then bends along its load, so a long wall is as well conditioned as a square column.
"""

from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from periksa.common.arrays import Floats, Rows
from periksa.common.messages import Message
from periksa.mechanics.compatibility import PURE_TENSION, SQUASH, STAGES, angle_of, direction, model_of
from periksa.mechanics.faults import SectionFault
from periksa.mechanics.materials import NOMINAL, Reduction
from periksa.mechanics.roots import bracketed_root
from periksa.mechanics.section import Section

_BEARINGS = np.linspace(-np.pi, np.pi, 49)
_LIMIT_BEARINGS = np.linspace(-np.pi, np.pi, 256, endpoint=False)
_TENSION_LEVELS, _COMPRESSION_LEVELS = 24, 72
_ROUNDING = 1e-9
_FOLD_BEARINGS, _FOLD_STAGES = np.linspace(-np.pi, np.pi, 385), 9
_FOLD_MARGIN = 0.05
_LEAST_GAIN = 0.1  # where phi·Pn grows more slowly than this with Pn, the mesh is too coarse to rule out a fold


class SurfacePoints(NamedTuple):
    """Points of a surface, by the bearing of the neutral axis's normal and the stage. NaN marks a row unsolved."""

    bearing: Floats
    stage: Floats


class _Chart(NamedTuple):
    """A row for each level of phi·Pn, and a column for each bearing of the load."""

    levels: Floats
    skew: Floats
    stage: Floats


class Surface:
    """The factored forces that one section resists, as a function of the bearing and stage of its neutral axis."""

    def __init__(self, section: Section, reduction: Reduction) -> None:
        self.section, self.reduction, self.model = section, reduction, model_of(section)
        second_moments = section.outline.second_moments
        if not np.isfinite(second_moments).all():
            raise SectionFault(Message("mechanics.too_large"))
        inertias, axes = np.linalg.eigh(second_moments)
        self._stretch = axes / np.sqrt(inertias / inertias.max()) @ axes.T

    @property
    def nominal(self) -> "Surface":
        """The same section's surface with phi = 1."""
        return surface_of(self.section, NOMINAL)

    def bearing_of(self, moment: Floats) -> Floats:
        """Returns the bearing of each moment."""
        return angle_of(self._stretch @ moment)

    def normal(self, bearing: Floats) -> Floats:
        """Returns the unit normal of the neutral axis on each bearing."""
        normal: Floats = self._stretch @ direction(bearing)
        normal /= np.sqrt(normal[0] ** 2 + normal[1] ** 2)
        return normal

    def phi(self, stage: Floats) -> Floats:
        return self.reduction.phi(self.model.eps_t(stage))

    def at(self, bearing: Floats, stage: Floats) -> tuple[Floats, Floats]:
        """Returns phi·Pn, and the skew: the turn from the neutral axis's normal to the moment it resists."""
        P, moment, _ = self.model.resultants(self.normal(bearing), stage)
        return self.phi(stage) * P, wrapped(self.bearing_of(moment) - bearing)

    def estimate(self, P: Floats, load: Floats) -> SurfacePoints:
        """Returns, roughly, the point that carries P and resists a moment on the bearing `load`."""
        levels, skew, stage = self._chart
        i, down = _cell(np.interp(P, levels, np.arange(len(levels))), len(levels))
        j, across = _cell((wrapped(load) - _BEARINGS[0]) / (_BEARINGS[1] - _BEARINGS[0]), len(_BEARINGS))

        def read(table: Floats) -> Floats:
            upper, lower = (table[k, j] * (1 - across) + table[k, j + 1] * across for k in (i, i + 1))
            value: Floats = upper * (1 - down) + lower * down
            return value

        return SurfacePoints(load - read(skew), read(stage))

    @cached_property
    def axial_limits(self) -> tuple[float, float]:
        """The range of phi·Pn within which the section resists a moment in every direction."""
        return self._axial_limit(PURE_TENSION), self._axial_limit(SQUASH)

    @cached_property
    def fold_range(self) -> tuple[float, float]:
        """The range of P in which phi may fall faster than Pn grows, so that one load meets the surface thrice.

        Only the band in which phi varies can fold. It is meshed finely, because the fold of a flanged wall is narrow.
        """
        reduction = self.reduction
        if reduction.slope == 0:
            return np.inf, -np.inf
        band = self.model.stage_of(np.linspace(reduction.eps_tension, reduction.eps_compression, _FOLD_STAGES))
        bearings, stages = np.meshgrid(_FOLD_BEARINGS, band, indexing="ij")
        design, skew = (values.reshape(stages.shape) for values in self.at(bearings.ravel(), stages.ravel()))
        mesh = np.array([design, design / self.phi(stages), bearings + skew])

        doubtful = np.zeros_like(design[1:, 1:], dtype=bool)
        across, down = np.diff(mesh, axis=1), np.diff(mesh, axis=2)
        for by_bearing, by_stage in product((across[..., :-1], across[..., 1:]), (down[:, :-1], down[:, 1:])):
            # The changes along a line of constant load bearing, seen from each corner of a cell.
            design_rise, nominal_rise = by_stage[:2] * by_bearing[2] - by_bearing[:2] * by_stage[2]
            doubtful |= design_rise < _LEAST_GAIN * nominal_rise
        loads = np.array([design[:-1, :-1], design[:-1, 1:], design[1:, :-1], design[1:, 1:]])[:, doubtful]
        if not (loads > 0).any():  # in tension, a falling phi only helps phi·Pn to grow
            return np.inf, -np.inf
        return float(loads.min() * (1 - _FOLD_MARGIN)), float(loads.max() * (1 + _FOLD_MARGIN))

    def _axial_limit(self, end: float) -> float:
        """Returns the first load, going towards `end`, at which some neutral axis stops resisting any moment; or NaN.

        With the steel centred on the concrete that is the end itself. Otherwise the tip of the surface leans off the P
        axis, and beyond this load the contour no longer surrounds the origin.
        """
        normal = self.normal(_LIMIT_BEARINGS)
        stage = np.full(len(_LIMIT_BEARINGS), end)
        rounding = _ROUNDING * self.model.span * np.sqrt(self.section.outline.area)

        def resistance(stage: Floats, normal: Floats) -> Floats:
            along: Floats = (self.model.resultants(normal, stage).moment * normal).sum(axis=0)
            return along

        leaning = resistance(stage, normal) < -rounding
        if leaning.any():
            normals, ends = normal[:, leaning], stage[leaning]
            # In pure bending every neutral axis resists a moment.
            whole = np.full_like(ends, PURE_TENSION), np.full_like(ends, SQUASH)
            middle = self.model.stage_at(normals, np.zeros_like(ends), *whole)
            stage[leaning] = bracketed_root(lambda x, rows: resistance(x, normals[:, rows]), middle, ends, rounding)
        loads = abs(self.at(_LIMIT_BEARINGS, stage)[0])
        # The worst bearing lies between those tried, so give up as much again as the step to a neighbour.
        worst = loads.argmin()
        limit = 2 * loads[worst] - loads.take([worst - 1, worst + 1], mode="wrap").max()
        return float(np.copysign(np.maximum(limit, 0), 1 if end == SQUASH else -1))

    @cached_property
    def _chart(self) -> _Chart:
        bearings, stages = np.meshgrid(_BEARINGS, STAGES, indexing="ij")
        P, moment, _ = self.model.resultants(self.normal(bearings.ravel()), stages.ravel())
        P = self.phi(stages) * P.reshape(stages.shape)
        P = np.minimum.accumulate(P[:, ::-1], axis=1)[:, ::-1]  # across a fold, keep the deepest neutral axis
        levels = np.concatenate([np.linspace(P.min(), 0, _TENSION_LEVELS, endpoint=False),
                                 np.linspace(0, P.max(), _COMPRESSION_LEVELS)])  # fmt: skip
        levels[[0, -1]] *= 0.999  # at the very tips a moment has no direction

        def by_level(values: Floats) -> Floats:
            return np.array([np.interp(levels, *line) for line in zip(P, values.reshape(P.shape), strict=True)]).T

        stage = by_level(stages)
        My, Mx = by_level(moment[0]), by_level(moment[1])
        skew = wrapped(self.bearing_of(np.array([My.ravel(), Mx.ravel()])).reshape(stage.shape) - _BEARINGS)
        loads = np.maximum.accumulate(_three_turns(_BEARINGS + skew, 2 * np.pi), axis=1)

        def by_load(values: Floats) -> Floats:
            return np.array([np.interp(_BEARINGS, *ring) for ring in zip(loads, _three_turns(values), strict=True)])

        return _Chart(levels, by_load(skew), by_load(stage))


surface_of = lru_cache(maxsize=128)(Surface)


def wrapped(angle: Floats) -> Floats:
    """Returns the same angle between −π and π."""
    return angle - 2 * np.pi * np.rint(angle / (2 * np.pi))


def _cell(position: Floats, nodes: int) -> tuple[Rows, Floats]:
    index = position.astype(np.intp).clip(0, nodes - 2)
    return index, position - index


def _three_turns(rings: Floats, per_turn: float = 0.0) -> Floats:
    return np.hstack([rings[:, :-1] - per_turn, rings[:, :-1], rings + per_turn])
