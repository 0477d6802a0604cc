"""Reads `beam_design.toml`: the steel that the analysis program asks of the beams."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from periksa.design.export_rules.reading import NamedColumn, RulesFile, TomlTable


class AskedSteel(NamedTuple):
    input: str
    beside: str


class BeamDesignRules(NamedTuple):
    faces: Mapping[str, AskedSteel]  # by column, which is named as its face is
    zones: Mapping[str, AskedSteel]  # by column
    quiet: Sequence[str]


def _by_column(columns: TomlTable, kind: str) -> dict[str, AskedSteel]:
    columns.named += [NamedColumn(columns.path(name), "beam_design", name) for name in columns]
    sections = {name: columns.section(name) for name in columns}
    return {name: AskedSteel(each.input("input", kind), each.text("beside")) for name, each in sections.items()}


def _beam_design_rules(file: TomlTable) -> BeamDesignRules:
    faces, zones = _by_column(file.section("faces"), "beam.face"), _by_column(file.section("zones"), "beam.zone")
    return BeamDesignRules(faces, zones, file.section("status").texts("quiet"))


beam_design_rules = RulesFile("beam_design.toml", _beam_design_rules)
