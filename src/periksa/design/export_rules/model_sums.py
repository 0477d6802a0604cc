"""Holds the combinations of an analysis model, on their way to be set against those that the rules require."""

from dataclasses import dataclass, field
from typing import NamedTuple

from periksa.common.diagnostics import Where
from periksa.design.combination_text import Factors
from periksa.design.tables import Table


class ModelSum(NamedTuple):
    """One sum of load cases that a combination makes. An envelope makes several."""

    name: str
    factors: Factors  # by the model's own names


class CheckedSums(NamedTuple):
    """What the forces on some kinds of member stand for."""

    kinds: list[str]
    sums: list[ModelSum]
    combined: frozenset[str]  # the loads that the rules combine themselves, with none of their cases left out
    unclear: list[str]  # the combinations with no definition, and the cases in the others that are of no known load


@dataclass(eq=False)
class ModelCombinations(Table):
    """Stands, with no rows, for the table of combinations in a design whose model defines its own."""

    checked: list[CheckedSums] = field(default_factory=list)
    loads: dict[str, list[str]] = field(default_factory=dict)  # for each load that the model has, its cases
    spectra: frozenset[str] = frozenset()  # the cases that act in both senses, whatever the sign of their factor
    where: Where = None
