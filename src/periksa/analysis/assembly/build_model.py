"""Joins the tables of all the files into one model."""

from periksa.analysis.assembly import force_signs
from periksa.analysis.assembly.geometry import Points, read_stories
from periksa.analysis.assembly.load_cases import read_combinations, read_load_patterns
from periksa.analysis.assembly.members import angles_are_listed, gather_members, member_table
from periksa.analysis.assembly.result_tables import empty_part, tidy
from periksa.analysis.assembly.sections import read_materials, read_sections
from periksa.analysis.export_table import ExportRow, ExportTable, distinct, name_key
from periksa.analysis.files.known_tables import RESULTS
from periksa.analysis.model import UNKNOWN, Model, RawTable
from periksa.common.diagnostics import note

_PIER_SIZES = "width_bottom thickness_bottom width_top thickness_top angle"
_SPANDREL_SIZES = "length depth_left thickness_left depth_right thickness_right"


def assemble(parts: list[RawTable], cases: dict[str, ExportRow]) -> Model:
    notes = [f"{part.found.place}: {text}" for part in parts for text in part.found.notes]

    def of_kind(*kinds: str) -> list[RawTable]:
        return [part for part in parts if part.found.kind in kinds] or [tidy(empty_part(kinds[0]), cases)]

    def joined(chosen: list[RawTable]) -> ExportTable:
        return ExportTable.joined([part.table for part in chosen])

    materials = read_materials(parts)
    sections = read_sections(parts, materials)
    points = Points(parts, notes)
    register = gather_members(parts, points)
    frame_parts, pier_parts, spandrel_parts = (
        of_kind(*kinds) for kinds in (force_signs.FRAME_FORCES, ("pier_forces",), ("spandrel_forces",))
    )
    force_signs.link(frame_parts, register)
    members = member_table(register, sections, materials, angles_are_listed(parts))
    piers = force_signs.walls(parts, pier_parts, "pier", _PIER_SIZES, notes)
    spandrels = force_signs.walls(parts, spandrel_parts, "spandrel", _SPANDREL_SIZES, notes)
    signed = []
    for chosen in (frame_parts, pier_parts, spandrel_parts):
        force_signs.note_repeats(chosen, notes)
        signed.append(joined(chosen))
        force_signs.note_half_envelopes(signed[-1], notes)
        force_signs.make_compression_positive(signed[-1])
    frame_forces, pier_forces, spandrel_forces = signed
    force_signs.turn_beams_upright(members, frame_forces, notes)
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
        stories=read_stories(parts, notes),
        reactions=joined(of_kind("reactions")),
        base_reactions=joined(of_kind("base_reactions")),
        story_forces=joined(of_kind("story_forces")),
        drifts=joined(of_kind("drifts")),
        modes=joined(of_kind("modes")),
        cases=_all_cases(parts, cases),
        load_patterns=read_load_patterns(parts),
        combinations=read_combinations(parts),
        found=[part.found for part in parts],
        diagnostics=[note(text) for text in notes],
    )


def _all_cases(parts: list[RawTable], defined: dict[str, ExportRow]) -> ExportTable:
    """The cases that are defined, and those that only the results name."""
    cases = dict(defined)
    for part in parts:
        if part.found.kind in RESULTS:
            for name, kind in distinct(part.table.names["case"], part.table.names["case_type"])[0]:
                if cases.get(name_key(name), {}).get("type", UNKNOWN) == UNKNOWN:
                    cases[name_key(name)] = {"name": name, "type": kind}
    return ExportTable.of(list(cases.values()), "name type load")
