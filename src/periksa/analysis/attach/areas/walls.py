"""Lists the walls and the coupling beams of a model, with the inputs that it gives them."""

import numpy as np

from periksa.analysis.attach.model_members import ModelMembers, inputs_of
from periksa.analysis.attach.notes import Notes
from periksa.analysis.export_table import ExportTable, TextColumn, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Floats


def wall_members(model: Model, notes: Notes) -> dict[str, ModelMembers]:
    """Returns the walls and the coupling beams. The label of a pier or a spandrel serves as its section."""
    strengths = {name_key(each["name"]): each.get("fc", np.nan) for each in model.materials.records()}

    def members_of(kind: str, table: ExportTable, measures: dict[str, Floats]) -> ModelMembers:
        members = ModelMembers.of(table, np.ones(len(table), np.bool_), section="label")
        fc = np.array([strengths.get(name_key(name), np.nan) for name in table.names["material"].tolist()], float)
        members.inputs = inputs_of(kind, table, measures | {"fc": fc})
        return members

    return {
        "wall": members_of("wall", model.piers, _pier_heights(model)),
        "coupling_beam": members_of("coupling_beam", model.spandrels, {}),
    }


def _pier_heights(model: Model) -> dict[str, Floats]:
    """Returns the height of each pier's storey, and that of all the piers with its label."""
    storeys, labels = model.piers.names["story"], model.piers.names["label"]
    height, top = (_of_storeys(model, storeys, column) for column in ("height", "elevation"))
    highest = np.full(len(labels.values), -np.inf)
    lowest = np.full(len(labels.values), np.inf)
    with np.errstate(invalid="ignore"):  # one storey that is unknown leaves the whole height unknown
        np.maximum.at(highest, labels.codes, top)
        np.minimum.at(lowest, labels.codes, top - height)
    return {"storey_height": height, "total_height": (highest - lowest)[labels.codes]}


def _of_storeys(model: Model, storeys: TextColumn, column: str) -> Floats:
    known = dict(zip(map(name_key, model.stories.names["name"].tolist()), model.stories[column], strict=True))
    return np.array([known.get(name_key(name), np.nan) for name in storeys.values], float)[storeys.codes]
