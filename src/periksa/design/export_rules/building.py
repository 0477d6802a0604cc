"""Reads `building.toml`: the storeys, the building, and disagreements with the design."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from periksa.design.export_rules.reading import NamedLoad, RulesFile, TomlTable

_MEMBERS = ("beam", "column", "wall", "coupling_beam")


class DisagreementRules(NamedTuple):
    tolerance: float
    doubted: Sequence[str]


class ModelFlags(NamedTuple):
    whole_frame: str
    forces_imported: str


class TakenInput(NamedTuple):
    """An input that takes the least or the greatest of several results."""

    input: str
    takes_greatest: bool
    unless: Sequence[str] = ()


class StoreyInputs(NamedTuple):
    height: str
    shear: TakenInput
    vertical_load: TakenInput
    vertical_column: str
    vertical_needs: Sequence[str]
    drift_max: TakenInput
    drift_at_centre: TakenInput


class BuildingInputs(NamedTuple):
    period: TakenInput
    modal_mass: TakenInput
    base_shear: TakenInput
    scale: str
    method: str
    methods: Sequence[str]


class SeismicDirection(NamedTuple):
    cases: Mapping[str, str]  # by load case, the preferred one first: the method of analysis
    storey_shear: str
    base_shear: str
    mass: str
    mass_sum: str


class BuildingRules(NamedTuple):
    disagreement: DisagreementRules
    flags: ModelFlags
    storey: StoreyInputs
    building: BuildingInputs
    directions: Mapping[str, SeismicDirection]


def _building_rules(file: TomlTable) -> BuildingRules:
    building, directions = _building_inputs(file.section("building")), file.section("directions")
    return BuildingRules(
        disagreement=_disagreement_rules(file.section("disagreement")),
        flags=_model_flags(file.section("flags")),
        storey=_storey_inputs(file.section("storey")),
        building=building,
        directions={axis: _direction(directions.section(axis), building.methods) for axis in ("x", "y")},
    )


def _disagreement_rules(section: TomlTable) -> DisagreementRules:
    return DisagreementRules(section.number("tolerance", most=1), section.inputs("doubted", *_MEMBERS))


def _model_flags(section: TomlTable) -> ModelFlags:
    return ModelFlags(section.input("whole_frame", "building"), section.input("forces_imported", *_MEMBERS))


def _taken(section: TomlTable, kind: str) -> TakenInput:
    return TakenInput(section.input("input", kind), section.text("take", ("least", "greatest")) == "greatest")


def _storey_inputs(section: TomlTable) -> StoreyInputs:
    def drift(key: str) -> TakenInput:
        written = section.section(key)
        return _taken(written, "storey.direction")._replace(unless=written.inputs("unless", "storey.direction"))

    vertical = section.section("vertical_load")
    needs = vertical.texts("needs")
    vertical.named += [NamedLoad(vertical.path("needs"), load) for load in needs]
    return StoreyInputs(
        height=section.input("height", "storey"),
        shear=_taken(section.section("shear"), "storey.direction"),
        vertical_load=_taken(vertical, "storey"),
        vertical_column=vertical.column("column", "story_forces"),
        vertical_needs=needs,
        drift_max=drift("drift_max"),
        drift_at_centre=drift("drift_at_centre"),
    )


def _building_inputs(section: TomlTable) -> BuildingInputs:
    methods = section.texts("methods")
    return BuildingInputs(
        period=_taken(section.section("period"), "building.direction"),
        modal_mass=_taken(section.section("modal_mass"), "building.direction"),
        base_shear=_taken(section.section("base_shear"), "building.direction"),
        scale=section.input("scale", "building.direction"),
        method=section.input("method", "building", words=methods),
        methods=methods,
    )


def _direction(section: TomlTable, methods: Sequence[str]) -> SeismicDirection:
    cases = section.section("cases")
    cases.named += [NamedLoad(cases.path(load), load) for load in cases]
    return SeismicDirection(
        cases={load: cases.text(load, methods) for load in cases},
        storey_shear=section.column("storey_shear", "story_forces"),
        base_shear=section.column("base_shear", "base_reactions"),
        mass=section.column("mass", "modes"),
        mass_sum=section.column("mass_sum", "modes"),
    )


building_rules = RulesFile("building.toml", _building_rules)
