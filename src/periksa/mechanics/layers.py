"""Describes reinforcing bars, and stacks them in layers against one face of a beam."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple


class Bar(NamedTuple):
    diameter: float
    form: str = "D"  # D deformed, Ø plain, M wire mesh

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    @property
    def plain(self) -> bool:
        return self.form == "Ø"

    def __str__(self) -> str:
        return f"{self.form}{self.diameter:g}"


Layer = tuple[Bar, ...]


@dataclass(frozen=True)
class Bars:
    """Bars as a schedule lists them, outermost layer first. Unless `pinned`, they may spill into more layers."""

    layers: tuple[Layer, ...] = ()
    pinned: bool = True

    @property
    def each(self) -> list[Bar]:
        return [bar for layer in self.layers for bar in layer]

    def __str__(self) -> str:
        layers = ["+".join(f"{count}{bar}" for bar, count in Counter(layer).items()) for layer in self.layers]
        return layers[0] if len(layers) == 1 else f"[{', '.join(layers)}]"


@dataclass(frozen=True)
class SpacedBars:
    """Stirrups with `count` legs, or `count` layers of slab or wall bars."""

    count: int | None
    bar: Bar
    spacing: float

    def __str__(self) -> str:
        return f"{self.count or ''}{self.bar}-{self.spacing:g}"


@dataclass(frozen=True)
class BarLayout:
    """Bars in place across a width. Offsets run inwards from the line on which the outer layer rests."""

    layers: tuple[Layer, ...] = ()
    width: float = 0
    gap: float = 0

    def offsets(self) -> list[tuple[Bar, float]]:
        """Returns each bar with the offset of its centre."""
        placed, start = [], 0.0
        for layer in self.layers:
            placed += [(bar, start + bar.diameter / 2) for bar in layer]
            start += max(bar.diameter for bar in layer) + self.gap
        return placed

    @property
    def centroid(self) -> float:
        placed = self.offsets()
        return sum(bar.area * offset for bar, offset in placed) / sum(bar.area for bar, _ in placed)

    @property
    def depth(self) -> float:
        return max((offset + bar.diameter / 2 for bar, offset in self.offsets()), default=0)

    @property
    def tightest(self) -> Layer:
        """The layer with the least clear distance between its bars."""
        return min(self.layers, key=lambda layer: (self.width - width_of(layer)) / max(len(layer) - 1, 1))

    def __str__(self) -> str:
        return str(Bars(self.layers)) if self.layers else "none"


def width_of(layer: Layer) -> float:
    """Returns the sum of the diameters in a layer."""
    return sum(bar.diameter for bar in layer)


def pack(bars: Bars, width: float, clear: float, gap: float) -> BarLayout:
    """Lays bars out across a width. Unless pinned, they fill each layer from the outside in, `clear` apart at least."""
    if bars.pinned:
        return BarLayout(bars.layers, width, gap)
    each = bars.each
    fitting = math.floor((width + clear) / (each[0].diameter + clear) + 1e-9)
    # A stirrup has two corners; where even those bars are too close, the spacing rule must see them side by side.
    per_layer = max(fitting, 2)
    return BarLayout(tuple(tuple(each[i : i + per_layer]) for i in range(0, len(each), per_layer)), width, gap)
