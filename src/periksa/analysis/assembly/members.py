"""The beams, columns and braces, with all that the tables say of each."""

import math

import numpy as np

from periksa.analysis.assembly.geometry import ENDS, Points, complete_from_ends, connected_members, number_joints
from periksa.analysis.assembly.register import Register, records_of
from periksa.analysis.assembly.sections import has_section, material_properties
from periksa.analysis.export_table import ExportRow, ExportTable
from periksa.analysis.files.headers import fold
from periksa.analysis.model import RawTable

_KINDS = {"beam": "beam", "column": "column", "brace": "brace", "line": "null", "null": "null", "none": "null"}
_NAMES = "name story label unique kind section shape material"
_NUMBERS = f"depth width concrete fc length offset_i offset_j angle {' '.join(ENDS)}"


def gather_members(parts: list[RawTable], points: Points) -> Register:
    register = Register("member", "story", "label")
    for record, part in connected_members(parts, points):
        register.add(record, part.found.place)
    for record, part in records_of(parts, "members", "assignments", "end_offsets", "local_axes", "material_overwrites"):
        record.pop("shape", None)
        if kind := _KINDS.get(fold(record.pop("kind", ""))):
            record["kind"] = kind
        if not has_section(record):
            record.pop("section", None)
        if fold(record.get("material", "")) in ("default", "none", "fromsection"):
            del record["material"]
        register.add(record, part.found.place)
    return register


def angles_are_listed(parts: list[RawTable]) -> bool:
    """Whether a member with no angle is known to be unrotated: only the rotated ones are ever listed."""
    return any(part.found.kind == "local_axes" or part.found.is_whole_model for part in parts)


def member_table(register: Register, sections: Register, materials: Register, unrotated: bool) -> ExportTable:
    for member in register.records:
        complete_from_ends(member)
        member["name"] = member_name(member)
        section = sections.get(member.get("section", ""))
        overwritten = "material" in member and fold(member["material"]) != fold(section.get("material", ""))
        inherited = ("shape", "depth", "width") + (() if overwritten else ("material", "concrete", "fc"))
        member |= {column: section[column] for column in inherited if column in section}
        if overwritten:
            member |= material_properties(materials.get(member["material"]))
        if fold(member.get("advanced", "")) == "yes":
            member["angle"] = math.nan
        elif unrotated:
            member.setdefault("angle", 0.0)
    table = ExportTable.of(register.records, _NAMES, _NUMBERS)
    table.columns["angle"] = np.mod(table["angle"], math.tau)
    number_joints(table)
    return table


def member_name(member: ExportRow) -> str:
    return f"{member['story']}/{member['label']}" if member.get("story") else str(member["label"])
