"""Which of a model's cases are factored, and which are loads for the rules to combine."""

from typing import NamedTuple

from periksa.analysis.attach.name_patterns import NamePatterns
from periksa.analysis.attach.settings import AnalysisSettings
from periksa.analysis.export_table import ExportRow, name_key
from periksa.analysis.model import UNKNOWN, Model
from periksa.common.diagnostics import InputError, Problems, did_you_mean, error
from periksa.common.messages import quoted
from periksa.design.combination_text import cases_by_spelling
from periksa.design.design import first_few
from periksa.design.tree import Scalar
from periksa.design.values import folded, is_none
from periksa.rulebook.load_cases import LoadCases

_UNFACTORED = ("static", "spectrum", "modal")


class Roles(NamedTuple):
    factored: list[str]
    loads: dict[str, list[str]]  # for each load case of the rules, the model's
    waived: list[str]  # mapped to `none`
    written: dict[str, Scalar]  # where each of the model's cases is mapped


def is_gravity(load: str, cases: LoadCases) -> bool:
    return not (cases.has(load, "reversible") or cases.has(load, "unsigned"))


def _gravity_loads(cases: LoadCases) -> dict[str, str]:
    return {spelling: load for spelling, load in cases_by_spelling(cases).items() if is_gravity(load, cases)}


def cases_to_map(model: Model, cases: LoadCases) -> dict[str, str]:
    """The load cases that have results. Only gravity is filled in, as the model does not say which way the rest act."""
    results = (model.forces, model.pier_forces, model.spandrel_forces, model.story_forces, model.drifts)
    used = {name_key(name) for table in (*results, model.base_reactions) for name in table.names["case"].used()}
    patterns = {name_key(each["name"]): each.get("load") for each in model.load_patterns.records()}
    gravity = _gravity_loads(cases)

    def load_of(case: ExportRow) -> str:
        said = case.get("load") or patterns.get(name_key(case["name"])) or ""
        return gravity.get(folded(said), "") if case["type"] == "static" else ""

    return {
        case["name"]: load_of(case)
        for case in model.cases.records()
        if name_key(case["name"]) in used and case["type"] in ("static", "spectrum")
    }


def roles_of(model: Model, settings: AnalysisSettings, cases: LoadCases) -> Roles:
    types = {case["name"]: case.get("type", UNKNOWN) for case in model.cases.records()}
    known, problems, roles = NamePatterns("load case", list(types), ranges=False), Problems(), Roles([], {}, [], {})
    spellings = cases_by_spelling(cases)
    for name, meant in settings.cases:
        if not (name.text in known and (folded(meant.text) in spellings or is_none(meant.text))):
            # `D: [Dead, Walls]` says the same as `Dead: D, Walls: D`.
            name, meant = (meant, name) if folded(name.text) in spellings and meant.text in known else (name, meant)
        with problems.caught():
            for case in known.chosen(name):
                if roles.written.setdefault(case, name) is not name:
                    raise error(f"{quoted(case)} is mapped twice", name.span, "keep one")
                if is_none(meant.text):
                    roles.waived.append(case)
                elif load := spellings.get(folded(meant.text)):
                    roles.loads.setdefault(load, []).append(case)
                else:
                    help = did_you_mean("", [*cases, "none"], "use one of")
                    raise error(f"{quoted(meant.text)} is not a load case of the rules", meant.span, help)

    for written in settings.combinations:
        with problems.caught():
            roles.factored.extend(() if is_none(written.text) else _factored(written, types, roles))
    if not settings.combinations:
        roles.factored.extend(name for name in types if types[name] == "combination" and name not in roles.written)
    problems.raise_any()
    if any(is_gravity(load, cases) for load in roles.loads):
        # With part of the gravity load, Vg and the load on each storey would be too small.
        names = _gravity_loads(cases)
        gravity = (name for name, load in cases_to_map(model, cases).items() if load or folded(name) in names)
        if forgotten := [name for name in gravity if name not in roles.written]:
            raise not_mapped(forgotten, settings, cases)
    return roles


def not_mapped(names: list[str], settings: AnalysisSettings, cases: LoadCases) -> InputError:
    cause = f"these load cases of the model are not mapped: {first_few(names)}"
    return error(cause, settings.span, how_to_map(names[0], cases))


def how_to_map(name: str, cases: LoadCases) -> str:
    spectra = " or ".join(case for case in cases if cases.has(case, "unsigned"))
    return (
        f"beside each, as at `analysis.cases.{name}`, write the load that it is: one of {', '.join(cases)}"
        f" ({spectra} for a response spectrum), or `none` to leave it out"
    )


def _factored(written: Scalar, types: dict[str, str], roles: Roles) -> list[str]:
    for name, kind in types.items():
        if name_key(name) == name_key(written.text) and (kind in _UNFACTORED or name in roles.written):
            help = "say under `cases` which load it is, and the rules will combine it"
            raise error(f"{quoted(name)} is a load case, so its forces are not factored", written.span, help)
    candidates = [name for name, kind in types.items() if kind not in _UNFACTORED and name not in roles.written]
    return NamePatterns("load combination", candidates, ranges=False).chosen(written)
