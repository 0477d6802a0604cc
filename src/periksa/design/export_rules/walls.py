"""Reads `walls.toml`: piers and spandrels."""

from collections.abc import Mapping
from typing import NamedTuple

from periksa.design.export_rules.members import ANY_SHAPE, MemberInputs, MemberSource, member_inputs
from periksa.design.export_rules.reading import RulesFile, TomlTable

_SOURCES = {
    "wall": MemberSource("piers", "pier_forces", (ANY_SHAPE,), ("fc", "storey_height", "total_height")),
    "coupling_beam": MemberSource("spandrels", "spandrel_forces", (ANY_SHAPE,), ("fc",)),
}


class WallRules(NamedTuple):
    members: Mapping[str, MemberInputs]  # by kind


def _wall_rules(file: TomlTable) -> WallRules:
    return WallRules({kind: member_inputs(file.section(kind), kind, source) for kind, source in _SOURCES.items()})


wall_rules = RulesFile("walls.toml", _wall_rules)
