"""Describes a column or wall section, and computes its gross properties."""

import math
from dataclasses import dataclass

import numpy as np

from periksa.common.messages import Message
from periksa.mechanics.faults import SectionFault
from periksa.mechanics.materials import Materials
from periksa.mechanics.outline import Outline


@dataclass(frozen=True, slots=True)
class PlacedBar:
    x: float
    y: float
    diameter: float

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True, slots=True)
class Section:
    """Concrete and bars in any common frame. P acts at the gross centroid, and moments are taken about it.

    `free_rotation` is for a ring of bars that may stand at any angle on site: it is the turn, in radians, that takes
    the ring through every distinct position.
    """

    outline: Outline
    bars: tuple[PlacedBar, ...]
    materials: Materials
    free_rotation: float = 0.0

    def __post_init__(self) -> None:
        if not (self.bars and all(bar.diameter > 0 for bar in self.bars)):
            raise SectionFault(Message("mechanics.no_bars"))
        if not all(self.outline.holds(bar.x, bar.y) for bar in self.bars):
            raise SectionFault(Message("mechanics.bar_outside"))

    @property
    def steel_area(self) -> float:
        return math.fsum(bar.area for bar in self.bars)


@dataclass(frozen=True, slots=True)
class GrossProperties:
    """The plain concrete section about its centroid. `Ix` goes with Mx: it is the integral of y²."""

    area: float
    centroid_x: float
    centroid_y: float
    Ix: float
    Iy: float
    Ixy: float
    # Distances from the centroid to the extreme fibres, all positive.
    x_positive: float
    x_negative: float
    y_positive: float
    y_negative: float


def gross_properties(section: Section) -> GrossProperties:
    """Returns the area, second moments and extreme fibres of the concrete alone."""
    outline = section.outline
    centroid_x, centroid_y = outline.centroid.tolist()
    (Iy, Ixy), (_, Ix) = outline.second_moments.tolist()
    fibres = outline.reach(np.array([[1.0, -1.0, 0.0, 0.0], [0.0, 0.0, 1.0, -1.0]])).tolist()
    return GrossProperties(outline.area, centroid_x, centroid_y, Ix, Iy, Ixy, *fibres)
