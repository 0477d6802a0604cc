"""A joint at the top of each column that beams frame into, with its x along the column's side nearer to global X."""

from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.frame import NO_MEMBER, Frame
from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.notes import Notes
from periksa.analysis.export_table import TextColumn
from periksa.common.arrays import Floats, Mask, Rows

ENDS = ("left", "right", "either")
_QUARTER = np.pi / 2
_SIDES = 4  # x.first, x.second, y.first, y.second


class Joints(NamedTuple):
    """Columns and beams are positions in their populations, or NO_MEMBER."""

    population: ModelMembers
    below: Rows
    above: Rows
    beams: Rows  # for each side of each joint
    ends: Rows  # beside `beams`, into ENDS


def depth_along_x(frame: Frame) -> Mask:
    return _quarter_turns(frame.angle) % 2 == 0  # type: ignore[no-any-return]


def _quarter_turns(angles: Floats) -> Rows:
    return np.round(angles / _QUARTER).astype(np.intp)


def find_joints(frame: Frame, beams: ModelMembers, columns: ModelMembers, notes: Notes) -> Joints:
    position = np.full(len(frame.members) + 1, NO_MEMBER)  # the last entry serves NO_MEMBER
    position[columns.members] = np.arange(len(columns))
    crossing = np.isin(frame.crossings.beams, beams.members)
    through, at = frame.crossings.beams[crossing], frame.crossings.joints[crossing]
    # Each beam where it meets a joint, and whether it leaves in the sense of its own axis.
    beam = np.concatenate([beams.members, beams.members, through, through])
    joint = np.concatenate([frame.start_joint[beams.members], frame.stop_joint[beams.members], at, at])
    counts = [len(beams), len(beams), len(through), len(through)]
    end, sense = np.repeat([0, 1, 2, 2], counts), np.repeat([1, -1, 1, -1], counts)
    kept = position[frame.below[joint]] >= 0
    beam, end, sense, below = beam[kept], end[kept], sense[kept], frame.below[joint[kept]]

    skew = frame.angle[below] - _QUARTER * _quarter_turns(frame.angle[below])
    heading = np.arctan2(sense * frame.axis[beam, 1], sense * frame.axis[beam, 0]) - skew
    side = np.array([1, 3, 0, 2])[_quarter_turns(heading) % _SIDES]
    members, row = np.unique(below, return_inverse=True)
    slot = row * _SIDES + side
    order = np.lexsort((-np.nan_to_num(frame.members["depth"][beam] * frame.members["width"][beam]), slot))
    slots, first, sharing = np.unique(slot[order], return_index=True, return_counts=True)
    framing, ends = np.full((2, len(members) * _SIDES), NO_MEMBER)
    framing[slots], ends[slots] = np.searchsorted(beams.members, beam[order[first]]), end[order[first]]

    rows = position[members]
    storeys, labels, sections = (
        TextColumn(each.codes[rows], each.values) for each in (columns.storeys, columns.labels, columns.sections)
    )
    names = [f"{storey}/J-{label}".lstrip("/") for storey, label in zip(storeys.tolist(), labels.tolist(), strict=True)]
    population = ModelMembers(names, storeys, labels, sections, members)
    notes.about("crowded_joints", population.named(np.unique(slots[sharing > 1] // _SIDES)))
    notes.about("angles_unknown", population.named(np.isnan(frame.members["angle"][members])))
    if len(beams):
        notes.about("no_connectivity", columns.named(frame.stop_joint[columns.members] < 0))
    return Joints(population, rows, position[frame.above[frame.stop_joint[members]]], framing, ends)
