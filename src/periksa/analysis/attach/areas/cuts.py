"""Cuts the panels of a pier or a spandrel with a plane, and returns the pieces of concrete that it meets."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from periksa.analysis.attach.areas.outlines import TOUCHING

Point = tuple[float, float, float]
Span = tuple[float, float]
_INSIDE = 0.01  # mm from a level at which the shape changes, so that no cut runs along an edge


class Panel(NamedTuple):
    """A flat area, in axes of which the third is square to the cuts."""

    corners: Sequence[Point]
    thickness: float

    def edges(self) -> Iterator[tuple[Point, Point]]:
        return pairwise([*self.corners, self.corners[0]])


class Piece(NamedTuple):
    """The centre line of a panel within a cut, from (u0, v0) to (u1, v1)."""

    u0: float
    v0: float
    u1: float
    v1: float
    thickness: float

    @property
    def length(self) -> float:
        return math.hypot(self.u1 - self.u0, self.v1 - self.v0)

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def u(self) -> float:
        return (self.u0 + self.u1) / 2

    @property
    def v(self) -> float:
        return (self.v0 + self.v1) / 2

    @property
    def along(self) -> Span:
        return min(self.u0, self.u1), max(self.u0, self.u1)

    @property
    def across(self) -> Span:
        return min(self.v0, self.v1), max(self.v0, self.v1)


def cuts(panels: Sequence[Panel], openings: Sequence[Panel] = ()) -> list[list[Piece]]:
    """Returns the pieces on each side of every level at which the shape changes, lowest first.

    Levels beside a sloping top or foot are left out where there are others, since a gable ends in nothing.
    """
    own = [corner[2] for panel in panels for corner in panel.corners]
    low, high = min(own), max(own)
    levels = sorted({*own, *(z for each in openings for _, _, z in each.corners if low < z < high)})
    bands = [(below, above) for below, above in pairwise(levels) if above - below > TOUCHING]
    slopes = [sorted((a[2], b[2])) for panel in panels for a, b in panel.edges() if _is_slope(a, b)]
    whole = [band for band in bands if not any(foot < sum(band) / 2 < head for foot, head in slopes)]
    chosen = (level for below, above in whole or bands for level in (below + _INSIDE, above - _INSIDE))
    return [_without(_pieces(panels, level), _pieces(openings, level)) for level in chosen]


def merged(spans: Iterable[Span]) -> list[Span]:
    """Returns the spans in order, with those that touch or overlap made one."""
    found: list[Span] = []
    for low, high in sorted(spans):
        if found and low <= found[-1][1] + TOUCHING:
            found[-1] = found[-1][0], max(found[-1][1], high)
        else:
            found.append((low, high))
    return found


def remainder(whole: Span, taken: Iterable[Span]) -> list[Span]:
    """Returns the parts of a span that lie outside all the others."""
    low, high = whole
    bounds = [low, *(min(max(end, low), high) for span in merged(taken) for end in span), high]
    return [(start, stop) for start, stop in zip(bounds[::2], bounds[1::2], strict=True) if stop - start > TOUCHING]


def total_length(spans: Iterable[Span]) -> float:
    """Returns the sum of their lengths."""
    return sum(high - low for low, high in spans)


def _is_slope(a: Point, b: Point) -> bool:
    return TOUCHING < abs(b[2] - a[2]) < math.hypot(b[0] - a[0], b[1] - a[1])


def _pieces(panels: Sequence[Panel], level: float) -> list[Piece]:
    pieces = []
    for panel in panels:
        crossings = []
        for (u0, v0, z0), (u1, v1, z1) in panel.edges():
            if (z0 > level) != (z1 > level):
                share = (level - z0) / (z1 - z0)
                # Rounded, so that the points of a line along v sort by v.
                crossings.append((round(u0 + share * (u1 - u0), 3), round(v0 + share * (v1 - v0), 3)))
        crossings.sort()
        pieces += [Piece(*a, *b, panel.thickness) for a, b in zip(crossings[::2], crossings[1::2], strict=True)]
    return [piece for piece in pieces if piece.length > 0]


def _without(pieces: list[Piece], holes: list[Piece]) -> list[Piece]:
    return [part for piece in pieces for part in _parts_beside(piece, holes)] if holes else pieces


def _parts_beside(piece: Piece, holes: list[Piece]) -> Iterator[Piece]:
    """Yields what is left of a piece by the holes that lie within its thickness."""
    du, dv = (piece.u1 - piece.u0) / piece.length, (piece.v1 - piece.v0) / piece.length
    taken = []
    for hole in holes:
        ends = [(hole.u0 - piece.u0, hole.v0 - piece.v0), (hole.u1 - piece.u0, hole.v1 - piece.v0)]
        if all(abs(v * du - u * dv) <= piece.thickness / 2 for u, v in ends):
            low, high = sorted(u * du + v * dv for u, v in ends)
            taken.append((low, high))
    for low, high in remainder((0, piece.length), taken):
        yield Piece(
            piece.u0 + low * du, piece.v0 + low * dv, piece.u0 + high * du, piece.v0 + high * dv, piece.thickness
        )
