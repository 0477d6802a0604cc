"""What a value can be. At run time each is a float: a number, 0 or 1, a row, or a code in the design's catalogue."""

from dataclasses import dataclass

from periksa.common.units import Dimension
from periksa.rulebook.kinds import Kind


@dataclass(frozen=True)
class Measure:
    dimension: Dimension

    def __str__(self) -> str:
        return self.dimension.described()


@dataclass(frozen=True)
class Words:
    words: tuple[str, ...]

    def __str__(self) -> str:
        return f"one of {', '.join(self.words)}"


@dataclass(frozen=True)
class Record:
    """A value with fields, such as bars or a section; see records.py."""

    name: str

    def __str__(self) -> str:
        return f"a value of the type `{self.name}`"


@dataclass(frozen=True)
class Reference:
    kind: Kind

    def __str__(self) -> str:
        return f"a {self.kind.short}"


@dataclass(frozen=True)
class Plain:
    description: str

    def __str__(self) -> str:
        return self.description


FLAG = Plain("true or false")
GROUP = Plain("a group of inputs")
COMBINATION = Plain("a combination of load cases")
NOTHING = Plain("none")
UNDEFINED = Plain("undefined")

Type = Measure | Words | Record | Reference | Plain

NONE = -1.0  # the code of `none`, for every type that may be none
CONSTANTS: dict[str, tuple[Type, float]] = {
    "true": (FLAG, 1.0),
    "false": (FLAG, 0.0),
    "none": (NOTHING, NONE),
    "undefined": (UNDEFINED, float("nan")),
    "missing": (UNDEFINED, float("nan")),  # in a quantity that supplies an input: the design must give it
    "pi": (Measure(Dimension()), 3.141592653589793),
}
