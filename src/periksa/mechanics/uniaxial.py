"""Finds the nominal strength of a column or wall about one axis, for capacity design.

The neutral axis is held parallel to that axis, as the floors hold a wall. Moments are positive in the sense asked for.
"""

from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from periksa.common.arrays import Floats, Mask
from periksa.mechanics.compatibility import STAGES, direction, model_of
from periksa.mechanics.section import Section

Bending = Literal["+Mx", "-Mx", "+My", "-My"]

_ANGLES: dict[Bending, float] = {"+Mx": 0.0, "+My": np.pi / 2, "-Mx": np.pi, "-My": -np.pi / 2}
_RING_POSITIONS = 13
_FINE_STAGES = np.interp(np.linspace(0, 1, 1025), np.linspace(0, 1, len(STAGES)), STAGES)
_ZOOM, _ZOOM_ROUNDS = np.linspace(0, 1, 65), 4
_NEAR = 8  # fine stages; zooming moves a peak by fewer than four


class Capacity(NamedTuple):
    """One value for each row. Beyond pure tension or the squash load, `Mn` is zero and `c` is NaN.

    Just short of them an unsymmetric section resists no moment in one sense. `Mn` is then zero too, never negative.
    Where no solution could be verified, `Mn`, `P` and `c` are all NaN.
    """

    Mn: Floats
    P: Floats
    c: Floats
    angle: Floats  # of the neutral axis's normal, for `compatibility.contributions`


def nominal_moment(section: Section, P: Floats, bending: Bending) -> Capacity:
    """Returns Mn at each P. A ring of bars stands in its weakest position."""
    P = np.atleast_1d(np.asarray(P, dtype=np.float64))
    return _pick([curve.at(P) for curve in _curves(section, bending)], sign=-1)


def largest_moment(section: Section, P_low: Floats, P_high: Floats, bending: Bending) -> Capacity:
    """Returns the largest Mn over each range of P, which may lie inside it. A ring stands in its strongest position."""
    return _extreme(section, P_low, P_high, bending, sign=1)


def smallest_moment(section: Section, P_low: Floats, P_high: Floats, bending: Bending) -> Capacity:
    """Returns the smallest Mn over each range of P. A ring stands in its weakest position."""
    return _extreme(section, P_low, P_high, bending, sign=-1)


def is_beyond(section: Section, P: Floats) -> Mask:
    """Tells which loads lie at or beyond pure tension or the squash load."""
    model = model_of(section)
    beyond: Mask = (model.tension >= P) | (model.squash <= P)
    return beyond


def _extreme(section: Section, P_low: Floats, P_high: Floats, bending: Bending, sign: int) -> Capacity:
    ranges = np.array(np.broadcast_arrays(P_low, P_high), dtype=np.float64).reshape(2, -1)
    low, high = np.sort(ranges, axis=0)
    candidates = []
    for curve in _curves(section, bending):
        ends = np.array(curve.at(np.concatenate([high, low])))
        candidates += [Capacity(*end) for end in np.hsplit(ends, 2)]
        for Mn, P, c, angle in zip(*curve.turning_points(sign, low, high), strict=True):
            inside = (low <= P) & (high >= P)
            candidates.append(Capacity(*np.where(inside, [[max(Mn, 0.0)], [P], [c], [angle]], candidates[0])))
    return _pick(candidates, sign)


def _pick(candidates: list[Capacity], sign: int) -> Capacity:
    """Returns, for each row, the candidate with the largest sign·Mn, or the first that is NaN."""
    stack = np.array(candidates)
    best = (sign * stack[:, 0]).argmax(axis=0)
    return Capacity(*stack[best, :, np.arange(len(best))].T)


class _Curve:
    """The nominal interaction curve for one direction of the neutral axis."""

    def __init__(self, section: Section, angle: float) -> None:
        self.section, self.model, self.angle = section, model_of(section), angle
        self.nodes = self._at_stage(_FINE_STAGES)

    def at(self, P: Floats) -> Capacity:
        above = self.nodes.P.searchsorted(P).clip(1, len(_FINE_STAGES) - 1)
        ends = self.nodes.P[np.array([above - 1, above])]
        stage = self.model.stage_at(self._normal(len(P)), P, _FINE_STAGES[above - 1], _FINE_STAGES[above], ends)
        Mn, _, c, angle = self._at_stage(stage)
        Mn = np.where(np.isnan(stage) & is_beyond(self.section, P), 0.0, Mn.clip(min=0))
        return Capacity(Mn, np.where(np.isnan(Mn), np.nan, P), c, angle)

    def turning_points(self, sign: int, low: Floats, high: Floats) -> Capacity:
        """Returns every local maximum of sign·Mn in or near a range of P.

        They often sit on a kink, so they are found by zooming in, not by slope.
        """
        rise = np.diff(sign * self.nodes.Mn)
        peaks = np.flatnonzero((rise[:-1] > 0) & (rise[1:] <= 0)) + 1
        below, above = (self.nodes.P.take(peaks + away, mode="clip") for away in (-_NEAR, _NEAR))
        peaks = peaks[((low[:, None] <= above) & (high[:, None] >= below)).any(axis=0)]
        stage, reach = _FINE_STAGES[peaks], _FINE_STAGES[peaks + 1] - _FINE_STAGES[peaks]
        for _ in range(_ZOOM_ROUNDS if peaks.size else 0):
            trials = (stage[:, None] + reach[:, None] * (2 * _ZOOM - 1)).clip(STAGES[0], STAGES[-1])
            best = (sign * self._at_stage(trials.ravel()).Mn).reshape(trials.shape).argmax(axis=1)
            stage, reach = trials[np.arange(len(peaks)), best], 2 * reach * _ZOOM[1]
        return self._at_stage(stage)

    def _normal(self, count: int) -> Floats:
        return direction(np.array([self.angle])).repeat(count, axis=1)

    def _at_stage(self, stage: Floats) -> Capacity:
        normal = self._normal(len(stage))
        P, moment, c = self.model.resultants(normal, stage)
        return Capacity((moment * normal).sum(axis=0), P, c, np.full(len(stage), self.angle))


@lru_cache(maxsize=256)
def _curves(section: Section, bending: Bending) -> tuple[_Curve, ...]:
    angles = np.linspace(0, section.free_rotation, _RING_POSITIONS) if section.free_rotation else [_ANGLES[bending]]
    return tuple(_Curve(section, angle) for angle in angles)
