"""Doubts a model whose checked combinations do not cover those that the rules require.

Unlike a designer's list, a model is not failed: a factor may lie within a load case, where no export shows it.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from periksa.common.diagnostics import Diagnostic, doubt, note
from periksa.common.messages import Message
from periksa.design.design import Design, FileDoubt, first_few
from periksa.design.export_rules.cases import case_rules
from periksa.design.modelled.combinations import CheckedSums, ModelCombinations, ModelSum
from periksa.engine.combinations.factors import factor_columns
from periksa.engine.combinations.required_sums import RequiredSum, required_sums
from periksa.engine.evaluator import Evaluator
from periksa.rulebook.symbols import Symbol

_FLOAT_ERROR = 1e-9


class Shortfall(NamedTuple):
    """A factor on the unsafe side, in the combination that comes nearest to a required sum."""

    combination: str
    case: str
    used: float
    required: float


class Uncovered(NamedTuple):
    required: RequiredSum
    shortfall: Shortfall | None  # none where no combination has its loads in its senses


def compare_model(design: Design, model: ModelCombinations) -> None:
    """Adds a doubt for each of the rules' combinations that is absent or lighter, and notes what cannot be judged."""
    comparison = _ModelComparison(design, model)
    raised = dict.fromkeys(each for checked in model.checked for each in comparison.doubts(checked))
    design.doubts += (FileDoubt(each, design.book.kinds.building, 0) for each in raised)
    design.notes += comparison.notes()


class _ModelComparison:
    def __init__(self, design: Design, model: ModelCombinations) -> None:
        self._design, self._model = design, model
        self._cases, self._rules = design.book.kinds.cases, case_rules().required
        self._symbols = design.book.names.of(design.book.kinds.building)
        self._load_of = {case: load for load, cases in model.loads.items() for case in cases}
        given = design.tables[design.book.kinds.building].given
        self._pins = {
            name: value for name, value in self._rules.unless_given.items() if self._symbols[name] not in given
        }
        evaluator = self._evaluator(self._pins)
        known = {
            name: evaluator.column(self._symbols[name]).values for name in self._rules.least if name in self._symbols
        }
        self._unknown = [name for name, values in known.items() if np.isnan(values).any()]
        self._pins |= {name: self._rules.least[name] for name in self._unknown}
        self._present = self._loads_to_cover(evaluator)

    def doubts(self, checked: CheckedSums) -> Iterator[Diagnostic]:
        """Yields the doubts on the forces of some kinds of member."""
        if not (uncovered := self._uncovered(checked, self._pins)):
            return
        where = self._model.where
        members = [Message(f"model_sums.kinds.{kind}") for kind in checked.kinds]
        if checked.unclear:
            names, loads = first_few(checked.unclear, 12), list(self._cases)
            yield doubt("model_sums.unclear", where, names=names, loads=loads, sums=_named(uncovered), members=members)
            return
        apart = self._uncovered(checked, {**self._pins, **self._rules.one_direction})
        if not apart:
            yield doubt("model_sums.one_direction", where, sums=_named(uncovered), members=members)
            return
        groups: dict[tuple[Symbol, bool], list[Uncovered]] = {}
        for each in uncovered:
            groups.setdefault((each.required.combination, each.shortfall is None), []).append(each)
        for (combination, _), group in groups.items():
            clause = f"{combination.origin.standard} {combination.declared and combination.declared.clause}"
            values = {"sums": _named(group), "clause": clause, "members": members}
            if shortfall := group[0].shortfall:
                yield doubt("model_sums.lighter", where, **values, **shortfall._asdict())
            else:
                yield doubt("model_sums.absent", where, **values)

    def notes(self) -> Iterator[Diagnostic]:
        """Yields what the comparison leaves open."""
        where, families = self._model.where, set(map(self._cases.family, self._present))
        if lacking := [load for load in self._usual() if self._cases.family(load) not in families]:
            yield note("model_sums.no_such_loads", where, loads=lacking)
        if self._unknown and self._cases.family(case_rules().guesses.earthquake) in families:
            yield note("model_sums.unknown_factors", where)
        if unclear := list(dict.fromkeys(name for checked in self._model.checked for name in checked.unclear)):
            yield note("model_sums.not_judged", where, names=first_few(unclear))

    def _usual(self) -> list[str]:
        return [load for load in self._cases if self._cases.has(load, "usual")]

    def _loads_to_cover(self, evaluator: Evaluator) -> list[str]:
        """Returns the model's loads and those that such a building has whether the model has them or not."""
        cases, loads = self._cases, set(self._model.loads)
        test = self._design.book.names.shipped(self._design.book.kinds.building, self._rules.usual_loads)
        asked = cases.required() + (self._usual() if not test or evaluator.column(test).values.all() else [])
        families = set(map(cases.family, loads))
        loads |= {load for load in asked if cases.family(load) not in families}
        loads |= {partner.text for load in loads if (partner := cases.declared[load].partner)}
        return [load for load in cases if load in loads]

    def _evaluator(self, pins: Mapping[str, float]) -> Evaluator:
        pinned = {self._symbols[name]: np.array([value]) for name, value in pins.items() if name in self._symbols}
        return Evaluator(self._design.book, self._design.tables, pins=pinned)

    def _uncovered(self, checked: CheckedSums, pins: Mapping[str, float]) -> list[Uncovered]:
        column = factor_columns(self._evaluator(pins))[0]

        def uncovered(loads: list[str]) -> list[Uncovered]:
            required = required_sums(loads, self._design.book, column)
            judged = (self._judged(each, checked.sums) for each in required if each.factors.keys() - checked.combined)
            return [each for each in judged if each]

        return min(map(uncovered, self._choices(checked)), key=len)

    def _choices(self, checked: CheckedSums) -> Iterator[list[str]]:
        """Yields the sets of loads that would do: of a static and a dynamic earthquake, say, either is enough."""
        used = {self._load_of.get(case) for each in checked.sums for case in each.factors} | checked.combined
        families: dict[str, list[frozenset[str]]] = {}
        for load in filter(self._is_lateral, self._present):
            partner = self._cases.declared[load].partner
            families.setdefault(self._cases.family(load), []).append(
                frozenset({load, partner.text if partner else load})
            )
        ways = [
            list(dict.fromkeys([way for way in all_ways if way & used] or all_ways)) for all_ways in families.values()
        ]
        for chosen in product(*ways):
            yield [load for load in self._present if not self._is_lateral(load) or any(load in way for way in chosen)]

    def _judged(self, required: RequiredSum, sums: list[ModelSum]) -> Uncovered | None:
        """Returns how the sums fall short of a required one, unless one of them covers it."""
        nearest, least = None, math.inf
        for each in (each for each in sums if self._is_alike(required, each)):
            if not (shortfalls := list(self._shortfalls(required, each))):
                return None
            distance = sum(abs(short.used - short.required) for short in shortfalls)
            if distance < least and not self._other_loads(required, each):  # or it was meant as another combination
                nearest, least = max(shortfalls, key=lambda short: abs(short.used - short.required)), distance
        return Uncovered(required, nearest)

    def _is_alike(self, required: RequiredSum, used: ModelSum) -> bool:
        """Tells whether a sum has the required loads in their senses, and no other that could work against them."""
        cases = self._cases
        acting = {cases.base(load) for load in required.factors if any(self._factors(load, required, used).values())}
        is_uplift = any(self._resists(load, factor) for load, factor in required.factors.items())
        return acting == set(map(cases.base, required.factors)) and not any(
            is_uplift or self._is_lateral(load) for load in self._other_loads(required, used)
        )

    def _other_loads(self, required: RequiredSum, used: ModelSum) -> list[str]:
        """Returns a sum's loads of other sorts than the required one has."""
        families = set(map(self._cases.family, required.factors))
        held = (self._load_of[case] for case in used.factors if case in self._load_of)
        return [load for load in held if self._cases.family(load) not in families]

    def _shortfalls(self, required: RequiredSum, used: ModelSum) -> Iterator[Shortfall]:
        """Yields the unsafe factors. The cases of a gravity load must all act; of a lateral one, any will do."""
        for load, wanted in required.factors.items():
            factors = self._factors(load, required, used)
            judged = [max(factors, key=factors.__getitem__)] if self._is_lateral(load) else factors
            for case in judged:
                excess = (factors[case] - abs(wanted)) * (-1 if self._resists(load, wanted) else 1)
                if excess < -self._rules.rounding - _FLOAT_ERROR:
                    yield Shortfall(used.name, case, round(factors[case], 4), round(abs(wanted), 4))

    def _factors(self, load: str, required: RequiredSum, used: ModelSum) -> dict[str, float]:
        """Returns a sum's factor on each case of a load, in the required sense; zero for one in the other sense."""
        sense = next(term.sign for term in required.terms if term.case == load)
        factors = {case: used.factors.get(case, 0) for case in self._model.loads.get(load, ())}
        has_no_sign = self._cases.has(load, "unsigned")
        return {
            case: abs(factor) if has_no_sign or case in self._model.spectra else max(factor * sense, 0)
            for case, factor in factors.items()
        }

    def _resists(self, load: str, factor: float) -> bool:
        return self._cases.has(load, "required") and factor < self._rules.resists_below

    def _is_lateral(self, load: str) -> bool:
        return self._cases.has(load, "reversible") or self._cases.has(load, "unsigned")


def _named(uncovered: Iterable[Uncovered]) -> str:
    return first_few([each.required.name for each in uncovered], 2)
