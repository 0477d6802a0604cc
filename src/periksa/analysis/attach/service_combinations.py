"""Tells service combinations from factored ones, which an export lists side by side."""

import re
from functools import cache
from typing import NamedTuple

from periksa.analysis.export_table import name_key
from periksa.analysis.model import Model
from periksa.design.service_names import is_named_service

_NAMED_SUM = re.compile(r"\s*(1([.,]0+)?\s*)?[a-z]+(\s*\+\s*([01]([.,][0-9]+)?\s*)?[a-z]+)+\s*", re.IGNORECASE)
_ABOVE_ONE = re.compile(r"1[.,][0-9]*[1-9]")
_LATERAL = re.compile("quake|seismic|wind")
_MOST_NESTING = 20


class Service(NamedTuple):
    name: str
    cases: frozenset[str] | None  # the keys of its load cases, where the exports define it


def service_combinations(model: Model, names: list[str]) -> list[Service]:
    """Those with no factor above 1 on a gravity load. One that the exports do not define is judged by its name.

    `0.9D + E` is among them. That does no harm, since it never stands without a combination that is heavier.
    """
    terms: dict[str, list[tuple[str, float]]] = {}
    for term in model.combinations.records():
        terms.setdefault(name_key(term["name"]), []).append((name_key(term["case"]), term["factor"]))
    cases = [*model.cases.records(), *model.load_patterns.records()]
    lateral = {
        name_key(each["name"])
        for each in cases
        if each.get("type") == "spectrum" or _LATERAL.search(each.get("load", ""))
    }

    @cache
    def greatest_factors(key: str, depth: int) -> dict[str, float]:
        found: dict[str, float] = {}
        for case, factor in terms[key]:
            inner = greatest_factors(case, depth + 1) if case in terms and depth < _MOST_NESTING else {case: 1.0}
            found |= {leaf: max(found.get(leaf, 0), abs(factor) * each) for leaf, each in inner.items()}
        return found

    found = []
    for name in names:
        if name_key(name) in terms:
            factors = greatest_factors(name_key(name), 0)
            if all(factor <= 1 for case, factor in factors.items() if case not in lateral):
                found.append(Service(name, frozenset(factors)))
        elif is_named_service(name) or (_NAMED_SUM.fullmatch(name) and not _ABOVE_ONE.search(name)):
            found.append(Service(name, None))
    return found
