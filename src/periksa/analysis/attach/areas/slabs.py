"""Gives each beam of a model the slab that it carries as a flange.

A flange strengthens a beam in sagging, and so also loads its stirrups and its columns. Neither more nor less of it is
safe, so a beam gets one only where each side plainly has a slab or plainly has none. The rules guard the others.
"""

import math
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.areas.outlines import Outlines, along_and_across
from periksa.analysis.attach.frames.frame import Frame
from periksa.analysis.attach.frames.members import FrameMembers
from periksa.analysis.attach.nearby import Extents, touching
from periksa.analysis.attach.notes import Notes
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Rows
from periksa.design.export_rules.walls import wall_rules

_SIDES = np.array([1.0, -1.0])  # left, then right
_AT_ONCE = 500  # beams, to bound the memory that the search takes


class _Spans(NamedTuple):
    start: Floats
    stop: Floats
    width: Floats

    def at(self, rows: Rows) -> "_Spans":
        return _Spans(self.start[rows], self.stop[rows], self.width[rows])

    def beside(self, distances: Floats) -> Floats:
        """Returns points at these distances from each web's face, by beam, side, station and distance."""
        run, stations = self.stop - self.start, np.array(wall_rules().slabs.stations)
        left = np.cross([0, 0, 1], run) / np.maximum(np.hypot(run[:, 0], run[:, 1]), 1)[:, None]
        on_axis = self.start[:, None] + stations[:, None] * run[:, None]
        sideways = _SIDES[:, None] * (self.width[:, None, None] / 2 + distances)
        points: Floats = on_axis[:, None, :, None] + sideways[:, :, None, :, None] * left[:, None, None, None]
        return points


def add_slabs(model: Model, frame: Frame, beams: FrameMembers, notes: Notes) -> None:
    """Adds the slab's inputs to the beams, and notes those whose slab is not plain."""
    if not (beams and model.areas.names["kind"].among("slab").any()):
        return
    rules, rows, outlines = wall_rules().slabs, beams.model_rows, Outlines(model)
    spans = _Spans(frame.start[beams.parts], frame.stop[beams.parts], model.members["width"][rows])
    sides, thickness, clear = np.empty((3, len(rows)))
    for batch in np.array_split(np.arange(len(rows)), 1 + len(rows) // _AT_ONCE):
        sides[batch], thickness[batch], clear[batch] = _slabs_beside(spans.at(batch), spans, outlines)

    is_plain = (sides > 0) & (clear >= rules.distances[0]) & (thickness < model.members["depth"][rows])
    is_plain &= (thickness >= rules.thinnest) & (thickness <= rules.thickest)
    inputs = rules.inputs
    words = dict(enumerate(inputs.words, 1))
    beams.words[inputs.shape] = [words.get(count, "") for count in np.where(is_plain, sides, 0).tolist()]
    given = {inputs.thickness: thickness, inputs.clear: clear, inputs.sides: sides, inputs.modelled: thickness}
    beams.inputs |= {name: np.where(is_plain, values, np.nan) for name, values in given.items()}
    notes.about("areas.flanges", beams.named(is_plain))
    notes.about("areas.no_flanges", beams.named(~is_plain & (sides != 0)))


def _slabs_beside(spans: _Spans, all_spans: _Spans, outlines: Outlines) -> tuple[Floats, Floats, Floats]:
    """Returns the sides that have a slab, its least thickness, and the least clear distance to the next web.

    The sides are NaN where one has a slab along part of the span, or a floor that is no concrete slab.
    """
    distances = np.array(wall_rules().slabs.distances)
    found = _thickness_at(spans.beside(distances), outlines)  # by beam, side, station and distance
    has_slab, is_bare = np.min(found[..., 0], axis=2) > 0, np.max(found[..., 0], axis=2) == 0
    sides = np.where((has_slab | is_bare).all(axis=1), has_slab.sum(axis=1), np.nan)

    is_reached = np.logical_and.accumulate(found > 0, axis=3) & has_slab[..., None, None]
    reach = np.where(is_reached, distances, 0).max(axis=3).min(axis=2)
    to_web = _to_next_web(spans, all_spans)
    # A slab that ends in the open is as wide as one that is shared with a web twice as far away.
    runs_to_web = (reach == distances[-1]) & ~np.isnan(to_web)
    by_side = np.where(runs_to_web, to_web, np.fmin(to_web, 2 * reach))
    clear = np.where(has_slab, by_side, np.inf).min(axis=1)

    is_flange = is_reached & (distances <= np.fmax(clear / 2, distances[0])[:, None, None, None])
    return sides, np.where(is_flange, found, np.inf).min(axis=(1, 2, 3)), clear


def _thickness_at(points: Floats, outlines: Outlines) -> Floats:
    """Returns the concrete slab's thickness at each point: 0 where there is no floor, and NaN for another floor."""
    areas, level = outlines.areas, wall_rules().slabs.level
    thickness = np.where(outlines.is_slab & (areas["concrete"] == 1), areas["thickness"], np.nan)
    is_hole = outlines.is_opening & (outlines.top - outlines.bottom <= level)
    is_floor = outlines.is_drawn & ~outlines.is_wall & ~outlines.is_opening
    point, area = outlines.covering(points.reshape(-1, 3), is_floor | is_hole, level)
    found = np.zeros(math.prod(points.shape[:-1]))
    found[point] = np.nan
    np.fmin.at(found, point, thickness[area])
    found[point[is_hole[area]]] = 0
    return found.reshape(points.shape[:-1])


def _to_next_web(spans: _Spans, others: _Spans) -> Floats:
    """Returns the least clear distance to a beam that runs alongside, by beam and side. NaN if there is none."""
    rules = wall_rules().slabs
    ends = spans.beside(np.array([rules.farthest_web])).reshape(len(spans.width), -1, 3)
    around = Extents(ends.min(axis=1), ends.max(axis=1)).grown(rules.level)
    beam, other = touching(around, Extents.around(others.start, others.stop))
    own, others = spans.at(beam), others.at(other)
    (u0, v0), (u1, v1) = (along_and_across(each, own.start, own.stop) for each in (others.start, others.stop))
    length, webs = np.hypot(*(own.stop - own.start).T[:2]), (own.width + others.width) / 2
    is_alongside = abs(v1 - v0) < math.tan(rules.skew) * abs(u1 - u0)
    nearest = np.full((len(spans.width), len(_SIDES)), np.nan)
    for station in rules.stations:
        share = (station * length - u0) / np.where(is_alongside, u1 - u0, np.nan)
        offset = v0 + share * (v1 - v0)
        is_met = (share >= 0) & (share <= 1) & (abs(offset) > webs)
        np.fmin.at(nearest, (beam[is_met], (offset[is_met] < 0).astype(np.intp)), (abs(offset) - webs)[is_met])
    return nearest
