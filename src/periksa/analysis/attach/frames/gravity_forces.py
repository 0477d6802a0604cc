"""Reads from a beam's shears and moments where something holds it up."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.frames.lines import ON_LINE, Lines
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask
from periksa.design.export_rules.frames import frame_rules

_WITHIN = 0.1  # mm by which the end of a line is moved into it, to keep it apart from the next line's


class _Diagram(NamedTuple):
    marks: Floats
    is_end: Mask  # of a line
    shear: Floats  # negative where the moment grows along the ruler
    moment: Floats


class GravityForces:
    """The forces on beams under dead load, or else the mean of the combinations, in which sway largely cancels.

    An answer is None where the forces do not tell.
    """

    def __init__(self, model: Model, lines: Lines) -> None:
        self._model, self._lines, self._rules = model, lines, frame_rules().carrying
        self.are_given = len(model.forces) > 0

    def holds_end(self, low: float, high: float, side: int) -> bool | None:
        """Tells whether one end of a stretch is held up, rather than loaded. `side` is 0 for the low end."""
        if not self.are_given:
            return None
        marks, _, shear, moment = self._between(low, high)
        if len(marks) < 2 or abs(marks[-side] - (high if side else low)) > (high - low) * self._rules.near_end:
            return None
        reaction, notable = shear[-side] * (1 if side else -1), self._rules.notable
        bends = moment.max() > 0 or moment[-side] < notable * moment.min()  # as a free end does not
        if reaction > notable * np.abs(shear).max() and bends:
            return True
        return False if reaction < 0 else None

    def holds_within(self, low: float, high: float, mark: float) -> bool | None:
        """Tells whether a stretch hogs over a point within it, rather than sags under it."""
        if not self.are_given:
            return None
        marks, is_end, shear, moment = self._between(low, high)
        # The two rows of a meshed beam at one station are averaged, and so show neither side.
        is_clear = is_end | (np.abs(marks - mark) > frame_rules().spans.touch)
        before, after = np.flatnonzero(is_clear & (marks < mark)), np.flatnonzero(is_clear & (marks > mark))
        if not (len(before) and len(after)):
            return None
        at_mark, shears = np.interp(mark, marks, moment), (shear[before[-1]], shear[after[0]])
        if at_mark < 0 and shears[0] > 0 > shears[1]:
            return True if shears[0] - shears[1] > self._rules.notable * np.abs(shear).max() else None
        is_known = np.abs(marks - mark).min() <= frame_rules().stations.gap
        return False if is_known and at_mark > 0 and shears[0] < 0 < shears[1] else None

    def sags(self, low: float, high: float) -> bool:
        """Tells whether a stretch sags notably, as a cantilever does not."""
        moment = self._between(low, high).moment if self.are_given else np.zeros(0)
        return bool(moment.max(initial=0) > -self._rules.notable * moment.min(initial=0))

    def _between(self, low: float, high: float) -> _Diagram:
        begin, end = np.searchsorted(self._diagram.marks, (low, high))
        return _Diagram._make(column[begin:end] for column in self._diagram)

    @cached_property
    def _diagram(self) -> _Diagram:
        forces, cases, lines = self._model.forces, self._model.cases, self._lines
        is_usable = lines.is_beam[forces["member"]] & ~np.isnan(forces["station"] + forces["V2"] + forces["M3"])
        dead = cases.where(cases.names["load"].among(*self._rules.loads)).names["name"].tolist()
        chosen = is_usable & forces.names["case"].among(*dead)
        if not chosen.any():
            chosen = is_usable & forces.names["case_type"].among("combination")
        line = forces["member"][chosen]
        stations = np.clip(forces["station"][chosen], _WITHIN, lines.length[line] - _WITHIN)
        marks, first, place = np.unique(lines.mark(line, stations).round(2), return_index=True, return_inverse=True)
        is_end = np.minimum(stations[first], lines.length[line[first]] - stations[first]) < ON_LINE
        counts = np.bincount(place)
        shear = np.bincount(place, forces["V2"][chosen] * lines.sense[line]) / counts
        return _Diagram(marks, is_end, shear, np.bincount(place, forces["M3"][chosen]) / counts)
