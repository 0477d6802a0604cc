"""Measures each pier's heights: of the whole wall, between the floors that hold it, and beside an opening."""

import numpy as np

from periksa.analysis.attach.areas.outlines import TOUCHING
from periksa.analysis.attach.areas.panels import WallPanels, of_storeys, storey_levels
from periksa.analysis.attach.nearby import Extents, touching
from periksa.analysis.attach.notes import Notes
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask


def pier_heights(model: Model, panels: WallPanels, areas_of: list[list[int]], notes: Notes) -> dict[str, Floats]:
    """Returns the measures of each pier, given its panels. One without panels is known by its storey and its label."""
    piers, outlines = model.piers, panels.outlines
    pier = np.repeat(np.arange(len(piers)), [len(areas) for areas in areas_of])
    area = np.array([area for areas in areas_of for area in areas], np.intp)

    def between(bottom: Floats, top: Floats) -> Extents:
        """Returns, for each pier, the least of `bottom` and the greatest of `top` over its panels."""
        low, high = np.full((2, len(piers), *bottom.shape[1:]), np.nan)
        np.fmin.at(low, pier, bottom[area])
        np.fmax.at(high, pier, top[area])
        return Extents(low, high)

    boxes, whole = between(*outlines.boxes), between(*panels.whole_wall())
    own, storey = (boxes.high - boxes.low)[:, 2], of_storeys(model, piers, "height")
    is_drawn = ~np.isnan(own)
    unheld = _unheld_height(model, panels, areas_of, boxes)
    is_taller = unheld > np.fmax(own, storey) + TOUCHING
    notes.about("areas.not_held", piers.where(is_taller).names["name"].tolist())
    supported = np.where(is_taller, unheld, np.where(own > storey + TOUCHING, own, storey))
    by_label, is_broken = _height_of_label(model)
    notes.about("areas.broken_label", piers.where(is_broken & ~is_drawn).names["name"].tolist())
    return {
        "supported_height": supported,
        "total_height": np.where(is_drawn, np.fmax(whole.high - whole.low, supported), by_label),
        "segment_height": np.where(own < storey - TOUCHING, own, np.nan),
    }


def _height_of_label(model: Model) -> tuple[Floats, Mask]:
    """Returns the height over all the storeys that have each pier's label, and whether some between them lack it."""
    labels = model.piers.names["label"]
    bottom, top = storey_levels(model, model.piers)
    lowest, highest = np.full(len(labels.values), np.inf), np.full(len(labels.values), -np.inf)
    with np.errstate(invalid="ignore"):  # one storey that is unknown leaves the whole height unknown
        np.maximum.at(highest, labels.codes, top)
        np.minimum.at(lowest, labels.codes, bottom)
    height = (highest - lowest)[labels.codes]
    return height, height > np.bincount(labels.codes, top - bottom)[labels.codes] + TOUCHING


def _unheld_height(model: Model, panels: WallPanels, areas_of: list[list[int]], boxes: Extents) -> Floats:
    """Returns the height of each pier together with those that it joins at levels where nothing holds the wall."""
    bottom, top = boxes.low[:, 2].copy(), boxes.high[:, 2].copy()
    pier_of = {area: pier for pier, areas in enumerate(areas_of) for area in areas}
    free = np.flatnonzero(~_is_held(model, panels, areas_of, boxes))
    joined = [
        (lower, pier_of[over])
        for lower in free[np.argsort(top[free])].tolist()
        for area in areas_of[lower]
        for over in panels.above.get(area, ())
        if pier_of.get(over, lower) != lower
    ]
    for lower, upper in joined:
        bottom[upper] = min(bottom[upper], bottom[lower])
    for lower, upper in reversed(joined):
        top[lower] = max(top[lower], top[upper])
    return top - bottom


def _is_held(model: Model, panels: WallPanels, areas_of: list[list[int]], boxes: Extents) -> Mask:
    """Returns which piers have a floor, a beam or another wall beside their top. All do, if no slabs are drawn."""
    outlines, members = panels.outlines, model.members
    is_held = np.full(len(areas_of), not outlines.is_slab.any())
    thickest = np.array([np.fmax.reduce(panels.thickness[areas], initial=TOUCHING) for areas in areas_of])
    tops = Extents(np.column_stack([boxes.low[:, :2], boxes.high[:, 2]]), boxes.high).grown(thickest[:, None])
    ends = (np.stack([members[f"{axis}{end}"] for axis in "xyz"], axis=1) for end in "ij")
    is_held[touching(tops, Extents.around(*ends).at(~members.names["kind"].among("column")))[0]] = True
    is_held[outlines.near(tops, ~outlines.is_wall & ~outlines.is_opening)[0]] = True
    pier, wall = outlines.near(tops, outlines.is_wall)
    is_beside = outlines.bottom[wall] < boxes.high[pier, 2] - TOUCHING
    for each, other in zip(pier[is_beside].tolist(), wall[is_beside].tolist(), strict=True):
        is_held[each] |= other not in areas_of[each]
    return is_held
