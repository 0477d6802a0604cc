"""What the reader of a design needs to know about analysis models, which are read further down the line."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

from periksa.common.numbers import Decimals
from periksa.design.tree import Entry
from periksa.rulebook.book import Book
from periksa.rulebook.kinds import Kind

if TYPE_CHECKING:
    from periksa.design.design import Design

ANALYSIS = "analysis"
SECTION, STOREYS, LABELS = "section", "storeys", "labels"
# The keys that make an element a type, which stands for members of the model; and their other spellings.
SELECTORS = {SECTION: ("sections",), STOREYS: ("storey", "story", "stories"), LABELS: ("label",)}
TYPED_KINDS = ("beam", "column", "joint", "wall", "coupling_beam")

Elements = dict[Kind, list[Entry]]


class Attached(Protocol):
    rows: dict[Kind, dict[str, int]]  # the row that each element will have; a type has none

    def spread(self, design: "Design") -> None:
        """Replaces each type with its members."""

    def supply(self, design: "Design") -> None:
        """Adds the model's sizes and results, once the design has given all that it has."""


Attach = Callable[[dict[str, Entry], Elements, Book, Decimals], Attached]
