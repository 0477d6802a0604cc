"""Reads `types.toml`: how a design's entries reach a member that is drawn in pieces."""

from collections.abc import Sequence
from typing import NamedTuple

from periksa.design.export_rules.reading import RulesFile, TomlTable
from periksa.design.modelled.keys import MEMBER_KINDS


class PieceRules(NamedTuple):
    least: Sequence[str]
    greatest: Sequence[str]
    lengths: Sequence[str]


def _piece_rules(file: TomlTable) -> PieceRules:
    pieces = file.section("pieces")
    return PieceRules(*(pieces.inputs(key, *MEMBER_KINDS) for key in PieceRules._fields))


piece_rules = RulesFile("types.toml", _piece_rules)
