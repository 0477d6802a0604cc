"""Which column of an export feeds which input. docs/models.md has the same table in words."""

from typing import NamedTuple

FAR = "_far"  # ends the name of an input that holds another's value at the other end of the member


class Feed(NamedTuple):
    results: str  # a table of the model
    forces: dict[str, str]
    both_ways: tuple[str, ...]  # inputs whose greatest and least are each tried; others count by magnitude


FEEDS = {
    "beam": Feed("forces", {"M": "M3", "V": "V2", "T": "T", "P": "P"}, ("M", "P")),
    "column": Feed("forces", {"P": "P", "Mx": "M3", "Vy": "V2", "My": "M2", "Vx": "V3"}, ("P",)),
    "wall": Feed("pier_forces", {"P": "P", "M": "M3", "M_out": "M2", "V": "V2"}, ("M", "P")),
    "coupling_beam": Feed("spandrel_forces", {"M": "M3", "V": "V2"}, ("V",)),  # so half an envelope is missing
}

SECTION_SIZES = ("b", "h", "diameter", "lw", "t")
# For each shape, the inputs that give its size. An input with several columns takes the least.
SIZES: dict[str, dict[str, dict[str, tuple[str, ...]]]] = {
    "beam": {"rectangle": {"b": ("width",), "h": ("depth",)}},
    "column": {"rectangle": {"b": ("width",), "h": ("depth",)}, "circle": {"diameter": ("depth",)}},
    "wall": {"": {"lw": ("width_bottom", "width_top"), "t": ("thickness_bottom", "thickness_top")}},
    "coupling_beam": {
        "": {"b": ("thickness_left", "thickness_right"), "h": ("depth_left", "depth_right"), "ln": ("length",)}
    },
}

# The columns that trade places when a design gives a column's sides the other way round.
CROSSED = {"M2": "M3", "M3": "M2", "V2": "V3", "V3": "V2"}


class Direction(NamedTuple):
    cases: dict[str, str]  # the load cases that shake it, the preferred one first, each with its method of analysis
    storey_shear: str
    base_shear: str
    mass: str


DIRECTIONS = {
    "x": Direction({"RSx": "response_spectrum", "Ex": "static"}, "VX", "FX", "UX"),
    "y": Direction({"RSy": "response_spectrum", "Ey": "static"}, "VY", "FY", "UY"),
}
GRAVITY = ("D", "L")  # the cases that a storey's vertical load cannot do without
