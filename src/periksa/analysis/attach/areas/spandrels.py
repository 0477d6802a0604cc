"""Measures each spandrel from its panels, or else from the table of sections, and doubts what is not one plain beam."""

import math

import numpy as np

from periksa.analysis.attach.areas.cuts import Panel, Span, cuts, merged, remainder, total_length
from periksa.analysis.attach.areas.outlines import TOUCHING
from periksa.analysis.attach.areas.panels import WallPanels
from periksa.analysis.attach.areas.piers import Measured, listed
from periksa.analysis.export_table import ExportRow
from periksa.analysis.model import Model
from periksa.common.diagnostics import doubt
from periksa.design.export_rules.walls import wall_rules


def measure_spandrels(model: Model, panels: WallPanels, areas_of: list[list[int]]) -> list[Measured]:
    """Returns the sizes of each spandrel, given its panels."""
    found = []
    for spandrel, areas in zip(model.spandrels.records(), areas_of, strict=True):
        found.append(_as_drawn(spandrel, panels, areas) if panels.are_known(areas) else _as_listed(spandrel))
        _doubt_stub(found[-1])
    return found


def _as_listed(spandrel: ExportRow) -> Measured:
    return Measured(
        {
            "clear_span": listed(spandrel, "length"),
            "depth": listed(spandrel, "depth_left", "depth_right"),
            "thickness": listed(spandrel, "thickness_left", "thickness_right"),
        }
    )


def _as_drawn(spandrel: ExportRow, panels: WallPanels, areas: list[int]) -> Measured:
    axis = panels.direction(areas)
    own, openings = panels.turned(areas, axis), panels.turned(panels.openings_in(areas), axis)
    # The cuts are upright, so the height takes the place of the length.
    upright = cuts(
        *([Panel([each[::-1] for each in p.corners], p.thickness) for p in some] for some in (own, openings))
    )
    depths = [merged(piece.along for piece in pieces) for pieces in upright]
    thickness = min(panel.thickness for panel in own)
    whole, sideways = _extent(own, 0), _extent(own, 1)
    spans = _clear_spans(panels, areas, axis, whole)
    span = min(high - low for low, high in spans)
    depth = min((total_length(parts) for parts in depths if parts), default=math.nan)
    found = Measured({"clear_span": span, "depth": depth, "thickness": thickness})

    if len(spans) > 1 or any(len(parts) != 1 for parts in depths) or total_length([sideways]) > thickness:
        found.doubts.append(doubt("areas.several_beams"))
    elif not openings and not _agrees_with_table(spandrel, own, whole, [total_length(parts) for parts in depths]):
        found.doubts.append(doubt("areas.spandrel_unlike_table"))
    return found


def _extent(panels: list[Panel], axis: int) -> Span:
    places = [corner[axis] for panel in panels for corner in panel.corners]
    return min(places), max(places)


def _clear_spans(panels: WallPanels, areas: list[int], axis: float, whole: Span) -> list[Span]:
    """Returns the parts of a spandrel that span an opening, since its label may run on over the piers."""
    labels = panels.outlines.areas.names["spandrel"]
    for neighbours in (panels.below, panels.above):
        walls = [other for area in areas for other in neighbours.get(area, ()) if not labels[other]]
        clear = remainder(whole, (_extent([each], 0) for each in panels.turned(walls, axis)))
        if clear and total_length(clear) < total_length([whole]) - TOUCHING:
            return clear
    return [whole]


def _agrees_with_table(spandrel: ExportRow, own: list[Panel], whole: Span, depths: list[float]) -> bool:
    tolerance = wall_rules().tolerance
    drawn = {"length": [total_length([whole])], "depth_left": depths, "thickness_left": [p.thickness for p in own]}
    return all(
        min(sizes) * (1 - tolerance) <= spandrel[column] <= max(sizes) * (1 + tolerance)
        for column, sizes in drawn.items()
        if sizes and column in spandrel
    )


def _doubt_stub(found: Measured) -> None:
    span, depth, rules = found.measures["clear_span"], found.measures["depth"], wall_rules().spandrels
    if round(span, 1) < rules.shortest or round(depth, 1) < rules.shallowest:
        found.doubts.append(
            doubt("areas.stub_spandrel", span=round(np.nan_to_num(span)), depth=round(np.nan_to_num(depth)))
        )
