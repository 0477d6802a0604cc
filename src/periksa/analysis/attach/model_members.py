"""Lists the members of a model that become elements of each kind, with the inputs that the model gives them."""

from dataclasses import dataclass, field

import numpy as np

from periksa.analysis.attach.frame import Frame
from periksa.analysis.attach.notes import Notes
from periksa.analysis.export_table import ExportTable, TextColumn, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.export_rules.building import building_rules
from periksa.design.export_rules.files import members_by_kind
from periksa.design.export_rules.members import ANY_SHAPE


@dataclass
class ModelMembers:
    """The model's members of one kind of element."""

    names: list[str]
    storeys: TextColumn
    labels: TextColumn
    sections: TextColumn
    model_rows: Rows  # in the model's table
    inputs: dict[str, Floats] = field(default_factory=dict)  # by name

    @classmethod
    def of(cls, table: ExportTable, rows: Mask, section: str = "section") -> "ModelMembers":
        """Returns these rows of a table, in which the column `section` names each one's section."""
        chosen = table.where(rows).names
        return cls(chosen["name"].tolist(), chosen["story"], chosen["label"], chosen[section], np.flatnonzero(rows))

    def __len__(self) -> int:
        return len(self.names)

    def named(self, rows: Mask | Rows) -> list[str]:
        """Returns the names of some of them."""
        return [self.names[row] for row in np.arange(len(self))[rows].tolist()]


def frame_members(frame: Frame, notes: Notes, called_beams: Mask | bool = False) -> dict[str, ModelMembers]:
    """Returns the beams and the columns, and notes those that are left out or whose lengths are in doubt.

    A concrete member that is neither level nor upright is a column, unless the design calls it a beam.
    """
    members = frame.members
    names, sections = members.names["name"], members.names["section"]

    def named(rows: Mask) -> list[str]:
        return members.where(rows).names["name"].tolist()

    lacks_section, lacks_forces = sections.among(""), np.isnan(members["first_station"])
    is_null = members.names["kind"].among("null")
    if not lacks_section.all():  # or else the sections were not exported
        is_null |= lacks_section & lacks_forces
    is_other_material = (members["concrete"] == 0) & ~is_null
    notes.about("model.no_section", named(is_null))
    notes.about("model.not_concrete", named(is_other_material))

    is_audited = ~is_null & ~is_other_material
    is_head = frame.head == np.arange(len(members))
    is_beam = frame.is_beam | (~frame.is_column & called_beams)
    notes.about("model.taken_as_columns", named(is_audited & ~is_beam & ~frame.is_column))
    pieces = np.flatnonzero(is_audited & ~is_head).tolist()
    notes.about("model.pieces", [f"{names[piece]} → {names[frame.head[piece]]}" for piece in pieces])

    is_one_span = np.ones(len(members), np.bool_)
    is_one_span[frame.crossings.beams] = False
    notes.about("model.several_spans", named(is_audited & ~is_one_span))
    ends_on_centres = is_one_span & (frame.clear > 0) & (frame.start_inset + frame.stop_inset < 1)
    notes.about("model.no_offsets", named(is_audited & is_head & ends_on_centres))
    goes_on_unheld = (frame.above[frame.stop_joint] >= 0) & (frame.deepest_beam[frame.stop_joint] == 0)
    notes.about("model.no_beams", named(is_audited & frame.is_column & goes_on_unheld))

    measures = {
        "length": np.where(is_one_span, frame.length, np.nan),
        "clear_length": np.where(is_one_span, frame.clear, np.nan),
        "fc": members["fc"],
    }
    found = {
        "beam": ModelMembers.of(members, is_audited & is_beam & is_head),
        "column": ModelMembers.of(members, is_audited & ~is_beam),
    }
    for kind, each in found.items():
        each.inputs = {name: values[each.model_rows] for name, values in _inputs(kind, members, measures).items()}
    return found


def wall_members(model: Model) -> dict[str, ModelMembers]:
    """Returns the walls and the coupling beams. The label of a pier or a spandrel serves as its section."""
    strengths = {name_key(each["name"]): each.get("fc", np.nan) for each in model.materials.records()}

    def members_of(kind: str, table: ExportTable, measures: dict[str, Floats]) -> ModelMembers:
        members = ModelMembers.of(table, np.ones(len(table), np.bool_), section="label")
        fc = np.array([strengths.get(name_key(name), np.nan) for name in table.names["material"].tolist()], float)
        members.inputs = _inputs(kind, table, measures | {"fc": fc})
        return members

    return {
        "wall": members_of("wall", model.piers, _pier_heights(model)),
        "coupling_beam": members_of("coupling_beam", model.spandrels, {}),
    }


def storeys_of(model: Model) -> ModelMembers:
    """Returns the storeys, lowest first. The base is none, as it has no height."""
    storeys = model.stories.where(model.stories["height"] > 0)
    names = storeys.names["name"]
    blank = TextColumn.repeated("", len(names))
    inputs = {building_rules().storey.height: storeys["height"]}
    return ModelMembers(names.tolist(), names, blank, blank, np.arange(len(names)), inputs)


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


def _inputs(kind: str, table: ExportTable, measures: dict[str, Floats]) -> dict[str, Floats]:
    """Returns the inputs that each row of the table would have as a member of this kind."""
    rules = members_by_kind()[kind]
    inputs: dict[str, Floats] = {}
    for shape, sizes in rules.sizes.items():
        has_shape = True if shape == ANY_SHAPE else table.names["shape"].among(shape)
        for name, columns in sizes.items():
            least = np.minimum.reduce([table[column] for column in columns])
            inputs[name] = np.where(has_shape, least, inputs.get(name, np.nan))
    inputs |= {name: measures[measure] for name, measure in rules.measures.items()}
    return inputs | {flag: np.ones(len(table)) for flag in rules.flags}
