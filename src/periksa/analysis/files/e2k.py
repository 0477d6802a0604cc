"""Turns an ETABS model file (.e2k, .$et) into the tables that a workbook gives."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from periksa.analysis.export_table import ExportRow, ExportTable, name_key
from periksa.analysis.files.column_units import UnitSystem, unit_system
from periksa.analysis.files.e2k_geometry import StackedPlan, placed_corners, placed_members, placed_supports
from periksa.analysis.files.e2k_statements import E2kStatement, E2kStatements
from periksa.analysis.model import UNKNOWN, Found
from periksa.analysis.raw_table import RawTable, left_unread
from periksa.common.diagnostics import InputError
from periksa.common.messages import Message, quoted
from periksa.common.numbers import ValueFault
from periksa.common.places import Place
from periksa.common.units import STRESS

_TERM_KEYS = ("LOADCASE", "LOADCOMBO", "LOAD", "SPEC", "COMBO", "HIST", "NONLINEAR")
_AREA_PROPERTIES = ("SHELLPROP", "WALLPROP", "SLABPROP", "DECKPROP")
# Of a deck or a ribbed slab, this is the concrete above the ribs. TM is the membrane thickness of ETABS 9.
_THICKNESSES = ("WALLTHICKNESS", "SLABTHICKNESS", "DECKSLABDEPTH", "SLABDEPTH", "TM", "TB", "THICKNESS")
_AS_WRITTEN = UnitSystem((), 1, 1)

# For each kind of table: the keywords that it comes from, and its columns of text and of numbers.
_TABLES = {
    "stories": ("STORY", "name", "height elevation"),
    "materials": ("MATERIAL", "name type", "fc"),
    "sections": ("FRAMESECTION", "name material shape", "depth width"),
    "points": ("POINT", "story label", "x y z"),
    "members": ("LINEASSIGN", "story label kind section", "angle offset_i offset_j xi yi zi xj yj zj"),
    # ETABS 9 defines its patterns as load cases, and may have spectrum cases alone.
    "load_patterns": ("LOADPATTERN LOADCASE", "name load", ""),
    "cases": ("LOADCASE RSCASE", "name type load", ""),
    "combinations": ("COMBO", "name type case", "factor"),
    "yield_strengths": ("MATERIAL", "name", "fy fyt"),
    "section_rebar": ("CONCRETESECTION", "name bar_material tie_material", ""),
    "wall_rebar": ("WALLPREFERENCE", "bar_material tie_material", ""),
    "releases": ("LINEASSIGN", "story label M3_i M3_j", ""),
    "restraints": ("POINTASSIGN", "story label vertical", "x y z"),
    "area_sections": (" ".join(_AREA_PROPERTIES), "name material", "thickness"),
    "area_assignments": ("AREAASSIGN", "story label section pier spandrel opening", ""),
    "area_corners": ("AREA AREAASSIGN", "story label point_story point", "x y z"),
}


def read_e2k(file: str, chunks: Iterable[str], given: UnitSystem | None) -> list[RawTable]:
    """Returns the tables of a model file, and one of the kind `unknown` for each part of it that is not read."""
    model = E2kStatements(file, chunks)
    system = _stated_units(model) or given or _AS_WRITTEN
    plan = StackedPlan(model, system)
    members = placed_members(model, plan)
    patterns, cases = _patterns_and_cases(model)
    contents = {
        "stories": plan.stories,
        "materials": _materials(model, system),
        "sections": _sections(model, system),
        "points": plan.points(),
        "members": members,
        "load_patterns": patterns,
        "cases": cases,
        "combinations": _combinations(model),
    }
    supplements: dict[str, Callable[[], list[ExportRow]]] = {
        "yield_strengths": partial(_yield_strengths, model, system),
        "section_rebar": partial(_section_rebar, model),
        "wall_rebar": partial(_wall_rebar, model),
        "releases": partial(_releases, model),
        "restraints": partial(placed_supports, model, plan),
        "area_sections": partial(_area_sections, model, system),
        "area_assignments": partial(_area_assignments, model),
        "area_corners": partial(placed_corners, model, plan),
    }
    tables = [_table(model, kind, records, system) for kind, records in contents.items() if records]
    for kind, read in supplements.items():
        tables += _supplement(model, kind, read, system)
    for heading, unread in model.unread.items():
        tables.append(RawTable(Found(Place(file, unread[0]), heading, UNKNOWN, len(unread))))
    return tables


def _table(model: E2kStatements, kind: str, records: list[ExportRow], system: UnitSystem) -> RawTable:
    _, names, numbers = _TABLES[kind]
    found = _found(model, kind, len(records))
    if numbers and kind != "combinations":
        found.units = list(system.names)
        found.units_known = system is not _AS_WRITTEN
    lines = np.array([record["line"] for record in records], np.int32)
    return RawTable(found, ExportTable.of(records, names, numbers), lines)


def _found(model: E2kStatements, kind: str, rows: int) -> Found:
    keywords = _TABLES[kind][0].split()
    return Found(model.first_place(*keywords), keywords[0], kind, rows, is_model_file=True)


def _supplement(
    model: E2kStatements, kind: str, read: Callable[[], list[ExportRow]], system: UnitSystem
) -> list[RawTable]:
    """Returns a table that an audit can do without, if the file has it. A fault leaves it unread."""
    try:
        records = read()
    except InputError as fault:
        return [left_unread(_found(model, kind, model.count(*_TABLES[kind][0].split())), fault)]
    if not records:
        return []
    raw = _table(model, kind, records, system)
    raw.found.is_optional = True
    return [raw]


def _stated_units(model: E2kStatements) -> UnitSystem | None:
    for statement in model["UNITS"]:
        text = f"{statement.text(0)}, {statement.text(1)}"
        try:
            return unit_system(text)
        except ValueFault as fault:
            raise fault.at(statement.place(), subject=quoted(text), help=Message("export.fix.model_again")) from None
    return None


def _materials(model: E2kStatements, system: UnitSystem) -> list[ExportRow]:
    return [
        material.record(
            name=material.text(0),
            type=material.text_of("DESIGNTYPE") or material.text_of("TYPE"),  # in ETABS 9, TYPE is the symmetry
            fc=material.number_of("FC") * system.size(STRESS),
        )
        for material in model.merged("MATERIAL")
    ]


def _sections(model: E2kStatements, system: UnitSystem) -> list[ExportRow]:
    return [
        section.record(
            name=section.text(0),
            material=section.text_of("MATERIAL"),
            shape=section.text_of("SHAPE"),
            depth=section.number_of("D") * system.length,
            width=section.number_of("B") * system.length,
        )
        for section in model.merged("FRAMESECTION")
    ]


def _yield_strengths(model: E2kStatements, system: UnitSystem) -> list[ExportRow]:
    """Returns the materials that have one. In ETABS 9 a concrete has those of its bars and its ties."""
    stress = system.size(STRESS)
    return [
        material.record(
            name=material.text(0), fy=material.number_of("FY") * stress, fyt=material.number_of("FYS") * stress
        )
        for material in model.merged("MATERIAL")
        if material.has("FY")
    ]


def _section_rebar(model: E2kStatements) -> list[ExportRow]:
    return [
        section.record(
            name=section.text(0),
            bar_material=section.text_of("LONGBARMATERIAL"),
            tie_material=section.text_of("CONFINEBARMATERIAL"),
        )
        for section in model.merged("CONCRETESECTION")
    ]


def _wall_rebar(model: E2kStatements) -> list[ExportRow]:
    return [
        each.record(bar_material=each.text_of("REBARMATERIAL"), tie_material=each.text_of("REBARSHEARMATERIAL"))
        for each in model.merged("WALLPREFERENCE", names=0)
        if each.has("REBARMATERIAL")
    ]


def _releases(model: E2kStatements) -> list[ExportRow]:
    return [
        each.record(story=each.text(1), label=each.text(0), M3_i=_released(each, "M3I"), M3_j=_released(each, "M3J"))
        for each in model.merged("LINEASSIGN", names=2)
        if each.has("RELEASE")
    ]


def _released(assigned: E2kStatement, moment: str) -> str:
    """Returns `Yes` or `No`, as a workbook does, and nothing for a release with a spring, which is neither."""
    if {moment, "PINNED"}.isdisjoint(assigned.text_of("RELEASE").upper().split()):
        return "No"
    springs = [key for key in assigned.words if moment in key and not key.startswith('"')]
    return "" if assigned.first_number(*springs) > 0 else "Yes"


def _area_sections(model: E2kStatements, system: UnitSystem) -> list[ExportRow]:
    return [
        section.record(
            name=section.text(0),
            material=section.text_of("MATERIAL") or section.text_of("CONCMATERIAL"),
            thickness=section.first_number(*_THICKNESSES) * system.length,
        )
        for keyword in _AREA_PROPERTIES
        for section in model.merged(keyword)
        if section.text_of("DECKTYPE").upper() != "UNFILLED"  # which has no concrete, whatever it names
    ]


def _area_assignments(model: E2kStatements) -> list[ExportRow]:
    return [
        area.record(
            story=area.text(1),
            label=area.text(0),
            section=area.text_of("SECTION") or "None",
            pier=area.text_of("PIER"),
            spandrel=area.text_of("SPANDREL"),
            opening=area.text_of("OPENING"),
        )
        for area in model.merged("AREAASSIGN", names=2)
    ]


def _patterns_and_cases(model: E2kStatements) -> tuple[list[ExportRow], list[ExportRow]]:
    patterns = [each.record(name=each.text(0), load=each.text_of("TYPE")) for each in model.merged("LOADPATTERN")]
    loads = {name_key(pattern["name"]): pattern["load"] for pattern in patterns}
    cases = []
    for case in model.merged("LOADCASE"):
        if case.has("SELFWEIGHT"):  # in ETABS 9 a static case is its own pattern
            pattern = case.record(name=case.text(0), load=case.text_of("TYPE"))
            patterns.append(pattern)
            cases.append(pattern | {"type": "Linear Static"})
        else:
            load = _only_load(case, loads)
            cases.append(case.record(name=case.text(0), type=case.text_of("TYPE"), load=load))
    cases += [case.record(name=case.text(0), type="Response Spectrum") for case in model.merged("RSCASE")]
    return patterns, cases


def _only_load(case: E2kStatement, loads: dict[str, str]) -> str:
    """Returns the type of load that all the patterns of a case have, or nothing if they differ."""
    patterns = [case.text(at + 1) for at, key in enumerate(case.words) if key == "LOADPAT"]
    types = {loads.get(name_key(pattern), "") for pattern in patterns}
    return types.pop() if len(types) == 1 else ""


def _combinations(model: E2kStatements) -> list[ExportRow]:
    """Returns a row for each term, and one without a case for a combination that has no terms."""
    rows: list[ExportRow] = []
    for combination in model.merged("COMBO"):
        about = combination.record(name=combination.text(0), type=combination.text_of("TYPE"))
        rows += [about | term for term in _terms(combination)] or [about]
    return rows


def _terms(combination: E2kStatement) -> list[ExportRow]:
    terms: list[ExportRow] = []
    for at, (key, following) in enumerate(zip(combination.words, [*combination.words[1:], ""], strict=True)):
        line = combination.word_lines[at]
        if key in _TERM_KEYS and following.startswith('"'):
            terms.append({"line": line, "case": combination.text(at + 1)})
        elif key == "SF":
            if not terms or "factor" in terms[-1]:
                # A term of a rarer kind, such as `MODE 1`, is kept under those words.
                terms.append({"line": line, "case": f"{combination.text(at - 2)} {combination.text(at - 1)}"})
            terms[-1]["factor"] = combination.number(at + 1)
    return terms
