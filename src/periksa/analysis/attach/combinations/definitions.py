"""Multiplies a model's combinations out into sums of load cases, through any that lie within them."""

from collections.abc import Collection
from itertools import product
from math import prod

from periksa.analysis.export_table import name_key
from periksa.analysis.model import UNKNOWN, Model
from periksa.design.combination_text import Factors

_MOST_NESTING, _MOST_SUMS = 20, 5000


class Definitions:
    """The combinations that the exports define. Every name that it returns is spelt as the model first spells it."""

    def __init__(self, model: Model) -> None:
        listed = (model.cases.names["name"], model.load_patterns.names["name"], model.combinations.names["case"])
        self._spellings = {name_key(name): name for column in reversed(listed) for name in column.used()}
        self._terms: dict[str, list[tuple[str, float]]] = {}
        self._types: dict[str, str] = {}
        for term in model.combinations.records():
            name = self.spelt(term["name"])
            self._terms.setdefault(name, []).append((self.spelt(term["case"]), term["factor"]))
            self._types[name] = term.get("type", UNKNOWN)

    def __contains__(self, name: str) -> bool:
        return self.spelt(name) in self._terms

    def spelt(self, name: str) -> str:
        return self._spellings.get(name_key(name), name)

    def cases_in(self, *names: str) -> list[str]:
        """Returns the load cases that these combinations hold. A load case holds itself."""
        reached = list(dict.fromkeys(map(self.spelt, names)))
        seen = set(reached)
        for name in reached:
            inner = dict.fromkeys(case for case, factor in self._terms.get(name, ()) if factor and case not in seen)
            seen.update(inner)
            reached += inner
        return [name for name in reached if name not in self._terms]

    def sums(self, names: list[str], gravity: Collection[str]) -> dict[str, list[Factors]]:
        """Returns the sums whose forces each combination bounds; none if it is undefined, circular or too large."""
        found: dict[str, list[Factors]] = {}

        def sums_of(name: str, depth: int) -> list[Factors]:
            if name not in self._terms:
                return [{name: 1.0}]
            if name not in found:
                found[name] = []  # which a combination that holds itself then meets
                if depth < _MOST_NESTING:
                    terms = [_scaled(sums_of(case, depth + 1), factor) for case, factor in self._terms[name]]
                    is_lateral = not any(case in gravity for sums in terms for each in sums for case in each)
                    found[name] = _joined(self._types[name], terms, is_lateral) if all(terms) else []
            return found[name]

        return {name: sums_of(self.spelt(name), 0) if name in self else [] for name in names}


def _joined(kind: str, terms: list[list[Factors]], is_lateral: bool) -> list[Factors]:
    """Returns the sums of a combination of this type, given those of each of its terms."""
    if kind in ("absolute", "srss"):
        terms = [[*sums, *_scaled(sums, -1)] for sums in terms]
    elif kind == "range":  # each term counts only where it adds
        terms = [[*sums, {}] for sums in terms]
    # The SRSS of two directions is an accepted way to have them act together. Of other loads, it bounds each alone.
    if kind == "envelope" or (kind == "srss" and not is_lateral):
        return list({frozenset(each.items()): each for sums in terms for each in sums}.values())
    if kind == "other" or prod(map(len, terms)) > _MOST_SUMS:
        return []
    return [_added(chosen) for chosen in product(*terms)]


def _scaled(sums: list[Factors], scale: float) -> list[Factors]:
    return [{case: factor * scale for case, factor in each.items()} for each in sums]


def _added(sums: tuple[Factors, ...]) -> Factors:
    total: Factors = {}
    for each in sums:
        for case, factor in each.items():
            total[case] = total.get(case, 0) + factor
    return {case: factor for case, factor in total.items() if factor}
