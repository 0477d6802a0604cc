"""Holds the combinations of an analysis model, on their way to be set against those that the rules require."""

from typing import NamedTuple

from periksa.common.diagnostics import Where
from periksa.design.combination_text import Factors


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


class ModelCombinations(NamedTuple):
    """The combinations that a model defines, and whose forces are checked."""

    checked: list[CheckedSums]
    loads: dict[str, list[str]]  # for each load that the model has, its cases
    spectra: frozenset[str]  # the cases that act in both senses, whatever the sign of their factor
    where: Where
