"""Load cases and combinations, and what the case and step of a result row mean."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from periksa.analysis.assembly.register import Register, records_of
from periksa.analysis.export_table import Codes, ExportRow, ExportTable, TextColumn, distinct, name_key
from periksa.analysis.files.headers import fold
from periksa.analysis.files.known_tables import COMPONENTS
from periksa.analysis.model import UNKNOWN, RawTable
from periksa.common.diagnostics import error
from periksa.common.messages import quoted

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
_STEP_SUFFIX = re.compile(r"(.*\S)\s+(max|min|[0-9]+)", re.IGNORECASE)
_MODE = re.compile(r"(mod(?:e|al)|modal[-_ ]?(?:eigen|ritz|[0-9]+(?= )))\s*([0-9]*)", re.IGNORECASE)


class Meaning(NamedTuple):
    case: str
    case_type: str
    step: str
    number: float


@lru_cache(maxsize=256)
def _classified(text: str, types: tuple[tuple[str, str], ...]) -> str:
    return next((name for name, pattern in types if re.search(pattern, fold(text))), "other") if text else UNKNOWN


def read_combinations(parts: list[RawTable]) -> ExportTable:
    register, terms = Register("combination", "name"), []
    for part in (part for part in parts if part.found.kind == "combinations"):
        groups: dict[str, list[ExportRow]] = {}
        name = ""
        for record in part.table.records():
            # Only a combination's first row need give its name and type.
            name = record.get("name", name)
            if not name or ("case" in record) != ("factor" in record):
                cause = f"a term of {quoted(name)} lacks its combination, its case or its factor"
                raise error(f"{part.found.place}: {cause}", help="export the table again")
            groups.setdefault(name_key(name), []).append({**record, "name": name})
        for group in groups.values():
            kind = _classified(group[0].get("type", ""), _COMBINATION_TYPES)
            definition = sorted((name_key(term["case"]), term["factor"]) for term in group if "case" in term)
            if not register.get(group[0]["name"]):
                terms += [{**term, "type": kind} for term in group if "case" in term]
            register.add({"name": group[0]["name"], "type": kind, "definition": definition}, part.found.place)
    return ExportTable.of(terms, "name type case", "factor")


def defined_cases(parts: list[RawTable]) -> dict[str, ExportRow]:
    """By `name_key`, load cases and combinations alike."""
    cases: dict[str, ExportRow] = {}
    for record, part in records_of(parts, "cases", "combinations"):
        if "name" in record:
            kind = "combination" if part.found.kind == "combinations" else _classified(record.get("type"), _CASE_TYPES)
            case = {"name": record["name"], "type": kind, "load": fold(record.get("load", ""))}
            cases.setdefault(name_key(record["name"]), case)
    return cases


def read_load_patterns(parts: list[RawTable]) -> ExportTable:
    register = Register("load pattern", "name")
    for record, part in records_of(parts, "load_patterns"):
        register.add({"name": record["name"], "load": fold(record.get("load", ""))}, part.found.place)
    return ExportTable.of(register.records, "name load")


def classify_rows(table: ExportTable, defined: dict[str, ExportRow]) -> None:
    """Rewrites a result table's `case`, `case_type` and `step` in Periksa's words, and adds `concurrent`."""
    written, which = distinct(table.names["case"], table.names["case_type"], table.names["step"])
    meanings = [_meaning(case, kind, step, defined) for case, kind, step in written]
    for at in _unsigned(table, meanings, which):
        meanings[at] = meanings[at]._replace(case_type="spectrum")
    for at, column in enumerate(("case", "case_type", "step")):
        names = TextColumn.of([str(meaning[at]) for meaning in meanings])
        table.names[column] = TextColumn(names.codes[which], names.values)
    numbers = np.array([meaning.number for meaning in meanings], float)
    if not np.isnan(numbers).all():
        table.columns["step_number"] = np.fmax(table["step_number"], numbers[which])
    together = [step in ("", "step") and kind != "spectrum" for _, kind, step, _ in meanings]
    table.columns["concurrent"] = np.array(together, np.bool_)[which]


def _unsigned(table: ExportTable, meanings: list[Meaning], which: Codes) -> list[int]:
    """Before ETABS 18 no row gives its type, but only a spectrum has no Min rows and no negative force."""
    with_min = {meaning.case for meaning in meanings if meaning.step == "min"}
    max_only = [at for at, row in enumerate(meanings) if row[1:3] == (UNKNOWN, "max") and row.case not in with_min]
    if not max_only or "V2" not in table.columns:
        return []
    signed = np.bincount(which[np.any([table[name] < 0 for name in COMPONENTS], axis=0)], minlength=len(meanings))
    return [at for at in max_only if not signed[at]]


def _meaning(case: str, case_type: str, step: str, defined: dict[str, ExportRow]) -> Meaning:
    number = float("nan")
    # Before ETABS 18 the step follows the name. But `COMB 1` is a name, so a number is cut only from a known case.
    if not case_type and not step and name_key(case) not in defined:
        suffix, mode = _STEP_SUFFIX.fullmatch(case), _MODE.fullmatch(case)
        if suffix and not suffix[2].isdigit():
            case, step = suffix[1], suffix[2]
        elif suffix and defined.get(name_key(suffix[1]), {}).get("type", "combination") != "combination":
            case, step, number = suffix[1], "step", float(suffix[2])
        elif mode:
            case, step, number = mode[1], "mode", float(mode[2] or "nan")
    definition = defined.get(name_key(case), {})
    kind = _classified(case_type, _CASE_TYPES) if case_type else definition.get("type", UNKNOWN)
    step = fold(step)
    if kind == "modal" or step == "mode":
        kind, step = "modal", "mode"
    elif step in ("stepbystep", "step", "time", "laststep"):
        step = "step"
    elif step in ("singlevalue", "none"):
        step = ""
    elif step not in ("", "max", "min"):
        step = "other"
    return Meaning(definition.get("name", case), kind, step, number)
