"""Lists the files of `rules/exports/`."""

from periksa.design.export_rules.beam_design import beam_design_rules
from periksa.design.export_rules.building import building_rules
from periksa.design.export_rules.cases import case_rules
from periksa.design.export_rules.foundations import foundation_rules
from periksa.design.export_rules.frames import frame_rules
from periksa.design.export_rules.members import MemberInputs
from periksa.design.export_rules.reading import RulesFile
from periksa.design.export_rules.types import piece_rules
from periksa.design.export_rules.walls import wall_rules

FILES: tuple[RulesFile[object], ...] = (
    frame_rules,
    wall_rules,
    case_rules,
    building_rules,
    piece_rules,
    foundation_rules,
    beam_design_rules,
)


def members_by_kind() -> dict[str, MemberInputs]:
    """Returns what a model gives to each kind of member."""
    return {**frame_rules().members, **wall_rules().members}
