"""Says where something is written: a stretch of a text, a line of a file, or a cell of a workbook."""

from dataclasses import dataclass, field
from typing import NamedTuple

from periksa.common.messages import Joined, Message

_EXCERPT_WIDTH = 100
_EXCERPT_AFTER = 30  # characters that stay in view from the start of the span on


@dataclass(frozen=True, slots=True)
class Place:
    """A file, and as much as is known of where in it. Lines, rows and columns count from 1."""

    file: str
    line: int | None = None  # in a sheet, the row
    column: int | None = None
    sheet: str | None = None

    @property
    def cell(self) -> str | None:
        if self.sheet is None or self.line is None or self.column is None:
            return None
        return address(self.line - 1, self.column - 1)

    def __str__(self) -> str:
        return self.worded("en")

    def worded(self, language: str) -> str:
        parts: list[str | Message] = [self.file]
        if self.sheet is not None:
            parts.append(Message("common.place.sheet", sheet=self.sheet))
        if self.cell:
            parts.append(Message("common.place.cell", cell=self.cell))
        elif self.line is not None:
            parts.append(Message("common.place.line" if self.sheet is None else "common.place.row", line=self.line))
        return Joined(", ", parts).worded(language)


@dataclass(frozen=True, eq=False)
class Source:
    """The text of a file, or of one cell of a workbook."""

    name: str  # of the file
    text: str = field(repr=False)
    place: Place | None = None  # of text that is not a whole file, and so has no lines of its own

    @property
    def has_lines(self) -> bool:
        return self.place is None


class Span(NamedTuple):
    """A stretch of a source, in characters from its start."""

    source: Source
    start: int
    end: int

    @classmethod
    def at(cls, place: Place, text: str = "") -> "Span":
        """Returns the span of all the text of a cell, or of a sheet or a file as a whole."""
        return cls(Source(place.file, text, place), 0, len(text))

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def place(self) -> Place:
        return self.source.place or Place(self.source.name, self.line, self.start - self._line_start + 1)

    @property
    def _line_start(self) -> int:
        return self.source.text.rfind("\n", 0, self.start) + 1

    def to(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end)

    def excerpt(self, language: str = "en") -> str:
        """Returns its place and the line that it is in, underlined."""
        text, place = self.source.text, self.place
        line_end = end if (end := text.find("\n", self.start)) >= 0 else len(text)
        shown_from = max(self._line_start, self.start - _EXCERPT_WIDTH + _EXCERPT_AFTER)
        shown = printable(text[shown_from : min(line_end, shown_from + _EXCERPT_WIDTH)])
        if not self.source.has_lines:
            return f"  --> {printable(place.worded(language))}" + (f"\n    | {shown}" if shown else "")
        offset, number = self.start - shown_from, str(place.line)
        carets = "^" * max(1, min(self.end - self.start, len(shown) - offset))
        return (
            f"  --> {printable(place.file)}:{number}:{place.column}\n"
            f"  {number} | {shown}\n"
            f"  {' ' * len(number)} | {' ' * offset}{carets}"
        )


def address(row: int, column: int) -> str:
    """Returns the name of a cell, such as `C4`. Its row and column count from 0."""
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def printable(text: str) -> str:
    """Returns users' text with nothing in it that a terminal would obey."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)
