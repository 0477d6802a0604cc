"""Finds the panels of each pier or spandrel, and the wall that stands above and below them."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from periksa.analysis.attach.areas.cuts import Panel
from periksa.analysis.attach.areas.outlines import TOUCHING, Outlines, along_and_across
from periksa.analysis.export_table import ExportTable, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Rows


class WallPanels:
    """A model's upright areas. A panel is known by its row among the areas."""

    def __init__(self, outlines: Outlines) -> None:
        self.outlines = outlines
        self.thickness = outlines.areas["thickness"]
        walls = np.flatnonzero(outlines.is_wall)
        boxes = outlines.boxes.at(walls).grown(np.fmax(self.thickness[walls] / 2, TOUCHING)[:, None])
        wall, other = outlines.near(boxes, outlines.is_wall & (outlines.areas["concrete"] != 0))
        self._stacked = self._one_on_another(walls[wall], other)
        self.above, self.below = _grouped(*self._stacked), _grouped(*self._stacked[::-1])
        wall, opening = outlines.near(boxes, outlines.is_opening & (outlines.top - outlines.bottom > TOUCHING))
        self.openings = _grouped(walls[wall], opening)

    def of_piers(self, model: Model) -> list[list[int]]:
        """Returns the panels of each pier. One that is drawn over several storeys is in the pier of each."""
        bottom, top = storey_levels(model, model.piers)
        middles, outlines = (bottom + top) / 2, self.outlines
        return [
            own or [area for area in alike if outlines.bottom[area] < middle < outlines.top[area]]
            for (own, alike), middle in zip(self._labelled("pier", model.piers), middles, strict=True)
        ]

    def of_spandrels(self, model: Model) -> list[list[int]]:
        """Returns the panels of each spandrel. ETABS counts a sill with the lintel under it, at the nearest floor."""
        floors = model.stories["elevation"]
        # A panel at mid-height goes with the floor above.
        middles = (self.outlines.bottom + self.outlines.top) / 2 + TOUCHING
        nearest = floors[np.argmin(abs(middles[:, None] - floors), axis=1)] if len(floors) else middles * np.nan
        _, tops = storey_levels(model, model.spandrels)
        return [
            [area for area in alike if nearest[area] == top] or own
            for (own, alike), top in zip(self._labelled("spandrel", model.spandrels), tops, strict=True)
        ]

    def are_known(self, areas: list[int]) -> bool:
        """Tells whether there are panels, and each has its thickness."""
        return bool(areas and (self.thickness[areas] > 0).all())

    def direction(self, areas: Sequence[int]) -> float:
        """Returns the angle in plan of the line that holds the most of these panels."""
        run = self.outlines.stop[areas] - self.outlines.start[areas]
        angles = np.arctan2(run[:, 1], run[:, 0])
        sizes = np.hypot(*run.T) * (self.outlines.top[areas] - self.outlines.bottom[areas])
        is_parallel = np.abs(np.sin(angles[:, None] - angles)) < 0.01
        return float(angles[np.argmax(is_parallel @ sizes)])

    def turned(self, areas: Sequence[int], angle: float) -> list[Panel]:
        """Returns these areas in axes of which the first lies at this angle in plan, and the third is upright."""
        cos, sin = math.cos(angle), math.sin(angle)
        axes = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        return [Panel((self.outlines.corners(area) @ axes).tolist(), float(self.thickness[area])) for area in areas]

    def openings_in(self, areas: Sequence[int]) -> list[int]:
        return sorted({opening for area in areas for opening in self.openings.get(area, ())})

    def whole_wall(self) -> tuple[Floats, Floats]:
        """Returns, for each panel, the lowest and the highest level that the wall reaches straight below and above."""
        bottom, top = self.outlines.bottom.copy(), self.outlines.top.copy()
        lower, upper = self._stacked
        order = np.argsort(bottom[upper])
        pairs = list(zip(lower[order].tolist(), upper[order].tolist(), strict=True))
        for under, over in pairs:
            bottom[over] = min(bottom[over], bottom[under])
        for under, over in reversed(pairs):
            top[under] = max(top[under], top[over])
        return bottom, top

    def _labelled(self, kind: str, members: ExportTable) -> list[tuple[list[int], list[int]]]:
        """Returns the panels with each member's label: those of its own storey, and those of any."""
        names = self.outlines.areas.names
        has_section = ~names["section"].among("")
        is_real = has_section | ~has_section.any()  # a null area has none, unless no sections were exported
        of_storey, of_label = defaultdict(list), defaultdict(list)
        for area in np.flatnonzero(self.outlines.is_wall & is_real & ~names[kind].among("")).tolist():
            of_storey[name_key(names["story"][area]), name_key(names[kind][area])].append(area)
            of_label[name_key(names[kind][area])].append(area)
        storeys, labels = (map(name_key, members.names[column].tolist()) for column in ("story", "label"))
        return [(of_storey[storey, label], of_label[label]) for storey, label in zip(storeys, labels, strict=True)]

    def _one_on_another(self, lower: Rows, upper: Rows) -> tuple[Rows, Rows]:
        """Returns those of the pairs in which the upper panel stands on the lower, over some length."""
        outlines = self.outlines
        start, stop = outlines.start[lower], outlines.stop[lower]
        (u0, v0), (u1, v1) = (along_and_across(ends[upper], start, stop) for ends in (outlines.start, outlines.stop))
        shared = np.minimum(np.maximum(u0, u1), np.hypot(*(stop - start).T)) - np.maximum(np.minimum(u0, u1), 0)
        is_in_plane = np.maximum(abs(v0), abs(v1)) <= np.fmax(self.thickness[lower] / 2, TOUCHING)
        rises = (outlines.bottom[upper] > outlines.bottom[lower]) & (outlines.top[upper] > outlines.top[lower])
        stands = is_in_plane & (shared > TOUCHING) & rises & (outlines.bottom[upper] <= outlines.top[lower] + TOUCHING)
        return lower[stands], upper[stands]


def storey_levels(model: Model, members: ExportTable) -> tuple[Floats, Floats]:
    """Returns the levels of the bottom and the top of each member's storey."""
    top = of_storeys(model, members, "elevation")
    return top - of_storeys(model, members, "height"), top


def of_storeys(model: Model, members: ExportTable, column: str) -> Floats:
    """Returns one column of the storeys, for each member."""
    storeys = members.names["story"]
    known = dict(zip(map(name_key, model.stories.names["name"].tolist()), model.stories[column], strict=True))
    return np.array([known.get(name_key(name), np.nan) for name in storeys.values], float)[storeys.codes]


def _grouped(keys: Rows, values: Rows) -> dict[int, list[int]]:
    groups: dict[int, list[int]] = {}
    for key, value in zip(keys.tolist(), values.tolist(), strict=True):
        groups.setdefault(key, []).append(value)
    return groups
