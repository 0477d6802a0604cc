"""Gathers the walls, the slabs and the openings, each with its section and its corners."""

import math

import numpy as np

from periksa.analysis.assembly.geometry import SLOPE, Points
from periksa.analysis.assembly.joints import answer
from periksa.analysis.assembly.register import Register, full_name
from periksa.analysis.assembly.sections import is_named, material_properties
from periksa.analysis.export_table import ExportRow, ExportTable
from periksa.analysis.raw_table import RawTable, of_kind, records_of
from periksa.common.arrays import Floats
from periksa.common.diagnostics import Diagnostic

_NAMES = "name story label kind section material pier spandrel"

_Outlines = dict[int, list[ExportRow]]  # the corners of each area, by its row


def read_areas(
    tables: list[RawTable], points: Points, materials: Register, notes: list[Diagnostic]
) -> tuple[ExportTable, ExportTable]:
    """Returns the areas, and their corners."""
    sections = Register("section", "name", notes=notes)
    for record, origin in records_of(tables, "area_sections"):
        sections.add(record, origin)
    register = Register("area", "story", "label", notes=notes)
    for record, origin in records_of(tables, "area_assignments"):
        unassigned = [column for column in ("section", "pier", "spandrel") if not is_named(record.get(column, ""))]
        register.add({column: value for column, value in record.items() if column not in unassigned}, origin)
    corners = _corner_table(_drawn_outlines(tables, points, register))
    for area, tilt in zip(register.records, _tilts(corners, len(register.records)).tolist(), strict=True):
        section = sections.get(area.get("section", ""))
        area |= {column: section[column] for column in ("material", "thickness") if column in section}
        area |= material_properties(materials.get(area.get("material", "")))
        area |= {"name": full_name(area), "kind": _kind(area, tilt)}
    return ExportTable.of(register.records, _NAMES, "thickness concrete fc"), corners


def _drawn_outlines(tables: list[RawTable], points: Points, register: Register) -> _Outlines:
    """Returns the outlines that model files give. Of two files, the first counts."""
    outlines: _Outlines = {}
    for raw in of_kind(tables, "area_corners"):
        drawn: _Outlines = {}
        for corner, origin in raw.records():
            points.mention(corner["point_story"], corner["point"], corner, origin)
            area = register.add({"story": corner["story"], "label": corner["label"]}, origin)
            drawn.setdefault(area, []).append(corner)
        outlines = drawn | outlines
    return outlines


def _corner_table(outlines: _Outlines) -> ExportTable:
    areas = sorted(outlines)
    corners = ExportTable.of([corner for area in areas for corner in outlines[area]], "", "x y z")
    corners.columns["area"] = np.repeat(np.array(areas, np.int32), [len(outlines[area]) for area in areas])
    return corners


def _tilts(corners: ExportTable, areas: int) -> Floats:
    """Returns the angle of each area to the horizontal, or NaN if it has no outline or no size."""
    area, places = corners["area"], np.stack([corners[axis] for axis in "xyz"], axis=1)
    # The triangles that fan out from the first corner add up to the area's normal.
    spokes = places - places[np.searchsorted(area, area)]
    normals = np.zeros((areas, 3))
    np.add.at(normals, area[1:], np.cross(spokes[:-1], spokes[1:]))
    tilts = np.arctan2(np.hypot(normals[:, 0], normals[:, 1]), np.abs(normals[:, 2]))
    return np.where(normals.any(1), tilts, np.nan)


def _kind(area: ExportRow, tilt: float) -> str:
    """Returns what an area is by its slope. A ramp, a stair and an area with no section are `other`."""
    if answer(area.get("opening", "")) == 1:
        return "opening"
    if "section" not in area:
        return "other"
    return "slab" if math.sin(tilt) <= SLOPE else "wall" if math.cos(tilt) <= SLOPE else "other"
