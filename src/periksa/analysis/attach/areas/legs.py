"""Reads one cut through a pier as a web along its axis, which is u, and the legs that cross that web."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from periksa.analysis.attach.areas.cuts import Piece, Span, merged, total_length
from periksa.design.export_rules.walls import wall_rules


class Leg(NamedTuple):
    """Pieces in one line, which may have gaps between them."""

    offset: float  # of the line, from the axis that it runs along
    spans: list[Span]
    thickness: float  # the least
    thickest: float

    @property
    def length(self) -> float:
        """The length of its concrete."""
        return total_length(self.spans)

    @property
    def ends(self) -> Span:
        return self.spans[0][0], self.spans[-1][1]

    @property
    def gaps(self) -> float:
        return self.ends[1] - self.ends[0] - self.length

    @property
    def area(self) -> float:
        return self.length * self.thickness

    def reaches(self, place: float, margin: float) -> bool:
        return self.ends[0] - margin <= place <= self.ends[1] + margin


class PierSection(NamedTuple):
    web: Leg
    cross_legs: list[Leg]
    has_strays: bool  # some piece is neither in the web nor in a leg that crosses it
    eccentricity: float  # of the whole section's centroid from the middle of the web, along it

    @property
    def cross_area(self) -> float:
        return sum(leg.area for leg in self.cross_legs)

    @property
    def cross_modulus(self) -> float:
        """The elastic section modulus of the cross legs, each bent alone in its own plane."""
        return sum(leg.area * leg.length / 6 for leg in self.cross_legs)

    @property
    def flanges(self) -> int:
        """How many ends have a flange. It is 0 unless the legs make an L, a T, a channel or an I."""
        web, sides = self.web, set[bool]()
        for leg in self.cross_legs:
            if min(abs(leg.offset - end) for end in web.ends) > leg.thickness / 2:
                return 0
            low, high = (abs(end - web.offset) > web.thickness / 2 for end in leg.ends)
            if low != high:
                sides.add(high)
        return len(self.cross_legs) if len(sides) < 2 else 0


def section_of(pieces: Sequence[Piece]) -> PierSection | None:
    """Returns the section whose web is the largest line of pieces along u, or None if no piece runs that way."""
    web, rest = _largest_leg(pieces)
    if web is None:
        return None
    centroid = sum(piece.area * piece.u for piece in pieces) / sum(piece.area for piece in pieces)
    cross_legs = []
    leg, rest = _largest_leg([Piece(each.v0, each.u0, each.v1, each.u1, each.thickness) for each in rest])
    while leg:
        cross_legs.append(leg)
        leg, rest = _largest_leg(rest)
    joined = [leg for leg in cross_legs if _crosses(leg, web)]
    return PierSection(web, joined, bool(rest) or joined != cross_legs, abs(centroid - sum(web.ends) / 2))


def _crosses(leg: Leg, web: Leg) -> bool:
    return len(leg.spans) == 1 and leg.reaches(web.offset, web.thickest) and web.reaches(leg.offset, leg.thickest)


def _largest_leg(pieces: Sequence[Piece]) -> tuple[Leg | None, list[Piece]]:
    """Returns the line along u that holds the most concrete, and the pieces outside it."""
    slope = math.tan(wall_rules().piers.skew)
    parallel = [each for each in pieces if abs(each.v1 - each.v0) <= slope * abs(each.u1 - each.u0)]

    def is_within(piece: Piece, offset: float) -> bool:
        return max(abs(piece.v0 - offset), abs(piece.v1 - offset)) <= piece.thickness / 2

    lines = {offset: [each for each in parallel if is_within(each, offset)] for offset in {p.v for p in parallel}}
    offset = max(lines, key=lambda offset: (sum(each.area for each in lines[offset]), offset), default=0.0)
    if not (inside := lines.get(offset)):
        return None, list(pieces)
    thicknesses = [each.thickness for each in inside]
    leg = Leg(offset, merged(each.along for each in inside), min(thicknesses), max(thicknesses))
    # A short piece that lies wholly within the leg, as at a jog, is no leg of its own.
    return leg, [each for each in pieces if not (is_within(each, offset) and leg.reaches(each.u, each.thickness / 2))]
