"""Says what a value can be. At run time each is a float: a number, 0 or 1, a row, or a code in a catalogue.

A type can be a value of a message, which then describes it in the reader's language.
"""

from dataclasses import dataclass

from periksa.common.messages import Message
from periksa.common.units import PLAIN, Dimension
from periksa.rulebook.kinds import Kind


class _DescribedType:
    def worded(self, language: str) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.worded("en")


@dataclass(frozen=True)
class Measure(_DescribedType):
    """A number, with or without a unit."""

    dimension: Dimension

    def worded(self, language: str) -> str:
        return self.dimension.worded(language)


@dataclass(frozen=True)
class Words(_DescribedType):
    """One word out of a fixed list."""

    words: tuple[str, ...]

    def worded(self, language: str) -> str:
        return Message("types.called.words", words=self.words).worded(language)


@dataclass(frozen=True)
class Record(_DescribedType):
    """A value with fields, such as bars or a section; see records.py."""

    name: str

    def worded(self, language: str) -> str:
        return Message("types.called.record", name=self.name).worded(language)


@dataclass(frozen=True)
class Reference(_DescribedType):
    """A row of some kind, such as the beam on one side of a joint."""

    kind: Kind

    def worded(self, language: str) -> str:
        return Message("types.called.reference", kind=self.kind.short).worded(language)


@dataclass(frozen=True)
class Plain(_DescribedType):
    """A type of which there is only one."""

    name: str

    def worded(self, language: str) -> str:
        return Message(f"types.called.{self.name}").worded(language)


FLAG = Plain("flag")
GROUP = Plain("group")
COMBINATION = Plain("combination")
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
    "pi": (Measure(PLAIN), 3.141592653589793),
}
