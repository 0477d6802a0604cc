"""Reads `rules/exports.toml`, the judgements by which an analysis model becomes inputs, into typed records.

The comments of that file say what each value means. The records have the same names.
"""

import math
import re
import tomllib
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from periksa.common.diagnostics import Help, InputError, did_you_mean, error
from periksa.common.files import read_source
from periksa.common.places import Place, Source
from periksa.common.shipped import shipped

FILE = "exports.toml"
ANY_SHAPE = "any"

_MOST_BYTES = 1_000_000
_CASE_TYPES = ("combination", "static", "nonlinear", "spectrum", "history", "modal", "other", "unknown")


class MemberSource(NamedTuple):
    """What a model holds on one kind of member."""

    members: str  # a table of the model
    forces: str  # another
    shapes: tuple[str, ...]
    measures: tuple[str, ...]


_LINES = MemberSource("members", "forces", ("rectangle", "circle", ANY_SHAPE), ("length", "clear_length", "fc"))
MEMBER_SOURCES = {
    "beam": _LINES,
    "column": _LINES,
    "wall": MemberSource("piers", "pier_forces", (ANY_SHAPE,), ("fc", "storey_height", "total_height")),
    "coupling_beam": MemberSource("spandrels", "spandrel_forces", (ANY_SHAPE,), ("fc",)),
}


class EndZone(NamedTuple):
    """The length of a beam's end zone: the greatest of these, from the face of the support."""

    length: float = 0
    spans: float = 0
    depths: float = 0


class EndZoneRules(NamedTuple):
    usual: EndZone
    depth: str
    least: EndZone
    most: EndZone


class StationRules(NamedTuple):
    gap: float
    gap_in_spans: float
    most_inset: float
    off_line: float


class DisagreementRules(NamedTuple):
    tolerance: float
    doubted: Sequence[str]


class CaseTypeRules(NamedTuple):
    factored: Sequence[str]
    never_factored: Sequence[str]
    to_map: Sequence[str]
    guessed: Sequence[str]


class ServiceRules(NamedTuple):
    greatest_factor: float
    lateral_loads: Sequence[str]
    lateral_cases: Sequence[str]
    names: Sequence[re.Pattern[str]]  # from `name_parts` and `name_words`
    named_sum: re.Pattern[str]
    factor_above_one: re.Pattern[str]
    listed_factors: frozenset[float]

    def is_service_name(self, name: str) -> bool:
        """Tells whether the name holds a word for a service combination, as `Layan 2` does."""
        return any(pattern.search(name) for pattern in self.names)

    def is_service_sum(self, name: str) -> bool:
        """Tells whether the name spells a sum without load factors, as `D+L` does."""
        return bool(self.named_sum.fullmatch(name)) and not self.factor_above_one.search(name)


class ModelFlags(NamedTuple):
    whole_frame: str
    forces_imported: str


class MemberInputs(NamedTuple):
    sizes: Mapping[str, Mapping[str, Sequence[str]]]  # by shape, then by input: the columns
    measures: Mapping[str, str]  # by input
    flags: Sequence[str]
    forces: Mapping[str, str]  # by input: the column
    both_ways: Sequence[str]
    starter: Mapping[str, Mapping[str, str]]  # by shape, then by input: the word


class CrossedColumns(NamedTuple):
    sides: Sequence[str]
    tolerance: float
    forces: Mapping[str, str]  # for each column, the one that takes its place


class JointInputs(NamedTuple):
    below: str
    above: str
    turned: str
    beam: str
    end: str
    ends: Sequence[str]  # the words for the start of a beam, its stop, and a beam that passes through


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


class NamedInput(NamedTuple):
    """An input that the file names at `key`, which one of these kinds must have, and the words that it is given."""

    key: str
    kinds: Sequence[str]
    name: str
    words: Sequence[str] = ()


class NamedColumn(NamedTuple):
    key: str
    table: str
    name: str


class NamedLoad(NamedTuple):
    key: str
    name: str


Named = NamedInput | NamedColumn | NamedLoad


class ExportRules(NamedTuple):
    end_zone: EndZoneRules
    stations: StationRules
    disagreement: DisagreementRules
    cases: CaseTypeRules
    service: ServiceRules
    flags: ModelFlags
    members: Mapping[str, MemberInputs]  # by kind
    far_suffix: str
    crossed: CrossedColumns
    joint: JointInputs
    storey: StoreyInputs
    building: BuildingInputs
    directions: Mapping[str, SeismicDirection]
    source: Source
    named: Sequence[Named]  # all that only a book of rules and a model can vouch for


def export_rules() -> ExportRules:
    """Returns the shipped file's judgements. It is read once, and all callers share the result."""
    return read_export_rules(shipped("rules") / FILE)


@cache
def read_export_rules(path: Path) -> ExportRules:
    """Reads the file, and refuses it at the first key that is absent, unknown or of the wrong form."""
    source = read_source(path, _MOST_BYTES)
    try:
        content = tomllib.loads(source.text)
    except tomllib.TOMLDecodeError as failure:
        line = re.search(r"at line ([0-9]+)", str(failure))
        place = Place(source.name, int(line[1]) if line else None)
        raise error("export_rules.not_toml", place, detail=str(failure)) from None
    file = _Section(source.name, "", content, [])
    members = {kind: _member_inputs(file.section(kind), kind) for kind in MEMBER_SOURCES}
    building = _building_inputs(file.section("building"))
    directions = file.section("directions")
    rules = ExportRules(
        end_zone=_end_zone_rules(file.section("end_zone")),
        stations=_station_rules(file.section("stations")),
        disagreement=_disagreement_rules(file.section("disagreement")),
        cases=_case_type_rules(file.section("cases")),
        service=_service_rules(file.section("service")),
        flags=_model_flags(file.section("flags")),
        members=members,
        far_suffix=file.section("far_end").text("suffix"),
        crossed=_crossed_columns(file.section("crossed"), members["column"]),
        joint=_joint_inputs(file.section("joint")),
        storey=_storey_inputs(file.section("storey")),
        building=building,
        directions={axis: _direction(directions.section(axis), building.methods) for axis in ("x", "y")},
        source=source,
        named=file.named,
    )
    file.refuse_unread_keys()
    return rules


class _Section:
    """One table of the file. It hands out each value in the form asked for, or raises an error that names the key."""

    def __init__(self, file: str, prefix: str, content: dict[str, Any], named: list[Named]) -> None:
        self._file, self._prefix, self._content = file, prefix, content
        self.named = named  # shared by all the sections of the file
        self._asked_for: list[str] = []
        self._sections: list[_Section] = []

    def __iter__(self) -> Iterator[str]:
        return iter(self._content)

    def path(self, key: str) -> str:
        return self._prefix + key

    def fault(self, code: str, key: str, help: Help = "", **values: Any) -> InputError:
        return error(code, Place(self._file), key=self.path(key), help=help, **values)

    def value(self, key: str, default: Any = None) -> Any:
        self._asked_for.append(key)
        if key not in self._content and default is None:
            raise self.fault("export_rules.absent", key)
        return self._content.get(key, default)

    def section(self, key: str, is_optional: bool = False) -> "_Section":
        content = self.value(key, {} if is_optional else None)
        if not isinstance(content, dict):
            raise self.fault("export_rules.not_a_table", key)
        self._sections.append(_Section(self._file, f"{self.path(key)}.", content, self.named))
        return self._sections[-1]

    def number(self, key: str, most: float = math.inf) -> float:
        value = self.value(key)
        if not _is_number(value):
            raise self.fault("export_rules.not_a_number", key)
        if value > most:
            raise self.fault("export_rules.too_large", key, most=most)
        return float(value)

    def numbers(self, key: str) -> list[float]:
        values = self.value(key)
        if not isinstance(values, list) or not all(map(_is_number, values)):
            raise self.fault("export_rules.not_numbers", key)
        return values

    def text(self, key: str, among: Collection[str] | None = None) -> str:
        value = self.value(key)
        if not _is_text(value):
            raise self.fault("export_rules.not_text", key)
        return self.one_of(key, value, among)

    def texts(self, key: str, among: Collection[str] | None = None, is_optional: bool = False) -> list[str]:
        values = self.value(key, [] if is_optional else None)
        if not isinstance(values, list) or not all(map(_is_text, values)):
            raise self.fault("export_rules.not_texts", key)
        return [self.one_of(key, value, among) for value in values]

    def one_of(self, key: str, word: str, among: Collection[str] | None) -> str:
        if among is not None and word not in among:
            raise self.fault("export_rules.unknown_word", key, did_you_mean(word, among, "common.one_of"), word=word)
        return word

    def pattern(self, key: str) -> re.Pattern[str]:
        try:
            return re.compile(self.text(key), re.IGNORECASE)
        except re.error as failure:
            raise self.fault("export_rules.not_a_pattern", key, detail=str(failure)) from None

    def input(self, key: str, *kinds: str, words: Sequence[str] = ()) -> str:
        """Returns the name of an input that each of these kinds must have."""
        name = self.text(key)
        self.named += [NamedInput(self.path(key), [kind], name, words) for kind in kinds]
        return name

    def inputs(self, key: str, *kinds: str, is_optional: bool = False) -> list[str]:
        """Returns the names of inputs that any of these kinds may have."""
        names = self.texts(key, is_optional=is_optional)
        self.named += [NamedInput(self.path(key), kinds, name) for name in names]
        return names

    def input_keys(self, *kinds: str) -> list[str]:
        """Returns its own keys, which name inputs that each of these kinds must have."""
        self.named += [NamedInput(self.path(name), [kind], name) for name in self for kind in kinds]
        return list(self)

    def column(self, key: str, table: str) -> str:
        name = self.text(key)
        self.named.append(NamedColumn(self.path(key), table, name))
        return name

    def columns(self, key: str, table: str) -> list[str]:
        if not (names := self.texts(key)):
            raise self.fault("export_rules.absent", key)
        self.named += [NamedColumn(self.path(key), table, name) for name in names]
        return names

    def refuse_unread_keys(self) -> None:
        for key in self:
            if key not in self._asked_for:
                raise self.fault("export_rules.unknown_key", key, did_you_mean(key, self._asked_for))
        for section in self._sections:
            section.refuse_unread_keys()


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < math.inf


def _is_text(value: object) -> bool:
    return isinstance(value, str) and value != ""


def _end_zone_rules(section: _Section) -> EndZoneRules:
    def end_zone(key: str) -> EndZone:
        terms = section.section(key)
        return EndZone(terms.number("length"), terms.number("spans", most=0.5), terms.number("depths"))

    return EndZoneRules(end_zone("usual"), section.input("depth", "beam"), end_zone("least"), end_zone("most"))


def _station_rules(section: _Section) -> StationRules:
    return StationRules(
        gap=section.number("gap"),
        gap_in_spans=section.number("gap_in_spans", most=1),
        most_inset=section.number("most_inset", most=0.5),
        off_line=section.number("off_line", most=1),
    )


def _disagreement_rules(section: _Section) -> DisagreementRules:
    return DisagreementRules(section.number("tolerance", most=1), section.inputs("doubted", *MEMBER_SOURCES))


def _case_type_rules(section: _Section) -> CaseTypeRules:
    return CaseTypeRules(*(section.texts(key, _CASE_TYPES) for key in CaseTypeRules._fields))


def _service_rules(section: _Section) -> ServiceRules:
    parts = [re.escape(part) for part in section.texts("name_parts")]
    words = [f"(?<![a-z]){re.escape(word)}(?![a-z])" for word in section.texts("name_words")]
    return ServiceRules(
        greatest_factor=section.number("greatest_factor"),
        lateral_loads=[load.casefold() for load in section.texts("lateral_loads")],
        lateral_cases=section.texts("lateral_cases", _CASE_TYPES),
        names=[re.compile(pattern, re.IGNORECASE) for pattern in (*parts, *words)],
        named_sum=section.pattern("named_sum"),
        factor_above_one=section.pattern("factor_above_one"),
        listed_factors=frozenset(section.numbers("listed_factors")),
    )


def _model_flags(section: _Section) -> ModelFlags:
    return ModelFlags(section.input("whole_frame", "building"), section.input("forces_imported", *MEMBER_SOURCES))


def _member_inputs(section: _Section, kind: str) -> MemberInputs:
    source = MEMBER_SOURCES[kind]

    def by_shape(key: str, is_optional: bool = False) -> Iterator[tuple[str, _Section]]:
        shapes = section.section(key, is_optional)
        for shape in shapes:
            yield section.one_of(key, shape, source.shapes), shapes.section(shape)

    def words(inputs: _Section) -> dict[str, str]:
        inputs.named += [NamedInput(inputs.path(name), [kind], name, [inputs.text(name)]) for name in inputs]
        return {name: inputs.text(name) for name in inputs}

    def sizes(inputs: _Section) -> dict[str, Sequence[str]]:
        return {name: inputs.columns(name, source.members) for name in inputs.input_keys(kind)}

    measures, forces = section.section("measures"), section.section("forces")
    force_inputs = forces.input_keys(f"{kind}.force", f"{kind}.load")
    if not force_inputs:
        raise section.fault("export_rules.absent", "forces")
    return MemberInputs(
        sizes={shape: sizes(inputs) for shape, inputs in by_shape("sizes")},
        measures={name: measures.text(name, source.measures) for name in measures.input_keys(kind)},
        flags=section.inputs("flags", kind, is_optional=True),
        forces={name: forces.column(name, source.forces) for name in force_inputs},
        both_ways=section.texts("both_ways", force_inputs),
        starter={shape: words(inputs) for shape, inputs in by_shape("starter", is_optional=True)},
    )


def _crossed_columns(section: _Section, column: MemberInputs) -> CrossedColumns:
    sides = section.texts("sides", [name for inputs in column.sizes.values() for name in inputs])
    if len(sides) != 2:
        raise section.fault("export_rules.not_a_pair", "sides")
    pairs = section.value("forces")
    if not isinstance(pairs, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        raise section.fault("export_rules.not_pairs", "forces")
    partners: dict[str, str] = {}
    for pair in pairs:
        one, other = (section.one_of("forces", str(name), column.forces.values()) for name in pair)
        partners |= {one: other, other: one}
    return CrossedColumns(sides, section.number("tolerance"), partners)


def _joint_inputs(section: _Section) -> JointInputs:
    words = section.section("ends")
    ends = [words.text(key) for key in ("start", "stop", "passing")]
    return JointInputs(
        below=section.input("below", "joint"),
        above=section.input("above", "joint"),
        turned=section.input("turned", "column"),
        beam=section.input("beam", "joint.side"),
        end=section.input("end", "joint.side", words=ends),
        ends=ends,
    )


def _taken(section: _Section, kind: str) -> TakenInput:
    return TakenInput(section.input("input", kind), section.text("take", ("least", "greatest")) == "greatest")


def _storey_inputs(section: _Section) -> StoreyInputs:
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


def _building_inputs(section: _Section) -> BuildingInputs:
    methods = section.texts("methods")
    return BuildingInputs(
        period=_taken(section.section("period"), "building.direction"),
        modal_mass=_taken(section.section("modal_mass"), "building.direction"),
        base_shear=_taken(section.section("base_shear"), "building.direction"),
        scale=section.input("scale", "building.direction"),
        method=section.input("method", "building", words=methods),
        methods=methods,
    )


def _direction(section: _Section, methods: Sequence[str]) -> SeismicDirection:
    cases = section.section("cases")
    cases.named += [NamedLoad(cases.path(load), load) for load in cases]
    return SeismicDirection(
        cases={load: cases.text(load, methods) for load in cases},
        storey_shear=section.column("storey_shear", "story_forces"),
        base_shear=section.column("base_shear", "base_reactions"),
        mass=section.column("mass", "modes"),
        mass_sum=section.column("mass_sum", "modes"),
    )
