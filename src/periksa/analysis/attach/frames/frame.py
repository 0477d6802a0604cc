"""Reads the model's lines as a frame: columns between floors, and beams as spans between their supports."""

from typing import NamedTuple

import numpy as np

from periksa.analysis.export_table import ExportTable
from periksa.analysis.model import Model
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.export_rules.frames import frame_rules

NO_MEMBER = -1
_ON_LINE = 5.0  # mm
_STRAIGHT = 0.999  # the cosine between pieces that continue one another
_MOST_PAIRS = 100_000  # of beams and joints that are compared at once


class Crossing(NamedTuple):
    """Beams that run through a column without ending there, each beside that column's joint."""

    beams: Rows
    joints: Rows


class Frame:
    """The geometry of a model's lines. Every array has an entry for each member, unless it is said to be by joint.

    A beam's `start` is its left end, and a column's is its foot.
    A span that the model draws in pieces is described under its first piece, which is the `head` of them all.
    """

    def __init__(self, model: Model) -> None:
        self.members = members = model.members
        self.is_beam, self.is_column = (members.names["kind"].among(kind) for kind in ("beam", "column"))
        end_i, end_j = (np.stack([members[f"{axis}{end}"] for axis in "xyz"], axis=1) for end in "ij")
        run = end_j - end_i
        self.along_x = np.abs(run[:, 0]) + _ON_LINE >= np.abs(run[:, 1])
        run_in_plan = np.where(self.along_x, run[:, 0], run[:, 1])
        backwards = np.where(self.is_column, run[:, 2], run_in_plan) < 0
        self.start, self.stop = _swapped(end_i, end_j, backwards[:, None])
        self.start_joint, self.stop_joint = _swapped(members["joint_i"], members["joint_j"], backwards)
        with np.errstate(invalid="ignore"):
            self.axis = (self.stop - self.start) / np.linalg.norm(run, axis=1, keepdims=True)
        self.angle = np.nan_to_num(members["angle"])

        # The column below and above, by joint. The last entry serves the joint -1, whose place is unknown.
        joints = max(self.start_joint.max(initial=0), self.stop_joint.max(initial=0)) + 2
        self.below, self.above = np.full((2, joints), NO_MEMBER)
        columns = np.flatnonzero(self.is_column & (self.start_joint >= 0) & (self.stop_joint >= 0))
        self.below[self.stop_joint[columns]] = columns
        self.above[self.start_joint[columns]] = columns
        self._support = np.where(self.below >= 0, self.below, self.above)

        # A station lies at `origin + sense * station` from the start of its span.
        self.length = members["length"].copy()
        self.head = np.arange(len(members))
        self.sense = np.where(backwards, -1.0, 1.0)
        self.origin = np.where(backwards, np.fmax(self.length, members["last_station"]), 0.0)
        self.start_inset, self.stop_inset = _swapped(*_insets(members), backwards)
        self.crossings = self._crossings(columns)
        self._join_pieces()
        self._keep_clear_of_supports()
        known = np.where(np.isnan(self.length), members["last_station"], self.length)
        self.clear = known - self.start_inset - self.stop_inset

    def _crossings(self, columns: Rows) -> Crossing:
        """Returns each level beam beside each end of these columns that lies within its length."""
        column_ends = np.concatenate([self.start_joint[columns], self.stop_joint[columns]])
        joints, first = np.unique(column_ends, return_index=True)
        points = np.concatenate([self.start[columns], self.stop[columns]])[first]
        level = np.flatnonzero(self.is_beam & (np.abs(self.stop[:, 2] - self.start[:, 2]) < _ON_LINE))
        heights = np.round(self.start[level, 2])
        found = [np.zeros((2, 0), np.intp)]
        for height in np.unique(heights):
            near = np.flatnonzero(np.abs(points[:, 2] - height) < _ON_LINE)
            on_floor = level[heights == height]
            for beams in np.array_split(on_floor, 1 + len(on_floor) * len(near) // _MOST_PAIRS):
                dx, dy = (points[near, axis] - self.start[beams, axis, None] for axis in (0, 1))
                ux, uy = (self.axis[beams, axis, None] for axis in (0, 1))
                beam, point = np.nonzero(np.abs(dx * uy - dy * ux) < _ON_LINE)
                along = dx[beam, point] * ux[beam, 0] + dy[beam, point] * uy[beam, 0]
                # A column this near an end is that end's support.
                margin = np.fmax(self.members["depth"][self._support[joints[near[point]]]], _ON_LINE)
                inside = (along > margin) & (along < self.length[beams[beam]] - margin)
                found.append(np.stack([beams[beam[inside]], joints[near[point[inside]]]]))
        return Crossing(*np.concatenate(found, axis=1))

    def _join_pieces(self) -> None:
        """Makes one span of the pieces of a section that run in line from one column to the next.

        The pieces of a secondary beam stay apart, as they are spans between girders.
        """
        is_piece = self.is_beam & (self.start_joint >= 0) & (self.stop_joint >= 0) & (self.length > 0)
        is_piece[self.crossings.beams] = False
        starts_held, stops_held = (self._support[joints] >= 0 for joints in (self.start_joint, self.stop_joint))
        onward: dict[int, list[int]] = {}
        for piece in np.flatnonzero(is_piece & ~starts_held).tolist():
            onward.setdefault(self.start_joint[piece], []).append(piece)
        sections = self.members.names["section"].codes

        def next_piece(head: int, last: int) -> int | None:
            for piece in onward.get(self.stop_joint[last], ()):
                if sections[piece] == sections[head] and self.axis[piece] @ self.axis[head] > _STRAIGHT:
                    return piece
            return None

        for head in np.flatnonzero(is_piece & starts_held & ~stops_held).tolist():
            chain = [head]
            while (following := next_piece(head, chain[-1])) is not None:
                chain.append(following)
            last = chain[-1]
            if stops_held[last]:
                lengths = self.length[chain]
                self.head[chain] = head
                self.origin[chain] += np.cumsum(lengths) - lengths
                self.length[head] = lengths.sum()
                self.stop_inset[head] = self.stop_inset[last]
                self.stop_joint[head], self.stop[head] = self.stop_joint[last], self.stop[last]

    def _keep_clear_of_supports(self) -> None:
        """Moves each end of a beam out to the side of its column, and the top of a column under its deepest beam.

        A model without end offsets reports forces at the centres, which would make every clear span too long.
        """
        depth, width = self.members["depth"], self.members["width"]
        is_round = self.members.names["shape"].among("circle")
        beams = np.flatnonzero(self.is_beam)
        self.deepest_beam = np.zeros(len(self.below))  # by joint
        for joints, insets in ((self.start_joint, self.start_inset), (self.stop_joint, self.stop_inset)):
            np.fmax.at(self.deepest_beam, joints[beams], depth[beams])
            held = beams[self._support[joints[beams]] >= 0]
            column = self._support[joints[held]]
            turn = np.arctan2(self.axis[held, 1], self.axis[held, 0]) - self.angle[column]
            with np.errstate(divide="ignore"):
                through = np.minimum(depth[column] / np.abs(np.cos(turn)), width[column] / np.abs(np.sin(turn)))
            insets[held] = np.fmax(insets[held], np.where(is_round[column], depth[column], through) / 2)
        np.fmax.at(self.deepest_beam, self.crossings.joints, depth[self.crossings.beams])
        self.deepest_beam[-1] = 0
        columns = np.flatnonzero(self.is_column)
        self.stop_inset[columns] = np.fmax(self.stop_inset[columns], self.deepest_beam[self.stop_joint[columns]])


def _insets(members: ExportTable) -> tuple[Floats, Floats]:
    """Returns how far the faces of the supports lie from ends I and J, as far as offsets and stations show."""
    reach = np.fmax(members["length"], members["last_station"]) * frame_rules().stations.most_inset

    def inset(offset: Floats, to_station: Floats) -> Floats:
        by_station = np.where(to_station <= reach, to_station, 0)
        return np.fmax(np.fmax(offset, by_station), 0)

    at_i = inset(members["offset_i"], members["first_station"])
    at_j = inset(members["offset_j"], members["length"] - members["last_station"])
    return at_i, at_j


def _swapped(first: np.ndarray, second: np.ndarray, where: Mask) -> tuple[np.ndarray, np.ndarray]:
    return np.where(where, second, first), np.where(where, first, second)
