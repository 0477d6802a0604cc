"""Builds the sections of the usual columns and walls. Bars that cannot be placed raise SectionFault."""

import math
from dataclasses import dataclass
from typing import Literal

from periksa.common.messages import Message
from periksa.mechanics.faults import SectionFault
from periksa.mechanics.materials import Materials
from periksa.mechanics.outline import Circle, Rectangle, Rectangles
from periksa.mechanics.section import PlacedBar, Section


@dataclass(frozen=True, slots=True)
class Cage:
    """Bars evenly spaced around a rectangle, their centres `edge` from its sides.

    `faces` counts the bars on a side along x and on a side along y, corners in both. `diameters` is one size for all,
    or the size of every bar in any order; the four largest then take the corners.
    """

    faces: tuple[int, int]
    diameters: float | tuple[float, ...]
    edge: float


@dataclass(frozen=True, slots=True)
class WebBars:
    """Vertical bars along a wall: one curtain on its centre line, or two with their centres `edge` from its faces."""

    diameter: float
    spacing: float
    curtains: int
    edge: float


@dataclass(frozen=True, slots=True)
class WallEnd:
    """A boundary zone, barbell or flange: `length` along the wall and `width` across it, web included.

    It is centred on the web, or flush with one face and projecting to `side`. A `cage` replaces the web bars over
    its length; without one the web bars run through, and the overhangs are plain concrete.
    """

    length: float
    width: float
    cage: Cage | None = None
    side: Literal["centre", "+x", "-x"] = "centre"


def rectangular_column(b: float, h: float, cage: Cage, materials: Materials) -> Section:
    """Returns a column of `b` along x and `h` along y."""
    concrete = Rectangle(b, h)
    return Section(Rectangles((concrete,)), _cage_bars(cage, concrete), materials)


def circular_column(diameter: float, count: int, bar_diameter: float, edge: float, materials: Materials) -> Section:
    """Returns a column with `count` bars on a ring, `edge` from the surface. The ring may stand at any angle."""
    radius = diameter / 2 - edge
    if count < 3:
        raise SectionFault(Message("mechanics.ring_too_few"))
    if not (edge >= bar_diameter / 2 and 2 * radius * math.sin(math.pi / count) >= bar_diameter):
        raise SectionFault(Message("mechanics.ring_does_not_fit", count=count, diameter=diameter))
    angles = (math.tau * index / count for index in range(count))
    bars = tuple(PlacedBar(radius * math.sin(angle), radius * math.cos(angle), bar_diameter) for angle in angles)
    return Section(Circle(diameter), bars, materials, free_rotation=math.pi / count)


def wall(
    length: float,
    thickness: float,
    web: WebBars,
    materials: Materials,
    ends: tuple[WallEnd | None, WallEnd | None] = (None, None),
) -> Section:
    """Returns a wall from y = 0 to its overall `length`. Mx bends it in its plane, and compresses the second end."""
    first, second = (end.length if end else 0.0 for end in ends)
    if not first + second < length:
        raise SectionFault(Message("mechanics.no_web"))
    parts = [Rectangle(thickness, length - first - second, y=(first + length - second) / 2)]
    bars: list[PlacedBar] = []
    for end, y in zip(ends, (first / 2, length - second / 2), strict=True):
        if end:
            parts.append(_end_rectangle(end, thickness, y))
            bars += _cage_bars(end.cage, parts[-1]) if end.cage else ()

    # A web bar stands in the middle of its share of the web, and at a bare end also keeps its cover.
    start, stop = (end.length if end and end.cage else max(web.edge - web.spacing / 2, 0.0) for end in ends)
    bars += spread_bars(web, thickness, start, length - stop)
    return Section(Rectangles(tuple(parts)), tuple(bars), materials)


def _end_rectangle(end: WallEnd, thickness: float, y: float) -> Rectangle:
    if not end.width >= thickness:
        raise SectionFault(Message("mechanics.end_too_narrow"))
    x = {"centre": 0, "+x": 1, "-x": -1}[end.side] * (end.width - thickness) / 2
    return Rectangle(end.width, end.length, x, y)


def spread_bars(web: WebBars, thickness: float, start: float, stop: float) -> list[PlacedBar]:
    """Places as many whole spacings as fit, centred, so the wall never gets more steel than its spacing promises."""
    if web.curtains not in (1, 2):
        raise SectionFault(Message("mechanics.curtains"))
    offset = thickness / 2 - web.edge
    across = (0.0,) if web.curtains == 1 else (-offset, offset)
    room = thickness if web.curtains == 1 else 2 * min(offset, web.edge)
    if not 0 < web.diameter <= min(room, web.spacing):
        raise SectionFault(Message("mechanics.web_does_not_fit", thickness=thickness))
    count = math.floor(round((stop - start) / web.spacing, 9))
    along = [(start + stop) / 2 + (index - (count - 1) / 2) * web.spacing for index in range(count)]
    return [PlacedBar(x, y, web.diameter) for y in along for x in across]


def _cage_bars(cage: Cage, around: Rectangle) -> tuple[PlacedBar, ...]:
    nx, ny = cage.faces
    if min(nx, ny) < 2:
        raise SectionFault(Message("mechanics.face_too_few"))
    corner, side = _corner_and_side_diameters(cage)
    core_b, core_h = around.b - 2 * cage.edge, around.h - 2 * cage.edge
    if not corner <= min(2 * cage.edge, core_b / (nx - 1), core_h / (ny - 1)):
        raise SectionFault(Message("mechanics.cage_does_not_fit", nx=nx, ny=ny, b=around.b, h=around.h))
    bars = []
    for j in range(ny):
        for i in range(nx):
            if sides_touched := (i in (0, nx - 1)) + (j in (0, ny - 1)):
                x, y = around.x + core_b * (i / (nx - 1) - 0.5), around.y + core_h * (j / (ny - 1) - 0.5)
                bars.append(PlacedBar(x, y, corner if sides_touched == 2 else side))
    return tuple(bars)


def _corner_and_side_diameters(cage: Cage) -> tuple[float, float]:
    if not isinstance(cage.diameters, tuple):
        return cage.diameters, cage.diameters
    count, given = 2 * sum(cage.faces) - 4, len(cage.diameters)
    if given != count:
        raise SectionFault(Message("mechanics.faces_disagree", faces=cage.faces, count=count, given=given))
    sizes = sorted(cage.diameters, reverse=True)
    # With any other mix the strength depends on which face gets which bar, and a guess could be optimistic.
    if len(set(sizes[:4])) > 1 or len(set(sizes[4:])) > 1:
        raise SectionFault(Message("mechanics.mixed_sizes"))
    return sizes[0], sizes[-1]
