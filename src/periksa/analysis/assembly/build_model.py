"""Joins the tables of all the files into one model."""

from periksa.analysis.assembly import force_signs
from periksa.analysis.assembly.geometry import Points, read_stories
from periksa.analysis.assembly.load_cases import all_cases, read_combinations, read_load_patterns
from periksa.analysis.assembly.members import (
    angles_are_listed,
    gather_members,
    link_to_members,
    member_table,
    wall_table,
)
from periksa.analysis.assembly.result_tables import empty_table, tidy
from periksa.analysis.assembly.sections import read_materials, read_sections
from periksa.analysis.export_table import ExportRow, ExportTable
from periksa.analysis.model import Model
from periksa.analysis.raw_table import RawTable, of_kind

_FRAME_FORCES = ("beam_forces", "column_forces", "brace_forces", "frame_forces")
_PIER_SIZES = "width_bottom thickness_bottom width_top thickness_top angle"
_SPANDREL_SIZES = "length depth_left thickness_left depth_right thickness_right"


def assemble(tables: list[RawTable], cases: dict[str, ExportRow]) -> Model:
    """Returns the model that the tables describe, and uses them up. `cases` is what `defined_cases` returns."""
    notes = [note for raw in tables for note in raw.found.diagnostics]

    def results(*kinds: str) -> list[RawTable]:
        """Returns the tables of these kinds, or else an empty one, so that the model has all its columns."""
        return of_kind(tables, *kinds) or [tidy(empty_table(kinds[0]), cases)]

    def joined(kind: str) -> ExportTable:
        return ExportTable.joined([raw.table for raw in results(kind)])

    materials = read_materials(tables)
    sections = read_sections(tables, materials)
    points = Points(tables, notes)

    frame_tables = results(*_FRAME_FORCES)
    register = gather_members(tables, points)
    link_to_members(frame_tables, register)
    members = member_table(register, sections, materials, angles_are_listed(tables))

    pier_tables, spandrel_tables = results("pier_forces"), results("spandrel_forces")
    piers = wall_table(tables, pier_tables, "pier", _PIER_SIZES, notes)
    spandrels = wall_table(tables, spandrel_tables, "spandrel", _SPANDREL_SIZES, notes)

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
        sections=ExportTable.of(sections.records, "name shape material", "depth width concrete fc"),
        materials=ExportTable.of(materials.records, "name type", "concrete fc"),
        points=ExportTable.of(points.register.records, "story label unique", "x y z"),
        stories=read_stories(tables, notes),
        reactions=joined("reactions"),
        base_reactions=joined("base_reactions"),
        story_forces=joined("story_forces"),
        drifts=joined("drifts"),
        modes=joined("modes"),
        cases=all_cases(tables, cases),
        load_patterns=read_load_patterns(tables),
        combinations=read_combinations(tables),
        found=[raw.found for raw in tables],
        diagnostics=notes,
    )
