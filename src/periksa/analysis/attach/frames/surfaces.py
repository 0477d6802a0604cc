"""Reads a model's areas as what may hold a beam or a column: walls as boxes, and floors as outlines."""

from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.frames.lines import ON_LINE
from periksa.analysis.attach.nearby import Extents, counted_out, touching
from periksa.analysis.export_table import run_starts
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask, Rows


class WallBoxes(NamedTuple):
    """Wall panels, each as an upright box."""

    centre: Floats  # x and y
    along: Floats  # the direction of its length in plan
    half: Floats  # of its length and its thickness
    bounds: Extents

    @property
    def foot(self) -> Floats:
        return self.bounds.low[:, 2]

    @property
    def top(self) -> Floats:
        return self.bounds.high[:, 2]


class Surfaces:
    """The walls and the floors of a model."""

    def __init__(self, model: Model) -> None:
        corners, kinds = model.area_corners, model.areas.names["kind"]
        self._points = points = np.stack([corners[axis] for axis in "xyz"], axis=1)
        self._firsts = firsts = run_starts(corners["area"])
        self._counts = np.diff(firsts, append=len(points))
        areas = corners["area"][firsts].astype(np.intp)
        self._bounds = Extents(np.minimum.reduceat(points, firsts), np.maximum.reduceat(points, firsts))
        is_placed = np.isfinite(self._bounds.high).all(axis=1)
        is_level = self._bounds.high[:, 2] - self._bounds.low[:, 2] < ON_LINE
        self._slabs = np.flatnonzero(kinds.among("slab")[areas] & is_placed)
        self._openings = np.flatnonzero(kinds.among("opening")[areas] & is_placed & is_level)
        walls = np.flatnonzero(kinds.among("wall")[areas] & is_placed)
        self.walls = self._wall_boxes(walls, np.nan_to_num(model.areas["thickness"][areas[walls]]))

    def slab_levels(self, boxes: Extents) -> tuple[Rows, Floats]:
        """Returns each box beside the height of each level slab that it touches."""
        rows, slabs = touching(boxes, self._boxes(self._slabs))
        low, high = (corner[self._slabs[slabs], 2] for corner in self._bounds)
        return rows[high - low < ON_LINE], high[high - low < ON_LINE]

    def in_slab(self, points: Floats) -> Mask:
        """Tells which points lie in a slab or on its edge, and not within an opening."""
        return self._in_any(self._slabs, points, edges=True) & ~self._in_any(self._openings, points, edges=False)

    def walls_at(self, points: Floats) -> tuple[Rows, Rows]:
        """Returns each point beside each wall that it lies in."""
        walls = self.walls
        rows, wall = touching(Extents.around(points, points, ON_LINE), walls.bounds)
        is_within = (
            np.abs(in_axes(points[rows, :2] - walls.centre[wall], walls.along[wall])) <= walls.half[wall] + ON_LINE
        )
        return rows[is_within.all(axis=1)], wall[is_within.all(axis=1)]

    def _boxes(self, outlines: Rows) -> Extents:
        return Extents(self._bounds.low[outlines] - ON_LINE, self._bounds.high[outlines] + ON_LINE)

    def _wall_boxes(self, walls: Rows, thickness: Floats) -> WallBoxes:
        low, high = (corner[walls] for corner in self._bounds)
        centre, diagonal = (low + high)[:, :2] / 2, (high - low)[:, :2]
        # A wall runs along one of the two diagonals of its bounds in plan, and its corners tell which.
        wall, step = counted_out(self._counts[walls])
        slant = np.bincount(
            wall, (self._points[self._firsts[walls][wall] + step, :2] - centre[wall]).prod(axis=1), len(walls)
        )
        diagonal[slant < 0, 1] *= -1
        length = np.maximum(np.hypot(*diagonal.T), 1e-9)
        margin = thickness[:, None] / 2 * [1, 1, 0]
        half = np.stack([length, thickness], axis=1) / 2
        return WallBoxes(centre, diagonal / length[:, None], half, Extents(low - margin, high + margin))

    def _in_any(self, outlines: Rows, points: Floats, edges: bool) -> Mask:
        rows, found = touching(Extents(points, points), self._boxes(outlines))
        firsts, counts = self._firsts[outlines[found]], self._counts[outlines[found]]
        pair, step = counted_out(counts)
        one, other = (
            self._points[firsts[pair] + corner, :2] - points[rows[pair], :2]
            for corner in (step, (step + 1) % counts[pair])
        )
        side = other - one
        # A point is inside if a ray from it along X crosses the outline an odd number of times.
        crosses = ((one[:, 1] > 0) != (other[:, 1] > 0)) & ((cross(one, other) > 0) == (side[:, 1] > 0))
        share = np.clip(-(one * side).sum(axis=1) / np.maximum((side * side).sum(axis=1), 1e-9), 0, 1)
        is_on_edge = np.bincount(pair, np.hypot(*(one + share[:, None] * side).T) <= ON_LINE, len(rows)) > 0
        is_inside = np.where(is_on_edge, edges, np.bincount(pair, crosses, len(rows)) % 2 == 1)
        return np.bincount(rows[is_inside], minlength=len(points)) > 0


def cross(one: Floats, other: Floats) -> Floats:
    """Returns the cross products of vectors in plan."""
    return one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]


def in_axes(vectors: Floats, along: Floats) -> Floats:
    """Returns vectors in plan as their parts along a direction and across it."""
    return np.stack([vectors[:, 0] * along[:, 0] + vectors[:, 1] * along[:, 1], cross(along, vectors)], axis=1)


def in_plan(vectors: Floats) -> Floats:
    """Returns the directions of vectors in plan."""
    return vectors[:, :2] / np.maximum(np.hypot(vectors[:, :1], vectors[:, 1:2]), 1e-12)
