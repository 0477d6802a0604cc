"""Reads `cases.toml`: factored and service combinations."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from periksa.design.export_rules.reading import RulesFile, TomlTable

_CASE_TYPES = ("combination", "static", "nonlinear", "spectrum", "history", "modal", "other", "unknown")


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


class CaseRules(NamedTuple):
    cases: CaseTypeRules
    service: ServiceRules


def _case_rules(file: TomlTable) -> CaseRules:
    return CaseRules(_case_type_rules(file.section("cases")), _service_rules(file.section("service")))


def _case_type_rules(section: TomlTable) -> CaseTypeRules:
    return CaseTypeRules(*(section.texts(key, _CASE_TYPES) for key in CaseTypeRules._fields))


def _service_rules(section: TomlTable) -> ServiceRules:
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


case_rules = RulesFile("cases.toml", _case_rules)
