"""Lists the beams and the columns of a model, with the inputs that it gives them."""

import numpy as np

from periksa.analysis.attach.frames.frame import Frame
from periksa.analysis.attach.model_members import ModelMembers, inputs_of
from periksa.analysis.attach.notes import Notes
from periksa.common.arrays import Mask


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
        each.inputs = {name: values[each.model_rows] for name, values in inputs_of(kind, members, measures).items()}
    return found
