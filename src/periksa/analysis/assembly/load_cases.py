"""Reads the load cases and combinations, and works out what the case and step of each row of results mean."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from periksa.analysis.assembly.design_steps import design_steps
from periksa.analysis.assembly.register import Register
from periksa.analysis.export_table import Codes, ExportRow, ExportTable, TextColumn, distinct, name_key
from periksa.analysis.files.headers import fold
from periksa.analysis.files.known_tables import COMPONENTS, RESULTS
from periksa.analysis.model import UNKNOWN
from periksa.analysis.raw_table import RawTable, RowOrigin, of_kind, records_of
from periksa.common.diagnostics import error

# First match wins: a modal time history is a history, not a mode shape.
_CASE_TYPES = (
    ("combination", "^comb"),
    ("history", "hist"),
    ("spectrum", "respspec|responsespec"),
    ("modal", "^(lin)?mod(al|eigen|ritz)|buckl"),
    ("nonlinear", "^non(lin|linear)?static|staged"),
    ("static", "^(lin|linear)?static$"),
)
_COMBINATION_TYPES = (("absolute", "^abs"), ("range", "^range"), ("envelope", "^env"), ("srss", "srss"), ("add", "add"))
_STEPS = {
    **dict.fromkeys(("", "singlevalue", "none"), ""),
    **dict.fromkeys(("stepbystep", "step", "time", "laststep"), "step"),
    **{step: step for step in ("max", "min", "mode")},
}
_STEP_SUFFIX = re.compile(r"(.*\S)\s+(max|min|[0-9]+)", re.IGNORECASE)
_MODE = re.compile(r"(mod(?:e|al)|modal[-_ ]?(?:eigen|ritz|[0-9]+(?= )))\s*([0-9]*)", re.IGNORECASE)


class CaseStep(NamedTuple):
    """The case and the step of some rows of results, in Periksa's words."""

    case: str
    case_type: str
    step: str
    number: float  # of the step, where it was written after the case's name

    @property
    def is_concurrent(self) -> bool:
        """Whether the forces in one row act together."""
        return self.step in ("", "step") and self.case_type != "spectrum"


def defined_cases(tables: list[RawTable]) -> dict[str, ExportRow]:
    """Returns the load cases and the combinations that the tables define, and the steps of those, by `name_key`."""
    cases: dict[str, ExportRow] = {}
    for record, origin in records_of(tables, "cases", "combinations"):
        if "name" in record:
            is_combination = origin.found.kind == "combinations"
            kind = "combination" if is_combination else _classified(record.get("type"), _CASE_TYPES)
            case = {"name": record["name"], "type": kind, "load": fold(record.get("load", ""))}
            cases.setdefault(name_key(record["name"]), case)
    return cases | design_steps(tables, cases)


def case_steps(defined: dict[str, ExportRow]) -> ExportTable:
    """Returns the names in the results that were read as steps, each with its combination."""
    steps = [{"name": step["name"], "case": step["step_of"]} for step in defined.values() if "step_of" in step]
    return ExportTable.of(steps, "name case")


def all_cases(tables: list[RawTable], defined: dict[str, ExportRow]) -> ExportTable:
    """Returns the cases that are defined, and those that only the results name."""
    cases = {key: case for key, case in defined.items() if "step_of" not in case}
    for raw in of_kind(tables, *RESULTS):
        named, _ = distinct(raw.table.names["case"], raw.table.names["case_type"])
        for name, kind in named:
            if cases.get(name_key(name), {}).get("type", UNKNOWN) == UNKNOWN:
                cases[name_key(name)] = {"name": name, "type": kind}
    return ExportTable.of(list(cases.values()), "name type load")


def read_load_patterns(tables: list[RawTable]) -> ExportTable:
    """Returns the load patterns, each with its type of load."""
    register = Register("load_pattern", "name")
    for record, origin in records_of(tables, "load_patterns"):
        register.add({"name": record["name"], "load": fold(record.get("load", ""))}, origin)
    return ExportTable.of(register.records, "name load")


def read_combinations(tables: list[RawTable]) -> ExportTable:
    """Returns a row for each term of each combination. One that two tables define differently is refused."""
    register, all_terms = Register("combination", "name"), []
    for raw in of_kind(tables, "combinations"):
        for rows in _rows_by_combination(raw):
            first, origin = rows[0]
            kind = _classified(first.get("type", ""), _COMBINATION_TYPES)
            terms = [{**row, "type": kind} for row, _ in rows if "case" in row]
            if not register.get(first["name"]):
                all_terms += terms
            definition = sorted((name_key(term["case"]), term["factor"]) for term in terms)
            register.add({"name": first["name"], "type": kind, "definition": definition}, origin)
    return ExportTable.of(all_terms, "name type case", "factor")


def _rows_by_combination(raw: RawTable) -> list[list[tuple[ExportRow, RowOrigin]]]:
    groups: dict[str, list[tuple[ExportRow, RowOrigin]]] = {}
    name = ""
    for row, origin in raw.records():
        # Only a combination's first row need give its name and type.
        name = row.setdefault("name", name)
        if not name:
            raise error("export.term_without_combination", origin.place("name"))
        if "case" in row and "factor" not in row:
            raise error("export.term_without_factor", origin.place("factor"), name=name)
        if "factor" in row and "case" not in row:
            raise error("export.term_without_case", origin.place("case"), name=name)
        groups.setdefault(name_key(name), []).append((row, origin))
    return list(groups.values())


def classify_rows(table: ExportTable, defined: dict[str, ExportRow]) -> None:
    """Rewrites a result table's `case`, `case_type` and `step` in Periksa's words, and adds `concurrent`."""
    written, which = distinct(table.names["case"], table.names["case_type"], table.names["step"])
    steps = [_case_step(case, case_type, step, defined) for case, case_type, step in written]
    for at in _untyped_spectra(table, steps, which):
        steps[at] = steps[at]._replace(case_type="spectrum")
    for column in ("case", "case_type", "step"):
        names = TextColumn.of([getattr(step, column) for step in steps])
        table.names[column] = TextColumn(names.codes[which], names.values)
    numbers = np.array([step.number for step in steps], float)
    if not np.isnan(numbers).all():
        table.columns["step_number"] = np.fmax(table["step_number"], numbers[which])
    table.columns["concurrent"] = np.array([step.is_concurrent for step in steps], np.bool_)[which]


def _untyped_spectra(table: ExportTable, steps: list[CaseStep], which: Codes) -> list[int]:
    """Returns which of the steps are spectrum cases, though nothing says so.

    Before ETABS 18 no row gives its type, but only a spectrum has no Min rows and no negative force.
    """
    with_min = {step.case for step in steps if step.step == "min"}
    max_only = [
        at
        for at, step in enumerate(steps)
        if step.case_type == UNKNOWN and step.step == "max" and step.case not in with_min
    ]
    if not max_only or "V2" not in table.columns:
        return []
    is_negative = np.any([table[name] < 0 for name in COMPONENTS], axis=0)
    negative_rows = np.bincount(which[is_negative], minlength=len(steps))
    return [at for at in max_only if not negative_rows[at]]


def _case_step(case: str, case_type: str, step: str, defined: dict[str, ExportRow]) -> CaseStep:
    number = math.nan
    if "step_of" in (numbered := defined.get(name_key(case), {})):
        case, step, number = numbered["step_of"], step or "step", numbered["number"]
    elif not case_type and not step and name_key(case) not in defined:
        case, step, number = _split_step(case, defined)
    definition = defined.get(name_key(case), {})
    kind = _classified(case_type, _CASE_TYPES) if case_type else definition.get("type", UNKNOWN)
    step = _STEPS.get(fold(step), "other")
    if kind == "modal" or step == "mode":
        kind, step = "modal", "mode"
    return CaseStep(definition.get("name", case), kind, step, number)


def _split_step(written: str, defined: dict[str, ExportRow]) -> tuple[str, str, float]:
    """Returns the case, the step and its number. Before ETABS 18 the step follows the name, as in `Env Max`."""
    if match := _STEP_SUFFIX.fullmatch(written):
        case, suffix = match.groups()
        if not suffix.isdigit():
            return case, suffix, math.nan
        # `COMB 1` is a name, so a number is cut only from a known load case.
        definition = defined.get(name_key(case))
        if definition and definition.get("type", "combination") != "combination":
            return case, "step", float(suffix)
    if mode := _MODE.fullmatch(written):
        return mode[1], "mode", float(mode[2] or "nan")
    return written, "", math.nan


@lru_cache(maxsize=256)
def _classified(text: str, types: tuple[tuple[str, str], ...]) -> str:
    """Returns Periksa's word for the program's name of a type."""
    if not text:
        return UNKNOWN
    return next((name for name, pattern in types if re.search(pattern, fold(text))), "other")
