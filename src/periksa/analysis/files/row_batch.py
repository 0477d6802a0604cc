"""A batch of rows from any kind of file, read by row to find the tables and by column to fill them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from periksa.analysis.export_table import Coder, Codes
from periksa.analysis.files.number_columns import Figures, read_figure
from periksa.common.arrays import Rows
from periksa.common.excel import CellValue, cell_text
from periksa.common.numbers import ValueFault

NUMBER_STARTS = "0123456789+-."


class CellFault(Exception):
    """A cell that cannot be what its column holds. The reader of the table adds the place and the column."""

    def __init__(self, row: int, cause: str, fix: str) -> None:
        super().__init__(cause)
        self.row, self.cause, self.fix = row, cause, fix


class RowBatch(ABC):
    place: Callable[[int, int | None], str]
    widths: Rows | None = None  # cells on each line of delimited text, where one too few shifts the rest

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def texts(self, row: int) -> list[str]:
        """A row's cells, without stray spaces."""

    @abstractmethod
    def cell(self, row: int, column: int) -> str: ...

    @abstractmethod
    def unusual(self) -> list[int]:
        """At least all the rows that could be something other than data: titles, and rows without a number."""

    @abstractmethod
    def names(self, rows: Rows, column: int, coder: Coder) -> Codes: ...

    @abstractmethod
    def figures(self, rows: Rows, column: int) -> Figures: ...

    def figure(self, row: int, column: int, into: Figures, at: int) -> None:
        """Reads one cell the slow way."""
        text = self.cell(row, column)
        try:
            into.values[at], into.doubts[at], shown = read_figure(text)
        except ValueFault as fault:
            raise CellFault(row, fault.cause, "type the number alone, or export the table again") from None
        if shown:
            into.shown.add(shown)


class CellRows(RowBatch):
    def __init__(self, rows: Sequence[Sequence[CellValue]], place: Callable[[int, int | None], str]) -> None:
        self._rows, self.place = rows, place

    def __len__(self) -> int:
        return len(self._rows)

    def texts(self, row: int) -> list[str]:
        return [cell_text(cell) for cell in self._rows[row]]

    def unusual(self) -> list[int]:
        return [at for at, row in enumerate(self._rows) if not _has_number(row) or ":" in str(row[0])]

    def _column(self, rows: Rows, column: int) -> list[CellValue]:
        return [row[column] if column < len(row := self._rows[at]) else "" for at in rows.tolist()]

    def names(self, rows: Rows, column: int, coder: Coder) -> Codes:
        cells = self._column(rows, column)
        for cell in dict.fromkeys(cells):
            if not isinstance(cell, str | float | int):
                fix = "Excel makes dates of names such as 1-1: format the column as text and export it again"
                raise CellFault(int(rows[cells.index(cell)]), "is a date, not a name", fix)
        return coder.codes(cell if isinstance(cell, str) else cell_text(cell) for cell in cells)

    def figures(self, rows: Rows, column: int) -> Figures:
        cells = self._column(rows, column)
        values = np.array([cell if type(cell) in (float, int) else math.nan for cell in cells], np.float64)
        figures = Figures(values, np.zeros(len(cells), np.uint8), set())
        stored = values[~np.isnan(values)]
        written = [at for at in np.flatnonzero(np.isnan(values)).tolist() if cell_text(cells[at])]
        for at in written:
            self.figure(int(rows[at]), column, figures, at)
        # Excel, opening text with the other decimal mark, leaves 0.82 as text and makes 11.697 into 11697.
        if figures.shown and (stored == stored.round()).all() and (np.abs(stored) >= 1000).any():
            cause = "is text among whole numbers, so Excel may have read others such as 1.250 as 1250"
            raise CellFault(int(rows[written[0]]), cause, "give the original text file, or export to Excel directly")
        return figures

    def cell(self, row: int, column: int) -> str:
        return cell_text(self._rows[row][column]) if column < len(self._rows[row]) else ""


def _has_number(row: Sequence[CellValue]) -> bool:
    return float in map(type, row) or any(cell and str(cell)[0] in NUMBER_STARTS for cell in row)
