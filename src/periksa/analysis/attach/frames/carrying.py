"""Decides which of two beams that meet carries the other.

Load finds its way to the ground, so beams are settled in that order: those between columns and walls, then those that
end on them, and so on. A cantilever is taken only when nothing else is left to hold its end.
"""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from periksa.analysis.attach.frames.contacts import crossings
from periksa.analysis.attach.frames.gravity_forces import GravityForces
from periksa.analysis.attach.frames.lines import Lines
from periksa.analysis.attach.frames.spans import Seats, Spans, Support, count_between
from periksa.common.arrays import Floats, Mask, Rows
from periksa.design.export_rules.frames import frame_rules

# The load that deflects a beam by a unit, in EI / L³: at the tip of a cantilever, and in the middle of a fixed span.
_CANTILEVER, _FIXED_SPAN = 3, 192


@dataclass(eq=False, slots=True)
class _Bay:
    """A stretch of a chain of beams between columns, walls or its own ends."""

    chain: int
    ends: list[float]  # marks
    is_firm: list[bool]  # each end is on a column or a wall
    supports: list[float]  # marks, in order
    meetings: list["_Meeting"] = field(default_factory=list)
    neighbours: list["_Bay"] = field(default_factory=list)  # those that have a meeting with it
    is_settled: bool = False


@dataclass(eq=False, slots=True)
class _Meeting:
    """A place where another beam might carry a bay. Each `side` is 0 or 1 at a loose end, and otherwise None."""

    mark: float
    side: int | None
    inertia: float
    is_released: bool
    other: _Bay | None  # None within a support
    other_mark: float
    other_side: int | None
    other_inertia: float
    other_is_released: bool
    half_width: float
    carries: bool = False


class Carried(NamedTuple):
    seats: Seats  # on other beams, and on what only the forces show
    unclear: Floats  # the marks of ends that may rest on a beam, or may carry it


def carried(lines: Lines, bays: Spans, releases: Floats, forces: GravityForces) -> Carried:
    """Returns where beams rest on other beams, given their spans between columns and walls."""
    return _LoadPaths(lines, bays, releases, forces).traced()


class _LoadPaths:
    def __init__(self, lines: Lines, bays: Spans, releases: Floats, forces: GravityForces) -> None:
        self._lines, self._spans, self._forces = lines, bays, forces
        self._rules, self._near = frame_rules().carrying, frame_rules().spans.least_clear
        self._releases = releases
        self._bays: dict[int, _Bay] = {}
        self._seats: list[tuple[int, float, float, int]] = []
        self._unclear: list[float] = []

    def traced(self) -> Carried:
        for row in np.flatnonzero((self._spans.support == Support.NONE).any(axis=1) & (self._spans.clear > 0)).tolist():
            self._bay(row)
        self._add_meetings()
        self._add_unseen_supports()
        bays = list(self._bays.values())
        self._settle([bay for bay in bays if self._is_held_at_both_ends(bay)], also=bays)
        while (bays := [bay for bay in bays if not bay.is_settled]) and (next_ones := self._standing(bays)):
            self._settle(next_ones)
        self._take_supports(self._bays.values())
        chain, mark, half_width, support = np.array(self._seats).reshape(-1, 4).T
        seats = Seats(chain.astype(np.intp), mark - half_width, mark + half_width, mark, mark, support.astype(np.intp))
        return Carried(seats, np.array(self._unclear))

    def _bay(self, row: int) -> _Bay:
        if row not in self._bays:
            ends, is_firm = self._spans.centre[row].tolist(), (self._spans.support[row] != Support.NONE).tolist()
            supports = [end for end, is_held in zip(ends, is_firm, strict=True) if is_held]
            self._bays[row] = _Bay(int(self._spans.chain[row]), ends, is_firm, supports)
        return self._bays[row]

    def _add_meetings(self) -> None:
        lines, spans, touch = self._lines, self._spans, frame_rules().spans.touch
        found = crossings(lines)
        inertia = lines.members["width"] * lines.members["depth"] ** 3

        def described(beams: Rows, marks: Floats) -> tuple[Rows, Rows, Floats, Mask]:
            """Returns the bay at each mark, or -1 within a support; its loose end there; its inertia; its release."""
            bay = spans.at(marks)
            from_faces, is_loose = (marks[:, None] - spans.face[bay]) * [1, -1], spans.support[bay] == Support.NONE
            at_end = is_loose & (from_faces < self._near)
            side = np.where(at_end.any(axis=1), np.where(is_loose, from_faces, np.inf).argmin(axis=1), -1)
            is_held = (~is_loose & (from_faces <= touch)).any(axis=1) | (spans.clear[bay] <= 0)
            is_released = count_between(self._releases, marks - touch, marks + touch) > 0
            return np.where(is_held, -1, bay), side, inertia[beams], is_released

        own, others = described(found.beam, found.mark), described(found.other, found.other_mark)
        # Two beams in pieces meet four times at one point.
        places = np.stack([own[0], others[0], np.round(found.mark / touch)], axis=1)[own[0] >= 0]
        rows = np.flatnonzero(own[0] >= 0)[np.unique(places, axis=0, return_index=True)[1]]
        columns = (found.mark, *own, found.other_mark, *others, found.half_width)
        for values in zip(*(column[rows].tolist() for column in columns), strict=True):
            mark, row, side, inertia, is_released, other_mark, other_row, other_side, *rest = values
            bay, other = self._bay(row), self._bay(other_row) if other_row >= 0 else None
            side, other_side = (None if each < 0 else each for each in (side, other_side))
            bay.meetings.append(_Meeting(mark, side, inertia, is_released, other, other_mark, other_side, *rest))
            if other:
                other.neighbours.append(bay)

    def _add_unseen_supports(self) -> None:
        """Adds supports at the ends of pieces that meet nothing, where the forces show a reaction."""
        lines, spans = self._lines, self._spans
        if not self._forces.are_given:
            return
        joints = lines.low[lines.is_beam]
        rows = spans.at(joints)
        is_inner = (joints > spans.face[rows, 0] + self._near) & (joints < spans.face[rows, 1] - self._near)
        places = [
            (bay, bay.ends[side], side) for bay in self._bays.values() for side in (0, 1) if not bay.is_firm[side]
        ]
        inner = zip(rows[is_inner].tolist(), joints[is_inner].tolist(), strict=True)
        for bay, mark, side in (*places, *((self._bay(row), mark, None) for row, mark in inner)):
            if any(abs(meeting.mark - mark) < self._near for meeting in bay.meetings):
                continue
            (low, high), forces = bay.ends, self._forces
            if forces.holds_within(low, high, mark) if side is None else forces.holds_end(low, high, side):
                self._support(bay, mark, 0, Support.UNSEEN)

    def _settle(self, bays: list[_Bay], also: Iterable[_Bay] = ()) -> None:
        """Settles these bays, and then in turn all whose two ends rest on those that are settled."""
        waiting = list(also)
        while bays or waiting:
            for bay in bays:
                bay.is_settled = True
                waiting += bay.neighbours
            unsettled = [bay for bay in dict.fromkeys(waiting) if not bay.is_settled]
            self._take_supports(unsettled)
            bays, waiting = [bay for bay in unsettled if self._is_held_at_both_ends(bay)], []

    def _take_supports(self, bays: Iterable[_Bay]) -> None:
        """Rests these bays on the settled ones that carry them. Ends come last, since an overhang needs a back span."""
        bays = list(bays)
        for at_end, carries in ((False, self._carries_within), (True, self._carries_end)):
            found = [
                (bay, meeting)
                for bay in bays
                for meeting in bay.meetings
                if not meeting.carries
                and (meeting.side is not None) == at_end
                and (not meeting.other or (self._can_carry(meeting.other, meeting, bay) and carries(bay, meeting)))
            ]
            for bay, meeting in found:
                self._rest_on(bay, meeting)

    def _can_carry(self, other: _Bay, meeting: _Meeting, bay: _Bay) -> bool:
        """Tells whether the other beam stands by itself there, and is not merely carried by a third or by this one."""
        if meeting.other_side is not None and bay.is_settled and meeting.side is not None:
            return False  # two cantilevers that meet at their tips
        return other.is_settled and not self._is_held_at(other, meeting.other_mark)

    def _carries_within(self, bay: _Bay, meeting: _Meeting) -> bool:
        """Tells whether a beam that the bay passes carries it. In a grillage of like beams neither does."""
        assert meeting.other
        if meeting.is_released != meeting.other_is_released:
            return meeting.is_released
        shown = self._forces.holds_within(*self._around(bay, meeting.mark), meeting.mark)
        if shown is not None:
            return shown
        if meeting.other_side is not None and not bay.is_settled:
            return True  # an edge beam on the tip of a cantilever
        is_main = all(meeting.other.is_firm) and not any(bay.is_firm)
        is_larger = meeting.other_inertia >= meeting.inertia * (1 if is_main else self._rules.larger)
        own = self._stiffness(bay, meeting.mark, meeting.inertia)
        return is_larger and self._stiffness(meeting.other, meeting.other_mark, meeting.other_inertia) >= own

    def _carries_end(self, bay: _Bay, meeting: _Meeting) -> bool:
        """Tells whether a beam on which the bay ends carries it, rather than rests on it as on a cantilever."""
        assert meeting.other
        assert meeting.side is not None
        if meeting.is_released or not self._could_cantilever(bay, meeting.side):
            return True
        ratio = self._stiffness(bay, meeting.mark, meeting.inertia)
        ratio /= self._stiffness(meeting.other, meeting.other_mark, meeting.other_inertia)
        shown = self._forces.holds_end(*self._around(bay, meeting.mark), meeting.side)
        if shown is not None:
            # The short end span of a continuous rib may lift off its girder, and is no cantilever for that.
            return shown or meeting.inertia < meeting.other_inertia or ratio < 1
        if meeting.inertia < meeting.other_inertia or not ratio > self._rules.stiffer:
            return True
        if meeting.inertia < meeting.other_inertia * self._rules.larger:
            self._unclear.append(meeting.mark)
        return False

    def _standing(self, bays: list[_Bay]) -> list[_Bay]:
        """Returns the bays to settle when none has both ends held: cantilevers from columns first, then overhangs."""
        able = [
            bay
            for bay in bays
            if all(self._is_held_at(bay, bay.ends[side]) or self._could_overhang(bay, side) for side in (0, 1))
        ]
        for group in ([bay for bay in able if any(bay.is_firm)], [bay for bay in able if len(bay.supports) > 1]):
            if chosen := self._without_those_carried(group):
                return chosen
        # Beams that frame an opening may each end on the next.
        butts = [(bay, each) for bay in bays for each in bay.meetings if each.side is not None and not each.carries]
        butts = [(bay, each) for bay, each in butts if each.other and each.other.supports and each.other_side is None]
        butts = [(bay, each) for bay, each in butts if each.other and not each.other.is_settled and bay.supports]
        for bay, meeting in butts:
            self._rest_on(bay, meeting)
        return list(dict.fromkeys(bay for bay, _ in butts)) or self._without_those_carried(able) or able

    def _without_those_carried(self, bays: list[_Bay]) -> list[_Bay]:
        """Returns these cantilevers without any whose tip rests on a far stiffer one of them."""
        group = set(bays)

        def is_carried(bay: _Bay, meeting: _Meeting) -> bool:
            if meeting.side is None or meeting.other is None or meeting.other not in group:
                return False
            if meeting.is_released != meeting.other_is_released:
                return meeting.is_released
            other = self._stiffness(meeting.other, meeting.other_mark, meeting.other_inertia)
            return other > self._rules.stiffer * self._stiffness(bay, meeting.mark, meeting.inertia)

        return [bay for bay in bays if not any(is_carried(bay, meeting) for meeting in bay.meetings)]

    def _could_overhang(self, bay: _Bay, side: int) -> bool:
        """Tells whether the bay has a support towards one end, with no hinge between that and the end."""
        if not bay.supports:
            return False
        root, touch = bay.supports[-side], frame_rules().spans.touch
        low, high = (root, bay.ends[1] - touch) if side else (bay.ends[0] + touch, root)
        return bool(np.searchsorted(self._releases, low) == np.searchsorted(self._releases, high))

    def _could_cantilever(self, bay: _Bay, side: int) -> bool:
        """Tells whether a column, a wall or a back span could hold one end of the bay up."""
        is_free = not self._is_held_at(bay, bay.ends[side])
        return is_free and self._could_overhang(bay, side) and (bay.is_firm[1 - side] or len(bay.supports) > 1)

    def _stiffness(self, bay: _Bay, mark: float, inertia: float) -> float:
        """Returns a rough stiffness of a bay at a mark, between the supports that it has so far."""
        low, high = self._around(bay, mark)
        if low in bay.supports and high in bay.supports:
            return _FIXED_SPAN * inertia / max(high - low, 1) ** 3
        arm = mark - low if low in bay.supports else high - mark if high in bay.supports else high - low
        return _CANTILEVER * inertia / max(arm, 1) ** 3

    def _around(self, bay: _Bay, mark: float) -> tuple[float, float]:
        """Returns the nearest support, or else the end, on each side of a mark."""
        at = bisect_left(bay.supports, mark)
        return bay.supports[at - 1] if at else bay.ends[0], bay.supports[at] if at < len(bay.supports) else bay.ends[1]

    def _is_held_at(self, bay: _Bay, mark: float) -> bool:
        at = bisect_left(bay.supports, mark - self._near)
        return at < len(bay.supports) and bay.supports[at] < mark + self._near

    def _is_held_at_both_ends(self, bay: _Bay) -> bool:
        return self._is_held_at(bay, bay.ends[0]) and self._is_held_at(bay, bay.ends[1])

    def _rest_on(self, bay: _Bay, meeting: _Meeting) -> None:
        meeting.carries = True
        self._support(bay, meeting.mark, meeting.half_width, Support.GIRDER)

    def _support(self, bay: _Bay, mark: float, half_width: float, support: Support) -> None:
        bay.supports.insert(bisect_left(bay.supports, mark), mark)
        self._seats.append((bay.chain, mark, half_width, support))
