"""Numbers the joints where members and areas meet, and finds those that are supports."""

import math
import re

import numpy as np

from periksa.analysis.assembly.geometry import Points
from periksa.analysis.export_table import Codes, ExportRow, ExportTable, distinct
from periksa.analysis.files.headers import fold
from periksa.analysis.raw_table import RawTable, lists_all, records_of
from periksa.common.arrays import Floats

_SAME_JOINT = 2.0  # mm
_ABOVE_ZERO = re.compile(r"[0.,]*[1-9]")
_ANSWERS = {"yes": 1.0, "true": 1.0, "1": 1.0, "no": 0.0, "false": 0.0, "0": 0.0}


def answer(text: str) -> float:
    """Returns 1 for `Yes`, 0 for `No`, and NaN for anything else."""
    return _ANSWERS.get(fold(text), math.nan)


def is_stiff(spring: str) -> bool:
    """Tells whether a stiffness, as it is written, is other than blank or zero."""
    return bool(_ABOVE_ZERO.match(spring))


def read_supports(tables: list[RawTable], points: Points) -> ExportTable:
    """Returns where the restraints and springs are, and whether each holds its point vertically."""
    supports: list[ExportRow] = []
    for record, origin in records_of(tables, "restraints"):
        story, label = record.get("story", ""), record["label"]
        if "x" in record:
            points.mention(story, label, record, origin)
        supports.append(points.register.get(story, label) | {"vertical": answer(record.get("vertical", ""))})
    for record, _ in records_of(tables, "springs"):
        vertical = float(is_stiff(record["stiffness"])) if "stiffness" in record else math.nan
        supports.append(points.register.get(record.get("story", ""), record["label"]) | {"vertical": vertical})
    return ExportTable.of(supports, "", "x y z vertical")


def join_up(members: ExportTable, corners: ExportTable, supports: ExportTable, tables: list[RawTable]) -> None:
    """Gives members' ends and areas' corners their joints, equal where they meet, and marks the ends at supports."""
    parts = ((members, "i"), (members, "j"), (corners, ""), (supports, ""))
    places = np.concatenate([np.stack([table[axis + end] for axis in "xyz"], axis=1) for table, end in parts])
    joints = _joints(places, ends=2 * len(members))
    at_i, at_j, corners.columns["joint"], at_supports = np.split(joints, np.cumsum([len(t) for t, _ in parts[:-1]]))
    vertical = supports["vertical"]
    all_are_placed = lists_all(tables, "restraints", "springs") and bool((at_supports >= 0).all())
    restrained = np.full(len(joints) + 1, 0.0 if all_are_placed else np.nan)
    restrained[at_supports[np.isnan(vertical)]] = np.nan
    restrained[at_supports[vertical == 1]] = 1.0
    restrained[-1] = np.nan  # for the joint -1
    members.columns.update(joint_i=at_i, joint_j=at_j, restrained_i=restrained[at_i], restrained_j=restrained[at_j])


def _joints(places: Floats, ends: int) -> Codes:
    """Returns the joint at each place, or -1. The first `ends` places are members', and have the lowest numbers."""
    known = ~np.isnan(places).any(1)
    levels = np.zeros((int(known.sum()), 3), np.int64)
    # A new level begins at each gap. Rounding to a grid would part two ends that lie either side of a grid line.
    for axis, values in enumerate(places[known].T):
        order = np.argsort(values)
        follows_gap = np.diff(values[order], prepend=-np.inf) > _SAME_JOINT
        levels[order, axis] = np.cumsum(follows_gap)
    keys = np.ravel_multi_index(tuple(levels.T), tuple(levels.max(0, initial=0) + 1))
    _, first, joint_of_place = np.unique(keys, return_index=True, return_inverse=True)
    members_first = np.argsort(np.flatnonzero(known)[first] >= ends, kind="stable")
    joints = np.full(len(places), -1, np.int32)
    joints[known] = np.argsort(members_first)[joint_of_place]
    return joints


def link_to_points(reactions: ExportTable, points: Points) -> None:
    """Adds `joint` to the reactions: a row of the points, or -1."""
    named, which = distinct(reactions.names["story"], reactions.names["label"])
    reactions.columns["joint"] = np.array([points.register.row(*name) for name in named], np.int32)[which]
