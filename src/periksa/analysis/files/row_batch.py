"""Holds a batch of rows from any kind of file, to be read by row to find the tables and by column to fill them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from periksa.analysis.export_table import Coder, Codes
from periksa.analysis.files.number_columns import NumberColumn, read_number
from periksa.analysis.raw_table import LineNumbers, cell_of
from periksa.common.arrays import Floats, Rows
from periksa.common.excel import CellValue, cell_text
from periksa.common.messages import Message
from periksa.common.numbers import ValueFault
from periksa.common.places import Place

NUMBER_STARTS = "0123456789+-."


class CellFault(Exception):
    """A cell that cannot be what its column holds. The reader of the table adds the place and the heading."""

    def __init__(self, row: int, fault: ValueFault) -> None:
        super().__init__(row, fault)
        self.row, self.fault = row, fault


class RowBatch(ABC):
    """Some consecutive rows of a sheet or a text file. Rows and columns count from 0, within the batch."""

    widths: Rows | None = None  # cells on each line of delimited text, where one too few shifts the rest

    def __init__(self, file: str, lines: LineNumbers, sheet: str | None = None) -> None:
        self.file, self.lines, self.sheet = file, lines, sheet

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, row: int, column: int | None = None) -> Place:
        """Returns where a row is written, and in a sheet the cell of that column."""
        return cell_of(Place(self.file, int(self.lines[row]), sheet=self.sheet), column)

    @abstractmethod
    def texts(self, row: int) -> list[str]:
        """Returns a row's cells, without stray spaces."""

    @abstractmethod
    def cell(self, row: int, column: int) -> str:
        """Returns one cell, which is empty past the end of its row."""

    @abstractmethod
    def unusual(self) -> list[int]:
        """Returns at least all the rows that could be something other than data: titles, and rows without a number."""

    @abstractmethod
    def names(self, rows: Rows, column: int, coder: Coder) -> Codes:
        """Returns the codes of the names in a column, or raises `CellFault`."""

    @abstractmethod
    def numbers(self, rows: Rows, column: int) -> NumberColumn:
        """Returns the numbers in a column, or raises `CellFault`."""

    def _read_slowly(self, row: int, column: int, into: NumberColumn, at: int) -> None:
        """Reads one cell, in any form that people write, as number `at` of a column."""
        try:
            into.values[at], into.ambiguous[at], shown = read_number(self.cell(row, column))
        except ValueFault as fault:
            fault.help = Message("export.fix.number_alone")
            raise CellFault(row, fault) from None
        if shown:
            into.shown.add(shown)


class CellRows(RowBatch):
    """Rows held as lists of cells."""

    def __init__(
        self, rows: Sequence[Sequence[CellValue]], file: str, lines: LineNumbers, sheet: str | None = None
    ) -> None:
        super().__init__(file, lines, sheet)
        self._rows = rows

    def texts(self, row: int) -> list[str]:
        return [cell_text(cell) for cell in self._rows[row]]

    def cell(self, row: int, column: int) -> str:
        return cell_text(self._rows[row][column]) if column < len(self._rows[row]) else ""

    def unusual(self) -> list[int]:
        return [at for at, row in enumerate(self._rows) if not _has_number(row) or ":" in str(row[0])]

    def names(self, rows: Rows, column: int, coder: Coder) -> Codes:
        cells = self._column(rows, column)
        for cell in dict.fromkeys(cells):
            if not isinstance(cell, str | float | int):
                raise CellFault(int(rows[cells.index(cell)]), ValueFault("export.date_for_name"))
        return coder.codes(cell if isinstance(cell, str) else cell_text(cell) for cell in cells)

    def numbers(self, rows: Rows, column: int) -> NumberColumn:
        cells = self._column(rows, column)
        values = np.array([cell if type(cell) in (float, int) else math.nan for cell in cells], np.float64)
        numbers = NumberColumn(values, np.zeros(len(cells), np.uint8), set())
        stored_as_numbers = values[~np.isnan(values)]
        stored_as_text = [at for at in np.flatnonzero(np.isnan(values)).tolist() if cell_text(cells[at])]
        for at in stored_as_text:
            self._read_slowly(int(rows[at]), column, numbers, at)
        if numbers.shown and _may_be_misread(stored_as_numbers):
            raise CellFault(int(rows[stored_as_text[0]]), ValueFault("export.misread_by_excel"))
        return numbers

    def _column(self, rows: Rows, column: int) -> list[CellValue]:
        chosen = map(self._rows.__getitem__, rows.tolist())
        return [row[column] if column < len(row) else "" for row in chosen]


def lines_from(first: int, count: int) -> LineNumbers:
    """Returns the numbers of consecutive lines."""
    return np.arange(first, first + count, dtype=np.int32)


def stripped_lines(chunks: Iterable[str]) -> Iterator[str]:
    """Yields each line of a text that comes in chunks of whole lines, without the spaces round it."""
    for chunk in chunks:
        yield from map(str.strip, chunk.removesuffix("\n").split("\n"))


def _has_number(row: Sequence[CellValue]) -> bool:
    return float in map(type, row) or any(cell and str(cell)[0] in NUMBER_STARTS for cell in row)


def _may_be_misread(values: Floats) -> bool:
    """Tells whether all are whole and some are in the thousands.

    Excel, opening text with the other decimal mark, leaves 0.82 as text and makes 11.697 into 11697.
    """
    return bool((values == values.round()).all() and (np.abs(values) >= 1000).any())
