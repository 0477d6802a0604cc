"""Adds flanges, with bars of their own, to the ends of a wall."""

from dataclasses import dataclass, replace

from periksa.mechanics.outline import Rectangle, Rectangles
from periksa.mechanics.section import PlacedBar, Section
from periksa.mechanics.shapes import WebBars, spread_bars


@dataclass(frozen=True, slots=True)
class Flange:
    """An overhang from `inner` to `outer`, both measured from the web's centre line: towards +x, or both ways."""

    inner: float
    outer: float
    thickness: float
    both_sides: bool
    bars: WebBars | None


def with_flange(wall: Section, flange: Flange, y: float) -> Section:
    """Returns the wall with a flange whose mid-plane crosses it at `y`."""
    assert isinstance(wall.outline, Rectangles)
    if flange.outer <= flange.inner:
        return wall
    sides = (1, -1) if flange.both_sides else (1,)
    overhang, middle = flange.outer - flange.inner, (flange.inner + flange.outer) / 2
    parts = tuple(Rectangle(overhang, flange.thickness, side * middle, y) for side in sides)
    along_y = spread_bars(flange.bars, flange.thickness, flange.inner, flange.outer) if flange.bars else []
    bars = tuple(PlacedBar(side * bar.y, y + bar.x, bar.diameter) for side in sides for bar in along_y)
    return replace(wall, outline=Rectangles(wall.outline.parts + parts), bars=wall.bars + bars)
