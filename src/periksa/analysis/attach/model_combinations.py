"""Sets the model's own combinations against those that the standard requires."""

from periksa.analysis.attach.case_mapping import Roles
from periksa.analysis.attach.model_values import ModelValues
from periksa.analysis.model import Model


def add_model_combinations(model: Model, roles: Roles, factored: list[str], values: ModelValues) -> None:
    """Lists the definitions of the `factored` combinations as the designer's. None is listed yet."""
