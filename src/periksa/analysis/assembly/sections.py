"""Materials and frame sections."""

import re

from periksa.analysis.assembly.register import Register, records_of
from periksa.analysis.export_table import ExportRow
from periksa.analysis.files.headers import fold
from periksa.analysis.model import RawTable

_SHAPES = {"rectangular": "rectangle", "rectangle": "rectangle", "circle": "circle", "circular": "circle"}
_SHAPE_IN_TITLE = re.compile(r"frame section property definitions\s*-\s*(?!summary)(.+)", re.IGNORECASE)


def read_materials(parts: list[RawTable]) -> Register:
    register = Register("material", "name")
    for record, part in records_of(parts, "materials"):
        kind = fold(record.pop("type", ""))
        if kind not in ("", "isotropic", "orthotropic"):
            record["type"] = kind
        register.add(record, part.found.place)
    for material in register.records:
        if "type" in material or "fc" in material:
            material["concrete"] = float(material.get("type", "concrete") == "concrete")
    return register


def read_sections(parts: list[RawTable], materials: Register) -> Register:
    register = Register("section", "name")
    for record, part in records_of(parts, "sections"):
        if "shape" not in record and (title := _SHAPE_IN_TITLE.fullmatch(part.found.title)):
            record["shape"] = title[1]
        _add(register, record, part.found.place)
    # An assignment names the shape too, which tells concrete from steel where the definitions were not exported.
    for record, part in records_of(parts, "assignments"):
        if "shape" in record and has_section(record) and "shape" not in register.get(record["section"]):
            _add(register, {"name": record["section"], "shape": record["shape"]}, part.found.place)
    for section in register.records:
        if section.get("shape") == "circle" and "depth" in section:
            section["width"] = section["depth"]
        if "family" in section:
            section["concrete"] = float(section["family"] == "concrete")
        section |= material_properties(materials.get(section.get("material", "")))
    return register


def _add(register: Register, record: ExportRow, place: str) -> None:
    if shape := record.pop("shape", "").casefold():
        if family := re.match(r"(?:filled |cold formed )?(steel|concrete)\b", shape):
            record["family"] = family[1]
        record["shape"] = _SHAPES.get(fold(shape).removeprefix("concrete"), shape)
    register.add(record, place)


def has_section(record: ExportRow) -> bool:
    return fold(record.get("section", "")) not in ("none", "na") and "section" in record


def material_properties(material: ExportRow) -> ExportRow:
    return {column: material[column] for column in ("concrete", "fc") if column in material}
