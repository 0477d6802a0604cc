"""Tells service combinations from factored ones, which an export lists side by side."""

from functools import cache
from typing import NamedTuple

from periksa.analysis.export_table import name_key
from periksa.analysis.model import Model
from periksa.design.export_rules.cases import ServiceRules, case_rules

_MOST_NESTING = 20


class Service(NamedTuple):
    """A service combination."""

    name: str
    cases: frozenset[str] | None  # the keys of its load cases, where the exports define it


def service_combinations(model: Model, names: list[str]) -> list[Service]:
    """Returns those of the named combinations that are not factored: by their factors, or else by their names."""
    rules = case_rules().service
    lateral = _lateral_cases(model, rules)
    terms: dict[str, list[tuple[str, float]]] = {}
    for term in model.combinations.records():
        terms.setdefault(name_key(term["name"]), []).append((name_key(term["case"]), term["factor"]))

    @cache
    def greatest_factors(combination: str, depth: int) -> dict[str, float]:
        """Returns the greatest factor on each load case, through any combinations within this one."""
        greatest: dict[str, float] = {}
        for case, factor in terms[combination]:
            inner = greatest_factors(case, depth + 1) if case in terms and depth < _MOST_NESTING else {case: 1.0}
            for load_case, inner_factor in inner.items():
                greatest[load_case] = max(greatest.get(load_case, 0), abs(factor) * inner_factor)
        return greatest

    found = []
    for name in names:
        if name_key(name) in terms:
            factors = greatest_factors(name_key(name), 0)
            if all(factor <= rules.greatest_factor for case, factor in factors.items() if case not in lateral):
                found.append(Service(name, frozenset(factors)))
        elif rules.is_service_name(name) or rules.is_service_sum(name):
            found.append(Service(name, None))
    return found


def _lateral_cases(model: Model, rules: ServiceRules) -> set[str]:
    return {
        name_key(case["name"])
        for case in (*model.cases.records(), *model.load_patterns.records())
        if case.get("type") in rules.lateral_cases or any(load in case.get("load", "") for load in rules.lateral_loads)
    }
