"""Gathers all that the tables say of each beam, column, brace, pier and spandrel, and ties their forces to them."""

import math

import numpy as np

from periksa.analysis.assembly.geometry import ENDS, Points, complete_from_ends, connected_members, number_joints
from periksa.analysis.assembly.register import Register
from periksa.analysis.assembly.sections import has_section, material_properties
from periksa.analysis.export_table import ExportRow, ExportTable, distinct
from periksa.analysis.files.headers import fold
from periksa.analysis.raw_table import RawTable, RowOrigin, records_of
from periksa.common.diagnostics import Diagnostic

_ASSIGNMENTS = ("members", "assignments", "end_offsets", "local_axes", "material_overwrites")
_KINDS = {"beam": "beam", "column": "column", "brace": "brace", "line": "null", "null": "null", "none": "null"}
_NAMES = "name story label unique kind section shape material"
_NUMBERS = f"depth width concrete fc length offset_i offset_j angle {' '.join(ENDS)}"


def gather_members(tables: list[RawTable], points: Points) -> Register:
    """Returns the frame members, each with its ends and its assignments."""
    register = Register("member", "story", "label")
    for record, origin in connected_members(tables, points):
        register.add(record, origin)
    for record, origin in records_of(tables, *_ASSIGNMENTS):
        record.pop("shape", None)
        if kind := _KINDS.get(fold(record.pop("kind", ""))):
            record["kind"] = kind
        if not has_section(record):
            record.pop("section", None)
        if fold(record.get("material", "")) in ("default", "none", "fromsection"):
            del record["material"]
        register.add(record, origin)
    return register


def link_to_members(forces: list[RawTable], register: Register) -> None:
    """Replaces `story` and `label` with `member`, a row of the register, which gains any member that it lacked."""
    for raw in forces:
        members, which = distinct(raw.table.names.pop("story"), raw.table.names.pop("label"))
        kind = raw.found.kind.removesuffix("_forces")
        about = {"kind": kind} if kind in ("beam", "column", "brace") else {}
        origin = RowOrigin(raw)
        rows = [register.add({"story": story, "label": label, **about}, origin) for story, label in members]
        raw.table.columns["member"] = np.array(rows, np.int32)[which]


def angles_are_listed(tables: list[RawTable]) -> bool:
    """Tells whether a member with no angle is known to be unrotated: only the rotated ones are ever listed."""
    return any(raw.found.kind == "local_axes" or raw.found.is_whole_model for raw in tables)


def member_table(register: Register, sections: Register, materials: Register, angles_listed: bool) -> ExportTable:
    """Returns the frame members, each with the sizes of its section and the strength of its material."""
    for member in register.records:
        complete_from_ends(member)
        member["name"] = _member_name(member)
        member |= _properties(member, sections.get(member.get("section", "")), materials)
        if fold(member.get("advanced", "")) == "yes":  # advanced axes are not read
            member["angle"] = math.nan
        elif angles_listed:
            member.setdefault("angle", 0.0)
    table = ExportTable.of(register.records, _NAMES, _NUMBERS)
    table.columns["angle"] = np.mod(table["angle"], math.tau)
    number_joints(table)
    return table


def wall_table(
    tables: list[RawTable], forces: list[RawTable], kind: str, sizes: str, notes: list[Diagnostic]
) -> ExportTable:
    """Returns the piers or the spandrels, and links their forces to them. `sizes` names their columns of numbers."""
    register = Register(kind, "story", "label", notes=notes)
    for record, origin in records_of(tables, f"{kind}_sections"):
        register.add(record, origin)
    link_to_members(forces, register)
    named = [{**wall, "name": _member_name(wall)} for wall in register.records]
    return ExportTable.of(named, "name story label material", sizes)


def _properties(member: ExportRow, section: ExportRow, materials: Register) -> ExportRow:
    """Returns what a member takes from its section, and from the material that overwrites the section's."""
    sizes = {column: section[column] for column in ("shape", "depth", "width") if column in section}
    is_overwritten = "material" in member and fold(member["material"]) != fold(section.get("material", ""))
    if is_overwritten:
        return sizes | material_properties(materials.get(member["material"]))
    return sizes | {column: section[column] for column in ("material", "concrete", "fc") if column in section}


def _member_name(member: ExportRow) -> str:
    return f"{member['story']}/{member['label']}" if member.get("story") else str(member["label"])
