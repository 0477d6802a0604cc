"""Reads the materials and the frame sections, and tells which of them are concrete and what their bars are."""

import math
import re

from periksa.analysis.assembly.register import Register
from periksa.analysis.export_table import ExportRow
from periksa.analysis.files.headers import fold
from periksa.analysis.raw_table import RawTable, RowOrigin, records_of
from periksa.common.diagnostics import Diagnostic

_SHAPES = {"rectangular": "rectangle", "rectangle": "rectangle", "circle": "circle", "circular": "circle"}
_SHAPE_IN_TITLE = re.compile(r"frame section property definitions\s*-\s*(?!summary)(.+)", re.IGNORECASE)
_FAMILY_IN_SHAPE = re.compile(r"(?:filled |cold formed )?(steel|concrete)\b")


def read_materials(tables: list[RawTable], notes: list[Diagnostic]) -> Register:
    """Returns the materials. One that has an `fc` and no type is concrete."""
    register = Register("material", "name")
    for record, origin in records_of(tables, "materials"):
        kind = fold(record.pop("type", ""))
        if kind not in ("", "isotropic", "orthotropic"):  # some tables give the symmetry as the type
            record["type"] = kind
        register.add(record, origin)
    strengths = Register("material", "name", notes=notes)
    for record, origin in records_of(tables, "yield_strengths"):
        strengths.add(record, origin)
        register.add({"name": record["name"]}, origin)
    for material in register.records:
        material |= strengths.get(material["name"]) | {"name": material["name"]}
        if "type" in material or "fc" in material:
            material["concrete"] = float(material.get("type", "concrete") == "concrete")
    return register


def read_sections(tables: list[RawTable], materials: Register, notes: list[Diagnostic]) -> Register:
    """Returns the frame sections, each with the properties of its material and of its bars."""
    register, rebar = Register("section", "name"), Register("section", "name", notes=notes)
    for record, origin in records_of(tables, "section_rebar"):
        rebar.add(record, origin)
    for record, origin in records_of(tables, "sections"):
        if "shape" not in record and (title := _SHAPE_IN_TITLE.fullmatch(origin.found.title)):
            record["shape"] = title[1]
        _add_section(register, record, origin)
    # An assignment names the shape too, which tells concrete from steel where the definitions were not exported.
    for record, origin in records_of(tables, "assignments"):
        if "shape" in record and has_section(record) and "shape" not in register.get(record["section"]):
            _add_section(register, {"name": record["section"], "shape": record["shape"]}, origin)
    for section in register.records:
        if section.get("shape") == "circle" and "depth" in section:
            section["width"] = section["depth"]
        if "family" in section:
            section["concrete"] = float(section["family"] == "concrete")
        material = materials.get(section.get("material", ""))
        section |= material_properties(material) | bar_strengths(rebar.get(section["name"]), material, materials)
    return register


def has_section(record: ExportRow) -> bool:
    """Tells whether an assignment names a section."""
    return is_named(record.get("section", ""))


def is_named(name: str) -> bool:
    """Tells whether an assignment names anything. The programs write `None` or `N/A` where it does not."""
    return bool(name) and fold(name) not in ("none", "na")


def material_properties(material: ExportRow) -> ExportRow:
    """Returns what a section or a member takes from its material, as far as that is known."""
    return {column: material[column] for column in ("concrete", "fc") if column in material}


def bar_strengths(rebar: ExportRow, concrete: ExportRow, materials: Register) -> ExportRow:
    """Returns `fy` and `fyt`: of the materials named for the bars, or else of the concrete, as ETABS 9 gives them."""
    strengths = {}
    for strength, named in (("fy", "bar_material"), ("fyt", "tie_material")):
        if named in rebar:
            strengths[strength] = materials.get(rebar[named]).get("fy", math.nan)
        elif concrete.get("concrete") and strength in concrete:
            strengths[strength] = concrete[strength]
    return strengths


def _add_section(register: Register, record: ExportRow, origin: RowOrigin) -> None:
    if shape := record.pop("shape", "").casefold():
        if family := _FAMILY_IN_SHAPE.match(shape):
            record["family"] = family[1]
        record["shape"] = _SHAPES.get(fold(shape).removeprefix("concrete"), shape)
    register.add(record, origin)
