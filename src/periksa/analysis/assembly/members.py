"""Gathers all that the tables say of each beam, column and brace, and ties their forces to them."""

import math

import numpy as np

from periksa.analysis.assembly.geometry import ENDS, Points, complete_from_ends, connected_members
from periksa.analysis.assembly.joints import answer, is_stiff
from periksa.analysis.assembly.register import Register, full_name
from periksa.analysis.assembly.sections import has_section, material_properties
from periksa.analysis.export_table import ExportRow, ExportTable, distinct
from periksa.analysis.files.headers import fold
from periksa.analysis.raw_table import RawTable, RowOrigin, lists_all, records_of

_ASSIGNMENTS = ("members", "assignments", "end_offsets", "local_axes", "material_overwrites")
_KINDS = {"beam": "beam", "column": "column", "brace": "brace", "line": "null", "null": "null", "none": "null"}
_NAMES = "name story label unique kind section shape material"
_NUMBERS = f"depth width concrete fc fy fyt length offset_i offset_j angle {' '.join(ENDS)}"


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
        member["name"] = full_name(member)
        member |= _properties(member, sections.get(member.get("section", "")), materials)
        if fold(member.get("advanced", "")) == "yes":  # advanced axes are not read
            member["angle"] = math.nan
        elif angles_listed:
            member.setdefault("angle", 0.0)
    table = ExportTable.of(register.records, _NAMES, _NUMBERS)
    table.columns["angle"] = np.mod(table["angle"], math.tau)
    return table


def add_releases(members: ExportTable, register: Register, tables: list[RawTable]) -> None:
    """Adds `release_i` and `release_j`: 1 where M3 is released, 0 where it is not, and NaN where that is not known."""
    unlisted = 0.0 if lists_all(tables, "releases") else math.nan
    released = {end: np.full(len(members), unlisted) for end in "ij"}
    listed = set()
    for record, _ in records_of(tables, "releases"):
        row = register.row(record.get("story", ""), record["label"])
        if row < 0:
            continue
        for end, values in released.items():
            value = _release(record, end)
            values[row] = math.nan if row in listed and values[row] != value else value
        listed.add(row)
    members.columns.update(release_i=released["i"], release_j=released["j"])


def _release(record: ExportRow, end: str) -> float:
    """Returns whether M3 is released at an end. With a spring, it is neither released nor fixed."""
    has_spring = is_stiff(record.get(f"spring_{end}", "")) or answer(record.get("partial", "")) == 1
    released = answer(record.get(f"M3_{end}", ""))
    return math.nan if released == 1 and has_spring else released


def _properties(member: ExportRow, section: ExportRow, materials: Register) -> ExportRow:
    """Returns what a member takes from its section, and from the material that overwrites the section's."""
    own: ExportRow = {
        column: section[column] for column in ("shape", "depth", "width", "fy", "fyt") if column in section
    }
    is_overwritten = "material" in member and fold(member["material"]) != fold(section.get("material", ""))
    if is_overwritten:
        material = materials.get(member["material"])
        if "type" in material and "concrete" in section:  # for a type that does not say what it is
            own["concrete"] = section["concrete"]
        return own | material_properties(material)
    return own | {column: section[column] for column in ("material", "concrete", "fc") if column in section}
