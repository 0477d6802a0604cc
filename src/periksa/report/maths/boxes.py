"""Holds the shape of a printed formula, apart from the format that it is printed in.

Two boxes that print alike are equal. None is ever changed, though none is frozen: that would treble their cost.
"""

from dataclasses import dataclass, field

from periksa.audits.trace import Step


@dataclass(slots=True)
class Letter:
    """A symbol: `base` with a `subscript`, and the places or members it is read from."""

    base: str
    subscript: str = ""
    qualifier: str = ""
    step: Step | None = field(default=None, compare=False)


@dataclass(slots=True)
class Numeral:
    digits: str
    unit: str = ""


@dataclass(slots=True)
class Sign:
    """An operator or a separator, with the spaces that plain text wants around it."""

    text: str


@dataclass(slots=True)
class Text:
    text: str


@dataclass(slots=True)
class Row:
    items: tuple["Box", ...]


@dataclass(slots=True)
class Fenced:
    inner: "Box"
    opening: str = "("
    closing: str = ")"


@dataclass(slots=True)
class Fraction:
    numerator: "Box"
    denominator: "Box"


@dataclass(slots=True)
class Root:
    inner: "Box"


@dataclass(slots=True)
class Power:
    base: "Box"
    exponent: "Box"


@dataclass(slots=True)
class Piecewise:
    """Each value with its condition, which includes the word `if` or `otherwise`."""

    branches: tuple[tuple["Box", "Box"], ...]


Box = Letter | Numeral | Sign | Text | Row | Fenced | Fraction | Root | Power | Piecewise


def scripts(subscript: str, qualifier: str) -> tuple[str, str]:
    """Returns what is set below a letter and above it. The sign of M_n⁺ would be lost inside the subscript."""
    below = subscript.rstrip("⁺⁻*")
    above = subscript[len(below) :].replace("⁺", "+").replace("⁻", "−")
    return ", ".join(filter(None, (below, qualifier))), above


def joined(separator: Box, items: list[Box]) -> Row:
    """Returns the items in a row, with the separator between them."""
    return Row(tuple([part for item in items for part in (separator, item)][1:]))


def is_tall(box: Box) -> bool:
    """Tells whether it stacks anything, so that a fence around it must stretch."""
    if isinstance(box, Row):
        return any(map(is_tall, box.items))
    return is_tall(box.inner) if isinstance(box, Fenced | Root) else isinstance(box, Fraction | Piecewise)
