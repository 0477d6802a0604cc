"""Joins the tables of all the files into one model."""

import numpy as np

from periksa.analysis.assembly import force_signs
from periksa.analysis.assembly.areas import read_areas
from periksa.analysis.assembly.geometry import Points, read_stories
from periksa.analysis.assembly.joints import join_up, link_to_points, read_supports
from periksa.analysis.assembly.load_cases import all_cases, read_combinations, read_load_patterns
from periksa.analysis.assembly.members import (
    add_releases,
    angles_are_listed,
    gather_members,
    link_to_members,
    member_table,
)
from periksa.analysis.assembly.piers_and_spandrels import wall_table
from periksa.analysis.assembly.result_tables import empty_table, tidy
from periksa.analysis.assembly.sections import read_materials, read_sections
from periksa.analysis.export_table import ExportRow, ExportTable
from periksa.analysis.model import Model
from periksa.analysis.raw_table import RawTable, of_kind

_FRAME_FORCES = ("beam_forces", "column_forces", "brace_forces", "frame_forces")


def assemble(tables: list[RawTable], cases: dict[str, ExportRow]) -> Model:
    """Returns the model that the tables describe, and uses them up. `cases` is what `defined_cases` returns."""
    notes = [note for raw in tables for note in raw.found.diagnostics]

    def results(*kinds: str) -> list[RawTable]:
        """Returns the tables of these kinds, or else an empty one, so that the model has all its columns."""
        return of_kind(tables, *kinds) or [tidy(empty_table(kinds[0]), cases)]

    def joined(kind: str) -> ExportTable:
        return ExportTable.joined([raw.table for raw in results(kind)])

    materials = read_materials(tables, notes)
    sections = read_sections(tables, materials, notes)
    points = Points(tables, notes)

    frame_tables = results(*_FRAME_FORCES)
    register = gather_members(tables, points)
    link_to_members(frame_tables, register)
    members = member_table(register, sections, materials, angles_are_listed(tables))
    add_releases(members, register, tables)
    areas, corners = read_areas(tables, points, materials, notes)
    join_up(members, corners, read_supports(tables, points), tables)
    reactions = joined("reactions")
    link_to_points(reactions, points)

    pier_tables, spandrel_tables = results("pier_forces"), results("spandrel_forces")
    piers = wall_table("pier", tables, pier_tables, areas, materials, notes)
    spandrels = wall_table("spandrel", tables, spandrel_tables, areas, materials, notes)

    frame_forces = force_signs.joined_forces(frame_tables, notes)
    pier_forces = force_signs.joined_forces(pier_tables, notes)
    spandrel_forces = force_signs.joined_forces(spandrel_tables, notes)
    force_signs.turn_beams_upright(members, frame_forces)
    force_signs.note_turned_beams(members, register, notes)
    force_signs.add_station_range(members, frame_forces)
    return Model(
        members=members,
        forces=frame_forces,
        piers=piers,
        pier_forces=pier_forces,
        spandrels=spandrels,
        spandrel_forces=spandrel_forces,
        areas=areas,
        area_corners=corners,
        sections=ExportTable.of(sections.records, "name shape material", "depth width concrete fc fy fyt"),
        materials=ExportTable.of(materials.records, "name type", "concrete fc fy"),
        points=ExportTable.of(points.register.records, "story label unique", "x y z"),
        stories=read_stories(tables, notes),
        reactions=reactions,
        base_reactions=joined("base_reactions"),
        story_forces=joined("story_forces"),
        drifts=joined("drifts"),
        story_masses=ExportTable.of([], "story", "mass"),
        torsion_ratios=_no_results("story direction of", "max average ratio"),
        story_stiffness=_no_results("story", "stiffness_x stiffness_y shear_x shear_y drift_x drift_y"),
        centre_displacements=_no_results("story", "UX UY"),
        beam_design=_no_beam_design(),
        modes=joined("modes"),
        cases=all_cases(tables, cases),
        load_patterns=read_load_patterns(tables),
        combinations=read_combinations(tables),
        found=[raw.found for raw in tables],
        diagnostics=notes,
    )


def _no_results(names: str, numbers: str) -> ExportTable:
    table = ExportTable.of([], f"{names} case case_type step", f"{numbers} step_number")
    table.columns["concurrent"] = np.empty(0, np.bool_)
    return table


def _no_beam_design() -> ExportTable:
    table = ExportTable.of([], "story label section location", "station top bottom shear torsion_long torsion_shear")
    table.columns["member"] = np.empty(0, np.int32)
    return table
