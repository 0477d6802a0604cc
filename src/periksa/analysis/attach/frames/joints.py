"""Finds a joint at the top of each column that beams frame into. Its x is the column's side nearer to global X."""

from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.frames.frame import NO_MEMBER, Frame
from periksa.analysis.attach.model_members import ModelMembers
from periksa.analysis.attach.notes import Notes
from periksa.analysis.export_table import TextColumn
from periksa.common.arrays import Floats, Mask, Rows

_START, _STOP, _PASSING = range(3)  # how a beam meets a joint, in the order of `joint.ends` in rules/exports.toml
_QUARTER = np.pi / 2
_SIDES = 4  # x.first, x.second, y.first, y.second
_SIDE_TOWARDS = np.array([1, 3, 0, 2])  # +x, +y, -x and -y


class Joints(NamedTuple):
    """The joints of a frame. Columns and beams are positions among the members of their kind, or NO_MEMBER."""

    members: ModelMembers
    below: Rows
    above: Rows
    beams: Rows  # for each side of each joint
    ends: Rows  # beside `beams`: _START, _STOP or _PASSING


class _Meetings(NamedTuple):
    """Each place where a beam leaves the top of a column. Both are rows of the frame."""

    beam: Rows
    column: Rows
    end: Rows
    sense: Rows  # 1 if it leaves along its own axis, and -1 if against it


def depth_along_x(frame: Frame) -> Mask:
    """Tells, for each member, whether its depth lies nearer to global X than to Y if it stands upright."""
    return _quarter_turns(frame.angle) % 2 == 0  # type: ignore[no-any-return]


def find_joints(frame: Frame, beams: ModelMembers, columns: ModelMembers, notes: Notes) -> Joints:
    """Returns the joints of these beams and columns. Of several beams on one side, the largest counts."""
    position = np.full(len(frame.members) + 1, NO_MEMBER)  # the last entry serves NO_MEMBER
    position[columns.model_rows] = np.arange(len(columns))
    meetings = _meetings(frame, beams.model_rows, position >= 0)

    angle = frame.angle[meetings.column]
    skew = angle - _QUARTER * _quarter_turns(angle)
    x, y = (meetings.sense * frame.axis[meetings.beam, axis] for axis in (0, 1))
    side = _SIDE_TOWARDS[_quarter_turns(np.arctan2(y, x) - skew) % _SIDES]
    below, joint = np.unique(meetings.column, return_inverse=True)
    slot = joint * _SIDES + side

    area = np.nan_to_num(frame.members["depth"][meetings.beam] * frame.members["width"][meetings.beam])
    largest_first = np.lexsort((-area, slot))
    slots, first, sharing = np.unique(slot[largest_first], return_index=True, return_counts=True)
    counted = largest_first[first]
    beam_of_side, end_of_side = np.full((2, len(below) * _SIDES), NO_MEMBER)
    beam_of_side[slots] = np.searchsorted(beams.model_rows, meetings.beam[counted])
    end_of_side[slots] = meetings.end[counted]

    joints = _named_after(columns, position[below])
    notes.about("model.crowded_joints", joints.named(np.unique(slots[sharing > 1] // _SIDES)))
    notes.about("model.angles_unknown", joints.named(np.isnan(frame.members["angle"][below])))
    if len(beams):
        notes.about("model.no_connectivity", columns.named(frame.stop_joint[columns.model_rows] < 0))
    above = frame.above[frame.stop_joint[below]]
    return Joints(joints, position[below], position[above], beam_of_side, end_of_side)


def _quarter_turns(angles: Floats) -> Rows:
    return np.round(angles / _QUARTER).astype(np.intp)


def _meetings(frame: Frame, beams: Rows, is_audited_column: Mask) -> _Meetings:
    """Returns where the beams meet columns. One that runs through a column leaves it on both sides."""
    is_crossing = np.isin(frame.crossings.beams, beams)
    passing, passed = frame.crossings.beams[is_crossing], frame.crossings.joints[is_crossing]
    counts = [len(beams), len(beams), len(passing), len(passing)]
    beam = np.concatenate([beams, beams, passing, passing])
    column = frame.below[np.concatenate([frame.start_joint[beams], frame.stop_joint[beams], passed, passed])]
    end = np.repeat([_START, _STOP, _PASSING, _PASSING], counts)
    sense = np.repeat([1, -1, 1, -1], counts)
    kept = is_audited_column[column]
    return _Meetings(beam[kept], column[kept], end[kept], sense[kept])


def _named_after(columns: ModelMembers, positions: Rows) -> ModelMembers:
    """Returns a joint for each of these columns, with its storey, label and section."""
    storeys, labels, sections = (
        TextColumn(each.codes[positions], each.values) for each in (columns.storeys, columns.labels, columns.sections)
    )
    names = [f"{storey}/J-{label}".lstrip("/") for storey, label in zip(storeys.tolist(), labels.tolist(), strict=True)]
    return ModelMembers(names, storeys, labels, sections, columns.model_rows[positions])
