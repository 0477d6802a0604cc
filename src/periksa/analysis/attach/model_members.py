"""The members of a model that become elements of each kind, with what the model knows of their sizes."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from periksa.analysis.attach.frame import Frame
from periksa.analysis.attach.input_mapping import SIZES
from periksa.analysis.attach.notes import Notes
from periksa.analysis.export_table import ExportTable, TextColumn, name_key
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask, Rows


@dataclass
class ModelMembers:
    names: list[str]
    storeys: TextColumn
    labels: TextColumn
    sections: TextColumn
    members: Rows  # rows of the model's table
    facts: dict[str, Floats] = field(default_factory=dict)  # by input

    @classmethod
    def of(cls, table: ExportTable, rows: Mask, section: str = "section") -> "ModelMembers":
        chosen = table.where(rows).names
        return cls(chosen["name"].tolist(), chosen["story"], chosen["label"], chosen[section], np.flatnonzero(rows))

    def __len__(self) -> int:
        return len(self.names)

    def named(self, rows: Mask | Rows) -> list[str]:
        return [self.names[row] for row in np.arange(len(self))[rows].tolist()]


def frame_members(frame: Frame, notes: Notes, called_beams: Mask | bool = False) -> dict[str, ModelMembers]:
    """A concrete member that is neither level nor upright is a column, unless the design calls it a beam."""
    members, kinds = frame.members, frame.members.names["kind"]
    sections, has_forces = members.names["section"], ~np.isnan(members["first_station"])

    def named(rows: Mask) -> list[str]:
        return members.where(rows).names["name"].tolist()

    is_null = kinds.among("null") | (sections.among("") & ~has_forces & (not sections.among("").all()))
    is_other = (members["concrete"] == 0) & ~is_null
    notes.about("no_section", named(is_null))
    notes.about("not_concrete", named(is_other))
    audited, is_head = ~is_null & ~is_other, frame.head == np.arange(len(members))
    is_beam = frame.is_beam | (~frame.is_column & called_beams)
    notes.about("taken_as_columns", named(audited & ~is_beam & ~frame.is_column))
    pieces = np.flatnonzero(audited & ~is_head).tolist()
    notes.about("pieces", [f"{members.names['name'][at]} → {members.names['name'][frame.head[at]]}" for at in pieces])

    is_span = np.ones(len(members), np.bool_)
    is_span[frame.crossings.beams] = False
    notes.about("several_spans", named(audited & ~is_span))
    on_centres = is_span & (frame.clear > 0) & (frame.start_inset + frame.stop_inset < 1)
    notes.about("no_offsets", named(audited & is_head & on_centres))
    goes_on = (frame.above[frame.stop_joint] >= 0) & (frame.deepest_beam[frame.stop_joint] == 0)
    notes.about("no_beams", named(audited & frame.is_column & goes_on))

    found = {}
    for kind, rows, clear in (("beam", is_beam & is_head, "ln"), ("column", ~is_beam, "lu")):
        found[kind] = each = ModelMembers.of(members, audited & rows)
        lengths = {"l": np.where(is_span, frame.length, np.nan), clear: np.where(is_span, frame.clear, np.nan)}
        facts = dict(_sizes(kind, members)) | lengths | {"fc": members["fc"]}
        each.facts = {name: values[each.members] for name, values in facts.items()}
    found["beam"].facts["signed_moments"] = np.ones(len(found["beam"]))  # no one has retyped them
    return found


def wall_members(model: Model) -> dict[str, ModelMembers]:
    """The label of a pier or a spandrel serves as its section."""
    strengths = {name_key(each["name"]): each.get("fc", np.nan) for each in model.materials.records()}
    found = {}
    for kind, table in (("wall", model.piers), ("coupling_beam", model.spandrels)):
        found[kind] = ModelMembers.of(table, np.ones(len(table), np.bool_), section="label")
        fc = np.array([strengths.get(name_key(name), np.nan) for name in table.names["material"].tolist()], float)
        found[kind].facts = dict(_sizes(kind, table)) | {"fc": fc}
    walls = found["wall"]
    height, top = (of_storeys(model, walls.storeys, column) for column in ("height", "elevation"))
    highest, lowest = np.full((2, len(walls.labels.values)), [[-np.inf], [np.inf]])
    with np.errstate(invalid="ignore"):
        np.maximum.at(highest, walls.labels.codes, top)
        np.minimum.at(lowest, walls.labels.codes, top - height)
    walls.facts |= {"hu": height, "hw": (highest - lowest)[walls.labels.codes]}
    return found


def storeys_of(model: Model) -> ModelMembers:
    storeys = model.stories.where(model.stories["height"] > 0)
    names = storeys.names["name"]
    blank = TextColumn.repeated("", len(names))
    return ModelMembers(names.tolist(), names, blank, blank, np.arange(len(names)), {"height": storeys["height"]})


def of_storeys(model: Model, storeys: TextColumn, column: str) -> Floats:
    known = dict(zip(map(name_key, model.stories.names["name"].tolist()), model.stories[column], strict=True))
    return np.array([known.get(name_key(name), np.nan) for name in storeys.values], float)[storeys.codes]


def _sizes(kind: str, table: ExportTable) -> Iterator[tuple[str, Floats]]:
    for shape, inputs in SIZES[kind].items():
        fits = table.names["shape"].among(shape) if shape else True
        for name, columns in inputs.items():
            yield name, np.where(fits, np.minimum.reduce([table[column] for column in columns]), np.nan)
